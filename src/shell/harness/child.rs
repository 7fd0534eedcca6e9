//! Runs a process that may hang, flood its output or start others.

use std::io::{ErrorKind, Read, Seek, Write};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicU8, AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};
use std::{fmt, io, thread};

use anyhow::{Context, Result};
use process_wrap::std::{ChildWrapper, CommandWrap};
use signal_hook::consts as signals;

use super::crash::Crash;

/// How soon a time-out, a signal or the end of a silent child is noticed.
const POLL: Duration = Duration::from_millis(20);
/// How long to wait after a kill for the processes to end, or for the pipes to close. A process
/// that has left the child's process group survives, and could hold them open for ever.
const GRACE: Duration = Duration::from_secs(2);

/// A thread that only copies a pipe needs very little stack.
const READER_STACK_BYTES: usize = 128 << 10;

/// The message for a thread that cannot be started.
pub const NO_THREAD: &str = "out of memory or of threads (a lower `--jobs` needs fewer)";

#[derive(Clone, Copy)]
pub struct Limits {
    pub time: Duration,
    /// How much may be written to standard output and standard error together.
    pub bytes: usize,
}

pub struct Finished {
    pub stdout: Vec<u8>,
    pub stderr: Vec<u8>,
    pub end: End,
}

/// How a process ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum End {
    Status(i32),
    Signalled(ExitStatus),
    /// This is what Windows has in place of a signal.
    Crashed(Crash),
    TimedOut(Duration),
    /// It wrote more than this many bytes.
    Flooded(usize),
}

impl End {
    fn of(status: ExitStatus) -> End {
        let Some(code) = status.code() else { return End::Signalled(status) };
        Crash::of(code).map_or(End::Status(code), End::Crashed)
    }

    pub fn is_cut_short(self) -> bool {
        matches!(self, End::TimedOut(_) | End::Flooded(_))
    }
}

impl fmt::Display for End {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            End::Status(status) => write!(f, "ended with status {status}"),
            End::Signalled(status) => write!(f, "was ended by {status}"),
            End::Crashed(crash) => write!(f, "was ended by {crash}"),
            End::TimedOut(time) => write!(f, "timed out after {} s", time.as_secs_f64()),
            End::Flooded(bytes) => write!(f, "wrote more than {bytes} bytes"),
        }
    }
}

/// The error that every run gives after a signal. As it passes up, destructors kill the children
/// and remove the scratch folders.
#[derive(Debug)]
pub struct Interrupted {
    /// The status to exit with: 128 + N for signal N, or what [`stop_children`] was given.
    pub status: u8,
}

impl fmt::Display for Interrupted {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("interrupted")
    }
}

impl std::error::Error for Interrupted {}

/// The number of the signal that was caught, or else 0.
static SIGNAL: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);
/// The status that [`stop_children`] was given, or else 0.
static FAILURE: AtomicU8 = AtomicU8::new(0);
/// How many process groups are still to be killed.
static RUNNING: AtomicUsize = AtomicUsize::new(0);

/// Records signals for [`check_signals`]. Each child has a process group of its own, so Ctrl-C
/// reaches only this process, which must stay alive to kill them.
pub fn catch_signals() -> io::Result<()> {
    #[cfg(unix)]
    let caught = [signals::SIGINT, signals::SIGTERM, signals::SIGHUP, signals::SIGQUIT];
    #[cfg(not(unix))]
    let caught = [signals::SIGINT, signals::SIGTERM];
    crate::shell::signals::record(&caught, &SIGNAL)
}

pub fn check_signals() -> Result<(), Interrupted> {
    match (SIGNAL.load(Ordering::SeqCst), FAILURE.load(Ordering::SeqCst)) {
        (0, 0) => Ok(()),
        (0, status) => Err(Interrupted { status }),
        (signal, _) => Err(Interrupted { status: 128 + signal as u8 }),
    }
}

/// Makes the other threads kill their children, as a signal would, and waits briefly for that. It
/// is for a thread that has run out of memory and must end the process, so it allocates nothing.
pub fn stop_children(status: u8) {
    FAILURE.store(status, Ordering::SeqCst);
    let start = Instant::now();
    while RUNNING.load(Ordering::SeqCst) > 0 && start.elapsed() < GRACE {
        thread::sleep(POLL);
    }
}

/// Runs a command on `input`, within the limits. However this function returns, the child's whole
/// process group has been killed.
pub fn run(mut command: Command, input: &[u8], limits: Limits) -> Result<Finished> {
    check_signals()?;
    // The input goes through a file, because writing to a pipe blocks if the child does not read.
    let mut stdin = tempfile::tempfile().context("cannot make a scratch file")?;
    stdin.write_all(input).and_then(|()| stdin.rewind()).context("cannot write a scratch file")?;
    command.stdin(stdin).stdout(Stdio::piped()).stderr(Stdio::piped());
    let program = command.get_program().display().to_string();
    let mut group = Group::spawn(command).with_context(|| format!("cannot start `{program}`"))?;
    let mut capture = Capture::start(group.0.as_mut(), limits.bytes).context(NO_THREAD)?;
    let end = watch(group.0.as_mut(), &mut capture, limits)?;
    drop(group);
    let killed = Instant::now();
    while !capture.is_full() && killed.elapsed() < GRACE && capture.receive() == Pipes::Open {}
    let end = if capture.is_full() { End::Flooded(limits.bytes) } else { end };
    let [stdout, stderr] = capture.streams;
    Ok(Finished { stdout, stderr, end })
}

/// Collects the child's output until it ends or exceeds a limit.
fn watch(child: &mut dyn ChildWrapper, capture: &mut Capture, limits: Limits) -> Result<End> {
    let start = Instant::now();
    loop {
        if capture.receive() == Pipes::Closed {
            // With both pipes closed, `receive` no longer waits, and the child is usually about to
            // end.
            thread::sleep(Duration::from_millis(1));
        }
        check_signals()?;
        // A Windows job ends only with its last process, and a compiler may leave a build server
        // running. So there we ask about the child itself.
        let status = if cfg!(windows) { child.inner_mut().try_wait() } else { child.try_wait() };
        if let Some(status) = status? {
            return Ok(End::of(status));
        }
        if capture.is_full() {
            return Ok(End::Flooded(limits.bytes));
        }
        if start.elapsed() > limits.time {
            return Ok(End::TimedOut(limits.time));
        }
    }
}

/// A child with all the processes that it starts: a process group on Unix, and a job on Windows.
struct Group(Box<dyn ChildWrapper>);

impl Group {
    fn spawn(command: Command) -> io::Result<Group> {
        let mut command = CommandWrap::from(command);
        #[cfg(unix)]
        command.wrap(process_wrap::std::ProcessGroup::leader());
        #[cfg(windows)]
        {
            // A job can be killed as a whole, and a process group keeps Ctrl-C away.
            let mut flags = process_wrap::std::CreationFlags(Default::default());
            flags.0.0 = windows_sys::Win32::System::Threading::CREATE_NEW_PROCESS_GROUP;
            command.wrap(flags).wrap(process_wrap::std::JobObject);
        }
        let child = command.spawn()?;
        RUNNING.fetch_add(1, Ordering::SeqCst);
        Ok(Group(child))
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        // This fails when the group is gone already.
        let _ = self.0.start_kill();
        // The wait has a limit, since a process that cannot be killed must not stop the grading.
        let killed = Instant::now();
        while matches!(self.0.try_wait(), Ok(None)) && killed.elapsed() < GRACE {
            thread::sleep(Duration::from_millis(1));
        }
        RUNNING.fetch_sub(1, Ordering::SeqCst);
    }
}

/// The index of a stream (0 for standard output, 1 for standard error), and some of its bytes.
type Chunk = (usize, Vec<u8>);

#[derive(PartialEq)]
enum Pipes {
    Open,
    /// Both pipes are closed, and all their bytes have been received.
    Closed,
}

/// Collects a child's standard output and standard error. A thread reads each pipe, so that neither
/// can fill up and block the child.
struct Capture {
    chunks: Receiver<Chunk>,
    streams: [Vec<u8>; 2],
    byte_limit: usize,
}

impl Capture {
    fn start(child: &mut dyn ChildWrapper, byte_limit: usize) -> io::Result<Capture> {
        let (sender, chunks) = mpsc::sync_channel(4);
        if let Some(pipe) = child.stdout().take() {
            forward(pipe, 0, sender.clone())?;
        }
        if let Some(pipe) = child.stderr().take() {
            forward(pipe, 1, sender)?;
        }
        Ok(Capture { chunks, streams: Default::default(), byte_limit })
    }

    /// Waits briefly for one more chunk, and stores it.
    fn receive(&mut self) -> Pipes {
        match self.chunks.recv_timeout(POLL) {
            Ok((stream, bytes)) => self.streams[stream].extend(bytes),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return Pipes::Closed,
        }
        Pipes::Open
    }

    fn is_full(&self) -> bool {
        self.streams.iter().map(Vec::len).sum::<usize>() > self.byte_limit
    }
}

/// Starts a thread that sends all that comes through the pipe to `sender`.
fn forward(
    mut pipe: impl Read + Send + 'static,
    stream: usize,
    sender: SyncSender<Chunk>,
) -> io::Result<()> {
    let read = move || {
        let mut buffer = vec![0; 1 << 16];
        loop {
            match pipe.read(&mut buffer) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Ok(count @ 1..) if sender.send((stream, buffer[..count].to_vec())).is_ok() => {}
                _ => return,
            }
        }
    };
    thread::Builder::new().stack_size(READER_STACK_BYTES).spawn(read).map(drop)
}
