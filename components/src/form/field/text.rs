//! Joins a field to an element that is typed in, without ever disturbing the typing.

use super::Field;
use crate::{browser::IN_BROWSER, live};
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
}

#[derive(Clone, Copy)]
pub(in crate::form) struct TextEntry {
    field: Field,
    codec: StoredValue<Arc<Codec>>,
    is_composing: StoredValue<bool>,
}

impl TextEntry {
    pub fn new(
        field: Field,
        show: impl Fn(&Value) -> String + Send + Sync + 'static,
        read: impl Fn(&str) -> Value + Send + Sync + 'static,
    ) -> Self {
        let codec = StoredValue::new(Arc::new(Codec { show: Box::new(show), read: Box::new(read) }));
        let entry = Self { field, codec, is_composing: StoredValue::new(false) };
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
    pub fn parsing(
        field: Field,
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
    pub fn element(self) -> Option<HtmlInputElement> {
        Some(self.field.root.try_get_untracked()??.query_selector("input, textarea").ok()??.unchecked_into())
    }

    /// Tracked.
    pub fn text(self) -> String {
        self.codec.try_get_value().map(|codec| (codec.show)(&self.field.stored())).unwrap_or_default()
    }

    /// The text for a server to render. In the browser the property alone holds it.
    pub fn rendered(self) -> Option<String> {
        (!IN_BROWSER && !self.field.is_secret()).then(|| untrack(|| self.text()))
    }

    pub fn attributes(self) -> AnyAttribute {
        let field = self.field;
        // Not a listener of `attach`, so that it comes before any that the app puts on the input.
        let on_input = move |_| _ = self.element().map(|input| self.typed(&input));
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
                _ = (input.value() != untrack(|| entry.text())).then(|| entry.typed(input))
            }),
            // After these keys the app may well clear the field.
            on("keydown", |entry, _, event| {
                if event
                    .dyn_ref::<KeyboardEvent>()
                    .is_some_and(|key| matches!(&*key.key(), "Enter" | "Escape"))
                {
                    entry
                        .field
                        .place
                        .viewer_untracked()
                        .map(|(viewer, _)| viewer.runtime.typing.get().take());
                }
            }),
        ]
    }

    fn typed(self, input: &HtmlInputElement) {
        let (text, Some(codec), Some((viewer, path))) =
            (input.value(), self.codec.try_get_value(), self.field.place.viewer_untracked())
        else {
            return;
        };
        self.field.write(
            &untrack(|| (codec.read)(&text)),
            &|beneath| (codec.show)(beneath) == text,
            Origin::Typing,
        );
        if document().active_element().as_ref() == Some(input) {
            *viewer.runtime.typing.get() = Some(viewer.stored(&path));
        }
    }

    fn show_in(self, input: &HtmlInputElement) {
        // Two rows may store the same value, while the element holds another text.
        let (text, Some((viewer, path))) = (self.text(), self.field.place.viewer()) else { return };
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
