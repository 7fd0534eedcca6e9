//! How much of the machine's stack a program may use.
//!
//! A real overflow kills the process, so a program counts its calls and stops at [`CALL_DEPTH`].
//! It asks for a stack that holds that many of its largest function. Where that would be too much,
//! the function is cut into smaller parts, and failing that its calls count as several levels.

use std::rc::Rc;

use crate::cil::{self, Instruction, Method, MethodRef, Type};
use crate::limits::CALL_DEPTH;
use crate::runtime::Member;

/// What one level may take. A thread's stack size is an `int32`, which this keeps within.
const LEVEL_BYTES: u64 = 3_968;

/// For the runtime and the JIT compiler, which work on top of the deepest call.
const SPARE_BYTES: u64 = 16 << 20;

/// What can be taken from a main thread on any system.
const ALWAYS_THERE_BYTES: u64 = 128 << 10;

/// What one run of a method and its parts holds on the stack, in bytes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Usage {
    /// The most at any time.
    pub peak: u64,
    /// The most while it waits for a call, if it makes any that is not in tail position.
    pub waiting: Option<u64>,
}

impl Usage {
    /// Of a call alone: the callee's stack is counted with the callee.
    pub const CALL: Usage = Usage { peak: 0, waiting: Some(0) };

    /// Of two things that are never on the stack together.
    pub fn or(self, other: Usage) -> Usage {
        Usage { peak: self.peak.max(other.peak), waiting: self.waiting.max(other.waiting) }
    }

    /// With a native frame of so many bytes beneath it.
    pub fn above(self, bytes: u64) -> Usage {
        Usage { peak: self.peak + bytes, waiting: self.waiting.map(|waiting| waiting + bytes) }
    }

    /// How many levels each of its calls counts as.
    pub fn levels(self) -> u32 {
        self.waiting.map_or(1, |bytes| bytes.div_ceil(LEVEL_BYTES) as u32)
    }
}

thread_local! {
    /// Where Mono inlines a method that branches, the frame or closure and the slot take a word each.
    static INLINED: [(Rc<MethodRef>, u64); 3] = [(Member::Get, 2), (Member::Set, 2), (Member::GetFtn, 1)]
        .map(|(member, words)| (member.reference(), words));
}

/// An estimate from above of a method's native frame. When it does not optimise, a JIT compiler
/// gives a word to each local, each result that it must keep, and each value that crosses a label.
/// The weights lie above what Mono 6.8 and .NET Core 3.1 take on x64, optimising or not.
pub fn frame_bytes(method: &Method) -> u64 {
    use Instruction::{Box, Call, Calli, Callvirt, Dup, Label, Newarr, Newobj, UnboxAny};
    // A fault in the method is reported when the whole assembly is checked.
    let Ok(stacks) = cil::stacks(method) else { return 0 };
    let inlined = INLINED.with(Clone::clone);
    let words = method.body.iter().enumerate().map(|(index, instruction)| {
        if let Call(callee) | Callvirt(callee) = instruction {
            let operands = inlined.iter().find(|(member, _)| member == callee);
            u64::from(callee.signature.result != Type::Void) + operands.map_or(0, |found| found.1)
        } else if let Label(_) = instruction {
            2 * u64::from(stacks.depth_before(index + 1))
        } else if let Newobj(_) | Newarr(_) = instruction {
            3
        } else if let Box(_) = instruction {
            // A box that is opened at once is never made.
            if matches!(method.body.get(index + 1), Some(UnboxAny(_))) { 0 } else { 2 }
        } else {
            u64::from(matches!(instruction, Dup | Calli(_)))
        }
    });
    128 + 8 * (method.locals.len() as u64 + words.sum::<u64>())
}

pub struct StackBudget {
    main: Usage,
    /// The most that any function takes for each level it counts.
    level_bytes: u64,
    /// The most that the function on top takes, which no level counts.
    top_bytes: u64,
}

impl StackBudget {
    pub fn for_main(main: Usage) -> StackBudget {
        StackBudget { main, level_bytes: 0, top_bytes: 0 }
    }

    pub fn add_function(&mut self, usage: Usage) {
        self.top_bytes = self.top_bytes.max(usage.peak);
        if let Some(bytes) = usage.waiting {
            self.level_bytes = self.level_bytes.max(bytes.div_ceil(usage.levels().into()));
        }
    }

    /// The stack to ask for, or 0 if the main thread's will do.
    pub fn bytes(&self) -> i32 {
        let calls = self.level_bytes * u64::from(CALL_DEPTH) + self.top_bytes;
        let needed = self.main.peak + if self.main.waiting.is_some() { calls } else { 0 };
        if needed <= ALWAYS_THERE_BYTES {
            return 0;
        }
        const MEBIBYTE: u64 = 1 << 20;
        (needed + SPARE_BYTES).next_multiple_of(MEBIBYTE).min(2047 * MEBIBYTE) as i32
    }
}
