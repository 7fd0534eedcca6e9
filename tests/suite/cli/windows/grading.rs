//! `calcf2il test --compiler`, with compilers that are Windows programs and batch files.

use std::fs::{self, File};
use std::os::windows::fs::OpenOptionsExt;

use serde_json::Value;

use super::Folder;

/// A folder with a copy of calcf2il, at a path that has a space and an accent.
fn lab() -> Folder {
    let folder = Folder::new();
    fs::create_dir(folder.path("meu código")).unwrap();
    fs::copy(env!("CARGO_BIN_EXE_calcf2il"), folder.path(r"meu código\mine.exe")).unwrap();
    folder
}

/// Writes a batch file beside the copy, and gives the `--compiler` that starts it. In the script,
/// `%~dp0` is its own folder.
fn batch_file(folder: &Folder, script: &str) -> &'static str {
    folder.write(r"meu código\mine.bat", &format!("@echo off\n{script}\n").replace('\n', "\r\n"));
    r#""meu código\mine.bat" {source} {exe}"#
}

/// The report's entry for the case `prog.calcf`.
fn grade(folder: &Folder, compiler: &str, flags: &[&str]) -> Value {
    let words = ["test", "prog.calcf", "--runtime=dotnet", "--json=-", "--compiler", compiler];
    let outcome = folder.run(&[&words, flags].concat());
    let report = serde_json::from_str::<Value>(&outcome.stdout);
    report.unwrap_or_else(|_| panic!("{outcome:#?}"))["cases"][0].take()
}

#[test]
fn a_compiler_is_named_with_backslashes() {
    let folder = lab();
    fs::rename(folder.path("meu código"), folder.path("target")).unwrap();
    for compiler in [r"target\mine.exe {source} -o {exe}", r".\target\mine {source} -o {exe}"] {
        folder.write("prog.out", "42\r\n");
        assert_eq!(grade(&folder, compiler, &[])["passed"], true);
        folder.write("prog.out", "43\r\n");
        assert_eq!(grade(&folder, compiler, &[])["stage"], "output");
    }
}

#[test]
fn a_compiler_whose_programs_end_lines_with_crlf_passes() {
    let folder = lab();
    folder.write(r"meu código\crlf.tri", "begin putint(42); put(chr(13)); puteol() end");
    let compiler = batch_file(&folder, r#""%~dp0mine.exe" "%~dp0crlf.tri" -o %2"#);
    let case = grade(&folder, compiler, &[]);
    assert_eq!(case["passed"], true, "{case}");
}

#[test]
fn a_crash_is_no_refusal() {
    let folder = lab();
    folder.write("prog.rejected", "");
    for refusal in [1, -1] {
        let case = grade(&folder, batch_file(&folder, &format!("exit {refusal}")), &[]);
        assert_eq!(case["passed"], true, "{case}");
    }
    let access_violation = 0xC000_0005_u32.cast_signed();
    let case = grade(&folder, batch_file(&folder, &format!("exit {access_violation}")), &[]);
    assert_eq!(case["stage"], "compile", "{case}");
    assert!(case["message"].as_str().unwrap().contains("access violation"), "{case}");
}

#[test]
fn a_time_out_ends_the_children_of_the_compiler() {
    let folder = lab();
    folder.write("prog.out", "42\n");
    folder.write(r"meu código\endless.calcf", "while true do 1 end");
    let script = r#""%~dp0mine.exe" run "%~dp0endless.calcf" -o "%~dp0out" >"%~dp0held.txt""#;
    let case = grade(&folder, batch_file(&folder, script), &["--timeout", "5"]);
    assert_eq!(case["message"], "the compiler timed out after 5 s");
    assert_tree_is_gone(&folder);
}

#[test]
fn a_server_that_the_compiler_leaves_running_is_ended_and_not_waited_for() {
    let folder = lab();
    folder.write(r"meu código\endless.calcf", "while true do 1 end");
    let script = r#"start "" /b "%~dp0mine.exe" eval "%~dp0endless.calcf" >"%~dp0held.txt"
        "%~dp0mine.exe" %1 -o %2"#;
    let case = grade(&folder, batch_file(&folder, script), &["--timeout", "60"]);
    assert_eq!(case["passed"], true, "{case}");
    assert_tree_is_gone(&folder);
}

/// Windows lets nobody write to a program that is running, nor have sole use of a file that some
/// process has inherited as its output.
fn assert_tree_is_gone(folder: &Folder) {
    for name in [r"meu código\mine.exe", r"meu código\held.txt"] {
        File::options().write(true).share_mode(0).open(folder.path(name)).expect(name);
    }
}
