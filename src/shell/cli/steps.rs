//! `calcf2il steps`: show a program's evaluation by substitution.

use std::io::ErrorKind;

use clap::Args;

use super::console;
use super::failure::{Failure, Outcome};
use super::input::Input;
use super::output::Buffered;
use crate::base::error::Error;
use crate::base::options::Strategy;
use crate::pipeline;
use crate::tools::steps;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// Substitute an argument's value (`value`, the default) or the argument itself (`name`)
    #[arg(long, default_value = "value", hide_default_value = true, hide_possible_values = true)]
    strategy: Strategy,
    /// Give up after N steps
    #[arg(long, value_name = "N", default_value_t = steps::DEFAULT_LIMIT)]
    limit: usize,
}

pub fn main(arguments: &Arguments) -> Outcome {
    let Arguments { ref input, strategy, limit } = *arguments;
    steps::is_by_name(strategy).map_err(|why| Failure::Usage(why.to_owned()))?;
    let source = input.read()?;
    pipeline::only_calcf(&source, "`steps`").map_err(|error| Failure::of(error, &source))?;
    let colour = console::output_in_colour();
    let stop = steps::write(&source, strategy, limit, colour, &mut Buffered);
    match stop.and_then(|stop| stop.map_or(Ok(()), |stop| Err(stop.into_error(&source)))) {
        Err(Error::Io(error)) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => result.map_err(|error| Failure::of(error, &source)),
    }
}
