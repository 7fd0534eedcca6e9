//! What each instruction takes from the stack and leaves on it (ECMA-335 III.1.5, III.3, III.4).

use std::rc::Rc;

use super::fault::{FaultKind, Wanted};
use super::flow::{Machine, Step};
use super::stack::StackType;
use crate::cil::{
    BinaryOp, CompareOp, Condition, Conversion, FieldRef, Instruction, MethodRef, Signature, Type,
};

impl Machine<'_> {
    pub fn apply(&mut self, instruction: &Instruction) -> Step {
        use Instruction as I;
        match instruction {
            I::Label(label) => self.arrive(*label)?,
            I::Comment(_) | I::Remark(_) => {}

            I::LdcI4(_) => self.push(StackType::Int32)?,
            I::LdcI8(_) => self.push(StackType::Int64)?,
            I::LdcR8(_) => self.push(StackType::Float)?,
            I::Ldstr(_) => self.push_as(&Type::String)?,
            I::Ldnull => self.push(StackType::OBJECT)?,
            I::Ldarg(index) => self.push_as(&self.argument(*index)?)?,
            I::Starg(index) => self.pop_as(&self.argument(*index)?)?,
            I::Ldloc(index) => self.push_as(&self.local(*index)?)?,
            I::Stloc(index) => self.pop_as(&self.local(*index)?)?,
            I::Dup => {
                let (top, _) = self.stacks.pop(self.stack).ok_or(FaultKind::Underflow)?;
                self.push(top)?;
            }
            I::Pop => drop(self.pop()?),

            I::Binary(op) => self.binary(*op)?,
            I::Neg => {
                let operand = self.pop_wanted(Wanted::Number)?;
                self.push(operand)?;
            }
            I::Compare(op) => {
                self.pop_compared(matches!(op, CompareOp::Ceq | CompareOp::CgtUn))?;
                self.push(StackType::Int32)?;
            }
            I::Conv(conversion) => {
                self.pop_wanted(Wanted::Number)?;
                self.push(match conversion {
                    Conversion::I4 => StackType::Int32,
                    Conversion::I8 => StackType::Int64,
                    Conversion::R8 => StackType::Float,
                })?;
            }

            I::Br(label) => {
                self.branch(*label)?;
                self.end_block();
            }
            I::Brtrue(label) | I::Brfalse(label) => {
                self.pop_wanted(Wanted::IntegerOrReference)?;
                self.branch(*label)?;
            }
            I::BranchIf(condition, label) => {
                self.pop_compared(matches!(condition, Condition::Eq | Condition::NeUn))?;
                self.branch(*label)?;
            }
            I::Ret => self.ret()?,
            I::Throw => {
                self.pop_as(&Type::Object)?;
                self.end_block();
            }

            I::Try if !self.stack.is_empty() => return Err(FaultKind::TryWithStack),
            I::Try | I::Finally => {}
            I::Catch(class) => self.push_as(&Type::Class(class.clone()))?,
            I::EndTry | I::Endfinally => self.end_block(),
            I::Leave(label) => {
                self.end_block();
                self.branch(*label)?;
            }

            I::Tail => self.begin_tail_call(),
            I::Call(method) => self.call(method)?,
            I::Callvirt(method) => {
                suitable(method.signature.instance)?;
                self.call(method)?;
            }
            I::Calli(signature) => {
                self.pop_as(&Type::NativeInt)?;
                self.invoke(signature)?;
            }
            I::Ldftn(method) => {
                self.members.method(method)?;
                self.push(StackType::NativeInt)?;
            }
            I::Newobj(constructor) => self.construct(constructor)?,

            I::Ldfld(field) | I::Ldsfld(field) => {
                self.reach_field(field, matches!(instruction, I::Ldsfld(_)))?;
                self.push_as(&field.ty)?;
            }
            I::Stfld(field) | I::Stsfld(field) => {
                self.pop_as(&field.ty)?;
                self.reach_field(field, matches!(instruction, I::Stsfld(_)))?;
            }

            I::Box(ty) => self.convert(ty, &Type::Object)?,
            I::UnboxAny(ty) => self.convert(&Type::Object, ty)?,
            // On a value type, these leave the value in its box.
            I::Isinst(ty) | I::Castclass(ty) => {
                suitable(*ty != Type::Void)?;
                self.convert(&Type::Object, if ty.is_reference() { ty } else { &Type::Object })?;
            }

            I::Newarr(element) => self.convert(&Type::Int32, &array_of(element)?)?,
            I::Ldelem(element) => {
                self.pop_as(&Type::Int32)?;
                self.convert(&array_of(element)?, element)?;
            }
            I::Stelem(element) => {
                self.pop_as(element)?;
                self.pop_as(&Type::Int32)?;
                self.pop_as(&array_of(element)?)?;
            }
        }
        Ok(())
    }

    fn local(&self, index: u32) -> Step<Type> {
        let local = self.method.locals.get(index as usize);
        local.map(|local| local.ty.clone()).ok_or(FaultKind::NoSuchLocal(index))
    }

    fn argument(&self, index: u32) -> Step<Type> {
        let MethodRef { owner, signature, .. } = &*self.method.name;
        let ty = match index.checked_sub(signature.instance.into()) {
            Some(parameter) => signature.parameters.get(parameter as usize).cloned(),
            None => owner.clone().map(Type::Class),
        };
        ty.ok_or(FaultKind::NoSuchArgument(index))
    }

    fn binary(&mut self, op: BinaryOp) -> Step {
        use BinaryOp::*;
        let result = match op {
            Add | Sub | Mul | Div | Rem => self.pop_pair(Wanted::Number)?,
            And | Or | Xor => self.pop_pair(Wanted::Integer)?,
            Shl | Shr | ShrUn => {
                self.pop_as(&Type::Int32)?;
                self.pop_wanted(Wanted::Integer)?
            }
        };
        self.push(result)
    }

    fn pop_compared(&mut self, takes_references: bool) -> Step {
        let top = self.stacks.pop(self.stack);
        let by_identity = takes_references && top.is_some_and(|(top, _)| top.is_reference());
        let wanted = if by_identity { Wanted::Type(StackType::OBJECT) } else { Wanted::Number };
        self.pop_pair(wanted).map(drop)
    }

    fn pop_pair(&mut self, wanted: Wanted) -> Step<StackType> {
        let right = self.pop_wanted(wanted.clone())?;
        let left = self.pop_wanted(wanted)?;
        if left.agrees_with(&right) { Ok(left) } else { Err(FaultKind::MixedOperands(left, right)) }
    }

    fn call(&mut self, method: &MethodRef) -> Step {
        self.members.method(method)?;
        self.invoke(&method.signature)
    }

    fn invoke(&mut self, signature: &Signature) -> Step {
        self.pop_arguments(signature)?;
        if signature.instance {
            self.pop_as(&Type::Object)?;
        }
        self.finish_call(signature)
    }

    fn construct(&mut self, constructor: &MethodRef) -> Step {
        suitable(constructor.name == ".ctor" && constructor.signature.instance)?;
        self.members.method(constructor)?;
        self.pop_arguments(&constructor.signature)?;
        self.push_as(&constructor.owner.clone().map_or(Type::Void, Type::Class))
    }

    fn pop_arguments(&mut self, signature: &Signature) -> Step {
        signature.parameters.iter().rev().try_for_each(|parameter| self.pop_as(parameter))
    }

    /// Pops the object that holds the field, if it has one.
    fn reach_field(&mut self, field: &FieldRef, as_static: bool) -> Step {
        suitable(field.is_static == as_static)?;
        self.members.field(field)?;
        if as_static { Ok(()) } else { self.pop_as(&Type::Class(field.owner.clone())) }
    }

    fn convert(&mut self, from: &Type, to: &Type) -> Step {
        self.pop_as(from)?;
        self.push_as(to)
    }

    fn stack_type(&self, ty: &Type) -> Step<StackType> {
        self.members.ty(ty)?;
        StackType::of(ty).ok_or(FaultKind::UnsuitableToken)
    }

    pub fn push_as(&mut self, ty: &Type) -> Step {
        self.push(self.stack_type(ty)?)
    }

    pub fn pop_as(&mut self, ty: &Type) -> Step {
        self.pop_wanted(Wanted::Type(self.stack_type(ty)?)).map(drop)
    }

    fn pop_wanted(&mut self, wanted: Wanted) -> Step<StackType> {
        let found = self.pop()?;
        let fits = match &wanted {
            Wanted::Type(ty) => ty.agrees_with(&found),
            Wanted::Number => !found.is_reference(),
            Wanted::Integer => !found.is_reference() && found != StackType::Float,
            Wanted::IntegerOrReference => found != StackType::Float,
        };
        if fits {
            Ok(found)
        } else if wanted == Wanted::Type(StackType::OBJECT) {
            Err(FaultKind::MissingBox(found))
        } else if found == StackType::OBJECT {
            Err(FaultKind::MissingUnbox(wanted))
        } else {
            Err(FaultKind::WrongOperand { wanted, found })
        }
    }

    fn push(&mut self, ty: StackType) -> Step {
        self.stack = self.stacks.push(self.stack, ty).ok_or(FaultKind::StackTooDeep)?;
        Ok(())
    }

    fn pop(&mut self) -> Step<StackType> {
        let (top, below) = self.stacks.pop(self.stack).ok_or(FaultKind::Underflow)?;
        self.stack = below;
        Ok(top)
    }
}

fn array_of(element: &Type) -> Step<Type> {
    suitable(*element != Type::Void)?;
    Ok(Type::Array(Rc::new(element.clone())))
}

fn suitable(token_fits: bool) -> Step {
    if token_fits { Ok(()) } else { Err(FaultKind::UnsuitableToken) }
}
