//! What a user sees in a console window, and types into it.

#![allow(unsafe_code, reason = "only Windows' own functions can read a console's screen")]

use std::fs::{self, File};
use std::os::windows::io::AsRawHandle;
use std::os::windows::process::CommandExt;
use std::process::Command;
use std::time::Duration;
use std::{env, thread};

use windows_sys::Win32::System::Console::{
    COORD, CTRL_C_EVENT, ENABLE_PROCESSED_OUTPUT, ENABLE_VIRTUAL_TERMINAL_PROCESSING,
    FillConsoleOutputCharacterW, GenerateConsoleCtrlEvent, GetConsoleMode, GetConsoleOutputCP,
    INPUT_RECORD, KEY_EVENT, ReadConsoleOutputCharacterW, SetConsoleCP, SetConsoleCtrlHandler,
    SetConsoleCursorPosition, SetConsoleMode, SetConsoleOutputCP, WriteConsoleInputW,
};
use windows_sys::Win32::System::Threading::CREATE_NO_WINDOW;

use super::Folder;
use crate::support::finish;

/// The code page of a console in most of Western Europe.
const WESTERN: u32 = 850;
const TOP_LEFT: COORD = COORD { X: 0, Y: 0 };
/// How many character cells of the screen are looked at.
const CELLS: u32 = 1000;

/// The commands that run a program: the interpreter, and compiled code.
const ENGINES: [&[&str]; 2] = [&["eval"], &["run", "--runtime", "dotnet"]];

struct Console {
    keyboard: File,
    screen: File,
}

/// Runs the body of the current test in a new process, which has a hidden console to itself.
fn in_own_console(body: impl FnOnce(&Console)) {
    const MARK: &str = "CALCF2IL_HAS_OWN_CONSOLE";
    if env::var_os(MARK).is_some() {
        return body(&Console::open());
    }
    let mut again = Command::new(env::current_exe().unwrap());
    again.args(["--exact", thread::current().name().unwrap()]).env(MARK, "1");
    let outcome = finish(again.creation_flags(CREATE_NO_WINDOW), b"");
    assert!(outcome.stdout.contains("ok. 1 passed"), "{}{}", outcome.stdout, outcome.stderr);
}

// SAFETY, for all of these: the handles are open, and each pointer is to a live value or to a
// buffer of the given length.
impl Console {
    fn open() -> Console {
        let open = |name| File::options().read(true).write(true).open(name).unwrap();
        assert!(unsafe { SetConsoleCP(WESTERN) != 0 && SetConsoleOutputCP(WESTERN) != 0 });
        Console { keyboard: open("CONIN$"), screen: open("CONOUT$") }
    }

    /// Runs a command on an empty screen, and gives the words that are on the screen afterwards.
    fn run(&self, command: &mut Command, typed: &str) -> String {
        let screen = self.screen.as_raw_handle();
        let mut count = 0;
        unsafe {
            FillConsoleOutputCharacterW(screen, b' '.into(), CELLS, TOP_LEFT, &mut count);
            SetConsoleCursorPosition(screen, TOP_LEFT);
        }
        typed.encode_utf16().for_each(|unit| self.press(unit));
        command.stdin(self.keyboard.try_clone().unwrap());
        command.stdout(self.screen.try_clone().unwrap()).stderr(self.screen.try_clone().unwrap());
        command.status().unwrap();
        let mut cells = [0; CELLS as usize];
        unsafe {
            ReadConsoleOutputCharacterW(screen, cells.as_mut_ptr(), CELLS, TOP_LEFT, &mut count);
        }
        Vec::from_iter(String::from_utf16_lossy(&cells[..count as usize]).split_whitespace())
            .join(" ")
    }

    fn press(&self, unit: u16) {
        let mut record = INPUT_RECORD { EventType: KEY_EVENT as u16, ..Default::default() };
        record.Event.KeyEvent.bKeyDown = 1;
        record.Event.KeyEvent.wRepeatCount = 1;
        record.Event.KeyEvent.uChar.UnicodeChar = unit;
        if unit == u16::from(b'\r') {
            // A console knows the Enter key by its number, which is also that of its character.
            record.Event.KeyEvent.wVirtualKeyCode = unit;
        }
        let keyboard = self.keyboard.as_raw_handle();
        assert_ne!(unsafe { WriteConsoleInputW(keyboard, &record, 1, &mut 0) }, 0);
    }

    fn obeys_colour_codes(&self) -> bool {
        let mut mode = 0;
        unsafe { GetConsoleMode(self.screen.as_raw_handle(), &mut mode) };
        mode & ENABLE_VIRTUAL_TERMINAL_PROCESSING != 0
    }

    fn stop_obeying_colour_codes(&self) {
        unsafe { SetConsoleMode(self.screen.as_raw_handle(), ENABLE_PROCESSED_OUTPUT) };
    }
}

fn assert_shows(console: &Console, name: &str, program: &str, typed: &str, screen: &str) {
    let folder = Folder::new();
    folder.write(name, program);
    for engine in ENGINES {
        assert_eq!(console.run(folder.command(engine).arg(name), typed), screen, "{engine:?}");
    }
}

#[test]
fn accents_are_shown_and_the_code_page_is_left_alone() {
    in_own_console(|console| {
        let screen = "olá € é.calcf:1:20: error: division by zero";
        assert_shows(console, "é.calcf", "println \"olá €\"; 1 / 0", "", screen);
        assert_eq!(unsafe { GetConsoleOutputCP() }, WESTERN);
    });
}

#[test]
fn a_typed_accent_arrives_as_utf_8_and_may_be_printed_a_byte_at_a_time() {
    let program = "let var a: Char; var b: Char in
        begin get(var a); get(var b); putint(ord(a)); put(a); put(b); putint(ord(b)) end";
    in_own_console(|console| assert_shows(console, "a.tri", program, "á\r", "á 195á161"));
}

#[test]
fn a_byte_that_is_no_character_does_not_stop_the_program() {
    let program = "begin put(chr(225)); put('!') end";
    in_own_console(|console| assert_shows(console, "a.tri", program, "", "\u{fffd}!"));
}

#[test]
fn the_console_is_asked_to_obey_colour_codes_before_it_is_sent_any() {
    in_own_console(|console| {
        let folder = Folder::new();
        console.stop_obeying_colour_codes();
        let mut refused = folder.command(&["eval", "-e", "1 +"]);
        assert!(console.run(refused.env("NO_COLOR", "1"), "").starts_with("error: "));
        assert!(!console.obeys_colour_codes());
        console.run(refused.env_remove("NO_COLOR").env_remove("TERM"), "");
        assert!(console.obeys_colour_codes());
    });
}

#[test]
fn ctrl_c_stops_a_run_and_a_test_and_leaves_no_files() {
    unsafe extern "system" fn survive(_: u32) -> i32 {
        1
    }
    in_own_console(|_| {
        // The first call undoes an inherited setting that ignores the key.
        unsafe { (SetConsoleCtrlHandler(None, 0), SetConsoleCtrlHandler(Some(survive), 1)) };
        let folder = Folder::new();
        let program = r#"import System.IO.File; import System.Environment;
            File.WriteAllText(Environment.GetEnvironmentVariable("STARTED"), "");
            while (true) {}"#;
        folder.write("prog.jex", program);
        folder.write("prog.out", "");
        let scratch = folder.path("scratch");
        fs::create_dir(&scratch).unwrap();
        for words in [&["run"][..], &["test", "--engine=compiled", "--timeout=100"]] {
            let mut command = folder.command(words);
            command.args(["prog.jex", "--runtime=dotnet"]).env("TMP", &scratch);
            let started = folder.path(words[0]);
            command.env("STARTED", &started);
            let mut child = command.spawn().unwrap();
            while !started.exists() {
                assert_eq!(child.try_wait().unwrap(), None, "{words:?}");
                thread::sleep(Duration::from_millis(50));
            }
            unsafe { GenerateConsoleCtrlEvent(CTRL_C_EVENT, 0) };
            assert_eq!(child.wait().unwrap().code(), Some(130), "{words:?}");
            assert_eq!(fs::read_dir(&scratch).unwrap().count(), 0, "{words:?}");
        }
    });
}
