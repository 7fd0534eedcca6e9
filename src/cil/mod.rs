//! A typed model of a CLI assembly (ECMA-335), with one printer and one checker.

mod body;
mod check;
// The model is of IL, not only of what the code generators happen to use.
#[allow(dead_code)]
mod instruction;
#[allow(dead_code)]
mod model;
mod print;

pub use body::Body;
pub use check::{Checked, check, stacks};
pub use instruction::*;
pub use model::*;
pub use print::print;
