//! The things that a case's file may stand for.
//!
//! A file that holds `4`, `2`, CR and LF may mean just those bytes. More often it means `42` and a
//! line end, and git or an editor has added the CR. The file cannot say which, so we keep both.

use crate::base::source;

/// How the files of a case are to be read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// They may have been saved in any encoding, and with any line ends.
    Text,
    /// Every byte counts.
    Raw,
}

/// The different readings of one file. The first is its bytes, and the last is its text, in UTF-8
/// with LF. A file of plain UTF-8 with LF has only one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Readings(Vec<Vec<u8>>);

impl Readings {
    pub fn exactly(bytes: Vec<u8>) -> Readings {
        Readings(vec![bytes])
    }

    pub fn of(bytes: Vec<u8>, form: Form) -> Readings {
        if form == Form::Raw {
            return Readings::exactly(bytes);
        }
        // Git changes only the line ends, and an editor may change only the encoding. So each
        // change is also undone alone.
        let others = match source::plain_text(&bytes) {
            Some((text, _)) => vec![
                without_crlf(&bytes),
                text.as_bytes().to_vec(),
                without_crlf(text.as_bytes()),
                source::with_line_feeds(text).into_bytes(),
            ],
            // Git takes a file with a zero byte for binary, and leaves it alone.
            None if bytes.contains(&0) => Vec::new(),
            None => vec![without_crlf(&bytes)],
        };
        others.into_iter().fold(Readings::exactly(bytes), Readings::or)
    }

    /// Adds a reading, unless it is there already.
    fn or(mut self, reading: Vec<u8>) -> Readings {
        if !self.includes(&reading) {
            self.0.push(reading);
        }
        self
    }

    /// The readings of this file with another one joined to its end.
    pub fn followed_by(&self, next: &Readings) -> Readings {
        let joined = self.iter().flat_map(|one| next.iter().map(move |two| [one, two].concat()));
        joined.fold(Readings::exactly([self.bytes(), next.bytes()].concat()), Readings::or)
    }

    pub fn bytes(&self) -> &[u8] {
        &self.0[0]
    }

    pub fn text(&self) -> &[u8] {
        &self.0[self.0.len() - 1]
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &[u8]> {
        self.0.iter().map(Vec::as_slice)
    }

    pub fn is_ambiguous(&self) -> bool {
        self.0.len() > 1
    }

    pub fn includes(&self, bytes: &[u8]) -> bool {
        self.iter().any(|reading| reading == bytes)
    }

    /// Whether `message` holds some reading, less the white space at that reading's ends.
    pub fn is_part_of(&self, message: &str) -> bool {
        self.iter().any(|words| message.contains(String::from_utf8_lossy(words).trim()))
    }
}

/// A missing file reads as an empty one.
impl Default for Readings {
    fn default() -> Readings {
        Readings::exactly(Vec::new())
    }
}

/// Turns each CRLF into LF, and keeps every other byte.
pub fn without_crlf(bytes: &[u8]) -> Vec<u8> {
    let is_kept = |&at: &usize| !bytes[at..].starts_with(b"\r\n");
    (0..bytes.len()).filter(is_kept).map(|at| bytes[at]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn readings(bytes: &[u8]) -> Vec<Vec<u8>> {
        Readings::of(bytes.to_vec(), Form::Text).0
    }

    #[test]
    fn plain_binary_and_raw_files_have_one_reading() {
        assert_eq!(readings("olá\n".as_bytes()), ["olá\n".as_bytes()]);
        assert_eq!(readings(b"\0\0\x01\r\n"), [b"\0\0\x01\r\n"]);
        assert_eq!(Readings::of(b"1\r\n".to_vec(), Form::Raw).0, [b"1\r\n"]);
    }

    #[test]
    fn words_on_several_lines_are_found_in_a_message() {
        let words = Readings::of(b"\xEF\xBB\xBFone\r\ntwo\r\n".to_vec(), Form::Text);
        assert!(words.is_part_of("error: one\ntwo, three") && !words.is_part_of("one two"));
    }

    #[test]
    fn the_encoding_and_the_line_ends_are_undone_alone_and_together() {
        let all: [&[u8]; 5] =
            [b"\xE1\r.\r\n", b"\xE1\r.\n", b"\xC3\xA1\r.\r\n", b"\xC3\xA1\r.\n", b"\xC3\xA1\n.\n"];
        assert_eq!(readings(all[0]), all);
    }
}
