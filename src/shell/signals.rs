//! Noticing Ctrl-C, and other requests to stop, in place of being ended by them.
//!
//! Unix sends signals. Windows has console events instead, each of which counts here as `SIGINT`.
//! A process may call only one of these functions, once.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize};

pub use system::{flag_ctrl_c, record};

#[cfg(unix)]
mod system {
    use signal_hook::consts::SIGINT;

    use super::*;

    /// From now on, each of the signals stores its number in `caught`.
    pub fn record(signals: &[i32], caught: &Arc<AtomicUsize>) -> io::Result<()> {
        signals.iter().try_for_each(|&signal| {
            signal_hook::flag::register_usize(signal, Arc::clone(caught), signal as usize).map(drop)
        })
    }

    /// From now on, Ctrl-C sets `flag`.
    pub fn flag_ctrl_c(flag: &Arc<AtomicBool>) -> io::Result<()> {
        signal_hook::flag::register(SIGINT, Arc::clone(flag)).map(drop)
    }
}

#[cfg(windows)]
mod system {
    use std::sync::atomic::Ordering;

    use signal_hook::consts::SIGINT;

    use super::*;

    pub fn record(_: &[i32], caught: &Arc<AtomicUsize>) -> io::Result<()> {
        let caught = Arc::clone(caught);
        ctrlc::set_handler(move || caught.store(SIGINT as usize, Ordering::SeqCst))
            .map_err(io::Error::other)
    }

    pub fn flag_ctrl_c(flag: &Arc<AtomicBool>) -> io::Result<()> {
        let flag = Arc::clone(flag);
        ctrlc::set_handler(move || flag.store(true, Ordering::SeqCst)).map_err(io::Error::other)
    }
}
