//! Several of many items, as tags.

use super::suggestions::{Popup, Search};
use crate::{
    browser::{Sheet, announce, is_composing, use_stylesheet},
    form::field::{InputField, TextEntry},
    list::{ItemFn, Row, RowFn, Template},
    markup::Icon,
    source::Source,
};
use formwork_core::{form::value, state::Origin};
use leptos::prelude::*;
use serde_json::{Value, json};
use web_sys::KeyboardEvent;

/// Beside the keys and the typed text: each key with its text, which a server's source could not give again.
/// It sorts after `fw:typed`, as `value::reading_json` needs.
const TAGS: &str = "fw:with";

crate::input! {
    /// Any number of items, which are found by typing and show as tags. The value lists their keys.
    ///
    /// | Key | Effect |
    /// |---|---|
    /// | Down, Up | Open the list, and move in it. |
    /// | Enter | Add the item, or take it out. With `free`, add the typed text. |
    /// | Backspace, with no text | Take the last tag out. |
    /// | Escape, Tab | Close the list. |
    ///
    /// ```
    /// # use {formwork::prelude::*, leptos::prelude::*};
    /// # fn page(labels: Source<String>) -> impl IntoView {
    /// view! { <MultiSelect id="labels" label="Labels" source=labels text=String::clone free=true/> }
    /// # }
    /// ```
    MultiSelect<T> of Vec<String>, edits [List<Text>, List<Number>, List<Choice>] {
        /// The items. A [`QuerySource`](crate::QuerySource) is asked for the typed words, and any other is searched here in the browser.
        #[prop(into)]
        source: Source<T>,
        /// An item's text.
        #[prop(into)]
        text: ItemFn<T, String>,
        /// An item's key. The default is its text.
        #[prop(optional, into)]
        key: Option<ItemFn<T, String>>,
        /// The text for a key in the form's value. By default the loaded items are searched for it.
        #[prop(optional, into)]
        text_of_key: Option<Callback<String, String>>,
        /// How an item shows in the list. It must read its [`Row`] inside closures.
        #[prop(optional, into)]
        template: Option<RowFn<T>>,
        /// Takes any text as a tag. Text that is typed counts even before Enter.
        #[prop(optional)]
        free: bool,
    }
    |input| {
        let items = Items { source, text, key, text_of_key };
        multi_select(Tags { field: *input, is_free: free }, items, template)
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Tag {
    key: String,
    /// Known if it was chosen in this draft.
    text: Option<String>,
}

/// The chosen items, in a field.
#[derive(Clone, Copy)]
struct Tags {
    field: InputField,
    is_free: bool,
}

impl Tags {
    /// Tracked.
    fn all(self) -> Vec<Tag> {
        let stored = self.field.stored();
        let text = |value: &Value| value::text(value).map(String::from);
        if let Some(pairs) = stored[TAGS].as_array() {
            return pairs
                .iter()
                .filter_map(|pair| Some(Tag { key: text(&pair[0])?, text: text(&pair[1]) }))
                .collect();
        }
        let keys = stored.as_array().into_iter().flatten().filter_map(text);
        keys.map(|key| Tag { key, text: None }).collect()
    }

    fn stored(self, tags: &[Tag], typed: &str) -> Value {
        let mut keys: Vec<&str> = tags.iter().map(|tag| tag.key.as_str()).collect();
        let pending = typed.trim();
        if self.is_free && !pending.is_empty() && !keys.contains(&pending) {
            keys.push(pending);
        }
        let mut stored = value::typed(typed, Ok(keys.into()));
        stored[TAGS] = tags.iter().map(|tag| json!([tag.key, tag.text])).collect();
        stored
    }

    fn store(self, tags: &[Tag], typed: &str) {
        let stored = self.stored(tags, typed);
        self.field.write(&stored, &|beneath| is_same(beneath, &stored), Origin::Typing);
    }

    fn add(self, tag: Tag) {
        let mut tags = untrack(|| self.all());
        if tags.iter().all(|other| other.key != tag.key) {
            self.say("{name} is added.", tag.text.as_ref().unwrap_or(&tag.key));
            tags.push(tag);
        }
        self.store(&tags, "");
    }

    fn remove(self, key: &str, text: &str, typed: &str) {
        let mut tags = untrack(|| self.all());
        tags.retain(|tag| tag.key != key);
        self.store(&tags, typed);
        self.say("{name} is removed.", text);
    }

    fn say(self, english: &str, name: &str) {
        announce(&untrack(|| self.field.culture().fill(english, &[("name", name)])));
    }
}

fn is_same(beneath: &Value, stored: &Value) -> bool {
    let typed = |value| value::typed_text(value).unwrap_or_default();
    typed(beneath) == typed(stored)
        && value::same(&value::reading(beneath.clone()), &value::reading(stored.clone()))
}

struct Items<T: 'static> {
    source: Source<T>,
    text: ItemFn<T, String>,
    key: Option<ItemFn<T, String>>,
    text_of_key: Option<Callback<String, String>>,
}

impl<T: Clone + Send + Sync> Items<T> {
    fn key_of(&self, item: &T) -> String {
        self.key.as_ref().unwrap_or(&self.text).of(item)
    }

    /// Tracked.
    fn text_of(&self, tag: &Tag) -> String {
        let by_app = || self.text_of_key?.try_run(tag.key.clone());
        let by_source = || {
            self.key.as_ref()?;
            self.source.total();
            let mut loaded = (0..).map_while(|index| self.source.get(index));
            untrack(|| loaded.find(|item| self.key_of(item) == tag.key)).map(|item| self.text.of(&item))
        };
        by_app().or_else(|| tag.text.clone()).or_else(by_source).unwrap_or_else(|| tag.key.clone())
    }
}

fn multi_select<T: Clone + Send + Sync>(
    tags: Tags,
    items: Items<T>,
    template: Option<RowFn<T>>,
) -> impl IntoView {
    use_stylesheet(Sheet::TAGS);
    let field = tags.field;
    let search = Search::new(items.source, None, items.text.clone(), None);
    let items = StoredValue::new(items);
    let chosen = Memo::new(move |_| tags.all());
    let entry = TextEntry::comparing(
        field,
        |stored| value::typed_text(stored).unwrap_or_default().into(),
        move |typed| tags.stored(&tags.all(), typed),
        is_same,
    );
    let is_chosen = move |item: &T| {
        let key = items.read_value().key_of(item);
        chosen.read().iter().any(|tag| tag.key == key)
    };
    let take = move |index| {
        let Some(item) = untrack(|| search.matches.get(index)) else { return };
        let key = items.read_value().key_of(&item);
        let text = items.read_value().text.of(&item);
        if untrack(|| is_chosen(&item)) {
            tags.remove(&key, &text, "");
        } else {
            tags.add(Tag { key, text: Some(text) });
        }
    };
    let mut popup = Popup::new(field, entry, search, Callback::new(take));
    let is_ticked = move |index| search.matches.get(index).is_some_and(|item| is_chosen(&item));
    popup.is_ticked = Some(Callback::new(is_ticked));
    let text_of = Callback::new(move |tag: Tag| items.read_value().text_of(&tag));
    popup.before = Some(Callback::new(move |()| tag_list(tags, chosen, text_of, entry)));
    popup.on_other_key = Some(Callback::new(move |key| on_key(tags, text_of, entry, &key)));

    let template = template
        .unwrap_or_else(|| RowFn::from(move |row: Row<T>| move || items.read_value().text.of(&row.read())));
    popup.view(move || {
        let template = template.clone();
        Template::by_index(search.matches, move |row| template.run(row))
    })
}

fn on_key(tags: Tags, text_of: Callback<Tag, String>, entry: TextEntry, key: &KeyboardEvent) {
    if is_composing(key) || !untrack(|| tags.field.is_editable()) {
        return;
    }
    let typed = untrack(|| entry.text());
    match key.key().as_str() {
        // Even where it adds nothing, this Enter is not meant for the form.
        "Enter" if !typed.trim().is_empty() => {
            key.prevent_default();
            if tags.is_free {
                tags.add(Tag { key: typed.trim().into(), text: None });
            }
        }
        // A key that is held down to clear the text must not go on to clear the tags.
        "Backspace" if typed.is_empty() && !key.repeat() => {
            if let Some(last) = untrack(|| tags.all()).pop() {
                tags.remove(&last.key, &untrack(|| text_of.run(last.clone())), "");
            }
        }
        _ => {}
    }
}

fn tag_list(tags: Tags, chosen: Memo<Vec<Tag>>, text_of: Callback<Tag, String>, entry: TextEntry) -> AnyView {
    let field = tags.field;
    let tag_view = move |tag: Tag| {
        let key = tag.key.clone();
        let text = Memo::new(move |_| text_of.run(tag.clone()));
        let remove = move |_| {
            tags.remove(&key, &text.get_untracked(), &untrack(|| entry.text()));
            field.focus();
        };
        view! {
            <li>
                <span>{text}</span>
                <button
                    type="button"
                    aria-label=move || field.culture().fill("Remove {name}", &[("name", &text.read())])
                    disabled=move || !field.is_editable()
                    on:click=remove
                >
                    {Icon::CLOSE.view()}
                </button>
            </li>
        }
    };
    view! {
        <ul class="fw-tags" aria-label=move || field.culture().text("Chosen") hidden=move || chosen.read().is_empty()>
            <For each=move || chosen.get() key=Clone::clone children=tag_view/>
        </ul>
    }
    .into_any()
}
