//! Joins a field to an element that is typed in, without ever disturbing the typing.

use super::{Input, InputField};
use crate::{browser::IN_BROWSER, markup::live, state::Storable};
use formwork_core::{
    form::value::{self, Wanted},
    state::Origin,
};
use gloo::events::EventListener;
use leptos::{
    attr::any_attribute::{AnyAttribute, IntoAnyAttribute},
    prelude::*,
};
use serde_json::Value;
use std::sync::Arc;
use wasm_bindgen::JsCast;
use web_sys::{HtmlInputElement, KeyboardEvent};

struct Codec {
    /// The text for a stored value. Tracked.
    show: Box<dyn Fn(&Value) -> String + Send + Sync>,
    /// What to store for a text.
    read: Box<dyn Fn(&str) -> Value + Send + Sync>,
    /// Whether what lies beneath is the same as what is to be stored, where more than the text counts.
    is_same: Option<fn(&Value, &Value) -> bool>,
}

/// Keeps an `input` or `textarea` of an [`input!`](crate::input) in step with its value.
///
/// The text stays as it is typed, through a reload too, even while it cannot be read.
///
/// ```
/// # use {formwork::TextEntry, leptos::prelude::*};
/// formwork::input! {
///     /// A number such as `ff`.
///     HexBox of Option<u32>, edits [Number] {}
///     |input| {
///         let read = |text: &str| u32::from_str_radix(text, 16).ok();
///         let entry = TextEntry::reading(input, "Enter a number, like ff.", read, |number| format!("{number:x}"));
///         input.frame(move |given| {
///             view! { {input.label_view()} <input value=entry.rendered() {..entry.attributes()} {..given}/> }.into_any()
///         })
///     }
/// }
/// # fn main() {}
/// ```
#[derive(Clone, Copy)]
pub struct TextEntry {
    field: InputField,
    codec: StoredValue<Arc<Codec>>,
    is_composing: StoredValue<bool>,
}

impl TextEntry {
    /// For text that stands for a `T`. `message` is the error, in English, for text that `read` refuses.
    pub fn reading<T: Storable>(
        input: Input<Option<T>>,
        message: &'static str,
        read: impl Fn(&str) -> Option<T> + Copy + Send + Sync + 'static,
        write: impl Fn(&T) -> String + Send + Sync + 'static,
    ) -> Self {
        let parse = move |text: &str| serde_json::to_value(read(text)?).ok();
        Self::parsing(*input, Wanted::Other(message), parse, move |value| {
            Some(write(&T::deserialize(value).ok()?))
        })
    }

    /// `show` gives the text for what is stored, and `read` what to store for a text.
    pub fn new(
        field: InputField,
        show: impl Fn(&Value) -> String + Send + Sync + 'static,
        read: impl Fn(&str) -> Value + Send + Sync + 'static,
    ) -> Self {
        Self::start(field, Codec { show: Box::new(show), read: Box::new(read), is_same: None })
    }

    /// For a field that stores more than its text says.
    pub(in crate::form) fn comparing(
        field: InputField,
        show: impl Fn(&Value) -> String + Send + Sync + 'static,
        read: impl Fn(&str) -> Value + Send + Sync + 'static,
        is_same: fn(&Value, &Value) -> bool,
    ) -> Self {
        Self::start(field, Codec { show: Box::new(show), read: Box::new(read), is_same: Some(is_same) })
    }

    fn start(field: InputField, codec: Codec) -> Self {
        let entry =
            Self { field, codec: StoredValue::new(Arc::new(codec)), is_composing: StoredValue::new(false) };
        let mut listeners = None;
        live::effect(move || {
            field.root.track();
            let Some(input) = entry.element() else { return listeners = None };
            listeners.get_or_insert_with(|| entry.attach(&input));
            entry.show_in(&input);
        });
        entry
    }

    /// For text that stands for a value, and is kept as typed beside it.
    pub(in crate::form) fn parsing(
        field: InputField,
        wanted: Wanted,
        parse: impl Fn(&str) -> Option<Value> + Copy + Send + Sync + 'static,
        format: impl Fn(&Value) -> Option<String> + Send + Sync + 'static,
    ) -> Self {
        let read = move |text: &str| if text.trim().is_empty() { Some(Value::Null) } else { parse(text) };
        let show = move |stored: &Value| {
            let reading = value::reading(stored.clone());
            // In another culture the same text may mean another value.
            let is_true = |text: &&str| {
                reading.is_object() || read(text).is_some_and(|read| value::same(&read, &reading))
            };
            let typed = value::typed_text(stored).filter(is_true).map(Into::into);
            typed
                .or_else(|| format(&reading))
                .or_else(|| value::text(&reading).map(Into::into))
                .unwrap_or_default()
        };
        Self::new(field, show, move |text| value::typed(text, read(text).ok_or(wanted)))
    }

    /// A `textarea` has all that is used of an `input` here.
    pub(in crate::form) fn element(self) -> Option<HtmlInputElement> {
        Some(self.field.root.try_get_untracked()??.query_selector("input, textarea").ok()??.unchecked_into())
    }

    /// Replaces the text, as if the user had typed it.
    pub fn enter(self, text: &str) {
        if let Some(input) = self.element() {
            input.set_value(text);
            self.typed(&input);
        }
    }

    /// The text. Reactive.
    pub fn text(self) -> String {
        self.codec.try_get_value().map(|codec| (codec.show)(&self.field.stored())).unwrap_or_default()
    }

    /// The `value` attribute, for a server to render. In the browser there is none.
    pub fn rendered(self) -> Option<String> {
        if !IN_BROWSER && !self.field.is_secret() { Some(untrack(|| self.text())) } else { None }
    }

    /// All that the element needs, with the [field's own](InputField::attributes).
    pub fn attributes(self) -> AnyAttribute {
        let field = self.field;
        // Not a listener of `attach`, so that it comes before any that the app puts on the input.
        let on_input = move |_| {
            if let Some(input) = self.element() {
                self.typed(&input);
            }
        };
        let own = view! {
            <{..}
                name=live::attribute(move || Some(field.name()))
                readonly=live::flag(move || field.is_read_only())
                aria-required=live::attribute(move || field.aria_required())
                on:input=on_input
            />
        };
        (field.attributes(), own).into_any_attr()
    }

    fn attach(self, input: &HtmlInputElement) -> Vec<EventListener> {
        // Typed, or filled in by the browser, before the page hydrated.
        if input.value() != input.default_value() {
            self.typed(input);
        }
        let on = |name, handle: fn(Self, &HtmlInputElement, &web_sys::Event)| {
            let target = input.clone();
            EventListener::new(input, name, move |event| handle(self, &target, event))
        };
        vec![
            on("compositionstart", |entry, _, _| _ = entry.is_composing.try_set_value(true)),
            on("compositionend", |entry, input, _| {
                entry.is_composing.try_set_value(false);
                entry.typed(input);
            }),
            // Some password managers send only this.
            on("change", |entry, input, _| {
                if input.value() != untrack(|| entry.text()) {
                    entry.typed(input);
                }
            }),
            // After these keys the app may well clear the field.
            on("keydown", |entry, _, event| {
                if event
                    .dyn_ref::<KeyboardEvent>()
                    .is_some_and(|key| matches!(&*key.key(), "Enter" | "Escape"))
                    && let Some((viewer, _)) = entry.field.place.viewer_untracked()
                {
                    viewer.runtime.typing.get().take();
                }
            }),
        ]
    }

    fn typed(self, input: &HtmlInputElement) {
        let Some(codec) = self.codec.try_get_value() else { return };
        let Some((viewer, path)) = self.field.place.viewer_untracked() else { return };
        let text = input.value();
        let stored = untrack(|| (codec.read)(&text));
        let is_same = |beneath: &Value| match codec.is_same {
            Some(is_same) => is_same(beneath, &stored),
            None => (codec.show)(beneath) == text,
        };
        self.field.write(&stored, &is_same, Origin::Typing);
        if document().active_element().as_ref() == Some(input) {
            *viewer.runtime.typing.get() = Some(viewer.stored(&path));
        }
    }

    fn show_in(self, input: &HtmlInputElement) {
        // Two rows may store the same value, while the element holds another text.
        let text = self.text();
        let Some((viewer, path)) = self.field.place.viewer() else { return };
        if input.value() == text {
            return;
        }
        // With state of its own, only a new culture can have changed its text.
        let stored = viewer.stored(&path);
        let is_typing = viewer.runtime.typing.get().as_ref() == Some(&stored);
        if (is_typing && viewer.runtime.store.get().get(&stored).is_none()) || self.is_composing.get_value() {
            self.typed(input);
        } else {
            input.set_value(&text);
        }
    }
}
