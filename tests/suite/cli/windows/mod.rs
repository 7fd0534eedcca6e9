//! What Windows does differently. These tests need .NET, but neither Mono nor ilasm.

mod console;
mod grading;

use std::env;
use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use wait_timeout::ChildExt;

use super::{Folder, assert_fails};
use crate::support::{Outcome, finish, run_exe, tool};

/// Starts a built program, and returns once it has printed a line. Its output is then closed.
fn start(folder: &Folder, exe: &str) -> Child {
    let mut command = Command::new(tool("dotnet"));
    command.arg(folder.path(exe)).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let mut line = String::new();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut line).unwrap();
    assert_eq!(line, "1\n");
    child
}

#[test]
fn spaces_and_accents_work_in_sources_outputs_and_scratch_folders() {
    let folder = Folder::new();
    let source = r"aula prática 日本\versão 1.2.calcf";
    folder.write(source, "println \"olá\"; 1 / 0");
    let expected = Outcome {
        stdout: "olá\n".to_owned(),
        stderr: format!("{source}:1:18: error: division by zero\n"),
        status: 70,
    };
    folder.prints(&[source, "-o", r"saída final\"], "");
    assert_eq!(run_exe("dotnet", &folder.path(r"saída final\versão 1.2.exe"), b""), expected);
    let mut run = folder.command(&["run", source]);
    assert_eq!(finish(run.env("TMP", folder.path("saída final")), b""), expected);
}

#[test]
fn a_running_program_keeps_all_of_its_old_files() {
    let folder = Folder::new();
    folder.prints(&["-e", "println 1; readInt()"], "");
    let before = folder.contents();
    let mut running = start(&folder, "program.exe");
    assert_fails(&folder.run(&["-e", "2"]), 3, "cannot write `program.exe`: it is in use");
    assert_eq!(folder.contents(), before);
    // The two share `Runtime.dll`, which is in use too.
    folder.prints(&["prog.calcf"], "");

    running.kill().unwrap();
    running.wait().unwrap();
    folder.prints(&["-e", "2"], "");
    assert_eq!(run_exe("dotnet", &folder.path("program.exe"), b""), Outcome::success("2\n"));
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let folder = Folder::new();
    folder.prints(&["-e", "while true do println 1 end"], "");
    let mut program = start(&folder, "program.exe");
    let status = program.wait_timeout(Duration::from_secs(60)).unwrap();
    program.kill().unwrap();
    assert_eq!(status.map(|status| status.code()), Some(Some(0)));
}

/// Windows has the Framework and Wine does not, so each tries one half of this.
#[test]
fn doctor_and_run_know_whether_the_framework_is_installed() {
    let windows = PathBuf::from(env::var_os("SystemRoot").unwrap());
    let home = windows.join(r"Microsoft.NET\Framework64\v4.0.30319");
    let folder = Folder::new();
    let doctor = folder.run(&["doctor"]).stdout;
    let run = folder.run(&["run", "prog.calcf", "--runtime", "framework"]);
    if home.join("clr.dll").exists() {
        assert!(doctor.contains(&format!("framework  found    {}\n", home.display())), "{doctor}");
        assert_eq!(run, Outcome::success("42\n"));
    } else {
        assert!(doctor.contains("framework  missing"), "{doctor}");
        assert_fails(&run, 3, "cannot find the .NET Framework");
    }
}
