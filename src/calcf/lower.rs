//! From the resolved syntax tree to core.

use std::mem;
use std::rc::Rc;

use super::predefined::{Predefined, Primitive};
use super::resolve::{Meaning, Names};
use super::syntax::{
    self, Definition, ExprKind as Syntax, Group, Infix, Link, Parameter, Phrase, Prefix, Suffix,
};
use crate::core::{
    Binary, Binding, Constant, Expr, ExprKind, Function, Program, Statement, Unary, Variable,
    VariableId,
};
use crate::options::Echo;
use crate::source::Span;

/// How many links may stand on top of each other before a chain is cut.
const CHAIN_HEIGHT: u32 = 100;

/// `whole` is the span of the source.
pub fn program(program: &syntax::Program, names: Names, echo: Echo, whole: Span) -> Program {
    let mut lowering = Lowering { names, height: 0 };
    let mut statements = Vec::new();
    for (variable, function) in mem::take(&mut lowering.names.prelude) {
        let value = lowering.predefined_value(function, whole);
        statements.push(Statement::Let(Binding { variable, value }));
    }
    for phrase in &program.phrases {
        match phrase {
            Phrase::Define(group) => lowering.group(group, &mut statements),
            Phrase::Evaluate { expr, prints } => {
                let echoes = match echo {
                    Echo::Auto => !prints,
                    Echo::Always => true,
                    Echo::Never => false,
                };
                let mut value = lowering.expr(expr);
                if echoes {
                    value = node(ExprKind::Unary(Unary::PrintLine, value.into()), expr.span);
                }
                statements.push(Statement::Do(value));
            }
        }
    }
    let unit = constant(Constant::Unit, Span { start: whole.end, end: whole.end });
    Program { variables: lowering.names.variables, body: block(statements, unit, whole) }
}

struct Lowering {
    names: Names,
    /// The tallest pile of links in what has been lowered of the innermost chain.
    height: u32,
}

impl Lowering {
    fn expr(&mut self, expr: &syntax::Expr) -> Expr {
        let span = expr.span;
        match &expr.kind {
            Syntax::Literal(value) => constant(value.clone(), span),
            Syntax::Name(name) => match self.names.meaning(name) {
                Meaning::Variable(variable) => node(ExprKind::Variable(variable), span),
                Meaning::Predefined(function) => self.predefined_value(function, span),
            },
            Syntax::Parenthesized(inner) => self.expr(inner),
            Syntax::Sequence(_) | Syntax::Bind(..) => self.block(expr),
            Syntax::Chain(first, links) => {
                self.chain(span, |this| (this.expr(first), &links[..]), Lowering::link)
            }
            Syntax::Postfix(head, suffixes) => {
                self.chain(span, |this| this.head(head, suffixes), Lowering::suffix)
            }
            Syntax::Prefix(prefix, operand) => {
                node(ExprKind::Unary(primitive(*prefix), self.boxed(operand)), span)
            }
            Syntax::Print { newline, operand } => {
                let operand =
                    self.or_constant(operand.as_deref(), Constant::String("".into()), span);
                node(
                    ExprKind::Unary(
                        if *newline { Unary::PrintLine } else { Unary::Print },
                        operand,
                    ),
                    span,
                )
            }
            Syntax::Assign { cell, operator, value } => {
                let kind = ExprKind::Binary(Binary::WriteCell, self.boxed(cell), self.boxed(value));
                Expr { kind, span, blame: operator.start }
            }
            Syntax::Fun(parameters, body) => self.function(parameters, body, span),
            Syntax::If { condition, then, otherwise } => {
                let (condition, then) = (self.boxed(condition), self.boxed(then));
                let otherwise = self.or_constant(otherwise.as_deref(), Constant::Unit, span);
                node(ExprKind::If(condition, then, otherwise), span)
            }
            Syntax::While { condition, body } => {
                node(ExprKind::While(self.boxed(condition), self.boxed(body)), span)
            }
            Syntax::Record(fields) => {
                let fields =
                    fields.iter().map(|field| (field.name.text.clone(), self.value(field)));
                node(ExprKind::Record(fields.collect()), span)
            }
        }
    }

    fn boxed(&mut self, expr: &syntax::Expr) -> Box<Expr> {
        Box::new(self.expr(expr))
    }

    fn or_constant(
        &mut self,
        expr: Option<&syntax::Expr>,
        default: Constant,
        span: Span,
    ) -> Box<Expr> {
        expr.map_or_else(|| constant(default, span).into(), |expr| self.boxed(expr))
    }

    /// Sequences and binders that end in one another make a single block.
    fn block(&mut self, whole: &syntax::Expr) -> Expr {
        let mut statements = Vec::new();
        let mut last = whole;
        loop {
            if let Syntax::Bind(group, body) = &last.kind {
                self.group(group, &mut statements);
                last = body;
            } else if let Syntax::Sequence(parts) = &last.kind
                && let [dropped @ .., kept] = &parts[..]
            {
                statements.extend(dropped.iter().map(|part| Statement::Do(self.expr(part))));
                last = kept;
            } else {
                return block(statements, self.expr(last), whole.span);
            }
        }
    }

    fn group(&mut self, group: &Group, statements: &mut Vec<Statement>) {
        if group.is_recursive() {
            let bindings = group.bindings.iter().map(|binding| self.binding(binding));
            return statements.push(Statement::LetRec(bindings.collect()));
        }
        for binding in &group.bindings {
            let binding = self.binding(binding);
            statements.push(if self.names.refers_to_itself(binding.variable) {
                Statement::LetRec(vec![binding])
            } else {
                Statement::Let(binding)
            });
        }
    }

    fn binding(&mut self, definition: &Definition) -> Binding {
        Binding { variable: self.names.bound_by(&definition.name), value: self.value(definition) }
    }

    fn value(&mut self, Definition { name, parameters, value, .. }: &Definition) -> Expr {
        match parameters {
            Some(parameters) => self.function(parameters, value, name.span.to(value.span)),
            None => self.expr(value),
        }
    }

    fn function(&mut self, parameters: &[Parameter], body: &syntax::Expr, span: Span) -> Expr {
        let parameters =
            parameters.iter().map(|parameter| self.names.bound_by(&parameter.name)).collect();
        let function = Function { parameters, body: self.expr(body), predefined: None };
        node(ExprKind::Function(Rc::new(function)), span)
    }

    /// A predefined function as a value. Its errors point at the name.
    fn predefined_value(&mut self, function: &Predefined, span: Span) -> Expr {
        let (parameters, body) = match function.primitive {
            Primitive::ReadInt => (Vec::new(), ExprKind::ReadInt),
            Primitive::Unary(unary) => {
                let parameter = self.fresh("value", span);
                (
                    vec![parameter],
                    ExprKind::Unary(unary, node(ExprKind::Variable(parameter), span).into()),
                )
            }
        };
        let function =
            Function { parameters, body: node(body, span), predefined: Some(function.name) };
        node(ExprKind::Function(Rc::new(function)), span)
    }

    fn fresh(&mut self, name: &str, span: Span) -> VariableId {
        self.names.variables.push(Variable { name: name.into(), span });
        VariableId(self.names.variables.len() as u32 - 1)
    }

    /// Folds links to the left, onto what `start` gives.
    ///
    /// A tree as tall as the chain is long would overflow the stack of every later pass. So
    /// whenever the part built so far is tall, it goes in a temporary and the rest builds on that.
    /// Links in the operands count too, or nesting would multiply the height.
    fn chain<'s, L: 's>(
        &mut self,
        span: Span,
        start: impl FnOnce(&mut Self) -> (Expr, &'s [L]),
        apply: fn(&mut Self, Expr, &L, Span) -> Expr,
    ) -> Expr {
        let mut tallest = mem::take(&mut self.height);
        let mut temporaries = Vec::new();
        let (mut left, links) = start(self);
        for (index, link) in links.iter().enumerate() {
            if index > 0 && self.height >= CHAIN_HEIGHT {
                tallest = tallest.max(mem::take(&mut self.height));
                let variable = self.fresh("(partial)", left.span);
                let read = node(ExprKind::Variable(variable), left.span);
                temporaries.push(Statement::Let(Binding {
                    variable,
                    value: mem::replace(&mut left, read),
                }));
            }
            left = apply(self, left, link, span);
            self.height += 1;
        }
        self.height = self.height.max(tallest);
        block(temporaries, left, span)
    }

    fn link(&mut self, left: Expr, link: &Link, chain: Span) -> Expr {
        let blame = link.operator_span.start;
        let right = self.expr(&link.operand);
        let boolean = |operand: Expr| {
            let span = operand.span;
            Box::new(Expr { kind: ExprKind::Unary(Unary::ExpectBool, operand.into()), span, blame })
        };
        let known = |value| Box::new(constant(Constant::Bool(value), link.operator_span));
        let kind = match link.operator {
            Infix::And => ExprKind::If(boolean(left), boolean(right), known(false)),
            Infix::Or => ExprKind::If(boolean(left), known(true), boolean(right)),
            Infix::Compare(how) => {
                ExprKind::Binary(Binary::Compare(how), left.into(), right.into())
            }
            Infix::Arithmetic(how) => {
                ExprKind::Binary(Binary::Arithmetic(how), left.into(), right.into())
            }
        };
        Expr { kind, span: chain.to(link.operand.span), blame }
    }

    fn suffix(&mut self, left: Expr, suffix: &Suffix, chain: Span) -> Expr {
        let (kind, span) = match suffix {
            Suffix::Call(arguments, span) => {
                let arguments = arguments.iter().map(|argument| self.expr(argument));
                (ExprKind::Call(left.into(), arguments.collect()), *span)
            }
            Suffix::Field(name) => (ExprKind::Field(left.into(), name.text.clone()), name.span),
        };
        Expr { kind, span: chain.to(span), blame: span.start }
    }

    /// The start of a postfix chain, and the suffixes that remain. A predefined function that is
    /// called at once, with the right number of arguments, becomes its primitive.
    fn head<'s>(&mut self, head: &syntax::Expr, suffixes: &'s [Suffix]) -> (Expr, &'s [Suffix]) {
        if let Syntax::Name(name) = &head.kind
            && let Meaning::Predefined(function) = self.names.meaning(name)
            && let [Suffix::Call(arguments, span), rest @ ..] = suffixes
        {
            let direct = |kind| (Expr { kind, span: head.span.to(*span), blame: span.start }, rest);
            match (function.primitive, &arguments[..]) {
                (Primitive::ReadInt, []) => return direct(ExprKind::ReadInt),
                (Primitive::Unary(unary), [operand]) => {
                    return direct(ExprKind::Unary(unary, self.boxed(operand)));
                }
                (Primitive::ReadInt | Primitive::Unary(_), _) => {}
            }
        }
        (self.expr(head), suffixes)
    }
}

fn primitive(prefix: Prefix) -> Unary {
    match prefix {
        Prefix::Minus => Unary::Negate,
        Prefix::Plus => Unary::ExpectNumber,
        Prefix::Not => Unary::Not,
        Prefix::Bang => Unary::ReadOrNot,
        Prefix::Star => Unary::ReadCell,
        Prefix::New => Unary::NewCell,
    }
}

/// An expression whose errors point at its start.
fn node(kind: ExprKind, span: Span) -> Expr {
    Expr { kind, span, blame: span.start }
}

fn constant(value: Constant, span: Span) -> Expr {
    node(ExprKind::Constant(value), span)
}

fn block(statements: Vec<Statement>, result: Expr, span: Span) -> Expr {
    if statements.is_empty() {
        result
    } else {
        node(ExprKind::Block(statements, result.into()), span)
    }
}
