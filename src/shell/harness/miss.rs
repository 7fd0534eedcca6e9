//! Why a case failed.

use std::fmt;

use anyhow::Result;

use super::child::Finished;
use super::readings::without_crlf;
use super::{invisible, text};

/// The step at which a case failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// A file of the case cannot be read.
    Read,
    /// The interpreter gave no result, or not the one that the case expects.
    Interpret,
    Compile,
    /// A program that must be refused was not.
    Refuse,
    Verify,
    Assemble,
    Run,
    Output,
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Stage::Read => "read",
            Stage::Interpret => "interpret",
            Stage::Compile => "compile",
            Stage::Refuse => "refuse",
            Stage::Verify => "verify",
            Stage::Assemble => "assemble",
            Stage::Run => "run",
            Stage::Output => "output",
        })
    }
}

/// The failure of one case. It is returned as an error, so that `?` ends a case at its first miss,
/// and [`caught`] then tells it from other errors.
#[derive(Debug)]
pub struct Miss {
    pub stage: Stage,
    /// The engine that failed, such as `frames on mono`.
    pub engine: Option<String>,
    pub summary: String,
    /// A diff, or what a tool said.
    pub detail: String,
    /// The expected and the actual output, if they are what differs.
    pub outputs: Option<Box<[String; 2]>>,
}

impl Miss {
    pub fn new(stage: Stage, summary: impl Into<String>) -> Miss {
        Miss { stage, engine: None, summary: summary.into(), detail: String::new(), outputs: None }
    }

    pub fn not_refused() -> Miss {
        Miss::new(Stage::Refuse, "the program should be refused")
    }

    pub fn wrong_output(expected: &[u8], actual: &[u8]) -> Miss {
        Miss { detail: contrast(expected, actual), ..Miss::with_outputs(expected, actual) }
    }

    /// Like [`Miss::wrong_output`], where CRLF counts as LF. The diff then leaves out the carriage
    /// returns, which would mark every line as wrong.
    pub fn wrong_lines(expected: &[u8], actual: &[u8]) -> Miss {
        let detail = contrast(&without_crlf(expected), &without_crlf(actual));
        Miss { detail, ..Miss::with_outputs(expected, actual) }
    }

    fn with_outputs(expected: &[u8], actual: &[u8]) -> Miss {
        Miss {
            outputs: Some(Box::new([expected, actual].map(text::for_report))),
            ..Miss::new(Stage::Output, "the output differs")
        }
    }

    /// The miss for a process that ended in the wrong way. `who` starts the sentence, and the
    /// process's output is quoted.
    pub fn ended(stage: Stage, who: &str, process: &Finished) -> Miss {
        let miss = Miss::new(stage, format!("{who} {}", process.end));
        miss.quoting(&process.stderr).quoting(&process.stdout)
    }

    /// Adds the start of a tool's output to the detail.
    pub fn quoting(mut self, bytes: &[u8]) -> Miss {
        self.detail += &text::excerpt(bytes);
        self
    }

    /// Names the engine that failed.
    pub fn by(self, engine: String) -> Miss {
        Miss { engine: Some(engine), ..self }
    }
}

/// A diff, and after it a sentence on a difference that the diff does not make plain.
fn contrast(expected: &[u8], actual: &[u8]) -> String {
    let sentence = invisible::explain(expected, actual).map(|sentence| sentence + "\n");
    text::diff(expected, actual) + &sentence.unwrap_or_default()
}

impl fmt::Display for Miss {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}: {}", self.stage, text::printable(self.summary.as_bytes()))?;
        self.engine.iter().try_for_each(|engine| write!(f, " ({engine})"))
    }
}

impl std::error::Error for Miss {}

/// Gives `None` for a case that passed, and the [`Miss`] of one that failed. Any other error means
/// that the case could not be tried, and stays an error.
pub fn caught(trial: Result<()>) -> Result<Option<Miss>> {
    trial.err().map(anyhow::Error::downcast).transpose()
}

/// The reverse of [`caught`].
pub fn raised(verdict: Option<Miss>) -> Result<()> {
    verdict.map_or(Ok(()), |miss| Err(miss.into()))
}
