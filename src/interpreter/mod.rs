//! The reference interpreter. Every engine must agree with it, so it shares no logic with the
//! code generators.
//!
//! Nothing here recurses on the depth of a program or of its data: what is left to do stands on
//! the machine's own stack, and values are printed and freed from work lists.

pub mod console;
pub mod environment;
mod machine;
pub mod primitives;
mod release;
mod text;
pub mod value;

#[cfg(test)]
mod tests;

use std::io::{self, BufRead, Write};

use crate::core::Program;
use console::Console;
use machine::Machine;

/// Why a program did not reach its end.
#[derive(Debug)]
pub enum Stop {
    /// A run-time error, and the offset in the source that is to blame.
    Error {
        offset: u32,
        message: String,
    },
    Io(io::Error),
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Stop {
        Stop::Io(error)
    }
}

impl Stop {
    /// Turns a message into an error at that offset.
    pub fn at(offset: u32) -> impl FnOnce(String) -> Stop {
        move |message| Stop::Error { offset, message }
    }
}

/// Runs a program. The output is flushed before a read that may block, and on every way out.
pub fn run(program: &Program, input: &mut dyn BufRead, output: &mut dyn Write) -> Result<(), Stop> {
    let outcome = Machine::new(program, Console::new(input, output)).run();
    output.flush()?;
    outcome
}
