//! What each pass achieves. That the passes keep a program's meaning is for the cases and the
//! property tests to show.

use std::collections::BTreeSet;

use crate::generate::{self, Level};
use crate::limits::with_deep_stack;
use crate::options::{Options, Scheme};
use crate::pipeline;
use crate::source::Source;

fn options() -> Options {
    Options { scheme: Scheme::Optimised, ..Options::default() }
}

fn trace(program: &str) -> Vec<(&'static str, String)> {
    let source = Source::new("test.calcf", program);
    with_deep_stack(|| super::trace(&pipeline::front_end(&source, &options()).unwrap()))
}

fn listing(program: &str) -> String {
    pipeline::compile(&Source::new("test.calcf", program), &options()).unwrap().replace('\'', "")
}

/// The pass acts on the program, whose listing then has each word of `present` and none of `absent`.
#[track_caller]
fn check(pass: &str, program: &str, present: &[&str], absent: &[&str]) {
    assert!(trace(program).iter().any(|(name, _)| *name == pass), "{pass} did nothing");
    let listing = listing(program);
    present.iter().for_each(|word| assert!(listing.contains(word), "no {word} in\n{listing}"));
    absent.iter().for_each(|word| assert!(!listing.contains(word), "{word} in\n{listing}"));
}

const BOXING: &str = "box [";
const CHECKING: &str = "Operators::";
const ALLOCATING: &str = "newobj instance void Record";

#[test]
fn known_kinds_are_unboxed_beside_an_untypable_corner() {
    let program = "def odd = if readInt() then 1 else \"s\" end i = new 0 in
        while !i < readInt() do i := !i * 3 + 1 end; println odd; println !i end";
    check("refine", program, &["write(int32)", "write(object)"], &[CHECKING, "Cell"]);
}

#[test]
fn closures_and_records_in_sight_are_never_made() {
    let program = "def add = fun k -> fun x -> {sum = x + k} end end in add(readInt())(2).sum end";
    check("simplify", program, &["add"], &["Invoke", ALLOCATING, BOXING]);
}

#[test]
fn unused_code_goes_but_its_errors_stay() {
    check(
        "dead-code",
        "decl a = readInt() b = a * 777 c = 1 / a in 0 end",
        &["divisionByZero"],
        &["777"],
    );
}

#[test]
fn mutual_tail_calls_become_a_loop() {
    let program = "declrec even = fun n -> if n then odd(n - 1) else true end end
        odd = fun n -> if n then even(n - 1) else false end end in even(readInt()) end";
    check("loops", program, &[], &["tail.", "depthLeft", "Program::even"]);
}

#[test]
fn a_result_that_no_one_reads_is_not_boxed() {
    let program =
        "def walk = fun n -> if n then walk(n - 1); print n end end in walk(readInt()); 0 end";
    check("results", program, &[], &[BOXING]);
}

#[test]
fn recursion_is_specialised_on_a_known_function() {
    let program = "def sum = fun f, n -> if n then f(n) + sum(f, n - 1) else 0 end end
        in sum(fun x -> x * x end, readInt()) + sum(fun x -> x + 1 end, readInt()) end";
    check("invariants", program, &[], &["Invoke"]);
}

#[test]
fn a_polymorphic_function_is_copied_for_each_type() {
    let program = "def last = fun n, x, y -> if n then print n; last(n - 1, y, x); x else y end end
        in println last(readInt(), 1, 2); println last(readInt(), 0.5, 1.5) end";
    check("specialise", program, &[], &[BOXING]);
}

#[test]
fn a_record_that_goes_round_a_loop_is_kept_in_locals() {
    let program =
        "def go = fun p -> if p.x < 9 then go({x = p.x + 1, y = p.y * 2}) else p.y end end
        in go({x = readInt(), y = 1}) end";
    check("flatten", program, &[], &[ALLOCATING]);
}

const BUILD: &str = "def build = fun n -> if n then NODE else {empty = true} end end";

#[test]
fn a_getter_is_stored_as_its_value() {
    let node = "decl rest = build(n - 1) in {empty = false, tail = fun -> rest end} end";
    let program = BUILD.replace("NODE", node) + " in build(readInt()).tail().empty end";
    check("getters", &program, &[], &["Invoke", "callvirt"]);
}

#[test]
fn a_record_of_closures_is_one_object() {
    let program = "def counter = fun n -> def c = new n self = {
            add = fun k -> if k then c := !c + 1; self.add(k - 1) + 1 else !c end end,
            get = fun -> !c end
        } in self end end
        last = new counter(0) in while readInt() do println (!last).add(2); last := counter(1) end end";
    check("methods", program, &["add_"], &["Invoke"]);
}

#[test]
fn a_cell_that_one_closure_uses_is_its_field() {
    let program = "def counter = fun -> decl c = new 0 in fun -> c := !c + 1 end end end
        last = new counter() in while readInt() do println (!last)(); last := counter() end end";
    check("simplify", program, &["Invoke0"], &["AnyCell"]);
}

#[test]
fn a_new_cell_in_a_record_is_a_mutable_field() {
    let program = "def last = new {count = new 0} in while readInt() do
        println (!last).count := !(!last).count + 1; if readInt() then last := {count = new 5, other = 1} end end end";
    check("refine", program, &["int32 count_0"], &["AnyCell"]);
}

#[test]
fn a_constant_record_is_made_once_and_its_tag_takes_no_room() {
    let program = BUILD.replace("NODE", "{empty = false, tail = build(n - 1)}")
        + " in build(readInt()).empty end";
    check("hoist", &program, &["stsfld class Record"], &["bool empty"]);
}

#[test]
fn only_recursion_is_guarded() {
    let recursive = "def f = fun n -> if n then f(n - 1) * 3 else 1 end end in f(readInt()) end";
    check("unroll", recursive, &["stackOverflow"], &[]);
    check("guards", "def f = fun n -> n * 3 end in f(readInt()) end", &[], &["stackOverflow"]);
}

#[test]
fn a_value_of_two_kinds_gets_a_fast_path() {
    check("speculate", "(if readInt() then 1 else true end) * 3", &["isinst", "mul\n"], &[]);
}

#[test]
fn a_printed_text_is_never_built() {
    check("join-texts", "println \"n = \" + readInt() + \".\"", &[], &["append"]);
}

#[test]
fn appending_in_a_loop_copies_only_the_first_text() {
    let program = "decl s = new \"\" in while readInt() do s := !s + \"x\" end; println !s end";
    check("append", program, &["append"], &[]);
    assert_eq!(listing(program).matches("copy").count(), 1);
}

#[test]
fn invariant_arithmetic_leaves_the_loop() {
    let program = "decl a = readInt() in while readInt() do println a * 777 end end";
    let listing = listing(program);
    assert!(listing.find("777") < listing.find("L0:"), "{listing}");
    check("motion", program, &[], &[]);
}

#[test]
fn a_small_loop_is_written_out_four_times() {
    let program = "decl i = new readInt() in while !i < 777 do i := !i + 555 end; !i end";
    check("unwind", program, &[], &[]);
    assert_eq!(listing(program).matches("555").count(), 4);
}

#[test]
fn a_range_is_checked_only_where_it_is_not_known() {
    let checks = |commands: &str| {
        let program = format!(
            "let var a: array 9 of Integer; var i: Integer in begin getint(var i); {commands} end"
        );
        pipeline::compile(&Source::new("test.tri", &program), &options())
            .unwrap()
            .matches("within")
            .count()
    };
    assert_eq!(checks("a[i] := a[i] + 0; i := i + 1; putint(i)"), 2);
    assert_eq!(checks("a[i] := 1; i := i + 1; a[i] := 2"), 2);
    assert_eq!(checks("if i > 0 then if i < 9 then a[i - 1] := 1 else else"), 0);
    assert_eq!(checks("if i < 9 then a[i] := 1 else; a[i] := 2"), 2);
    assert_eq!(checks("a[i] := 1; if a[0] = 1 then i := 9 else; a[i] := 2"), 2);
}

#[test]
fn a_choice_between_constants_has_no_branch() {
    let program =
        "println (if readInt() < 3 then \"a\" else \"b\" end) + (if readInt() then 9 else 2 end)";
    check("refine", program, &["ldelem.ref", "mul"], &["L0"]);
}

#[test]
fn a_constant_divisor_needs_no_check_and_no_remainder_instruction() {
    check("remainders", "readInt() % 10", &[], &["divisionByZero", " rem\n"]);
}

#[test]
fn programs_that_invite_endless_inlining_stay_small() {
    let tower = format!(
        "def twice = fun f -> fun x -> f(f(x)) end end in twice{}(fun x -> x + 1 end)(0) end",
        "(twice)".repeat(30)
    );
    let doubling: String =
        (0..60).map(|n| format!(" f{} = fun x -> f{n}(f{n}(x)) end", n + 1)).collect();
    for program in [
        "(fun x -> x(x) end)(fun x -> x(x) end)",
        "(fun x -> x(x)(x(x)) end)(fun x -> x(x)(x(x)) end)",
        "def nest = fun n, x -> if n then nest(n - 1, {a = x}); nest(n - 1, new x) end end in nest(9, 1) end",
        &tower,
        &format!("decl f0 = fun x -> x * x end{doubling} in f60(readInt()) end"),
    ] {
        let lines = trace(program).last().unwrap().1.lines().count();
        assert!(lines < 10_000, "{lines} lines for {program}");
    }
}

#[test]
fn quadratic_closures_fall_back_to_frames() {
    let functions: String = (0..2000).map(|n| format!("fun x{n} -> ")).collect();
    let sum: Vec<_> = (0..2000).map(|n| format!("x{n}")).collect();
    let program = format!(
        "decl f = new ({functions}{}) in while readInt() do f := (!f)(1) end; println !f end",
        sum.join(" + ")
    );
    assert!(listing(&program).contains("StackFrame"));
}

#[test]
fn the_generator_provokes_every_pass() {
    let manual = include_str!("../../docs/optimiser.md");
    let rows = manual.lines().filter_map(|line| line.strip_prefix("| `")?.split('`').next());
    // CALCF has no range checks.
    let mut idle: BTreeSet<_> = rows.filter(|&pass| pass != "ranges").collect();
    assert!(idle.len() > 10, "the manual's table lists the passes");
    let provokes_the_last = |seed| {
        for (pass, _) in trace(&generate::program(seed, Level::Full).source) {
            idle.remove(pass);
        }
        idle.is_empty()
    };
    assert!((0..200).any(provokes_the_last), "no program provoked {idle:?}");
}
