//! Freeing values without recursion.
//!
//! Cells, records, scopes and suspensions can form a chain a million long, which Rust would drop
//! down the native stack. So each hands what it holds to a work list, and goes empty.

use std::rc::Rc;

use super::environment::{Environment, Scope};
use super::suspension::Suspension;
use super::value::{Cell, Record, Value};

pub trait Holder<'p> {
    /// Gives up every value and environment held.
    fn hand_over(&mut self, orphans: &mut Orphans<'p>);
}

/// The holders whose last reference has gone.
pub struct Orphans<'p>(Vec<Orphan<'p>>);

enum Orphan<'p> {
    Cell(Cell<'p>),
    Record(Record<'p>),
    Scope(Scope<'p>),
    Suspension(Suspension<'p>),
}

/// Frees all that only `holder` keeps alive.
pub fn contents<'p>(holder: &mut impl Holder<'p>) {
    let mut orphans = Orphans(Vec::new());
    holder.hand_over(&mut orphans);
    while let Some(mut orphan) = orphans.0.pop() {
        match &mut orphan {
            Orphan::Cell(cell) => cell.hand_over(&mut orphans),
            Orphan::Record(record) => record.hand_over(&mut orphans),
            Orphan::Scope(scope) => scope.hand_over(&mut orphans),
            Orphan::Suspension(suspension) => suspension.hand_over(&mut orphans),
        }
    }
}

impl<'p> Orphans<'p> {
    pub fn adopt(&mut self, value: Value<'p>) {
        match value {
            Value::Cell(cell) => self.0.extend(Rc::into_inner(cell).map(Orphan::Cell)),
            Value::Record(record) => self.0.extend(Rc::into_inner(record).map(Orphan::Record)),
            Value::Function(closure) => self.adopt_environment(closure.scope),
            Value::Unit | Value::Bool(_) | Value::Int(_) | Value::Float(_) | Value::String(_) => {}
            Value::Array(_) => {}
        }
    }

    pub fn adopt_suspension(&mut self, suspension: Rc<Suspension<'p>>) {
        self.0.extend(Rc::into_inner(suspension).map(Orphan::Suspension));
    }

    pub fn adopt_environment(&mut self, environment: Environment<'p>) {
        self.0.extend(environment.into_scope().map(Orphan::Scope));
    }
}
