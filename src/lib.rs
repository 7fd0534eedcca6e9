//! A compiler from the teaching language CALCF to CIL.

mod calcf;
mod cil;
mod core;
mod diagnostic;
mod entry;
mod frames;
mod front;
mod generate;
mod interpreter;
mod limits;
mod options;
mod outline;
mod runtime;
mod source;

/// For this crate's own tests: no part of the promised interface.
#[doc(hidden)]
pub mod generator {
    pub use crate::generate::{Generated, Level, program};
}
