//! `calcf2il repl`, through a pipe and through a terminal.

#![allow(clippy::disallowed_methods)]

#[path = "../support/mod.rs"]
mod support;

mod pipe;
#[cfg(unix)]
mod terminal;
