//! Tells a crash from an ordinary exit on Windows.
//!
//! Unix ends a program that crashes with a signal. Windows has none, and makes the code of the
//! exception the program's exit code. An exit status on Unix is below 256, so it is never one.

use std::fmt;

/// The exit code of a process that crashed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Crash(u32);

const NAMES: [(u32, &str); 19] = [
    (0x4000_0015, "an abort"),
    (0x8000_0001, "a guard page violation"),
    (0x8000_0002, "a misaligned access"),
    (0x8000_0003, "a breakpoint"),
    (0x8007_03E9, "a stack overflow"),
    (0x8013_1506, "an internal error of .NET"),
    (0x8013_1623, "an abort"),
    (0xC000_0005, "an access violation"),
    (0xC000_0017, "a lack of memory"),
    (0xC000_001D, "an illegal instruction"),
    (0xC000_0094, "a division by zero"),
    (0xC000_0095, "an integer overflow"),
    (0xC000_00FD, "a stack overflow"),
    (0xC000_0135, "a missing DLL"),
    (0xC000_013A, "Ctrl-C"),
    (0xC000_0374, "a corrupt heap"),
    (0xC000_0409, "an abort or a buffer overrun"),
    // On Unix, both of these end the process with SIGABRT.
    (0xE043_4352, "an unhandled .NET exception"),
    (0xE06D_7363, "an unhandled C++ exception"),
];

impl Crash {
    /// Gives `None` for a code that a program would choose for itself, such as 1 or -1.
    pub fn of(exit_code: i32) -> Option<Crash> {
        let crash = Crash(exit_code.cast_unsigned());
        // The system's own errors, which are NTSTATUS values, all start with these bits.
        let is_system_error = crash.0 >> 24 == 0xC0;
        (is_system_error || crash.name().is_some()).then_some(crash)
    }

    fn name(self) -> Option<&'static str> {
        NAMES.iter().find(|(code, _)| *code == self.0).map(|(_, name)| *name)
    }
}

impl fmt::Display for Crash {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} (0x{:08X})", self.name().unwrap_or("a system exception"), self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::Crash;

    #[test]
    fn an_exception_is_a_crash_and_has_a_name() {
        let name = |code: u32| Crash::of(code.cast_signed()).unwrap().to_string();
        assert_eq!(name(0xC000_0005), "an access violation (0xC0000005)");
        assert_eq!(name(0x8000_0003), "a breakpoint (0x80000003)");
        assert_eq!(name(0xE043_4352), "an unhandled .NET exception (0xE0434352)");
        assert_eq!(name(0xC000_0096), "a system exception (0xC0000096)");
    }

    #[test]
    fn a_code_that_a_program_chose_is_no_crash() {
        for code in [0, 1, 3, 139, 255, 9009, -1, -2, -1000, i32::MIN, i32::MAX] {
            assert!(Crash::of(code).is_none(), "{code}");
        }
    }
}
