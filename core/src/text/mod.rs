//! Text as users write it: numbers and dates by culture, and words whatever their accents.

mod date;
mod fold;
mod notation;
mod texts;
mod time;

pub use date::{Date, DateOrder, NotADate};
pub use fold::Folder;
pub use notation::Notation;
pub(crate) use notation::split_number;
pub use rust_decimal::Decimal;
pub(crate) use texts::TextList;
pub use texts::Texts;
pub use time::{Clock, DateTime, NotATime, Time};

/// The first digit of each script whose digits a keyboard or an input method gives.
const ZEROS: [char; 10] = ['0', '٠', '۰', '०', '০', '๐', '၀', '༠', '᱐', '０'];

/// The ASCII form of a digit or of a full-width sign. Direction marks, which `Intl` writes, have none.
fn plain(written: char) -> Option<char> {
    let digit =
        ZEROS.iter().find_map(|&zero| char::from_digit((written as u32).checked_sub(zero as u32)?, 10));
    match written {
        '\u{200e}' | '\u{200f}' | '\u{61c}' => None,
        '−' => Some('-'),
        '’' => Some('\''),
        '！'..='～' => char::from_u32(written as u32 - 0xfee0),
        _ if written.is_whitespace() => Some(' '),
        _ => digit.or(Some(written)),
    }
}

/// A message with each `{name}` replaced by its value. It makes one pass, so that braces in a value stay text.
pub fn fill(template: &str, values: &[(&str, &str)]) -> String {
    let mut parts = template.split('{');
    let mut text = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let known = part
            .split_once('}')
            .and_then(|(name, rest)| Some([values.iter().find(|(it, _)| *it == name)?.1, rest]));
        text.extend(known.unwrap_or(["{", part]));
    }
    text
}
