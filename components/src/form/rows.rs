//! A list in a form's data, whose rows can be added, removed and reordered.

use super::{
    Editor, Viewer,
    editor::{Place, stored_entry},
};
use crate::{
    browser::{IN_BROWSER, after_settling, focus_is_lost},
    state::{track_quietly, view_keep},
};
use formwork_core::{
    form::{Edits, ROWS, RowEdit, arrange, row_keys, value},
    path::{Id, Path},
    state::{Keep, Origin, Write},
};
use leptos::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Serialize, de::DeserializeOwned};
use std::{iter::Sum, panic::Location};

/// A row cannot be added.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RowError {
    /// It lacks the member that is its key.
    #[error(
        "a row for `{0}` needs a text or a number in `{1}`: add that, or name its key with `Schema::key`"
    )]
    NoKey(Path, String),
    /// Its key is in use.
    #[error("`{0}` has a row with the key `{1}` already: use `next_key`")]
    SameKey(Path, Id),
    /// The list's component has gone.
    #[error("the list has gone")]
    Gone,
}

/// The rows of a list in a form's data. See [`use_rows`].
#[derive(Clone, Copy)]
pub struct FormRows {
    place: Place,
    id: StoredValue<Id>,
    keys: Memo<Vec<Id>>,
    keep: Keep,
}

/// The list at `id` in the nearest scope of a form. Show it with a list of the same id.
///
/// Each row needs a key that no input edits. Adding, removing and moving rows are input like any other: kept through a reload, and taken
/// back by a dialog's Cancel.
///
/// ```
/// # use {formwork::prelude::*, leptos::prelude::*};
/// #[derive(serde::Serialize)]
/// struct Guest { id: u64, name: String }
///
/// #[component]
/// fn Guests() -> impl IntoView {
///     let guests = use_rows("guests");
///     let add = move |_| _ = guests.push(&Guest { id: guests.next_key(), name: String::new() });
///     view! {
///         <Repeater id="guests" items=guests.keys() key=Id::clone let:guest>
///             <TextBox id="name" label="Name"/>
///             <button type="button" on:click=move |_| guests.remove(guest.key())>"Remove"</button>
///         </Repeater>
///         <button type="button" on:click=add>"Add a guest"</button>
///     }
/// }
/// ```
pub fn use_rows(id: impl Into<Id>) -> FormRows {
    let place = Place::here();
    let id = id.into();
    Editor::current().claim(Some(id.clone()), None);
    let own = id.clone();
    let keys = Memo::new(move |_| {
        place.viewer().map(|(viewer, here)| viewer.row_keys(&here.child(&own))).unwrap_or_default()
    });
    FormRows { place, id: StoredValue::new(id), keys, keep: view_keep() }
}

impl Viewer {
    pub(super) fn row_edits(&self, list: &Path) -> Vec<RowEdit> {
        let steps = list.child(ROWS);
        let entry = self.lens.stored(&steps).find_map(|stored| self.runtime.read_exactly(&stored));
        entry.map(|entry| RowEdit::read_all(&entry.json)).unwrap_or_default()
    }

    /// Each row's place from 0, if a path is a list.
    pub(super) fn row_places(&self, list: &Path) -> Option<FxHashMap<Id, usize>> {
        let is_list =
            self.base.get(list).is_some_and(serde_json::Value::is_array) || !self.row_edits(list).is_empty();
        if is_list { Some(self.row_keys(list).into_iter().zip(0..).collect()) } else { None }
    }

    fn keys_before_edits(&self, list: &Path) -> Vec<Id> {
        let keys = |rows: &serde_json::Value| Some(row_keys(rows.as_array()?, self.schema.key_of(list)));
        if self.is_base(list) {
            self.base.get(list).and_then(keys)
        } else {
            self.own(list).as_ref().and_then(keys)
        }
        .unwrap_or_default()
    }

    pub(super) fn row_keys(&self, list: &Path) -> Vec<Id> {
        arrange(self.keys_before_edits(list), &self.row_edits(list))
    }
}

impl FormRows {
    fn viewer(self) -> Option<(Viewer, Path)> {
        let (viewer, here) = self.place.viewer()?;
        Some((viewer, here.child(self.id.try_get_value()?)))
    }

    /// The rows' keys, in order. Typing in a row does not change them.
    pub fn keys(self) -> Signal<Vec<Id>> {
        self.keys.into()
    }

    /// A key for a new row: above all others, and at least the seconds since 2020.
    ///
    /// So it fits an `i32`, and a restored draft does not meet a row that a server has numbered meanwhile.
    pub fn next_key(self) -> u64 {
        let Some((viewer, list)) = untrack(|| self.viewer()) else { return 1 };
        let (old, mut steps) = untrack(|| (viewer.keys_before_edits(&list), viewer.row_edits(&list)));
        steps.retain(|step| !matches!(step, RowEdit::Remove(_)));
        let keys = arrange(Vec::new(), &steps).into_iter().chain(old);
        keys.filter_map(|key| key.as_str().parse::<u64>().ok())
            .max()
            .map_or(1, |most| most.saturating_add(1))
            .max((crate::browser::now() / 1000).saturating_sub(1_577_836_800))
    }

    /// Adds a row at the end, and gives its key.
    #[track_caller]
    pub fn push(self, row: &impl Serialize) -> Result<Id, RowError> {
        let (viewer, list) = untrack(|| self.viewer()).ok_or(RowError::Gone)?;
        let row = serde_json::to_value(row).unwrap_or_default();
        let member = viewer.schema.key_of(&list);
        let key = Id::from(
            &*value::text(&row[member]).ok_or_else(|| RowError::NoKey(list.clone(), member.into()))?,
        );
        if self.keys.with_untracked(|keys| keys.contains(&key)) {
            return Err(RowError::SameKey(list, key));
        }
        let path = list.child(&key);
        let left_over = viewer.runtime.store.get().discard(&viewer.stored(&path));
        let values = viewer.to_writes(Edits::between(None, &row, &path, &viewer.schema), self.keep);
        self.step(RowEdit::Add(key.clone()), left_over.into_iter().chain(values).collect());
        Ok(key)
    }

    /// Takes a row out, with what was typed in it.
    ///
    /// If the focus goes with it, the first input of the row in its place gets it, or that of the last row.
    #[track_caller]
    pub fn remove(self, key: impl Into<Id>) {
        let key = key.into();
        let Some((viewer, list)) = untrack(|| self.viewer()) else { return };
        let typed = viewer.runtime.store.get().discard(&viewer.stored(&list.child(&key)));
        if IN_BROWSER
            && !focus_is_lost()
            && let Some(index) = self.keys.with_untracked(|keys| keys.iter().position(|it| *it == key))
        {
            // The second wait lets `Tabs`, or the app, place the focus first.
            after_settling(move || {
                after_settling(move || {
                    if focus_is_lost() {
                        self.focus_near(index);
                    }
                });
            });
        }
        self.step(RowEdit::Remove(key), typed);
    }

    fn focus_near(self, index: usize) {
        let Some((viewer, list)) = untrack(|| self.viewer()) else { return };
        let nearest = self.keys.try_with_untracked(|keys| keys.get(index).or(keys.last()).cloned());
        if let Some(key) = nearest.flatten() {
            viewer.focus_within(&list.child(key));
        }
    }

    /// Moves a row to an index, or to the end.
    #[track_caller]
    pub fn move_to(self, key: impl Into<Id>, index: usize) {
        let key = key.into();
        let before = self
            .keys
            .try_with_untracked(|keys| keys.iter().filter(|other| **other != key).nth(index).cloned());
        self.step(RowEdit::Move(key, before.flatten()), Vec::new());
    }

    #[track_caller]
    fn step(self, step: RowEdit, mut writes: Vec<Write>) {
        let Some((viewer, list)) = untrack(|| self.viewer()) else { return };
        let (old, mut steps) = untrack(|| (viewer.keys_before_edits(&list), viewer.row_edits(&list)));
        steps.push(step);
        let path = list.child(ROWS);
        // Steps that undo each other are no change, unless they stand over a lower layer's or a sent form's.
        let is_only =
            viewer.lens.stored(&path).count() == 1 && !untrack(|| viewer.findings(|it| it.is_sending));
        let is_no_change = is_only && arrange(old.clone(), &steps) == old;
        let entry = serde_json::to_value(steps)
            .ok()
            .filter(|_| !is_no_change)
            .map(|steps| stored_entry(&steps, self.keep));
        writes.push((viewer.stored(&path), entry));
        viewer.runtime.write(writes, Origin::Code(Location::caller()));
    }

    /// The sum over all rows, built or not. A row that cannot be read as a `T` is left out, so give
    /// `T` only the members that the sum needs: else a half-typed date would take its row out.
    ///
    /// A key press reads only the rows that have input again.
    pub fn sum<T: DeserializeOwned, S>(self, of: impl Fn(T) -> S + Clone + Send + Sync + 'static) -> Signal<S>
    where
        S: Sum + Clone + PartialEq + Send + Sync + 'static,
    {
        let of_unedited = of.clone();
        let unedited = Memo::new(move |_| {
            let (viewer, list) = self.viewer()?;
            let rows = viewer.own(&list)?;
            let rows =
                row_keys(rows.as_array()?, viewer.schema.key_of(&list)).into_iter().zip(rows.as_array()?);
            let term = |(key, row): (Id, _)| {
                Some((key.clone(), of_unedited(viewer.schema.read(row, &list.child(key)).ok()?)))
            };
            Some(rows.filter_map(term).collect::<FxHashMap<Id, S>>())
        });
        let total = move |_: Option<&S>| {
            let Some((viewer, list)) = self.viewer() else { return std::iter::empty().sum() };
            viewer.track_within(&list);
            track_quietly(&self.keys);
            let input = viewer.lens.input(&viewer.runtime.store.get(), &list);
            let edited: FxHashSet<Id> =
                input.keys().filter_map(|path| path.ids().nth(list.depth())).collect();
            let unedited = unedited.read();
            let keys = self.keys.read_untracked();
            let term = |key: &Id| {
                if !edited.contains(key) {
                    return unedited.as_ref()?.get(key).cloned();
                }
                let row = list.child(key);
                viewer.schema.read(&untrack(|| viewer.merged(&row, false)), &row).ok().map(&of)
            };
            keys.iter().filter_map(term).sum()
        };
        Memo::new(total).into()
    }
}
