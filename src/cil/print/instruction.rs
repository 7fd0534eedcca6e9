//! One instruction as IL text.
//!
//! Constants and variables get their shortest encodings. Branches are always long: Mono's ilasm
//! accepts a short one that is out of range, and assembles it wrongly.

use std::fmt::{self, Display, Formatter};

use super::lexical::{CommentText, FloatLiteral, Name, StringLiteral};
use crate::cil::{BinaryOp, CompareOp, Condition, Conversion, Instruction, Method, Type};

/// The lecture writes `ldloc stackframe`, so this one local keeps the long encoding.
const LECTURE_LOCAL: &str = "stackframe";

/// An instruction with the method that names its variables. Without one, they are numbered.
pub struct InMethod<'a> {
    pub instruction: &'a Instruction,
    pub method: Option<&'a Method>,
}

impl Display for Instruction {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        InMethod { instruction: self, method: None }.fmt(f)
    }
}

impl Display for InMethod<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        use Instruction as I;
        match self.instruction {
            I::Label(label) => write!(f, "{label}:"),
            I::Comment(text) | I::Remark(text) => write!(f, "// {}", CommentText(text)),

            I::LdcI4(-1) => f.write_str("ldc.i4.m1"),
            I::LdcI4(n @ 0..=8) => write!(f, "ldc.i4.{n}"),
            I::LdcI4(n @ -128..=127) => write!(f, "ldc.i4.s {n}"),
            I::LdcI4(n) => write!(f, "ldc.i4 {n}"),
            I::LdcI8(n) => write!(f, "ldc.i8 {n}"),
            I::LdcR8(x) => write!(f, "ldc.r8 {}", FloatLiteral(*x)),
            I::Ldstr(text) => write!(f, "ldstr {}", StringLiteral(text)),
            I::Ldnull => f.write_str("ldnull"),
            I::Ldarg(index) => self.variable(f, "ldarg", *index),
            I::Starg(index) => self.variable(f, "starg", *index),
            I::Ldloc(index) => self.variable(f, "ldloc", *index),
            I::Stloc(index) => self.variable(f, "stloc", *index),
            I::Dup => f.write_str("dup"),
            I::Pop => f.write_str("pop"),

            I::Binary(op) => f.write_str(binary(*op)),
            I::Neg => f.write_str("neg"),
            I::Compare(op) => f.write_str(compare(*op)),
            I::Conv(Conversion::I4) => f.write_str("conv.i4"),
            I::Conv(Conversion::I8) => f.write_str("conv.i8"),
            I::Conv(Conversion::R8) => f.write_str("conv.r8"),

            I::Br(label) => write!(f, "br {label}"),
            I::Brtrue(label) => write!(f, "brtrue {label}"),
            I::Brfalse(label) => write!(f, "brfalse {label}"),
            I::BranchIf(condition, label) => write!(f, "{} {label}", branch(*condition)),
            I::Ret => f.write_str("ret"),
            I::Throw => f.write_str("throw"),

            I::Tail => f.write_str("tail."),
            I::Call(method) => write!(f, "call {method}"),
            I::Callvirt(method) => write!(f, "callvirt {method}"),
            I::Calli(signature) => write!(f, "calli {signature}"),
            I::Ldftn(method) => write!(f, "ldftn {method}"),
            I::Newobj(constructor) => write!(f, "newobj {constructor}"),

            I::Ldfld(field) => write!(f, "ldfld {field}"),
            I::Stfld(field) => write!(f, "stfld {field}"),
            I::Ldsfld(field) => write!(f, "ldsfld {field}"),
            I::Stsfld(field) => write!(f, "stsfld {field}"),

            I::Box(ty) => with_type(f, "box", ty),
            I::UnboxAny(ty) => with_type(f, "unbox.any", ty),
            I::Isinst(ty) => with_type(f, "isinst", ty),
            I::Castclass(ty) => with_type(f, "castclass", ty),

            I::Newarr(element) => with_type(f, "newarr", element),
            I::Ldelem(Type::Bool) => f.write_str("ldelem.u1"),
            I::Ldelem(element) => write!(f, "ldelem.{}", element_suffix(element)),
            I::Stelem(element) => write!(f, "stelem.{}", element_suffix(element)),
        }
    }
}

impl InMethod<'_> {
    /// The name of a variable whose index is part of the opcode, as in `ldarg.0`.
    pub fn unspoken_name(&self) -> Option<&str> {
        self.variable_name().filter(|_| self.has_index_in_opcode())
    }

    fn has_index_in_opcode(&self) -> bool {
        use Instruction::{Ldarg, Ldloc, Stloc};
        matches!(self.instruction, Ldarg(0..4) | Ldloc(0..4) | Stloc(0..4))
            && self.variable_name() != Some(LECTURE_LOCAL)
    }

    fn variable_name(&self) -> Option<&str> {
        let method = self.method?;
        if let Instruction::Ldloc(index) | Instruction::Stloc(index) = self.instruction {
            Some(&method.locals.get(*index as usize)?.name)
        } else if let Instruction::Ldarg(index) | Instruction::Starg(index) = self.instruction {
            let parameter = index.checked_sub(method.name.signature.instance.into())?;
            Some(method.parameter_names.get(parameter as usize)?)
        } else {
            None
        }
    }

    fn variable(&self, f: &mut Formatter, opcode: &str, index: u32) -> fmt::Result {
        if self.has_index_in_opcode() {
            return write!(f, "{opcode}.{index}");
        }
        let name = self.variable_name();
        let size = if index < 256 && name != Some(LECTURE_LOCAL) { ".s" } else { "" };
        match name {
            Some(name) => write!(f, "{opcode}{size} {}", Name(name)),
            None => write!(f, "{opcode}{size} {index}"),
        }
    }
}

/// A class stands bare here: with `class` before it, ilasm would add a needless type specification.
fn with_type(f: &mut Formatter, opcode: &str, ty: &Type) -> fmt::Result {
    if let Type::Class(class) = ty {
        write!(f, "{opcode} {class}")
    } else {
        write!(f, "{opcode} {ty}")
    }
}

fn element_suffix(element: &Type) -> &'static str {
    match element {
        Type::Bool => "i1",
        Type::Int32 => "i4",
        Type::Int64 => "i8",
        Type::Float64 => "r8",
        Type::NativeInt => "i",
        Type::Void | Type::String | Type::Object | Type::Class(_) | Type::Array(_) => "ref",
    }
}

fn binary(op: BinaryOp) -> &'static str {
    match op {
        BinaryOp::Add => "add",
        BinaryOp::Sub => "sub",
        BinaryOp::Mul => "mul",
        BinaryOp::Div => "div",
        BinaryOp::Rem => "rem",
        BinaryOp::And => "and",
        BinaryOp::Or => "or",
        BinaryOp::Xor => "xor",
        BinaryOp::Shl => "shl",
        BinaryOp::Shr => "shr",
        BinaryOp::ShrUn => "shr.un",
    }
}

fn compare(op: CompareOp) -> &'static str {
    match op {
        CompareOp::Ceq => "ceq",
        CompareOp::Cgt => "cgt",
        CompareOp::CgtUn => "cgt.un",
        CompareOp::Clt => "clt",
        CompareOp::CltUn => "clt.un",
    }
}

fn branch(condition: Condition) -> &'static str {
    match condition {
        Condition::Eq => "beq",
        Condition::NeUn => "bne.un",
        Condition::Lt => "blt",
        Condition::LtUn => "blt.un",
        Condition::Le => "ble",
        Condition::LeUn => "ble.un",
        Condition::Gt => "bgt",
        Condition::GtUn => "bgt.un",
        Condition::Ge => "bge",
        Condition::GeUn => "bge.un",
    }
}
