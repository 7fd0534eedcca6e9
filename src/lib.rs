//! A compiler from the teaching language CALCF to CIL.
//!
//! The library does no I/O of its own: a [`Source`] goes in, and IL text or diagnostics come out.
//! The default feature `cli` adds the binary, and can be turned off.
//!
//! ```
//! use calcf2il::{Options, Source};
//!
//! let source = Source::new("answer.calcf", "decl x = 6 in x * 7 end");
//! assert!(calcf2il::compile(&source, &Options::default())?.contains(".entrypoint"));
//!
//! let mut output = Vec::new();
//! calcf2il::eval(&source, &Options::default(), &mut std::io::empty(), &mut output)?;
//! assert_eq!(output, b"42\n");
//! # Ok::<(), calcf2il::Error>(())
//! ```

// With MinGW, clippy asks for a `const` even where there is one.
#![cfg_attr(windows, allow(clippy::missing_const_for_thread_local))]
// The tools are not public, so without the shell nothing calls them.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod back;
mod base;
mod core;
mod front;
mod interpreter;
mod middle;
mod pipeline;
#[cfg(feature = "cli")]
mod shell;
mod tools;

pub use base::diagnostic::Diagnostic;
pub use base::error::Error;
pub use base::language::Language;
pub use base::options::{Echo, Options, Scheme, Scope, Strategy};
pub use base::source::{DecodeError, Source};
pub use pipeline::{check, compile, eval};

/// For this crate's own binary: no part of the promised interface.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use shell::cli::{Allocator, main as command_line};

/// For this crate's own tests: no part of the promised interface.
#[doc(hidden)]
pub mod generator {
    pub use crate::tools::generate::calcf::templates::replace_names;
    pub use crate::tools::generate::generated::{Generated, Level};
    pub use crate::tools::generate::program;
    pub use crate::tools::generate::random::Random;
}

/// For this crate's own tests and fuzz targets: no part of the promised interface.
#[doc(hidden)]
pub mod verifier {
    pub use crate::tools::verify::{Report, check};
}
