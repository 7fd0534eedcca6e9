//! `calcf2il doctor`: show which tools were found, and how to install the others.

use anyhow::{Result, anyhow};

use super::console;
use super::failure::Outcome;
use crate::toolchain::Tool;

pub fn main() -> Outcome {
    let [ilasm, mono, dotnet] = [Tool::Ilasm, Tool::Mono, Tool::Dotnet].map(show);
    let (assembler, runtime) = (ilasm?, mono? | dotnet?);
    let lack = match (assembler, runtime) {
        (true, true) => return Ok(console::print("\nReady to compile and run programs.\n")?),
        (true, false) => "programs can be compiled, but running one takes mono or dotnet",
        (false, _) => "without ilasm only `eval`, `check` and `--emit` work",
    };
    Err(anyhow!(lack).into())
}

/// Tells whether the tool can be used.
fn show(tool: Tool) -> Result<bool> {
    let found = examine(tool);
    let (verdict, details) = match &found {
        Ok(details) => ("found", details.clone()),
        Err(error) => ("missing", error.to_string()),
    };
    let details = details.replace('\n', &format!("\n{:17}", ""));
    console::print(format!("{:8}{verdict:9}{details}\n", tool.name()))?;
    Ok(found.is_ok())
}

fn examine(tool: Tool) -> Result<String> {
    let path = tool.find()?;
    let version = tool.version(&path).ok_or_else(|| {
        let (path, advice) = (path.display(), tool.how_to_install());
        anyhow!("{path} is there, but reports no version\nTo get one that works, {advice}.")
    })?;
    Ok(format!("{}\n{version}", path.display()))
}
