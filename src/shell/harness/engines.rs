//! Checks our own engines against a case. An engine is a way to run a program: the interpreter, or
//! one scheme's code on one runtime. Each must do what the case expects, and all must print exactly
//! the same error message.

use std::panic;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::{Args, ValueEnum};

use super::case::Case;
use super::child::Finished;
use super::expectation::{Expectation, REFUSED};
use super::miss::{Miss, Stage};
use super::runner::{self, Runner, Settings, Workspace};
use super::semantics::Semantics;
use super::setup::{self, Setup};
use super::text;
use crate::base::diagnostic::Diagnostic;
use crate::base::error::Error;
use crate::base::options::{self, Options, Scope};
use crate::base::source::Source;
use crate::pipeline;
use crate::shell::toolchain::{Launcher, Tool};

#[derive(Args)]
#[group(multiple = true, conflicts_with_all = ["compiler", "bless"])]
pub struct Selection {
    /// Which engines to try [default: both]
    #[arg(long, value_delimiter = ',')]
    engine: Vec<Engine>,
    /// Which schemes to compile in [default: both]
    #[arg(long, value_delimiter = ',')]
    scheme: Vec<Scheme>,
    /// Which assemblers to build with [default: builtin]
    #[arg(long, value_delimiter = ',')]
    assembler: Vec<Assembler>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Engine {
    /// The interpreter
    Eval,
    /// Each scheme on each runtime
    Compiled,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Scheme {
    Frames,
    Optimised,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Assembler {
    Builtin,
    Ilasm,
}

/// Whether a flag's list includes `one`. A flag that was not given selects everything.
fn is_chosen<T: PartialEq>(choice: &[T], one: T) -> bool {
    choice.is_empty() || choice.contains(&one)
}

impl Selection {
    pub fn interprets(&self) -> bool {
        is_chosen(&self.engine, Engine::Eval)
    }
}

pub struct Engines {
    runner: Runner,
    interprets: bool,
    schemes: Vec<(&'static str, options::Scheme)>,
    /// The path of ilasm, or `None` for the built-in assembler.
    assemblers: Vec<Option<PathBuf>>,
    runtimes: Vec<Launcher>,
}

impl Engines {
    pub fn new(selection: &Selection, settings: &Settings) -> Result<Engines> {
        let Selection { engine, scheme, assembler } = selection;
        let compiles = is_chosen(engine, Engine::Compiled);
        let runtimes = if compiles { settings.runtimes()? } else { Vec::new() };
        let must_compile = compiles && engine.len() + scheme.len() + assembler.len() > 0;
        ensure!(
            !must_compile || !runtimes.is_empty(),
            "running compiled programs takes mono or dotnet: see `calcf2il doctor`"
        );
        let all = [
            (Scheme::Frames, ("frames", options::Scheme::Frames)),
            (Scheme::Optimised, ("optimised", options::Scheme::Optimised)),
        ];
        let chosen =
            all.into_iter().filter(|(one, _)| !runtimes.is_empty() && is_chosen(scheme, *one));
        let mut assemblers =
            Vec::from_iter(is_chosen(assembler, Assembler::Builtin).then_some(None));
        if compiles && assembler.contains(&Assembler::Ilasm) {
            assemblers.push(Some(Tool::Ilasm.find()?));
        }
        Ok(Engines {
            runner: Runner::new(settings)?,
            interprets: selection.interprets(),
            schemes: chosen.map(|(_, scheme)| scheme).collect(),
            assemblers,
            runtimes,
        })
    }

    /// The names of the engines in use. The summary prints them, so that a missing runtime does not
    /// go unnoticed.
    pub fn names(&self) -> Vec<String> {
        let mut names = Vec::from_iter(self.interprets.then(|| "eval".to_owned()));
        for (scheme, _) in &self.schemes {
            names.extend(self.runtimes.iter().map(|on| format!("{scheme} on {}", on.name)));
        }
        names
    }

    /// Runs the case in each engine, and fails with the first [`Miss`].
    pub fn check(&self, case: &Case, semantics: Semantics) -> Result<()> {
        let program = case.program()?;
        setup::try_case(&self.runner, case, semantics, |setup| {
            self.check_setup(setup, &program, semantics)
        })
    }

    fn check_setup(&self, setup: Setup, program: &[u8], semantics: Semantics) -> Result<()> {
        let case = &setup.case;
        let expected = setup.expected.map_err(|miss| miss.by(semantics.label("eval")))?;
        let mut trial = Trial { case, semantics, expected, first: None };
        if self.interprets || !setup.has_stored_output {
            let interpret = || self.runner.interpret(case, semantics);
            let interpreted = setup.interpreted.map_or_else(interpret, Ok)?;
            trial.check_result("eval", Stage::Interpret, interpreted)?;
        }
        if semantics.scope == Scope::Dynamic {
            return Ok(());
        }
        for &(name, scheme) in &self.schemes {
            match compile(case, program, &Options { scheme, ..semantics.options() }) {
                Ok(Compiled::Built { listing, image }) => {
                    self.run(&mut trial, name, &listing, &image)?;
                }
                Ok(Compiled::Refused(report)) => {
                    let refusal = Finished { stdout: vec![], stderr: report.into(), end: REFUSED };
                    trial.check_result(name, Stage::Compile, refusal)?;
                }
                Err(miss) => return Err(miss.by(semantics.label(name)).into()),
            }
        }
        Ok(())
    }

    /// Builds one scheme's code with each assembler, and runs it on each runtime.
    fn run(&self, trial: &mut Trial, scheme: &str, listing: &str, image: &[u8]) -> Result<()> {
        let input = trial.case.input()?;
        for assembler in &self.assemblers {
            let workspace = Workspace::new()?;
            let build = format!("{scheme}{}", if assembler.is_some() { " by ilasm" } else { "" });
            if let Some(ilasm) = assembler {
                runner::write(&workspace.file("il"), listing.as_bytes())?;
                let assembled = self.runner.assemble(ilasm, &workspace)?;
                assembled.map_err(|miss| miss.by(trial.semantics.label(&build)))?;
            } else {
                runner::write(&workspace.file("exe"), image)?;
            }
            for runtime in &self.runtimes {
                let ran = self.runner.execute(runtime, &workspace, &input)?;
                trial.check_result(&format!("{build} on {}", runtime.name), Stage::Run, ran)?;
            }
        }
        Ok(())
    }
}

/// One case under one semantics, as it goes through the engines.
struct Trial<'a> {
    case: &'a Case,
    semantics: Semantics,
    expected: Expectation,
    /// The name of the first engine, and its standard error, which the others must repeat.
    first: Option<(String, Vec<u8>)>,
}

impl Trial<'_> {
    fn check_result(&mut self, engine: &str, stage: Stage, found: Finished) -> Result<(), Miss> {
        let blame = |miss: Miss| miss.by(self.semantics.label(engine));
        self.expected.check(&found, self.case, stage).map_err(blame)?;
        let (first, error) = self.first.get_or_insert((engine.to_owned(), found.stderr.clone()));
        if *error == found.stderr {
            return Ok(());
        }
        let miss = Miss::new(stage, format!("the error differs from that of {first}"));
        Err(blame(Miss { detail: text::diff(error, &found.stderr), ..miss }))
    }
}

enum Compiled {
    Built {
        listing: String,
        image: Vec<u8>,
    },
    /// The errors, as the command line would print them.
    Refused(String),
}

/// Compiles in this process. The result has both the listing, for ilasm, and the built-in
/// assembler's `.exe`.
fn compile(case: &Case, program: &[u8], options: &Options) -> Result<Compiled, Miss> {
    let source = match Source::decode(&case.name(), program) {
        Ok(source) => source,
        Err(error) => return Ok(Compiled::Refused(format!("error: {error}\n"))),
    };
    let translate = panic::AssertUnwindSafe(|| pipeline::compile_and_assemble(&source, options));
    match panic::catch_unwind(translate) {
        Ok(Ok((listing, image))) => Ok(Compiled::Built { listing, image }),
        Ok(Err(Error::Refused(diagnostics))) => {
            let render = |one: &Diagnostic| format!("{}\n", one.render(&source, false).trim_end());
            Ok(Compiled::Refused(diagnostics.iter().map(render).collect::<Vec<_>>().join("\n")))
        }
        Ok(Err(error)) => {
            Err(Miss::new(Stage::Compile, "calcf2il failed").quoting(error.to_string().as_bytes()))
        }
        Err(_) => Err(Miss::new(Stage::Compile, "calcf2il panicked")),
    }
}
