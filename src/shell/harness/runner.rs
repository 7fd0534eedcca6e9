//! Starts the interpreter, ilasm and the runtimes, each with a limit on its time and its output.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;
use std::{env, fs};

use anyhow::{Context, Result};
use clap::Args;
use tempfile::TempDir;

use super::case::Case;
use super::child::{self, End, Finished, Limits};
use super::command::CompilerCommand;
use super::miss::{Miss, Stage};
use super::semantics::Semantics;
use crate::back::cil::runtime;
use crate::shell::toolchain::{self, Launcher, Runtime};

/// The flags of every command that tries programs.
#[derive(Args)]
pub struct Settings {
    /// Judge this compiler: 'CMD {source} {exe}', or {il} for a listing. It runs unsandboxed
    #[arg(long, value_name = "COMMAND", value_parser = CompilerCommand::parse)]
    pub compiler: Option<CompilerCommand>,
    /// What runs the built programs [default: those that are installed]
    #[arg(long, value_delimiter = ',')]
    runtime: Vec<Runtime>,
    /// How long each process may take
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    pub timeout: Duration,
    /// How much each process may write
    #[arg(long, value_name = "BYTES", default_value_t = 16 << 20)]
    max_output: usize,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|number| Duration::try_from_secs_f64(number).ok());
    time.filter(|time| !time.is_zero()).ok_or("give a positive number of seconds")
}

impl Settings {
    /// Finds the runtimes that `--runtime` names, which must be installed, or else the usual ones.
    pub fn runtimes(&self) -> Result<Vec<Launcher>> {
        let mut wanted = self.runtime.clone();
        wanted.sort();
        wanted.dedup();
        if wanted.is_empty() {
            wanted = Runtime::usual();
        }
        wanted.into_iter().map(Runtime::find).collect()
    }
}

/// A scratch folder with the files that `program.exe` needs to run. It is removed when dropped.
pub struct Workspace(TempDir);

impl Workspace {
    pub fn new() -> Result<Workspace> {
        let workspace = Workspace(toolchain::scratch_folder()?);
        write(&workspace.runtime(), runtime::DLL)?;
        write(&workspace.file("runtimeconfig.json"), toolchain::runtime_config().as_bytes())?;
        Ok(workspace)
    }

    pub fn folder(&self) -> &Path {
        self.0.path()
    }

    pub fn file(&self, extension: &str) -> PathBuf {
        self.folder().join("program").with_extension(extension)
    }

    pub fn has_our_runtime(&self) -> bool {
        fs::read(self.runtime()).is_ok_and(|bytes| bytes == runtime::DLL)
    }

    pub fn has_nonempty_file(&self, extension: &str) -> bool {
        fs::metadata(self.file(extension)).is_ok_and(|file| file.is_file() && file.len() > 0)
    }

    fn runtime(&self) -> PathBuf {
        self.folder().join("Runtime.dll")
    }
}

pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    fs::write(path, bytes).with_context(|| format!("cannot write `{}`", path.display()))
}

pub struct Runner {
    own_executable: PathBuf,
    limits: Limits,
}

impl Runner {
    /// From now on, a signal makes every run fail with [`child::Interrupted`].
    pub fn new(settings: &Settings) -> Result<Runner> {
        child::catch_signals()?;
        #[cfg(windows)]
        show_no_crash_dialogs();
        Ok(Runner {
            own_executable: env::current_exe().context("cannot find calcf2il's own program")?,
            limits: Limits { time: settings.timeout, bytes: settings.max_output },
        })
    }

    /// Runs `calcf2il eval` as a child process, since a thread could not be stopped at the time
    /// limit.
    pub fn interpret(&self, case: &Case, semantics: Semantics) -> Result<Finished> {
        let mut command = Command::new(&self.own_executable);
        command.arg("eval").args(semantics.flags()).arg("--").arg(case.path());
        child::run(command, &case.input()?, self.limits)
    }

    pub fn run_in(&self, at: &Workspace, mut command: Command, input: &[u8]) -> Result<Finished> {
        command.current_dir(at.folder());
        child::run(command, input, self.limits)
    }

    /// Makes the workspace's `.exe` from its `.il`. The outer error means that ilasm could not be
    /// run, and the inner one that it made no program.
    pub fn assemble(&self, ilasm: &Path, workspace: &Workspace) -> Result<Result<(), Miss>> {
        let mut command = Command::new(ilasm);
        command.args(toolchain::ILASM_ARGUMENTS);
        let assembled = self.run_in(workspace, command, b"")?;
        if assembled.end == End::Status(0) && workspace.has_nonempty_file("exe") {
            return Ok(Ok(()));
        }
        Ok(Err(Miss::ended(Stage::Assemble, "ilasm made no program, and", &assembled)))
    }

    pub fn execute(&self, runtime: &Launcher, at: &Workspace, input: &[u8]) -> Result<Finished> {
        let mut command = runtime.command(&at.file("exe"));
        // .NET's debugger pipes take time to make, and outlive a process that is killed.
        command.env("COMPlus_EnableDiagnostics", "0");
        self.run_in(at, command, input)
    }
}

/// Without this, Windows may keep a child that has crashed alive behind a dialog box. Children
/// inherit the setting.
#[cfg(windows)]
#[allow(unsafe_code)]
fn show_no_crash_dialogs() {
    use windows_sys::Win32::System::Diagnostics::Debug::{
        SEM_FAILCRITICALERRORS, SEM_NOGPFAULTERRORBOX, SetErrorMode,
    };
    // SAFETY: the call only sets flags of this process.
    unsafe { SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX) };
}
