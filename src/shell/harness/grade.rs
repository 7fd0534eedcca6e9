//! Grades someone else's compiler. Only its programs' output, and whether they are refused or fail,
//! are compared: its messages and exit statuses need not be ours.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::case::Case;
use super::child::{End, Finished};
use super::command::{Compiler, CompilerCommand, Product};
use super::expectation::{Ending, Expectation};
use super::miss::{self, Miss, Stage};
use super::readings::{Form, Readings, without_crlf};
use super::runner::{self, Runner, Settings, Workspace};
use super::semantics::Semantics;
use super::setup;
use crate::base::limits;
use crate::base::source::Source;
use crate::shell::toolchain;
use crate::shell::toolchain::{Launcher, Tool};
use crate::tools::verify;

/// A runtime that prints one of these has refused the code. That never counts as the run-time error
/// that a case expects.
const BAD_CODE: [&str; 6] = [
    "InvalidProgramException",
    "BadImageFormatException",
    "MissingMethodException",
    "TypeLoadException",
    "Could not load file or assembly",
    "Cannot open assembly",
];

pub struct Grader {
    compiler: Compiler,
    runner: Runner,
    runtimes: Vec<Launcher>,
    /// This is set only for a compiler that writes a listing.
    ilasm: Option<PathBuf>,
}

impl Grader {
    /// Fails at once if a tool is missing, so that the compiler under test does not lose marks for
    /// it.
    pub fn new(compiler: &CompilerCommand, settings: &Settings) -> Result<Grader> {
        let runtimes = settings.runtimes()?;
        ensure!(!runtimes.is_empty(), "grading takes mono or dotnet: see `calcf2il doctor`");
        let compiler = compiler.locate()?;
        let ilasm = (compiler.product == Product::Listing).then(|| Tool::Ilasm.find());
        Ok(Grader { compiler, runner: Runner::new(settings)?, runtimes, ilasm: ilasm.transpose()? })
    }

    pub fn grade(&self, case: &Case, semantics: Semantics) -> Result<()> {
        let program = case.program()?;
        setup::try_case(&self.runner, case, semantics, |setup| {
            self.grade_against(&setup.case, &program, &setup.expected?)
        })
    }

    fn grade_against(&self, case: &Case, program: &[u8], expected: &Expectation) -> Result<()> {
        let workspace = Workspace::new()?;
        let refusal = self.compile(case, program, &workspace)?;
        match (refusal, expected.ending == Ending::Refusal) {
            (Some(_), true) => return Ok(()),
            (Some(refusal), false) => return Err(refusal.into()),
            (None, true) => return Err(Miss::not_refused().into()),
            (None, false) => {}
        }
        let Some(ilasm) = &self.ilasm else { return self.run(&workspace, case, expected) };
        // The verifier knows only our `Runtime.dll`. If the compiler brought its own, the
        // verifier's errors do not fail the case, and are only added to a later miss.
        let verifier_errors = match verify_listing(&workspace.file("il")) {
            Err(miss) if workspace.has_our_runtime() => return Err(miss.into()),
            verified => verified.err().map(|miss| miss.detail).unwrap_or_default(),
        };
        let miss = match self.runner.assemble(ilasm, &workspace)? {
            Ok(()) => miss::caught(self.run(&workspace, case, expected))?,
            Err(miss) => Some(miss),
        };
        miss.map_or(Ok(()), |miss| Err(miss.quoting(verifier_errors.as_bytes()).into()))
    }

    fn run(&self, workspace: &Workspace, case: &Case, expected: &Expectation) -> Result<()> {
        let input = case.input()?;
        for runtime in &self.runtimes {
            let ran = self.runner.execute(runtime, workspace, &input)?;
            let blame = |miss: Miss| miss.by(format!("on {}", runtime.name));
            check(expected, &ran, case.form()).map_err(blame)?;
        }
        Ok(())
    }

    /// Runs the compiler, and gives `Some` if it refused the program. Exceeding a limit or
    /// crashing is not a refusal, and always fails the case.
    fn compile(&self, case: &Case, program: &[u8], workspace: &Workspace) -> Result<Option<Miss>> {
        // The compiler gets a copy of the source, so that whatever it writes beside it is removed
        // with the workspace.
        let extension = case.path().extension().and_then(|extension| extension.to_str());
        let source = workspace.file(extension.unwrap_or("calcf"));
        runner::write(&source, program)?;
        let product = self.compiler.product;
        let command = self.compiler.to_compile(&source, &workspace.file(product.extension()));
        let compiled = self.runner.run_in(workspace, command, b"")?;
        let miss = |who: &str| Miss::ended(Stage::Compile, who, &compiled);
        match compiled.end {
            End::Status(0) if workspace.has_nonempty_file(product.extension()) => Ok(None),
            End::Status(0) => {
                Ok(Some(miss(&format!("the compiler wrote no {}, and", product.placeholder()))))
            }
            End::Status(_) => Ok(Some(miss("the compiler"))),
            End::Signalled(_) | End::Crashed(_) | End::TimedOut(_) | End::Flooded(_) => {
                Err(miss("the compiler").into())
            }
        }
    }
}

fn verify_listing(path: &Path) -> Result<(), Miss> {
    let unreadable =
        |why: String| Miss::new(Stage::Verify, format!("cannot read the listing: {why}"));
    let bytes = toolchain::read_file(path, limits::LISTING_BYTES)
        .map_err(|error| unreadable(error.to_string()))?;
    let listing = Source::decode_listing("program.il", bytes)
        .map_err(|error| unreadable(error.to_string()))?;
    let report = verify::check(&listing);
    if !report.has_errors() {
        return Ok(());
    }
    let miss = Miss::new(Stage::Verify, "the listing has errors");
    Err(miss.quoting(report.render(&listing, false).as_bytes()))
}

fn check(expected: &Expectation, ran: &Finished, form: Form) -> Result<(), Miss> {
    let must_fail = expected.ending != Ending::Success;
    let failed = ran.end != End::Status(0);
    let complaint = String::from_utf8_lossy(&ran.stderr);
    if failed && BAD_CODE.iter().any(|words| complaint.contains(words)) {
        return Err(Miss::new(Stage::Run, "the runtime refused the code").quoting(&ran.stderr));
    }
    if ran.end.is_cut_short() || failed && !must_fail {
        return Err(Miss::ended(Stage::Run, "the program", ran));
    }
    if must_fail && !failed {
        return Err(Miss::ended(Stage::Run, "the program should fail, but", ran));
    }
    let Expectation { output, .. } = expected;
    match form {
        Form::Raw if output.includes(&ran.stdout) => Ok(()),
        Form::Raw => Err(Miss::wrong_output(output.bytes(), &ran.stdout)),
        Form::Text if has_the_same_lines(output, &ran.stdout) => Ok(()),
        Form::Text => Err(Miss::wrong_lines(output.text(), &ran.stdout)),
    }
}

/// Whether the output is close enough to some reading of the expected one, if CRLF counts as LF.
fn has_the_same_lines(expected: &Readings, actual: &[u8]) -> bool {
    let actual_lines = without_crlf(actual);
    expected.iter().any(|expected| {
        // A CR that the program itself prints before a line end must survive on both sides.
        is_close_enough(expected, actual)
            || is_close_enough(expected, &actual_lines)
            || is_close_enough(&without_crlf(expected), &actual_lines)
    })
}

/// Whether the outputs are equal, or differ only in a final newline.
fn is_close_enough(expected: &[u8], actual: &[u8]) -> bool {
    let ends_mid_line = expected.last().is_some_and(|&last| last != b'\n');
    expected == actual
        || expected.strip_suffix(b"\n") == Some(actual)
        || ends_mid_line && actual.strip_suffix(b"\n") == Some(expected)
}
