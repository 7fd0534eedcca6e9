//! `calcf2il generate`: write cases for one level of the language.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};
use clap::{Args, ValueEnum, ValueHint, value_parser};

use super::failure::Outcome;
use crate::shell::harness::{Form, Readings};
use crate::tools::generate::cases::{Case, case};
use crate::tools::generate::generated::Level;

#[derive(Args)]
pub struct Arguments {
    /// How much of the language to use; each level includes those before it
    #[arg(long, default_value = "full")]
    level: Level,
    /// The same seed gives the same cases
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// How many cases to write; later ones are larger
    #[arg(long, value_name = "N", default_value_t = 20, value_parser = value_parser!(u16).range(1..))]
    count: u16,
    /// Where the cases go
    #[arg(short, long, value_name = "FOLDER", default_value = ".", value_hint = ValueHint::DirPath)]
    output: PathBuf,
}

/// No generated case has a file with one of these extensions. An old one would change what the case
/// expects, so it must not be in the folder.
const OTHER_EXTENSIONS: [&str; 6] =
    ["rejected", "value", "raw", "by-name.out", "by-need.out", "dynamic.out"];

pub fn main(arguments: &Arguments) -> Outcome {
    let Arguments { level, seed, count, ref output } = *arguments;
    // Every path is checked before any file is written.
    let mut missing = Vec::new();
    for number in 1..=usize::from(count) {
        let name = format!("{level:?}-{seed}-{number:03}").to_lowercase();
        let case = case(seed, level, number).map_err(|error| {
            anyhow!("`{name}` does not run, which is a bug in calcf2il: {error}")
        })?;
        for (extension, text) in files(case) {
            let path = output.join(format!("{name}.{extension}"));
            if !is_already_written(&path, text.as_deref())? {
                missing.extend(text.map(|text| (path, text)));
            }
        }
    }
    // A `.gitattributes` that is there already may be the user's own, so it is left as it is.
    let attributes = output.join(".gitattributes");
    if !missing.is_empty() && attributes.symlink_metadata().is_err() {
        missing.push((attributes, git_attributes()));
    }
    fs::create_dir_all(output).with_context(|| format!("cannot make `{}`", output.display()))?;
    for (path, text) in missing {
        write_whole(&path, &text).with_context(|| format!("cannot write `{}`", path.display()))?;
    }
    Ok(())
}

/// Rules that stop git from changing the line ends of generated cases, of any level and seed. They
/// match nothing else, since the folder may be the root of someone's project.
fn git_attributes() -> String {
    let mut rules =
        "# Git must not change the line ends of calcf2il's generated cases.\n".to_owned();
    for level in Level::value_variants() {
        for extension in ["calcf", "in", "out", "error"] {
            let pattern = format!("/{level:?}-[0-9]*-[0-9][0-9]*[0-9].{extension}");
            rules += &format!("{} -text\n", pattern.to_lowercase());
        }
    }
    rules
}

/// Gives each extension with the text of that file, or with `None` if the file must not exist.
fn files(case: Case) -> impl Iterator<Item = (&'static str, Option<String>)> {
    let own = [
        ("out", Some(case.output)),
        ("in", case.input),
        ("error", case.error.map(|message| message + "\n")),
        ("calcf", Some(case.source)),
    ];
    own.into_iter().chain(OTHER_EXTENSIONS.map(|extension| (extension, None)))
}

/// Whether the file exists and holds `text`, in any encoding and with any line ends. It is an error
/// if it exists and holds anything else.
fn is_already_written(path: &Path, text: Option<&str>) -> Result<bool> {
    if let Err(error) = path.symlink_metadata() {
        return match error.kind() {
            ErrorKind::NotFound => Ok(false),
            _ => Err(error).with_context(|| format!("cannot write `{}`", path.display())),
        };
    }
    let holds = |text: &str| {
        fs::read(path).is_ok_and(|bytes| Readings::of(bytes, Form::Text).includes(text.as_bytes()))
    };
    if !(path.is_file() && text.is_some_and(holds)) {
        bail!(
            "`{}` is in the way, so nothing was written\n\
             Remove it, or choose another folder with `-o`.",
            path.display()
        );
    }
    Ok(true)
}

/// Removes the file if the write fails, since half a file would make the next attempt fail too.
fn write_whole(path: &Path, text: &str) -> std::io::Result<()> {
    fs::write(path, text).inspect_err(|_| drop(fs::remove_file(path)))
}
