//! Records what the interpreter does as what a case expects.

use std::fs;

use anyhow::{Context, Result};

use super::case::Case;
use super::expectation::{Ending, Expectation, Stored, error_line};
use super::miss::{Miss, Stage};
use super::runner::{self, Runner};
use super::semantics::Semantics;
use super::setup;
use crate::base::options::Echo;

/// Writes the case's expectation files for each semantics.
pub fn bless(runner: &Runner, case: &Case, all: &[Semantics]) -> Result<()> {
    // The old files say how the input is to be read, so that is decided before any of them changes.
    let case = setup::choose_input(runner, case)?;
    all.iter().try_for_each(|&semantics| record(runner, &case, semantics))
}

/// Writes the case's expectation files for one semantics. It writes nothing if the interpreter
/// crashes or exceeds a limit.
fn record(runner: &Runner, case: &Case, semantics: Semantics) -> Result<()> {
    let blame = |miss: Miss| miss.by(semantics.label("eval"));
    let Some(prefix) = semantics.prefix() else {
        return Err(blame(Miss::new(Stage::Read, "no file of a case holds this result")).into());
    };
    let interpreted = runner.interpret(case, semantics)?;
    let found = Expectation::from_interpreter(&interpreted, case).map_err(blame)?;
    // The `.value` file holds only what `--echo always` adds to the usual output.
    if semantics.echo == Echo::Always {
        let usual = case.read("out")?.unwrap_or_default();
        let not_a_suffix = || blame(Miss::new(Stage::Output, "echoed values do not all come last"));
        let echoed = usual.iter().find_map(|usual| interpreted.stdout.strip_prefix(usual));
        let echoed = echoed.ok_or_else(not_a_suffix)?;
        return set(case, "value", Some(echoed));
    }
    // Another strategy or scope gets files of its own only if its result is not the usual one.
    if !prefix.is_empty() && !case.has_expectation(prefix) && case.has_expectation("") {
        let usual = Stored::read(case, Semantics::USUAL)?;
        let usual = match usual.alone() {
            Some(whole) => whole,
            None => usual.completed_by(&runner.interpret(case, Semantics::USUAL)?, case)?,
        };
        if usual.check(&interpreted, case, Stage::Interpret).is_ok() {
            return Ok(());
        }
    }
    let [out, error, rejected] = ["out", "error", "rejected"].map(|it| format!("{prefix}{it}"));
    // An existing `.error` file, which may hold just a part of the message, is kept if it still
    // matches.
    let still_matching =
        case.read(&error)?.filter(|words| words.is_part_of(&error_line(&interpreted, case)));
    let message = match &found.ending {
        Ending::Error(message) => Some(match still_matching {
            Some(words) => words.bytes().to_vec(),
            None => [message.bytes(), b"\n"].concat(),
        }),
        Ending::Success | Ending::Refusal => None,
    };
    let is_refused = found.ending == Ending::Refusal;
    let reason = case.read(&rejected)?.unwrap_or_default();
    set(case, &out, (!is_refused).then_some(&interpreted.stdout))?;
    set(case, &error, message.as_deref())?;
    set(case, &rejected, is_refused.then_some(reason.bytes()))
}

/// Writes a file of the case, or removes it if `content` is `None`. A file that is right already, in
/// any of its readings, is not touched.
fn set(case: &Case, extension: &str, content: Option<&[u8]>) -> Result<()> {
    let path = case.beside(extension);
    match (content, case.read(extension)?) {
        (None, None) => Ok(()),
        (Some(bytes), Some(old)) if old.includes(bytes) => Ok(()),
        (Some(bytes), _) => runner::write(&path, bytes),
        (None, Some(_)) => {
            fs::remove_file(&path).with_context(|| format!("cannot remove `{}`", path.display()))
        }
    }
}
