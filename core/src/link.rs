//! Addresses to and from patterns such as `/orders/:id`. Other parameters go in the query.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.').remove(b'~');

/// A browser drops the segments `.` and `..` however they are escaped, and a router the empty
/// one. These get a leading `~`, and so do those that would look like the result.
fn needs_tilde(value: &str) -> bool {
    matches!(value.trim_start_matches('~'), "" | "." | "..")
}

fn decode(text: &str) -> Option<String> {
    Some(percent_decode_str(text).decode_utf8().ok()?.into_owned())
}

/// A name or a value, for an address's query.
pub fn encode(text: &str) -> impl std::fmt::Display {
    utf8_percent_encode(text, RESERVED)
}

/// The name and the value in `name=value`.
pub fn decode_parameter(parameter: &str) -> Option<(String, String)> {
    let (name, value) = parameter.split_once('=')?;
    Some((decode(&name.replace('+', " "))?, decode(&value.replace('+', " "))?))
}

fn segments(path: &str) -> impl Iterator<Item = &str> {
    path.split('/').filter(|segment| !segment.is_empty())
}

/// The address for a pattern and its parameters' names and values.
pub fn fill(pattern: &str, parameters: &[(&str, String)]) -> String {
    let mut rest: Vec<_> = parameters.iter().collect();
    let mut address = String::new();
    for segment in segments(pattern) {
        address.push('/');
        match rest
            .iter()
            .position(|(name, _)| segment.strip_prefix(':') == Some(name))
            .map(|at| rest.remove(at))
        {
            Some((_, value)) => address.extend(
                needs_tilde(value).then_some("~").into_iter().chain(utf8_percent_encode(value, RESERVED)),
            ),
            None => address.extend(utf8_percent_encode(segment, RESERVED)),
        }
    }
    if address.is_empty() {
        address.push('/');
    }
    for (place, (name, value)) in rest.into_iter().enumerate() {
        address.extend(
            [if place == 0 { "?" } else { "&" }, name, "="]
                .into_iter()
                .chain(utf8_percent_encode(value, RESERVED)),
        );
    }
    address
}

/// The parameters of an address that fits a pattern: the path's, then the query's.
pub fn parameters(pattern: &str, address: &str) -> Option<Vec<(String, String)>> {
    let address = address.split('#').next()?;
    let (path, query) = address.split_once('?').unwrap_or((address, ""));
    let mut given = segments(path);
    let mut found = Vec::new();
    for expected in segments(pattern) {
        let value = decode(given.next()?)?;
        match expected.strip_prefix(':') {
            Some(name) => found.push((
                name.into(),
                value.strip_prefix('~').filter(|it| needs_tilde(it)).unwrap_or(&value).into(),
            )),
            None if expected == value => {}
            None => return None,
        }
    }
    found.extend(query.split('&').filter_map(decode_parameter));
    given.next().is_none().then_some(found)
}

/// Whether a pattern starts at the root, has no query, and names only these fields.
pub const fn is_sound(pattern: &str, fields: &[&str]) -> bool {
    let mut rest = pattern.as_bytes();
    if !matches!(rest, [b'/', ..]) {
        return false;
    }
    loop {
        match rest {
            [] => return true,
            [b'?' | b'#', ..] => return false,
            [b'/', b':', name @ ..] if !starts_with_field(name, fields) => return false,
            [_, tail @ ..] => rest = tail,
        }
    }
}

const fn starts_with_field(text: &[u8], mut fields: &[&str]) -> bool {
    while let [field, others @ ..] = fields {
        let (field, mut same) = (field.as_bytes(), 0);
        while same < field.len() && same < text.len() && field[same] == text[same] {
            same += 1;
        }
        if same == field.len() && (same == text.len() || text[same] == b'/') {
            return true;
        }
        fields = others;
    }
    false
}
