//! A file in a form's data. Its bytes lie elsewhere.

use serde::{Deserialize, Serialize};
use serde_json::Value;

/// The member that marks an attachment in JSON, and holds its id.
pub const FILE_MARK: &str = "fw:file";

/// Stands for the address of a file that is saved in a collection, and is still to be uploaded. It is stored, and never sent.
pub const QUEUED_URL: &str = "fw:queued";

/// Images that no browser runs a script in.
const PLAIN_IMAGES: [&str; 5] = ["image/png", "image/jpeg", "image/gif", "image/webp", "image/avif"];

/// A file that a user chose: what is known of it, and where it was uploaded to.
///
/// All of it comes from the browser. A server must check it against the upload before it relies on it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Attachment {
    /// Tells it from all other files.
    #[serde(rename = "fw:file")]
    pub id: String,
    /// The file's name, which may be any text.
    pub name: String,
    /// In bytes.
    pub size: u64,
    /// Such as `image/png`. It is empty if the browser does not know.
    #[serde(rename = "type")]
    pub media_type: String,
    /// Where it can be downloaded. It is there by the time that a form's action runs, unless the file [is queued](Self::is_queued).
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub url: Option<String>,
}

impl Attachment {
    /// A file that is not uploaded yet.
    pub fn new(
        id: impl Into<String>,
        name: impl Into<String>,
        size: u64,
        media_type: impl Into<String>,
    ) -> Self {
        Self { id: id.into(), name: name.into(), size, media_type: media_type.into(), url: None }
    }

    /// The same file, at an address.
    #[must_use]
    pub fn at(self, url: impl Into<String>) -> Self {
        Self { url: Some(url.into()), ..self }
    }

    /// Whether it is saved in a collection, and waits in this browser to be uploaded. It has no [`link`](Self::link) until then.
    pub fn is_queued(&self) -> bool {
        self.url.as_deref() == Some(QUEUED_URL)
    }

    /// Whether it has arrived on a server.
    pub fn is_uploaded(&self) -> bool {
        self.url.is_some() && !self.is_queued()
    }

    /// Its address, if that is safe in a link. One that would run a script is not.
    pub fn link(&self) -> Option<&str> {
        let url = self.url.as_deref()?;
        let is_safe = ["/", "./", "http://", "https://"].iter().any(|start| url.starts_with(start));
        if is_safe { Some(url) } else { None }
    }

    /// Whether it claims to be an image that can be shown safely. An SVG is not.
    #[doc(hidden)]
    pub fn is_plain_image(&self) -> bool {
        PLAIN_IMAGES.contains(&self.media_type.as_str())
    }

    /// Whether it is of a type such as `.pdf`, `image/*` or `text/csv`.
    pub fn is_of_type(&self, wanted: &str) -> bool {
        let wanted = wanted.to_lowercase();
        let media_type = self.media_type.to_lowercase();
        match wanted.strip_suffix('*') {
            _ if wanted.starts_with('.') => self.name.to_lowercase().ends_with(&wanted),
            Some(family) => media_type.starts_with(family),
            None => media_type == wanted,
        }
    }

    /// The attachments anywhere in some JSON.
    #[doc(hidden)]
    pub fn all_in(value: &Value) -> Vec<Self> {
        match value {
            _ if is_attachment(value) => Self::deserialize(value).into_iter().collect(),
            Value::Array(items) => items.iter().flat_map(Self::all_in).collect(),
            Value::Object(members) => members.values().flat_map(Self::all_in).collect(),
            _ => Vec::new(),
        }
    }
}

pub(crate) fn is_attachment(value: &Value) -> bool {
    value.get(FILE_MARK).is_some()
}

/// Whether two values are one attachment, of which one may have got its address since.
pub(crate) fn is_same_file(one: &Value, other: &Value) -> bool {
    is_attachment(one)
        && [FILE_MARK, "name", "size", "type"].iter().all(|member| one[member] == other[member])
}

/// A size such as `2.5 MB`, in units of 1,000, with this decimal separator.
pub fn written_size(bytes: u64, decimal: char) -> String {
    let mut unit = 1;
    let mut name = "B";
    for larger in ["kB", "MB", "GB", "TB"] {
        if bytes / unit < 1000 {
            break;
        }
        unit *= 1000;
        name = larger;
    }
    let whole = bytes / unit;
    match bytes % unit * 10 / unit {
        0 => format!("{whole} {name}"),
        tenths => format!("{whole}{decimal}{tenths} {name}"),
    }
}
