//! How much native stack a program needs, so that recursion ends in `stack overflow`, never in a
//! crash: a real overflow kills the process.

use rustc_hash::FxHashMap;

use super::schedule::Schedule;
use crate::limits::CALL_DEPTH;
use crate::optimise::calls::CallGraph;
use crate::optimise::ir::census::Census;
use crate::optimise::ir::{Block, Function, Statement};
use crate::optimise::types::{Family, Types};

/// [`CALL_DEPTH`] levels of this size fit the 2 GB that a thread can be asked for.
const MAX_BYTES_PER_LEVEL: u64 = 3900;
/// The smallest stack that a process starts with, 1 MB on Windows, has this much to spare.
const SPARE_BYTES: u64 = 256 << 10;
/// For the JIT compiler and the collector, which run on the program's stack.
const MARGIN: u64 = 16 << 20;

pub struct Stack {
    /// To ask of the runtime; 0 if the main thread's will do.
    pub bytes: i32,
    bytes_per_level: FxHashMap<Family, u64>,
}

impl Stack {
    pub fn new(
        main: &Block,
        functions: &[&Function],
        (types, calls): (&Types, &CallGraph),
        frame_bytes: impl Fn(&Block, usize) -> u64,
    ) -> Stack {
        let mut frames = FxHashMap::default();
        let mut every_frame_once = frame_bytes(main, 0);
        for function in functions {
            let bytes = frame_bytes(&function.body, function.parameters.len());
            every_frame_once += bytes;
            let largest = frames.entry(types.family(function)).or_default();
            *largest = bytes.max(*largest);
        }
        let bytes_per_level = calls.bytes_per_level(&frames);
        let level = bytes_per_level.values().max().map_or(0, |&most| most.min(MAX_BYTES_PER_LEVEL));
        let total = every_frame_once + level * u64::from(CALL_DEPTH);
        let bytes = if total <= SPARE_BYTES { 0 } else { total + MARGIN };
        Stack { bytes: bytes.min(0x7FF0_0000) as i32, bytes_per_level }
    }

    /// How many levels a call counts as: more than it has if the callee's frame is huge.
    pub fn levels(&self, callee: Family, nesting: u32) -> u32 {
        let bytes = self.bytes_per_level.get(&callee).copied().unwrap_or(0);
        if nesting == 0 { 0 } else { nesting.max(bytes.div_ceil(MAX_BYTES_PER_LEVEL) as u32) }
    }
}

/// A generous guess at the native frame: saved registers, then a slot for each parameter, each
/// local, and each value that waits while a call runs.
pub fn frame_bytes(body: &Block, parameters: usize, census: &Census, schedule: &Schedule) -> u64 {
    let mut slots = parameters;
    body.for_each_own_statement(&mut |statement| {
        let is_local = |&var: &_| census[var].total > 0 && schedule.deferred[var].is_none();
        slots += statement.bound().filter(is_local).count();
        if let Statement::Let(_, op, operands) = statement {
            slots += usize::from(!op.is_pure()) + operands.len() / 4;
        }
    });
    256 + 8 * slots as u64
}
