//! `generate` and `shrink`, as a teacher uses them.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::process::Command;

use crate::support::{Outcome, calcf2il, finish, project_folder};
use tempfile::tempdir;

fn run(folder: &Path, arguments: &[&str]) -> Outcome {
    let mut command = calcf2il();
    command.env("CALCF2IL", env!("CARGO_BIN_EXE_calcf2il")).current_dir(folder);
    finish(command.args(arguments), b"")
}

fn generate(folder: &Path, level: &str, count: &str) -> Outcome {
    run(folder, &["generate", "--level", level, "--seed", "7", "--count", count])
}

fn files(folder: &Path) -> BTreeMap<String, String> {
    let entries = fs::read_dir(folder).unwrap().map(Result::unwrap);
    entries
        .map(|it| (it.file_name().into_string().unwrap(), fs::read_to_string(it.path()).unwrap()))
        .collect()
}

fn wrong_compiler(name: &str) -> String {
    format!("'{}/tests/compilers/{name}' {{source}} {{il}}", project_folder().display())
}

#[test]
fn generated_cases_pass_as_they_are_written() {
    let folder = tempdir().unwrap();
    for level in ["calc", "calci", "calcf", "recf", "full"] {
        let outcome = generate(folder.path(), level, "10");
        assert_eq!((outcome.status, &*outcome.stdout, &*outcome.stderr), (0, "", ""));
    }
    let files = files(folder.path());
    assert_eq!(files["calci-7-010.error"], "division by zero\n");
    assert!(files.contains_key("full-7-001.in") && !files.contains_key("recf-7-001.in"));
    let outcome = run(folder.path(), &["test", ".", "--engine", "eval"]);
    assert!(outcome.status == 0 && outcome.stdout.contains("50"), "{outcome:#?}");
}

#[test]
fn a_longer_series_extends_a_shorter_one() {
    let folder = tempdir().unwrap();
    generate(folder.path(), "calcf", "2");
    let first = files(folder.path());
    assert_eq!(generate(folder.path(), "calcf", "3").status, 0);
    let second = files(folder.path());
    assert_eq!((first.len(), second.len()), (5, 7));
    assert!(first.iter().all(|(name, text)| second[name] == *text));
}

#[test]
fn a_file_in_the_way_stops_all_writing() {
    for name in ["calc-7-003.calcf", "calc-7-002.out", "calc-7-002.error", "calc-7-001.rejected"] {
        let folder = tempdir().unwrap();
        fs::write(folder.path().join(name), "mine").unwrap();
        let outcome = generate(folder.path(), "calc", "3");
        assert!(outcome.status == 3 && outcome.stderr.contains(name), "{outcome:#?}");
        assert_eq!(files(folder.path()), BTreeMap::from([(name.into(), "mine".into())]));
    }
}

#[test]
fn a_series_that_git_converted_can_be_extended() {
    let folder = tempdir().unwrap();
    generate(folder.path(), "full", "2");
    for (name, text) in files(folder.path()) {
        fs::write(folder.path().join(name), text.replace('\n', "\r\n")).unwrap();
    }
    let converted = files(folder.path());
    assert_eq!(generate(folder.path(), "full", "3"), Outcome::success(""));
    let extended = files(folder.path());
    assert!(extended.contains_key("full-7-003.calcf"));
    assert!(converted.iter().all(|(name, text)| extended[name] == *text));
}

#[test]
fn git_converts_the_users_files_and_not_the_generated_ones() {
    let folder = tempdir().unwrap();
    generate(folder.path(), "calci", "10");
    generate(folder.path(), "full", "1");
    let mut wanted = files(folder.path());
    for name in ["mine.calcf", "run-1-001.out", "full-7-001.il"] {
        fs::write(folder.path().join(name), "1\n").unwrap();
        wanted.insert(name.to_owned(), "1\r\n".to_owned());
    }
    for words in ["init", "add .", "checkout-index --all --prefix=copy/"] {
        let mut git = Command::new("git");
        // A hook that runs the tests sets these, and they would lead git to the project itself.
        git.env_remove("GIT_DIR").env_remove("GIT_INDEX_FILE").env_remove("GIT_WORK_TREE");
        git.args(["-c", "core.autocrlf=true", "-c", "core.safecrlf=false"]).args(words.split(' '));
        assert_eq!(finish(git.current_dir(folder.path()), b"").status, 0);
    }
    let mut copy = files(&folder.path().join("copy"));
    for files in [&mut copy, &mut wanted] {
        files.remove(".gitattributes");
    }
    assert_eq!(copy, wanted);
}

#[test]
fn the_users_own_git_attributes_are_kept() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join(".gitattributes"), "mine").unwrap();
    assert_eq!(generate(folder.path(), "calc", "1"), Outcome::success(""));
    assert_eq!(files(folder.path())[".gitattributes"], "mine");
}

/// Shrinks the longest of some generated programs that `compiler` fails on.
fn shrink_a_failure(compiler: &str) -> String {
    let (folder, compiler) = (tempdir().unwrap(), wrong_compiler(compiler));
    generate(folder.path(), "calcf", "15");
    let mut programs: Vec<_> = files(folder.path()).into_iter().collect();
    programs.retain(|(name, _)| name.ends_with(".calcf"));
    programs.sort_by_key(|(_, text)| text.len());
    let run = |command, file| {
        run(folder.path(), &[command, file, "--compiler", &compiler, "--runtime", "mono"])
    };
    let (name, text) = programs.iter().rfind(|(name, _)| run("test", name).status == 1).unwrap();

    let shrunk = run("shrink", name);
    assert_eq!(shrunk.status, 0, "{shrunk:#?}");
    assert!(text.len() > 2 * shrunk.stdout.len(), "{text}{}", shrunk.stdout);
    assert_eq!(shrunk.stdout.lines().count(), 1);
    fs::write(folder.path().join("least.calcf"), &shrunk.stdout).unwrap();
    assert_eq!(run("test", "least.calcf").status, 1);
    shrunk.stdout
}

#[test]
fn swapped_operands_come_down_to_one_subtraction() {
    let line = shrink_a_failure("swapped-operands");
    assert!(line.len() == "1 - 2\n".len() && line.contains(" - "), "{line}");
}

#[test]
fn dynamic_scope_comes_down_to_one_short_line() {
    let line = shrink_a_failure("dynamic-scope");
    assert!(line.len() <= 80 && line.contains("fun"), "{line}");
}

#[test]
fn shrink_says_why_it_has_nothing_to_do() {
    let (folder, compiler) = (tempdir().unwrap(), wrong_compiler("swapped-operands"));
    let programs = [
        ("1 + 2", "10", "the compiler passes it"),
        ("1 - x", "10", "`x`"),
        ("while true do 1 end", "0.2", "outlasts `--timeout`"),
    ];
    for (program, seconds, reason) in programs {
        let arguments = ["shrink", "-e", program, "--compiler", &compiler, "--timeout", seconds];
        let outcome = run(folder.path(), &arguments);
        assert_eq!((outcome.status, &*outcome.stdout), (1, ""));
        assert!(outcome.stderr.contains(reason), "{outcome:#?}");
    }
    assert_eq!(run(folder.path(), &["shrink", "-e", "1"]).status, 2);
    let triangle = ["shrink", "--lang", "triangle", "-e", "puteol()", "--compiler", &compiler];
    let refusal = run(folder.path(), &triangle).stderr;
    assert!(refusal.contains("`shrink` is only for CALCF programs"), "{refusal}");
}

#[test]
fn shrink_gives_a_program_its_input() {
    let (folder, compiler) = (tempdir().unwrap(), wrong_compiler("swapped-operands"));
    fs::write(folder.path().join("a.calcf"), "readInt() - 1").unwrap();
    // This is `5` and a line end, as PowerShell writes them.
    fs::write(folder.path().join("a.in"), b"\xFF\xFE5\0\r\0\n\0").unwrap();
    let arguments = ["shrink", "a.calcf", "--compiler", &compiler, "--runtime", "mono"];
    let outcome = run(folder.path(), &arguments);
    assert!(outcome.status == 0 && outcome.stdout.contains(" - "), "{outcome:#?}");
}
