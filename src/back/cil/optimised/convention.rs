//! Calling conventions: what a call passes, and how.
//!
//! A call passes these, in order:
//! - the closure or the record, as `this`, unless the function is lifted to a static method;
//! - how many more calls may nest, if the callee can reach a recursion;
//! - the arguments;
//! - for a lifted function, the variables that it captures.

use std::rc::Rc;

use super::repr::Repr;
use super::statics::Static;
use super::{Emitter, Plan, identifier};
use crate::back::cil::model::{self, ClassRef, FieldRef, MethodRef};
use crate::back::cil::stack_budget::REGISTERS;
use crate::middle::optimise::analyses::closures::Form;
use crate::middle::optimise::ir::Var;
use crate::middle::optimise::types::Family;

/// The most parameters that a function gets, unless it is in a cycle of tail calls.
const MAX_PARAMETERS: usize = 32;

#[derive(Clone)]
pub struct Convention {
    pub method: Rc<MethodRef>,
    /// Whether the first slot says how many more calls may nest.
    pub counts_depth: bool,
    /// The representation of each value that is passed, apart from `this`.
    pub slots: Vec<Repr>,
    /// The static fields that carry the last slots, if there are too many for parameters. This is
    /// safe because programs have one thread, and the callee reads the fields before it does
    /// anything else.
    pub overflow: Vec<Rc<FieldRef>>,
    pub result: Repr,
}

impl Emitter<'_> {
    /// The convention of a call that is known to go to `function`.
    pub(super) fn direct_convention(&mut self, function: Var) -> Convention {
        if let Some(convention) = self.conventions.get(&function) {
            return convention.clone();
        }
        let plan = self.plan;
        let family = plan.family(function);
        let convention = if plan.closures.forms[function] == Some(Form::Lifted) {
            let name = identifier(&plan.names.label(function));
            self.convention(
                family,
                &plan.closures.captures[function],
                0,
                |this, parameters, result| this.static_classes.declare(name, parameters, result),
            )
        } else {
            let owner = self.class(plan.owner_class(function));
            self.invoke_convention(family, owner)
        };
        self.conventions.insert(function, convention.clone());
        convention
    }

    /// The convention of a call to any closure of the family, through the method that `owner`
    /// declares.
    pub(super) fn invoke_convention(&mut self, family: Family, owner: Rc<ClassRef>) -> Convention {
        let name = match self.plan.objects.embedded_in.get(&family.class) {
            Some(&(class, field)) => format!("{}_{}", self.field_name(class, field), family.arity),
            None => format!("Invoke{}", family.arity),
        };
        self.convention(family, &[], 1, |_, parameters, result| {
            let signature = model::Signature { instance: true, parameters, result };
            Rc::new(MethodRef { owner: Some(owner), name, signature })
        })
    }

    /// `receivers` is 1 if `this` is passed, else 0. `declare` makes the method from the types of
    /// its parameters and result.
    fn convention(
        &mut self,
        family: Family,
        captures: &[Var],
        receivers: usize,
        declare: impl FnOnce(&mut Self, Vec<model::Type>, model::Type) -> Rc<MethodRef>,
    ) -> Convention {
        let Plan { types, calls, .. } = self.plan;
        let counts_depth = calls.counts_depth(family);
        let mut slots = Vec::from_iter(counts_depth.then_some(Repr::Int));
        slots.extend((0..family.arity).map(|index| Repr::from(types.parameter(family, index))));
        slots.extend(captures.iter().map(|&var| self.plan.stored_repr(var)));

        // If a callee needs more stack for its arguments than its caller has, a runtime either
        // ignores `tail.` or makes the call very slowly. So a cycle of tail calls uses only registers.
        let room = if calls.in_tail_cycle(family) { REGISTERS } else { MAX_PARAMETERS } - receivers;
        let parameters = slots.iter().take(room).map(|&repr| self.ty(repr)).collect();
        let overflow = (slots.iter().enumerate().skip(room))
            .map(|(index, &repr)| self.static_field(Static::Argument(index, repr)))
            .collect();
        let result = types.result(family).into();
        let result_type = self.ty(result);
        let method = declare(self, parameters, result_type);
        Convention { method, counts_depth, slots, overflow, result }
    }
}
