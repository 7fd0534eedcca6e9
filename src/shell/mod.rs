//! All that touches the system: files, processes and terminals.

#![allow(clippy::disallowed_methods)]

pub mod cli;
pub mod harness;
pub mod shrink;
mod signals;
pub mod toolchain;
