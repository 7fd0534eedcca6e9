//! The tokens of ILAsm (ECMA-335 II.5). Any text has tokens: the parser refuses the stray ones.

use super::remarks::Remarks;
use crate::diagnostic::Diagnostic;
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A name, keyword, mnemonic or directive, with the dots in it.
    Word,
    /// A name in single quotes.
    Quoted,
    String,
    Number,
    Mark,
    End,
}

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub span: Span,
    pub starts_line: bool,
}

impl Token<'_> {
    pub fn is_name(&self) -> bool {
        matches!(self.kind, Kind::Word | Kind::Quoted) && !self.is_directive()
    }

    pub fn is_directive(&self) -> bool {
        self.kind == Kind::Word
            && self.text.starts_with(['.', '#'])
            && !matches!(self.text, ".ctor" | ".cctor")
    }
}

/// The last token is [`Kind::End`].
pub fn tokens<'a>(text: &'a str, remarks: &mut Remarks) -> Vec<Token<'a>> {
    let (mut tokens, mut at, mut starts_line) = (Vec::new(), 0, true);
    let span = |start: usize, end: usize| Span { start: start as u32, end: end as u32 };
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let (kind, length) = scan(first, rest).unwrap_or_else(|Unclosed { what, end, length }| {
            let error = || Diagnostic::error(format!("this {what} never ends"));
            remarks
                .error(|| error().primary(span(at, at + 1), "").help(format!("end it with {end}")));
            ((first != '/').then_some(Kind::String), length)
        });
        let piece = &rest[..length];
        if let Some(kind) = kind {
            tokens.push(Token { kind, text: piece, span: span(at, at + length), starts_line });
        }
        starts_line = kind.is_none() && (starts_line || piece.contains('\n'));
        at += length;
    }
    let end = tokens.last().map_or(0, |last| last.span.end as usize);
    tokens.push(Token { kind: Kind::End, text: "", span: span(end, end), starts_line: true });
    tokens
}

struct Unclosed {
    what: &'static str,
    end: &'static str,
    /// How much to pass over.
    length: usize,
}

/// The kind and the length of what starts the text. Space and comments have no kind.
fn scan(first: char, text: &str) -> Result<(Option<Kind>, usize), Unclosed> {
    let line = || text.find('\n').unwrap_or(text.len());
    let tail = &text[first.len_utf8()..];
    let run = |goes_on: fn(char) -> bool| text.len() - tail.trim_start_matches(goes_on).len();
    Ok(match first {
        _ if first.is_whitespace() => (None, run(char::is_whitespace)),
        '/' if tail.starts_with('/') => (None, line()),
        '/' if tail.starts_with('*') => {
            let unclosed = Unclosed { what: "comment", end: "`*/`", length: text.len() };
            (None, text[2..].find("*/").ok_or(unclosed)? + 4)
        }
        '"' | '\'' => {
            let (kind, what) =
                if first == '"' { (Kind::String, "string") } else { (Kind::Quoted, "name") };
            let unclosed = || Unclosed { what, end: "a quote, on the same line", length: line() };
            (Some(kind), quoted_length(text).ok_or_else(unclosed)?)
        }
        '0'..='9' => (Some(Kind::Number), number_length(text)),
        '-' | '.' if tail.starts_with(|c: char| c.is_ascii_digit()) && !text.starts_with("..") => {
            (Some(Kind::Number), number_length(text))
        }
        ':' if tail.starts_with(':') => (Some(Kind::Mark), 2),
        '.' if tail.starts_with("..") => (Some(Kind::Mark), 3),
        '.' | '#' if tail.starts_with(is_letter) => (Some(Kind::Word), run(continues_word)),
        _ if is_letter(first) => (Some(Kind::Word), run(continues_word)),
        _ => (Some(Kind::Mark), first.len_utf8()),
    })
}

fn is_letter(c: char) -> bool {
    c.is_alphabetic() || matches!(c, '_' | '$' | '@' | '`' | '?')
}

fn continues_word(c: char) -> bool {
    is_letter(c) || c.is_numeric() || c == '.'
}

fn quoted_length(text: &str) -> Option<usize> {
    let mut bytes = text.bytes().enumerate();
    let (_, quote) = bytes.next()?;
    loop {
        match bytes.next()? {
            (_, b'\n') => return None,
            (_, b'\\') => drop(bytes.next()),
            (at, byte) if byte == quote => return Some(at + 1),
            _ => {}
        }
    }
}

/// Letters count, for the sake of `0x1F`, `1E+100` and the `0A` of a byte array.
fn number_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let continues = |&at: &usize| match bytes[at] {
        b'.' => bytes.get(at + 1) != Some(&b'.'),
        b'+' | b'-' => matches!(bytes[at - 1], b'e' | b'E'),
        byte => byte.is_ascii_alphanumeric(),
    };
    1 + (1..bytes.len()).take_while(continues).count()
}
