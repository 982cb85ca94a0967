//! Bytes to text: gzip, encodings, and a window that slides over the result.

mod decode;
mod source;
mod tokens;

pub(super) use decode::Decoder;
pub(super) use source::{ByteSet, Source, find_near};
pub(super) use tokens::unquote;
