//! Decides which [readings](super::readings) of its files a case is tried with.
//!
//! Where the `.in` or the `.out` has several, the interpreter runs on each reading of the input,
//! starting with its text. A reading is *confirmed* if that run gives the stored result. So a case
//! that git has converted loses its carriage returns, and one whose program counts them keeps them.

use anyhow::Result;

use super::case::Case;
use super::child::Finished;
use super::expectation::{Expectation, Stored};
use super::miss::{self, Miss, Stage};
use super::readings::Readings;
use super::runner::Runner;
use super::semantics::Semantics;

/// A case with one reading of its input, and what its program must then do.
pub struct Setup {
    pub case: Case,
    /// This is a miss if the interpreter had to give the output, and could not.
    pub expected: Result<Expectation, Miss>,
    /// The interpreter's run on this input, if one was needed.
    pub interpreted: Option<Finished>,
    /// Whether the case's files give the output. If not, the interpreter gave it.
    pub has_stored_output: bool,
}

/// Calls `trial` on the first confirmed reading, with the very output that the interpreter printed.
/// So a verdict does not depend on how the files were saved.
pub fn try_case(
    runner: &Runner,
    case: &Case,
    semantics: Semantics,
    trial: impl Fn(Setup) -> Result<()>,
) -> Result<()> {
    let stored = Stored::read(case, semantics)?;
    let inputs = case.inputs()?;
    if let Some(expected) = stored.alone().filter(|it| !it.output.is_ambiguous())
        && !inputs.is_ambiguous()
    {
        let case = case.with_input(inputs.bytes());
        let expected = Ok(expected);
        return trial(Setup { case, expected, interpreted: None, has_stored_output: true });
    }
    let mut unconfirmed = Vec::new();
    for input in inputs.iter().rev() {
        let setup = Setup::interpret(runner, case.with_input(input), semantics, &stored)?;
        if setup.is_confirmed() {
            return trial(setup.expecting_what_was_printed());
        }
        unconfirmed.push(setup);
    }
    // The interpreter may be too slow for the case, or lack a feature of the compiler under test.
    // It then confirms nothing, and any reading will do. The miss to report is that of the text.
    let mut first_miss = None;
    for setup in unconfirmed {
        let Some(miss) = miss::caught(trial(setup))? else { return Ok(()) };
        let tries_another = may_depend_on_input(&miss);
        first_miss.get_or_insert(miss);
        if !tries_another {
            break;
        }
    }
    miss::raised(first_miss)
}

/// Gives the case with the one input that its results are to be recorded for. That is the first
/// confirmed reading, or else the first that at least gives the stored output, or else the text.
pub fn choose_input(runner: &Runner, case: &Case) -> Result<Case> {
    let inputs = case.inputs()?;
    let text = case.with_input(inputs.text());
    if !inputs.is_ambiguous() {
        return Ok(text);
    }
    let stored = Stored::read(case, Semantics::USUAL)?;
    let mut with_stored_output = None;
    for input in inputs.iter().rev() {
        let setup = Setup::interpret(runner, case.with_input(input), Semantics::USUAL, &stored)?;
        if setup.is_confirmed() {
            return Ok(setup.case);
        }
        if setup.gives_stored_output() {
            with_stored_output.get_or_insert(setup.case);
        }
    }
    Ok(with_stored_output.unwrap_or(text))
}

fn may_depend_on_input(miss: &Miss) -> bool {
    matches!(miss.stage, Stage::Interpret | Stage::Run | Stage::Output)
}

impl Setup {
    fn interpret(
        runner: &Runner,
        case: Case,
        semantics: Semantics,
        stored: &Stored,
    ) -> Result<Setup> {
        let interpreted = runner.interpret(&case, semantics)?;
        Ok(Setup {
            expected: stored.completed_by(&interpreted, &case),
            interpreted: Some(interpreted),
            has_stored_output: stored.has_output(),
            case,
        })
    }

    fn is_confirmed(&self) -> bool {
        let (Ok(expected), Some(run)) = (&self.expected, &self.interpreted) else { return false };
        expected.check(run, &self.case, Stage::Interpret).is_ok()
    }

    fn gives_stored_output(&self) -> bool {
        let (Ok(expected), Some(run)) = (&self.expected, &self.interpreted) else { return false };
        self.has_stored_output && expected.output.includes(&run.stdout)
    }

    /// Drops the readings of the output that the interpreter has shown to be wrong.
    fn expecting_what_was_printed(mut self) -> Setup {
        if let (Ok(expected), Some(run)) = (&mut self.expected, &self.interpreted) {
            expected.output = Readings::exactly(run.stdout.clone());
        }
        self
    }
}
