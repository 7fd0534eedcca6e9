//! `calcf2il run`: build a program and run it.

use anyhow::Result;
use clap::{Args, ValueEnum};

use super::compile;
use super::failure::{Failure, Outcome};
use crate::shell::toolchain::{self, Launcher, Runtime};

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    compile: compile::Arguments,
    /// What runs the program
    #[arg(long, default_value = "auto")]
    runtime: Choice,
}

#[derive(Clone, Copy, ValueEnum)]
enum Choice {
    /// The first of the others that is installed
    Auto,
    Mono,
    Dotnet,
    /// The .NET Framework of Windows, on which an .exe runs by itself
    Framework,
}

pub fn main(Arguments { compile, runtime }: &Arguments) -> Outcome {
    if let Some(stage) = compile.emit {
        return compile.print(stage);
    }
    let translation = compile.translate()?;
    let runtime = runtime.find()?;
    let scratch = toolchain::scratch_folder()?;
    let exe = match compile.output {
        Some(_) => compile.exe_path()?,
        None => scratch.path().join("program.exe"),
    };
    compile.build(translation, &exe)?;
    match toolchain::execute(&runtime, &exe)? {
        0 => Ok(()),
        status => Err(Failure::Status(status)),
    }
}

impl Choice {
    fn find(self) -> Result<Launcher> {
        match self {
            Choice::Auto => Runtime::find_any(),
            Choice::Mono => Runtime::Mono.find(),
            Choice::Dotnet => Runtime::Dotnet.find(),
            Choice::Framework => Runtime::Framework.find(),
        }
    }
}
