//! Chooses the culture, and puts it on the document.

use super::{
    Messages, intl,
    provided::{OUTERMOST, Provided, outermost},
};
use crate::{
    browser::{IN_BROWSER, is_live},
    session::{Lasting, SessionKey, use_session},
    state::track_quietly,
};
use leptos::{context::Provider, prelude::*};
use wasm_bindgen::JsCast;

const CHOICE: SessionKey<Option<String>> = SessionKey::new("culture", Lasting::Browser, || None);

/// Written with each choice, for a browser whose storage is blocked, and for a server to read.
const COOKIE: &str = "formwork-culture";

/// Gives everything inside a culture that can be switched, and sets the document's `lang` and `dir`.
///
/// The culture is the session's `culture` key, or else the `formwork-culture` cookie, or else
/// `default`, or else the browser's language.
///
/// ```
/// # use {formwork::prelude::*, leptos::prelude::*};
/// #[component]
/// fn Total() -> impl IntoView {
///     let culture = use_culture();
///     view! {
///         <p>{move || culture.fill("Total: {sum}", &[("sum", &culture.number(1234.5))])}</p>
///         <button on:click=move |_| _ = culture.set("de")>"Deutsch"</button>
///     }
/// }
///
/// # fn app() -> impl IntoView {
/// let messages = Messages::new().with("de", [("Total: {sum}", "Summe: {sum}")]);
/// view! { <Culture messages><Total/></Culture> }
/// # }
/// ```
#[component]
pub fn Culture(
    /// The translations.
    #[prop(optional)]
    messages: Messages,
    /// The tag to use until the user chooses one.
    #[prop(optional, into)]
    default: Option<String>,
    children: Children,
) -> impl IntoView {
    let session = use_session();
    let tag = Memo::new(move |_| {
        let choices = [session.get(&CHOICE), read_cookie(), default.clone()];
        choices.into_iter().flatten().find_map(|tag| intl::canonical(&tag)).unwrap_or_else(intl::browser_tag)
    });
    let choose = Callback::new(move |tag: String| {
        if let Some(document) = html_document() {
            _ = document.set_cookie(&format!("{COOKIE}={tag}; Path=/; Max-Age=31536000; SameSite=Lax"));
        }
        _ = session.set(&CHOICE, Some(tag));
    });
    Effect::new(move || {
        if let Some(root) = html_document().and_then(|document| document.document_element()) {
            _ = root.set_attribute("lang", &tag.read());
            _ = root.set_attribute("dir", if intl::is_right_to_left(&tag.read()) { "rtl" } else { "ltr" });
        }
    });
    let translate = Callback::new(move |english: String| {
        track_quietly(&tag);
        tag.with_untracked(|tag| messages.find(tag, &english).map(str::to_owned)).unwrap_or(english)
    });
    let provided = Provided { tag, choose, translate };
    if IN_BROWSER && outermost().is_none() {
        OUTERMOST.set(Some(provided));
    }
    view! { <Provider value=provided>{children()}</Provider> }
}

fn html_document() -> Option<web_sys::HtmlDocument> {
    if !is_live() {
        return None;
    }
    Some(document().unchecked_into())
}

fn read_cookie() -> Option<String> {
    let cookies = html_document()?.cookie().ok()?;
    cookies.split("; ").find_map(|cookie| Some(cookie.strip_prefix(COOKIE)?.strip_prefix('=')?.to_owned()))
}
