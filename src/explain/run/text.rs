//! The text of a recording: bounded, and counted as the page's script counts it.

use std::cell::RefCell;
use std::fmt::{self, Display, Write};
use std::io;

use super::data::Run;
use crate::source::Source;

pub const OUTPUT_BYTES: usize = 100_000;

/// How many characters of a value are shown.
const SHOWN: usize = 40;

/// Only a very long name makes a caption longer.
const CAPTION_BYTES: usize = 300;

/// The interpreter writes to it while the recorder looks on. Once full, it fails.
#[derive(Default)]
pub struct Output(RefCell<Vec<u8>>);

impl Output {
    pub fn length(&self) -> u32 {
        self.0.borrow().len() as u32
    }
}

impl io::Write for &Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut output = self.0.borrow_mut();
        let taken = bytes.len().min(OUTPUT_BYTES - output.len());
        output.extend(&bytes[..taken]);
        Ok(taken)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The start of a value's text, on one line. The rest is never written, however long.
pub fn shorten(value: &impl Display) -> String {
    let mut start = Start { text: String::new(), room: SHOWN };
    if write!(start, "{value}").is_err() {
        start.text.push('…');
    }
    start.text
}

pub fn bounded_caption(caption: String) -> String {
    let excess = caption.char_indices().find(|&(offset, _)| offset >= CAPTION_BYTES);
    excess.map(|(offset, _)| format!("{}…", &caption[..offset])).unwrap_or(caption)
}

struct Start {
    text: String,
    room: usize,
}

impl Write for Start {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        for character in piece.chars() {
            self.room = self.room.checked_sub(1).ok_or(fmt::Error)?;
            if character.is_control() || matches!(character, '"' | '\\') {
                self.text.extend(character.escape_default());
            } else {
                self.text.push(character);
            }
        }
        Ok(())
    }
}

/// Puts in the output, and turns each count of bytes into one of UTF-16 units.
pub fn count_in_utf16(run: &mut Run, source: &Source, output: &Output) {
    let output = output.0.borrow();
    let (in_source, in_output) = (units_before(source.text().as_bytes()), units_before(&output));
    run.output = String::from_utf8_lossy(&output).into_owned();
    run.steps.iter_mut().for_each(|step| step.printed = in_output[step.printed as usize]);
    let spans = (run.steps.iter_mut().map(|step| &mut step.span))
        .chain(run.objects.iter_mut().map(|object| &mut object.span))
        .chain(run.calls.iter_mut().map(|call| &mut call.span));
    spans.flatten().for_each(|offset| *offset = in_source[*offset as usize]);
}

/// For each offset, the units of the whole characters before it. A bad sequence is one character.
fn units_before(bytes: &[u8]) -> Vec<u32> {
    let (mut table, mut units) = (Vec::new(), 0);
    for chunk in bytes.utf8_chunks() {
        let valid = chunk.valid().chars().map(|it| (it.len_utf8(), it.len_utf16()));
        let invalid = (!chunk.invalid().is_empty()).then_some((chunk.invalid().len(), 1));
        for (bytes, more_units) in valid.chain(invalid) {
            table.resize(table.len() + bytes, units);
            units += more_units as u32;
        }
    }
    table.push(units);
    table
}
