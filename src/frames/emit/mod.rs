//! Writes the methods. The code of an expression leaves one object on the stack, and the local
//! `stackframe` always holds the current frame.

mod call;
mod expression;
mod name;
mod parts;
mod primitive;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::layout::{FrameId, Placed};
use super::native_stack::{Usage, frame_bytes};
use super::{Facts, comments};
use crate::cil::{Body, Instruction, Method, MethodKind, MethodRef, Type};
use crate::core::Function;
use crate::runtime::{Class, Member};
use Instruction::{Comment, Ldarg, LdcI4, Ldloc, Ldnull, Remark, Ret, Stloc};

/// The index of the local `stackframe`, in every method.
const STACKFRAME: u32 = 0;

/// The translation of a function or of the program: its method, then any parts split off it.
pub struct Code {
    pub methods: Vec<Method>,
    pub usage: Usage,
}

pub struct Translator<'a> {
    facts: &'a Facts<'a>,
    members: FxHashMap<Member, Rc<MethodRef>>,
    needs_far_jumps: bool,
    routine: Routine,
    draft: Draft,
}

/// The state of the function being translated, or of the program.
#[derive(Default)]
struct Routine {
    name: String,
    frame: FrameId,
    /// What each of its calls counts as, toward the limit on depth.
    levels: u32,
    waits_for_calls: bool,
    parts: Vec<Method>,
}

/// The method being written.
#[derive(Default)]
struct Draft {
    body: Body,
    /// The locals that hold closures while their arguments are evaluated, outermost call first.
    closures: Vec<u32>,
    open_calls: usize,
    line_shown: u32,
    /// The most stack that a part called from here takes.
    part_bytes: u64,
}

impl Draft {
    fn new() -> Draft {
        let mut draft = Draft::default();
        draft.body.new_local("stackframe", Class::StackFrame.ty());
        draft
    }
}

impl<'a> Translator<'a> {
    pub(super) fn new(facts: &'a Facts<'a>) -> Translator<'a> {
        let (members, routine, draft) = Default::default();
        Translator { facts, members, needs_far_jumps: false, routine, draft }
    }

    pub fn main(&mut self) -> Code {
        let name = MethodRef::global("Main", Vec::new(), Type::Void);
        // `Main` is on the stack only once, so its size need not count.
        self.begin(&name, FrameId::MAIN, 1);
        self.emit([Ldnull]);
        self.runtime(Member::NewFrame);
        self.enter_frame();
        self.effect(&self.facts.program.body);
        self.emit([Ret]);
        self.finish(name, &[], comments::main(self.facts))
    }

    pub fn function(&mut self, placed: &Placed) -> Code {
        // Only the finished code tells how large it is.
        let code = self.function_counting(placed, 1);
        match code.usage.levels() {
            1 => code,
            levels => self.function_counting(placed, levels),
        }
    }

    fn function_counting(&mut self, placed: &Placed, levels: u32) -> Code {
        let name = self.method_of(placed.function);
        self.begin(&name, placed.frame, levels);
        self.emit([Ldarg(0)]);
        self.enter_frame();
        self.result(&placed.function.body);
        self.finish(name, &["frame"], comments::function(self.facts, placed))
    }

    fn method_of(&self, function: &Function) -> Rc<MethodRef> {
        let name = format!("f{}", self.facts.layout.number(function));
        MethodRef::global(name, vec![Type::Object], Type::Object)
    }

    fn begin(&mut self, name: &MethodRef, frame: FrameId, levels: u32) {
        self.routine = Routine { name: name.name.clone(), frame, levels, ..Routine::default() };
        self.draft = Draft::new();
    }

    fn finish(&mut self, name: Rc<MethodRef>, parameters: &[&str], comments: Vec<String>) -> Code {
        let (routine, draft) = (std::mem::take(&mut self.routine), std::mem::take(&mut self.draft));
        let mut methods = vec![method(name, parameters, draft.body, comments)];
        let bytes = frame_bytes(&methods[0]) + draft.part_bytes;
        let usage = Usage { bytes, waits_for_calls: routine.waits_for_calls };
        methods.extend(routine.parts);
        Code { methods, usage }
    }

    /// Makes the frame on the stack the current one, with room for its locals.
    fn enter_frame(&mut self) {
        let frame = self.facts.layout.frame(self.routine.frame);
        let locals = frame.slots.len() - frame.arguments;
        self.emit([Stloc(STACKFRAME), Ldloc(STACKFRAME), LdcI4(locals as i32)]);
        self.runtime(Member::InitLocals);
    }

    fn emit<const N: usize>(&mut self, instructions: [Instruction; N]) {
        self.draft.body.extend(instructions);
    }

    fn remark(&mut self, text: impl Into<Rc<str>>) {
        self.emit([Remark(text.into())]);
    }

    /// Calls a member of the runtime.
    fn runtime(&mut self, member: Member) {
        let method = self.members.entry(member).or_insert_with(|| member.reference()).clone();
        self.draft.body.push(if method.name == ".ctor" {
            Instruction::Newobj(method)
        } else if method.signature.instance {
            Instruction::Callvirt(method)
        } else {
            Instruction::Call(method)
        });
    }

    /// Calls a member that can fail, and would then blame the source at `offset`.
    fn runtime_at(&mut self, member: Member, offset: u32) {
        let at = self.facts.source.position(offset);
        self.emit([LdcI4(at.line as i32), Remark("line".into())]);
        self.emit([LdcI4(at.column as i32), Remark("column".into())]);
        self.runtime(member);
    }

    /// Quotes the source line that holds `offset`, unless this method is past it.
    fn show_line(&mut self, offset: u32) {
        let line = self.facts.source.position(offset).line;
        if line > self.draft.line_shown {
            self.draft.line_shown = line;
            self.emit([Comment(comments::source_line(self.facts.source, offset).into())]);
        }
    }
}

fn method(name: Rc<MethodRef>, parameters: &[&str], body: Body, comments: Vec<String>) -> Method {
    Method {
        name,
        kind: MethodKind::Plain,
        parameter_names: parameters.iter().map(|&name| name.to_owned()).collect(),
        locals: body.locals,
        body: body.instructions,
        comments,
    }
}
