//! A program's text, and places in it.

mod decode;

use std::ops::Range;
use std::path::Path;

use crate::base::language::Language;
pub use decode::DecodeError;
#[cfg(feature = "cli")]
pub(crate) use decode::{plain_text, with_line_feeds};

/// A range of bytes in a [`Source`]'s text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end }
    }

    pub(crate) fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A place as people count it: from 1, with columns in characters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

/// The decoded text of a program, with LF line ends, and the name that messages give it.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    language: Language,
    text: String,
    /// Whether each character was one byte of Windows-1252 in the file.
    single_byte: bool,
    line_starts: Vec<u32>,
    /// The offset of every UTF-8 byte that is not the first of its character. With these, a column
    /// is found without scanning a line that may be megabytes long.
    continuation_bytes: Vec<u32>,
}

impl Source {
    /// The extension of `name` picks the language; an unknown one means CALCF.
    pub fn new(name: &str, text: &str) -> Source {
        Source::owning(name, text.to_owned())
    }

    fn owning(name: &str, text: String) -> Source {
        let text = decode::with_line_feeds(text);
        let mut line_starts = vec![0];
        let mut continuation_bytes = Vec::new();
        for (offset, byte) in (0..).zip(text.bytes()) {
            if byte == b'\n' {
                line_starts.push(offset + 1);
            } else if byte & 0xC0 == 0x80 {
                continuation_bytes.push(offset);
            }
        }
        let language = Language::of_path(Path::new(name)).unwrap_or_default();
        Source {
            name: name.to_owned(),
            language,
            text,
            single_byte: false,
            line_starts,
            continuation_bytes,
        }
    }

    pub fn with_language(self, language: Language) -> Source {
        Source { language, ..self }
    }

    pub fn language(&self) -> Language {
        self.language
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn is_single_byte(&self) -> bool {
        self.single_byte
    }

    pub(crate) fn position(&self, offset: u32) -> Position {
        let line = self.line_starts.partition_point(|&start| start <= offset);
        let characters_before =
            |offset| offset - self.continuation_bytes.partition_point(|&at| at < offset) as u32;
        let column = characters_before(offset) - characters_before(self.line_starts[line - 1]);
        Position { line: line as u32, column: column + 1 }
    }

    /// The text of a line, counted from 1, without its line end.
    pub(crate) fn line(&self, line: u32) -> &str {
        &self.text[self.line_span(line).range()]
    }

    /// The span of a line, counted from 1, without its line end.
    pub(crate) fn line_span(&self, line: u32) -> Span {
        let start = self.line_starts[line as usize - 1];
        let next = self.line_starts.get(line as usize);
        Span { start, end: next.map_or(self.text.len() as u32, |&next| next - 1) }
    }
}
