//! Splits a command into words, as the users of each system expect.

/// The conventions of a system. It is a value, so that the tests can try both on any machine.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Platform {
    Unix,
    Windows,
}

impl Platform {
    pub const HOST: Platform = if cfg!(windows) { Platform::Windows } else { Platform::Unix };

    /// What stands between the parts of a class path.
    pub fn list_separator(self) -> &'static str {
        match self {
            Platform::Unix => ":",
            Platform::Windows => ";",
        }
    }
}

pub fn split(command: &str, platform: Platform) -> Result<Vec<String>, String> {
    match platform {
        Platform::Unix => shell_words::split(command).map_err(|error| error.to_string()),
        Platform::Windows => split_keeping_backslashes(command),
    }
}

/// Quotes group words, and nothing is an escape: even `"C:\my classes\"` ends at its second quote.
/// A single quote inside a word, as in `C:\Users\O'Neill`, is an apostrophe.
fn split_keeping_backslashes(command: &str) -> Result<Vec<String>, String> {
    let mut words = Vec::new();
    let mut word: Option<String> = None;
    let mut open_quote = None;
    for character in command.chars() {
        let starts_value = word.as_ref().is_none_or(|word| word.ends_with('='));
        match (open_quote, character) {
            (Some(quote), _) if character == quote => open_quote = None,
            (None, '"' | '\'') if character == '"' || starts_value => {
                open_quote = Some(character);
                word.get_or_insert_default();
            }
            (None, _) if character.is_ascii_whitespace() => words.extend(word.take()),
            _ => word.get_or_insert_default().push(character),
        }
    }
    if open_quote.is_some() {
        return Err("missing closing quote".to_owned());
    }
    words.extend(word);
    Ok(words)
}

#[cfg(test)]
mod tests {
    use super::{Platform, split};

    #[test]
    fn windows_keeps_every_backslash() {
        let command = r#""C:\Program Files\x\c.exe" target\mine.jar \\server\share "a b\" out\"#;
        let words =
            [r"C:\Program Files\x\c.exe", r"target\mine.jar", r"\\server\share", r"a b\", r"out\"];
        assert_eq!(split(command, Platform::Windows).unwrap(), words);
    }

    #[test]
    fn windows_takes_both_quotes_and_an_apostrophe() {
        let command = r#"'my dir\c'  C:\O'Neill\#1 -Dx='a "b"' "" -o"a b""#;
        let words = [r"my dir\c", r"C:\O'Neill\#1", r#"-Dx=a "b""#, "", "-oa b"];
        assert_eq!(split(command, Platform::Windows).unwrap(), words);
        assert_eq!(split("c \"a", Platform::Windows).unwrap_err(), "missing closing quote");
    }

    #[test]
    fn unix_keeps_the_escapes_of_its_shells() {
        let words = split(r#"my\ compiler "a\"b" 'c\d' e\\f"#, Platform::Unix).unwrap();
        assert_eq!(words, ["my compiler", "a\"b", r"c\d", r"e\f"]);
    }
}
