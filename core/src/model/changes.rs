//! An update that never overwrites what its user has not seen.

use super::{
    Model,
    merge::{Clash, Merger, Versions},
    to_json,
};
use crate::{
    form::{Problem, value},
    path::{Id, Path},
};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::marker::PhantomData;

/// In a conflict's problem, the name of the other user's value as JSON.
const SAVED: &str = "fw:saved";

/// The members that a user changed in a record, each with the value that they saw.
///
/// A server [applies](Self::apply) it to the record as that is now. So a draft from last week
/// merges with what others saved meanwhile, or gives a conflict on its field.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(bound = "")]
pub struct RecordChanges<T> {
    key: Id,
    members: Vec<Changed>,
    /// The conflicts that the user was shown, and wants to win.
    overruled: Vec<(Path, Value)>,
    #[serde(skip)]
    model: PhantomData<fn() -> T>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Changed {
    name: String,
    seen: Value,
    new: Value,
}

impl<T: Model> RecordChanges<T> {
    /// What was changed from one state of a record to another.
    pub fn between(seen: &T, edited: &T) -> Self {
        let before = to_json(seen);
        let after = to_json(edited);
        let mut members = Vec::new();
        for member in T::describe().members() {
            let name = member.name;
            if before[name] != after[name] {
                members.push(Changed {
                    name: name.into(),
                    seen: before[name].clone(),
                    new: after[name].clone(),
                });
            }
        }
        Self { key: seen.record_key(), members, overruled: Vec::new(), model: PhantomData }
    }

    /// Lets these changes win the conflicts among some problems, unless those values have changed once more.
    #[must_use]
    pub fn overruling(mut self, shown: &[Problem]) -> Self {
        for problem in shown {
            let saved = problem.values().find(|(name, _)| *name == SAVED);
            if let Some(saved) = saved.and_then(|(_, json)| serde_json::from_str(json).ok()) {
                self.overruled.push((problem.path.clone(), saved));
            }
        }
        self
    }

    /// The record's key.
    pub fn key(&self) -> &Id {
        &self.key
    }

    /// The names of the changed members.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.members.iter().map(|member| member.name.as_str())
    }

    /// The record with these changes, once it has passed the model's rules.
    ///
    /// It refuses a change to the key, to a read-only field, and to one that the model skips.
    /// A field that serde skips keeps its saved value. Read `saved` and store the result in one transaction.
    pub async fn apply(&self, saved: &T) -> Result<T, Vec<Problem>> {
        let original = to_json(saved);
        let merged = self.merged_into(original.clone())?;
        let mut merged: T = T::schema().accept(merged, &original).await?;
        merged.take_unwritten(saved);
        Ok(merged)
    }

    fn merged_into(&self, mut record: Value) -> Result<Value, Vec<Problem>> {
        let info = T::describe();
        let schema = T::schema();
        let mut merger = Merger { schema: &schema, clashes: Vec::new() };
        for Changed { name, seen, new } in &self.members {
            if !record.is_object() || info.member(name).is_none_or(|member| member.is_key) {
                return Err(vec![Problem::new([name], "This cannot be changed.")]);
            }
            let versions = Versions { seen, mine: new, theirs: &record[name] };
            record[name] = merger.merge(versions, &Path::root().child(name));
        }
        let is_open = |clash: &&Clash| {
            !self
                .overruled
                .iter()
                .any(|(path, shown)| *path == clash.path && value::same(shown, &clash.theirs))
        };
        let conflicts: Vec<Problem> = merger.clashes.iter().filter(is_open).map(conflict::<T>).collect();
        if conflicts.is_empty() { Ok(record) } else { Err(conflicts) }
    }
}

fn conflict<T: Model>(Clash { path, theirs }: &Clash) -> Problem {
    if T::schema().is_secret(path) {
        // Without the value it cannot be overruled. Discarding the draft starts from what is saved.
        return Problem::new(
            path,
            "Someone else has changed this. Discard your changes, and enter it again.",
        );
    }
    let text = T::describe().at(path).map(|info| info.cell_text(theirs)).unwrap_or_default();
    let problem = if text.is_empty() {
        Problem::new(path, "Someone else has removed this. Save again to keep yours.")
    } else {
        Problem::new(path, "Someone else has changed this to “{theirs}”. Save again to keep yours.")
            .with("theirs", text)
    };
    problem.with(SAVED, theirs)
}
