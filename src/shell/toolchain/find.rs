//! Finding ilasm, mono and dotnet: by an environment variable such as `CALCF2IL_MONO`, then on
//! `PATH`, then in the folders where they are usually installed.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use anyhow::{Result, anyhow, ensure};

use super::advice::GET_FRAMEWORK;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tool {
    Ilasm,
    Mono,
    Dotnet,
}

impl Tool {
    pub fn name(self) -> &'static str {
        match self {
            Tool::Ilasm => "ilasm",
            Tool::Mono => "mono",
            Tool::Dotnet => "dotnet",
        }
    }

    /// The environment variable that overrides the search.
    fn variable(self) -> String {
        format!("CALCF2IL_{}", self.name().to_uppercase())
    }

    fn is_overridden(self) -> bool {
        path_in(&self.variable()).is_some()
    }

    /// Whether the tool is found, or the user has named one.
    pub fn is_expected(self) -> bool {
        self.is_overridden() || self.find().is_ok()
    }

    /// The tool's absolute path. An override that names no program is an error, never a reason
    /// to fall back on a tool that the user did not ask for.
    pub fn find(self) -> Result<PathBuf> {
        let name = self.name();
        let variable = self.variable();
        let found = match path_in(&variable) {
            Some(chosen) => which::which(&chosen).map_err(|_| {
                anyhow!("{variable} names `{}`, which is not a program", chosen.display())
            }),
            None => which::which(name).ok().or_else(|| self.in_usual_place()).ok_or_else(|| {
                let advice = self.how_to_install();
                anyhow!("cannot find {name}\n{advice}\nOr set {variable} to its path.")
            }),
        };
        Ok(std::path::absolute(found?)?)
    }

    /// Runs the tool at `path` to ask for its version. Gives `None` if it cannot start or prints no
    /// version.
    pub fn version(self, path: &Path) -> Option<String> {
        let (flag, marker) = match self {
            Tool::Ilasm => ("-?", "assembler"),
            Tool::Mono => ("--version", "version"),
            // `--version` needs the SDK. The newest runtime is listed last.
            Tool::Dotnet => ("--list-runtimes", "microsoft.netcore.app"),
        };
        let output = Command::new(path).arg(flag).stdin(Stdio::null()).output().ok()?;
        let text = String::from_utf8_lossy(&output.stdout);
        let mut lines = text.lines().filter(|line| line.to_lowercase().contains(marker));
        let line = if self == Tool::Dotnet { lines.next_back() } else { lines.next() }?;
        line.split(" [").next().map(|line| line.trim().to_owned())
    }

    fn in_usual_place(self) -> Option<PathBuf> {
        let folders = match self {
            Tool::Ilasm => [framework_folders(), mono_folders(), nuget_folders()].concat(),
            Tool::Mono => mono_folders(),
            Tool::Dotnet => dotnet_folders(),
        };
        folders.iter().find_map(|folder| which::which(folder.join(self.name())).ok())
    }
}

/// The folder of the .NET Framework 4, which Windows starts by itself for a program that needs it.
pub fn framework() -> Result<PathBuf> {
    ensure!(cfg!(windows), "only Windows has the .NET Framework");
    let found = framework_folders().into_iter().find(|folder| folder.join("clr.dll").is_file());
    found.ok_or_else(|| anyhow!("cannot find the .NET Framework\nTo get it, {GET_FRAMEWORK}."))
}

/// The path that an environment variable holds. An empty variable counts as unset.
fn path_in(variable: &str) -> Option<PathBuf> {
    env::var_os(variable).filter(|value| !value.is_empty()).map(PathBuf::from)
}

/// Where the .NET Framework of Windows keeps its runtime and its ilasm.
fn framework_folders() -> Vec<PathBuf> {
    let Some(windows) = path_in("SystemRoot") else { return Vec::new() };
    let folder = |framework| windows.join("Microsoft.NET").join(framework).join("v4.0.30319");
    vec![folder("Framework64"), folder("Framework")]
}

fn mono_folders() -> Vec<PathBuf> {
    let fixed = [
        "/usr/bin",
        "/usr/local/bin",
        "/opt/homebrew/bin",
        "/Library/Frameworks/Mono.framework/Versions/Current/Commands",
    ];
    let windows = path_in("ProgramFiles").map(|programs| programs.join("Mono").join("bin"));
    fixed.into_iter().map(PathBuf::from).chain(windows).collect()
}

fn dotnet_folders() -> Vec<PathBuf> {
    let personal = [
        path_in("DOTNET_ROOT"),
        env::home_dir().map(|home| home.join(".dotnet")),
        path_in("ProgramFiles").map(|programs| programs.join("dotnet")),
        // The unit tests also look where `scripts/setup` unpacks .NET.
        #[cfg(test)]
        Some(Path::new(env!("CARGO_MANIFEST_DIR")).join(".tools/dotnetcore2/bin")),
    ];
    let fixed =
        ["/usr/lib/dotnet", "/usr/lib64/dotnet", "/usr/share/dotnet", "/usr/local/share/dotnet"];
    personal.into_iter().flatten().chain(fixed.map(PathBuf::from)).collect()
}

/// The .NET SDK ships no ilasm, but its package manager NuGet has Microsoft's for each platform.
fn nuget_folders() -> Vec<PathBuf> {
    let default = || Some(env::home_dir()?.join(".nuget").join("packages"));
    let cache = path_in("NUGET_PACKAGES").or_else(default);
    cache.map_or_else(Vec::new, |cache| folders_in_cache(&cache, &runtime_identifier()))
}

/// The folder of each version of ilasm in NuGet's cache, newest first.
fn folders_in_cache(cache: &Path, platform: &str) -> Vec<PathBuf> {
    let package = cache.join(format!("runtime.{platform}.microsoft.netcore.ilasm"));
    let mut versions: Vec<_> = fs::read_dir(package).into_iter().flatten().flatten().collect();
    versions.sort_by_cached_key(|version| {
        let name = version.file_name().to_string_lossy().into_owned();
        name.split(['.', '-']).map_while(|part| part.parse().ok()).collect::<Vec<u32>>()
    });
    let native = Path::new("runtimes").join(platform).join("native");
    versions.iter().rev().map(|version| version.path().join(&native)).collect()
}

/// This platform as .NET names it, such as `linux-x64`.
pub fn runtime_identifier() -> String {
    let system = match env::consts::OS {
        "windows" => "win",
        "macos" => "osx",
        "linux" if cfg!(target_env = "musl") => "linux-musl",
        other => other,
    };
    let processor = match env::consts::ARCH {
        "x86_64" => "x64",
        "aarch64" => "arm64",
        other => other,
    };
    format!("{system}-{processor}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_newest_ilasm_in_the_nuget_cache_comes_first() {
        let cache = tempfile::tempdir().unwrap();
        let package = cache.path().join("runtime.osx-arm64.microsoft.netcore.ilasm");
        for version in ["9.0.0", "10.0.0", "8.0.0-rc.1"] {
            fs::create_dir_all(package.join(version)).unwrap();
        }
        let folder = |version| package.join(version).join("runtimes/osx-arm64/native");
        let newest_first = ["10.0.0", "9.0.0", "8.0.0-rc.1"].map(folder);
        assert_eq!(folders_in_cache(cache.path(), "osx-arm64"), newest_first);
    }
}
