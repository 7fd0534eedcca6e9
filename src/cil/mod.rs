//! A typed model of a CLI assembly (ECMA-335), with its checker, printer and image writer.

mod body;
mod check;
mod encode;
mod foreign;
mod image;
mod instruction;
mod limits;
mod memo;
mod model;
mod names;
mod print;

pub use body::Body;
pub use check::{Checked, FaultKind, StackType, Wanted, check, stacks};
pub use check::{Classes, Finding, Survey, survey};
pub use foreign::{Foreign, ForeignType};
pub use image::image;
pub use instruction::*;
pub use limits::{Excess, Limit, fit};
pub use model::*;
pub use print::{Placement, print, print_placed};
