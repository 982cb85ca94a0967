//! Standard output, buffered.

use std::io::{self, BufWriter, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::{messages, style};

const BUFFER_BYTES: usize = 64 << 10;

static WRITING: AtomicBool = AtomicBool::new(false);

/// Whether part of an answer has left the buffer and the rest is still to be flushed.
pub fn is_writing() -> bool {
    WRITING.load(Relaxed)
}

/// Nothing is sure to appear before [`Write::flush`].
pub struct Output(BufWriter<Stream>);

struct Stream(Box<dyn Write + Send>);

impl Output {
    pub fn new() -> Self {
        // `anstream` makes colour work on old Windows consoles.
        let stream: Box<dyn Write + Send> = match style::is_coloured() {
            true => Box::new(anstream::AutoStream::always(io::stdout())),
            false => Box::new(io::stdout()),
        };
        Self(BufWriter::with_capacity(BUFFER_BYTES, Stream(stream)))
    }
}

impl Write for Stream {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        WRITING.store(true, Relaxed);
        messages::end_progress();
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        let flushed = self.0.flush();
        WRITING.store(false, Relaxed);
        flushed
    }
}

impl Write for Output {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.0.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
