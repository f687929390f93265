//! Lets the user settle their conflicts.

use super::{Cause, Collections, Conflict, use_collections};
use crate::{
    browser::{Sheet, use_stylesheet},
    culture::{Culture, use_culture},
    list::{Repeater, Row},
    state::use_state,
};
use formwork_core::{form::FILE_MARK, path::Id, table::cell_text};
use leptos::{prelude::*, task::spawn_local};
use serde_json::Value;

/// The next ones show as these are settled.
const SHOWN: usize = 20;

/// Shows each edit that came back, with its text, and settles it: mine, theirs or a new value.
#[component]
pub fn ConflictList(
    /// The list is a scope with this id.
    #[prop(into, default = "conflicts".into())]
    id: Id,
    /// Shows only the conflicts for which this is true.
    #[prop(optional, into)]
    filter: Option<crate::ItemFn<Conflict, bool>>,
    /// Says where a conflict is. The default is its collection's name and its field's id.
    #[prop(optional, into)]
    place: Option<crate::ItemFn<Conflict, String>>,
) -> impl IntoView {
    use_stylesheet(Sheet::PAGE);
    use_stylesheet(Sheet::NOTICE);
    let collections = use_collections();
    let culture = use_culture();
    let failure = RwSignal::new(None::<String>);
    let all = Memo::new(move |_| {
        collections
            .conflicts()
            .into_iter()
            .filter(|it| filter.as_ref().is_none_or(|filter| filter.of(it)))
            .collect::<Vec<_>>()
    });
    let settler = Settler { collections, culture, failure };
    let place = StoredValue::new(place.unwrap_or_else(|| {
        (move |it: &Conflict| {
            collections
                .info(&it.collection)
                .map_or_else(|| it.field.clone(), |info| format!("{}, {}", info.name, it.field))
        })
        .into()
    }));
    let has_several = Memo::new(move |_| all.read().len() > 1);
    let together = move || {
        let count = move || {
            culture.fill(
                "{count} of your changes were not taken.",
                &[("count", &culture.number(all.read().len() as f64))],
            )
        };
        let settle_all = move |keeps_mine: bool| {
            for conflict in all.get_untracked() {
                let kept = if keeps_mine { Some(conflict.mine.clone()) } else { None };
                settler.settle(&conflict, kept);
            }
        };
        has_several.get().then(|| {
            view! {
                <div class="fw-notice fw-warning">
                    <span>{count}</span>
                    <button type="button" class="fw-button" on:click=move |_| settle_all(true)>{move || culture.text("Keep all mine")}</button>
                    <button type="button" class="fw-button" on:click=move |_| settle_all(false)>{move || culture.text("Keep all theirs")}</button>
                </div>
            }
        })
    };
    let shown = Signal::derive(move || all.read().iter().take(SHOWN).cloned().collect::<Vec<_>>());
    view! {
        <div class="fw-conflicts">
            {move || failure.get().map(|why| view! { <p class="fw-notice fw-warning" role="alert">{why}</p> })}
            <Repeater id items=shown key=|it| it.returned.key() header=move || together let:conflict>
                {settler.view(conflict, Signal::derive(move || place.read_value().of(&conflict.read())))}
            </Repeater>
        </div>
    }
}

/// A value for a user to read: a file by its name, and a list or a struct without JSON's signs.
fn in_words(value: &Value) -> String {
    let parts: Vec<String> = match value {
        _ if value.get(FILE_MARK).is_some() => return cell_text(&value["name"]),
        Value::Array(items) => items.iter().map(in_words).collect(),
        Value::Object(members) => {
            members.iter().map(|(name, member)| format!("{name}: {}", in_words(member))).collect()
        }
        _ => return cell_text(value),
    };
    parts.join(", ")
}

#[derive(Clone, Copy)]
struct Settler {
    collections: Collections,
    culture: Culture,
    failure: RwSignal<Option<String>>,
}

impl Settler {
    fn settle(self, conflict: &Conflict, value: Option<Value>) {
        let saving = self.collections.settle(conflict, value);
        spawn_local(async move {
            _ = self.failure.try_set(saving.await.err().map(|error| error.in_words(self.culture)));
        });
    }

    fn story(self, conflict: &Conflict, place: &str) -> String {
        let (english, reason) = match &conflict.cause {
            Cause::Changed => {
                ("{place}: you saved “{mine}”. Someone else changed it to “{theirs}” first.", "")
            }
            Cause::Deleted => ("{place}: you saved “{mine}”, but someone else deleted the record.", ""),
            Cause::ChangedBeforeDeletion => {
                ("{place}: you deleted the record, but someone else changed it first.", "")
            }
            Cause::Refused(reason) if conflict.field.starts_with("fw:") => {
                ("{place}: your change was refused. {reason}", &**reason)
            }
            Cause::Refused(reason) => ("{place}: you saved “{mine}”, which was refused. {reason}", &**reason),
        };
        let mine = in_words(&conflict.mine);
        let theirs = in_words(&conflict.theirs);
        self.culture.fill(
            english,
            &[("place", place), ("mine", &mine), ("theirs", &theirs), ("reason", &self.culture.text(reason))],
        )
    }

    fn view(self, conflict: Row<Conflict>, place: Signal<String>) -> impl IntoView {
        let culture = self.culture;
        let text = use_state("new", String::new);
        let settle = move |value: Option<Value>| {
            text.reset();
            self.settle(&conflict.get_untracked(), value);
        };
        let new = move || match conflict.read().mine {
            Value::Number(_) => culture
                .notation()
                .read_number(&text.read())
                .and_then(|number| serde_json::from_str(&number.to_string()).ok()),
            _ => Some(Value::from(text.get())).filter(|text| text != ""),
        };
        let takes_text = conflict.with_untracked(|it| it.mine.is_string() || it.mine.is_number());
        let other = move || {
            let on_key = move |event| {
                if crate::form::enter_in_input(&event).is_some() {
                    event.prevent_default();
                    if let Some(new) = new() {
                        settle(Some(new));
                    }
                }
            };
            view! {
                <input class="fw-input" aria-label=move || culture.text("New value") placeholder=move || culture.text("New value") bind:value=text on:keydown=on_key/>
                <button type="button" class="fw-button" disabled=move || new().is_none() on:click=move |_| settle(new())>{move || culture.text("Use this")}</button>
            }
        };
        view! {
            <div class="fw-notice fw-warning">
                <span role="alert">{move || self.story(&conflict.read(), &place.read())}</span>
                <button type="button" class="fw-button" on:click=move |_| settle(Some(conflict.get_untracked().mine))>{move || culture.text("Keep mine")}</button>
                <button type="button" class="fw-button" on:click=move |_| settle(None)>{move || culture.text("Keep theirs")}</button>
                {takes_text.then(other)}
            </div>
        }
    }
}
