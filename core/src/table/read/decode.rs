//! Finds a file's encoding, and gives its text.

use super::{ReadError, error::line_after};
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use std::borrow::Cow;

/// The detector looks at this many bytes, from the first line that is not ASCII.
const SAMPLE: usize = 1 << 20;

/// With the encoding, and whether that is a guess.
pub(super) fn decode<'a>(
    bytes: &'a [u8],
    label: Option<&str>,
) -> Result<(Cow<'a, str>, &'static Encoding, bool), ReadError> {
    let named = |label: &str| {
        Encoding::for_label_no_replacement(label.as_bytes())
            .ok_or_else(|| ReadError::UnknownEncoding(label.into()))
    };
    let (marked, bytes) = Encoding::for_bom(bytes)
        .map_or((None, bytes), |(encoding, length)| (Some(encoding), &bytes[length..]));
    let known = label.map(named).transpose()?.or(marked).or_else(|| unmarked_utf16(bytes));
    let binary = |bytes: &[u8]| {
        memchr::memchr(0, bytes).map(|at| ReadError::Binary { line: line_after(&bytes[..at]) })
    };
    if let Some(binary) = known.is_none().then(|| binary(bytes)).flatten() {
        return Err(binary);
    }
    let (encoding, is_guess) = match known {
        Some(encoding) => (encoding, false),
        None => match simdutf8::basic::from_utf8(bytes) {
            Ok(text) => return Ok((text.into(), UTF_8, false)),
            // As a code page, all its good letters would turn to nonsense unnoticed.
            Err(_) if is_mostly_utf8(bytes) => (UTF_8, false),
            Err(_) => (guess(bytes), true),
        },
    };
    let (text, has_errors) = encoding.decode_without_bom_handling(bytes);
    if has_errors {
        let line = line_after(&text.as_bytes()[..text.find('\u{fffd}').unwrap_or(0)]);
        return Err(ReadError::Encoding { line, encoding: encoding.name().into() });
    }
    binary(text.as_bytes()).map_or(Ok((text, encoding, is_guess)), Err)
}

/// Separators, digits and line ends are ASCII in any language, so one byte of many pairs is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs: Vec<[u8; 2]> = bytes.as_chunks().0.iter().take(2_000).copied().collect();
    let is_text = |[high, low]: [u8; 2]| high == 0 && (low >= b' ' || b"\t\r\n".contains(&low));
    let (big, little) = (
        pairs.iter().filter(|it| is_text(**it)).count(),
        pairs.iter().filter(|it| is_text([it[1], it[0]])).count(),
    );
    let is_likely =
        |most: usize, other: usize| most * 10 > pairs.len() && most > other * 10 && !pairs.contains(&[0, 0]);
    [(UTF_16LE, is_likely(little, big)), (UTF_16BE, is_likely(big, little))]
        .into_iter()
        .find_map(|(encoding, is)| is.then_some(encoding))
}

fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let count = |(good, bad), chunk: std::str::Utf8Chunk| {
        (good + chunk.valid().bytes().filter(|it| *it >= 0xc0).count(), bad + chunk.invalid().len())
    };
    let (good, bad) = bytes.utf8_chunks().fold((0, 0), count);
    good > bad * 2
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    let first = bytes.iter().position(|byte| !byte.is_ascii()).unwrap_or(0);
    let sample =
        &bytes[memchr::memrchr(b'\n', &bytes[..first]).unwrap_or(0).max(first.saturating_sub(100))..];
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample[..sample.len().min(SAMPLE)], sample.len() <= SAMPLE);
    detector.guess(None, Utf8Detection::Deny)
}
