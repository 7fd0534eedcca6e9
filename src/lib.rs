//! A compiler from the teaching language CALCF to CIL.

mod cil;
mod core;
mod diagnostic;
mod limits;
mod options;
mod runtime;
mod source;
