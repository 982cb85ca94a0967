//! Unpacks gzip and decodes to UTF-8, a chunk at a time.

use std::cell::Cell;
use std::io::{self, Cursor, Read};
use std::rc::Rc;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use flate2::read::MultiGzDecoder;

use crate::owl::error::{Fault, Result, excerpt};

const CHUNK: usize = 64 << 10;
const MAX_BYTES: u64 = 16 << 30;
/// Ontologies shrink 10 to 60 times. The ratio counts only once this many bytes are out.
const MAX_GZIP_RATIO: u64 = 250;
const GZIP_ALLOWANCE: u64 = 64 << 20;
const GZIP_MAGIC: &[u8] = b"\x1f\x8b";

const OTHER_FORMATS: [(&[u8], &str, &str); 8] = [
    (b"PK\x03\x04", "a zip archive", "unpack it first"),
    (b"\xfd7zXZ\0", "compressed with xz", "unpack it first, or pipe it in with `xz -dc`"),
    (b"BZh91AY", "compressed with bzip2", "unpack it first, or pipe it in with `bzip2 -dc`"),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd", "unpack it first, or pipe it in with `zstd -dc`"),
    (GZIP_MAGIC, "compressed with gzip twice", "unpack it once first"),
    (b"%PDF-", "a PDF document", "give the ontology itself"),
    (b"\xff\xfe\0\0", "in UTF-32", "save it as UTF-8"),
    (b"\0\0\xfe\xff", "in UTF-32", "save it as UTF-8"),
];

struct Counted<R>(R, Rc<Cell<u64>>);

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(buffer)?;
        self.1.set(self.1.get() + count as u64);
        Ok(count)
    }
}

pub(in crate::owl) struct Decoder<'a> {
    bytes: Box<dyn Read + 'a>,
    buffer: Box<[u8]>,
    /// How much of the buffer is read and not yet decoded.
    pending: usize,
    /// None for UTF-8, which needs only checking.
    transcoder: Option<encoding_rs::Decoder>,
    gzipped: bool,
    stored_bytes: Rc<Cell<u64>>,
    unpacked_bytes: u64,
    ended: bool,
}

/// What decoding one chunk came to.
pub(super) struct Chunk {
    pub last: bool,
    /// Where in the text the first bytes are that were not UTF-8, and were read as Windows-1252.
    pub guessed_at: Option<usize>,
}

impl<'a> Decoder<'a> {
    /// For bytes in any encoding, gzipped or not.
    pub fn sniff(bytes: impl Read + 'a) -> Result<Self> {
        let mut decoder = Self::utf8(bytes);
        decoder.read()?;
        if decoder.pending().starts_with(GZIP_MAGIC) {
            let packed = Cursor::new(decoder.pending().to_vec()).chain(decoder.bytes);
            let bytes = Box::new(MultiGzDecoder::new(packed));
            decoder = Self { bytes, pending: 0, gzipped: true, unpacked_bytes: 0, ended: false, ..decoder };
            decoder.read()?;
        }
        if let Some((_, what, advice)) = OTHER_FORMATS.iter().find(|other| decoder.pending().starts_with(other.0)) {
            return Err(Fault::new(format!("the file is {what}")).advise(*advice));
        }
        let encoding = encoding_of(decoder.pending())?;
        decoder.transcoder = (encoding != UTF_8).then(|| encoding.new_decoder_without_bom_handling());
        Ok(decoder)
    }

    /// For text that is already decoded, whatever encoding it declares.
    pub fn utf8(bytes: impl Read + 'a) -> Self {
        let stored_bytes = Rc::default();
        Self {
            bytes: Box::new(Counted(bytes, Rc::clone(&stored_bytes))),
            buffer: vec![0; CHUNK].into(),
            pending: 0,
            transcoder: None,
            gzipped: false,
            stored_bytes,
            unpacked_bytes: 0,
            ended: false,
        }
    }

    /// How much of the input has been read, counted before unpacking.
    pub(super) fn stored_bytes(&self) -> u64 {
        self.stored_bytes.get()
    }

    pub(super) fn unpacked_bytes(&self) -> u64 {
        self.unpacked_bytes
    }

    fn pending(&self) -> &[u8] {
        &self.buffer[..self.pending]
    }

    /// Fills the buffer, unless the input ends first.
    fn read(&mut self) -> Result<()> {
        while self.pending < CHUNK && !self.ended {
            let count = match self.bytes.read(&mut self.buffer[self.pending..]) {
                Ok(count) => count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Err(error) if self.gzipped => {
                    let fault = Fault::new(format!("the gzip data is damaged or cut off ({error})"));
                    return Err(fault.advise("get the file again"));
                }
                Err(error) => return Err(error.into()),
            };
            self.pending += count;
            self.unpacked_bytes += count as u64;
            self.ended = count == 0;
        }
        if self.unpacked_bytes > MAX_BYTES {
            return Err(Fault::new(format!("the file is larger than the limit of {} GiB", MAX_BYTES >> 30)));
        }
        if self.unpacked_bytes > GZIP_ALLOWANCE.max(MAX_GZIP_RATIO * self.stored_bytes()) {
            return Err(Fault::new(format!(
                "the gzip data expands more than {MAX_GZIP_RATIO} times, which is the limit"
            ))
            .advise("if you trust the file, unpack it first"));
        }
        Ok(())
    }

    /// Appends the next chunk to `text`.
    pub(super) fn decode(&mut self, text: &mut String) -> Result<Chunk> {
        self.read()?;
        let mut chunk = Chunk { last: self.ended, guessed_at: None };
        if let Some(transcoder) = &mut self.transcoder {
            text.reserve(3 * self.pending + 16);
            let (_, _, damaged) = transcoder.decode_to_string(&self.buffer[..self.pending], text, self.ended);
            if damaged {
                let encoding = transcoder.encoding().name();
                return Err(Fault::new(format!("the file has bytes that are not valid in its encoding, {encoding}"))
                    .advise("if it was cut off get it again, and otherwise save it as UTF-8"));
            }
            self.pending = 0;
            return Ok(chunk);
        }
        let whole = if self.ended { self.pending } else { whole_characters(self.pending()) };
        let bytes = &self.buffer[..whole];
        match UTF_8.decode_without_bom_handling_and_without_replacement(bytes) {
            Some(valid) => text.push_str(&valid),
            None => bytes.utf8_chunks().for_each(|part| {
                text.push_str(part.valid());
                chunk.guessed_at.get_or_insert(text.len());
                text.push_str(&WINDOWS_1252.decode_without_bom_handling(part.invalid()).0);
            }),
        }
        self.buffer.copy_within(whole..self.pending, 0);
        self.pending -= whole;
        Ok(chunk)
    }
}

/// The length of `bytes` without a last character that may go on in the next chunk.
fn whole_characters(bytes: &[u8]) -> usize {
    bytes.len() - bytes.iter().rev().take(3).position(|&byte| byte >= 0xc0).map_or(0, |back| back + 1)
}

fn encoding_of(start: &[u8]) -> Result<&'static Encoding> {
    if let Some((encoding, _)) = Encoding::for_bom(start) {
        return Ok(encoding);
    }
    match start {
        [1..=127, 0, 1..=127, 0, ..] => return Ok(UTF_16LE),
        [0, 1..=127, 0, 1..=127, ..] => return Ok(UTF_16BE),
        _ => {}
    }
    let Some(label) = declared_encoding(start) else { return Ok(UTF_8) };
    // A declaration that can be read a byte at a time is not in UTF-16, whatever it says.
    Encoding::for_label_no_replacement(label.as_bytes()).map(Encoding::output_encoding).ok_or_else(|| {
        Fault::new(format!("the encoding `{}` is not known", excerpt(label)))
            .at(1, None)
            .advise("save the file as UTF-8")
    })
}

fn declared_encoding(start: &[u8]) -> Option<&str> {
    let declaration = start.trim_ascii_start().strip_prefix(b"<?xml")?;
    let declaration = str::from_utf8(&declaration[..memchr::memchr(b'>', declaration)?]).ok()?;
    declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)
}
