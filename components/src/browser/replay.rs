//! Keeps what the user typed in a server's HTML.
//!
//! Leptos hydrates most elements in place, and then overwrites a tick or a bound value. Regions and
//! rows are built anew, and the server's are removed. So every changed input is noted first, and its
//! input is repeated on whichever element then stands in its place.

use super::{focus_in_place, focus_is_lost, select_all};
use gloo::timers::future::TimeoutFuture;
use leptos::prelude::*;
use rustc_hash::FxHashMap;
use wasm_bindgen::prelude::*;
use web_sys::{Event, EventInit, HtmlInputElement};

const HOMES: &str = "[data-region], [data-fw-rows], [data-fw-rows] > *";

/// Each input by its place: its regions and rows, and its number among those of its type and name in the nearest of them.
///
/// A `textarea` and a `select` have all that is used of an `input` here.
fn inputs() -> FxHashMap<String, HtmlInputElement> {
    let homes = js_sys::Map::new();
    let mut counts = FxHashMap::<String, usize>::default();
    let mut inputs = FxHashMap::default();
    for element in document()
        .document_element()
        .iter()
        .flat_map(|root| select_all(root, &format!("input, textarea, select, {HOMES}")))
    {
        let home = element.parent_element().and_then(|parent| parent.closest(HOMES).ok()?);
        // A name that is an element's id differs between the two sides.
        let given =
            |name| element.get_attribute(name).filter(|it| !it.starts_with("fw-")).unwrap_or_default();
        let home = home.and_then(|home| homes.get(&home).as_string()).unwrap_or_default();
        let kind = format!("{home}/{} {} {}", element.tag_name(), given("type"), given("name"));
        let name = element.get_attribute("data-region").or_else(|| element.get_attribute("aria-posinset"));
        let place = format!(
            "{kind} {}",
            name.unwrap_or_else(|| format!(
                "#{}",
                counts.entry(kind.clone()).and_modify(|it| *it += 1).or_default()
            ))
        );
        match element.matches(HOMES) {
            Ok(true) => drop(homes.set(&element, &place.into())),
            _ => drop(inputs.insert(place, element.unchecked_into())),
        }
    }
    inputs
}

enum Input {
    Text(String),
    Tick(bool),
}

struct Noted {
    input: Option<Input>,
    /// If it has the focus, with its selection.
    focus: Option<Option<(u32, u32)>>,
}

impl Noted {
    fn of(element: &HtmlInputElement) -> Option<Self> {
        let is_rechosen = || {
            element
                .query_selector(
                    "option[selected]:not(:checked), option:checked:not([selected], :first-child)",
                )
                .is_ok_and(|it| it.is_some())
        };
        let input = match element.type_().as_str() {
            "checkbox" if element.checked() != element.default_checked() => {
                Some(Input::Tick(element.checked()))
            }
            "radio" if element.checked() && !element.default_checked() => Some(Input::Tick(true)),
            "select-one" if is_rechosen() => Some(Input::Text(element.value())),
            "checkbox" | "radio" | "select-one" | "file" | "select-multiple" => None,
            _ if element.value() == element.default_value() => None,
            _ => Some(Input::Text(element.value())),
        };
        let selection = || element.selection_start().ok()?.zip(element.selection_end().ok()?);
        let focus =
            if document().active_element().as_ref() == Some(element) { Some(selection()) } else { None };
        if input.is_some() || focus.is_some() { Some(Self { input, focus }) } else { None }
    }

    fn repeat_on(&self, element: &HtmlInputElement) {
        if self.focus.is_some() && focus_is_lost() {
            focus_in_place(element);
        }
        match &self.input {
            Some(Input::Tick(is)) => element.set_checked(*is),
            // Setting the same text would end a composition.
            Some(Input::Text(text)) if element.value() != *text => element.set_value(text),
            _ => {}
        }
        if let Some((start, end)) =
            self.focus.flatten().filter(|(start, _)| element.selection_start().ok().flatten() != Some(*start))
        {
            _ = element.set_selection_range(start, end);
        }
        let bubbling = EventInit::new();
        bubbling.set_bubbles(true);
        for name in ["input", "change"].into_iter().filter(|_| self.input.is_some()) {
            if let Ok(event) = Event::new_with_event_init_dict(name, &bubbling) {
                _ = element.dispatch_event(&event);
            }
        }
    }
}

/// Notes the changed inputs now. The future repeats each as soon as its place has an element again.
pub(super) fn note_inputs() -> impl Future<Output = ()> {
    let mut noted: Vec<_> =
        inputs().into_iter().filter_map(|(place, element)| Some((place, Noted::of(&element)?))).collect();
    let address = location().href().ok();
    async move {
        // The first turns come before the next key press can. The later ones wait for a row that is not built yet.
        for turn in 0_u32.. {
            match turn {
                ..100 => _ = js_sys::Promise::resolve(&JsValue::NULL).await,
                _ => TimeoutFuture::new((turn - 100).min(25) * 8).await,
            }
            let inputs = inputs();
            noted
                .retain(|(place, noted)| inputs.get(place).map(|element| noted.repeat_on(element)).is_none());
            // On another page the same place is another input.
            if noted.is_empty() || (turn > 100 && location().href().ok() != address) {
                break;
            }
        }
    }
}
