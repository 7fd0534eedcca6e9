//! A case is a program, and the files beside it that share its name.

use std::collections::HashSet;
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use same_file::is_same_file;

use super::miss::{Miss, Stage};
use super::readings::{Form, Readings};
use crate::base::language::Language;

/// Other extensions that students give CALCF programs. Such a file may hold anything, so it is a
/// case only if it has an expectation file beside it.
const STUDENT_EXTENSIONS: &[&str] = &["icl", "txt"];
/// The expectation files: each says how a program must end.
pub const EXPECTATION_EXTENSIONS: &[&str] = &["out", "error", "rejected"];
/// The other files that may stand beside a case's program.
const OTHER_COMPANIONS: &[&str] = &["in", "value", "raw"];

pub struct Case {
    path: PathBuf,
    /// The input that has been chosen for the program, in place of the `.in` file.
    input: Option<Vec<u8>>,
}

impl Case {
    pub fn at(path: PathBuf) -> Case {
        Case { path, input: None }
    }

    pub fn with_input(&self, input: &[u8]) -> Case {
        Case { path: self.path.clone(), input: Some(input.to_vec()) }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// What messages call the program.
    pub fn name(&self) -> String {
        self.path.to_string_lossy().into_owned()
    }

    pub fn beside(&self, extension: &str) -> PathBuf {
        self.path.with_extension(extension)
    }

    pub fn has(&self, extension: &str) -> bool {
        self.beside(extension).exists()
    }

    /// Whether there is an expectation whose extension starts with `prefix`, such as `by-name.`.
    pub fn has_expectation(&self, prefix: &str) -> bool {
        EXPECTATION_EXTENSIONS.iter().any(|extension| self.has(&format!("{prefix}{extension}")))
    }

    /// Whether `path` leads to the program, or to one of the files beside it that belong to the case.
    pub fn owns(&self, path: &Path) -> bool {
        let stem = self.path.file_stem().unwrap_or_default().to_string_lossy();
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let extension = name.strip_prefix(&format!("{stem}.")).filter(|_| is_companion(path));
        let beside = extension.map(|extension| self.beside(extension));
        // Comparing opens the files, which would block on a named pipe.
        let is_it = |file: &PathBuf| file.is_file() && is_same_file(file, path).unwrap_or(false);
        path.is_file() && beside.iter().chain([&self.path]).any(is_it)
    }

    pub fn program(&self) -> Result<Vec<u8>> {
        fs::read(&self.path).map_err(|error| unreadable(&self.path, &error))
    }

    pub fn form(&self) -> Form {
        if self.has("raw") { Form::Raw } else { Form::Text }
    }

    /// What the program may be given to read.
    pub fn inputs(&self) -> Result<Readings> {
        match &self.input {
            Some(chosen) => Ok(Readings::exactly(chosen.clone())),
            None => Ok(self.read("in")?.unwrap_or_default()),
        }
    }

    /// The input that has been chosen, or else the text of the `.in` file.
    pub fn input(&self) -> Result<Vec<u8>> {
        Ok(self.inputs()?.text().to_vec())
    }

    /// Reads the case's file with this extension, or gives `None` if there is none.
    pub fn read(&self, extension: &str) -> Result<Option<Readings>> {
        let path = self.beside(extension);
        match fs::read(&path) {
            Ok(bytes) => Ok(Some(Readings::of(bytes, self.form()))),
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
            Err(error) => Err(unreadable(&path, &error)),
        }
    }
}

/// An unreadable file is a [`Miss`], so that it fails its own case and does not stop the others.
fn unreadable(path: &Path, error: &std::io::Error) -> anyhow::Error {
    Miss::new(Stage::Read, format!("cannot read `{}`: {error}", path.display())).into()
}

/// The cases that a path names, in order of name.
pub fn find_cases(path: &Path) -> Result<Vec<Case>> {
    let mut cases = Vec::new();
    if fs::metadata(path).with_context(|| cannot_read(path))?.is_dir() {
        search(path, &mut HashSet::new(), &mut cases)?;
    } else if !is_companion(path) {
        // `calcf2il test lab/*` also names the files beside each program, and they are not cases.
        cases.push(Case::at(path.to_owned()));
    }
    Ok(cases)
}

fn search(folder: &Path, seen: &mut HashSet<PathBuf>, cases: &mut Vec<Case>) -> Result<()> {
    // Symbolic links can lead in a circle.
    if !seen.insert(fs::canonicalize(folder).with_context(|| cannot_read(folder))?) {
        return Ok(());
    }
    let entries = fs::read_dir(folder).and_then(Iterator::collect::<Result<Vec<_>, _>>);
    let mut entries = entries.with_context(|| cannot_read(folder))?;
    entries.retain(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    entries.sort_by_key(fs::DirEntry::file_name);
    for path in entries.iter().map(fs::DirEntry::path) {
        if path.is_dir() {
            search(&path, seen, cases)?;
        } else {
            cases.extend(Some(Case::at(path)).filter(is_case));
        }
    }
    Ok(())
}

fn is_case(case: &Case) -> bool {
    // A `fib.txt` beside a `fib.calcf` is taken for notes on that case.
    let has_program_beside =
        || Language::ALL.map(Language::extension).into_iter().any(|extension| case.has(extension));
    Language::of_path(&case.path).is_some()
        || is_among(&case.path, STUDENT_EXTENSIONS)
            && case.has_expectation("")
            && !has_program_beside()
}

fn is_companion(path: &Path) -> bool {
    is_among(path, EXPECTATION_EXTENSIONS) || is_among(path, OTHER_COMPANIONS)
}

fn is_among(path: &Path, extensions: &[&str]) -> bool {
    path.extension()
        .is_some_and(|found| extensions.iter().any(|wanted| found.eq_ignore_ascii_case(wanted)))
}

fn cannot_read(path: &Path) -> String {
    format!("cannot read `{}`", path.display())
}
