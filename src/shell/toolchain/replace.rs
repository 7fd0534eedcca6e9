//! Replacing a set of files together.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use tempfile::{Builder, TempPath};

pub enum Content<'a> {
    Data(&'a [u8]),
    /// Data that many programs share, such as `Runtime.dll`. A file that holds it already is left
    /// alone, since Windows refuses to replace a file that a running program has open.
    Shared(&'a [u8]),
    /// Data for a file that is marked as executable.
    Program(&'a [u8]),
    /// A symbolic link to another file in the same folder. On Windows, where links need privileges,
    /// a copy of that file's bytes is written instead.
    Link {
        #[cfg_attr(not(unix), allow(dead_code))]
        neighbour: PathBuf,
        #[cfg_attr(unix, allow(dead_code))]
        bytes: &'a [u8],
    },
}

/// Writes everything under temporary names before it renames anything. So a full disk, a folder in
/// the way or a file in use leaves every old file as it was, and nobody ever reads half a file.
pub fn replace_all(folder: &Path, files: &[(PathBuf, Content)]) -> Result<()> {
    let cannot_write = |path: &Path| format!("cannot write `{}`", path.display());
    let mut staged = Vec::new();
    for (path, content) in files {
        if !is_in_place(path, content) {
            let temporary = write_temporary(folder, path, content);
            staged.push((temporary.with_context(|| cannot_write(path))?, path));
        }
    }
    for (temporary, path) in staged {
        temporary.persist(path).map_err(io::Error::from).with_context(|| cannot_write(path))?;
    }
    Ok(())
}

/// Replaces one file, with the guarantees of [`replace_all`].
pub fn replace_one(path: &Path, bytes: &[u8]) -> Result<()> {
    let folder = path.parent().filter(|parent| !parent.as_os_str().is_empty());
    replace_all(folder.unwrap_or(Path::new(".")), &[(path.to_owned(), Content::Data(bytes))])
}

pub fn has_content(path: &Path, bytes: &[u8]) -> bool {
    path.is_file() && fs::read(path).is_ok_and(|held| held == bytes)
}

fn is_in_place(path: &Path, content: &Content) -> bool {
    matches!(content, Content::Shared(bytes) if has_content(path, bytes))
}

/// Writes the content of `path` under a temporary name in `folder`.
fn write_temporary(folder: &Path, path: &Path, content: &Content) -> io::Result<TempPath> {
    // Anything that would make the later rename fail must be found now, before any file is
    // replaced.
    match fs::symlink_metadata(path) {
        Ok(old) if old.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
        #[cfg(windows)]
        Ok(old) if old.is_file() => check_not_in_use(path)?,
        Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
        _ => {}
    }
    let mut builder = Builder::new();
    builder.prefix(".calcf2il-");
    let (bytes, is_executable) = match content {
        Content::Data(bytes) | Content::Shared(bytes) => (bytes, false),
        #[cfg(unix)]
        Content::Link { neighbour, bytes: _ } => {
            let link = builder.make_in(folder, |at| std::os::unix::fs::symlink(neighbour, at))?;
            return Ok(link.into_temp_path());
        }
        #[cfg(not(unix))]
        Content::Link { neighbour: _, bytes } => (bytes, true),
        Content::Program(bytes) => (bytes, true),
    };
    let mut file = builder.make_in(folder, |at| create(at, is_executable))?;
    file.write_all(bytes)?;
    Ok(file.into_temp_path())
}

/// Windows cannot replace a running program, nor a file that another program keeps to itself. It
/// refuses to open the same files for writing and deleting, which tells without changing them.
#[cfg(windows)]
fn check_not_in_use(path: &Path) -> io::Result<()> {
    use std::os::windows::fs::OpenOptionsExt;
    use windows_sys::Win32::Foundation::{ERROR_SHARING_VIOLATION, GENERIC_WRITE};
    use windows_sys::Win32::Storage::FileSystem::DELETE;
    match fs::OpenOptions::new().access_mode(GENERIC_WRITE | DELETE).open(path) {
        Err(error) if error.raw_os_error() == Some(ERROR_SHARING_VIOLATION.cast_signed()) => {
            Err(io::Error::other(
                "it is in use\nStop the program that is running or has it open, and try again.",
            ))
        }
        opened => opened.map(drop),
    }
}

/// Creates a file with the usual permissions. `tempfile` would let only its owner read it.
#[cfg_attr(not(unix), allow(unused_variables))]
fn create(path: &Path, is_executable: bool) -> io::Result<fs::File> {
    let mut options = fs::OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(
        &mut options,
        if is_executable { 0o777 } else { 0o666 },
    );
    options.write(true).create_new(true).open(path)
}
