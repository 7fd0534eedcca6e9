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

    /// Of a string. These three count UTF-16 units.
    Length,
    /// Of a string, a start and an excluded end; stops if they are out of range. Half a character
    /// becomes U+FFFD.
    Substring,
    /// Where the second string first stands in the first, or -1.
    IndexOf,
    /// Of an optional sign and decimal digits; stops on anything else, or if it does not fit.
    ParseInt,

    /// The first of the host's classes with one of these space-separated names; stops if there is
    /// none. For `NAMESPACE.*` it only checks that there is such a namespace. The interpreter has no
    /// host, so a front end puts these before all else, and no other foreign builtin is reached.
    FindClass,
    /// Of a class and arguments: a record whose labels sort in their order, or unit for none.
    Construct,
    /// Of an object or class, a name and arguments. Gives unit for no result or for null.
    CallMethod,
    /// Of an object or class, and the name of a field or property.
    GetMember,
    SetMember,
    /// Of a value and a class.
    IsInstance,
    /// Whether two values are one object of the host.
    SameObject,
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
            NewArray, Element, SetElement, ReadByte, WriteByte, Length, Substring, IndexOf,
            ParseInt, FindClass, Construct, CallMethod, GetMember, SetMember, IsInstance,
            SameObject,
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
            Self::Length | Self::ParseInt => (&[String], Int),
            Self::Substring => (&[String, Int, Int], String),
            Self::IndexOf => (&[String, String], Int),
            Self::FindClass => (&[String], Any),
            Self::Construct => (&[Any, Any], Any),
            Self::CallMethod => (&[Any, String, Any], Any),
            Self::GetMember => (&[Any, String], Any),
            Self::SetMember => (&[Any, String, Any], Unit),
            Self::IsInstance | Self::SameObject => (&[Any, Any], Bool),
        }
    }
}
