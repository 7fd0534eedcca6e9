//! Deep and runaway recursion under the limits that a shell can set.

use std::process::Command;

use super::program;
use crate::support::{Outcome, RUNTIMES, SCHEMES, calcf2il, finish, tool};

/// A Mac's limits, and much tighter ones.
const STACK_LIMITS: [&str; 2] = ["ulimit -Ss 8192 && ulimit -Hs 65520", "ulimit -s 1024"];

/// Builds the program in both schemes, and runs each build on each runtime under each limit.
fn for_each_run(name: &str, runtimes: &[&str], limits: &[&str], check: impl Fn(Outcome, &str)) {
    let folder = tempfile::tempdir().unwrap();
    let exe = folder.path().join("program.exe");
    for (scheme, flags) in SCHEMES {
        let built = finish(calcf2il().arg(program(name)).args(flags).arg("-o").arg(&exe), b"");
        assert_eq!(built.status, 0, "{}", built.stderr);
        for runtime in runtimes {
            for limit in limits {
                let mut shell = Command::new("sh");
                shell.arg("-c").arg(format!("{limit} && exec \"$0\" \"$1\""));
                let outcome = finish(shell.arg(tool(runtime)).arg(&exe), b"1");
                check(outcome, &format!("{name}, {scheme}, {runtime}, {limit}"));
            }
        }
    }
}

fn assert_overflows(name: &str, output: &str, runtimes: &[&str], limits: &[&str]) {
    for_each_run(name, runtimes, limits, |Outcome { stdout, stderr, status }, run| {
        assert!(stderr.ends_with(": error: stack overflow\n"), "{run}: {stderr:.500}");
        assert_eq!((status, stdout.as_str(), stderr.lines().count()), (70, output, 1), "{run}");
    });
}

fn assert_goes_deep(runtimes: &[&str], limits: &[&str]) {
    for_each_run("deep.calcf", runtimes, limits, |outcome, run| {
        assert!(outcome == Outcome::success("500000\n"), "{run}: {:.500}", outcome.stderr);
    });
}

#[test]
fn runaway_recursion_overflows_under_any_limit_on_the_stack() {
    assert_overflows("runaway.calcf", "start\n", &RUNTIMES, &STACK_LIMITS);
}

#[test]
fn a_limit_on_the_stack_takes_nothing_from_the_depth() {
    assert_goes_deep(&RUNTIMES, &STACK_LIMITS);
}

/// .NET Core 3.1 does not start in much less than 3 GB of address space.
#[cfg(target_os = "linux")]
#[test]
fn runaway_recursion_overflows_before_it_fills_the_address_space() {
    let programs =
        [("runaway.calcf", "start\n"), ("runaway-allocating.calcf", "start\n"), ("arrays.tri", "")];
    for (name, output) in programs {
        assert_overflows(name, output, &["mono"], &["ulimit -v 524288", "ulimit -d 262144"]);
    }
    assert_overflows("arrays.tri", "", &["dotnet"], &["ulimit -v 3500000"]);
}

/// .NET aborts if the program's stack is granted and then too little is left for itself. That would
/// happen a little above the least address space in which it starts, which differs by version.
#[cfg(target_os = "linux")]
#[test]
fn the_stack_leaves_dotnet_room_under_any_limit_on_the_address_space() {
    let limit = |eighths_of_a_gibibyte: u32| format!("ulimit -v {}", eighths_of_a_gibibyte << 17);
    let starts = |eighths: &u32| {
        let mut shell = Command::new("sh");
        shell
            .arg("-c")
            .arg(format!("{} && exec \"$0\" run -e 1 --runtime dotnet", limit(*eighths)));
        shell.arg(env!("CARGO_BIN_EXE_calcf2il")).env("CALCF2IL_DOTNET", tool("dotnet"));
        finish(&mut shell, b"") == Outcome::success("1\n")
    };
    let least = (8..128).find(starts).expect(".NET should start in 16 GiB");
    let limits = Vec::from_iter((least + 1..least + 8).map(limit));
    let limits = Vec::from_iter(limits.iter().map(String::as_str));
    for_each_run("deep.calcf", &["dotnet"], &limits, |outcome, run| {
        let overflows = outcome.status == 70 && outcome.stderr.ends_with("stack overflow\n");
        assert!(overflows || outcome == Outcome::success("500000\n"), "{run}: {outcome:.500?}");
    });
}

#[cfg(target_os = "linux")]
#[test]
fn two_gigabytes_of_address_space_give_the_whole_depth() {
    assert_goes_deep(&["mono"], &["ulimit -v 2097152"]);
}

/// Mono's log counts the collections. Without the runtime's ballast there are about ten.
#[test]
fn a_runaway_recursion_that_allocates_needs_few_full_collections() {
    let mut run = calcf2il();
    run.args(["run", "--runtime", "mono"]).arg(program("runaway-allocating.calcf"));
    let folder = tempfile::tempdir().unwrap();
    let log = folder.path().join("log");
    run.env("MONO_LOG_LEVEL", "debug").env("MONO_LOG_MASK", "gc").env("MONO_LOG_DEST", &log);
    assert_eq!(finish(&mut run, b"1").status, 70);
    let collections = std::fs::read_to_string(log).unwrap().matches("GC_MAJOR_SWEEP").count();
    assert!((1..=3).contains(&collections), "{collections} full collections");
}
