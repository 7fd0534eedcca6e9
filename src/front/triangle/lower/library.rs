//! Helper functions written in core. A program gets only the helpers that it uses, and they are
//! defined ahead of its own code.

use rustc_hash::FxHashMap;

use super::Lowering;
use super::storage::add;
use crate::core::Statement::{self, Do};
use crate::core::{Arithmetic, Binary, Builtin, Comparison, Expr, Unary, VariableId};
use crate::front::kit::build::{At, bind};
use crate::front::triangle::standard::MAXINT;

pub const LINE_FEED: i32 = b'\n' as i32;
pub const END_OF_INPUT: i32 = -1;
/// What a cell for a byte holds while it has none.
const NO_BYTE: i32 = -2;
/// The byte-order mark of UTF-8, which Windows editors put at the start of a file.
const MARK: [i32; 3] = [0xEF, 0xBB, 0xBF];
/// What [`Helper::GetInt`] gives for a number that is out of range, on either side.
pub const TOO_LARGE: i32 = MAXINT + 1;

#[derive(Default)]
pub struct Library {
    pub definitions: Vec<Statement>,
    defined: FxHashMap<Helper, VariableId>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Helper {
    /// The cell with the last byte read, which is all that `eol` and `eof` look at.
    LastByte,
    /// The cells with the bytes that `getint` read ahead to look for a byte-order mark, in vain.
    FirstAhead,
    SecondAhead,
    Get,
    GetInt,
    GetEol,
    Copy,
    Same,
}

impl Lowering<'_> {
    /// The variable that holds a helper. The first use defines it.
    pub(super) fn helper(&mut self, helper: Helper, here: At) -> Expr {
        if let Some(&variable) = self.library.defined.get(&helper) {
            return here.variable(variable);
        }
        let function = |name, (parameters, body)| (name, here.predefined(name, parameters, body));
        let empty_cell = |name| (name, here.unary(Unary::NewCell, here.int(NO_BYTE)));
        let (name, value) = match helper {
            Helper::LastByte => empty_cell("(last byte)"),
            Helper::FirstAhead => empty_cell("(first byte ahead)"),
            Helper::SecondAhead => empty_cell("(second byte ahead)"),
            Helper::Get => function("get", (Vec::new(), self.get(here))),
            Helper::GetInt => function("getint", (Vec::new(), self.getint(here))),
            Helper::GetEol => function("geteol", (Vec::new(), self.geteol(here))),
            Helper::Copy => function("(copy)", self.copy_words(here)),
            Helper::Same => function("(same)", self.same_words(here)),
        };
        let variable = self.builder.fresh(name, here.span);
        self.library.definitions.push(bind(variable, value));
        self.library.defined.insert(helper, variable);
        here.variable(variable)
    }

    pub(super) fn variables<const N: usize>(
        &mut self,
        names: [&str; N],
        here: At,
    ) -> [VariableId; N] {
        names.map(|name| self.builder.fresh(name, here.span))
    }

    fn last_byte(&mut self, here: At) -> Expr {
        self.byte_in(Helper::LastByte, here)
    }

    fn byte_in(&mut self, cell: Helper, here: At) -> Expr {
        here.unary(Unary::ReadCell, self.helper(cell, here))
    }

    fn holds(&mut self, cell: Helper, byte: i32, here: At) -> Expr {
        compare(self.byte_in(cell, here), Comparison::Equal, here.int(byte), here)
    }

    fn put_in(&mut self, cell: Helper, byte: Expr, here: At) -> Expr {
        here.binary(Binary::WriteCell, self.helper(cell, here), byte)
    }

    fn read_into(&mut self, cell: Helper, here: At) -> Expr {
        self.put_in(cell, here.builtin(Builtin::ReadByte, []), here)
    }

    pub(super) fn last_byte_is(&mut self, byte: i32, here: At) -> Expr {
        self.holds(Helper::LastByte, byte, here)
    }

    fn last_byte_in(&mut self, least: u8, greatest: u8, here: At) -> Expr {
        let above =
            compare(self.last_byte(here), Comparison::GreaterOrEqual, here.int(least.into()), here);
        let below =
            compare(self.last_byte(here), Comparison::LessOrEqual, here.int(greatest.into()), here);
        here.branch(above, below, here.bool(false))
    }

    fn next_byte(&mut self, here: At) -> Expr {
        here.call(self.helper(Helper::Get, here), [])
    }

    /// `last := next byte`, where the bytes that were read ahead come first.
    fn get(&mut self, here: At) -> Expr {
        let [first, second] = [Helper::FirstAhead, Helper::SecondAhead];
        let moves = [
            (Helper::LastByte, self.byte_in(first, here)),
            (first, self.byte_in(second, here)),
            (second, here.int(NO_BYTE)),
        ];
        let moves = moves.map(|(cell, byte)| Do(self.put_in(cell, byte, here)));
        let from_input = self.read_into(Helper::LastByte, here);
        let from_ahead = here.block(moves.into(), self.last_byte(here));
        here.branch(self.holds(first, NO_BYTE, here), from_input, from_ahead)
    }

    /// Like `get`, but passes over a byte-order mark at the very start of the input. Bytes that
    /// only begin like a mark stay in their cells, so later calls of `get` still see them.
    fn next_byte_after_mark(&mut self, here: At) -> Expr {
        let [first, second] = [Helper::FirstAhead, Helper::SecondAhead];
        // Each step runs, and then goes on to `rest` if its cell has the mark's next byte.
        let step = |action, matches, rest| {
            here.block(vec![Do(action)], here.branch(matches, rest, here.unit()))
        };
        // Two calls take the mark's other bytes from their cells, and a third takes the next byte.
        let skip = [(); 3].map(|()| Do(self.next_byte(here)));
        let rest = here.block(skip.into(), here.unit());
        let rest = step(self.read_into(second, here), self.holds(second, MARK[2], here), rest);
        let rest = step(self.read_into(first, here), self.holds(first, MARK[1], here), rest);
        let at_start = step(self.next_byte(here), self.last_byte_is(MARK[0], here), rest);
        let later = here.block(vec![Do(self.next_byte(here))], here.unit());
        here.branch(self.last_byte_is(NO_BYTE, here), at_start, later)
    }

    /// `get; until eol or eof do get`
    fn geteol(&mut self, here: At) -> Expr {
        let done =
            or(self.last_byte_is(LINE_FEED, here), self.last_byte_is(END_OF_INPUT, here), here);
        let skip = here.repeat(here.unary(Unary::Not, done), self.next_byte(here));
        here.block(vec![Do(self.next_byte(here)), Do(skip)], here.unit())
    }

    /// Reads white space, signs, digits and one more byte. A byte-order mark may come first.
    fn getint(&mut self, here: At) -> Expr {
        let [negative, number] = self.variables(["negative", "number"], here);
        // White space is as in Java, where it includes the four ASCII separators, 0x1C to 0x1F.
        let space =
            or(self.last_byte_in(b'\t', b'\r', here), self.last_byte_in(0x1C, b' ', here), here);
        let sign =
            or(self.last_byte_is(b'+'.into(), here), self.last_byte_is(b'-'.into(), here), here);
        let take_sign = write(negative, self.last_byte_is(b'-'.into(), here), here);
        let digit = self.last_byte_in(b'0', b'9', here);
        let take_digit = self.take_digit(number, here);
        let statements = vec![
            bind(negative, here.unary(Unary::NewCell, here.bool(false))),
            bind(number, here.unary(Unary::NewCell, here.int(0))),
            Do(self.next_byte_after_mark(here)),
            Do(here.repeat(space, self.next_byte(here))),
            Do(here.repeat(sign, here.block(vec![Do(take_sign)], self.next_byte(here)))),
            Do(here.repeat(digit, here.block(vec![Do(take_digit)], self.next_byte(here)))),
        ];
        let negated = here.unary(Unary::Negate, read(number, here));
        let signed = here.branch(read(negative, here), negated, read(number, here));
        here.block(statements, here.branch(fits(number, here), signed, here.int(TOO_LARGE)))
    }

    /// A number that is too large grows no further, so it cannot wrap back into range.
    fn take_digit(&mut self, number: VariableId, here: At) -> Expr {
        let tens =
            here.binary(Binary::Arithmetic(Arithmetic::Multiply), read(number, here), here.int(10));
        let units = here.binary(
            Binary::Arithmetic(Arithmetic::Subtract),
            self.last_byte(here),
            here.int(b'0'.into()),
        );
        write(
            number,
            here.branch(fits(number, here), add(tens, units, here), read(number, here)),
            here,
        )
    }

    /// `while i < size do second[i] := first[i]`
    fn copy_words(&mut self, here: At) -> (Vec<VariableId>, Expr) {
        let walk = self.walk(here);
        let [array, offset] = walk.address(walk.second);
        let word = walk.word(walk.first);
        let copy = here.builtin(Builtin::SetElement, [array, offset, word]);
        walk.function(walk.has_more(), vec![Do(copy)], here.unit())
    }

    /// `while i < size and first[i] = second[i] do i := i + 1`, and then gives whether `i = size`.
    fn same_words(&mut self, here: At) -> (Vec<VariableId>, Expr) {
        let walk = self.walk(here);
        let equal = compare(walk.word(walk.first), Comparison::Equal, walk.word(walk.second), here);
        let goes_on = here.branch(walk.has_more(), equal, here.bool(false));
        walk.function(goes_on, Vec::new(), here.unary(Unary::Not, walk.has_more()))
    }

    fn walk(&mut self, here: At) -> Walk {
        let first = self.variables(["first", "first.offset"], here);
        let second = self.variables(["second", "second.offset"], here);
        let [size, index] = self.variables(["size", "index"], here);
        Walk { first, second, size, index, here }
    }
}

/// A loop over two runs of words, each an array and an offset.
struct Walk {
    first: [VariableId; 2],
    second: [VariableId; 2],
    size: VariableId,
    /// The cell that counts the words passed so far.
    index: VariableId,
    here: At,
}

impl Walk {
    fn address(&self, [array, start]: [VariableId; 2]) -> [Expr; 2] {
        let here = self.here;
        [here.variable(array), add(here.variable(start), read(self.index, here), here)]
    }

    fn word(&self, run: [VariableId; 2]) -> Expr {
        self.here.builtin(Builtin::Element, self.address(run))
    }

    fn has_more(&self) -> Expr {
        compare(
            read(self.index, self.here),
            Comparison::Less,
            self.here.variable(self.size),
            self.here,
        )
    }

    /// The parameters and body of a helper that runs `step` while `condition` holds.
    fn function(
        &self,
        condition: Expr,
        step: Vec<Statement>,
        result: Expr,
    ) -> (Vec<VariableId>, Expr) {
        let Walk { first, second, size, index, here } = *self;
        let advance = write(index, add(read(index, here), here.int(1), here), here);
        let statements = vec![
            bind(index, here.unary(Unary::NewCell, here.int(0))),
            Do(here.repeat(condition, here.block(step, advance))),
        ];
        ([&first[..], &second, &[size]].concat(), here.block(statements, result))
    }
}

fn read(cell: VariableId, here: At) -> Expr {
    here.unary(Unary::ReadCell, here.variable(cell))
}

fn write(cell: VariableId, value: Expr, here: At) -> Expr {
    here.binary(Binary::WriteCell, here.variable(cell), value)
}

fn fits(number: VariableId, here: At) -> Expr {
    compare(read(number, here), Comparison::LessOrEqual, here.int(MAXINT), here)
}

fn compare(left: Expr, comparison: Comparison, right: Expr, here: At) -> Expr {
    here.binary(Binary::Compare(comparison), left, right)
}

fn or(left: Expr, right: Expr, here: At) -> Expr {
    here.branch(left, here.bool(true), right)
}
