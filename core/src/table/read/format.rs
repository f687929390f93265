//! What kind of file this is, by its content. Names lie: many an `.xls` is a web page.

use serde::{Deserialize, Serialize, de::IgnoredAny};

/// So much of a file's start tells which reader it needs.
pub const START_BYTES: usize = 2_048;

/// So much of a text is tried as JSON, or searched for tags.
const SEARCHED_BYTES: usize = 1 << 16;

/// A kind of file that holds no table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the names say it")]
pub enum FileKind {
    Archive,
    Database,
    Document,
    Image,
    Json,
    Numbers,
    Parquet,
    Pdf,
    Presentation,
    WebPage,
    Xml,
}

const SIGNATURES: [(&[u8], FileKind); 16] = [
    (b"%PDF", FileKind::Pdf),
    (b"{\\rtf", FileKind::Document),
    (b"MIME-Version:", FileKind::Document),
    (b"\x89PNG", FileKind::Image),
    (b"\xff\xd8\xff", FileKind::Image),
    (b"GIF87a", FileKind::Image),
    (b"GIF89a", FileKind::Image),
    (b"II*\0", FileKind::Image),
    (b"MM\0*", FileKind::Image),
    (b"\x1f\x8b", FileKind::Archive),
    (b"7z\xbc\xaf", FileKind::Archive),
    (b"Rar!\x1a", FileKind::Archive),
    (b"\xfd7zXZ", FileKind::Archive),
    (b"PAR1\x15", FileKind::Parquet),
    (b"SQLite format 3\0", FileKind::Database),
    (b"\0\x01\0\0Standard ", FileKind::Database),
];

impl FileKind {
    pub(super) fn of_bytes(bytes: &[u8]) -> Option<Self> {
        SIGNATURES.iter().find(|(signature, _)| bytes.starts_with(signature)).map(|(_, kind)| *kind)
    }

    /// `[id],[name]` is a header, so a text must parse as JSON, and not only begin like it.
    pub(super) fn of_text(text: &str) -> Option<Self> {
        let text = text.trim_start();
        if !text.starts_with(['{', '[']) {
            return None;
        }
        let start = &text.as_bytes()[..text.len().min(SEARCHED_BYTES)];
        let mut values = serde_json::Deserializer::from_slice(start).into_iter::<IgnoredAny>();
        let is_json = values.find_map(Result::err).is_none_or(|error| error.is_eof());
        if is_json { Some(Self::Json) } else { None }
    }

    pub(super) fn refusal(self) -> &'static str {
        match self {
            Self::Archive => {
                "This seems to be a zip or another compressed archive. Unpack it, and choose the table in it."
            }
            Self::Database => "This seems to be a database. Export one of its tables as CSV.",
            Self::Document => "This seems to be a text document. Copy its table, and paste that.",
            Self::Image => "This seems to be an image, and not a table. Choose a CSV file or a workbook.",
            Self::Json => "This seems to be JSON, and not a table. Convert it to CSV.",
            Self::Numbers => "This seems to be a file of Apple Numbers. Export it as xlsx or CSV.",
            Self::Parquet => "This seems to be a Parquet file. Convert it to CSV.",
            Self::Pdf => "This seems to be a PDF, and not a table. Ask for the same data as CSV or xlsx.",
            Self::Presentation => "This seems to be a presentation. Copy its table, and paste that.",
            Self::WebPage => "This seems to be a web page with no table in it. Download the file again.",
            Self::Xml => "This seems to be XML, and not a table. Convert it to CSV.",
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Markup {
    Html,
    Xml,
}

impl Markup {
    /// `<TICKER>,<DATE>` and `<b>Name</b>` are headers, so a text needs more signs than a tag at its start.
    pub fn of(text: &str) -> Option<Self> {
        let text = text.trim();
        let tag = text.strip_prefix('<')?;
        let (name, after) = tag.split_at(tag.find(|it: char| it == '>' || it.is_whitespace())?);
        if after.starts_with('>') && after[1..].starts_with([',', ';', '|']) {
            return None;
        }
        let is_one_of = |names: &[&str]| names.iter().any(|it| name.eq_ignore_ascii_case(it));
        let start = text[..text.floor_char_boundary(SEARCHED_BYTES)].to_ascii_lowercase();
        let is_declared = is_one_of(&["?xml", "!doctype", "!--"]);
        let is_page = is_one_of(&["html", "head", "body"])
            || start.starts_with("<!doctype html")
            || (is_declared && start.contains("<html"));
        let is_piece = is_one_of(&["table", "meta", "style", "div", "link"]) && start.contains("<tr");
        if is_page || is_piece {
            return Some(Self::Html);
        }
        let end = format!("</{name}>");
        let is_one_element =
            text.strip_suffix(&end).is_some_and(|inner| inner.contains("</") && !inner.contains(&end));
        if is_declared || is_one_element { Some(Self::Xml) } else { None }
    }
}

/// Whether a file that starts with these bytes is a zip archive, as an xlsx workbook is.
pub fn is_workbook(start: &[u8]) -> bool {
    start.starts_with(b"PK\x03\x04")
}

/// Office's container before 2007, which it still uses for files with a password.
pub(super) fn is_compound(start: &[u8]) -> bool {
    start.starts_with(b"\xd0\xcf\x11\xe0")
}

/// Whether a file that starts with these [`START_BYTES`] may need the feature `xlsx`.
pub fn needs_workbook_reader(start: &[u8]) -> bool {
    // This passes over byte-order marks, and the zeros of UTF-16.
    let first_sign = start.iter().find(|byte| byte.is_ascii_graphic());
    is_workbook(start) || is_compound(start) || first_sign == Some(&b'<')
}
