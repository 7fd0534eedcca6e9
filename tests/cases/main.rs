//! Gives each case to `calcf2il test`, as a test of its own.
//!
//! `CALCF2IL_CASES` lists more folders of cases, in the manner of `PATH`.

#![allow(clippy::disallowed_methods)]

#[path = "../support/mod.rs"]
mod support;

use std::env;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use libtest_mimic::{Arguments, Failed, Trial};
use support::{calcf2il, finish, test_case};

fn main() -> ExitCode {
    let mut folders = vec![PathBuf::from("tests/cases"), PathBuf::from("samples")];
    let more = env::var_os("CALCF2IL_CASES").unwrap_or_default();
    folders.extend(env::split_paths(&more).filter(|folder| !folder.as_os_str().is_empty()));
    let trials = folders.iter().flat_map(|folder| trials_in(folder)).collect();
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

fn trials_in(folder: &Path) -> Vec<Trial> {
    let listed = finish(calcf2il().args(["test", "--list"]).arg(folder), b"");
    if listed.status != 0 {
        return vec![Trial::test(folder.display().to_string(), || Err(listed.stderr.into()))];
    }
    let trial = |name: &str| {
        let program = PathBuf::from(name);
        Trial::test(name, move || check(&program))
    };
    listed.stdout.lines().map(trial).collect()
}

fn check(program: &Path) -> Result<(), Failed> {
    // The harness would ask the interpreter, which is under test here too.
    if !["out", "rejected"].iter().any(|extension| program.with_extension(extension).exists()) {
        return Err("no .out or .rejected says what to expect".into());
    }
    Ok(test_case(program, "builtin,ilasm", &[])?)
}
