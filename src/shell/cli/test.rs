//! `calcf2il test`: run cases in our engines, or grade another compiler on them.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::{fs, thread};

use anyhow::{Context, Result};
use clap::{Args, ValueHint};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::failure::{Failure, Outcome};
use super::{console, memory};
use crate::shell::harness::{
    self, Case, CompilerCommand, Engines, Grader, Runner, Selection, SemanticsChoice, Settings,
    Verdict, report,
};
use crate::shell::toolchain;

#[derive(Args)]
pub struct Arguments {
    /// Programs, or folders to search for them
    #[arg(required = true, value_name = "PATH", value_hint = ValueHint::AnyPath)]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    settings: Settings,
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    semantics: SemanticsChoice,
    /// Record what the interpreter does as what each case expects
    #[arg(long, conflicts_with = "compiler")]
    bless: bool,
    /// Print the programs of the cases, and run nothing
    #[arg(long, conflicts_with_all = ["bless", "junit", "json"])]
    list: bool,
    /// How many cases to try at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Write a JUnit XML report; `-` is standard output
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    junit: Option<PathBuf>,
    /// Write a JSON report; `-` is standard output
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    json: Option<PathBuf>,
}

pub fn main(arguments: &Arguments) -> Outcome {
    arguments.check_usage()?;
    let cases = find_cases(&arguments.paths)?;
    if arguments.list {
        let names: String = cases.iter().map(|case| case.name() + "\n").collect();
        return Ok(console::print(names)?);
    }
    arguments.check_report_paths(&cases)?;
    let (verdicts, summary) = arguments.run(&cases)?;
    arguments.say(&format!("{summary}\n"))?;
    if let Some(path) = &arguments.junit {
        write_report(path, &report::junit(&verdicts).context("cannot make the JUnit report")?)?;
    }
    if let Some(path) = &arguments.json {
        write_report(path, &report::json(&verdicts))?;
    }
    if report::passed(&verdicts) == verdicts.len() { Ok(()) } else { Err(Failure::Status(1)) }
}

impl Arguments {
    fn check_usage(&self) -> Outcome {
        let complaint = if self.junit.is_some() && self.junit == self.json {
            "`--junit` and `--json` need a place each"
        } else if self.semantics.names_dynamic_scope() && !self.selection.interprets() {
            "of our engines, only `eval` has dynamic scope"
        } else {
            return Ok(());
        };
        Err(Failure::Usage(complaint.to_owned()))
    }

    fn check_report_paths(&self, cases: &[Case]) -> Outcome {
        for path in self.junit.iter().chain(&self.json) {
            if cases.iter().any(|case| case.owns(path)) {
                let complaint = format!("the report `{}` would overwrite a case", path.display());
                return Err(Failure::Usage(complaint));
            }
        }
        Ok(())
    }

    /// Gives the verdicts, and a line that sums them up.
    fn run(&self, cases: &[Case]) -> Outcome<(Vec<Verdict>, String)> {
        if let Some(compiler) = &self.settings.compiler {
            let several = || Failure::Usage("a compiler has one strategy and one scope".to_owned());
            let semantics = self.semantics.single().ok_or_else(several)?;
            let grader = grader(compiler, &self.settings)?;
            let verdicts = self.try_all(cases, |case| grader.grade(case, semantics))?;
            let summary = format!("Score: {}", report::score(&verdicts));
            Ok((verdicts, summary))
        } else if self.bless {
            let runner = Runner::new(&self.settings)?;
            let verdicts = self
                .try_all(cases, |case| harness::bless(&runner, case, &self.semantics.of(case)))?;
            let summary = format!("{} of {} recorded", report::passed(&verdicts), cases.len());
            Ok((verdicts, summary))
        } else {
            let engines = Engines::new(&self.selection, &self.settings)?;
            let verdicts = self.try_all(cases, |case| {
                self.semantics.of(case).into_iter().try_for_each(|one| engines.check(case, one))
            })?;
            let summary = format!("{} in {}", report::score(&verdicts), engines.names().join(", "));
            Ok((verdicts, summary))
        }
    }

    fn try_all(
        &self,
        cases: &[Case],
        trial: impl Fn(&Case) -> Result<()> + Sync,
    ) -> Result<Vec<Verdict>> {
        let jobs = self.jobs.or_else(|| thread::available_parallelism().ok());
        // indicatif draws only on a terminal.
        let bar = ProgressBar::new(cases.len() as u64)
            .with_style(ProgressStyle::with_template("{wide_bar} {pos}/{len} {elapsed}")?)
            .with_finish(ProgressFinish::AndClear);
        bar.tick();
        let colour = match self.reports_on_stdout() {
            true => console::errors_in_colour(),
            false => console::output_in_colour(),
        };
        let show = |Verdict { name, miss, .. }: &Verdict| match miss {
            Some(miss) => bar.suspend(|| self.say(&report::describe_miss(name, miss, colour))),
            None => Ok(()),
        };
        let workers = memory::workers_that_fit(jobs.map_or(1, usize::from).min(cases.len()));
        harness::try_all(cases, workers, trial, || bar.inc(1), show)
    }

    fn reports_on_stdout(&self) -> bool {
        [&self.junit, &self.json].into_iter().flatten().any(|path| is_stdout(path))
    }

    /// Prints text for people: on standard output, or on standard error if a JSON or JUnit report
    /// goes to standard output.
    fn say(&self, text: &str) -> Result<()> {
        if !self.reports_on_stdout() {
            return console::print(text);
        }
        console::complain(text.strip_suffix('\n').unwrap_or(text));
        Ok(())
    }
}

/// Makes the grader, after any warning about the compiler's command.
pub fn grader(compiler: &CompilerCommand, settings: &Settings) -> Result<Grader> {
    if let Some(warning) = compiler.warning() {
        console::complain(&format!("warning: {warning}"));
    }
    Grader::new(compiler, settings)
}

fn find_cases(paths: &[PathBuf]) -> Outcome<Vec<Case>> {
    let mut cases = Vec::new();
    for path in paths {
        let found = harness::find_cases(path)?;
        if found.is_empty() && path.is_dir() {
            return Err(Failure::Usage(format!("there are no cases in `{}`", path.display())));
        }
        cases.extend(found);
    }
    // A case that is named twice counts once.
    let mut seen = std::collections::HashSet::new();
    cases.retain(|case| seen.insert(std::path::absolute(case.path()).ok()));
    if cases.is_empty() {
        return Err(Failure::Usage("name a case's program, not the files beside it".to_owned()));
    }
    Ok(cases)
}

fn is_stdout(path: &Path) -> bool {
    path.as_os_str() == "-"
}

fn write_report(path: &Path, report: &[u8]) -> Result<()> {
    if is_stdout(path) {
        return console::print(report);
    }
    toolchain::make_folder_for(path)?;
    fs::write(path, report).with_context(|| format!("cannot write `{}`", path.display()))
}
