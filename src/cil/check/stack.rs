//! Evaluation stacks of types.
//!
//! A stack is a linked list that shares its lower part with the stack it grew from. Keeping one for
//! every instruction then takes constant space each, and a join looks only at where two differ.

use std::fmt;

use crate::cil::Type;

/// The type of a value on the stack (ECMA-335 III.1.1), where a `bool` is an `int32`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum StackType {
    Int32,
    Int64,
    NativeInt,
    Float,
    Reference(Type),
}

impl StackType {
    pub const OBJECT: StackType = StackType::Reference(Type::Object);

    /// `None` for `void`.
    pub fn of(ty: &Type) -> Option<StackType> {
        Some(match ty {
            Type::Void => return None,
            Type::Bool | Type::Int32 => StackType::Int32,
            Type::Int64 => StackType::Int64,
            Type::NativeInt => StackType::NativeInt,
            Type::Float64 => StackType::Float,
            Type::String | Type::Object | Type::Class(_) | Type::Array(_) => {
                StackType::Reference(ty.clone())
            }
        })
    }

    pub fn is_reference(&self) -> bool {
        matches!(self, StackType::Reference(_))
    }

    /// Whether either may stand for the other.
    pub fn agrees_with(&self, other: &StackType) -> bool {
        (self.is_reference() && other.is_reference()) || self == other
    }
}

impl fmt::Display for StackType {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            StackType::Int32 => write!(f, "int32"),
            StackType::Int64 => write!(f, "int64"),
            StackType::NativeInt => write!(f, "native int"),
            StackType::Float => write!(f, "float64"),
            StackType::Reference(ty) => write!(f, "{ty}"),
        }
    }
}

/// One of the stacks in a [`Stacks`]. The default is the empty one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Stack(Option<u32>);

impl Stack {
    pub fn is_empty(self) -> bool {
        self.0.is_none()
    }
}

struct Node {
    top: StackType,
    below: Stack,
    depth: u16,
}

/// All the stacks of one method.
#[derive(Default)]
pub struct Stacks {
    nodes: Vec<Node>,
    /// The stack before each instruction simulated so far.
    before: Vec<Stack>,
}

impl Stacks {
    pub fn max_depth(&self) -> u16 {
        self.nodes.iter().map(|node| node.depth).max().unwrap_or(0)
    }

    /// The stack before the instruction of that index, bottom first.
    pub fn before(&self, index: usize) -> Vec<StackType> {
        self.types(self.before[index])
    }

    pub fn depth_before(&self, index: usize) -> u16 {
        self.depth(self.before[index])
    }

    pub(super) fn record(&mut self, before_next_instruction: Stack) {
        self.before.push(before_next_instruction);
    }

    pub(super) fn types(&self, stack: Stack) -> Vec<StackType> {
        let nodes = std::iter::successors(self.node(stack), |node| self.node(node.below));
        let mut types: Vec<_> = nodes.map(|node| node.top.clone()).collect();
        types.reverse();
        types
    }

    /// `None` if the result is deeper than `.maxstack` can say.
    pub(super) fn push(&mut self, below: Stack, top: StackType) -> Option<Stack> {
        let depth = self.depth(below).checked_add(1)?;
        self.nodes.push(Node { top, below, depth });
        Some(Stack(Some(self.nodes.len() as u32 - 1)))
    }

    pub(super) fn pop(&self, stack: Stack) -> Option<(StackType, Stack)> {
        self.node(stack).map(|node| (node.top.clone(), node.below))
    }

    /// The stack where two paths meet, if they agree. Different reference types give `object`.
    pub(super) fn merge(&mut self, mut left: Stack, mut right: Stack) -> Option<Stack> {
        let mut tops = Vec::new();
        while left != right {
            let (one, other) = (self.node(left)?, self.node(right)?);
            if !one.top.agrees_with(&other.top) {
                return None;
            }
            tops.push(if one.top == other.top { one.top.clone() } else { StackType::OBJECT });
            (left, right) = (one.below, other.below);
        }
        tops.into_iter().rev().try_fold(left, |below, top| self.push(below, top))
    }

    fn depth(&self, stack: Stack) -> u16 {
        self.node(stack).map_or(0, |node| node.depth)
    }

    fn node(&self, stack: Stack) -> Option<&Node> {
        stack.0.map(|index| &self.nodes[index as usize])
    }
}
