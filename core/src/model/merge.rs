//! Joins one user's change to a record with what others have saved since.

use crate::{
    form::{FILE_MARK, Schema, is_attachment, is_same_file, value},
    path::Path,
};
use rustc_hash::FxHashMap;
use serde_json::{Map, Value};

/// Three states of one value. Null stands for a row that is not there.
#[derive(Clone, Copy)]
pub(super) struct Versions<'a> {
    /// When the user began to change it.
    pub seen: &'a Value,
    pub mine: &'a Value,
    /// As it is saved now.
    pub theirs: &'a Value,
}

/// A path that both sides changed, each in their own way.
pub(super) struct Clash {
    pub path: Path,
    pub theirs: Value,
}

pub(super) struct Merger<'a> {
    pub schema: &'a Schema,
    pub clashes: Vec<Clash>,
}

impl Merger<'_> {
    /// Where the two clash, it notes that and gives the user's own value.
    pub fn merge(&mut self, versions: Versions, path: &Path) -> Value {
        let Versions { seen, mine, theirs } = versions;
        let same = |one, other| value::same(one, other) || is_same_file(one, other);
        if same(seen, mine) {
            return theirs.clone();
        }
        if same(seen, theirs) || same(mine, theirs) {
            return mine.clone();
        }
        match (seen, mine, theirs) {
            (Value::Array(seen), Value::Array(mine), Value::Array(theirs))
                if self.can_match(versions, path) =>
            {
                self.merge_lists(seen, mine, theirs, path)
            }
            (Value::Object(_), Value::Object(own), Value::Object(other)) if !is_attachment(mine) => {
                let mut merged = Map::new();
                for name in own.keys().chain(other.keys().filter(|name| !own.contains_key(*name))) {
                    let versions = Versions { seen: &seen[name], mine: &mine[name], theirs: &theirs[name] };
                    merged.insert(name.clone(), self.merge(versions, &path.child(name)));
                }
                merged.into()
            }
            _ => {
                self.clashes.push(Clash { path: path.clone(), theirs: theirs.clone() });
                mine.clone()
            }
        }
    }

    /// A row with no key cannot be told from an edited copy of it.
    fn can_match(&self, Versions { seen, mine, theirs }: Versions, list: &Path) -> bool {
        let key = self.schema.key_of(list);
        let mut items = [seen, mine, theirs].into_iter().filter_map(Value::as_array).flatten();
        items.all(|item| !item.is_object() || is_attachment(item) || item.get(key).is_some())
    }

    /// Rows are matched by key, and other items by value. The saved order stays, and new items follow.
    fn merge_lists(&mut self, seen: &[Value], mine: &[Value], theirs: &[Value], path: &Path) -> Value {
        let key = self.schema.key_of(path);
        let identity = |item: &Value| {
            let id = item.get(key).or_else(|| item.get(FILE_MARK)).unwrap_or(item);
            value::text(id).map_or_else(|| id.to_string(), String::from)
        };
        let [seen_items, my_items, their_items]: [FxHashMap<String, &Value>; 3] =
            [seen, mine, theirs].map(|items| items.iter().map(|item| (identity(item), item)).collect());
        let only_mine = mine.iter().map(identity).filter(|id| !their_items.contains_key(id));
        let ids: Vec<String> = theirs.iter().map(identity).chain(only_mine).collect();

        let mut merged = Vec::new();
        for id in ids {
            let [seen, mine, theirs] =
                [&seen_items, &my_items, &their_items].map(|items| *items.get(&id).unwrap_or(&&Value::Null));
            let item = self.merge(Versions { seen, mine, theirs }, &path.child(id));
            if !item.is_null() {
                merged.push(item);
            }
        }
        merged.into()
    }
}
