//! The binary's allocator. It reserves little memory that it does not use, and when the system
//! refuses more, it ends the process with a message and an exit status.
//!
//! Rust's own answer to a refused allocation is to abort. Stable Rust has no hook for that, so the
//! allocator itself ends the process. The code that does so must not allocate.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::ffi::{c_int, c_long};
use std::fmt::Display;
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Once, OnceLock};
use std::time::Duration;
use std::{hint, panic, thread};

use mimalloc::MiMalloc;

use super::failure::ENVIRONMENT_STATUS;
use super::output;
use crate::base::error::{RUN_TIME_ERROR_STATUS, RunTimeError};
use crate::base::source::Source;
use crate::interpreter::recursion;
use crate::shell::harness;

const NO_HEAP: &str = "error: out of memory\n";
const NO_STACK: &str = "error: out of memory: the system refused more stack\n\
                        The more deeply a program is nested, the more stack it takes.\n";

/// What a Rust program ends with after a panic.
const PANIC_STATUS: u8 = 101;

/// The program that is being interpreted, if any. A refused allocation is its run-time error.
static PROGRAM: OnceLock<Source> = OnceLock::new();

/// The mimalloc allocator, except that it ends the process where mimalloc would return null.
pub struct Allocator;

// SAFETY: each method hands its arguments to mimalloc, and gives back the same pointer.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        configure_once();
        exit_if_null(unsafe { MiMalloc.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        configure_once();
        exit_if_null(unsafe { MiMalloc.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        exit_if_null(unsafe { MiMalloc.realloc(block, layout, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { MiMalloc.dealloc(block, layout) }
    }
}

#[inline]
fn exit_if_null(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        report_full_heap();
    }
    block
}

#[cold]
fn report_full_heap() -> ! {
    let Some(source) = PROGRAM.get() else { report_and_exit(NO_HEAP, ENVIRONMENT_STATUS) };
    if let Some(offset) = recursion::latest_deep_call() {
        let error = RunTimeError { source, offset, message: "stack overflow" };
        report_and_exit(format_args!("{error}\n"), RUN_TIME_ERROR_STATUS)
    }
    report_and_exit(format_args!("{}: {NO_HEAP}", source.name()), RUN_TIME_ERROR_STATUS)
}

/// Installs a panic hook that reports a refused stack as a lack of memory. Stacks do not come from
/// the allocator: `stacker` or the standard library maps them, and both panic on failure.
pub fn report_refused_stacks() {
    // Standard output allocates its buffer on first use, which must not be the last flush.
    let _ = io::stdout();
    let usual = panic::take_hook();
    panic::set_hook(Box::new(move |panic| match panic.payload().downcast_ref::<String>() {
        Some(message) if is_lack_of_memory(message) => {
            report_and_exit(NO_STACK, ENVIRONMENT_STATUS)
        }
        _ => {
            usual(panic);
            // A release build does not unwind, so no destructor would kill the harness's children.
            if cfg!(panic = "abort") {
                report_and_exit("", PANIC_STATUS);
            }
        }
    }));
}

/// From now on, running out of heap is a run-time error of this program, as it would be if the
/// program were compiled.
pub fn report_as_run_time_error(program: &Source) {
    PROGRAM.get_or_init(|| program.clone());
}

/// How many of the wanted worker threads memory has room for, and at least one.
///
/// This is asked beforehand because a thread that starts with no memory left may abort the process
/// from inside the C library, where no message can be given.
pub fn workers_that_fit(wanted: usize) -> usize {
    /// A generous bound on one worker's stacks and heap, for an ordinary program.
    const WORKER_BYTES: usize = 32 << 20;
    let mut workers = wanted;
    while workers > 1 && !has_room(workers.saturating_mul(WORKER_BYTES)) {
        workers /= 2;
    }
    workers
}

/// Whether the system grants so many bytes. They are given back untouched.
fn has_room(bytes: usize) -> bool {
    let Ok(layout) = Layout::array::<u8>(bytes.max(1)) else { return false };
    // SAFETY: the size is not zero, and the block is freed as it was allocated.
    unsafe {
        // Without `black_box`, Rust may remove an allocation that is never used.
        let block = hint::black_box(System.alloc(layout));
        if !block.is_null() {
            System.dealloc(block, layout);
        }
        !block.is_null()
    }
}

/// The allocator configures itself on first use, because the standard library allocates before
/// `main` starts.
#[inline]
fn configure_once() {
    static ONCE: Once = Once::new();
    ONCE.call_once(reserve_little);
}

/// Makes the allocators reserve less address space: mimalloc would take 1 GiB at a time, and glibc
/// 64 MiB for each thread. A limit such as `ulimit -v` counts reserved addresses even if they are
/// never used, which would leave too few for stacks.
fn reserve_little() {
    /// The number of `mi_option_arena_reserve` in `mimalloc.h`, for which the crate has no name.
    /// The option's value is in KiB.
    const ARENA_RESERVE: c_int = 23;
    unsafe extern "C" {
        fn mi_option_set(option: c_int, value: c_long);
    }
    // SAFETY: both calls only set a number, and at the first allocation there is one thread.
    unsafe {
        mi_option_set(ARENA_RESERVE, 64 << 10);
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        libc::mallopt(libc::M_ARENA_MAX, 1);
    }
}

/// Whether a panic is about a thread that could not start, or quotes the system's error for a lack
/// of memory.
fn is_lack_of_memory(message: &str) -> bool {
    // Windows has NOT_ENOUGH_MEMORY, OUTOFMEMORY and COMMITMENT_LIMIT. Unix has ENOMEM.
    let codes: &[&str] = if cfg!(windows) {
        &["(os error 8)", "(os error 14)", "(os error 1455)"]
    } else {
        &["(os error 12)"]
    };
    message.starts_with("failed to spawn thread") || codes.iter().any(|code| message.contains(code))
}

#[cold]
fn report_and_exit(report: impl Display, status: u8) -> ! {
    static IS_ENDING: AtomicBool = AtomicBool::new(false);
    if IS_ENDING.swap(true, Ordering::SeqCst) {
        // Another thread ran out of memory first. This one waits while that one prints the report
        // and ends the process.
        thread::sleep(Duration::from_secs(5));
    } else {
        output::flush_before_exit();
        let _ = io::stdout().flush();
        let _ = write!(io::stderr(), "{report}");
        harness::stop_children(status);
    }
    // `process::exit` would tidy up first. That takes locks of the standard library, which may be
    // held by the very code whose allocation was refused.
    signal_hook::low_level::exit(status.into())
}
