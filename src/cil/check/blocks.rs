//! Protected blocks and their handlers: how they nest, and how control may leave them
//! (ECMA-335 I.12.4.2.8).

use rustc_hash::FxHashMap;

use super::fault::FaultKind;
use crate::cil::Instruction as I;
use crate::cil::encode::{Operand, Reach, encode};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Body,
    Protected,
    Catch,
    Finally,
}

struct Block {
    kind: Kind,
    parent: usize,
}

const BODY: usize = 0;

/// A fault comes with the index of its instruction. The labels must have been checked.
pub fn check(body: &[I]) -> Result<(), (usize, FaultKind)> {
    let concerns_blocks =
        |it: &I| matches!(it, I::Try | I::Catch(_) | I::Finally | I::EndTry | I::Endfinally);
    if !body.iter().any(concerns_blocks) {
        return Ok(());
    }
    let (blocks, homes) = nest(body)?;
    let mut labels = FxHashMap::default();
    for (instruction, &home) in body.iter().zip(&homes) {
        if let I::Label(label) = instruction {
            labels.insert(*label, home);
        }
    }
    for (index, (instruction, &home)) in body.iter().zip(&homes).enumerate() {
        let operand = encode(instruction, None, Reach::Long).map(|encoded| encoded.operand);
        let is_allowed = match (instruction, operand) {
            (I::Leave(label), _) => can_leave(&blocks, home, labels[label]),
            (_, Some(Operand::Branch(label))) => labels[&label] == home,
            (I::Ret, _) => home == BODY,
            (I::Endfinally, _) => blocks[home].kind == Kind::Finally,
            (_, _) => true,
        };
        if !is_allowed {
            return Err((index, FaultKind::CrossesBlock));
        }
    }
    Ok(())
}

/// The blocks, and for each instruction the innermost one that holds it.
fn nest(body: &[I]) -> Result<(Vec<Block>, Vec<usize>), (usize, FaultKind)> {
    let mut blocks = vec![Block { kind: Kind::Body, parent: BODY }];
    let (mut homes, mut current, mut falls_through) = (Vec::new(), BODY, true);
    for (index, instruction) in body.iter().enumerate() {
        let Block { kind, parent } = blocks[current];
        let mut open = |kind, parent| {
            blocks.push(Block { kind, parent });
            blocks.len() - 1
        };
        current = match (instruction, kind) {
            (I::Try, _) => open(Kind::Protected, current),
            (I::Catch(_) | I::Finally | I::EndTry, _) if falls_through => {
                return Err((index, FaultKind::CrossesBlock));
            }
            (I::Catch(_), Kind::Protected) => open(Kind::Catch, parent),
            (I::Finally, Kind::Protected) => open(Kind::Finally, parent),
            (I::EndTry, Kind::Catch | Kind::Finally) => parent,
            (I::Catch(_) | I::Finally | I::EndTry, _) => {
                return Err((index, FaultKind::UnbalancedBlock));
            }
            (_, _) => current,
        };
        homes.push(current);
        if !matches!(instruction, I::Comment(_) | I::Remark(_)) {
            falls_through = !ends_flow(instruction);
        }
    }
    if current == BODY {
        Ok((blocks, homes))
    } else {
        Err((body.len(), FaultKind::UnbalancedBlock))
    }
}

fn ends_flow(instruction: &I) -> bool {
    matches!(instruction, I::Br(_) | I::Leave(_) | I::Endfinally | I::Ret | I::Throw | I::EndTry)
}

/// `leave` goes outwards only, and never out of a `finally`.
fn can_leave(blocks: &[Block], mut from: usize, to: usize) -> bool {
    while from != to && matches!(blocks[from].kind, Kind::Protected | Kind::Catch) {
        from = blocks[from].parent;
    }
    from == to
}
