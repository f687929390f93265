//! Each member of a record that has input, as it was when the user began to change it.
//!
//! The input lies over that, and not over what others have saved since. So it never lands in another
//! row, and a save can tell the user's changes from theirs. It is stored with the draft, but for secrets.

use crate::{
    form::Place,
    state::{Pinned, Scope},
};
use formwork_core::{
    form::{Document, Values, row_keys},
    model::{Model, TypeInfo, ValueKind},
    path::Path,
};
use leptos::prelude::*;
use serde_json::{Map, Value};

#[derive(Clone)]
pub(super) struct Seen(Pinned<Map<String, Value>>);

impl Seen {
    /// `scope` is the one around the form.
    pub fn new(scope: Scope) -> Self {
        Self(scope.state_at("seen", Map::new()))
    }

    pub fn forget(&self) {
        self.0.reset();
    }

    /// What the form is to show beneath its input. Tracked.
    pub fn laid_over<T: Model>(&self, saved: &T) -> T {
        let seen = self.0.get();
        let Ok(Value::Object(mut members)) = serde_json::to_value(saved) else { return saved.clone() };
        let document = Document::new(members.clone().into(), &T::schema());
        members.extend(seen);
        let mut record = members.into();
        replace_secrets(&T::describe(), &mut record, &Path::root(), &|path| document.at(path).into_owned());
        // A later release may have given a member another type.
        T::schema().read(&record, &Path::root()).unwrap_or_else(|_| saved.clone())
    }

    /// Follows the input of the form at `place`, until the current owner is cleaned up.
    pub fn follow<T: Model>(self, place: Place, scope: Scope, saved: RwSignal<T>) {
        let info = T::describe();
        Effect::new(move || {
            let Some((viewer, root)) = place.viewer().filter(|_| scope.is_restored()) else { return };
            let before = self.0.get();
            let mut seen = Map::new();
            for member in info.members().iter().filter(|member| !member.is_secret()) {
                let path = root.child(member.name);
                viewer.track_within(&path);
                if viewer.lens.input(&viewer.runtime.store.get(), &path).is_empty() {
                    continue;
                }
                let now = || saved.read_untracked().member_value(member.name);
                let mut value = before.get(member.name).cloned().unwrap_or_else(now);
                replace_secrets(&member.info(), &mut value, &path, &|_| Value::Null);
                seen.insert(member.name.into(), value);
            }
            if seen != before {
                self.0.set(seen);
            }
        });
    }
}

fn replace_secrets(info: &TypeInfo, value: &mut Value, path: &Path, secret_at: &dyn Fn(&Path) -> Value) {
    if let ValueKind::List(item) = info.kind
        && let Some(rows) = value.as_array_mut()
    {
        let item = item();
        let keys = row_keys(rows, item.key().map_or("id", |key| key.name));
        for (key, row) in keys.into_iter().zip(rows) {
            replace_secrets(&item, row, &path.child(key), secret_at);
        }
    }
    for member in info.members() {
        let Some(part) = value.get_mut(member.name) else { continue };
        let path = path.child(member.name);
        if member.is_secret() {
            *part = secret_at(&path);
        } else {
            replace_secrets(&member.info(), part, &path, secret_at);
        }
    }
}
