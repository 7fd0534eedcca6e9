//! `calcf2il check`: report what would make the compiler refuse a program.

use clap::Args;

use super::failure::{Failure, Outcome};
use super::input::Input;
use crate::options::Options;
use crate::pipeline;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
}

pub fn main(arguments: &Arguments) -> Outcome {
    let source = arguments.input.read()?;
    pipeline::check(&source, &Options::default()).map_err(|error| Failure::of(error, &source))
}
