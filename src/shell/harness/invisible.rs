//! Puts into words a difference between two outputs that a diff would not make plain.

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::base::source;

/// One sentence on the first difference, or `None` if the eye can see that difference.
pub fn explain(expected: &[u8], actual: &[u8]) -> Option<String> {
    match (wide_encoding(expected), wide_encoding(actual)) {
        (None, Some(name)) => Some(format!("The output is in {name}, where UTF-8 is expected.")),
        (Some(name), None) => Some(format!("The expected output is in {name}, and this is not.")),
        (None, None) | (Some(_), Some(_)) => first_difference(expected, actual),
    }
}

fn wide_encoding(bytes: &[u8]) -> Option<&'static str> {
    if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
        return Some("UTF-32");
    }
    let (_, encoding) = source::plain_text(bytes)?;
    [UTF_16LE, UTF_16BE].contains(&encoding).then(|| encoding.name())
}

fn first_difference(expected: &[u8], actual: &[u8]) -> Option<String> {
    let same = expected.iter().zip(actual).take_while(|(one, other)| one == other).count();
    // The difference may be in the middle of a character, whose first bytes are then left over.
    let left_over = expected[..same].utf8_chunks().last().map_or(0, |it| it.invalid().len());
    let (before, expected) = expected.split_at(same - left_over);
    let actual = &actual[before.len()..];
    let looks_alike = visible_line(expected) == visible_line(actual);
    let plainly = |rest| describe(rest, before);
    let (found, wanted) = match (misencoded(actual, expected), misencoded(expected, actual)) {
        (Some(found), _) => (found, plainly(expected)),
        (None, Some(wanted)) => (plainly(actual), wanted),
        (None, None) if looks_alike => (plainly(actual), plainly(expected)),
        (None, None) => return None,
    };
    let line = before.iter().filter(|&&byte| byte == b'\n').count() + 1;
    (found != wanted).then(|| format!("Line {line} has {found} in place of {wanted}."))
}

/// The characters that leave a mark, up to the end of the line.
fn visible_line(rest: &[u8]) -> String {
    let line = rest.split(|byte| b"\r\n".contains(byte)).next().unwrap_or_default();
    String::from_utf8_lossy(line).chars().filter(|&it| invisible_name(it).is_none()).collect()
}

fn invisible_name(character: char) -> Option<&'static str> {
    Some(match character {
        ' ' => "a space",
        '\t' => "a tab",
        '\0' => "a NUL byte",
        '\u{FEFF}' => "a byte-order mark",
        '\u{A0}' | '\u{2007}' | '\u{202F}' => "a no-break space",
        '\u{200B}' | '\u{2060}' => "a zero-width space",
        '\u{AD}' | '\u{200C}'..='\u{200F}' | '\u{202A}'..='\u{202E}' => "an invisible character",
        _ if character.is_whitespace() => "an unusual space",
        _ if character.is_control() => "a control character",
        _ => return None,
    })
}

/// The valid UTF-8 that the bytes start with.
fn valid_start(bytes: &[u8]) -> &str {
    bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid())
}

/// Names what `rest` starts with. `before` is the output that precedes it.
fn describe(rest: &[u8], before: &[u8]) -> String {
    let after_blanks = rest.iter().find(|byte| !b" \t".contains(byte));
    let name = match rest {
        [] => "the end of the output",
        [b'\n'] if before.last().is_some_and(|&last| last != b'\n') => "a final newline (LF)",
        [b'\n', ..] => "a line end (LF)",
        [b'\r', b'\n', ..] => "a Windows line end (CRLF)",
        [b'\r', ..] => "a carriage return (CR)",
        [b' ' | b'\t', ..] if matches!(after_blanks, None | Some(b'\r' | b'\n')) => {
            "trailing blanks"
        }
        [byte, ..] => {
            let Some(character) = valid_start(rest).chars().next() else {
                return format!("the byte 0x{byte:02X}");
            };
            return match invisible_name(character) {
                Some(name @ ("a space" | "a tab")) => name.to_owned(),
                Some(name) => format!("{name} (U+{:04X})", u32::from(character)),
                None if character.is_ascii() => format!("`{character}`"),
                None => format!("`{character}` in UTF-8"),
            };
        }
    };
    name.to_owned()
}

/// If `right` starts with a character outside ASCII, and `wrong` with what another encoding makes
/// of such a character, this names what `wrong` starts with.
fn misencoded(wrong: &[u8], right: &[u8]) -> Option<String> {
    let character = valid_start(right).chars().next().filter(|it| !it.is_ascii())?;
    let utf8 = &right[..character.len_utf8()];
    let byte = *wrong.first()?;
    let as_latin = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let text = valid_start(wrong);
    let mut characters = text.chars();
    Some(match (characters.next(), characters.next()) {
        (None, _) if as_latin(&wrong[..1]).starts_with(character) => {
            format!("the Latin-1 (Windows-1252) byte 0x{byte:02X}")
        }
        (None, _) => format!("the byte 0x{byte:02X}, as from a console's OEM code page,"),
        (Some(mark @ ('?' | char::REPLACEMENT_CHARACTER)), _) => {
            format!("`{mark}`, which an encoding writes for a character that it lacks,")
        }
        (Some(letter), Some('\u{300}'..='\u{36F}')) if letter.is_ascii() => {
            format!("`{letter}` and a separate accent")
        }
        _ if text.starts_with(&*as_latin(utf8)) => "UTF-8 that was encoded twice".to_owned(),
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::explain;

    #[test]
    fn each_invisible_difference_is_named() {
        let cases: [(&str, &[u8], &str); 17] = [
            ("1\n2\n", b"1\r\n2\r\n", "1 has a Windows line end (CRLF) in place of a line end"),
            ("1\n2\n", b"1\r2\r", "a carriage return (CR) in place of a line end (LF)"),
            ("1\n2\n", b"1\n2 \n", "Line 2 has trailing blanks in place of a final newline"),
            ("1\n", b"1", "the end of the output in place of a final newline"),
            ("1\n", b"1\n\n", "Line 2 has a line end (LF) in place of the end of the output"),
            ("a\tb", b"a   b", "a space in place of a tab"),
            ("1\n", b"\xEF\xBB\xBF1\n", "a byte-order mark (U+FEFF) in place of `1`"),
            ("a b", b"a\xC2\xA0b", "a no-break space (U+00A0) in place of a space"),
            ("a\u{200B}b", b"ab", "`b` in place of a zero-width space (U+200B)"),
            ("1", b"1\0", "a NUL byte (U+0000) in place of the end"),
            ("olá", b"ol\xE1", "the Latin-1 (Windows-1252) byte 0xE1 in place of `á` in UTF-8"),
            ("Ãb", b"\xC3b", "the Latin-1 (Windows-1252) byte 0xC3 in place of `Ã`"),
            ("olá", b"ol\xA0", "the byte 0xA0, as from a console's OEM code page, in place"),
            ("olá", b"ol?", "`?`, which an encoding writes"),
            ("olá", b"ola\xCC\x81", "`a` and a separate accent"),
            ("olá", b"ol\xC3\x83\xC2\xA1", "encoded twice"),
            ("1\n", b"1\0\n\0", "The output is in UTF-16LE"),
        ];
        for (expected, actual, words) in cases {
            let sentence = explain(expected.as_bytes(), actual).unwrap_or_default();
            assert!(sentence.contains(words), "{expected:?}: {sentence}");
        }
    }

    #[test]
    fn a_visible_difference_needs_no_words() {
        for (expected, actual) in [("1\n", "2\n"), ("é", "è"), ("1\n", "1\n2\n"), ("1 2", "1\t3")]
        {
            assert_eq!(explain(expected.as_bytes(), actual.as_bytes()), None);
        }
    }
}
