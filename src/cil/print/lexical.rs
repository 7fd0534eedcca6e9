//! Names, literals and comments, spelled in ASCII so that any ilasm reads back what was meant.

use std::fmt::{self, Display, Formatter, Write};
use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

/// The name of a class, member, variable or assembly. Different names are spelled differently.
pub struct Name<'a>(pub &'a str);

impl Name<'_> {
    /// Escaped in full, this many characters stay under the 1,023 that Microsoft's ilasm allows.
    const LONGEST: usize = 120;

    pub fn is_constructor(&self) -> bool {
        matches!(self.0, ".ctor" | ".cctor")
    }

    /// Each ilasm has hundreds of keywords, all in lower case. Rather than know them all, we quote
    /// whatever might be one, except for the words that every listing is full of.
    fn needs_no_quotes(&self) -> bool {
        const SAFE: [&str; 8] =
            ["stackframe", "frame", "closure", "get", "set", "taking", "callee", "println"];
        let is_word = |word: &str| {
            word.starts_with(|c: char| c.is_ascii_alphabetic())
                && word.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'_')
                && word.bytes().any(|b| b.is_ascii_uppercase())
        };
        let is_numbered = self.0.strip_prefix('f').is_some_and(|digits| {
            (1..10).contains(&digits.len()) && digits.bytes().all(|b| b.is_ascii_digit())
        });
        self.is_constructor()
            || is_numbered
            || SAFE.contains(&self.0)
            || (self.0.len() <= Self::LONGEST && self.0.split('.').all(is_word))
    }
}

impl Display for Name<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        if self.needs_no_quotes() {
            return f.write_str(self.0);
        }
        f.write_char('\'')?;
        let mut characters = self.0.chars();
        for c in characters.by_ref().take(Self::LONGEST) {
            if c.is_ascii_alphanumeric() || "_-.<>#@".contains(c) {
                f.write_char(c)?;
            } else {
                write!(f, "${:X}$", u32::from(c))?;
            }
        }
        if characters.next().is_some() {
            write!(f, "~{:X}", FxBuildHasher.hash_one(self.0))?;
        }
        f.write_char('\'')
    }
}

/// The text after `//`, which cannot leave its line.
pub struct CommentText<'a>(pub &'a str);

impl Display for CommentText<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.0.chars().try_for_each(|c| match c {
            ' '..='~' => f.write_char(c),
            _ if c.is_whitespace() || c.is_control() => f.write_char(' '),
            _ => write!(f, "{}", c.escape_unicode()),
        })
    }
}

/// The operand of `ldstr`.
pub struct StringLiteral<'a>(pub &'a str);

impl Display for StringLiteral<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        if !self.0.chars().all(|c| matches!(c, ' '..='~' | '\n' | '\t')) {
            f.write_str("bytearray ")?;
            return bytes(f, self.0.encode_utf16().flat_map(u16::to_le_bytes));
        }
        f.write_char('"')?;
        self.0.chars().try_for_each(|c| match c {
            '\n' | '\t' | '"' | '\\' => write!(f, "{}", c.escape_default()),
            _ => f.write_char(c),
        })?;
        f.write_char('"')
    }
}

/// The operand of `ldc.r8`.
pub struct FloatLiteral(pub f64);

impl Display for FloatLiteral {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        // Any parser rounds a decimal of at most 15 digits correctly; some lose the sign of zero.
        let decimal = format!("{:?}", self.0);
        let is_plain = decimal.bytes().all(|b| b.is_ascii_digit() || b == b'.' || b == b'-');
        if is_plain && decimal.len() <= 16 && decimal != "-0.0" {
            return f.write_str(&decimal);
        }
        bytes(f, self.0.to_le_bytes().into_iter())?;
        write!(f, "  // {decimal}")
    }
}

fn bytes(f: &mut Formatter, bytes: impl Iterator<Item = u8>) -> fmt::Result {
    f.write_char('(')?;
    for (index, byte) in bytes.enumerate() {
        write!(f, "{}{byte:02X}", if index == 0 { "" } else { " " })?;
    }
    f.write_char(')')
}
