//! From a file's bytes to its text.
//!
//! A byte-order mark decides the encoding. Without one, a file with many zero bytes is UTF-16.
//! Other files are UTF-8 if they look like it, and Windows-1252 otherwise.

use std::borrow::Cow;
use std::fmt;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::Source;
use crate::base::language::Language;
use crate::base::limits::{LISTING_BYTES, SOURCE_BYTES};

/// Why a file cannot be read as a program's text. The message names the file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DecodeError {
    name: String,
    problem: Problem,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Problem {
    TooLarge {
        limit: usize,
    },
    Binary {
        line: u32,
    },
    /// A format that people mistake for plain text.
    Format(&'static str),
    Malformed {
        encoding: &'static str,
        line: u32,
    },
}

/// The first bytes of the formats that people mistake for plain text. These are looked for before
/// any byte-order mark, because the mark of UTF-32 starts with that of UTF-16.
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
        Source::decode_as(None, name, bytes)
    }

    /// Like [`Source::decode`], but a `language` that is given overrides the extension of `name`.
    pub(crate) fn decode_as(
        language: Option<Language>,
        name: &str,
        bytes: &[u8],
    ) -> Result<Source, DecodeError> {
        let language = language.or(Language::of_path(Path::new(name))).unwrap_or_default();
        let (text, encoding) = match text(bytes, SOURCE_BYTES) {
            Err(Problem::Binary { .. } | Problem::Malformed { .. })
                if language.allows_any_bytes() =>
            {
                Ok(byte_by_byte(bytes))
            }
            decoded => decoded,
        }
        .map_err(|problem| DecodeError { name: name.to_owned(), problem })?;
        // DOS tools end a text file with Ctrl-Z.
        let source = Source::new(name, text.strip_suffix('\x1A').unwrap_or(&text));
        Ok(Source { language, single_byte: encoding == WINDOWS_1252, ..source })
    }

    /// Reads an IL listing, which may be hundreds of times as long as its program. A listing in
    /// plain UTF-8 is therefore not copied.
    pub(crate) fn decode_listing(name: &str, bytes: Vec<u8>) -> Result<Source, DecodeError> {
        let refusal = |problem| DecodeError { name: name.to_owned(), problem };
        let mut text = match text(&bytes, LISTING_BYTES).map_err(refusal)?.0 {
            Cow::Borrowed(text) if text.len() == bytes.len() => {
                String::from_utf8(bytes).expect("decoding left these bytes as they were")
            }
            decoded => decoded.into_owned(),
        };
        if text.len() > LISTING_BYTES {
            return Err(refusal(Problem::TooLarge { limit: LISTING_BYTES }));
        }
        text.truncate(text.strip_suffix('\x1A').unwrap_or(&text).len());
        Ok(Source::owning(name, text))
    }
}

/// Decodes a file that is no program in the way that a program would be. Its line ends are kept.
/// `None` means that the file is not text.
#[cfg(feature = "cli")]
pub(crate) fn plain_text(bytes: &[u8]) -> Option<(String, &'static Encoding)> {
    // A byte and a zero would pass for one character of UTF-16, but are too few to tell.
    if matches!(bytes, [0, _] | [_, 0]) {
        return None;
    }
    let (text, encoding) = text(bytes, usize::MAX).ok()?;
    Some((text.strip_suffix('\x1A').unwrap_or(&text).to_owned(), encoding))
}

/// Turns each CRLF, and each CR that stands alone, into LF.
pub(crate) fn with_line_feeds(mut text: String) -> String {
    if text.contains('\r') {
        text = text.replace("\r\n", "\n");
        text = text.replace('\r', "\n");
    }
    text
}

type Decoded<'a> = (Cow<'a, str>, &'static Encoding);

fn text(bytes: &[u8], limit: usize) -> Result<Decoded<'_>, Problem> {
    if bytes.len() > limit {
        return Err(Problem::TooLarge { limit });
    }
    if let Some((_, format)) = SIGNATURES.iter().find(|(start, _)| bytes.starts_with(start)) {
        return Err(Problem::Format(format));
    }
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess_encoding(bytes), 0));
    let (text, malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
    if text.contains('\0') {
        Err(Problem::Binary { line: first_line_with('\0', &text) })
    } else if malformed {
        let line = first_line_with(char::REPLACEMENT_CHARACTER, &text);
        Err(Problem::Malformed { encoding: encoding.name(), line })
    } else {
        Ok((text, encoding))
    }
}

/// Decodes as Windows-1252, which cannot fail because it gives every byte a character.
fn byte_by_byte(bytes: &[u8]) -> Decoded<'_> {
    let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
    (WINDOWS_1252.decode_without_bom_handling(bytes).0, WINDOWS_1252)
}

fn first_line_with(character: char, text: &str) -> u32 {
    let before = Source::new("", &text[..text.find(character).unwrap_or(0)]);
    before.position(before.text().len() as u32).line
}

/// Guesses the encoding of a file that has no byte-order mark. A program is mostly ASCII, so in
/// UTF-16 one byte of most characters is zero.
fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    let often_zero = |half: usize| {
        let units = bytes.chunks_exact(2);
        units.filter(|unit| unit[half] == 0 && unit[1 - half] != 0).count() > bytes.len() / 4
    };
    if often_zero(1) {
        UTF_16LE
    } else if often_zero(0) {
        UTF_16BE
    } else if is_meant_as_utf8(bytes) {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

/// Whether the bytes are valid UTF-8, or have more valid non-ASCII characters than invalid
/// sequences.
///
/// One stray byte must not turn every accent of a UTF-8 file into two wrong characters, and
/// Windows-1252 text seldom forms a UTF-8 sequence by chance.
fn is_meant_as_utf8(bytes: &[u8]) -> bool {
    let mut sequences = 0;
    let mut faults = 0;
    for chunk in bytes.utf8_chunks() {
        sequences += chunk.valid().chars().filter(|character| !character.is_ascii()).count();
        faults += usize::from(!chunk.invalid().is_empty());
    }
    faults == 0 || sequences > faults
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = &self.name;
        match self.problem {
            Problem::TooLarge { limit } => {
                write!(f, "{name} is too large: the limit is {} MiB of source", limit >> 20)
            }
            Problem::Binary { line } => {
                write!(f, "{name} is not a text file: line {line} holds a zero byte")
            }
            Problem::Format(format) => {
                write!(f, "{name} is {format}; save the program as plain UTF-8 text")
            }
            Problem::Malformed { encoding, line } => {
                write!(f, "{name} looks like {encoding}, but line {line} is not valid {encoding}")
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
    fn a_chance_utf8_sequence_does_not_hide_windows_1252() {
        assert_eq!(decode(b"\x93\xC9\x94"), "“É”");
    }

    #[test]
    fn other_files_are_refused_with_the_cause() {
        let cases: [(&[u8], &str); 6] = [
            (b"\xC3\xA7\xC3\xA3\n\xFF", "f looks like UTF-8, but line 2 is not valid UTF-8"),
            (b"MZ\x90\0\x03\0\0\0\x04\0\0\0", "f is not a text file: line 1 holds a zero byte"),
            (b"\xFF\xFE\0\x001\0\0\0", "f is UTF-32 text; save the program as plain UTF-8 text"),
            (b"{\\rtf1 1}", "f is a rich-text document; save the program as plain UTF-8 text"),
            (b"\xEF\xBB\xBF1\r\n\xE7", "f looks like UTF-8, but line 2 is not valid UTF-8"),
            (b"\xFF\xFE1\x002", "f looks like UTF-16LE, but line 1 is not valid UTF-16LE"),
        ];
        for (bytes, message) in cases {
            assert_eq!(decode(bytes), message);
        }
    }

    #[test]
    fn the_size_limit_is_exact() {
        let bytes = vec![b' '; SOURCE_BYTES + 1];
        assert_eq!(text(&bytes, SOURCE_BYTES), Err(Problem::TooLarge { limit: SOURCE_BYTES }));
        assert_eq!(text(&bytes[1..], SOURCE_BYTES).map(|(text, _)| text.len()), Ok(SOURCE_BYTES));
    }
}
