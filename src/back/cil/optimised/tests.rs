//! What the passes and the code generator achieve together, as seen in the final listing.
//!
//! `middle::optimise::pass_tests` tests each pass alone. That the passes keep a program's meaning
//! is for the cases and the property tests to show.

use std::collections::BTreeSet;

use crate::base::limits::with_deep_stack;
use crate::base::options::{Options, Scheme};
use crate::base::source::Source;
use crate::pipeline;
use crate::tools::generate;
use crate::tools::generate::generated::Level;

fn options() -> Options {
    Options { scheme: Scheme::Optimised, ..Options::default() }
}

fn trace(program: &str) -> Vec<(&'static str, String)> {
    let source = Source::new("test.calcf", program);
    with_deep_stack(|| {
        crate::middle::optimise::trace(&pipeline::front_end(&source, &options()).unwrap())
    })
}

fn listing(program: &str) -> String {
    pipeline::compile(&Source::new("test.calcf", program), &options()).unwrap().replace('\'', "")
}

/// A word to look for in listings. `baseline` is a program whose listing has the word, which shows
/// that its absence from another listing is no accident of spelling.
#[derive(Clone, Copy)]
struct Mark {
    word: &'static str,
    baseline: &'static str,
}

/// Asserts that the program's listing has each word of `present` and none of `absent`.
#[track_caller]
fn check(program: &str, present: &[&str], absent: &[Mark]) {
    let text = listing(program);
    present.iter().for_each(|word| assert!(text.contains(word), "no {word} in\n{text}"));
    for Mark { word, baseline } in absent {
        assert!(listing(baseline).contains(word), "no {word} even in the listing of {baseline}");
        assert!(!text.contains(word), "{word} in\n{text}");
    }
}

const MIXED_KINDS: &str = "(if readInt() then 1 else true end) * 3";
const UNKNOWN_FUNCTION: &str = "(if readInt() then fun -> 1 end else fun -> 2 end end)()";
const RECURSION: &str = "def f(n) = if n then {a = f(n - 1)} else {} end in f(readInt()) end";
const UNKNOWN_TAIL_CALL: &str = "decl f = new fun n -> 0 end in
    f := fun n -> if n then (!f)(n - 1) else 1 end end; (!f)(readInt()) end";

const BOXING: Mark = Mark { word: " box ", baseline: MIXED_KINDS };
const CHECKING: Mark = Mark { word: "Operators::", baseline: MIXED_KINDS };
const BRANCHING: Mark = Mark { word: "L0", baseline: MIXED_KINDS };
const CLOSURE: Mark = Mark { word: "Invoke", baseline: UNKNOWN_FUNCTION };
const VIRTUAL_CALL: Mark = Mark { word: "callvirt", baseline: UNKNOWN_FUNCTION };
const RECORD: Mark = Mark { word: "newobj instance void Record", baseline: RECURSION };
const DEPTH: Mark = Mark { word: "depthLeft", baseline: RECURSION };
const GUARD: Mark = Mark { word: "stackOverflow", baseline: RECURSION };
const TAIL_CALL: Mark = Mark { word: "tail.", baseline: UNKNOWN_TAIL_CALL };
const CELL: Mark = Mark { word: "AnyCell", baseline: "if readInt() then new 1 else new 2 end" };

#[test]
fn known_kinds_are_unboxed_beside_an_untypable_corner() {
    let program = "def odd = if readInt() then 1 else \"s\" end i = new 0 in
        while !i < readInt() do i := !i * 3 + 1 end; println odd; println !i end";
    check(program, &["write(int32)", "write(object)"], &[CHECKING, CELL]);
}

#[test]
fn closures_and_records_that_are_only_taken_apart_are_never_made() {
    let program = "def add = fun k -> fun x -> {sum = x + k} end end in add(readInt())(2).sum end";
    check(program, &[" add\n"], &[CLOSURE, RECORD, BOXING]);
}

#[test]
fn unused_code_goes_but_its_errors_stay() {
    check(
        "decl a = readInt() b = a * 777 c = 1 / a in 0 end",
        &["divisionByZero"],
        &[Mark { word: "777", baseline: "readInt() * 777" }],
    );
}

#[test]
fn mutual_tail_calls_become_a_loop() {
    let program = "declrec even = fun n -> if n then odd(n - 1) else true end end
        odd = fun n -> if n then even(n - 1) else false end end in even(readInt()) end";
    let baseline = "def even(n) = if n then not even(n - 1) else true end in even(readInt()) end";
    check(program, &[], &[TAIL_CALL, DEPTH, Mark { word: "Program::even", baseline }]);
}

#[test]
fn a_tail_call_fits_the_four_registers_of_windows() {
    let program = "decl f = new fun n, a, b, c, d -> 0 end in
        f := fun n, a, b, c, d -> if n then (!f)(n - 1, b, c, d, a) else a end end;
        (!f)(readInt(), 1, 2, 3, 4) end";
    // The closure itself takes the fourth register.
    let call = "::Invoke5(int32, int32, int32)";
    let text = listing(program);
    let tail_calls = Vec::from_iter(text.split("tail.\n").skip(1).flat_map(|it| it.lines().next()));
    assert!(!tail_calls.is_empty() && tail_calls.iter().all(|it| it.ends_with(call)), "{text}");
}

#[test]
fn a_result_that_no_one_reads_is_not_boxed() {
    let program =
        "def walk = fun n -> if n then walk(n - 1); print n end end in walk(readInt()); 0 end";
    check(program, &[], &[BOXING]);
}

#[test]
fn recursion_is_specialised_on_a_known_function() {
    let program = "def sum = fun f, n -> if n then f(n) + sum(f, n - 1) else 0 end end
        in sum(fun x -> x * x end, readInt()) + sum(fun x -> x + 1 end, readInt()) end";
    check(program, &[], &[CLOSURE]);
}

#[test]
fn a_polymorphic_function_is_copied_for_each_type() {
    let program = "def last = fun n, x, y -> if n then print n; last(n - 1, y, x); x else y end end
        in println last(readInt(), 1, 2); println last(readInt(), 0.5, 1.5) end";
    check(program, &[], &[BOXING]);
}

#[test]
fn a_record_that_goes_round_a_loop_is_kept_in_locals() {
    let program =
        "def go = fun p -> if p.x < 9 then go({x = p.x + 1, y = p.y * 2}) else p.y end end
        in go({x = readInt(), y = 1}) end";
    check(program, &[], &[RECORD]);
}

/// The start of a program that builds a list. A test puts its own record in place of `NODE`.
const BUILD: &str = "def build = fun n -> if n then NODE else {empty = true} end end";

#[test]
fn a_getter_is_stored_as_its_value() {
    let node = "decl rest = build(n - 1) in {empty = false, tail = fun -> rest end} end";
    let program = BUILD.replace("NODE", node) + " in build(readInt()).tail().empty end";
    check(&program, &[], &[CLOSURE, VIRTUAL_CALL]);
}

#[test]
fn a_record_of_closures_is_one_object() {
    let program = "def counter = fun n -> def c = new n self = {
            add = fun k -> if k then c := !c + 1; self.add(k - 1) + 1 else !c end end,
            get = fun -> !c end
        } in self end end
        last = new counter(0) in while readInt() do println (!last).add(2); last := counter(1) end end";
    check(program, &["add_"], &[CLOSURE]);
}

#[test]
fn a_cell_that_one_closure_uses_is_its_field() {
    let program = "def counter = fun -> decl c = new 0 in fun -> c := !c + 1 end end end
        last = new counter() in while readInt() do println (!last)(); last := counter() end end";
    check(program, &["Invoke0"], &[CELL]);
}

#[test]
fn a_new_cell_in_a_record_is_a_mutable_field() {
    let program = "def last = new {count = new 0} in while readInt() do
        println (!last).count := !(!last).count + 1; if readInt() then last := {count = new 5, other = 1} end end end";
    check(program, &["int32 count_0"], &[CELL]);
}

#[test]
fn a_constant_record_is_made_once_and_its_tag_takes_no_room() {
    let program = BUILD.replace("NODE", "{empty = false, tail = build(n - 1)}")
        + " in build(readInt()).empty end";
    let baseline = "println {empty = readInt() > 0}";
    check(&program, &["stsfld class Record"], &[Mark { word: "bool empty", baseline }]);
}

#[test]
fn only_recursion_is_guarded() {
    let recursive = "def f = fun n -> if n then f(n - 1) * 3 else 1 end end in f(readInt()) end";
    check(recursive, &["stackOverflow"], &[]);
    check("def f = fun n -> n * 3 end in f(readInt()) end", &[], &[GUARD]);
}

#[test]
fn a_value_of_two_kinds_gets_a_fast_path() {
    check(MIXED_KINDS, &["isinst", "mul\n"], &[]);
}

#[test]
fn a_printed_text_is_never_built() {
    let joining = Mark { word: "append", baseline: "\"n = \" + readInt() == \".\"" };
    check("println \"n = \" + readInt() + \".\"", &[], &[joining]);
}

#[test]
fn appending_in_a_loop_copies_only_the_first_text() {
    let program = "decl s = new \"\" in while readInt() do s := !s + \"x\" end; println !s end";
    check(program, &["append"], &[]);
    assert_eq!(listing(program).matches("copy").count(), 1);
}

#[test]
fn invariant_arithmetic_leaves_the_loop() {
    let program = "decl a = readInt() in while readInt() do println a * 777 end end";
    let listing = listing(program);
    let [product, top] = ["777", "L0:"].map(|word| listing.find(word).unwrap());
    assert!(product < top && listing.matches("777").count() == 1, "{listing}");
}

#[test]
fn a_small_loop_is_written_out_four_times() {
    let program = "decl i = new readInt() in while !i < 777 do i := !i + 555 end; !i end";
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
    check(program, &["ldelem.ref", "mul"], &[BRANCHING]);
}

#[test]
fn a_constant_divisor_needs_no_check_and_no_remainder_instruction() {
    let baseline = "readInt() % readInt()";
    let absent = ["divisionByZero", " rem\n"].map(|word| Mark { word, baseline });
    check("readInt() % 10", &[], &absent);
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
    assert!(!listing(UNKNOWN_FUNCTION).contains("StackFrame"));
}

/// Boxes that wait in every frame would make each collection of the deep stack slow.
#[test]
fn a_recursion_that_lacks_its_base_case_boxes_nothing() {
    check("def f(n) = n * f(n - 1) + n in f(readInt()) end", &["stackOverflow"], &[BOXING]);
}

#[test]
fn the_generator_provokes_every_pass() {
    let manual = include_str!("../../../../docs/students/optimiser.md");
    let (_, manual) = manual.split_once("\n## Passes").unwrap();
    let rows = manual.lines().filter_map(|line| line.strip_prefix("| `")?.split('`').next());
    // CALCF has no range checks.
    let mut idle: BTreeSet<_> = rows.filter(|&pass| pass != "range-check-elimination").collect();
    assert!(idle.len() > 10, "the manual's table lists the passes");
    let leaves_none_idle = |seed| {
        for (pass, _) in trace(&generate::program(seed, Level::Full).source) {
            idle.remove(pass);
        }
        idle.is_empty()
    };
    assert!((0..200).any(leaves_none_idle), "no program provoked {idle:?}");
}
