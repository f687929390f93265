//! Keeps a spreadsheet from running an exported cell as a formula.

use std::borrow::Cow;

/// Puts an apostrophe before a formula. One that has some already gets another, so that
/// [`unguard`] gives back exactly the original.
pub(crate) fn guard(cell: &str) -> Cow<'_, str> {
    if hides_formula(cell) { ["'", cell].concat().into() } else { cell.into() }
}

pub(crate) fn unguard(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| hides_formula(rest)).unwrap_or(cell)
}

fn hides_formula(cell: &str) -> bool {
    let text = cell.trim_start_matches('\'');
    match text.trim_start_matches(' ').as_bytes() {
        [b'=' | b'@' | b'\t' | b'\r', ..] => true,
        [b'+' | b'-', ..] => !is_unsigned_number(
            text.trim_start_matches(' ')[1..].replace(['€', '£', '¥', '\u{a0}', '\u{202f}'], "").as_bytes(),
        ),
        _ => false,
    }
}

/// Digits with separators, signs such as `%` and `€`, and perhaps an exponent. Nothing at all counts: a lone `-` runs nothing.
fn is_unsigned_number(text: &[u8]) -> bool {
    let digits = |part: &[u8]| part.iter().all(|byte| byte.is_ascii_digit() || b".,% $".contains(byte));
    match text.iter().position(|byte| b"eE".contains(byte)).map(|at| text.split_at(at)) {
        None => digits(text),
        Some(([], _)) => false,
        Some((mantissa, [_, b'+' | b'-', exponent @ ..] | [_, exponent @ ..])) => {
            digits(mantissa) && digits(exponent)
        }
        Some(_) => false,
    }
}
