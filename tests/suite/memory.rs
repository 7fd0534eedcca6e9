//! Ordinary programs need little memory, and a refusal of memory is a message and a status.

// Only Linux holds a process to `ulimit -v`.
#![cfg(target_os = "linux")]

use std::fs;
use std::process::Command;

use crate::support::{Outcome, calcf2il, finish, project_folder};

/// In MiB of address space.
const MODEST: usize = 512;
const TIGHT: usize = 128;

const NESTING: usize = 10_000;

fn within(mebibytes: usize, arguments: &[&str], input: &str) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    let mut shell = Command::new("sh");
    shell.arg("-c").arg(format!(r#"ulimit -v {} && exec "$@""#, mebibytes << 10)).arg("sh");
    shell.arg(env!("CARGO_BIN_EXE_calcf2il")).args(arguments).current_dir(&folder);
    finish(&mut shell, input.as_bytes())
}

fn unlimited(arguments: &[&str], input: &str) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    finish(calcf2il().args(arguments).current_dir(&folder), input.as_bytes())
}

#[track_caller]
fn assert_succeeds(outcome: &Outcome, what: &[&str]) {
    assert_eq!((outcome.status, outcome.stderr.as_str()), (0, ""), "{what:?}");
}

fn nest(opening: &str, innermost: &str, closing: &str, depth: usize) -> String {
    [&opening.repeat(depth), innermost, &closing.repeat(depth)].concat()
}

#[test]
fn every_command_gives_the_same_under_a_limit() {
    let program = "declrec f = fun n -> if n then n * f(n - 1) else 1 end end in f(5) end";
    let listing = unlimited(&["-", "--emit", "il"], program).stdout;
    assert_eq!(within(TIGHT, &["eval", "-"], program), Outcome::success("120\n"));
    for (arguments, input) in [
        (&["-", "--assembler", "builtin"][..], program),
        (&["-", "--assembler", "builtin", "-O"], program),
        (&["-", "--emit", "il", "-O"], program),
        (&["check", "-"], program),
        (&["steps", "-"], program),
        (&["explain", "-", "-o", "page.html"], program),
        (&["verify", "-"], &listing),
        (&["generate", "--level", "recf", "--count", "3", "-o", "lab"], ""),
        (&["generate", "--level", "full", "--count", "3", "-o", "lab"], ""),
        (&["repl"], "def x = 6;;\n:type x\n:il x\n:steps x * 7\nx * 7;;\n"),
    ] {
        let limited = within(TIGHT, arguments, input);
        assert_eq!(limited.status, 0, "{arguments:?}: {limited:?}");
        assert_eq!(limited, unlimited(arguments, input));
    }
}

/// Just over 1 GiB, an allocator that reserves 1 GiB would leave nothing for the threads.
#[test]
fn many_workers_fit() {
    let samples = project_folder().join("samples");
    let arguments = ["test", samples.to_str().unwrap(), "--engine", "eval", "--jobs", "16"];
    for limit in [MODEST, 1050] {
        let outcome = within(limit, &arguments, "");
        assert_succeeds(&outcome, &arguments);
        assert!(outcome.stdout.contains("passed (100%)"), "{outcome:?}");
    }
}

#[test]
fn a_long_flat_program_needs_no_deep_stack() {
    let program = format!("decl c = new 0 in {}!c end", "c := !c + 1;\n".repeat(30_000));
    assert_eq!(within(MODEST, &["eval", "-"], &program), Outcome::success("30000\n"));
    for arguments in [&["check", "-"][..], &["-", "--emit", "il"], &["-", "--emit", "il", "-O"]] {
        assert_succeeds(&within(MODEST, arguments, &program), arguments);
    }
}

#[test]
fn stack_is_taken_as_the_nesting_needs_it() {
    let run = |depth| within(256, &["eval", "-"], &nest("(", "7", ")", depth));
    assert_eq!(run(500), Outcome::success("7\n"));
    let refused = run(NESTING);
    assert_eq!((refused.status, refused.stdout.as_str()), (3, ""), "{refused:?}");
    assert!(refused.stderr.starts_with("error: out of memory: the system refused more stack\n"));
    assert_eq!(refused.stderr.lines().count(), 2, "{refused:?}");
}

#[test]
fn a_program_that_fills_the_heap_keeps_its_output() {
    let expected =
        |stderr: &str, status| Outcome { stdout: "so far".into(), stderr: stderr.into(), status };
    for (first, next) in [("0", "[rest = !c]"), (r#""text""#, "!c + !c")] {
        let program =
            format!(r#"decl c = new {first} in print "so far"; while true do c := {next} end end"#);
        let evaluated = within(TIGHT, &["eval", "-"], &program);
        assert_eq!(evaluated, expected("<stdin>: error: out of memory\n", 70));
        assert_eq!(within(TIGHT, &["repl"], &program), expected("error: out of memory\n", 3));
    }
}

#[test]
fn a_recursion_that_fills_the_heap_is_a_stack_overflow() {
    let program = r#"def f(n) = [a = n, b = n, c = n] + f(n + 1) in print "so far"; f(1) end"#;
    let stderr = "<stdin>:1:37: error: stack overflow\n".into();
    assert_eq!(
        within(TIGHT, &["eval", "-"], program),
        Outcome { stdout: "so far".into(), stderr, status: 70 }
    );

    // A recursion that has come back is not to blame.
    let program =
        "def f(n) = n ? 1 + f(n - 1) : 0 c = new f(1000) in while true do c := [rest = !c] end end";
    assert_eq!(within(TIGHT, &["eval", "-"], program).stderr, "<stdin>: error: out of memory\n");
}

#[test]
fn a_compile_that_fills_the_heap_says_so() {
    let outcome = within(TIGHT, &["-", "--emit", "il"], &format!("1{}", "+1".repeat(4_000_000)));
    assert_eq!(
        outcome,
        Outcome { stdout: "".into(), stderr: "error: out of memory\n".into(), status: 3 }
    );
}

#[test]
fn workers_that_do_not_fit_are_not_started() {
    let folder = tempfile::tempdir().unwrap();
    for number in 0..400 {
        fs::write(folder.path().join(format!("{number}.calcf")), "1").unwrap();
    }
    let arguments = ["test", folder.path().to_str().unwrap(), "--engine", "eval", "--jobs", "400"];
    let outcome = within(TIGHT, &arguments, "");
    assert_succeeds(&outcome, &arguments);
    assert!(outcome.stdout.contains("passed (100%)"), "{outcome:?}");
}

/// Each level holds an operator of every precedence, which takes the most stack. A stack is
/// tightest for the deepest program that it is given: 3,200 is such a depth.
#[test]
fn the_costliest_nesting_fits_in_every_language() {
    let depth = 3_200 - 2;
    let jex = nest("b || b && b == n < n + n * f(", "n", ")", depth);
    let calcf = nest("1; b || b && b == n < n + n * f(", "n", ")(1) * 2 + 1 < 2 == b && b", depth);
    let fool = nest("n + n * f(", "n", ") * n + n", depth);
    let triangle = nest("1 + f(", "1", ") + 1", depth);
    for (language, program) in [
        ("calcf", format!("decl n = readInt() b = n > 0 f(x) = x;; {calcf}")),
        ("jex", format!("int f(int x) {{ return x; }} int n; boolean b; n = 1; b = true; {jex};")),
        ("fool", format!("let int n = 1; int f(int x) {{ x; }} in {fool};")),
        ("triangle", format!("let func f(x: Integer): Integer ~ x in putint({triangle})")),
    ] {
        for stage in [&["syntax"][..], &["core"], &["il"], &["il", "-O"]] {
            let arguments = [&["-", "--lang", language, "--emit"], stage].concat();
            assert_succeeds(&unlimited(&arguments, &program), &arguments);
        }
    }
}

#[test]
fn steps_shows_terms_far_taller_than_the_source_nests() {
    let calls = "()".repeat(19_000);
    let outcome = within(MODEST, &["steps", "-"], &format!("fun f -> f{calls} end"));
    assert_eq!(outcome, Outcome::success(&format!("  fun f -> f{calls} end\n<fun>\n")));
    let refused = within(MODEST, &["steps", "-"], &format!("1{}", "+1".repeat(120_000)));
    assert!(refused.status == 1 && refused.stderr.contains("too large to show"), "{refused:?}");
}

#[test]
fn a_deep_entry_in_the_repl_runs_once() {
    let deep = nest("(", "x", ")", NESTING - 1);
    let entries =
        format!("def x = 6;;\nprintln 1; println {deep};;\ndef y = {deep};;\n:type y\ny;;\n");
    assert_eq!(unlimited(&["repl"], &entries), Outcome::success("1\n6\n- : int\n6\n"));
}

#[test]
fn a_listing_larger_than_any_source_verifies_in_modest_memory() {
    let program = format!("decl c = new 0 in {}!c end", "c := !c + 1;\n".repeat(30_000));
    let listing = unlimited(&["-", "--emit", "il"], &program).stdout;
    assert!(listing.len() > 16 << 20, "only {} bytes", listing.len());
    let outcome = within(256, &["verify", "-"], &listing);
    assert_succeeds(&outcome, &["verify"]);
    assert!(outcome.stdout.ends_with(" methods, no errors\n"), "{outcome:?}");

    // A fault is still found, and placed, past the size of the largest source.
    let faulty = format!("{listing}.method static void late() {{ pop ret }}\n");
    let outcome = within(256, &["verify", "-"], &faulty);
    let place = format!("<stdin>:{}:30", listing.lines().count() + 1);
    assert!(outcome.status == 1 && outcome.stderr.contains(&place), "{outcome:?}");
}
