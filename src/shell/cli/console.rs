//! The standard streams. Unlike `println!`, nothing here panics on a closed pipe.

use std::env;
use std::fmt::Display;
use std::io::{self, ErrorKind, IsTerminal, Write};

use anyhow::{Context, Result};
use console::Term;

use crate::base::diagnostic::Diagnostic;
use crate::base::source::Source;

/// Writes to standard output. A reader that closes the pipe early, as `head` does, is not an error.
pub fn print(text: impl AsRef<[u8]>) -> Result<()> {
    let mut output = io::stdout().lock();
    match output.write_all(text.as_ref()).and_then(|()| output.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot write to standard output"),
    }
}

/// Writes a report and a line end to standard error.
pub fn complain(report: &str) {
    // If this fails there is nowhere left to say so.
    let _ = io::stderr().write_all(format!("{report}\n").as_bytes());
}

/// Formats a message that has no place in a program, in the style of a diagnostic's title.
pub fn error(message: impl Display) -> String {
    let label = if errors_in_colour() { "\x1b[1;91merror\x1b[0m" } else { "error" };
    format!("{label}: {message}")
}

/// Formats diagnostics for standard error, with an empty line between them.
pub fn render(diagnostics: &[Diagnostic], source: &Source) -> String {
    let colour = errors_in_colour();
    let render = |diagnostic: &Diagnostic| diagnostic.render(source, colour).trim_end().to_owned();
    diagnostics.iter().map(render).collect::<Vec<_>>().join("\n\n")
}

pub fn errors_in_colour() -> bool {
    io::stderr().is_terminal() && takes_colour(&Term::stderr())
}

pub fn output_in_colour() -> bool {
    io::stdout().is_terminal() && takes_colour(&Term::stdout())
}

fn takes_colour(terminal: &Term) -> bool {
    env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && env::var_os("TERM").is_none_or(|name| name != "dumb")
        // A Windows console shows colour codes as text until it is asked to obey them.
        // `colors_supported` asks, and tells whether the console agreed.
        && (!cfg!(windows) || terminal.features().colors_supported())
}
