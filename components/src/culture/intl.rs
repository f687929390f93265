//! The browser's `Intl`. A server has none, and writes plainly until the page hydrates.

use crate::browser::IN_BROWSER;
use js_sys::{Array, Object, Reflect};
use leptos::prelude::window;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = Intl)]
    type Locale;
    #[wasm_bindgen(constructor, catch, js_namespace = Intl)]
    fn new(tag: &str) -> Result<Locale, JsValue>;
    #[wasm_bindgen(method)]
    fn maximize(this: &Locale) -> Locale;
    #[wasm_bindgen(method, getter)]
    fn script(this: &Locale) -> Option<String>;
    #[wasm_bindgen(method, js_name = toString)]
    fn tag(this: &Locale) -> String;
}

pub(super) fn browser_tag() -> String {
    IN_BROWSER.then(|| canonical(&window().navigator().language()?)).flatten().unwrap_or_else(|| "en".into())
}

pub(super) fn canonical(tag: &str) -> Option<String> {
    if IN_BROWSER { Some(Locale::new(tag).ok()?.tag()) } else { Some(tag.into()) }
}

/// By script, since not every browser has `getTextInfo`.
pub(super) fn is_right_to_left(tag: &str) -> bool {
    let script = Locale::new(tag).ok().and_then(|locale| locale.maximize().script());
    matches!(script.as_deref(), Some("Arab" | "Hebr" | "Thaa" | "Nkoo" | "Syrc" | "Adlm" | "Rohg" | "Mand"))
}

fn options(pairs: &[(&str, &str)]) -> Object {
    let options = Object::new();
    pairs.iter().for_each(|(name, value)| _ = Reflect::set(&options, &(*name).into(), &(*value).into()));
    options
}

fn call(format: js_sys::Function, value: f64) -> String {
    format.call1(&JsValue::NULL, &value.into()).ok().and_then(|text| text.as_string()).unwrap_or_default()
}

pub(super) fn number(tag: &str, number: f64) -> String {
    if !IN_BROWSER {
        return number.to_string();
    }
    call(js_sys::Intl::NumberFormat::new(&Array::of1(&tag.into()), &Object::new()).format(), number)
}

pub(super) fn date(tag: &str, time: f64, style: &[(&str, &str)]) -> String {
    if !IN_BROWSER {
        return String::new();
    }
    call(js_sys::Intl::DateTimeFormat::new(&Array::of1(&tag.into()), &options(style)).format(), time)
}
