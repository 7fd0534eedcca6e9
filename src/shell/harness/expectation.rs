//! What a case's program must do, according to the case's files or else to the interpreter.

use anyhow::Result;

use super::case::Case;
use super::child::{End, Finished};
use super::invisible;
use super::miss::{Miss, Stage};
use super::readings::Readings;
use super::semantics::Semantics;
use crate::base::error::RUN_TIME_ERROR_STATUS;
use crate::base::options::Echo;

/// How calcf2il ends when it refuses a program.
pub const REFUSED: End = End::Status(1);
/// How a program ends after a run-time error.
pub const STOPPED: End = End::Status(RUN_TIME_ERROR_STATUS as i32);

pub struct Expectation {
    /// The output must be one of these.
    pub output: Readings,
    pub ending: Ending,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Ending {
    Success,
    /// A run-time error, with this text in its message.
    Error(Readings),
    Refusal,
}

/// As much of an expectation as the case's files give.
#[derive(Default)]
pub struct Stored {
    output: Option<Readings>,
    ending: Option<Ending>,
}

impl Stored {
    pub fn read(case: &Case, semantics: Semantics) -> Result<Stored> {
        let Some(own) = semantics.prefix() else { return Ok(Stored::default()) };
        let prefix = if case.has_expectation(own) { own } else { "" };
        let read = |extension| case.read(&format!("{prefix}{extension}"));
        if read("rejected")?.is_some() {
            return Ok(Stored { output: Some(Readings::default()), ending: Some(Ending::Refusal) });
        }
        let ending = read("error")?.map(Ending::Error);
        let value = if semantics.echo == Echo::Always { case.read("value")? } else { None };
        let output = read("out")?.map(|output| output.followed_by(&value.unwrap_or_default()));
        Ok(Stored { output, ending })
    }

    pub fn has_output(&self) -> bool {
        self.output.is_some()
    }

    /// The expectation, if the files give all of it.
    pub fn alone(&self) -> Option<Expectation> {
        let ending = self.ending.clone().unwrap_or(Ending::Success);
        Some(Expectation { output: self.output.clone()?, ending })
    }

    /// The expectation, with whatever the files leave out taken from the interpreter's run.
    pub fn completed_by(&self, interpreted: &Finished, case: &Case) -> Result<Expectation, Miss> {
        if let Some(whole) = self.alone() {
            return Ok(whole);
        }
        let Expectation { output, ending } = Expectation::from_interpreter(interpreted, case)?;
        Ok(Expectation { output, ending: self.ending.clone().unwrap_or(ending) })
    }
}

impl Expectation {
    /// Takes the result of the interpreter's run as the expectation.
    pub fn from_interpreter(interpreted: &Finished, case: &Case) -> Result<Expectation, Miss> {
        let ending = match interpreted.end {
            End::Status(0) => Ending::Success,
            REFUSED => Ending::Refusal,
            STOPPED => Ending::Error(Readings::exactly(error_message(interpreted, case).into())),
            _ => return Err(Miss::ended(Stage::Interpret, "the interpreter", interpreted)),
        };
        Ok(Expectation { output: Readings::exactly(interpreted.stdout.clone()), ending })
    }

    /// Checks that one of our own engines did exactly what is expected. `stage` is the last stage
    /// that the engine reached.
    pub fn check(&self, found: &Finished, case: &Case, stage: Stage) -> Result<(), Miss> {
        let miss = |stage, summary: &str| Err(Miss::new(stage, summary).quoting(&found.stderr));
        match (&self.ending, found.end) {
            (Ending::Success, End::Status(0)) if found.stderr.is_empty() => {}
            (Ending::Success, End::Status(0)) => return miss(stage, "it wrote to standard error"),
            (Ending::Refusal, REFUSED) => {}
            (Ending::Refusal, End::Status(0) | STOPPED) => return Err(Miss::not_refused()),
            (Ending::Error(words), STOPPED) if words.is_part_of(&error_line(found, case)) => {}
            (Ending::Error(words), End::Status(0) | STOPPED) => {
                return Err(wrong_error(words, found, case, stage));
            }
            (Ending::Success | Ending::Error(_), REFUSED) if stage != Stage::Run => {
                return miss(stage, "the program was refused");
            }
            (Ending::Success | Ending::Error(_) | Ending::Refusal, _) => {
                return Err(Miss::ended(stage, "the program", found));
            }
        }
        if !self.output.includes(&found.stdout) {
            return Err(Miss::wrong_output(self.output.text(), &found.stdout));
        }
        Ok(())
    }
}

fn wrong_error(words: &Readings, found: &Finished, case: &Case, stage: Stage) -> Miss {
    let words = String::from_utf8_lossy(words.text());
    let words = words.trim();
    let miss = Miss::new(stage, format!("it should stop with an error that says `{words}`"));
    let sentence = invisible::explain(words.as_bytes(), error_message(found, case).as_bytes());
    let sentence = sentence.filter(|_| found.end == STOPPED).unwrap_or_default();
    miss.quoting(&found.stderr).quoting(sentence.as_bytes())
}

/// What follows the position in the error's line.
fn error_message(stopped: &Finished, case: &Case) -> String {
    let line = error_line(stopped, case);
    line.split_once(" error: ").map_or(&*line, |(_, message)| message).trim().to_owned()
}

/// The error message without the file's name, which could itself contain the expected words.
pub fn error_line(stopped: &Finished, case: &Case) -> String {
    let line = String::from_utf8_lossy(&stopped.stderr);
    line.strip_prefix(&case.name()).unwrap_or(&line).to_owned()
}
