//! Addresses to and from patterns such as `/orders/:id`. Other parameters go in the query.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use std::{marker::PhantomData, str::FromStr};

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

/// The address for a pattern and its parameters' names and values. A segment with no parameter is left out.
pub fn fill(pattern: &str, parameters: &[(&str, String)]) -> String {
    let mut rest: Vec<_> = parameters.iter().collect();
    let mut address = String::new();
    for segment in segments(pattern) {
        let Some(wanted) = segment.strip_prefix(':') else {
            address += &format!("/{}", encode(segment));
            continue;
        };
        if let Some(at) = rest.iter().position(|(name, _)| *name == wanted) {
            let (_, value) = rest.remove(at);
            let tilde = if needs_tilde(value) { "~" } else { "" };
            address += &format!("/{tilde}{}", encode(value));
        }
    }
    if address.is_empty() {
        address.push('/');
    }
    for (place, (name, value)) in rest.into_iter().enumerate() {
        let mark = if place == 0 { '?' } else { '&' };
        address += &format!("{mark}{name}={}", encode(value));
    }
    address
}

/// The parameters of an address that fits a pattern: the path's, then the query's.
///
/// A parameter at the pattern's end may be missing. The query does not stand in for it.
pub fn parameters(pattern: &str, address: &str) -> Option<Vec<(String, String)>> {
    let address = address.split('#').next()?;
    let (path, query) = address.split_once('?').unwrap_or((address, ""));
    let mut given = segments(path);
    let mut found = Vec::new();
    let mut missing = Vec::new();
    for expected in segments(pattern) {
        match (expected.strip_prefix(':'), given.next()) {
            (Some(name), Some(value)) => {
                let value = decode(value)?;
                let value = value.strip_prefix('~').filter(|it| needs_tilde(it)).unwrap_or(&value);
                found.push((name.into(), value.into()));
            }
            (Some(name), None) => missing.push(name),
            (None, Some(value)) if expected == decode(value)? => {}
            _ => return None,
        }
    }
    let in_query = query.split('&').filter_map(decode_parameter);
    found.extend(in_query.filter(|(name, _)| !missing.contains(&name.as_str())));
    if given.next().is_none() { Some(found) } else { None }
}

/// Reads and writes a route's field. An `Option` has methods of its own, which come before [`Required`]'s.
pub struct Parameter<T>(PhantomData<T>);

/// A [`Parameter`] that every address of its route has.
pub trait Required<T> {
    /// Whether an address may lack it.
    const IS_OPTIONAL: bool = false;

    /// Its text in an address, if it has any.
    fn write(value: &T) -> Option<String>;

    /// Its value, unless the route does not fit.
    fn read(text: Option<&str>) -> Option<T>;
}

impl<T: ToString + FromStr> Required<T> for Parameter<T> {
    fn write(value: &T) -> Option<String> {
        Some(value.to_string())
    }

    fn read(text: Option<&str>) -> Option<T> {
        text?.parse().ok()
    }
}

impl<T: ToString + FromStr> Parameter<Option<T>> {
    /// See [`Required::IS_OPTIONAL`].
    pub const IS_OPTIONAL: bool = true;

    /// See [`Required::write`].
    pub fn write(value: &Option<T>) -> Option<String> {
        value.as_ref().map(T::to_string)
    }

    /// See [`Required::read`].
    pub fn read(text: Option<&str>) -> Option<Option<T>> {
        text.map(str::parse).transpose().ok()
    }
}

/// The text of the first parameter of a name.
pub fn text_of<'a>(parameters: &'a [(String, String)], name: &str) -> Option<&'a str> {
    parameters.iter().find(|(other, _)| other == name).map(|(_, text)| text.as_str())
}

/// Whether a pattern names a field anywhere but in its last segment.
pub const fn is_in_middle(pattern: &str, field: &str) -> bool {
    let mut rest = pattern.as_bytes();
    while let [first, tail @ ..] = rest {
        if let (b'/', [b':', name @ ..]) = (first, tail)
            && starts_with_field(name, &[field])
        {
            return name.len() > field.len() + 1;
        }
        rest = tail;
    }
    false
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
        let field = field.as_bytes();
        let mut same = 0;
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
