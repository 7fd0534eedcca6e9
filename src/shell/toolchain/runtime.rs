//! What runs a built program: Mono, .NET, or Windows itself.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, anyhow};
use clap::ValueEnum;

use super::find::{self, Tool};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, ValueEnum)]
pub enum Runtime {
    Mono,
    Dotnet,
    /// The .NET Framework of Windows, on which an .exe runs by itself
    Framework,
}

/// A runtime that has been found.
pub struct Launcher {
    pub name: &'static str,
    /// The program that is given the `.exe`, or `None` if the `.exe` runs by itself.
    host: Option<PathBuf>,
}

impl Runtime {
    pub fn find(self) -> Result<Launcher> {
        let hosted = |tool: Tool| Ok(Launcher { name: tool.name(), host: Some(tool.find()?) });
        match self {
            Runtime::Mono => hosted(Tool::Mono),
            Runtime::Dotnet => hosted(Tool::Dotnet),
            Runtime::Framework => {
                find::framework().map(|_| Launcher { name: "framework", host: None })
            }
        }
    }

    /// The runtimes to use when the user names none: those of Mono and .NET that are installed, or
    /// else the .NET Framework, if there is one.
    pub fn usual() -> Vec<Runtime> {
        let hosts = [(Runtime::Mono, Tool::Mono), (Runtime::Dotnet, Tool::Dotnet)].into_iter();
        let expected = hosts.filter(|(_, tool)| tool.is_expected());
        let mut usual = Vec::from_iter(expected.map(|(runtime, _)| runtime));
        if usual.is_empty() && find::framework().is_ok() {
            usual.push(Runtime::Framework);
        }
        usual
    }

    /// Finds the first of the usual runtimes. With none, the error says how to get one.
    pub fn find_any() -> Result<Launcher> {
        if let Some(first) = Runtime::usual().first() {
            return first.find();
        }
        let errors = [Runtime::Mono, Runtime::Dotnet].into_iter().filter_map(|it| it.find().err());
        let advice: String = errors.map(|error| format!("\n\n{error}")).collect();
        Err(anyhow!("running a program takes mono or dotnet{advice}"))
    }
}

impl Launcher {
    /// The command that runs the program at `exe`, which is an absolute path.
    pub fn command(&self, exe: &Path) -> Command {
        let Some(host) = &self.host else { return Command::new(exe) };
        let mut command = Command::new(host);
        command.arg(exe);
        command
    }
}
