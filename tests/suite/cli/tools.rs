//! Finding ilasm, mono and dotnet, and coping when they are missing or fail.

use std::fs;
use std::io::{BufRead, BufReader, Read};
use std::os::unix::fs::symlink;
use std::process::{Command, Stdio};

use super::{Folder, assert_fails};
use crate::support::{Outcome, finish, tool};

/// A stand-in for a tool. Another process writes it: a file that this one had open for writing
/// could be inherited by another test's child, and would then be too busy to run.
fn stand_in(folder: &Folder, name: &str, script: &str) {
    folder.write("script", &format!("#!/bin/sh\n{script}\n"));
    let mut install = Command::new("install");
    assert!(install.args([folder.path("script"), folder.path(name)]).status().unwrap().success());
}

#[test]
fn doctor_shows_what_it_found() {
    let outcome = Folder::new().run(&["doctor"]);
    assert_eq!(outcome.status, 0, "{outcome:#?}");
    for name in ["ilasm", "mono", "dotnet"] {
        assert!(outcome.stdout.contains(tool(name).to_str().unwrap()), "{outcome:#?}");
    }
    assert!(!outcome.stdout.contains("missing"), "{outcome:#?}");
}

#[test]
fn doctor_tells_how_to_replace_a_tool_that_does_not_work() {
    let folder = Folder::new();
    stand_in(&folder, "broken", "exit 1");
    let doctor = |variable| finish(folder.command(&["doctor"]).env(variable, "./broken"), b"");
    let without_dotnet = doctor("CALCF2IL_DOTNET");
    assert_eq!(without_dotnet.status, 0);
    assert!(without_dotnet.stdout.contains("install a .NET runtime"), "{without_dotnet:#?}");
    let without_ilasm = doctor("CALCF2IL_ILASM");
    assert_eq!(without_ilasm.status, 0);
    assert!(without_ilasm.stdout.contains("ilasm is optional"), "{without_ilasm:#?}");
    assert!(without_ilasm.stdout.contains("ilasm   missing"), "{without_ilasm:#?}");
    let package = if cfg!(target_os = "macos") { "\"runtime.osx-" } else { "\"runtime.linux-" };
    for advice in ["dotnet restore", package, ".Microsoft.NETCore.ILAsm\""] {
        assert!(without_ilasm.stdout.contains(advice), "{without_ilasm:#?}");
    }
}

#[test]
fn only_windows_has_the_framework() {
    for command in ["run", "test"] {
        let outcome = Folder::new().run(&[command, "prog.calcf", "--runtime", "framework"]);
        assert_fails(&outcome, 3, "only Windows has the .NET Framework");
    }
}

#[test]
fn an_override_that_names_nothing_is_not_passed_over() {
    let folder = Folder::new();
    let uses =
        [("CALCF2IL_ILASM", "auto"), ("CALCF2IL_MONO", "auto"), ("CALCF2IL_DOTNET", "dotnet")];
    for (variable, runtime) in uses {
        let mut run = folder.command(&["run", "prog.calcf", "--runtime", runtime]);
        assert_fails(&finish(run.env(variable, "./absent"), b""), 3, variable);
        let mut eval = folder.command(&["eval", "prog.calcf"]);
        assert_eq!(finish(eval.env(variable, "./absent"), b""), Outcome::success("42\n"));
    }
}

#[test]
fn an_override_may_be_relative() {
    let folder = Folder::new();
    symlink(tool("ilasm"), folder.path("meu ilasm é")).unwrap();
    let mut run = folder.command(&["run", "prog.calcf"]);
    assert_eq!(finish(run.env("CALCF2IL_ILASM", "./meu ilasm é"), b""), Outcome::success("42\n"));
}

#[test]
fn tools_are_found_in_their_usual_homes() {
    let folder = Folder::new();
    fs::create_dir(folder.path(".dotnet")).unwrap();
    symlink(tool("dotnet"), folder.path(".dotnet/dotnet")).unwrap();
    let mut doctor = folder.command(&["doctor"]);
    doctor.env_clear().env("PATH", folder.path("empty")).env("HOME", folder.path(""));
    let outcome = finish(&mut doctor, b"");
    assert!(outcome.stdout.contains(".dotnet/dotnet\n"), "{outcome:#?}");
}

#[test]
fn a_failing_ilasm_is_heard_and_its_listing_kept() {
    let folder = Folder::new();
    stand_in(&folder, "ilasm", "echo on output; echo on error >&2; echo half >program.exe; exit 1");
    fs::create_dir(folder.path("tmp")).unwrap();
    folder.prints(&["prog.calcf"], "");
    let before = folder.contents();
    let mut compile = folder.command(&["-e", "1", "-o", "prog.exe"]);
    compile.env("CALCF2IL_ILASM", "./ilasm").env("TMPDIR", folder.path("tmp"));
    let outcome = finish(&mut compile, b"");
    assert_fails(&outcome, 3, "on output");
    assert_fails(&outcome, 3, "on error");
    let (_, kept) = outcome.stderr.trim_end().split_once("kept at ").unwrap();
    folder.prints(&["-e", "1", "--emit", "il"], &fs::read_to_string(kept).unwrap());
    assert_eq!(folder.contents(), before);
}

#[test]
fn an_ilasm_that_makes_nothing_and_a_runtime_that_dies_are_status_3() {
    let folder = Folder::new();
    stand_in(&folder, "idle", "exit 0");
    stand_in(&folder, "dying", "exit 1");
    for (variable, path) in [("CALCF2IL_ILASM", "./idle"), ("CALCF2IL_MONO", "./dying")] {
        let mut run = folder.command(&["run", "prog.calcf"]);
        run.env(variable, path).env("TMPDIR", folder.path(""));
        assert_fails(&finish(&mut run, b""), 3, &path[2..]);
    }
}

#[test]
fn stopping_a_run_stops_the_program_and_leaves_no_files() {
    let folder = Folder::new();
    let mut run = folder.command(&["run", "-e", "println 1; readInt()"]);
    run.env("TMPDIR", folder.path("")).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = run.spawn().unwrap();
    let _open_input = child.stdin.take();
    let mut output = BufReader::new(child.stdout.take().unwrap());
    output.read_line(&mut String::new()).unwrap();
    assert_ne!(fs::read_dir(folder.path("")).unwrap().count(), 1, "the run has no files to leave");
    Command::new("sh").args(["-c", &format!("kill {}", child.id())]).status().unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(143));
    assert_eq!(output.read(&mut [0]).unwrap(), 0, "the program still holds its output");
    assert_eq!(folder.names(), ["prog.calcf"]);
}
