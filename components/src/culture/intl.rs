//! The browser's `Intl`. A server has none, and writes plainly until the page hydrates.

use crate::browser::{IN_BROWSER, is_live};
use formwork_core::{
    query::Strength,
    text::{Clock, DateOrder, Folder, Notation},
};
use js_sys::{Array, Object, Reflect};
use leptos::prelude::window;
use std::cell::RefCell;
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
    let language = if is_live() { window().navigator().language() } else { None };
    language.and_then(|tag| canonical(&tag)).unwrap_or_else(|| "en".into())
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
    for (name, value) in pairs {
        _ = Reflect::set(&options, &(*name).into(), &(*value).into());
    }
    options
}

fn call(format: js_sys::Function, value: f64) -> String {
    format.call1(&JsValue::NULL, &value.into()).ok().and_then(|text| text.as_string()).unwrap_or_default()
}

pub(super) fn number(tag: &str, number: f64) -> String {
    if !is_live() {
        return number.to_string();
    }
    call(js_sys::Intl::NumberFormat::new(&Array::of1(&tag.into()), &Object::new()).format(), number)
}

pub(super) fn date(tag: &str, time: f64, style: &[(&str, &str)]) -> String {
    if !is_live() {
        return String::new();
    }
    call(js_sys::Intl::DateTimeFormat::new(&Array::of1(&tag.into()), &options(style)).format(), time)
}

/// Learns a culture's separators from what it makes of a known number and date.
pub(super) fn notation(tag: &str) -> Notation {
    thread_local! {
        static LAST: RefCell<(String, Notation)> = RefCell::default();
    }
    if !is_live() {
        return Notation::default();
    }
    LAST.with_borrow_mut(|(last, notation)| {
        if last != tag {
            *last = tag.into();
            *notation = learn_notation(tag).unwrap_or_default();
        }
        *notation
    })
}

fn learn_notation(tag: &str) -> Option<Notation> {
    let plain = [("numberingSystem", "latn"), ("calendar", "gregory"), ("timeZone", "UTC")];
    let number = call(
        js_sys::Intl::NumberFormat::new(&Array::of1(&tag.into()), &options(&plain)).format(),
        1_234_567.5,
    );
    let marks: Vec<char> = number
        .trim_matches(|it: char| !it.is_ascii_digit())
        .chars()
        .filter(|it| !it.is_ascii_digit())
        .collect();
    let decimal = *marks.last()?;
    let group = marks.first().filter(|_| marks.len() > 1).copied().unwrap_or(' ');
    // 30 November 1999, whose parts cannot be mistaken for each other.
    let date = date(tag, 943_920_000_000.0, &plain);
    let order = match date.trim_start_matches(|it: char| !it.is_ascii_digit()).get(..2)? {
        "30" => DateOrder::DayFirst,
        "11" if date.find("30") < date.find("99") => DateOrder::MonthFirst,
        _ => DateOrder::YearFirst,
    };
    Some(Notation {
        decimal,
        group,
        order,
        date_separator: date.chars().find(|it| "./-".contains(*it)).unwrap_or('-'),
    })
}

pub(super) fn clock(tag: &str) -> Clock {
    thread_local! {
        static LAST: RefCell<Option<(String, Clock)>> = const { RefCell::new(None) };
    }
    if !is_live() {
        return Clock::TwentyFourHours;
    }
    LAST.with_borrow_mut(|last| {
        last.take_if(|(last, _)| last != tag);
        last.get_or_insert_with(|| (tag.into(), learn_clock(tag))).1
    })
}

fn learn_clock(tag: &str) -> Clock {
    let format =
        js_sys::Intl::DateTimeFormat::new(&Array::of1(&tag.into()), &options(&[("hour", "numeric")]));
    let has_halves =
        Reflect::get(&format.resolved_options(), &"hour12".into()).is_ok_and(|it| it.is_truthy());
    if has_halves { Clock::TwelveHours } else { Clock::TwentyFourHours }
}

/// Folds text with the browser's Unicode tables.
pub(crate) fn folder() -> Folder {
    Folder::new(|letter| {
        if IN_BROWSER {
            js_sys::JsString::from(letter.to_string()).normalize("NFKD").into()
        } else {
            letter.into()
        }
    })
}

/// Compares texts as a culture does.
pub(crate) fn collator(tag: &str) -> impl Fn(&str, &str, Strength) -> std::cmp::Ordering + use<> {
    let tag = tag.to_owned();
    let compare = move |sensitivity| {
        let options = options(&[("sensitivity", sensitivity)]);
        js_sys::Intl::Collator::new(&Array::of1(&tag.as_str().into()), &options).compare()
    };
    // Making the first takes some milliseconds, and a column of numbers needs none.
    let by_letters = std::cell::OnceCell::new();
    let by_case = std::cell::OnceCell::new();
    move |a, b, strength| {
        let compare = match strength {
            Strength::Letters => by_letters.get_or_init(|| compare("base")),
            Strength::Case => by_case.get_or_init(|| compare("variant")),
        };
        let order = compare.call2(&JsValue::NULL, &a.into(), &b.into());
        (order.ok().and_then(|order| order.as_f64()).unwrap_or(0.0) as i32).cmp(&0)
    }
}
