//! Decides which variables need no local of their own.
//!
//! A-normal form names every value, but IL has an operand stack, and Mono's JIT has few registers
//! for locals. So a value that is used once, next, is computed where it is used; and a value read
//! from a cell that became a local is read again at each use, if the cell cannot have changed.

use super::parts::Parts;
use crate::optimise::closures::Closures;
use crate::optimise::ir::census::Census;
use crate::optimise::ir::{Atom, Block, Exit, Op, Statement, Table, Var};

#[derive(Default)]
pub struct Schedule<'a> {
    /// The statements that are emitted where their result is used.
    pub deferred: Table<Option<&'a Statement>>,
    /// Cells that no one else can see, and that are therefore plain variables.
    pub is_variable: Table<bool>,
    /// The variable cell that this value still equals wherever it is used.
    pub aliases: Table<Option<Var>>,
}

pub struct Scheduler<'a, 'b> {
    pub census: &'b Census,
    pub closures: &'b Closures,
    pub parts: &'b Parts,
    pub schedule: Schedule<'a>,
}

/// A statement that a later one may yet take as an operand.
#[derive(Clone, Copy)]
struct Candidate<'a> {
    var: Var,
    statement: &'a Statement,
    /// Whether it and all that it took are pure.
    is_pure: bool,
}

impl<'a> Scheduler<'a, '_> {
    pub fn run(mut self, main: &'a Block) -> Schedule<'a> {
        self.find_aliases(main, &mut Writes::default());
        self.defer(main);
        self.schedule
    }

    fn is_private(&self, var: Var) -> bool {
        !self.closures.is_captured[var] && !self.parts.crosses[var]
    }

    fn find_aliases(&mut self, block: &Block, writes: &mut Writes) {
        let start = writes.log.len();
        for statement in &block.statements {
            statement.operands().iter().for_each(|&atom| self.check_alias(atom, writes));
            if let Statement::Let(var, op, operands) = statement {
                self.access(*var, *op, operands.first().and_then(|cell| cell.var()), writes);
            }
            if let Statement::Loop(..) = statement {
                writes.last_loop = writes.tick();
            }
            statement.children().for_each(|child| self.find_aliases(child, writes));
        }
        match block.exit {
            Exit::Yield(atom) => self.check_alias(atom, writes),
            // What follows in the text is not reached from here.
            Exit::Repeat(_) => {
                writes.log.drain(start..).rev().for_each(|(cell, time)| writes.times[cell] = time);
            }
        }
    }

    fn access(&mut self, var: Var, op: Op, first: Option<Var>, writes: &mut Writes) {
        if op == Op::NewCell {
            let is_reachable = !self.closures.is_captured[var] || self.closures.is_global(var);
            self.schedule.is_variable[var] = self.census[var].only_accessed() && is_reachable;
        }
        let Some(cell) = first.filter(|&cell| self.schedule.is_variable[cell]) else { return };
        if op.writes_cell() {
            writes.log.push((cell, writes.times[cell]));
            writes.times[cell] = writes.tick();
        } else if self.is_private(cell) && self.is_private(var) {
            writes.times[var] = writes.tick();
            self.schedule.aliases[var] = Some(cell);
        }
    }

    fn check_alias(&mut self, atom: Atom, writes: &Writes) {
        if let Atom::Var(var) = atom
            && let Some(cell) = self.schedule.aliases[var]
            && writes.times[var] < writes.times[cell].max(writes.last_loop)
        {
            self.schedule.aliases[var] = None;
        }
    }

    /// Candidates form a stack, as their values would, so deferring keeps the order of evaluation.
    fn defer(&mut self, block: &'a Block) {
        let mut candidates = Vec::new();
        for run in self.parts.runs(block) {
            candidates.clear();
            for statement in run.statements {
                self.consider(statement, &mut candidates);
                statement.children().for_each(|child| self.defer(child));
            }
            if run.is_part {
                candidates.clear();
            }
        }
        if let Some(atom) = block.exit.value() {
            self.take(&[atom], &mut candidates, |_| true);
        }
    }

    fn consider(&mut self, statement: &'a Statement, candidates: &mut Vec<Candidate<'a>>) {
        let is_expression = |candidate: Candidate| candidate.statement.blocks().is_empty();
        let (var, is_pure) = match *statement {
            Statement::Let(var, ..) if self.schedule.aliases[var].is_some() => return,
            // Nothing can tell whether a pure value was computed before or after a guard.
            Statement::Let(_, Op::Guard(..), _) => {
                let impure = candidates.iter().rposition(|candidate| !candidate.is_pure);
                candidates.drain(..impure.map_or(0, |index| index + 1));
                return;
            }
            Statement::Let(_, op, _) if branches(op) => return candidates.clear(),
            Statement::Let(var, op, ref operands) => {
                // These start their work before they ask for their operands.
                let is_eager = matches!(op, Op::Record(_) | Op::NewCell | Op::Append);
                let accept = |c: Candidate| is_expression(c) && (c.is_pure || !is_eager);
                (var, self.take(operands, candidates, accept) && op.is_pure())
            }
            Statement::If(var, ..) | Statement::Loop(var, _) => {
                self.take(statement.operands(), candidates, |_| true);
                candidates.clear();
                (var, false)
            }
            Statement::Functions(_) => return candidates.clear(),
        };
        if self.census[var].total == 1 && self.is_private(var) && !self.schedule.is_variable[var] {
            candidates.push(Candidate { var, statement, is_pure });
        } else {
            candidates.clear();
        }
    }

    /// Defers the operands that are on top of `candidates`, and tells whether all those are pure.
    fn take(
        &mut self,
        operands: &[Atom],
        candidates: &mut Vec<Candidate<'a>>,
        accept: impl Fn(Candidate) -> bool,
    ) -> bool {
        let mut is_pure = true;
        for &operand in operands.iter().rev() {
            if let Some(top) =
                candidates.pop_if(|top| Atom::Var(top.var) == operand && accept(*top))
            {
                self.schedule.deferred[top.var] = Some(top.statement);
                is_pure &= top.is_pure;
            }
        }
        is_pure
    }
}

/// Whether its code has branches, across which the operand stack is kept empty.
pub fn branches(op: Op) -> bool {
    matches!(
        op,
        Op::Guard(..)
            | Op::Defined(..)
            | Op::Divide(..)
            | Op::Narrow(_, Some(_))
            | Op::Field(_, Some(_))
    )
}

/// When, in the order of the text, each variable cell was last written and each value was read.
#[derive(Default)]
struct Writes {
    times: Table<u32>,
    /// A loop may write any cell before its next turn.
    last_loop: u32,
    log: Vec<(Var, u32)>,
    now: u32,
}

impl Writes {
    fn tick(&mut self) -> u32 {
        self.now += 1;
        self.now
    }
}
