//! Making a closure, and calling one.

use std::rc::Rc;

use super::{STACKFRAME, Translator};
use crate::cil::{Instruction::*, Signature, Type};
use crate::core::{Expr, Function};
use crate::frames::kinds::Kind;
use crate::runtime::{Class, Member};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Position {
    /// The value is the function's result.
    Tail,
    Inner,
}

impl Translator<'_> {
    pub(super) fn closure(&mut self, function: &Function) {
        self.emit([Ldloc(STACKFRAME), Ldftn(self.method_of(function))]);
        self.runtime(Member::NewClosure);
        self.emit([LdcI4(function.parameters.len() as i32), Remark("parameters".into())]);
        self.runtime(Member::Taking);
    }

    /// In tail position, the code also returns.
    pub(super) fn call(&mut self, callee: &Expr, arguments: &[Expr], blame: u32, at: Position) {
        self.value(callee);
        if !self.facts.kinds.is(callee, Kind::Function { parameters: arguments.len() }) {
            self.emit([LdcI4(arguments.len() as i32), Remark("arguments".into())]);
            self.runtime_at(Member::Callee, blame);
        }
        let closure = self.closure_local();
        self.emit([Stloc(closure)]);
        self.draft.open_calls += 1;
        self.new_frame(closure, arguments);
        self.draft.open_calls -= 1;

        let (parameters, result) = (vec![Type::Object], Type::Object);
        let calli = Calli(Rc::new(Signature { instance: false, parameters, result }));
        self.emit([Ldloc(closure)]);
        self.runtime(Member::GetFtn);
        match at {
            Position::Tail => self.emit([Tail, calli, Ret]),
            Position::Inner => {
                let levels = LdcI4(self.routine.levels as i32);
                self.routine.waits_for_calls = true;
                self.emit([levels.clone(), Remark("levels of depth".into())]);
                self.runtime_at(Member::Enter, blame);
                self.emit([calli, levels]);
                self.runtime(Member::Leave);
            }
        }
    }

    /// Leaves the callee's frame on the stack, with the arguments in it.
    fn new_frame(&mut self, closure: u32, arguments: &[Expr]) {
        self.emit([Ldloc(closure)]);
        self.runtime(Member::GetSF);
        self.runtime(Member::NewFrame);
        self.emit([Dup, LdcI4(arguments.len() as i32)]);
        self.runtime(Member::InitArgs);
        let frame = Some(Class::StackFrame.ty());
        self.each(arguments.iter().zip(1..), frame, |this, (argument, slot)| {
            this.show_line(argument.span.start);
            this.emit([Dup, LdcI4(slot)]);
            this.remark(format!("argument {slot}"));
            this.value(argument);
            this.runtime(Member::Set);
        });
    }

    /// A local that no enclosing call is using.
    fn closure_local(&mut self) -> u32 {
        let draft = &mut self.draft;
        if draft.open_calls == draft.closures.len() {
            draft.closures.push(draft.body.new_local("closure", Class::Closure.ty()));
        }
        draft.closures[draft.open_calls]
    }
}
