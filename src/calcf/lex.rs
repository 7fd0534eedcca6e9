//! From text to tokens. The lexer carries on after an error, to report them all.

use super::token::{KEYWORDS, Kind, Token};
use crate::diagnostic::{Diagnostic, Errors, quote};
use crate::source::Span;

pub fn tokens(text: &str) -> Result<Vec<Token>, Vec<Diagnostic>> {
    let mut lexer = Lexer { text, offset: 0, errors: Errors::default() };
    let mut tokens = Vec::new();
    while let Some(first) = lexer.peek() {
        let start = lexer.offset;
        if let Some(kind) = lexer.token(first) {
            tokens.push(Token { kind, span: lexer.since(start) });
        }
    }
    lexer.errors.finish().map(|()| tokens)
}

/// The value of a string token.
pub fn string_value(literal: &str) -> String {
    let mut characters = literal.chars();
    characters.next();
    characters.next_back();
    let mut value = String::new();
    while let Some(character) = characters.next() {
        match character {
            '\\' => value.extend(characters.next().and_then(escape)),
            plain => value.push(plain),
        }
    }
    value
}

fn escape(letter: char) -> Option<char> {
    match letter {
        'n' => Some('\n'),
        't' => Some('\t'),
        'r' => Some('\r'),
        '"' | '\\' => Some(letter),
        _ => None,
    }
}

/// A byte-order mark in the middle of a text is what joining two files leaves.
fn is_space(character: char) -> bool {
    character.is_whitespace() || character == '\u{FEFF}'
}

/// Combining accents count, because some systems store `é` as `e` and an accent.
pub fn continues_name(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '\u{300}'..='\u{36F}')
}

struct Lexer<'a> {
    text: &'a str,
    offset: usize,
    errors: Errors,
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    fn second(&self) -> Option<char> {
        self.rest().chars().nth(1)
    }

    fn bump(&mut self) -> Option<char> {
        self.peek().inspect(|character| self.offset += character.len_utf8())
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|character| !wanted(character)).unwrap_or(rest.len());
        self.offset += length;
        &rest[..length]
    }

    fn since(&self, start: usize) -> Span {
        Span { start: start as u32, end: self.offset as u32 }
    }

    /// Reads what starts with `first`. Space, comments and stray characters give no token.
    fn token(&mut self, first: char) -> Option<Kind> {
        match (first, self.second()) {
            ('0'..='9', _) => return Some(self.number()),
            ('"', _) => return Some(self.string('"')),
            ('“', _) => return Some(self.string('”')),
            _ if first.is_alphabetic() || first == '_' => return Some(self.word()),
            _ if is_space(first) => _ = self.take_while(is_space),
            ('/', Some('/')) => _ = self.take_while(|character| character != '\n'),
            ('/', Some('*')) => self.block_comment(),
            (_, second) => return self.symbol(first, second),
        }
        None
    }

    fn word(&mut self) -> Kind {
        let word = self.take_while(continues_name);
        KEYWORDS.iter().find(|(keyword, _)| *keyword == word).map_or(Kind::Name, |&(_, kind)| kind)
    }

    fn number(&mut self) -> Kind {
        let is_digit = |character: char| character.is_ascii_digit();
        self.take_while(is_digit);
        if self.peek() != Some('.') || !self.second().is_some_and(is_digit) {
            return Kind::Int;
        }
        self.bump();
        self.take_while(is_digit);
        Kind::Float
    }

    fn string(&mut self, closer: char) -> Kind {
        let start = self.offset;
        self.bump();
        loop {
            self.take_while(|character| !matches!(character, '\\' | '\n') && character != closer);
            match self.peek() {
                Some('\\') => self.escape(),
                Some('\n') | None => {
                    let span = self.since(start);
                    self.errors.report(|| unclosed_string(span, closer));
                    return Kind::String;
                }
                Some(_) => {
                    self.bump();
                    return Kind::String;
                }
            }
        }
    }

    fn escape(&mut self) {
        let start = self.offset;
        self.bump();
        if self.peek() != Some('\n') && self.bump().is_some_and(|letter| escape(letter).is_none()) {
            let span = self.since(start);
            self.errors.report(|| {
                Diagnostic::error(format!("unknown escape {}", quote(&self.text[span.range()])))
                    .primary(span, "")
                    .note(r#"The escapes are `\n`, `\t`, `\r`, `\"` and `\\`."#)
            });
        }
    }

    fn block_comment(&mut self) {
        self.offset += "/*".len();
        let opener = self.since(self.offset - "/*".len());
        if let Some(length) = self.rest().find("*/") {
            self.offset += length + "*/".len();
        } else {
            self.offset = self.text.len();
            self.errors.report(|| {
                Diagnostic::error("this comment is never closed").primary(opener, "no `*/` follows")
            });
        }
    }

    fn symbol(&mut self, first: char, second: Option<char>) -> Option<Kind> {
        let start = self.offset;
        let Some((kind, characters)) = Kind::symbol(first, second) else {
            self.take_while(|character| character == first);
            let span = self.since(start);
            self.errors.report(|| stray_character(span, first));
            return None;
        };
        for _ in 0..characters {
            self.bump();
        }
        Some(kind)
    }
}

fn unclosed_string(span: Span, closer: char) -> Diagnostic {
    Diagnostic::error("this string is never closed")
        .primary(span, format!("no `{closer}` follows on this line"))
        .note(r"A string stands on one line; `\n` puts a line end in it.")
}

fn stray_character(span: Span, character: char) -> Diagnostic {
    let code = format!("U+{:04X}", u32::from(character));
    let is_visible = !character.escape_debug().any(|escaped| escaped == '{') && character != '\0';
    let shown = match character {
        '!'..='~' => format!("`{character}`"),
        _ if is_visible && !character.is_control() => format!("`{character}` ({code})"),
        _ => code,
    };
    let error = Diagnostic::error(format!("unexpected character {shown}")).primary(span, "");
    match character {
        '\'' | '‘' | '’' | '”' => error.help("a string stands between two `\"`"),
        '\x1B' => error.note("It starts a terminal's colour code, which copying can bring along."),
        '#' => error.help("a comment starts with `//`"),
        '—' => error.help("the minus sign is `-`"),
        '≤' | '≥' | '≠' => error.help("these comparisons are written `<=`, `>=` and `!=`"),
        _ => error,
    }
}
