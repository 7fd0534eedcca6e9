//! The whole translation, from a source to its listing. It touches no file, process or terminal.

use std::io::{BufRead, Write};

use crate::error::Error;
use crate::interpreter::{self, Stop};
use crate::limits::with_deep_stack;
use crate::options::{Options, Scheme};
use crate::source::{Position, Source};
use crate::{calcf, cil, core, frames, optimise};

/// Not the file's name: an assembly called `Runtime` or `mscorlib` would refer to itself.
pub const ASSEMBLY_NAME: &str = "CompiledProgram";

/// Translates a program to IL text for ilasm.
pub fn compile(source: &Source, options: &Options) -> Result<String, Error> {
    with_deep_stack(|| {
        let program = front_end(source, options)?; // Past here, a failure is our fault.
        let assembly = match options.scheme {
            Scheme::Frames => frames::compile(&program, source),
            Scheme::Optimised => optimise::compile(&program, source),
        };
        let checked = cil::check(&assembly).map_err(|fault| Error::Bug(fault.to_string()))?;
        Ok(cil::print(&checked, ASSEMBLY_NAME))
    })
}

/// Finds what would make [`compile`] or [`eval`] refuse a program.
pub fn check(source: &Source, options: &Options) -> Result<(), Error> {
    with_deep_stack(|| front_end(source, options).map(drop))
}

/// Interprets a program, and flushes its output however it ends.
pub fn eval(
    source: &Source,
    options: &Options,
    input: &mut dyn BufRead,
    output: &mut dyn Write,
) -> Result<(), Error> {
    with_deep_stack(|| {
        let ending = interpreter::run(&front_end(source, options)?, input, output);
        output.flush().map_err(Error::Io)?;
        ending.map_err(|stop| match stop {
            Stop::Error { offset, message } => {
                let Position { line, column } = source.position(offset);
                Error::RunTime(format!("{}:{line}:{column}: error: {message}", source.name()))
            }
            Stop::Io(error) => Error::Io(error),
        })
    })
}

pub fn front_end(source: &Source, options: &Options) -> Result<core::Program, Error> {
    calcf::to_core(source, options.echo).map_err(Error::Refused)
}
