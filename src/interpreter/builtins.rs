//! What the builtins do.

use std::cell::Cell;

use super::Stop;
use super::console::Console;
use super::value::Value::{self, Array, Bool, Int, Unit};
use crate::core::Builtin;

pub fn apply<'p>(
    builtin: Builtin,
    operands: &[Value<'p>],
    console: &mut Console,
    blame: u32,
) -> Result<Value<'p>, Stop> {
    let fail = |message: String| Err(Stop::at(blame)(message));
    Ok(match (builtin, operands) {
        (Builtin::IsUnit, [value]) => Bool(matches!(value, Unit)),
        (Builtin::IsBool, [value]) => Bool(matches!(value, Bool(_))),
        (Builtin::IsInt, [value]) => Bool(matches!(value, Int(_))),
        (Builtin::IsString, [value]) => Bool(matches!(value, Value::String(_))),
        (Builtin::IsRecord, [value]) => Bool(matches!(value, Value::Record(_))),
        (Builtin::AsBool, [value @ Bool(_)])
        | (Builtin::AsInt, [value @ Int(_)])
        | (Builtin::AsString, [value @ Value::String(_)]) => value.clone(),
        (Builtin::Fail, [message]) => return fail(message.to_string()),
        (Builtin::Within, &[Int(value), Int(least), Int(greatest), ref message]) => {
            if !(least..=greatest).contains(&value) {
                return fail(format!("{message}: {value} is outside {least}..{greatest}"));
            }
            Int(value)
        }

        (Builtin::NewArray, &[Int(length)]) => Array((0..length).map(|_| Cell::new(0)).collect()),
        (Builtin::Element, &[Array(ref array), Int(index)]) => Int(array[index as usize].get()),
        (Builtin::SetElement, &[Array(ref array), Int(index), Int(value)]) => {
            array[index as usize].set(value);
            Unit
        }

        (Builtin::ReadByte, []) => Int(console.byte()?.map_or(-1, i32::from)),
        (Builtin::WriteByte, &[Int(value)]) => {
            console.write_byte(value as u8)?;
            Unit
        }
        _ => unreachable!("the front end gave {builtin:?} operands outside its signature"),
    })
}
