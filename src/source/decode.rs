//! From a file's bytes to its text.
//!
//! A byte-order mark decides the encoding. Without one, zero bytes give UTF-16 away; other files
//! are UTF-8 if they can be, and Windows-1252 otherwise.

use std::borrow::Cow;
use std::fmt;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::Source;
use crate::limits::SOURCE_BYTES;

/// Why a file cannot be read as a program's text. The message names the file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DecodeError {
    name: String,
    problem: Problem,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Problem {
    TooLarge,
    Binary,
    /// A format that people mistake for plain text.
    Format(&'static str),
    Malformed {
        encoding: &'static str,
        line: u32,
    },
}

/// How files of those formats start. UTF-32 must be told before UTF-16, whose mark starts alike.
const SIGNATURES: [(&[u8], &str); 5] = [
    (b"\xFF\xFE\0\0", "UTF-32 text"),
    (b"\0\0\xFE\xFF", "UTF-32 text"),
    (b"%PDF-", "a PDF document"),
    (b"{\\rtf", "a rich-text document"),
    (b"PK\x03\x04", "a zip archive or an office document"),
];

impl Source {
    /// Reads UTF-8, UTF-16 or Windows-1252, with any line ends, up to 16 MiB.
    pub fn decode(name: &str, bytes: &[u8]) -> Result<Source, DecodeError> {
        let text = text(bytes).map_err(|problem| DecodeError { name: name.to_owned(), problem })?;
        // DOS tools end a text file with Ctrl-Z.
        Ok(Source::new(name, text.strip_suffix('\x1A').unwrap_or(&text)))
    }
}

fn text(bytes: &[u8]) -> Result<Cow<'_, str>, Problem> {
    if bytes.len() > SOURCE_BYTES {
        return Err(Problem::TooLarge);
    }
    if let Some((_, format)) = SIGNATURES.iter().find(|(start, _)| bytes.starts_with(start)) {
        return Err(Problem::Format(format));
    }
    let text = match Encoding::for_bom(bytes) {
        Some((encoding, mark)) => marked_text(encoding, &bytes[mark..])?,
        None => guess(bytes)
            .decode_without_bom_handling_and_without_replacement(bytes)
            .ok_or(Problem::Binary)?,
    };
    if text.contains('\0') { Err(Problem::Binary) } else { Ok(text) }
}

fn marked_text<'a>(encoding: &'static Encoding, bytes: &'a [u8]) -> Result<Cow<'a, str>, Problem> {
    let (text, malformed) = encoding.decode_without_bom_handling(bytes);
    if !malformed {
        return Ok(text);
    }
    let offset = text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
    let before = Source::new("", &text[..offset]);
    let line = before.position(before.text().len() as u32).line;
    Err(Problem::Malformed { encoding: encoding.name(), line })
}

/// A program is mostly ASCII, so in UTF-16 most of its characters have a zero half.
fn guess(bytes: &[u8]) -> &'static Encoding {
    let often_zero = |half: usize| {
        let units = bytes.chunks_exact(2);
        units.filter(|unit| unit[half] == 0 && unit[1 - half] != 0).count() > bytes.len() / 4
    };
    if often_zero(1) {
        UTF_16LE
    } else if often_zero(0) {
        UTF_16BE
    } else if str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = &self.name;
        match self.problem {
            Problem::TooLarge => {
                write!(f, "{name} is too large: the limit is {} MiB of source", SOURCE_BYTES >> 20)
            }
            Problem::Binary => write!(f, "{name} is a binary file, not the text of a program"),
            Problem::Format(format) => {
                write!(f, "{name} is {format}; save the program as plain UTF-8 text")
            }
            Problem::Malformed { encoding, line } => {
                write!(f, "{name} is marked as {encoding}, but line {line} is not valid {encoding}")
            }
        }
    }
}

impl std::error::Error for DecodeError {}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "println “ação” – 1\n;;\n";

    fn decode(bytes: &[u8]) -> String {
        Source::decode("f", bytes).map_or_else(|error| error.to_string(), |source| source.text)
    }

    #[test]
    fn every_encoding_and_line_end_reads_alike() {
        for line_end in ["\n", "\r\n", "\r"] {
            let plain = TEXT.replace('\n', line_end);
            assert_eq!(decode(&WINDOWS_1252.encode(&plain).0), TEXT);
            for text in [format!("\u{FEFF}{plain}"), format!("{plain}\x1A"), plain] {
                assert_eq!(decode(text.as_bytes()), TEXT);
                for order in [u16::to_le_bytes, u16::to_be_bytes] {
                    let bytes: Vec<u8> = text.encode_utf16().flat_map(order).collect();
                    assert_eq!(decode(&bytes), TEXT);
                }
            }
        }
    }

    #[test]
    fn other_files_are_refused_with_the_cause() {
        let cases: [(&[u8], &str); 5] = [
            (b"MZ\x90\0\x03\0\0\0\x04\0\0\0", "f is a binary file, not the text of a program"),
            (b"\xFF\xFE\0\x001\0\0\0", "f is UTF-32 text; save the program as plain UTF-8 text"),
            (b"{\\rtf1 1}", "f is a rich-text document; save the program as plain UTF-8 text"),
            (b"\xEF\xBB\xBF1\r\n\xE7", "f is marked as UTF-8, but line 2 is not valid UTF-8"),
            (b"\xFF\xFE1\x002", "f is marked as UTF-16LE, but line 1 is not valid UTF-16LE"),
        ];
        for (bytes, message) in cases {
            assert_eq!(decode(bytes), message);
        }
    }

    #[test]
    fn the_size_limit_is_exact() {
        let bytes = vec![b' '; SOURCE_BYTES + 1];
        assert_eq!(text(&bytes), Err(Problem::TooLarge));
        assert_eq!(text(&bytes[1..]).map(|text| text.len()), Ok(SOURCE_BYTES));
    }
}
