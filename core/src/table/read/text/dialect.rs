//! How a text sets its cells apart.

use crate::table::{Quoting, ReadOptions};

/// The separators that are read without a notice.
pub(super) const USUAL_SEPARATORS: [u8; 4] = *b"\t;|,";
pub(super) const UNUSUAL_SEPARATORS: [u8; 5] = *b"^~:\x01 ";
/// For a text of one column that has all the usual ones in its cells.
const NO_SEPARATOR: u8 = 0x1f;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Dialect {
    pub separator: u8,
    pub quoting: Quoting,
    pub trims_spaces: bool,
}

impl Dialect {
    pub fn quote(self) -> Option<u8> {
        match self.quoting {
            Quoting::Double | Quoting::Backslash => Some(b'"'),
            Quoting::Single => Some(b'\''),
            Quoting::None => None,
        }
    }

    pub fn is_border(self, byte: u8) -> bool {
        byte == self.separator || is_line_end(byte)
    }

    /// Whether a backslash before this byte makes it text. Before any other, as in `C:\temp`, it is text itself.
    pub fn escapes(self, byte: u8) -> bool {
        match self.quoting {
            Quoting::Backslash => [b'"', b'\\', self.separator].contains(&byte),
            Quoting::Single => b"'\\".contains(&byte),
            Quoting::Double | Quoting::None => false,
        }
    }
}

pub(super) fn is_line_end(byte: u8) -> bool {
    byte == b'\r' || byte == b'\n'
}

/// The separator that Excel's `sep=` line names, and that line's length.
pub(super) fn declared(text: &[u8]) -> Option<(u8, usize)> {
    let line = &text[..text.iter().take(2_000).position(|byte| is_line_end(*byte))?];
    match line.strip_prefix(b"\"").unwrap_or(line).split_at_checked(4)? {
        (word, [separator, rest @ ..])
            if word.eq_ignore_ascii_case(b"sep=")
                && separator.is_ascii()
                && !separator.is_ascii_alphanumeric() =>
        {
            if rest.iter().all(|it| it == separator || *it == b'"') {
                Some((*separator, line.len()))
            } else {
                None
            }
        }
        _ => None,
    }
}

/// Those that the text gives cause for. Of two that score the same, the earlier is to win.
pub(super) fn dialects(text: &str, options: &ReadOptions) -> Vec<Dialect> {
    let is_in_text = |sign: &u8| text.as_bytes().contains(sign);
    let mut separators: Vec<u8> = match options.separator.filter(char::is_ascii) {
        Some(given) => vec![given as u8],
        None => USUAL_SEPARATORS.into_iter().chain(UNUSUAL_SEPARATORS).filter(is_in_text).collect(),
    };
    if options.separator.is_none_or(|given| !given.is_ascii()) {
        // This one reads the text as one column.
        let unused = b",;\t|".iter().copied().find(|sign| !is_in_text(sign));
        separators.push(unused.unwrap_or(NO_SEPARATOR));
    }
    let mut dialects = Vec::new();
    for separator in separators {
        let sign = char::from(separator);
        let follows_separator = |start: &str| text.contains(&format!("{sign}{start}"));
        let has_cause = |quoting: &Quoting| match quoting {
            Quoting::Double => true,
            Quoting::Backslash => text.contains("\\\"") || text.contains(&format!("\\{sign}")),
            Quoting::Single => {
                text.starts_with('\'')
                    || text.contains("\n'")
                    || follows_separator("'")
                    || follows_separator(" '")
            }
            Quoting::None => text.contains('"') && USUAL_SEPARATORS.contains(&separator),
        };
        let all = [Quoting::Double, Quoting::Backslash, Quoting::Single, Quoting::None];
        let quotings =
            options.quoting.map_or_else(|| all.into_iter().filter(has_cause).collect(), |it| vec![it]);
        let may_trim = follows_separator(" \"")
            || follows_separator(" '")
            || follows_separator("  \"")
            || (sign == ' ' && follows_separator(" "));
        for quoting in quotings {
            dialects.push(Dialect {
                separator,
                quoting,
                trims_spaces: options.trims_spaces.unwrap_or(false),
            });
            if may_trim && options.trims_spaces.is_none() {
                dialects.push(Dialect { separator, quoting, trims_spaces: true });
            }
        }
    }
    dialects
}
