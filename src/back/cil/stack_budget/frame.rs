//! How large a frame a JIT compiler gives a method on the machine's stack.

use std::rc::Rc;

use crate::back::cil::check;
use crate::back::cil::model::{Instruction, Method, MethodRef, Signature, Type};
use crate::back::cil::runtime::Member;

/// How many registers every system has for arguments and other computed values. Windows has the
/// fewest.
pub const REGISTERS: usize = 4;

thread_local! {
    /// The extra words that a call to each of these members takes when it is inlined. The first
    /// three branch, so each operand (the frame or closure, and the slot's number) needs a word.
    /// The last makes an object.
    static INLINED: [(Rc<MethodRef>, u64); 4] =
        [(Member::Get, 2), (Member::Set, 2), (Member::GetFtn, 1), (Member::TextCopy, 3)]
            .map(|(member, words)| (member.reference(), words));
}

/// An upper estimate of the bytes in a method's native frame. When it does not optimise, a JIT
/// compiler gives a word to each local, each result that it must keep, and each value that is on
/// the stack at a label. The weights are above what Mono 6.8 and .NET Core 3.1 take on x64,
/// optimising or not.
pub fn frame_bytes(method: &Method) -> u64 {
    use Instruction::{Box, Call, Calli, Callvirt, Dup, Label, Newobj, UnboxAny};
    // A fault in the method is reported when the whole assembly is checked.
    let Ok(stacks) = check::stacks(method) else { return 0 };
    let inlined = INLINED.with(Clone::clone);
    let words = method.body.iter().enumerate().map(|(index, instruction)| {
        if let Call(callee) | Callvirt(callee) = instruction {
            let operands = inlined.iter().find(|(member, _)| member == callee);
            u64::from(callee.signature.result != Type::Void) + operands.map_or(0, |found| found.1)
        } else if let Label(_) = instruction {
            2 * u64::from(stacks.depth_before(index + 1))
        } else if let Newobj(_) = instruction {
            3
        } else if let Box(_) = instruction {
            // A box that is unboxed at once is never made.
            if matches!(method.body.get(index + 1), Some(UnboxAny(_))) { 0 } else { 2 }
        } else {
            u64::from(matches!(instruction, Dup | Calli(_)))
        }
    });
    let waiting = waiting_values(method, |index| stacks.depth_before(index).into());
    128 + 8 * (method.locals.len() as u64 + words.sum::<u64>() + waiting + argument_words(method))
}

/// The words for arguments that do not fit in registers. The frame has an area in which it passes
/// them, as wide as its widest call. It may also hold a copy of each that it receives.
fn argument_words(method: &Method) -> u64 {
    let on_stack = |signature: &Signature| arguments(signature).saturating_sub(REGISTERS);
    let widest_call = method.body.iter().filter_map(called).map(on_stack).max().unwrap_or(0);
    (widest_call + on_stack(&method.name.signature)) as u64
}

fn arguments(signature: &Signature) -> usize {
    signature.parameters.len() + usize::from(signature.instance)
}

/// The signature of the method that an instruction calls, if it calls one.
fn called(instruction: &Instruction) -> Option<&Signature> {
    use Instruction::{Call, Calli, Callvirt, Newobj};
    if let Call(callee) | Callvirt(callee) | Newobj(callee) = instruction {
        Some(&callee.signature)
    } else if let Calli(signature) = instruction {
        Some(signature)
    } else {
        None
    }
}

/// How many values are computed and then saved in the frame while they wait on the operand stack.
/// That happens when a call runs, since it may use any register, and when the registers run out.
fn waiting_values(method: &Method, depth_before: impl Fn(usize) -> u32) -> u64 {
    use Instruction::{Binary, Compare, Conv, Ldelem, Ldfld, Ldsfld, Neg, UnboxAny};
    // The height of the stack at each such value that has not been saved yet.
    let mut unsaved = Vec::new();
    let mut saved = 0;
    for (index, instruction) in method.body.iter().enumerate() {
        if let Some(signature) = called(instruction) {
            let has_result =
                signature.result != Type::Void || matches!(instruction, Instruction::Newobj(_));
            let beneath = depth_before(index + 1).saturating_sub(u32::from(has_result));
            saved += unsaved.drain(..).filter(|&height| height <= beneath).count() as u64;
        } else if let Binary(_) | Compare(_) | Conv(_) | Neg | Ldfld(_) | Ldsfld(_) | Ldelem(_)
        | UnboxAny(_) = instruction
        {
            let top = depth_before(index + 1);
            unsaved.truncate(unsaved.partition_point(|&height| height < top));
            unsaved.push(top);
            if unsaved.len() > REGISTERS {
                unsaved.remove(0);
                saved += 1;
            }
        } else {
            unsaved.truncate(unsaved.partition_point(|&height| height <= depth_before(index)));
        }
    }
    saved
}
