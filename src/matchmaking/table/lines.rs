//! The lines of a text file, whatever its encoding and line ends.

use std::io::{self, Read};

use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

const CHUNK: u64 = 256 << 10;
const LONGEST_LINE: usize = 64 << 20;

const OTHER_FORMATS: [(&[u8], &str); 6] = [
    (b"PK\x03\x04", "it is a workbook or a zip archive; save the sheet as CSV"),
    (b"\xd0\xcf\x11\xe0", "it is an Excel workbook; save the sheet as CSV"),
    (b"\x1f\x8b", "it is compressed; pipe it in with `gzip -dc`"),
    (b"%PDF-", "it is a PDF document"),
    (b"\xff\xfe\0\0", "it is in UTF-32; save it as UTF-8"),
    (b"\0\0\xfe\xff", "it is in UTF-32; save it as UTF-8"),
];

pub struct Lines<'a> {
    bytes: Box<dyn Read + Send + 'a>,
    /// Present for UTF-16.
    transcoder: Option<Decoder>,
    buffer: Vec<u8>,
    start: usize,
    ended: bool,
    number: u64,
    /// The first line that was not UTF-8, and so was read as Windows-1252.
    pub guessed_at: Option<u64>,
}

impl<'a> Lines<'a> {
    pub fn new(bytes: Box<dyn Read + Send + 'a>) -> io::Result<Self> {
        let mut lines =
            Self { bytes, transcoder: None, buffer: Vec::new(), start: 0, ended: false, number: 0, guessed_at: None };
        lines.fill()?;
        if let Some((_, why)) = OTHER_FORMATS.iter().find(|format| lines.buffer.starts_with(format.0)) {
            return Err(io::Error::other(*why));
        }
        let (encoding, mark) = Encoding::for_bom(&lines.buffer).unwrap_or(match lines.buffer[..] {
            [1..=255, 0, ..] => (UTF_16LE, 0),
            [0, 1..=255, ..] => (UTF_16BE, 0),
            _ => (UTF_8, 0),
        });
        lines.buffer.drain(..mark);
        lines.transcoder = (encoding != UTF_8).then(|| encoding.new_decoder_without_bom_handling());
        lines.transcode(0)?;
        Ok(lines)
    }

    fn fill(&mut self) -> io::Result<()> {
        self.buffer.drain(..std::mem::take(&mut self.start));
        let known = self.buffer.len();
        if known > LONGEST_LINE {
            return Err(io::Error::other(format!(
                "line {} is longer than {} MiB",
                self.number + 1,
                LONGEST_LINE >> 20
            )));
        }
        self.ended = (&mut self.bytes).take(CHUNK).read_to_end(&mut self.buffer)? < CHUNK as usize;
        self.transcode(known)
    }

    /// Turns the buffer from `start` on into UTF-8.
    fn transcode(&mut self, start: usize) -> io::Result<()> {
        let Some(transcoder) = &mut self.transcoder else { return Ok(()) };
        let mut text = String::with_capacity(2 * (self.buffer.len() - start) + 16);
        if transcoder.decode_to_string(&self.buffer[start..], &mut text, self.ended).2 {
            return Err(io::Error::other("it has bytes that are not valid UTF-16, so it may have been cut off"));
        }
        self.buffer.truncate(start);
        self.buffer.extend_from_slice(text.as_bytes());
        Ok(())
    }

    /// The next line with its number, and without its end.
    pub fn next(&mut self) -> io::Result<Option<(u64, String)>> {
        let (length, ending) = loop {
            let rest = &self.buffer[self.start..];
            match memchr::memchr2(b'\n', b'\r', rest) {
                // A carriage return at the end of the buffer may have its line feed in the next chunk.
                Some(at) if self.ended || at + 2 < rest.len() => {
                    let endings: [&[u8]; 2] = [b"\r\r\n", b"\r\n"];
                    break (
                        at,
                        endings.iter().find(|ending| rest[at..].starts_with(ending)).map_or(1, |ending| ending.len()),
                    );
                }
                None if self.ended && rest.is_empty() => return Ok(None),
                None if self.ended => break (rest.len(), 0),
                _ => self.fill()?,
            }
        };
        let bytes = &self.buffer[self.start..self.start + length];
        self.start += length + ending;
        self.number += 1;
        let text = UTF_8.decode_without_bom_handling_and_without_replacement(bytes).unwrap_or_else(|| {
            self.guessed_at.get_or_insert(self.number);
            let decode = |part: std::str::Utf8Chunk| {
                part.valid().to_owned() + &WINDOWS_1252.decode_without_bom_handling(part.invalid()).0
            };
            bytes.utf8_chunks().map(decode).collect()
        });
        Ok(Some((self.number, text.into_owned())))
    }
}
