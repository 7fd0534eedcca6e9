//! Standard output for an interpreted program.

use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use encoding_rs::{Decoder, UTF_8};

/// This is a static, so that the allocator can reach it when it has to end the process.
static BUFFER: OnceLock<Mutex<BufWriter<Stdout>>> = OnceLock::new();

/// The writer that suits what standard output is. Rust flushes it at each line, which is right for
/// a terminal but slow for a file or a pipe.
pub fn for_program() -> Box<dyn Write> {
    match io::stdout().is_terminal() {
        true if cfg!(windows) => Box::new(WindowsConsole(UTF_8.new_decoder_without_bom_handling())),
        true => Box::new(io::stdout()),
        false => Box::new(Buffered),
    }
}

/// A Triangle program may print any bytes, but Rust refuses to send a Windows console those that are
/// not UTF-8. They are shown as U+FFFD, as the compiled program shows them.
struct WindowsConsole(Decoder);

impl Write for WindowsConsole {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut text =
            String::with_capacity(self.0.max_utf8_buffer_length(bytes.len()).unwrap_or(0));
        let (_, taken, _) = self.0.decode_to_string(bytes, &mut text, false);
        io::stdout().write_all(text.as_bytes())?;
        Ok(taken)
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}

/// A handle on the one buffer. Whoever writes to it must also flush it.
pub struct Buffered;

impl Buffered {
    fn lock(&self) -> MutexGuard<'static, BufWriter<Stdout>> {
        let buffer = BUFFER.get_or_init(|| Mutex::new(BufWriter::new(io::stdout())));
        buffer.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The lock is held only while bytes are copied. Formatting a value may allocate, and if that
/// failed with the lock held, [`flush_before_exit`] could not reach the buffer.
impl Write for Buffered {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.lock().write(bytes)
    }

    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.lock().write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.lock().flush()
    }
}

/// Writes out what is in the buffer, without allocating.
pub fn flush_before_exit() {
    if let Some(Ok(mut buffer)) = BUFFER.get().map(Mutex::try_lock) {
        let _ = buffer.flush();
    }
}
