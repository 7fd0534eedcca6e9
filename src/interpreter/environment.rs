//! Environments: persistent chains of scopes, one for each binding, recursive group or call.
//!
//! A variable always lies at the same depth of the chain. Each scope also has a shortcut to an
//! ancestor, placed as in Myers's "An Applicative Random-Access Stack" (1983), so that adding a
//! scope takes constant time and reaching any depth takes logarithmic time.

use std::cell::RefCell;
use std::rc::Rc;

use super::release::{self, Holder, Orphans};
use super::value::{Closure, Value};
use crate::core::{Binding, Function, VariableId};

#[derive(Clone)]
pub struct Environment<'p>(Rc<Scope<'p>>);

pub struct Scope<'p> {
    depth: u32,
    /// Neither is there at depth 0.
    parent: Option<Environment<'p>>,
    shortcut: Option<Environment<'p>>,
    slots: RefCell<Vec<Slot<'p>>>,
}

enum Slot<'p> {
    Undefined,
    Value(Value<'p>),
    /// A closure over this very scope, as a recursive function is. Holding it whole would make a
    /// cycle of counted references, which would never be freed.
    Recursive(&'p Function),
}

/// Where each variable lies, noted whenever it is bound, and so before it is read.
pub struct Addresses(Vec<Address>);

#[derive(Clone, Copy, Default)]
struct Address {
    depth: u32,
    slot: u32,
}

impl Addresses {
    pub fn new(variables: usize) -> Addresses {
        Addresses(vec![Address::default(); variables])
    }

    fn note(&mut self, variables: impl Iterator<Item = VariableId>, depth: u32) {
        for (variable, slot) in variables.zip(0..) {
            self.0[variable.index()] = Address { depth, slot };
        }
    }
}

impl<'p> Environment<'p> {
    pub fn empty() -> Self {
        let slots = RefCell::default();
        Environment(Rc::new(Scope { depth: 0, parent: None, shortcut: None, slots }))
    }

    pub fn bind(
        self,
        variables: &[VariableId],
        values: Vec<Value<'p>>,
        addresses: &mut Addresses,
    ) -> Self {
        addresses.note(variables.iter().copied(), self.0.depth + 1);
        self.extend(values.into_iter().map(Slot::Value).collect())
    }

    /// Opens the scope of a recursive group, whose values [`Self::define`] then fills in.
    pub fn declare(self, group: &[Binding], addresses: &mut Addresses) -> Self {
        addresses.note(group.iter().map(|binding| binding.variable), self.0.depth + 1);
        self.extend(group.iter().map(|_| Slot::Undefined).collect())
    }

    /// Gives a variable of the innermost scope its value.
    pub fn define(&self, variable: VariableId, value: Value<'p>, addresses: &Addresses) {
        let slot = addresses.0[variable.index()].slot as usize;
        self.0.slots.borrow_mut()[slot] = match value {
            Value::Function(closure) if Rc::ptr_eq(&closure.scope.0, &self.0) => {
                Slot::Recursive(closure.function)
            }
            value => Slot::Value(value),
        };
    }

    /// `None` if the variable is declared but not yet defined.
    pub fn get(&self, variable: VariableId, addresses: &Addresses) -> Option<Value<'p>> {
        let Address { depth, slot } = addresses.0[variable.index()];
        let scope = self.at_depth(depth);
        match &scope.0.slots.borrow()[slot as usize] {
            Slot::Undefined => None,
            Slot::Value(value) => Some(value.clone()),
            Slot::Recursive(function) => {
                Some(Value::Function(Closure { function, scope: scope.clone() }))
            }
        }
    }

    /// The innermost scope, if nothing else refers to it.
    pub fn into_scope(self) -> Option<Scope<'p>> {
        Rc::into_inner(self.0)
    }

    fn extend(self, slots: Vec<Slot<'p>>) -> Self {
        // Two shortcuts of equal length in a row are spanned by one.
        let near = self.shortcut();
        let far = near.shortcut();
        let equal = self.0.depth - near.0.depth == near.0.depth - far.0.depth;
        let shortcut = Some(if equal { far } else { &self }.clone());
        let (depth, slots) = (self.0.depth + 1, RefCell::new(slots));
        Environment(Rc::new(Scope { depth, parent: Some(self), shortcut, slots }))
    }

    fn shortcut(&self) -> &Self {
        self.0.shortcut.as_ref().unwrap_or(self)
    }

    fn at_depth(&self, depth: u32) -> &Self {
        let mut here = self;
        while here.0.depth > depth
            && let Some(parent) = &here.0.parent
        {
            here = if here.shortcut().0.depth >= depth { here.shortcut() } else { parent };
        }
        here
    }
}

impl<'p> Holder<'p> for Scope<'p> {
    fn hand_over(&mut self, orphans: &mut Orphans<'p>) {
        for slot in self.slots.get_mut().drain(..) {
            if let Slot::Value(value) = slot {
                orphans.adopt(value);
            }
        }
        for outer in [self.shortcut.take(), self.parent.take()].into_iter().flatten() {
            orphans.adopt_environment(outer);
        }
    }
}

impl Drop for Scope<'_> {
    fn drop(&mut self) {
        release::contents(self);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::core::{Constant, Expr, ExprKind};

    #[test]
    fn a_recursive_function_does_not_keep_its_scope_alive() {
        let kind = || ExprKind::Constant(Constant::Unit);
        let unit = || Expr { kind: kind(), span: Default::default(), blame: 0 };
        let function = &Function { parameters: Vec::new(), body: unit(), predefined: None };
        let (variable, mut addresses) = (VariableId(0), Addresses::new(1));

        let group = [Binding { variable, value: unit() }];
        let scope = Environment::empty().declare(&group, &mut addresses);
        let closure = Closure { function, scope: scope.clone() };
        scope.define(variable, Value::Function(closure), &addresses);

        assert!(matches!(scope.get(variable, &addresses), Some(Value::Function(_))));
        assert!(scope.into_scope().is_some());
    }
}
