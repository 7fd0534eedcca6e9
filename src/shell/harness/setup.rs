//! Decides which [readings](super::readings) of its files a case is tried with.
//!
//! Where the `.in` or the `.out` has several, the interpreter runs on each reading of the input,
//! starting with its bytes. A reading is *confirmed* if that run gives the stored result. So a case
//! whose program counts carriage returns keeps them, and one that git has converted loses them.

use anyhow::Result;

use super::case::Case;
use super::child::Finished;
use super::expectation::{Expectation, Stored};
use super::miss::{self, Miss, Stage};
use super::readings::Readings;
use super::runner::Runner;
use super::semantics::Semantics;

/// Whose programs are being tried.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Subject {
    /// They must repeat the interpreter's output exactly, on the first confirmed input.
    OurEngines,
    /// Its programs may pass on any confirmed input. That our interpreter skips a byte-order mark
    /// does not oblige them to.
    TheirCompiler,
}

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

/// Calls `trial` on each setup that `subject` may pass the case with, until one passes. The miss is
/// that of the last, which is the nearest to plain text.
pub fn try_each(
    runner: &Runner,
    case: &Case,
    semantics: Semantics,
    subject: Subject,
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
    let tries_only_one = subject == Subject::OurEngines || stored.is_empty();
    let mut unconfirmed = Vec::new();
    let mut last_miss = None;
    for input in in_order(&inputs, &stored) {
        let mut setup = Setup::interpret(runner, case.with_input(input), semantics, &stored)?;
        if !setup.is_confirmed() {
            unconfirmed.push(setup);
            continue;
        }
        setup.expect_the_interpreters_reading(subject);
        match miss::caught(trial(setup))? {
            Some(miss) if !tries_only_one && may_depend_on_input(&miss) => last_miss = Some(miss),
            verdict => return miss::raised(verdict),
        }
    }
    // The interpreter may be too slow for the case, or lack a feature of the compiler under test.
    // It then confirms nothing, and any reading will do.
    if last_miss.is_none() {
        for setup in unconfirmed {
            match miss::caught(trial(setup))? {
                Some(miss) if may_depend_on_input(&miss) => last_miss = Some(miss),
                verdict => return miss::raised(verdict),
            }
        }
    }
    miss::raised(last_miss)
}

/// Gives the case with the one input that its results are to be recorded for. That is the first
/// confirmed reading, or else the last that at least gives the stored output, or else the text.
pub fn choose_input(runner: &Runner, case: &Case) -> Result<Case> {
    let inputs = case.inputs()?;
    let mut best = case.with_input(inputs.text());
    if !inputs.is_ambiguous() {
        return Ok(best);
    }
    let stored = Stored::read(case, Semantics::USUAL)?;
    for input in in_order(&inputs, &stored) {
        let setup = Setup::interpret(runner, case.with_input(input), Semantics::USUAL, &stored)?;
        if setup.is_confirmed() {
            return Ok(setup.case);
        }
        if setup.gives_stored_output() {
            best = setup.case;
        }
    }
    Ok(best)
}

/// With no stored result, any run that ends confirms its input. The text then comes first.
fn in_order<'a>(inputs: &'a Readings, stored: &Stored) -> Vec<&'a [u8]> {
    let mut order: Vec<_> = inputs.iter().collect();
    if stored.is_empty() {
        order.reverse();
    }
    order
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

    /// Drops the readings of the output that the interpreter has shown to be wrong. Someone else's
    /// compiler may still match the file byte for byte.
    fn expect_the_interpreters_reading(&mut self, subject: Subject) {
        let (Ok(expected), Some(run)) = (&mut self.expected, &self.interpreted) else { return };
        let printed = run.stdout.clone();
        expected.output = match subject {
            Subject::OurEngines => Readings::exactly(printed),
            Subject::TheirCompiler => Readings::exactly(expected.output.bytes().into()).or(printed),
        };
    }
}
