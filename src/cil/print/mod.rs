//! The printer: a checked assembly as IL text, for Mono's ilasm and for Microsoft's.
//!
//! The text is ASCII, since the two read other bytes differently.

mod instruction;
mod lexical;
mod reference;
#[cfg(test)]
mod tests;

use std::fmt::{self, Write};

use super::{Checked, Class, Instruction, Method, MethodKind};
use instruction::InMethod;
use lexical::{CommentText, Name};

/// The column in which remarks start, unless the instruction is longer.
const REMARK_COLUMN: usize = 28;

pub fn print(checked: &Checked, assembly_name: &str) -> String {
    let mut listing = Listing::default();
    listing.assembly(checked, assembly_name).expect("writing to a string cannot fail");
    listing.text
}

#[derive(Default)]
struct Listing {
    text: String,
    indent: usize,
}

impl Listing {
    fn assembly(&mut self, checked: &Checked, name: &str) -> fmt::Result {
        self.comments(&checked.assembly().comments)?;
        self.line(".assembly extern mscorlib")?;
        self.braces(|listing| {
            listing.line(".ver 4:0:0:0")?;
            listing.line(".publickeytoken = (B7 7A 5C 56 19 34 E0 89)")
        })?;
        self.line(".assembly extern Runtime {}")?;
        self.line(format_args!(".assembly {} {{}}", Name(&own_assembly_name(name))))?;

        let mut methods = checked.methods();
        for class in &checked.assembly().classes {
            self.class(class, methods.by_ref().take(class.methods.len()))?;
        }
        methods.try_for_each(|(method, max_stack)| self.method(method, max_stack))
    }

    fn class<'a>(
        &mut self,
        class: &Class,
        mut methods: impl Iterator<Item = (&'a Method, u16)>,
    ) -> fmt::Result {
        self.text.push('\n');
        self.comments(&class.comments)?;
        let Class { name, base, .. } = class;
        let sealed = if class.sealed { "sealed " } else { "" };
        self.line(format_args!(".class public {sealed}beforefieldinit {name} extends {base}"))?;
        self.braces(|listing| {
            for field in &class.fields {
                let storage = if field.is_static { "static " } else { "" };
                let (ty, name) = (&field.ty, Name(&field.name));
                listing.line(format_args!(".field public {storage}{ty} {name}"))?;
            }
            methods.try_for_each(|(method, max_stack)| listing.method(method, max_stack))
        })
    }

    fn method(&mut self, method: &Method, max_stack: u16) -> fmt::Result {
        self.text.push('\n');
        self.comments(&method.comments)?;
        self.line(header(method))?;
        self.braces(|listing| {
            if method.kind == MethodKind::EntryPoint {
                listing.line(".entrypoint")?;
            }
            listing.line(format_args!(".maxstack {max_stack}"))?;
            listing.locals(method)?;
            method.body.iter().try_for_each(|instruction| listing.instruction(instruction, method))
        })
    }

    fn locals(&mut self, method: &Method) -> fmt::Result {
        const OPENING: &str = ".locals init (";
        if method.locals.is_empty() {
            return Ok(());
        }
        let locals =
            method.locals.iter().map(|local| format!("{} {}", local.ty, Name(&local.name)));
        let separator = format!(",\n{}", " ".repeat(self.indent + OPENING.len()));
        self.line(format_args!("{OPENING}{})", locals.collect::<Vec<_>>().join(&separator)))
    }

    fn instruction(&mut self, instruction: &Instruction, method: &Method) -> fmt::Result {
        let shown = InMethod { instruction, method: Some(method) };
        if let Instruction::Remark(text) = instruction {
            self.remark(text)
        } else if let Instruction::Label(_) = instruction {
            writeln!(self.text, "{:1$}{shown}", "", self.indent - 2)
        } else {
            self.line(&shown)?;
            shown.unspoken_name().map_or(Ok(()), |name| self.remark(name))
        }
    }

    /// Adds a comment to the last line.
    fn remark(&mut self, text: &str) -> fmt::Result {
        self.text.pop();
        let width = self.text.bytes().rev().take(REMARK_COLUMN).take_while(|&b| b != b'\n').count();
        let gap = (REMARK_COLUMN - width).max(2);
        writeln!(self.text, "{:gap$}// {}", "", CommentText(text))
    }

    fn comments(&mut self, lines: &[String]) -> fmt::Result {
        lines.iter().try_for_each(|line| self.line(format_args!("// {}", CommentText(line))))
    }

    fn braces(&mut self, inside: impl FnOnce(&mut Self) -> fmt::Result) -> fmt::Result {
        self.line("{")?;
        self.indent += 4;
        inside(self)?;
        self.indent -= 4;
        self.line("}")
    }

    fn line(&mut self, content: impl fmt::Display) -> fmt::Result {
        writeln!(self.text, "{:1$}{content}", "", self.indent)
    }
}

fn header(method: &Method) -> String {
    let (name, signature) = (Name(&method.name.name), &method.name.signature);
    let attributes = match method.kind {
        MethodKind::Virtual => "virtual ",
        MethodKind::Plain if name.is_constructor() => "specialname rtspecialname ",
        MethodKind::Plain | MethodKind::EntryPoint => "",
    };
    let receiver = if signature.instance { "instance" } else { "static" };
    let parameters = signature.parameters.iter().zip(&method.parameter_names);
    let parameters: Vec<_> = parameters.map(|(ty, name)| format!("{ty} {}", Name(name))).collect();
    let (result, parameters) = (&signature.result, parameters.join(", "));
    format!(".method public {attributes}{receiver} {result} {name}({parameters})")
}

/// A program named like an assembly that it needs would be loaded in that one's place.
fn own_assembly_name(name: &str) -> String {
    const TAKEN: [&str; 7] =
        ["", "runtime", "mscorlib", "netstandard", "system", "microsoft", "mono"];
    let first_part = name.split('.').next().unwrap_or(name);
    let is_taken = TAKEN.iter().any(|taken| first_part.eq_ignore_ascii_case(taken));
    if is_taken { format!("Program_{name}") } else { name.to_owned() }
}
