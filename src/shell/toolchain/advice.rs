//! How to get a tool that is missing, on the user's own system.

use std::env::consts::OS;

use super::find::{Tool, runtime_identifier};

/// A version of Microsoft's ilasm that is known to take our listings.
const ILASM_VERSION: &str = "10.0.12";

pub const GET_FRAMEWORK: &str = "turn on the .NET Framework 4 in Windows Features";

impl Tool {
    /// One or more whole sentences.
    pub fn how_to_install(self) -> String {
        let get_mono = match OS {
            "macos" => "run `brew install mono`",
            "windows" => "install Mono from https://www.mono-project.com",
            _ => "install mono-devel (Debian and Ubuntu: `sudo apt install mono-devel`)",
        };
        match self {
            Tool::Mono => format!("To get it, {get_mono}."),
            Tool::Dotnet => {
                "To get it, install a .NET runtime from https://dotnet.microsoft.com/download."
                    .to_owned()
            }
            Tool::Ilasm => {
                let other_way = if OS == "windows" { GET_FRAMEWORK } else { get_mono };
                format!("{}\nWithout the SDK, {other_way}.", get_microsofts_ilasm())
            }
        }
    }
}

/// The .NET SDK has no ilasm, but it can fetch one into NuGet's cache, where the search for tools
/// looks.
fn get_microsofts_ilasm() -> String {
    let package = format!("runtime.{}.Microsoft.NETCore.ILAsm", runtime_identifier());
    format!(
        r#"With the .NET SDK, get Microsoft's: save these lines as ilasm.csproj in an
empty folder, and run `dotnet restore` there.
  <Project Sdk="Microsoft.NET.Sdk">
    <PropertyGroup><TargetFramework>net8.0</TargetFramework></PropertyGroup>
    <ItemGroup>
      <PackageDownload Include="{package}" Version="[{ILASM_VERSION}]" />
    </ItemGroup>
  </Project>"#
    )
}
