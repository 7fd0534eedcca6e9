//! The command line, tried as a user would try it.

mod arguments;
mod explain;
mod outputs;
mod streams;
#[cfg(unix)]
mod tools;
#[cfg(windows)]
mod windows;

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use crate::support::{Outcome, RUNTIMES, finish, run_exe};
use tempfile::TempDir;

/// A user's working folder, with `prog.calcf` in it, which prints 42.
struct Folder(TempDir);

impl Folder {
    fn new() -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        folder.write("prog.calcf", "6 * 7");
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    /// The bytes of each entry by name; none for a folder.
    fn contents(&self) -> BTreeMap<String, Vec<u8>> {
        let entries = fs::read_dir(self.0.path()).unwrap().map(|entry| entry.unwrap());
        let name = |entry: &fs::DirEntry| entry.file_name().into_string().unwrap();
        entries.map(|entry| (name(&entry), fs::read(entry.path()).unwrap_or_default())).collect()
    }

    fn names(&self) -> Vec<String> {
        self.contents().into_keys().collect()
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = crate::support::calcf2il();
        command.current_dir(self.0.path()).args(arguments);
        command
    }

    fn run(&self, arguments: &[&str]) -> Outcome {
        finish(&mut self.command(arguments), b"")
    }

    #[track_caller]
    fn prints(&self, arguments: &[&str], output: &str) {
        assert_eq!(self.run(arguments), Outcome::success(output), "{arguments:?}");
    }

    #[track_caller]
    fn exe_prints(&self, exe: &str, output: &str) {
        for runtime in RUNTIMES {
            let outcome = run_exe(runtime, &self.path(exe), b"");
            assert_eq!(outcome, Outcome::success(output), "{runtime} {exe}");
        }
    }
}

#[track_caller]
fn assert_fails(outcome: &Outcome, status: i32, message: &str) {
    assert_eq!((outcome.status, outcome.stdout.as_str()), (status, ""), "{outcome:#?}");
    assert!(outcome.stderr.contains(message), "no `{message}` in {outcome:#?}");
}
