//! A typed model of a CLI assembly (ECMA-335), with its checker, printer and image writer.

mod body;
mod check;
mod encode;
mod image;
// The model is of IL, not only of what the code generators happen to use.
#[allow(dead_code)]
mod instruction;
mod limits;
mod memo;
#[allow(dead_code)]
mod model;
mod names;
mod print;

pub use body::Body;
pub use check::{Checked, FaultKind, check, stacks};
pub use image::image;
pub use instruction::*;
pub use limits::{Excess, Limit, fit};
pub use model::*;
pub use print::print;
