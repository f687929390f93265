//! A text input that suggests items, by the ARIA combobox pattern.

use super::suggestions::{Popup, Search};
use crate::{
    context::Lock,
    form::field::{InputField, TextEntry},
    list::{ItemFn, Row, RowFn, Template},
    source::{Source, Viewer},
};
use formwork_core::{
    form::value::{self, Wanted},
    state::Origin,
};
use leptos::prelude::*;
use serde_json::Value;
use std::{sync::Arc, time::Duration};

/// Typed text that is exactly one of the first matches counts as choosing it.
const MATCHED_EXACTLY: usize = 100;

crate::input! {
    /// A text input that suggests the items which hold the typed words, whatever the case and accents.
    ///
    /// | Key | Effect |
    /// |---|---|
    /// | Down, Up | Open the list, and move in it. With Alt, only open or close it. |
    /// | Page Down, Page Up | Move by a page. |
    /// | Enter | Take the item. |
    /// | Escape, Tab | Close the list, and keep the text. |
    ///
    /// ```
    /// # use {formwork::prelude::*, leptos::prelude::*};
    /// #[derive(Clone)]
    /// struct Town { id: u32, name: String }
    ///
    /// # fn page(towns: Source<Town>) -> impl IntoView {
    /// view! { <AutoComplete id="town" label="Town" source=towns text=|town: &Town| town.name.clone() key=|town: &Town| town.id.to_string()/> }
    /// # }
    /// ```
    AutoComplete<T> of String, edits [Text, Number, Choice] {
        /// The items. A [`QuerySource`](crate::QuerySource) is asked for the typed words, and any other is searched here in the browser.
        #[prop(optional, into)]
        source: Option<Source<T>>,
        /// In place of `source`: the matches for a query, such as a [`Source::paged`] that asks a server.
        #[prop(optional, into)]
        search: Option<Callback<String, Source<T>>>,
        /// An item's text.
        #[prop(into)]
        text: ItemFn<T, String>,
        /// With this, the value is the chosen item's key, and other text is an error. Without it, the value is any text.
        #[prop(optional, into)]
        key: Option<ItemFn<T, String>>,
        /// The text for a key in the form's value. By default the `source` is searched for it.
        #[prop(optional, into)]
        text_of_key: Option<Callback<String, String>>,
        /// How an item shows in the list. It must read its [`Row`] inside closures.
        #[prop(optional, into)]
        template: Option<RowFn<T>>,
        /// How long typing must pause before a search. The default is 200 ms where a server is asked, and else none.
        #[prop(optional)]
        debounce: Option<Duration>,
    }
    |input| {
        let source = source.unwrap_or_else(|| Vec::new().into());
        let search = Search::new(source, search, text.clone(), debounce);
        auto_complete(*input, Items { source, text, key, text_of_key, found: Arc::default() }, search, template)
    }
}

#[derive(Clone)]
struct Items<T: 'static> {
    source: Source<T>,
    text: ItemFn<T, String>,
    key: Option<ItemFn<T, String>>,
    text_of_key: Option<Callback<String, String>>,
    /// Where the last two keys were found, so that a key press does not search for one again.
    found: Arc<Lock<[usize; 2]>>,
}

impl<T: Clone + Send + Sync> Items<T> {
    fn show(&self, stored: &Value) -> String {
        let held = value::text(stored).unwrap_or_default();
        let find = |key: &ItemFn<T, String>| {
            self.source.items().rows();
            let is_it = |index: &usize| self.source.get(*index).is_some_and(|item| key.of(&item) == held);
            let found = *self.found.get();
            let mut indexes =
                found.into_iter().chain((0..).take_while(|index| self.source.get(*index).is_some()));
            let index = untrack(|| indexes.find(is_it))?;
            let mut found = self.found.get();
            *found = [index, if found[0] == index { found[1] } else { found[0] }];
            drop(found);
            untrack(|| self.source.get(index))
        };
        match (value::typed_text(stored), &self.key, self.text_of_key) {
            (Some(typed), ..) => typed.into(),
            _ if held.is_empty() => String::new(),
            (None, Some(_), Some(text_of_key)) => text_of_key.try_run(held.to_string()).unwrap_or_default(),
            (None, key, _) => {
                key.as_ref().and_then(find).map_or_else(|| held.to_string(), |item| self.text.of(&item))
            }
        }
    }

    fn stored(&self, item: &T, text: &str) -> Value {
        self.key.as_ref().map_or_else(|| text.into(), |key| value::typed(text, Ok(key.of(item).into())))
    }
}

fn auto_complete<T: Clone + Send + Sync>(
    field: InputField,
    items: Items<T>,
    search: Search<T>,
    template: Option<RowFn<T>>,
) -> impl IntoView {
    let has_keys = items.key.is_some();
    let Search { matches, query, .. } = search;
    let items = StoredValue::new(items);
    let read = move |text: &str| {
        if has_keys && !text.is_empty() { value::typed(text, Err(Wanted::Choice)) } else { text.into() }
    };
    let entry = TextEntry::new(
        field,
        move |stored| items.try_get_value().map(|items| items.show(stored)).unwrap_or_default(),
        read,
    );
    let store = move |item: &T, text: &str| {
        let stored = items.read_value().stored(item, text);
        let key = value::reading(stored.clone());
        let is_same = |beneath: &Value| {
            value::same(&value::reading(beneath.clone()), &key) && items.read_value().show(beneath) == text
        };
        field.write(&stored, &is_same, Origin::Typing);
    };
    let take = move |index| {
        if let Some(item) = untrack(|| matches.get(index)) {
            store(&item, &items.read_value().text.of(&item));
        }
    };

    let is_unresolved = move || has_keys && field.json().is_object();
    let viewer = Viewer::new();
    Effect::new(move |_| {
        let typed = query.get().filter(|typed| *typed == entry.text() && is_unresolved());
        matches.total();
        matches.items().show(viewer, 0..typed.as_ref().map_or(0, |_| MATCHED_EXACTLY));
        let typed = typed?;
        let mut folder = crate::culture::folder();
        let wanted = folder.fold(typed.trim()).to_owned();
        let found = (0..MATCHED_EXACTLY).map_while(|index| matches.get(index));
        let mut exact = found.filter(|item| folder.fold(&items.read_value().text.of(item)) == wanted);
        exact
            .next()
            .filter(|_| matches.total().is_some() && exact.next().is_none())
            .map(|item| store(&item, &typed))
    });

    let rows = move || {
        let text = items.read_value().text.clone();
        let template = template.clone();
        let template = template.unwrap_or_else(|| {
            (move |row: Row<T>| {
                let text = text.clone();
                move || text.of(&row.read())
            })
            .into()
        });
        Template::by_index(matches, move |row| template.run(row))
    };
    let mut popup = Popup::new(field, entry, search, Callback::new(take));
    // With the list closed, the search goes on for as long as it may still find the typed text.
    let ask = move |(text, at_once): (Option<String>, bool)| {
        let unresolved = || if is_unresolved() { Some(entry.text()) } else { None };
        search.ask(text.or_else(|| untrack(unresolved)), at_once);
    };
    popup.ask = Callback::new(ask);
    popup.view(rows)
}
