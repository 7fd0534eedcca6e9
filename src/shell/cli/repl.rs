//! `calcf2il repl`: connects the read-eval-print loop to a terminal or a pipe.

use std::cell::RefCell;
use std::io::{self, BufRead, ErrorKind, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::{env, fs};

use anyhow::{Context, Result};
use clap::Args;
use rustyline::error::ReadlineError;
use rustyline::{Behavior, Config, DefaultEditor};

use super::console;
use super::failure::Outcome;
use super::input::read_bounded;
use super::output::Buffered;
use crate::base::limits::SOURCE_BYTES;
use crate::base::options::{Echo, Options, Strategy};
use crate::base::source::Source;
use crate::shell::signals;
use crate::tools::repl::{self, Host, Line, Lines, Prompt};

const BANNER: &str =
    concat!("calcf2il ", env!("CARGO_PKG_VERSION"), ". Type :help for help, Ctrl-D to leave.");
const HISTORY_ENTRIES: usize = 1000;
/// How many bytes of an unfinished line of output are kept, to serve as a prompt.
const LONGEST_PROMPT: usize = 200;

#[derive(Args)]
pub struct Arguments {
    /// How arguments are passed, until `:strategy` changes it
    #[arg(long, default_value = "value")]
    strategy: Strategy,
    /// Which phrases print their value
    #[arg(long, value_name = "WHEN", default_value = "auto")]
    echo: Echo,
}

pub fn main(&Arguments { strategy, echo }: &Arguments) -> Outcome {
    let interrupt = Arc::new(AtomicBool::new(false));
    let unfinished_line = UnfinishedLine::default();
    let mut lines: Box<dyn Lines> = if io::stdin().is_terminal() {
        signals::flag_ctrl_c(&interrupt).context("cannot catch Ctrl-C")?;
        console::complain(BANNER);
        Box::new(Keyboard::new(&unfinished_line).context("cannot use the terminal")?)
    } else {
        Box::new(Pipe)
    };
    let mut output: Box<dyn Write> = if io::stdout().is_terminal() {
        Box::new(Screen(&unfinished_line))
    } else {
        Box::new(Buffered)
    };
    let host = Host {
        output: &mut output,
        complain: &|report| {
            // If the terminal has closed, the next write of output will report the error.
            let _ = unfinished_line.finish();
            console::complain(report);
        },
        read_file: &read_file,
        interrupt: &interrupt,
        colour_in_errors: console::errors_in_colour(),
        colour_in_output: console::errors_in_colour() && console::output_in_colour(),
    };
    match repl::run(&mut *lines, host, Options { strategy, echo, ..Options::default() }) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => Ok(result.context("the input or the output failed")?),
    }
}

fn read_file(name: &str) -> Result<Source, String> {
    let in_home = name.strip_prefix("~/").and_then(|rest| Some(env::home_dir()?.join(rest)));
    let bytes = fs::File::open(in_home.unwrap_or(name.into())).and_then(read_bounded);
    let bytes = bytes.map_err(|error| format!("cannot read `{name}`: {error}"))?;
    Source::decode(name, &bytes).map_err(|error| error.to_string())
}

/// Standard input, when it is not a terminal.
struct Pipe;

impl Lines for Pipe {
    fn read(&mut self, _: Prompt) -> io::Result<Line> {
        let mut bytes = Vec::new();
        if io::stdin().lock().take(SOURCE_BYTES as u64 + 1).read_until(b'\n', &mut bytes)? == 0 {
            return Ok(Line::End);
        }
        let line = Source::decode("<stdin>", &bytes).map_err(io::Error::other)?;
        Ok(Line::Text(line.text().strip_suffix('\n').unwrap_or(line.text()).to_owned()))
    }

    fn is_interactive(&self) -> bool {
        false
    }

    fn remember(&mut self, _: &str) {}
}

/// Standard input, when it is a terminal: lines come through a line editor that has a history.
struct Keyboard<'a> {
    editor: DefaultEditor,
    history: Option<PathBuf>,
    unfinished_line: &'a UnfinishedLine,
}

impl<'a> Keyboard<'a> {
    fn new(unfinished_line: &'a UnfinishedLine) -> Result<Self> {
        // Prompts stay on the terminal when the results are sent elsewhere.
        let behavior =
            if io::stdout().is_terminal() { Behavior::Stdio } else { Behavior::PreferTerm };
        let config = Config::builder().max_history_size(HISTORY_ENTRIES)?.behavior(behavior);
        let mut editor = DefaultEditor::with_config(config.build())?;
        let history = history_path();
        // History is a convenience: the loop works as well where it cannot be read or written.
        if let Some(path) = &history {
            let _ = path.parent().map(fs::create_dir_all);
            let _ = editor.load_history(path);
        }
        Ok(Keyboard { editor, history, unfinished_line })
    }
}

impl Lines for Keyboard<'_> {
    fn read(&mut self, prompt: Prompt) -> io::Result<Line> {
        let prompt = match prompt {
            Prompt::Entry => "calcf> ".to_owned(),
            Prompt::More => "  ...> ".to_owned(),
            Prompt::Data => self.unfinished_line.take_as_prompt()?,
        };
        self.unfinished_line.finish()?;
        match self.editor.readline(&prompt) {
            Ok(text) => Ok(Line::Text(text.replace("\r\n", "\n").replace('\r', "\n"))),
            Err(ReadlineError::Interrupted) => Ok(Line::Cancelled),
            Err(ReadlineError::Eof) => Ok(Line::End),
            Err(ReadlineError::Io(error)) if error.kind() == ErrorKind::InvalidData => {
                console::complain(&console::error("the terminal sent text that is not UTF-8"));
                Ok(Line::Cancelled)
            }
            Err(error) => Err(io::Error::other(error)),
        }
    }

    fn is_interactive(&self) -> bool {
        true
    }

    /// Saves at once, so that closing the window loses nothing.
    fn remember(&mut self, entry: &str) {
        if let (Ok(true), Some(path)) = (self.editor.add_history_entry(entry), &self.history) {
            let _ = self.editor.append_history(path);
        }
    }
}

fn history_path() -> Option<PathBuf> {
    let variable = if cfg!(windows) { "LOCALAPPDATA" } else { "XDG_STATE_HOME" };
    let chosen = env::var_os(variable).filter(|folder| Path::new(folder).is_absolute());
    let state =
        chosen.map(PathBuf::from).or_else(|| Some(env::home_dir()?.join(".local/state")))?;
    Some(state.join("calcf2il").join("history"))
}

/// What the program has printed since the last line end. The line editor would wipe that text off
/// the screen when it draws its prompt.
#[derive(Default)]
struct UnfinishedLine(RefCell<Vec<u8>>);

impl UnfinishedLine {
    /// Prints a line end, if a line is unfinished.
    fn finish(&self) -> io::Result<()> {
        if self.0.take().is_empty() { Ok(()) } else { io::stdout().write_all(b"\n") }
    }

    /// Gives the unfinished line for the editor to draw again as its prompt, so that `n? ` stays on
    /// the screen in `print "n? "; readInt()`. A line that is too long gives an empty prompt.
    fn take_as_prompt(&self) -> io::Result<String> {
        if !(1..=LONGEST_PROMPT).contains(&self.0.borrow().len()) {
            return Ok(String::new());
        }
        io::stdout().write_all(b"\r")?;
        io::stdout().flush()?;
        Ok(String::from_utf8_lossy(&self.0.take()).into_owned())
    }
}

/// Standard output, when it is a terminal. It keeps the [`UnfinishedLine`] up to date.
struct Screen<'a>(&'a UnfinishedLine);

impl Write for Screen<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        io::stdout().write_all(bytes)?;
        let mut unfinished = self.0.0.borrow_mut();
        let line_start = bytes.iter().rposition(|&byte| byte == b'\n').map(|end| end + 1);
        if line_start.is_some() {
            unfinished.clear();
        }
        unfinished.extend(&bytes[line_start.unwrap_or(0)..]);
        unfinished.truncate(LONGEST_PROMPT + 1);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}
