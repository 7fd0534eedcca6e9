//! `calcf2il test`, as a teacher would use it.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::thread::sleep;
use std::time::Duration;

use crate::support::{Outcome, calcf2il, finish, project_folder};
use serde_json::Value;

const OURS: &str = env!("CARGO_BIN_EXE_calcf2il");
const SCOPE_QUIZ: &str =
    "decl x = 1 in decl f = fun y -> x + y end in decl x = 5 in f(0) end end end";
const NOISY_ARGUMENT: &str = "(fun x -> x + x end)((println 1; 2))";

struct Lab(tempfile::TempDir);

impl Lab {
    fn with(files: &[(&str, &str)]) -> Lab {
        let lab = Lab(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| fs::write(lab.path(name), text).unwrap());
        lab
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> Option<String> {
        fs::read_to_string(self.path(name)).ok()
    }

    fn command(&self, words: &[&str]) -> Command {
        let mut command = calcf2il();
        command.current_dir(&self.0).env("CALCF2IL", OURS).arg("test").args(words);
        command
    }

    fn test(&self, words: &[&str]) -> Outcome {
        finish(&mut self.command(words), b"")
    }

    fn report(&self, flags: &[&str]) -> Value {
        let outcome = self.test(&[&[".", "--json", "-"], flags].concat());
        let report: Value = serde_json::from_str(&outcome.stdout).expect(&outcome.stderr);
        assert_eq!(outcome.status, i32::from(report["passed"] != report["total"]));
        report
    }

    /// The stage at which each case missed, or `pass`.
    fn stages(&self, flags: &[&str]) -> Vec<String> {
        let stage = |case: &Value| case["stage"].as_str().unwrap_or("pass").to_owned();
        self.report(flags)["cases"].as_array().unwrap().iter().map(stage).collect()
    }

    fn grade(&self, compiler: &str) -> Vec<String> {
        self.stages(&["--runtime", "mono", "--compiler", compiler])
    }
}

fn wrong_compiler(name: &str, arguments: &str) -> String {
    let script = project_folder().join("tests/compilers").join(name);
    format!("{} {arguments}", shell_words::quote(script.to_str().unwrap()))
}

fn our_compiler(flags: &str) -> String {
    format!("{} --assembler builtin {{source}} -o {{exe}} {flags}", shell_words::quote(OURS))
}

/// A compiler whose listing is always a `Main` with this body.
fn grade_body(lab: &Lab, body: &str) -> Vec<String> {
    let listing = format!(
        ".assembly extern mscorlib {{}}\n.assembly A {{}}\n\
         .method static void Main() {{\n.entrypoint\n.maxstack 8\n{body}\n}}\n"
    );
    fs::write(lab.path("fixed.il"), listing).unwrap();
    lab.grade("sh -c 'cp \"$0\" \"$2\"' fixed.il {source} {il}")
}

fn eventually(what: &str, holds: impl Fn() -> bool) {
    let holds_soon = |_| {
        sleep(Duration::from_millis(20));
        holds()
    };
    assert!((0..3000).any(holds_soon), "{what}");
}

fn assert_ends(pid: &str) {
    eventually("the compiler's child should end", || {
        let state = finish(Command::new("sh").args(["-c", "kill -0 $0", pid.trim()]), b"");
        // In a container, nothing may be there to reap it.
        let stat = fs::read_to_string(format!("/proc/{}/stat", pid.trim())).unwrap_or_default();
        state.status != 0 || stat.contains(") Z ")
    });
}

#[test]
fn each_kind_of_expectation_can_fail() {
    let lab = Lab::with(&[
        ("a.calcf", "1"),
        ("a.out", "1"),
        ("b.calcf", "1"),
        ("b.rejected", ""),
        ("c.calcf", "1"),
        ("c.error", "zero"),
        ("c.out", "1\n"),
        ("d-overflow.calcf", "1 / 0"),
        ("d-overflow.error", "overflow"),
        ("d-overflow.out", ""),
        ("e.calcf", "1 / 0"),
        ("e.out", ""),
        ("f.calcf", "(println 1; 2)"),
        ("f.out", "1\n"),
        ("f.value", "3\n"),
        ("g.calcf", SCOPE_QUIZ),
        ("g.out", "1\n"),
        ("g.dynamic.out", "1\n"),
        ("h.calcf", NOISY_ARGUMENT),
        ("h.out", "1\n"),
        ("h.by-need.out", "1\n"),
    ]);
    let eval = ["output", "refuse", "interpret", "interpret", "interpret", "output"];
    assert_eq!(lab.stages(&["--engine", "eval"]), [&eval[..], &["output", "output"]].concat());
    let flags = ["--engine=compiled", "--scheme=optimised", "--runtime=mono", "--strategy=value"];
    let compiled = ["output", "refuse", "run", "run", "run", "output", "pass", "pass"];
    assert_eq!(lab.stages(&flags), compiled);
}

#[test]
fn engines_must_agree_on_the_whole_error() {
    let lab = Lab::with(&[("a.calcf", "1 / 0"), ("a.error", "zero"), ("a.out", "")]);
    let script = "#!/bin/sh\necho 'a.calcf:9:9: error: division by zero' >&2\nexit 70\n";
    fs::write(lab.path("text"), script).unwrap();
    // Written by another process: a file that a thread of ours has open cannot be started.
    finish(Command::new("install").args(["text", "mono"]).current_dir(&lab.0), b"");
    let mut command = lab.command(&["a.calcf", "--runtime", "mono"]);
    let outcome = finish(command.env("CALCF2IL_MONO", lab.path("mono")), b"");
    assert!(outcome.stdout.contains("the error differs from that of eval"), "{outcome:?}");
}

#[test]
fn students_programs_count_when_named_or_described() {
    let names = ["a.icl", "a.out", "b.txt", "c.calcf", "d.txt", "d.rejected"];
    let lab = Lab::with(&names.map(|name| (name, "")));
    assert_eq!(lab.test(&["--list", "."]).stdout, "./a.icl\n./c.calcf\n./d.txt\n");
    assert_eq!(lab.test(&["--list", "b.txt", "a.out", "./b.txt"]).stdout, "b.txt\n");
}

#[test]
fn blessing_records_and_clears() {
    let lab = Lab::with(&[
        ("a.calcf", NOISY_ARGUMENT),
        ("a.error", "stale"),
        ("a.value", ""),
        ("b.calcf", "println 1; 1 / 0"),
        ("c.calcf", "1 +"),
        ("c.out", "stale"),
        ("d.calcf", "while true do println 1 end"),
        ("d.out", "kept"),
    ]);
    let flags = ["--bless", "--strategy", "value,name,need", "--max-output", "9999"];
    assert_eq!(lab.stages(&flags), ["pass", "pass", "pass", "interpret"]);
    for (name, text) in [
        ("a.out", Some("1\n")),
        ("a.by-name.out", Some("1\n1\n")),
        ("a.by-need.out", None),
        ("a.value", Some("4\n")),
        ("a.error", None),
        ("b.out", Some("1\n")),
        ("b.error", Some("division by zero\n")),
        ("c.rejected", Some("")),
        ("c.out", None),
        ("d.out", Some("kept")),
    ] {
        assert_eq!(lab.read(name).as_deref(), text, "{name}");
    }
    assert_eq!(lab.test(&["--engine", "eval", "a.calcf", "b.calcf", "c.calcf"]).status, 0);
}

#[test]
fn a_right_compiler_scores_in_full_whatever_the_files_are_called() {
    let lab = Lab::with(&[
        ("a; touch x $(touch y) {exe}.calcf", "readInt() + 1"),
        ("a; touch x $(touch y) {exe}.in", "1"),
        ("b.calcf", "println 1; 1 / 0"),
        ("b.error", "words that no student would choose"),
        ("c.calcf", "1 +"),
        ("d.calcf", "print 1"),
        ("d.out", "1\n"),
    ]);
    let outcome = lab.test(&[".", "--compiler", &our_compiler("")]);
    assert_eq!(outcome, Outcome::success("Score: 4 of 4 passed (100%)\n"));
    assert_eq!(fs::read_dir(&lab.0).unwrap().count(), 7);
}

#[test]
fn swapped_operands_and_dynamic_scope_lose_their_cases() {
    let lab = Lab::with(&[("a.calcf", "5 - 3"), ("b.calcf", SCOPE_QUIZ), ("b.dynamic.out", "5\n")]);
    let dynamic = wrong_compiler("dynamic-scope", "{source} {il}");
    assert_eq!(lab.grade(&wrong_compiler("swapped-operands", "{source} {il}")), ["output", "pass"]);
    assert_eq!(lab.grade(&dynamic), ["pass", "output"]);
    assert_eq!(lab.stages(&["--scope", "dynamic", "--compiler", &dynamic]), ["pass", "pass"]);
}

#[test]
fn each_miss_names_its_stage() {
    let lab = Lab::with(&[("a.calcf", "1"), ("b.calcf", "1 +"), ("c.calcf", "1 / 0")]);
    assert_eq!(lab.grade("false {source} {exe}"), ["compile", "pass", "compile"]);
    assert_eq!(lab.grade("true {source} {exe}"), ["compile", "pass", "compile"]);
    assert_eq!(lab.grade("cp {source} {exe}"), ["run", "refuse", "run"]);
    assert_eq!(grade_body(&lab, "ret"), ["output", "refuse", "run"]);
    assert_eq!(grade_body(&lab, "ldnull\nthrow"), ["run", "refuse", "pass"]);
    assert_eq!(grade_body(&lab, "add\nret"), ["verify", "refuse", "verify"]);
}

#[test]
fn a_compiler_may_bring_its_own_runtime() {
    let lab = Lab::with(&[("a.calcf", "1")]);
    let then = |step| {
        let compile = "\"$CALCF2IL\" --assembler builtin $0 -o built/a && cp built/a.exe $1";
        lab.grade(&format!("sh -c '{compile} && {step}' {{source}} {{exe}}"))
    };
    assert_eq!(then("true"), ["pass"]);
    assert_eq!(then("echo theirs > Runtime.dll"), ["run"]);
}

#[test]
fn a_listing_is_not_held_to_our_runtime_if_it_brings_its_own() {
    let listing = ".assembly extern mscorlib {}\n.assembly extern Runtime {}\n.assembly A {}\n\
        .method static void Main() {\n.entrypoint\ncall void [Runtime]Theirs::Greet()\nret\n}\n";
    let runtime = "public class Theirs { public static void Greet() { System.Console.Write(1); } }";
    let lab = Lab::with(&[("a.calcf", "1"), ("a.il", listing), ("Runtime.cs", runtime)]);
    let mut mcs = Command::new("mcs");
    assert_eq!(finish(mcs.args(["-t:library", "Runtime.cs"]).current_dir(&lab.0), b"").status, 0);
    let files = "{source} {il} a.il Runtime.dll";
    assert_eq!(lab.grade(&format!("sh -c 'cp \"$2\" \"$1\"' {files}")), ["verify"]);
    assert_eq!(lab.grade(&format!("sh -c 'cp \"$2\" \"$1\"; cp \"$3\" .' {files}")), ["pass"]);
}

#[test]
fn a_compiler_that_hangs_is_ended_with_its_child() {
    let lab = Lab::with(&[("a.calcf", "1 +"), ("a.rejected", ""), ("pid", "")]);
    let hangs = wrong_compiler("hangs", "{source} {exe} pid");
    let case = &lab.report(&["--timeout", "2", "--compiler", &hangs])["cases"][0];
    assert_eq!(case["stage"], "compile");
    assert_eq!(case["message"], "the compiler timed out after 2 s");
    assert_ends(&lab.read("pid").filter(|pid| !pid.is_empty()).unwrap());
}

#[test]
fn ctrl_c_ends_the_children_and_clears_up() {
    let (lab, scratch) = (Lab::with(&[("a.calcf", "1"), ("pid", "")]), Lab::with(&[]));
    let hangs = wrong_compiler("hangs", "{source} {exe} pid");
    let mut command = lab.command(&[".", "--timeout", "100", "--compiler", &hangs]);
    let mut test = command.env("TMPDIR", scratch.path("")).stdout(Stdio::null()).spawn().unwrap();
    eventually("the compiler should start", || lab.read("pid").unwrap().ends_with('\n'));
    assert_ne!(fs::read_dir(&scratch.0).unwrap().count(), 0, "there is nothing to clear up");
    finish(Command::new("sh").args(["-c", "kill -INT $0", &test.id().to_string()]), b"");
    assert_eq!(test.wait().unwrap().code(), Some(130));
    assert_ends(&lab.read("pid").unwrap());
    assert_eq!(fs::read_dir(&scratch.0).unwrap().count(), 0);
}

#[test]
fn a_flood_is_cut_short() {
    let lab = Lab::with(&[("a.calcf", "1 / 0")]);
    let floods = wrong_compiler("floods", "{source} {exe}");
    let outcome = lab.test(&[".", "--max-output", "100000", "--compiler", &floods]);
    assert!(outcome.stdout.contains("run: the program wrote more than 100000 bytes"));
    assert!(outcome.stdout.len() < 2000 && outcome.status == 1, "{outcome:?}");
}

#[test]
fn the_interpreter_is_timed_out_too() {
    let lab = Lab::with(&[("a.calcf", "while true do 1 end")]);
    let report = lab.report(&["--engine", "eval", "--timeout", "0.2"]);
    assert_eq!(report["cases"][0]["message"], "the interpreter timed out after 0.2 s");
}

#[test]
fn output_stays_text_in_every_report() {
    let lab = Lab::with(&[("<a>.calcf", "print \"</failure>]]>&\x1b[2J\"")]);
    fs::write(lab.path("<a>.out"), b"\xff\0").unwrap();
    let outcome = lab.test(&[".", "--engine=eval", "--junit=out/r.xml", "--json=out/r.json"]);
    assert!(outcome.stdout.contains("-\\xff\\u{0}\n") && !outcome.stdout.contains('\x1b'));
    let json: Value = serde_json::from_str(&lab.read("out/r.json").unwrap()).unwrap();
    assert_eq!(json["cases"][0]["actual"], "</failure>]]>&\x1b[2J");
    assert_eq!(json["cases"][0]["expected"], "\\xff\0");
    let xml = lab.read("out/r.xml").unwrap();
    assert!(xml.contains("<system-out>&lt;/failure&gt;]]&gt;&amp;\\u{1b}[2J</"), "{xml}");
    assert!(xml.contains("name=\"./&lt;a&gt;.calcf\"") && !xml.contains(['\0', '\x1b']), "{xml}");
}

#[cfg(unix)]
#[test]
fn a_terminal_gets_a_progress_bar() {
    let lab = Lab::with(&[("a.calcf", "1")]);
    let mut command = lab.command(&[".", "--engine", "eval"]);
    command.env("TERM", "xterm").env_remove("NO_COLOR");
    let mut session = rexpect::session::spawn_command(command, Some(60_000)).unwrap();
    session.exp_string("0/1").unwrap();
    session.exp_string("1 of 1 passed").unwrap();
}

#[test]
fn mistakes_of_the_user_are_no_score() {
    let lab = Lab::with(&[("a.calcf", "1")]);
    fs::create_dir(lab.path("empty")).unwrap();
    for (words, status) in [
        (&["empty"][..], 2),
        (&["missing"], 3),
        (&[".", "--timeout", "0"], 2),
        (&[".", "--compiler", "cc {source}"], 2),
        (&[".", "--compiler", "cc '{source} {exe}"], 2),
        (&[".", "--compiler", "cc {source} > {il}"], 2),
        (&[".", "--compiler", "./missing {source} {exe}"], 3),
        (&[".", "--compiler", "true {source} {exe}", "--scheme", "frames"], 2),
        (&[".", "--compiler", "true {source} {exe}", "--strategy", "name,need"], 2),
        (&[".", "--engine", "compiled", "--scope", "dynamic"], 2),
    ] {
        let outcome = lab.test(words);
        assert_eq!((outcome.status, outcome.stdout.as_str()), (status, ""), "{words:?}");
    }
}
