//! A typed model of a CLI assembly (ECMA-335), with one printer and one checker.

mod instruction;
mod model;

pub use instruction::*;
pub use model::*;
