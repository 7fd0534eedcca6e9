//! Runs every case in every engine, with both assemblers unless `CALCF2IL_ASSEMBLERS` names one.
//!
//! A case is a program `NAME.calcf` with any of these beside it:
//!
//! - `NAME.in`: its input;
//! - `NAME.out`: its exact output;
//! - `NAME.value`: what `--echo always` adds to that;
//! - `NAME.error`: text in the message of the run-time error that it must stop with;
//! - `NAME.rejected`: it must be refused;
//! - `NAME.by-name.out`, `NAME.by-need.out`, `NAME.dynamic.out`, and the same with `.error`: what
//!   it does under those semantics. Both lazy strategies are tried if either has a file.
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
use support::{Outcome, agreed, assemblers, calcf2il, finish, run_file_with};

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
    let input = fs::read(program.with_extension("in")).unwrap_or_default();
    let assemblers = assemblers("ilasm,builtin");
    let run = |flags: &[&str]| agreed(run_file_with(&assemblers, program, flags, &input));
    let usual =
        Expected::of(program, "").ok_or("no .out, .error or .rejected says what to expect")?;
    usual.check(&run(&[])?)?;
    if let Some(value) = beside(program, "value") {
        expect_output(&run(&["--echo", "always"])?, &(usual.output.clone() + &value))?;
    }
    let lazy = ["name", "need"].map(|how| (how, Expected::of(program, &format!("by-{how}."))));
    if lazy.iter().any(|(_, expected)| expected.is_some()) {
        for (how, expected) in &lazy {
            let outcome = run(&["--strategy", how]).map_err(Failed::from);
            let verdict = outcome.and_then(|it| expected.as_ref().unwrap_or(&usual).check(&it));
            verdict.map_err(under(&format!("by {how}")))?;
        }
    }
    let Some(dynamic) = Expected::of(program, "dynamic.") else { return Ok(()) };
    let outcome = finish(calcf2il().args(["eval", "--scope", "dynamic"]).arg(program), &input);
    dynamic.check(&outcome).map_err(under("with dynamic scope"))
}

fn under(semantics: &str) -> impl Fn(Failed) -> Failed {
    move |failure| format!("{semantics}: {}", failure.message().unwrap_or_default()).into()
}

fn beside(program: &Path, extension: &str) -> Option<String> {
    let path = program.with_extension(extension);
    path.exists().then(|| fs::read_to_string(path).unwrap())
}

struct Expected {
    output: String,
    /// The status, and text in the message.
    error: Option<(i32, String)>,
}

impl Expected {
    /// From the files whose extensions follow `prefix`, if there are any.
    fn of(program: &Path, prefix: &str) -> Option<Expected> {
        let file = |extension| beside(program, &format!("{prefix}{extension}"));
        let refusal = file("rejected").map(|_| (1, "error".to_owned()));
        let error = refusal.or_else(|| Some((70, file("error")?.trim().to_owned())));
        let output = file("out");
        (output.is_some() || error.is_some())
            .then(|| Expected { output: output.unwrap_or_default(), error })
    }

    fn check(&self, outcome: &Outcome) -> Result<(), Failed> {
        match &self.error {
            Some((status, message)) => expect_error(outcome, *status, message)?,
            None if outcome.status == 0 && outcome.stderr.is_empty() => {}
            None => return Err(format!("it should succeed: {outcome:#?}").into()),
        }
        expect_output(outcome, &self.output)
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
