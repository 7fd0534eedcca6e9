//! `calcf2il shrink`: cut a program down to a minimal one that a compiler still fails on.

use std::fs;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result};
use clap::{Args, ValueHint};
use indicatif::{ProgressBar, ProgressFinish};

use super::failure::{Failure, Outcome};
use super::input::Input;
use super::{console, test};
use crate::base::options::Options;
use crate::base::source::Source;
use crate::pipeline;
use crate::shell::harness::{self, Case, Form, Miss, Readings, Settings, Stage, report};
use crate::shell::shrink::{Original, shrink};

#[derive(Args)]
#[command(mut_arg("compiler", |compiler| compiler.required(true)))]
pub struct Arguments {
    #[command(flatten)]
    program: Input,
    /// What the program reads [default: the .in file beside it]
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    input: Option<PathBuf>,
    #[command(flatten)]
    settings: Settings,
}

pub fn main(arguments: &Arguments) -> Outcome {
    let Some(compiler) = &arguments.settings.compiler else {
        return Err(Failure::Usage("name a compiler with `--compiler`".to_owned()));
    };
    let source = arguments.program.read()?;
    pipeline::only_calcf(&source, "`shrink`").map_err(|error| Failure::of(error, &source))?;
    let form = arguments.form();
    let input = arguments.read_input(form)?;
    pipeline::check(&source, &Options::default()).map_err(|error| Failure::of(error, &source))?;
    let original = interpret(&source, &input, arguments.settings.timeout)?;
    let grader = test::grader(compiler, &arguments.settings)?;
    let miss = match harness::judge(&grader, source.text(), &input, form)? {
        None => return Err(nothing_to_shrink(&source, "the compiler passes it")),
        Some(miss) if miss.stage == Stage::Interpret => {
            return Err(nothing_to_shrink(&source, &miss.summary));
        }
        Some(miss) => miss,
    };

    let mut smallest = Failing { text: source.text().to_owned(), miss };
    let ending = smallest.shrink(&original, |text| harness::judge(&grader, text, &input, form));
    // The smallest program so far is printed even if the search was interrupted.
    console::print(format!("{}\n", smallest.text.trim_end()))?;
    let description =
        report::describe_miss("This program", &smallest.miss, console::errors_in_colour());
    console::complain(description.trim_end());
    Ok(ending?)
}

impl Arguments {
    fn form(&self) -> Form {
        self.program.path().map_or(Form::Text, |path| Case::at(path.to_owned()).form())
    }

    fn read_input(&self, form: Form) -> Result<Vec<u8>> {
        let beside = self.program.path().map(|path| path.with_extension("in"));
        let beside = beside.filter(|path| path.exists() && !self.program.is_at(path));
        let Some(path) = self.input.clone().or(beside) else { return Ok(Vec::new()) };
        let bytes = fs::read(&path).with_context(|| format!("cannot read `{}`", path.display()))?;
        Ok(Readings::of(bytes, form).text().to_vec())
    }
}

fn interpret<'a>(source: &'a Source, input: &'a [u8], limit: Duration) -> Outcome<Original<'a>> {
    Original::interpret(source.text(), input, limit).ok_or_else(|| {
        nothing_to_shrink(
            source,
            "in the interpreter it outlasts `--timeout` or prints over 16 MiB",
        )
    })
}

fn nothing_to_shrink(source: &Source, why: &str) -> Failure {
    Failure::Refused(console::error(format_args!("cannot shrink `{}`: {why}", source.name())))
}

/// A program that the compiler under test fails on, and how it fails.
struct Failing {
    text: String,
    miss: Miss,
}

impl Failing {
    /// Replaces `self` by ever smaller programs on which the compiler fails at the same stage.
    fn shrink(
        &mut self,
        original: &Original,
        judge: impl Fn(&str) -> Result<Option<Miss>>,
    ) -> Result<()> {
        // indicatif draws only on a terminal.
        let spinner = ProgressBar::new_spinner().with_finish(ProgressFinish::AndClear);
        let stage = self.miss.stage;
        let result = shrink(original, &mut |text| {
            spinner.set_message(format!("down to {} bytes", self.text.len()));
            let Some(miss) = judge(text)?.filter(|miss| miss.stage == stage) else {
                return Ok(false);
            };
            *self = Failing { text: text.to_owned(), miss };
            Ok(true)
        });
        result.map(drop)
    }
}
