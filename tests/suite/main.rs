//! The tests that use calcf2il from outside, as one program: each program costs a link.

#![allow(clippy::disallowed_methods, reason = "these tests start real programs")]

#[path = "../support/disassembly.rs"]
mod disassembly;
#[path = "../support/mod.rs"]
mod support;

mod assemblers;
mod case_files;
mod cli;
mod exhaustion;
mod generate;
mod harness;
mod lab;
mod large;
mod layers;
mod limits;
mod manual;
mod memory;
mod properties;
mod reflection;
mod released;
mod repl;
mod semantics;
mod steps;
mod types;
mod verify;
