//! Starts calcf2il and the programs that it builds, as a user would.

// Each test crate uses its own part of this module, and all of them start processes.
#![allow(dead_code, clippy::disallowed_methods)]

use std::env;
use std::fs::{self, File};
use std::io::{Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::time::Duration;

use wait_timeout::ChildExt;

/// Only a program that hangs comes near this.
const PATIENCE: Duration = Duration::from_secs(300);

/// Each scheme's name and flags.
pub const SCHEMES: [(&str, &[&str]); 2] = [("frames", &[]), ("optimised", &["-O"])];
pub const RUNTIMES: [&str; 2] = ["mono", "dotnet"];

/// All that can be seen of a finished process.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    pub stdout: String,
    pub stderr: String,
    /// -1 if a signal ended it.
    pub status: i32,
}

impl Outcome {
    pub fn success(stdout: &str) -> Outcome {
        Outcome { stdout: stdout.to_owned(), stderr: String::new(), status: 0 }
    }
}

pub fn project_folder() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The binary under test, told of the .NET that `scripts/setup` unpacks, if that is the one to use.
pub fn calcf2il() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_calcf2il"));
    if let Some(dotnet) = find("dotnet") {
        command.env("CALCF2IL_DOTNET", dotnet);
    }
    command
}

/// The path of `ilasm`, `mono` or `dotnet`.
pub fn tool(name: &str) -> PathBuf {
    find(name).unwrap_or_else(|| panic!("{name} is missing: run scripts/setup"))
}

fn find(name: &str) -> Option<PathBuf> {
    let chosen = env::var_os(format!("CALCF2IL_{}", name.to_uppercase()));
    let unpacked = project_folder().join(".tools/dotnetcore2/bin").join(name);
    which::which(chosen.unwrap_or(name.into())).or_else(|_| which::which(unpacked)).ok()
}

/// Runs a command to its end, with `input` as its standard input.
pub fn finish(command: &mut Command, input: &[u8]) -> Outcome {
    finish_within(PATIENCE, command, input).unwrap_or_else(|| panic!("{command:?} did not end"))
}

/// As [`finish`], but gives up on a command that takes longer.
pub fn finish_within(patience: Duration, command: &mut Command, input: &[u8]) -> Option<Outcome> {
    // Files, unlike pipes, cannot fill up and block either side.
    let [mut stdin, stdout, stderr] = [(); 3].map(|()| tempfile::tempfile().unwrap());
    stdin.write_all(input).unwrap();
    stdin.rewind().unwrap();
    command.stdin(stdin).stdout(stdout.try_clone().unwrap()).stderr(stderr.try_clone().unwrap());
    let mut child = command.spawn().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let Some(status) = child.wait_timeout(patience).unwrap() else {
        child.kill().unwrap();
        child.wait().unwrap();
        return None;
    };
    Some(Outcome {
        stdout: text_of(stdout),
        stderr: text_of(stderr),
        status: status.code().unwrap_or(-1),
    })
}

fn text_of(mut file: File) -> String {
    let mut text = String::new();
    file.rewind().unwrap();
    file.read_to_string(&mut text).expect("output should be UTF-8");
    text
}

/// Runs a built program under `mono` or `dotnet`.
pub fn run_exe(runtime: &str, exe: &Path, input: &[u8]) -> Outcome {
    finish(Command::new(tool(runtime)).arg(exe), input)
}

/// The assemblers that `CALCF2IL_ASSEMBLERS` lists, with commas between them, or else `usual`.
pub fn assemblers(usual: &str) -> Vec<String> {
    let chosen = env::var("CALCF2IL_ASSEMBLERS").ok().filter(|list| !list.is_empty());
    chosen.as_deref().unwrap_or(usual).split(',').map(|name| name.trim().to_owned()).collect()
}

/// Has `calcf2il test` try a case in `eval`, and in each scheme on each runtime.
pub fn test_case(program: &Path, usual_assemblers: &str, flags: &[&str]) -> Result<(), String> {
    let mut command = calcf2il();
    command.arg("test").arg(program).args(flags);
    // Named, so that a missing one is an error.
    command.args(["--runtime", &RUNTIMES.join(",")]);
    command.args(["--assembler", &assemblers(usual_assemblers).join(",")]);
    command.args(["--timeout", &PATIENCE.as_secs().to_string()]);
    let Output { stdout, stderr, status } = command.output().unwrap();
    let account = String::from_utf8_lossy(&[stdout, stderr].concat()).into_owned();
    if status.success() { Ok(()) } else { Err(account) }
}

/// As [`test_case`], on a program's text, and the extension and text of each file beside it.
pub fn test_text(program: &str, beside: &[(&str, &str)], flags: &[&str]) -> Result<(), String> {
    let folder = tempfile::tempdir().unwrap();
    let source = folder.path().join("program.calcf");
    fs::write(&source, program).unwrap();
    for (extension, text) in beside {
        fs::write(source.with_extension(extension), text).unwrap();
    }
    test_case(&source, "builtin", flags)
}
