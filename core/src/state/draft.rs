//! A tab's draft as the browser keeps it.
//!
//! Each page load writes a draft of its own, and starts it as a copy of the one that the tab had
//! before. So a draft has one writer, and a duplicated tab forks with no agreement between tabs.
//! A write goes at once to a numbered journal page, and is later folded into the database.

use super::{Entry, Keep, Write};
use crate::path::Path;
use litemap::LiteMap;
use serde::{Serialize, Serializer};
use serde_json::Value;
use std::collections::BTreeMap;

/// The version of headers and journal pages. A header's version covers its draft's values.
pub const FORMAT: u32 = 1;

/// How long a closed tab's input is kept after the user was told of it, in days.
pub const EXPIRY_DAYS: u32 = 30;

const EXPIRY_MS: u64 = EXPIRY_DAYS as u64 * 24 * 60 * 60 * 1000;

/// A stored record that this release cannot read. It is left as it is.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a stored draft is damaged, or was written by a later release")]
pub struct Unreadable;

/// What is known of a draft beside its values. Times are in milliseconds since 1970.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Header {
    /// The last journal page that the database holds.
    pub folded: u64,
    /// When the draft was last written.
    pub touched: u64,
    /// When the user was first told of the input below each path.
    #[serde(serialize_with = "as_map")]
    pub told: Vec<(Path, u64)>,
}

fn as_map<S: Serializer>(pairs: &[(Path, u64)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().map(|(path, time)| (path, time)))
}

impl Header {
    fn read(body: Value) -> Option<Self> {
        let mut told = Vec::new();
        for (path, time) in body["told"].as_object()? {
            told.push((Path::from_escaped(path), time.as_u64()?));
        }
        Some(Self { folded: body["folded"].as_u64()?, touched: body["touched"].as_u64()?, told })
    }
}

/// The writes of one moment.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct JournalPage {
    /// Its place among its draft's pages, from 1.
    pub number: u64,
    /// When it was written.
    pub time: u64,
    writes: Vec<(Path, Option<String>)>,
}

impl JournalPage {
    /// A value that may not be stored is written as a removal, so that no older one comes back.
    pub fn new(number: u64, time: u64, writes: &[Write]) -> Self {
        let encode = |(path, entry): &Write| (path.clone(), entry.as_ref().and_then(encode_value));
        Self { number, time, writes: writes.iter().map(encode).collect() }
    }

    /// The reverse of [`encode`].
    pub fn decode(text: &str) -> Result<Self, Unreadable> {
        decode(text).ok().and_then(Self::read).ok_or(Unreadable)
    }

    fn read(body: Value) -> Option<Self> {
        let mut writes = Vec::new();
        for write in body["writes"].as_array()? {
            let [path, text] = &write.as_array()?[..] else { return None };
            let text = if text.is_null() { None } else { Some(text.as_str()?.into()) };
            writes.push((Path::from_escaped(path.as_str()?), text));
        }
        Some(Self { number: body["number"].as_u64()?, time: body["time"].as_u64()?, writes })
    }

    /// Each path with its stored text, or with `None` for a removal.
    pub fn writes(&self) -> &[(Path, Option<String>)] {
        &self.writes
    }
}

#[derive(Serialize)]
struct Versioned<T> {
    format: u32,
    body: T,
}

/// A header or journal page as text, with the format's version.
pub fn encode(body: &impl Serialize) -> String {
    serde_json::to_string(&Versioned { format: FORMAT, body }).unwrap_or_default()
}

/// The body of what [`encode`] wrote.
///
/// Records are read from this tree, since a derived parser would add 2 KB of compressed wasm for each.
pub fn decode(text: &str) -> Result<Value, Unreadable> {
    let mut record: Value = serde_json::from_str(text).map_err(|_| Unreadable)?;
    let is_known = record["format"].as_u64() == Some(FORMAT.into());
    record.get_mut("body").filter(|_| is_known).map(Value::take).ok_or(Unreadable)
}

/// A value's stored text: `v` for view state or `c` for control state, then the JSON.
pub fn encode_value(entry: &Entry) -> Option<String> {
    let mark = if entry.keep == Keep::Control { "c" } else { "v" };
    if !entry.is_stored() {
        return None;
    }
    Some([mark, &entry.json].concat())
}

fn decode_value(text: &str) -> Result<Entry, Unreadable> {
    let (keep, json) = match text.split_at_checked(1) {
        Some(("v", json)) => (Keep::View, json),
        Some(("c", json)) => (Keep::Control, json),
        _ => return Err(Unreadable),
    };
    Ok(Entry { json: json.into(), keep })
}

/// A draft, read back.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Draft {
    /// See [`Header`].
    pub header: Header,
    /// The values.
    pub values: BTreeMap<Path, Entry>,
}

impl Draft {
    /// Reads what the database holds: the header, and each path's text with its value's.
    pub fn read(
        header: &str,
        values: impl IntoIterator<Item = (String, String)>,
    ) -> Result<Self, Unreadable> {
        let header = Header::read(decode(header)?).ok_or(Unreadable)?;
        let mut draft = Self { header, values: BTreeMap::new() };
        // Collecting into an ordered map would add a sort of its own to every app.
        for (path, text) in values {
            draft.values.insert(Path::from_escaped(&path), decode_value(&text)?);
        }
        Ok(draft)
    }

    /// Applies the journal pages that were not folded. After a crash, folded ones may linger.
    pub fn replay(&mut self, pages: Vec<JournalPage>) -> Result<(), Unreadable> {
        let mut unfolded = LiteMap::new_vec();
        for page in pages.into_iter().filter(|page| page.number > self.header.folded) {
            unfolded.insert(page.number, page);
        }
        for (_, page) in unfolded {
            for (path, text) in page.writes {
                match text {
                    Some(text) => self.values.insert(path, decode_value(&text)?),
                    None => self.values.remove(&path),
                };
            }
            self.header.folded = page.number;
            self.header.touched = page.time;
        }
        Ok(())
    }

    /// The input at and below a path.
    pub fn input<'a>(&'a self, scope: &'a Path) -> impl Iterator<Item = (&'a Path, &'a Entry)> {
        self.values.iter().filter(move |(path, entry)| entry.keep == Keep::View && path.is_within(scope))
    }

    /// Notes that the user has been told of the input below a path, and says when it expires.
    pub fn tell(&mut self, scope: &Path, now: u64) -> u64 {
        if self.header.told.iter().all(|(told, _)| told != scope) {
            self.header.told.push((scope.clone(), now));
        }
        let expiries = self.input(scope).filter_map(|(path, entry)| self.expiry(path, entry));
        expiries.min().unwrap_or(now + EXPIRY_MS)
    }

    /// Drops what has expired. Input that nobody was told of never does.
    pub fn expire(&mut self, now: u64) {
        self.remove(&|draft, path, entry| draft.expiry(path, entry).is_some_and(|expiry| expiry <= now));
    }

    /// Drops the values at and below a path.
    pub fn discard(&mut self, scope: &Path) {
        self.remove(&|_, path, _| path.is_within(scope));
    }

    fn remove(&mut self, is_gone: &dyn Fn(&Self, &Path, &Entry) -> bool) {
        let gone: Vec<Path> = self
            .values
            .iter()
            .filter(|(path, entry)| is_gone(self, path, entry))
            .map(|(path, _)| path.clone())
            .collect();
        for path in &gone {
            _ = self.values.remove(path);
        }
    }

    fn expiry(&self, path: &Path, entry: &Entry) -> Option<u64> {
        let told = self.header.told.iter().filter(|(scope, _)| path.is_within(scope));
        let since = match entry.keep {
            Keep::Control => self.header.touched,
            _ => told.map(|(_, time)| *time).max()?,
        };
        Some(since + EXPIRY_MS)
    }
}
