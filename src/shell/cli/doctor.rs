//! `calcf2il doctor`: show which tools were found, and how to install the others.

use anyhow::{Result, anyhow};

use super::console;
use super::failure::Outcome;
use crate::shell::toolchain::{self, Tool};

#[derive(PartialEq)]
enum Presence {
    Found,
    /// The tool is not installed, or does not work.
    Missing,
}

pub fn main() -> Outcome {
    let show_tool = |tool: Tool| show(tool.name(), examine(tool));
    let has_ilasm = show_tool(Tool::Ilasm)? == Presence::Found;
    let mut runtimes = vec![show_tool(Tool::Mono)?, show_tool(Tool::Dotnet)?];
    if cfg!(windows) {
        runtimes.push(show("framework", examine_framework())?);
    }
    let has_runtime = runtimes.contains(&Presence::Found);
    let assembler = match (has_ilasm, Tool::Ilasm.is_expected()) {
        (true, _) => "`--assembler builtin` does without it",
        (false, false) => "the built-in assembler takes its place",
        (false, true) => "this one does not work, so compile with `--assembler builtin`",
    };
    console::print(format!("\nilasm is optional: {assembler}.\n"))?;
    if !has_runtime {
        let lack = "programs can be compiled, but running one takes mono or dotnet";
        return Err(anyhow!(lack).into());
    }
    Ok(console::print("Ready to compile and run programs.\n")?)
}

/// Prints a row of the table: what was found, or why nothing was.
fn show(name: &str, found: Result<String>) -> Result<Presence> {
    let (verdict, details) = match &found {
        Ok(details) => ("found", details.clone()),
        Err(error) => ("missing", error.to_string()),
    };
    let name_width = if cfg!(windows) { "framework  ".len() } else { "dotnet  ".len() };
    let heading = format!("{name:name_width$}{verdict:9}");
    let details = details.replace('\n', &format!("\n{}", " ".repeat(heading.len())));
    console::print(format!("{heading}{details}\n"))?;
    Ok(if found.is_ok() { Presence::Found } else { Presence::Missing })
}

/// Gives the tool's path and version, on two lines.
fn examine(tool: Tool) -> Result<String> {
    let path = tool.find()?;
    let version = tool.version(&path).ok_or_else(|| {
        let path = path.display();
        let advice = tool.how_to_install();
        anyhow!("{path} is there, but reports no version\n{advice}")
    })?;
    Ok(format!("{}\n{version}", path.display()))
}

fn examine_framework() -> Result<String> {
    let folder = toolchain::framework()?;
    Ok(format!("{}\nOn the .NET Framework, an .exe runs by itself.", folder.display()))
}
