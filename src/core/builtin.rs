//! Primitives with a fixed signature. Each is one method of the runtime's class `Builtins`, so the
//! code generators need only the signature to call it.
//!
//! Unlike the operators, they do not check their operands' kinds: the front end has made sure.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Builtin {
    IsUnit,
    IsBool,
    IsInt,
    IsString,
    IsRecord,
    /// These give their operand. They tell inference what a test has just shown.
    AsBool,
    AsInt,
    AsString,
    /// Stops the program with this message.
    Fail,
    /// Of a value, its least and greatest allowed, and a message. Gives the value, or stops with
    /// `MESSAGE: VALUE is outside LEAST..GREATEST`.
    Within,

    /// Of so many integers, all 0.
    NewArray,
    /// Of an array and an index, which is in range.
    Element,
    SetElement,

    /// The next byte of the input, or -1 at its end.
    ReadByte,
    /// Writes the low eight bits.
    WriteByte,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Unit,
    Bool,
    Int,
    String,
    /// Of integers, mutable, with a fixed length.
    Array,
    /// As an operand, anything. As a result, anything but a cell, a record, a function or an array.
    Any,
    /// The result of what does not return.
    Never,
}

impl Builtin {
    pub const ALL: &[Builtin] = {
        use Builtin::*;
        &[
            IsUnit, IsBool, IsInt, IsString, IsRecord, AsBool, AsInt, AsString, Fail, Within,
            NewArray, Element, SetElement, ReadByte, WriteByte,
        ]
    };

    /// The operands and the result.
    pub fn signature(self) -> (&'static [Sort], Sort) {
        use Sort::{Any, Array, Bool, Int, Never, String, Unit};
        match self {
            Self::IsUnit | Self::IsBool | Self::IsInt | Self::IsString | Self::IsRecord => {
                (&[Any], Bool)
            }
            Self::AsBool => (&[Bool], Bool),
            Self::AsInt => (&[Int], Int),
            Self::AsString => (&[String], String),
            Self::Fail => (&[String], Never),
            Self::Within => (&[Int, Int, Int, String], Int),
            Self::NewArray => (&[Int], Array),
            Self::Element => (&[Array, Int], Int),
            Self::SetElement => (&[Array, Int, Int], Unit),
            Self::ReadByte => (&[], Int),
            Self::WriteByte => (&[Int], Unit),
        }
    }
}
