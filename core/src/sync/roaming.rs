//! A scope's draft as a record, so that it can follow its account to another device.
//!
//! The record's key is a hash of the device and the scope. Its field `of` is `[device, scope, time]`.
//! Each other field is named by a hash of a path in the scope, and is `[path, JSON, is control state]`.

use super::{
    Replica,
    protocol::{Edit, LIVE},
};
use crate::{
    path::Path,
    state::{Entry, Keep, Store},
};
use serde_json::{Map, Value, json};

const OF: &str = "of";

/// Another device's draft.
#[derive(Clone, Debug, PartialEq)]
pub struct Roaming {
    record: String,
    fields: Vec<String>,
    /// When it was last changed, in milliseconds since 1970.
    pub touched: u64,
    /// By their whole paths.
    pub values: Vec<(Path, Entry)>,
}

/// FNV-1a, which is stored and so must never change. A path may be longer than an id can be.
fn hash(text: &str) -> String {
    format!(
        "{:016x}",
        text.bytes().fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| (hash ^ u64::from(byte))
            .wrapping_mul(0x100_0000_01b3))
    )
}

/// Input goes, and with it the library's own control state, such as a wizard's step and a layer's mark.
pub fn roams(path: &Path, entry: &Entry) -> bool {
    entry.keep == Keep::View
        || (entry.keep == Keep::Control && path.id().is_some_and(|id| id.as_str().starts_with("fw:")))
}

/// The edits that make this device's record what the store holds in a scope.
pub fn edits(
    replica: &Replica,
    collection: &str,
    device: &str,
    scope: &Path,
    store: &Store,
    now: u64,
) -> Vec<Edit> {
    let record = hash(&format!("{device}{scope}"));
    let has_input = store.within(scope).any(|(_, entry)| entry.keep == Keep::View);
    let field = |(path, entry): (&Path, &Entry)| {
        let path = path.moved(scope, &Path::root())?;
        Some((hash(path.as_str()), json!([path, entry.json, entry.keep == Keep::Control])))
    };
    let wanted: Map<String, Value> = store
        .within(scope)
        .filter(|(path, entry)| has_input && roams(path, entry))
        .filter_map(field)
        .collect();
    let held = replica.fields(collection, &record);
    let gone = held.iter().filter(|(name, value)| {
        *name != OF && *name != LIVE && !value.is_null() && !wanted.contains_key(*name)
    });
    let changed = wanted.iter().filter(|(name, value)| held.get(*name) != Some(value));
    let values = gone.map(|(name, _)| (name, &Value::Null)).chain(changed);
    let mut edits: Vec<Edit> =
        values.map(|(name, value)| Edit::overwriting(&record, name, value.clone())).collect();
    if !edits.is_empty() {
        edits.push(Edit::overwriting(&record, OF, json!([device, scope, now])));
        if !held.contains_key(LIVE) {
            edits.insert(0, Edit::new(&record, LIVE, Value::Null, true.into()));
        }
    }
    edits
}

/// The drafts that other devices hold of a scope, newest first.
pub fn of_others(replica: &Replica, collection: &str, device: &str, scope: &Path) -> Vec<Roaming> {
    let draft = |record: &str| {
        let (writer, of, touched): (String, Path, u64) =
            serde_json::from_value(replica.value(collection, record, OF)?.clone()).ok()?;
        if writer == device || of != *scope {
            return None;
        }
        let value = |(name, value): (String, Value)| {
            let (path, json, is_control): (Path, String, bool) = serde_json::from_value(value).ok()?;
            let entry =
                Entry { json: json.into(), keep: if is_control { Keep::Control } else { Keep::View } };
            Some((name, (path.moved(&Path::root(), scope)?, entry)))
        };
        let (fields, values): (Vec<_>, Vec<_>) =
            replica.fields(collection, record).into_iter().filter_map(value).unzip();
        if values.is_empty() {
            None
        } else {
            Some(Roaming { record: record.into(), fields, touched, values })
        }
    };
    let mut drafts: Vec<Roaming> = replica.records(collection).into_iter().filter_map(draft).collect();
    drafts.sort_by_key(|draft| std::cmp::Reverse(draft.touched));
    drafts
}

impl Roaming {
    /// The edits that empty it. Its device keeps its own copy.
    pub fn clearing(&self) -> Vec<Edit> {
        self.fields.iter().map(|field| Edit::overwriting(&self.record, field, Value::Null)).collect()
    }
}
