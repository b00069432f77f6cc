//! Bytes to text.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::error::{ErrorKind, Result};
use crate::options;
use crate::source::Source;

pub(super) fn decode(
    mut bytes: Vec<u8>,
    given: Option<options::Encoding>,
    source: &mut Source,
) -> Result<String> {
    let marked = Encoding::for_bom(&bytes).map(|(encoding, length)| {
        bytes.drain(..length);
        encoding
    });
    let known = marked
        .or(given.map(|given| given.0))
        .or_else(|| unmarked_utf16(&bytes));
    if known.is_none_or(|encoding| encoding == UTF_8) {
        match String::from_utf8(bytes) {
            Ok(text) => return refuse_binary(text, source),
            Err(error) => bytes = error.into_bytes(),
        }
    }
    let encoding = known.unwrap_or_else(|| guess(&bytes));
    let (text, damaged) = encoding.decode_without_bom_handling(&bytes);
    let (name, flag) = (encoding.name(), source.flag("encoding"));
    if known.is_none() {
        source.note(format!(
            "the text is not UTF-8 and was read as {name}; {flag} changes that"
        ));
    } else if damaged {
        source.note(format!("bytes that are not valid {name} were replaced"));
    }
    refuse_binary(text.into_owned(), source)
}

/// A table is mostly ASCII, which in UTF-16 makes every other byte zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = bytes.chunks_exact(2).take(512);
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find_map(|(high, encoding)| {
            let ascii = pairs
                .clone()
                .filter(|pair| pair[high] == 0 && pair[1 - high] != 0);
            (2 * ascii.count() > pairs.len()).then_some(encoding)
        })
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    // The detector is slow, and learns nothing from ASCII.
    let start = Encoding::ascii_valid_up_to(bytes).saturating_sub(16);
    let end = bytes.len().min(start + (1 << 14));
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[start..end], end == bytes.len());
    detector.guess(None, Utf8Detection::Deny)
}

fn refuse_binary(text: String, source: &Source) -> Result<String> {
    // Compressed data are one tenth control codes, and a stray one in a cell does no harm.
    let start = &text.as_bytes()[..text.len().min(4096)];
    let controls = start
        .iter()
        .filter(|byte| byte.is_ascii_control() && !byte.is_ascii_whitespace());
    if controls.count() > 2 + start.len() / 50 {
        return Err(source.error(
            ErrorKind::Format,
            "the file is neither text nor an Excel workbook",
            "Unpack it if it is compressed, or save it as CSV (UTF-8) or xlsx",
        ));
    }
    Ok(text)
}
