//! Runs cases: in our own engines, or through someone else's compiler.
//!
//! A [`Miss`] says that a case failed. Any other error says that it could not be tried.

mod batch;
mod bless;
mod case;
mod child;
mod command;
mod crash;
mod diff;
mod engines;
mod expectation;
mod grade;
mod invisible;
mod miss;
mod readings;
pub mod report;
mod runner;
mod semantics;
mod setup;
mod text;

pub use batch::{Verdict, try_all};
pub use bless::bless;
pub use case::{Case, find_cases};
pub use child::{Interrupted, stop_children};
pub use command::CompilerCommand;
pub use engines::{Engines, Selection};
pub use grade::Grader;
pub use miss::{Miss, Stage};
pub use readings::{Form, Readings};
pub use runner::{Runner, Settings};
pub use semantics::{Semantics, SemanticsChoice};

use anyhow::Result;

use crate::shell::toolchain;

/// Tests a compiler on one program, against the interpreter's result. `None` is a pass.
///
/// A miss at [`Stage::Interpret`] is not the compiler's fault: the interpreter gave no result.
pub fn judge(grader: &Grader, program: &str, input: &[u8], form: Form) -> Result<Option<Miss>> {
    let folder = toolchain::scratch_folder()?;
    let case = Case::at(folder.path().join("program.calcf")).with_input(input);
    runner::write(case.path(), program.as_bytes())?;
    if form == Form::Raw {
        runner::write(&case.beside("raw"), b"")?;
    }
    miss::caught(grader.grade(&case, Semantics::USUAL))
}
