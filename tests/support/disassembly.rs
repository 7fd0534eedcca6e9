//! What ikdasm, a reader that shares no code with either assembler, finds in a program.

use std::collections::BTreeMap;
use std::path::Path;
use std::process::Command;

/// The text of each class and each method, by its header. Mono's ilasm writes methods in an order
/// of its own, so order is left out, and so is the module's identity.
pub fn disassemble(exe: &Path) -> BTreeMap<String, String> {
    let output = Command::new("ikdasm").arg(exe).output().expect("ikdasm comes with mono-devel");
    assert!(output.status.success(), "{output:?}");
    let text = String::from_utf8_lossy(&output.stdout);
    let (mut parts, mut part, mut class) = (BTreeMap::new(), String::new(), "");
    let mut finish = |class: &str, part: &mut String| {
        let header = part.split('{').next().unwrap().to_owned();
        assert_eq!(parts.insert(format!("{class} {header}"), std::mem::take(part)), None);
    };
    let ignored = ["//", ".module", ".hash algorithm", "} // end of"];
    for line in text.lines().map(str::trim).filter(|line| !line.is_empty()) {
        if line.starts_with(".class ") || line.starts_with(".method ") {
            finish(class, &mut part);
        }
        if line.starts_with(".class ") {
            class = line;
        }
        if !ignored.iter().any(|start| line.starts_with(start)) {
            part.extend([line, "\n"]);
        }
    }
    finish(class, &mut part);
    assert!(parts.values().any(|part| part.contains(".entrypoint")), "{text}");
    parts
}
