//! Splits the code of a very long function into parts, each a method.
//!
//! A JIT compiler's time and stack grow faster than a method's length, and `.maxstack` has a limit.
//! Splitting is easy in this scheme: all state is in the frame, so any code can move to a method
//! that is given it.

use std::rc::Rc;

use super::call::Position;
use super::{Draft, STACKFRAME, Translator, method};
use crate::cil::{Instruction::*, MethodRef, Type};
use crate::core::{Expr, ExprKind};
use crate::frames::native_stack::frame_bytes;

/// A method is full at this many instructions and comments: some hundreds of lines of source.
const FULL: usize = 4_000;

impl Translator<'_> {
    fn is_full(&self) -> bool {
        self.draft.body.instructions.len() >= FULL
    }

    pub(super) fn has_no_room_for(&self, expr: &Expr) -> bool {
        use ExprKind::{Constant, Function, Variable};
        self.is_full() && !matches!(expr.kind, Constant(_) | Variable(_) | Function(_))
    }

    pub(super) fn expression_in_part(&mut self, expr: &Expr, at: Position) {
        let part = self.part(None, Type::Object, |this| match at {
            Position::Tail => this.result(expr),
            Position::Inner => {
                this.value(expr);
                this.emit([Ret]);
            }
        });
        match at {
            Position::Tail => self.emit([Ldloc(STACKFRAME), Tail, Call(part), Ret]),
            Position::Inner => self.emit([Ldloc(STACKFRAME), Call(part)]),
        }
    }

    /// Writes the code of each item, which leaves the stack as it finds it. With a `target`, the
    /// items fill in an object of that type, which is on top of the stack.
    pub(super) fn each<T>(
        &mut self,
        items: impl Iterator<Item = T>,
        target: Option<Type>,
        write: impl Fn(&mut Self, T),
    ) {
        let mut items = items.peekable();
        let write_until_full = |this: &mut Self, items: &mut dyn Iterator<Item = T>| {
            while !this.is_full()
                && let Some(item) = items.next()
            {
                write(this, item);
            }
        };
        write_until_full(self, &mut items);
        while items.peek().is_some() {
            // A part takes the target and gives it back.
            let part = self.part(target.clone(), target.clone().unwrap_or(Type::Void), |this| {
                write_until_full(this, &mut items);
                this.emit([Ret]);
            });
            self.emit([Ldloc(STACKFRAME), Call(part)]);
        }
    }

    /// Writes a method that takes the target, if any, and the frame.
    fn part(
        &mut self,
        target: Option<Type>,
        result: Type,
        write: impl FnOnce(&mut Self),
    ) -> Rc<MethodRef> {
        let caller = std::mem::replace(&mut self.draft, Draft::new());
        let names: &[&str] = if target.is_some() { &["target", "frame"] } else { &["frame"] };
        self.draft.body.extend((0..names.len() as u32).map(Ldarg));
        self.emit([Stloc(STACKFRAME)]);
        write(self);
        let part = std::mem::replace(&mut self.draft, caller);

        let (whole, parts) = (&self.routine.name, &mut self.routine.parts);
        let parameters = target.into_iter().chain([Type::Object]).collect();
        let name =
            MethodRef::global(format!("{whole}_Part{}", parts.len() + 1), parameters, result);
        let comment = format!("A part of {whole}, which is too long for one method.");
        let method = method(name.clone(), names, part.body, vec![comment]);
        self.draft.part_bytes = self.draft.part_bytes.max(frame_bytes(&method) + part.part_bytes);
        parts.push(method);
        name
    }
}
