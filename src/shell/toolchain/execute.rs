//! Running a built program on the user's own streams.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use anyhow::{Context, Result, bail};
use signal_hook::consts::{SIGINT, SIGTERM};
use wait_timeout::ChildExt;

use super::Launcher;
use crate::base::error::RUN_TIME_ERROR_STATUS;
use crate::shell::signals;

/// The exit code that Windows gives a program that Ctrl-Break has ended.
const ENDED_BY_CTRL_BREAK: i32 = 0xC000_013A_u32.cast_signed();

/// Runs the program, and gives the status to exit with: the program's own, or 128 + N after signal
/// N, as a shell would.
///
/// Users often press Ctrl-C to stop an endless loop. This function then kills the program and
/// returns normally, so that the caller can remove its scratch folder.
pub fn execute(runtime: &Launcher, exe: &Path) -> Result<u8> {
    let caught = Arc::new(AtomicUsize::new(0));
    signals::record(&[SIGINT, SIGTERM], &caught)?;
    let mut command = runtime.command(&std::path::absolute(exe)?);
    // In a group of its own, the program ignores Ctrl-C. Otherwise it could end before this process
    // has heard of the key.
    #[cfg(windows)]
    std::os::windows::process::CommandExt::creation_flags(
        &mut command,
        windows_sys::Win32::System::Threading::CREATE_NEW_PROCESS_GROUP,
    );
    let started = command.get_program().display().to_string();
    let mut child = command.spawn().with_context(|| format!("cannot start `{started}`"))?;
    loop {
        let ended = child.wait_timeout(Duration::from_millis(50))?;
        let signal = caught.load(Ordering::SeqCst) as u8;
        if signal != 0 {
            child.kill()?;
            child.wait()?;
            return Ok(128 + signal);
        }
        let Some(status) = ended else { continue };
        match status.code() {
            Some(0) => return Ok(0),
            Some(code) if code == i32::from(RUN_TIME_ERROR_STATUS) => {
                return Ok(RUN_TIME_ERROR_STATUS);
            }
            Some(ENDED_BY_CTRL_BREAK) => return Ok(128 + SIGINT as u8),
            _ => bail!("`{started}` failed ({status})"),
        }
    }
}
