//! The command that starts someone else's compiler. It is split into words here and run directly,
//! never by a shell.

mod paths;
mod words;

use std::env;
use std::ffi::OsString;
use std::path::{self, Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, anyhow};

use paths::Origin;
use words::Platform;

const SOURCE: &str = "{source}";

/// What the compiler writes: a program for `{exe}`, or an IL listing for `{il}`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Product {
    Exe,
    Listing,
}

impl Product {
    pub fn extension(self) -> &'static str {
        match self {
            Product::Exe => "exe",
            Product::Listing => "il",
        }
    }

    pub fn placeholder(self) -> String {
        format!("{{{}}}", self.extension())
    }
}

/// The command as the user wrote it.
#[derive(Clone)]
pub struct CompilerCommand {
    text: String,
    program: String,
    arguments: Vec<String>,
    product: Product,
}

/// The command with absolute paths, so that it can run in any folder.
pub struct Compiler {
    program: PathBuf,
    arguments: Vec<OsString>,
    pub product: Product,
}

impl CompilerCommand {
    pub fn parse(text: &str) -> Result<CompilerCommand, String> {
        let words = words::split(text, Platform::HOST)?;
        let (program, arguments) = words.split_first().ok_or("the command is empty")?;
        let mentions = |placeholder: &str| arguments.iter().any(|word| word.contains(placeholder));
        let product = match (mentions(SOURCE), mentions("{exe}"), mentions("{il}")) {
            (true, true, false) => Product::Exe,
            (true, false, true) => Product::Listing,
            _ => return Err("its arguments need {source}, and either {exe} or {il}".to_owned()),
        };
        if let Some(word) = words.iter().find(|word| [">", "<", "|", "&&"].contains(&word.as_str()))
        {
            return Err(format!("no shell runs the command, so `{word}` belongs in a script"));
        }
        let (program, arguments) = (program.clone(), arguments.to_vec());
        Ok(CompilerCommand { text: text.to_owned(), program, arguments, product })
    }

    /// Finds the program and the files that the command names, from the current folder.
    pub fn locate(&self) -> Result<Compiler> {
        // On Windows this also finds `compile.bat` for `compile`, and `Command` knows how to start
        // such a file.
        let found = which::which(&self.program)
            .or_else(|_| which::which(Path::new(".").join(&self.program)))
            .map_err(|_| anyhow!("the compiler `{}` is not a program", self.program))?;
        let folder = env::current_dir().context("cannot find the current folder")?;
        let origin = Origin { folder: &folder, platform: Platform::HOST };
        Ok(Compiler {
            program: path::absolute(found)?,
            arguments: origin.resolve_all(&self.arguments),
            product: self.product,
        })
    }

    /// A warning for a command that has a Windows path on a system where that is no path. It is not
    /// an error, because the backslash might be meant as an escape.
    pub fn warning(&self) -> Option<String> {
        if Platform::HOST == Platform::Windows {
            return None;
        }
        let words = words::split(&self.text, Platform::Windows).ok()?;
        let path = words.iter().find(|word| holds_windows_path(word))?;
        Some(format!(
            "`{path}` is written as on Windows. Here a backslash only escapes the next character: \
             write `/` between folders, and `:` between the parts of a class path"
        ))
    }
}

/// Whether some part of the word is a drive or an existing folder, then a backslash and a name.
fn holds_windows_path(word: &str) -> bool {
    let has_drive = word.get(1..3) == Some(":\\");
    let starts_in_folder = |part: &str| {
        part.split_once('\\').is_some_and(|(top, rest)| Path::new(top).is_dir() && !rest.is_empty())
    };
    has_drive || word.split([':', ';', '=']).any(starts_in_folder)
}

impl Compiler {
    /// Gives the command with the two paths in place of its placeholders.
    pub fn to_compile(&self, source: &Path, product: &Path) -> Command {
        let placeholder = self.product.placeholder();
        let fill = |word: &OsString| {
            let Some(word) = word.to_str() else { return word.clone() };
            let fill_product =
                |part: &str| join(part.split(&placeholder).map(OsString::from), product);
            join(word.split(SOURCE).map(fill_product), source)
        };
        let mut command = Command::new(&self.program);
        command.args(self.arguments.iter().map(fill));
        command
    }
}

fn join(parts: impl Iterator<Item = OsString>, between: &Path) -> OsString {
    parts.collect::<Vec<_>>().join(between.as_os_str())
}
