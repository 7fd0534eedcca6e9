//! Making records, reading their fields, and showing them to the runtime.

use std::rc::Rc;

use super::Emitter;
use super::classes::{self, Presence};
use super::flowchart::Test;
use super::repr::Repr;
use super::writer::Writer;
use crate::cil::{self, Instruction, Label, Method, MethodKind};
use crate::optimise::ir::{Atom, Names, Shape, Site, Symbol};
use crate::optimise::types::ClassId;
use crate::runtime::Member;

impl Writer<'_, '_> {
    pub(super) fn new_record(&mut self, class: ClassId, shape: Shape, values: &[Atom]) {
        let fields = self.plan.names.fields(shape).iter().copied().zip(values.iter().copied());
        if !self.emitter.has_own_layout(class) {
            return self.new_runtime_record(fields.collect());
        }
        let constructor = classes::constructor(&self.emitter.record_class(class));
        self.push(Instruction::Newobj(constructor));
        for (name, value) in fields {
            if let Presence::Flag(flag) = self.emitter.presence(class, name) {
                self.extend([Instruction::Dup, Instruction::LdcI4(1), Instruction::Stfld(flag)]);
            }
            let field = self.emitter.record_field(class, name);
            self.initialise(field, value, self.plan.types.field(class, name).into());
        }
    }

    /// Sets a field of the new object on the stack, which starts as all zeros.
    pub(super) fn initialise(&mut self, field: Rc<cil::FieldRef>, value: Atom, repr: Repr) {
        if repr.is_reference() || !matches!(value, Atom::Unit | Atom::Bool(false) | Atom::Int(0)) {
            self.push(Instruction::Dup);
            self.value(value, repr);
            self.push(Instruction::Stfld(field));
        }
    }

    /// The operands are pure, so their order does not matter.
    fn new_runtime_record(&mut self, mut fields: Vec<(Symbol, Atom)>) {
        let names = self.plan.names;
        fields.sort_by_key(|&(name, _)| names.text(name));
        self.extend(name_array(names, fields.iter().map(|&(name, _)| name)));
        self.extend([
            Instruction::LdcI4(fields.len() as i32),
            Instruction::Newarr(cil::Type::Object),
        ]);
        for (index, (_, value)) in (0..).zip(fields) {
            self.extend([Instruction::Dup, Instruction::LdcI4(index)]);
            self.value(value, Repr::Object);
            self.push(Instruction::Stelem(cil::Type::Object));
        }
        let constructor = self.emitter.member(Member::NewRecord);
        self.push(Instruction::Newobj(constructor));
    }

    pub(super) fn require_field(&mut self, record: Atom, name: Symbol, site: Site) {
        let class = self.plan.types.of(record).class;
        if !self.emitter.has_own_layout(class) {
            return;
        }
        if self.plan.types.may_have_field(class, name) {
            let witness = match self.emitter.presence(class, name) {
                Presence::Always => return,
                Presence::NotNull => self.emitter.record_field(class, name),
                Presence::Flag(flag) => flag,
            };
            self.value(record, Repr::Record(class));
            self.push(Instruction::Ldfld(witness));
        } else {
            self.push(Instruction::LdcI4(0));
        }
        self.require(Test::Holds, |this| {
            this.push_name(name);
            this.call_at(Member::FailNoField, site);
        });
    }

    /// The runtime looks for the field, and so checks for it, in a record of its own.
    pub(super) fn field(&mut self, record: Atom, name: Symbol, site: Option<Site>) -> Option<Repr> {
        let class = self.plan.types.of(record).class;
        if !self.emitter.has_own_layout(class) {
            self.value(record, Repr::Object);
            self.push_name(name);
            self.call_at(Member::ReadField, site.unwrap_or(Site(0)));
            return Some(Repr::Object);
        }
        if !self.plan.types.may_have_field(class, name) {
            return self.unreachable(&[record]);
        }
        self.value(record, Repr::Record(class));
        let field = self.emitter.record_field(class, name);
        self.push(Instruction::Ldfld(field));
        Some(self.plan.types.field(class, name).into())
    }
}

impl Emitter<'_> {
    /// The override that gives the runtime a record's fields, to print them. It lists all that the
    /// class has, with null for the value of one that is absent.
    pub(super) fn to_record_method(&mut self, class: ClassId) -> Method {
        use Instruction::{Brfalse, Dup, Ldarg, LdcI4, Ldfld, Newarr, Stelem};
        let (names, types) = (self.plan.names, self.plan.types);
        let mut fields: Vec<_> = types.fields(class).collect();
        fields.sort_by_key(|&name| names.text(name));

        let mut body = name_array(names, fields.iter().copied());
        body.extend([LdcI4(fields.len() as i32), Newarr(cil::Type::Object)]);
        for (index, name) in (0..).zip(fields) {
            let absent = Label(index as u32);
            if let Presence::Flag(flag) = self.presence(class, name) {
                body.extend([Ldarg(0), Ldfld(flag), Brfalse(absent)]);
            }
            body.extend([Dup, LdcI4(index), Ldarg(0), Ldfld(self.record_field(class, name))]);
            body.extend(self.conversion(types.field(class, name).into(), Repr::Object));
            body.extend([Stelem(cil::Type::Object), Instruction::Label(absent)]);
        }
        body.push(self.call(Member::RecordOfPresent));
        let name = classes::overriding(Member::ToRecord, &self.record_class(class));
        classes::method(name, MethodKind::Virtual, body)
    }
}

fn name_array(names: &Names, fields: impl ExactSizeIterator<Item = Symbol>) -> Vec<Instruction> {
    use Instruction::{Dup, LdcI4, Ldstr, Newarr, Stelem};
    let mut code = vec![LdcI4(fields.len() as i32), Newarr(cil::Type::String)];
    for (index, name) in (0..).zip(fields) {
        code.extend([
            Dup,
            LdcI4(index),
            Ldstr(Rc::clone(names.text(name))),
            Stelem(cil::Type::String),
        ]);
    }
    code
}
