//! Arguments that are not evaluated at the call.

use std::cell::RefCell;
use std::rc::Rc;

use super::environment::Environment;
use super::release::{self, Holder, Orphans};
use super::value::Value;
use crate::core::{Expr, Laziness};

pub struct Suspension<'p>(RefCell<Content<'p>>);

#[derive(Clone)]
pub enum Content<'p> {
    /// An argument, and the environment of its call.
    Waiting(Laziness, &'p Expr, Environment<'p>),
    Kept(Value<'p>),
}

impl<'p> Suspension<'p> {
    pub fn new(content: Content<'p>) -> Rc<Self> {
        Rc::new(Suspension(RefCell::new(content)))
    }

    pub fn content(&self) -> Content<'p> {
        self.0.borrow().clone()
    }

    /// Gives the value that is kept: an earlier one, if the argument used itself meanwhile.
    pub fn keep(&self, value: Value<'p>) -> Value<'p> {
        if let Content::Kept(first) = &*self.0.borrow() {
            return first.clone();
        }
        self.0.replace(Content::Kept(value.clone()));
        value
    }
}

impl<'p> Holder<'p> for Suspension<'p> {
    fn hand_over(&mut self, orphans: &mut Orphans<'p>) {
        match self.0.replace(Content::Kept(Value::Unit)) {
            Content::Waiting(_, _, scope) => orphans.adopt_environment(scope),
            Content::Kept(value) => orphans.adopt(value),
        }
    }
}

impl Drop for Suspension<'_> {
    fn drop(&mut self) {
        release::contents(self);
    }
}
