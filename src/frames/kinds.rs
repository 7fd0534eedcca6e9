//! What kind of value an expression is known to give, if it gives one at all.
//!
//! The knowledge comes from constants and primitives, and flows through the names bound to them.
//! Nothing is known of a parameter, a call, a field or a cell's content.

use rustc_hash::FxHashMap;

use super::tree::{NodeId, bindings, for_each_child};
use crate::core::{Binary, Constant, Expr, ExprKind, Program, Statement, Unary, VariableId};

/// The kinds that save a check when they are known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Int,
    Bool,
    Function { parameters: usize },
}

#[derive(Debug, Default)]
pub struct Kinds {
    expressions: FxHashMap<NodeId, Kind>,
    variables: FxHashMap<VariableId, Kind>,
}

impl Kinds {
    pub fn of(program: &Program) -> Kinds {
        let mut kinds = Kinds::default();
        kinds.visit(&program.body);
        kinds
    }

    pub fn get(&self, expr: &Expr) -> Option<Kind> {
        self.expressions.get(&NodeId::of(expr)).copied()
    }

    pub fn is(&self, expr: &Expr, kind: Kind) -> bool {
        self.get(expr) == Some(kind)
    }

    fn visit(&mut self, expr: &Expr) {
        if let ExprKind::Block(statements, result) = &expr.kind {
            statements.iter().for_each(|statement| self.visit_statement(statement));
            self.visit(result);
        } else {
            for_each_child(expr, |child| self.visit(child));
        }
        if let Some(kind) = self.deduce(expr) {
            self.expressions.insert(NodeId::of(expr), kind);
        }
    }

    fn visit_statement(&mut self, statement: &Statement) {
        if let Statement::Do(effect) = statement {
            self.visit(effect);
        }
        // What shows at a glance comes first, so that recursive functions know one another.
        for binding in bindings(statement) {
            self.bind(binding.variable, self.deduce(&binding.value));
        }
        for binding in bindings(statement) {
            self.visit(&binding.value);
            self.bind(binding.variable, self.get(&binding.value));
        }
    }

    fn bind(&mut self, variable: VariableId, kind: Option<Kind>) {
        self.variables.extend(kind.map(|kind| (variable, kind)));
    }

    /// The kind of an expression, from what is known of its parts so far.
    fn deduce(&self, expr: &Expr) -> Option<Kind> {
        let common = |one, other| self.get(one).filter(|&kind| self.is(other, kind));
        match &expr.kind {
            ExprKind::Constant(Constant::Int(_)) | ExprKind::ReadInt => Some(Kind::Int),
            ExprKind::Constant(Constant::Bool(_)) | ExprKind::While(..) => Some(Kind::Bool),
            ExprKind::Constant(Constant::Unit | Constant::Float(_) | Constant::String(_)) => None,
            ExprKind::Variable(variable) => self.variables.get(variable).copied(),
            ExprKind::Block(_, result) => self.get(result),
            ExprKind::Function(it) => Some(Kind::Function { parameters: it.parameters.len() }),
            ExprKind::If(_, then, otherwise) => common(then, otherwise),
            ExprKind::Call(..) | ExprKind::Record(_) | ExprKind::Field(..) => None,
            ExprKind::Unary(op, operand) => of_unary(*op, self.get(operand)),
            ExprKind::Binary(Binary::Arithmetic(_), left, right) => {
                common(left, right).filter(|&kind| kind == Kind::Int)
            }
            ExprKind::Binary(Binary::Compare(_), ..) => Some(Kind::Bool),
            ExprKind::Binary(Binary::WriteCell, _, value) => self.get(value),
        }
    }
}

fn of_unary(op: Unary, operand: Option<Kind>) -> Option<Kind> {
    match op {
        Unary::Negate | Unary::ExpectNumber => operand.filter(|&kind| kind == Kind::Int),
        Unary::ReadOrNot => operand.filter(|&kind| kind == Kind::Bool),
        Unary::Not | Unary::ExpectBool => Some(Kind::Bool),
        Unary::ToInt => Some(Kind::Int),
        Unary::Print | Unary::PrintLine => operand,
        Unary::NewCell | Unary::ReadCell | Unary::ToString => None,
    }
}
