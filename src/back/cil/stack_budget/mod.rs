//! How much of the machine's stack a compiled program asks for, in either scheme.
//!
//! A real overflow kills the process, so a program counts its calls and stops at [`CALL_DEPTH`].
//! It asks for a stack that holds that many levels of its largest function. Where that would be too
//! much, a call counts as several levels. Each scheme says only how many bytes of the machine's
//! stack one of its calls holds.

mod frame;

use crate::base::limits::CALL_DEPTH;

pub use frame::{REGISTERS, frame_bytes};

const MEBIBYTE: u64 = 1 << 20;

/// A thread's stack size is an `int32`.
const MOST_BYTES: u64 = 2047 * MEBIBYTE;

/// The bytes that one level may take, so that [`CALL_DEPTH`] levels fit in [`MOST_BYTES`].
const LEVEL_BYTES: u64 = 3_968;

/// Extra stack for the garbage collector and the JIT compiler, which work on top of the deepest
/// call. The runtime's `CallDepth` relies on this much being there when it fits the limit to a
/// smaller stack.
const SPARE_BYTES: u64 = 16 * MEBIBYTE;

/// The stack that a main thread can spare on any system.
const ALWAYS_THERE_BYTES: u64 = 128 << 10;

/// How many levels a call counts as, if it holds so much stack.
pub fn levels(bytes: u64) -> u32 {
    bytes.div_ceil(LEVEL_BYTES) as u32
}

pub struct StackBudget {
    /// The bytes of the frames that are on the stack at most once, however deep the calls go.
    pub fixed_bytes: u64,
    /// The most that any call holds for each level that it counts as.
    pub level_bytes: u64,
}

impl StackBudget {
    /// The stack to ask for, or 0 if the main thread's will do.
    pub fn bytes(&self) -> i32 {
        let needed = self.fixed_bytes + self.level_bytes.min(LEVEL_BYTES) * u64::from(CALL_DEPTH);
        if needed <= ALWAYS_THERE_BYTES {
            return 0;
        }
        (needed + SPARE_BYTES).next_multiple_of(MEBIBYTE).min(MOST_BYTES) as i32
    }
}
