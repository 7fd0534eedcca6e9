//! Runs every case in every engine, with both assemblers unless `CALCF2IL_ASSEMBLERS` names one.
//!
//! A case is a program `NAME.calcf` with any of these beside it:
//!
//! - `NAME.in`: its input;
//! - `NAME.out`: its exact output;
//! - `NAME.value`: what `--echo always` adds to that;
//! - `NAME.error`: text in the message of the run-time error that it must stop with;
//! - `NAME.rejected`: it must be refused.
//!
//! `CALCF2IL_CASES` lists more folders of cases, in the manner of `PATH`.

#![allow(clippy::disallowed_methods)]

#[path = "../support/mod.rs"]
mod support;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

use libtest_mimic::{Arguments, Failed, Trial};
use pretty_assertions::StrComparison;
use support::{Outcome, agreed, assemblers, run_file_with};

fn main() -> ExitCode {
    let mut folders = vec![PathBuf::from("tests/cases"), PathBuf::from("samples")];
    let more = env::var_os("CALCF2IL_CASES").unwrap_or_default();
    folders.extend(env::split_paths(&more).filter(|folder| !folder.as_os_str().is_empty()));
    let trials = folders.iter().flat_map(|folder| trials_in(folder)).collect();
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

fn trials_in(folder: &Path) -> Vec<Trial> {
    let programs = programs_under(folder);
    if programs.is_empty() {
        return vec![Trial::test(folder.display().to_string(), || Err("no cases here".into()))];
    }
    let trial = |path: PathBuf| Trial::test(path.display().to_string(), move || check(&path));
    programs.into_iter().map(trial).collect()
}

fn programs_under(path: &Path) -> Vec<PathBuf> {
    if !path.is_dir() {
        let is_program = path.extension().is_some_and(|extension| extension == "calcf");
        return Vec::from_iter(is_program.then(|| path.to_owned()));
    }
    let mut entries: Vec<_> = fs::read_dir(path).unwrap().map(|it| it.unwrap().path()).collect();
    entries.sort();
    entries.iter().flat_map(|entry| programs_under(entry)).collect()
}

fn check(program: &Path) -> Result<(), Failed> {
    let beside = |extension| {
        let path = program.with_extension(extension);
        path.exists().then(|| fs::read_to_string(path).unwrap())
    };
    let input = fs::read(program.with_extension("in")).unwrap_or_default();
    let assemblers = assemblers("ilasm,builtin");
    let run = |flags| agreed(run_file_with(&assemblers, program, flags, &input));
    let outcome = run(&[])?;
    let output = beside("out");
    match (beside("rejected"), beside("error"), &output) {
        (Some(_), _, _) => expect_error(&outcome, 1, "error")?,
        (None, Some(message), _) => expect_error(&outcome, 70, message.trim())?,
        (None, None, Some(_)) if outcome.status == 0 && outcome.stderr.is_empty() => {}
        (None, None, Some(_)) => return Err(format!("it should succeed: {outcome:#?}").into()),
        (None, None, None) => return Err("no .out, .error or .rejected says what to expect".into()),
    }
    let output = output.unwrap_or_default();
    expect_output(&outcome, &output)?;
    match beside("value") {
        Some(value) => expect_output(&run(&["--echo", "always"])?, &(output + &value)),
        None => Ok(()),
    }
}

fn expect_error(outcome: &Outcome, status: i32, message: &str) -> Result<(), Failed> {
    if outcome.status == status && outcome.stderr.contains(message) {
        return Ok(());
    }
    Err(format!("expected status {status} and `{message}`: {outcome:#?}").into())
}

fn expect_output(outcome: &Outcome, expected: &str) -> Result<(), Failed> {
    if outcome.stdout == expected {
        return Ok(());
    }
    Err(format!("expected < > actual\n{}", StrComparison::new(expected, &outcome.stdout)).into())
}
