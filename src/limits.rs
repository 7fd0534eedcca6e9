//! The limits that every engine shares, and the stack that makes them safe.

/// The largest source file, in bytes.
pub const SOURCE_BYTES: usize = 16 << 20;

/// How deep constructs may nest. Long sums, sequences and binding lists are not nesting.
pub const NESTING: usize = 10_000;

/// How many calls may be in progress: one more is a `stack overflow`. Tail calls do not count.
/// The language promises 500,000.
pub const CALL_DEPTH: u32 = 1 << 19;

/// Runs `work` on a stack that holds any walk of a tree within [`NESTING`], dropping included.
///
/// The passes can then be plain recursive functions. Pages are committed only when touched, and
/// a call from inside `work` costs nothing.
pub fn with_deep_stack<T>(work: impl FnOnce() -> T) -> T {
    const BYTES: usize = if cfg!(debug_assertions) { 3 << 30 } else { 1 << 30 };
    stacker::maybe_grow(BYTES / 2, BYTES, work)
}
