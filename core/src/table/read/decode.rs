//! Finds a file's encoding, and gives its text.

use super::{Found, NoticeCause, ReadError, error::line_after};
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, MACINTOSH, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use oem_cp::code_table as dos;
use std::borrow::Cow;

/// The detector looks at this many bytes, from the first line that is not ASCII.
const SAMPLE: usize = 1 << 20;
/// Its guess is checked on this many.
const CHECKED: usize = 1 << 16;

const CP850: Charset = Charset::Dos("cp850", &dos::DECODING_TABLE_CP850);
const DOS_PAGES: [Charset; 6] = [
    Charset::Dos("cp437", &dos::DECODING_TABLE_CP437),
    CP850,
    Charset::Dos("cp852", &dos::DECODING_TABLE_CP852),
    Charset::Dos("cp858", &dos::DECODING_TABLE_CP858),
    Charset::Dos("cp860", &dos::DECODING_TABLE_CP860),
    Charset::Dos("cp865", &dos::DECODING_TABLE_CP865),
];

#[derive(Clone, Copy)]
enum Charset {
    Web(&'static Encoding),
    Dos(&'static str, &'static [char; 128]),
}

impl Charset {
    fn named(label: &str) -> Result<Self, ReadError> {
        let number = label.trim().trim_start_matches(|it: char| !it.is_ascii_digit());
        let dos_page = DOS_PAGES.into_iter().find(|page| page.name().strip_prefix("cp") == Some(number));
        let web = Encoding::for_label_no_replacement(label.as_bytes()).map(Self::Web);
        web.or(dos_page).ok_or_else(|| ReadError::UnknownEncoding(label.into()))
    }

    fn name(self) -> &'static str {
        match self {
            Self::Web(encoding) => encoding.name(),
            Self::Dos(name, _) => name,
        }
    }

    /// With whether some bytes were not of this encoding.
    fn decode(self, bytes: &[u8]) -> (Cow<'_, str>, bool) {
        match self {
            Self::Web(encoding) => encoding.decode_without_bom_handling(bytes),
            Self::Dos(_, table) => (oem_cp::decode_string_complete_table(bytes, table).into(), false),
        }
    }
}

pub(super) fn decode<'a>(bytes: &'a [u8], found: &mut Found) -> Result<Cow<'a, str>, ReadError> {
    let named = found.options.encoding.as_deref().map(Charset::named).transpose()?;
    let mark = Encoding::for_bom(bytes);
    let mut bytes = &bytes[mark.map_or(0, |(_, length)| length)..];
    let marked = mark.map(|(encoding, _)| encoding).or_else(|| unmarked_utf16(bytes));
    let known = named.or(marked.map(Charset::Web));
    if known.is_none_or(|charset| !charset.name().starts_with("UTF-16")) {
        bytes = without_padding(bytes);
        refuse_binary(bytes)?;
    }
    let may_be_utf8 = known.is_none_or(|charset| charset.name() == UTF_8.name());
    if may_be_utf8 && let Ok(text) = simdutf8::basic::from_utf8(bytes) {
        found.options.encoding = Some(UTF_8.name().into());
        return Ok(text.into());
    }
    // As a code page, all its good letters would turn to nonsense. No one encoding can be filled in for it.
    if may_be_utf8 && named.is_none() && (marked.is_some() || is_mostly_utf8(bytes)) {
        return Ok(decode_mixed(bytes, found).into());
    }
    let charset = known.unwrap_or_else(|| guess(bytes));
    let (text, has_errors) = charset.decode(bytes);
    if has_errors {
        let line = line_after(&text.as_bytes()[..text.find('\u{fffd}').unwrap_or(0)]);
        return Err(ReadError::Encoding { line, encoding: charset.name().into() });
    }
    refuse_binary(text.as_bytes())?;
    found.options.encoding = Some(charset.name().into());
    if known.is_none() {
        found.is_encoding_guessed = true;
        found.say(NoticeCause::GuessedEncoding, charset.name());
    }
    Ok(text)
}

/// Old systems fill a file's last block with zeros, after its last line.
fn without_padding(bytes: &[u8]) -> &[u8] {
    match bytes.iter().rposition(|byte| *byte != 0) {
        Some(last) if b"\r\n\x1a".contains(&bytes[last]) => &bytes[..=last],
        _ => bytes,
    }
}

fn refuse_binary(bytes: &[u8]) -> Result<(), ReadError> {
    match memchr::memchr(0, bytes) {
        Some(at) => Err(ReadError::Binary { line: line_after(&bytes[..at]) }),
        None => Ok(()),
    }
}

/// Separators, digits and line ends are ASCII in any language, so one byte of many pairs is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let (pairs, _) = bytes[..bytes.len().min(4_000)].as_chunks::<2>();
    let is_ascii = |high: u8, low: u8| high == 0 && (low >= b' ' || b"\t\r\n".contains(&low));
    let big = pairs.iter().filter(|[first, second]| is_ascii(*first, *second)).count();
    let little = pairs.iter().filter(|[first, second]| is_ascii(*second, *first)).count();
    let is_likely = |most: usize, other: usize| most > 2 && most * 10 > pairs.len() && most > other * 10;
    if pairs.contains(&[0, 0]) {
        None
    } else if is_likely(little, big) {
        Some(UTF_16LE)
    } else {
        if is_likely(big, little) { Some(UTF_16BE) } else { None }
    }
}

fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let mut good = 0;
    let mut bad = 0;
    for chunk in bytes.utf8_chunks() {
        good += chunk.valid().bytes().filter(|byte| *byte >= 0xc0).count();
        bad += chunk.invalid().len();
    }
    good > bad * 2
}

/// A file that was put together from two exports.
fn decode_mixed(bytes: &[u8], found: &mut Found) -> String {
    let mut text = String::with_capacity(bytes.len());
    let mut lines = Vec::new();
    let mut line = 1;
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        line += line_after(chunk.valid().as_bytes()) - 1;
        let (letters, _) = WINDOWS_1252.decode_without_bom_handling(chunk.invalid());
        text.push_str(&letters);
        if !letters.is_empty() && lines.last() != Some(&line) {
            lines.push(line);
        }
    }
    found.list(NoticeCause::MixedEncodings, &lines);
    text
}

/// The detector is made for running text, and knows no DOS or Mac page. In a table it takes `£5` for `Ł5`.
/// So a Western page stands in for its guess where that gives less nonsense.
fn guess(bytes: &[u8]) -> Charset {
    let first = bytes.iter().position(|byte| !byte.is_ascii()).unwrap_or(0);
    let line_start = memchr::memrchr(b'\n', &bytes[..first]).unwrap_or(0);
    let sample = &bytes[line_start.max(first.saturating_sub(100))..];
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample[..sample.len().min(SAMPLE)], sample.len() <= SAMPLE);
    let detected = Charset::Web(detector.guess(None, Utf8Detection::Deny));
    let checked = &sample[..sample.len().min(CHECKED)];
    let nonsense_in = |charset: Charset| {
        let (text, _) = charset.decode(checked);
        nonsense(&text)
    };
    let others = [Charset::Web(WINDOWS_1252), CP850, Charset::Web(MACINTOSH)];
    let best = others.into_iter().map(|other| (other, nonsense_in(other))).min_by_key(|(_, count)| *count);
    match best {
        Some((other, count)) if count * 2 < nonsense_in(detected) => other,
        _ => detected,
    }
}

/// The number of signs that stand where no language would put them.
fn nonsense(text: &str) -> usize {
    let signs: Vec<char> = format!("  {text} ").chars().collect();
    let is_latin = |sign: char| sign.is_alphabetic() && ('\u{c0}'..'\u{250}').contains(&sign);
    let is_ideograph = |sign: char| sign >= '\u{2e80}';
    // The two bytes of `µg` or `°C` make one ideograph, and a text in such a script has some side by side.
    let has_script = signs.windows(2).any(|pair| pair.iter().copied().all(is_ideograph));
    let is_odd = |&[earlier, before, sign, after]: &[char; 4]| {
        if sign.is_ascii() || sign.is_whitespace() {
            return false;
        }
        let is_by_ascii = before.is_ascii_lowercase() || after.is_ascii_lowercase();
        if is_ideograph(sign) {
            return is_by_ascii || (!has_script && !before.is_ascii_digit());
        }
        if !sign.is_alphabetic() || "µºª".contains(sign) {
            let is_in_word = after.is_lowercase() && !"’‘“„«¿¡–—…·´°µ".contains(sign);
            let is_drawing = ('\u{2500}'..'\u{2600}').contains(&sign);
            let is_in_a_run = !before.is_ascii() && !after.is_ascii();
            return sign.is_control() || is_in_word || is_drawing || is_in_a_run;
        }
        let is_alone = !before.is_alphabetic() && !after.is_alphabetic();
        let is_word = sign.is_lowercase() && before == ' ' && after == ' ';
        let is_third_accent = [earlier, before, sign].into_iter().all(is_latin);
        let is_other_script = !is_latin(sign) && is_by_ascii;
        (is_alone && !is_word)
            || is_third_accent
            || is_other_script
            || (before.is_lowercase() && sign.is_uppercase())
    };
    signs.windows(4).filter_map(<[char]>::first_chunk).filter(|signs| is_odd(signs)).count()
}
