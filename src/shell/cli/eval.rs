//! `calcf2il eval`: interpret a program.

use std::io::{self, ErrorKind};

use clap::Args;

use super::failure::{Failure, Outcome};
use super::input::{Input, Semantics};
use super::{memory, output};
use crate::base::error::Error;
use crate::pipeline;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    semantics: Semantics,
}

pub fn main(arguments: &Arguments) -> Outcome {
    let source = arguments.input.read()?;
    let options = arguments.semantics.options();
    let mut output = output::for_program();
    memory::report_as_run_time_error(&source);
    match pipeline::eval(&source, &options, &mut io::stdin().lock(), &mut output) {
        Err(Error::Io(error)) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => result.map_err(|error| Failure::of(error, &source)),
    }
}
