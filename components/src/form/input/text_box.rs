//! Text of one line or many, and passwords.

use crate::{
    form::field::{InputField, TextEntry},
    markup::live,
};
use formwork_core::form::value;
use leptos::prelude::*;
use serde_json::Value;

crate::input! {
    /// An input for text.
    ///
    /// ```
    /// # use {formwork::{prelude::*, rule::*}, leptos::prelude::*};
    /// # fn page() -> impl IntoView {
    /// view! {
    ///     <TextBox id="email" label="Email" rules=[required(), email()] attr:autocomplete="email"/>
    ///     <TextBox id="password" label="Password" password=true/>
    ///     <TextBox id="note" label="Note" lines=4/>
    /// }
    /// # }
    /// ```
    TextBox of String, edits [Text] {
        /// Makes it a `textarea` that is this many lines high.
        #[prop(optional)]
        lines: Option<u32>,
        /// Masks the text, with a button to show it, and makes it `secret`.
        #[prop(optional)]
        password: bool,
    }
    secret if password;
    |input| { text_box(*input, lines.or_else(|| input.member()?.lines), password) }
}

fn text_box(field: InputField, lines: Option<u32>, is_password: bool) -> impl IntoView {
    // As the element would: it holds no carriage return, and with one line no line break at all.
    let show = move |stored: &Value| {
        let text =
            value::typed_text(stored).map(Into::into).or_else(|| value::text(stored)).unwrap_or_default();
        text.replace("\r\n", "\n").replace(['\r', '\n'], if lines.is_some() { "\n" } else { " " })
    };
    let entry = TextEntry::new(field, show, |text| text.into());
    let is_masked = RwSignal::new(is_password);
    let reveal = move || {
        let is_disabled = live::flag(move || field.is_disabled());
        let toggle = move |_| is_masked.update(|it| *it = !*it);
        let name =
            live::text(move || Some(field.culture().text(if is_masked.get() { "Show" } else { "Hide" })));
        view! { <button type="button" class="fw-button" aria-controls=field.element_id() disabled=is_disabled on:click=toggle>{name}</button> }.into_any()
    };
    field.frame(move |given| {
        let own = entry.attributes();
        let control = match lines {
            Some(lines) => {
                // Leptos does not escape a `textarea`'s text, and a browser drops its first line break.
                let text = entry
                    .rendered()
                    .map(|text| format!("\n{}", text.replace('&', "&amp;").replace('<', "&lt;")));
                view! { <textarea rows={lines} {..own} {..given}>{text}</textarea> }.into_any()
            }
            None => {
                let kind = live::attribute(move || Some(if is_masked.get() { "password" } else { "text" }));
                // A spelling check may send a password that is shown to a server.
                let spellcheck = if is_password { Some("false") } else { None };
                view! { <input type=kind spellcheck=spellcheck value=entry.rendered() {..own} {..given}/> }
                    .into_any()
            }
        };
        view! { {field.label_view()} <div class="fw-control">{control} {is_password.then(reveal)}</div> }
            .into_any()
    })
}
