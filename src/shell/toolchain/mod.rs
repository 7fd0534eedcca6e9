//! From IL text to a running program: the outside tools, and the files that they need.

mod advice;
mod assemble;
mod bundle;
mod execute;
mod find;
mod read;
mod replace;
mod runtime;

pub use assemble::{ILASM_ARGUMENTS, assemble};
pub use bundle::{Bundle, runtime_config};
pub use execute::execute;
pub use find::{Tool, framework};
pub use read::{read_file, read_stream};
pub use replace::replace_one;
pub use runtime::{Launcher, Runtime};

use std::path::Path;

use anyhow::{Context, Result};
use tempfile::TempDir;

/// A new folder that is removed when dropped.
pub fn scratch_folder() -> Result<TempDir> {
    TempDir::with_prefix("calcf2il-").context("cannot make a scratch folder")
}

pub fn make_folder_for(file: &Path) -> Result<()> {
    let Some(folder) = file.parent() else { return Ok(()) };
    std::fs::create_dir_all(folder)
        .with_context(|| format!("cannot make the folder `{}`", folder.display()))
}
