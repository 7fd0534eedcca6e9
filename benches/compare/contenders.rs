//! What is measured. To add a peer, give it a line in [`CONTENDERS`] and a source in each folder.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::support::{calcf2il, finish, tool};

pub struct Contender {
    pub name: &'static str,
    /// What its file in a program's folder may be called. It sits out the programs that have none.
    pub sources: &'static [&'static str],
    /// Builds the source in an empty folder, and gives the executable.
    pub build: fn(source: &Path, folder: &Path) -> PathBuf,
    /// Whether the executable runs on the runtime under test, or by itself.
    pub is_managed: bool,
    /// If not, it runs only when `--all` is given.
    pub is_default: bool,
}

const OURS: &[&str] = &["main.calcf", "main.tri", "main.fool", "main.jex"];

/// The first is the baseline of every ratio.
pub const CONTENDERS: &[Contender] = &[
    Contender {
        name: "C#",
        sources: &["main.cs"],
        build: csharp,
        is_managed: true,
        is_default: true,
    },
    Contender {
        name: "-O",
        sources: OURS,
        build: |source, folder| calcf(source, folder, &["-O"]),
        is_managed: true,
        is_default: true,
    },
    Contender {
        name: "frames",
        sources: OURS,
        build: |source, folder| calcf(source, folder, &[]),
        is_managed: true,
        is_default: false,
    },
    Contender {
        name: "OCaml",
        sources: &["main.ml"],
        build: ocaml,
        is_managed: false,
        is_default: true,
    },
];

/// No tuning: only what it takes to start on any .NET, with or without ICU.
const CSHARP_RUNTIME_CONFIG: &str = r#"{
  "runtimeOptions": {
    "framework": { "name": "Microsoft.NETCore.App", "version": "3.1.0" },
    "rollForward": "LatestMajor",
    "configProperties": { "System.Globalization.Invariant": true }
  }
}"#;

fn csharp(source: &Path, folder: &Path) -> PathBuf {
    succeed(
        Command::new(tool("mcs"))
            .current_dir(folder)
            .args(["-optimize", "-out:main.exe"])
            .arg(source),
    );
    fs::write(folder.join("main.runtimeconfig.json"), CSHARP_RUNTIME_CONFIG).unwrap();
    folder.join("main.exe")
}

fn ocaml(source: &Path, folder: &Path) -> PathBuf {
    // `ocamlopt` leaves its object files beside the source.
    fs::copy(source, folder.join("main.ml")).unwrap();
    succeed(
        Command::new(tool("ocamlopt"))
            .current_dir(folder)
            .args(["-O3", "main.ml", "-o", "main.exe"]),
    );
    folder.join("main.exe")
}

fn calcf(source: &Path, folder: &Path, flags: &[&str]) -> PathBuf {
    let exe = folder.join("main.exe");
    succeed(calcf2il().arg(source).args(flags).arg("-o").arg(&exe));
    exe
}

fn succeed(command: &mut Command) {
    let outcome = finish(command, b"");
    assert_eq!(outcome.status, 0, "{command:?}\n{}{}", outcome.stdout, outcome.stderr);
}
