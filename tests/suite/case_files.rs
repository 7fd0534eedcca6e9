//! Cases and compilers as they come from Windows: other encodings, other line ends and other paths.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::support::{Outcome, calcf2il, finish, project_folder};
use serde_json::Value;

const OURS: &str = env!("CARGO_BIN_EXE_calcf2il");
/// Prints how many bytes its input has.
const COUNT: &[u8] = b"let var c: Char; var n: Integer in begin get(var c);
    while \\eof() do begin n := n + 1; get(var c) end; putint(n); puteol() end";
/// Copies its input to its output.
const ECHO: &[u8] =
    b"let var c: Char in begin get(var c); while \\eof() do begin put(c); get(var c) end end";

struct Folder(tempfile::TempDir);

impl Folder {
    fn with(files: &[(&str, &[u8])]) -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, bytes)| folder.write(name, bytes));
        folder
    }

    fn write(&self, name: impl AsRef<Path>, bytes: &[u8]) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    fn files(&self) -> BTreeMap<PathBuf, Vec<u8>> {
        files_under(self.0.path())
    }

    fn command(&self, flags: &[&str]) -> Command {
        let mut command = calcf2il();
        command.current_dir(&self.0).args(["test", ".", "--runtime=mono"]).args(flags);
        command
    }

    fn test(&self, flags: &[&str]) -> Outcome {
        finish(&mut self.command(flags), b"")
    }

    fn assert_passes(&self, flags: &[&str]) {
        let outcome = self.test(flags);
        assert_eq!(outcome.status, 0, "{}{}", outcome.stdout, outcome.stderr);
    }

    /// The report on the folder's first case.
    fn report(&self, flags: &[&str]) -> Value {
        let outcome = self.test(&[flags, &["--json", "-"]].concat());
        serde_json::from_str::<Value>(&outcome.stdout).expect(&outcome.stderr)["cases"][0].take()
    }
}

/// Each file's bytes, by its path from `folder`.
fn files_under(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let mut files = BTreeMap::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = PathBuf::from(entry.file_name());
        if entry.path().is_dir() {
            let inner = files_under(&entry.path()).into_iter();
            files.extend(inner.map(|(path, bytes)| (name.join(path), bytes)));
        } else {
            files.insert(name, fs::read(entry.path()).unwrap());
        }
    }
    files
}

fn our_compiler() -> String {
    format!("--compiler='{OURS}' --assembler builtin {{source}} -o {{exe}}")
}

fn crlf(text: &str) -> String {
    text.replace('\n', "\r\n")
}

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{FEFF}{}", crlf(text)).encode_utf16().flat_map(order).collect()
}

/// The ways in which git, Notepad, PowerShell and older editors save a text.
const SAVES: [fn(&str) -> Vec<u8>; 5] = [
    |text| crlf(text).into(),
    |text| format!("\u{FEFF}{}", crlf(text)).into(),
    |text| utf16(text, u16::to_le_bytes),
    |text| utf16(text, u16::to_be_bytes),
    |text| format!("{}\x1A", text.replace('\n', "\r")).into(),
];

/// The samples, with the `n`th file saved in the way that `save_of(n)` picks.
fn samples(save_of: impl Fn(usize) -> usize) -> Folder {
    let folder = Folder::with(&[]);
    for (n, (name, bytes)) in files_under(&project_folder().join("samples")).iter().enumerate() {
        folder.write(name, &SAVES[save_of(n) % SAVES.len()](str::from_utf8(bytes).unwrap()));
    }
    folder
}

#[test]
fn the_samples_pass_with_crlf() {
    let folder = samples(|_| 0);
    folder.assert_passes(&["--scheme=frames"]);
    folder.assert_passes(&[&our_compiler()]);
}

#[test]
fn the_samples_pass_in_mixed_encodings_and_blessing_changes_nothing() {
    for shift in 0..SAVES.len() {
        let folder = samples(|n| n + shift);
        folder.assert_passes(&["--engine=eval"]);
        let before = folder.files();
        folder.assert_passes(&["--bless"]);
        assert_eq!(folder.files(), before);
    }
}

#[test]
fn an_error_matches_in_any_encoding() {
    let folder =
        Folder::with(&[("a.calcf", b"readInt()"), ("a.in", "olá".as_bytes()), ("a.out", b"")]);
    for save in SAVES {
        folder.write("a.error", &save("bad input: expected an integer, found `olá`\n"));
        folder.assert_passes(&["--engine=eval"]);
        folder.write("a.error", &save("bad input: expected an integer, found\u{A0}`olá`\n"));
        let miss = folder.test(&["--engine=eval"]).stdout;
        assert!(miss.contains("a space in place of a no-break space"), "{miss}");
    }
}

#[test]
fn a_program_that_reads_bytes_still_gets_them() {
    let inputs: [&[u8]; 5] =
        [b"a\r\nb\r\n", b"ol\xE1\n", b"\xEF\xBB\xBFa", b"\xFF\xFEa\0", b"a\rb\x1A"];
    let folder = Folder::with(&[]);
    for (n, input) in inputs.into_iter().enumerate() {
        // Git converts the count's line end, even where it leaves the input alone.
        let count = format!("{}\r\n", input.len());
        for (name, program, output) in [("count", COUNT, count.as_bytes()), ("echo", ECHO, input)] {
            for (extension, bytes) in [("tri", program), ("in", input), ("out", output)] {
                folder.write(format!("{name}{n}.{extension}"), bytes);
            }
        }
    }
    // Git has converted this input too, and its accent must stay one byte.
    for (name, bytes) in [("a.tri", COUNT), ("a.in", b"ol\xE1\r\n"), ("a.out", b"4\r\n")] {
        folder.write(name, bytes);
    }
    folder.assert_passes(&["--scheme=optimised"]);
    folder.assert_passes(&[&our_compiler()]);
    let before = folder.files();
    folder.assert_passes(&["--bless", "--strategy=value"]);
    assert_eq!(folder.files(), before);
}

#[test]
fn a_new_case_is_text_unless_it_is_marked_raw() {
    let folder = Folder::with(&[("raw.raw", b""), ("stale.out", b"3\n"), ("stale.error", b"old")]);
    for name in ["raw", "stale", "text"] {
        folder.write(format!("{name}.tri"), COUNT);
        folder.write(format!("{name}.in"), b"a\r\n");
    }
    folder.assert_passes(&["--bless"]);
    let files = folder.files();
    let outputs = ["raw.out", "stale.out", "text.out"].map(|name| &files[Path::new(name)]);
    assert_eq!(outputs, [b"3\n", b"3\n", b"2\n"]);
}

#[test]
fn crlf_counts_as_lf_only_in_grading_and_not_for_a_raw_case() {
    let folder = Folder::with(&[("a.calcf", br#"print "1\r\n2\r\n""#)]);
    for expected in ["1\n2", "1\n2\n"] {
        folder.write("a.out", expected.as_bytes());
        folder.assert_passes(&[&our_compiler()]);
    }
    let sentence = "Line 1 has a Windows line end (CRLF) in place of a line end (LF).";
    assert!(folder.test(&["--engine=eval"]).stdout.contains(sentence));
    folder.write("a.raw", b"");
    assert!(folder.test(&[&our_compiler()]).stdout.contains(sentence));
}

#[test]
fn a_graded_miss_shows_only_the_lines_that_are_wrong() {
    let folder = Folder::with(&[("a.calcf", br#"print "1\r\n2 \r\n""#), ("a.out", b"1\r\n2\r\n")]);
    let report = folder.report(&[&our_compiler()]);
    assert_eq!(report["message"], "the output differs");
    assert_eq!([&report["expected"], &report["actual"]], ["1\n2\n", "1\r\n2 \r\n"]);
    let end = " 1\n-2\n+2\nLine 2 has trailing blanks in place of a final newline (LF).\n";
    assert!(report["detail"].as_str().unwrap().ends_with(end), "{report}");
}

#[test]
fn a_report_does_not_overwrite_a_file_of_a_case() {
    let folder = Folder::with(&[("a.calcf", b"1"), ("a.out", b"1\n"), ("a.json", b"old")]);
    let before = folder.files();
    for flag in ["--json=a.calcf", "--junit=./a.out"] {
        let outcome = folder.test(&["--engine=eval", flag]);
        assert!(outcome.status == 2 && outcome.stderr.contains("would overwrite"), "{outcome:?}");
    }
    assert_eq!(folder.files(), before);
    folder.assert_passes(&["--engine=eval", "--json=a.json"]);
}

/// These tests write their compilers and runtimes as shell scripts.
#[cfg(unix)]
mod with_scripts {
    use super::*;

    /// A compiler that ignores the case's program, and compiles `other` in its place.
    fn compiler_of(other: &str) -> String {
        let compile = r#"sh -c '"$0" --assembler builtin "$1" -o "$3"'"#;
        format!("--compiler={compile} '{OURS}' {other} {{source}} {{exe}}")
    }

    #[test]
    fn an_engine_may_not_print_the_crlf_that_git_put_in_a_file() {
        let folder = Folder::with(&[("a.calcf", b"1"), ("a.out", b"1\r\n")]);
        for (line_end, status) in [(r"\n", 0), (r"\r\n", 1)] {
            folder.write("text", format!("#!/bin/sh\nprintf '1{line_end}'\n").as_bytes());
            // Another process makes the script, since a file that we have open cannot be started.
            finish(Command::new("install").args(["text", "mono"]).current_dir(&folder.0), b"");
            let mut command = folder.command(&["--engine=compiled"]);
            let outcome = finish(command.env("CALCF2IL_MONO", folder.0.path().join("mono")), b"");
            assert_eq!(outcome.status, status, "{outcome:?}");
        }
    }

    #[test]
    fn their_program_need_not_skip_the_mark_that_notepad_wrote() {
        let folder = Folder::with(&[
            ("a.calcf", b"readInt()"),
            ("a.in", b"\xEF\xBB\xBF42\r\n"),
            ("a.out", b"42\n"),
            (".echo.tri", ECHO),
        ]);
        folder.assert_passes(&[&compiler_of(".echo.tri")]);
        folder.write("a.raw", b"");
        assert!(folder.test(&[&compiler_of(".echo.tri")]).stdout.contains("a byte-order mark"));
    }

    #[test]
    fn a_byte_that_the_program_prints_is_not_taken_for_its_text() {
        let folder = Folder::with(&[
            ("a.tri", b"put(chr(225))"),
            ("a.out", b"\xE1"),
            (".utf8.calcf", "print \"á\"".as_bytes()),
        ]);
        folder.assert_passes(&[&our_compiler()]);
        assert_eq!(folder.report(&[&compiler_of(".utf8.calcf")])["stage"], "output");
    }

    #[test]
    fn a_wrong_compiler_gains_nothing_from_how_the_output_was_saved() {
        let folder = Folder::with(&[("a.calcf", "println \"é\"".as_bytes())]);
        for saved in [b"\xE9\r\n".to_vec(), SAVES[1]("é\n"), SAVES[2]("é\n")] {
            let puts = saved.iter().map(|byte| format!("put(chr({byte}))"));
            folder.write(".copy.tri", Vec::from_iter(puts).join(";").as_bytes());
            folder.write("a.out", &saved);
            folder.assert_passes(&[&our_compiler()]);
            assert_eq!(folder.report(&[&compiler_of(".copy.tri")])["stage"], "output");
        }
    }

    /// Undecoded, the input would make `getint` give 0, for which both programs print 1.
    #[test]
    fn a_wrong_compiler_gains_nothing_from_how_the_input_was_saved() {
        let printing_one_if = |test: &str| {
            format!(
                "let var n: Integer in begin getint(var n); putint(if {test} then 1 else 0) end"
            )
        };
        let folder = Folder::with(&[
            ("a.tri", printing_one_if("n >= 0").as_bytes()),
            ("a.in", &SAVES[2]("7\n")),
            ("a.out", b"1"),
            (".wrong.tri", printing_one_if("n = 0").as_bytes()),
        ]);
        folder.assert_passes(&[&our_compiler()]);
        assert_eq!(folder.report(&[&compiler_of(".wrong.tri")])["stage"], "output");
    }

    #[test]
    fn a_class_path_leads_to_its_files_from_the_scratch_folder() {
        let script = format!(
            "IFS=:; for part in $2; do test -e \"$part\" || exit 1; done\n\
             '{OURS}' --assembler builtin \"$3\" -o \"$4\"\n"
        );
        let folder = Folder::with(&[
            ("a.calcf", b"1"),
            ("java.sh", script.as_bytes()),
            ("lib/a.jar", b""),
            ("classes/Main.class", b""),
        ]);
        let grade = |list: &str| {
            folder.test(&[&format!("--compiler=sh java.sh -cp {list} {{source}} {{exe}}")])
        };
        assert_eq!(grade("lib/a.jar:classes"), Outcome::success("Score: 1 of 1 passed (100%)\n"));
        let refused = grade(r"lib\a.jar:classes");
        assert_eq!(refused.status, 1);
        assert!(refused.stderr.contains(r"`lib\a.jar:classes` is written as on Windows"));
    }
}
