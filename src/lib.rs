//! A compiler from the teaching language CALCF to CIL.

mod cil;
mod core;
mod diagnostic;
mod entry;
mod frames;
mod interpreter;
mod limits;
mod options;
mod runtime;
mod source;
