//! The browser's calendar, for a date that is typed as text.

use crate::{browser::is_touch_device, culture::Culture};
use formwork_core::text::Date;
use leptos::{html, prelude::*};
use web_sys::{Event, FocusEvent, HtmlInputElement, KeyboardEvent};

/// Marks the date input while it shows in place of the text.
const SHOWN: &str = "data-fw-shown";

/// A date input that is normally unseen, and only lends its picker.
#[derive(Clone, Copy)]
pub(crate) struct Calendar {
    input: NodeRef<html::Input>,
    culture: Culture,
}

impl Calendar {
    pub fn new(culture: Culture) -> Self {
        Self { input: NodeRef::new(), culture }
    }

    /// Call it in a click.
    pub fn open(self, date: Option<Date>) {
        let Some(input) = self.input.get_untracked() else { return };
        input.set_value(&date.map(|date| date.to_string()).unwrap_or_default());
        // On iOS a picker opens only for the input with the focus, and `showPicker` fails in silence.
        if is_touch_device() {
            self.show(&input);
        }
        // A frame from another origin may not call it either.
        if input.show_picker().is_err() {
            self.show(&input);
            input.click();
        }
    }

    fn show(self, input: &HtmlInputElement) {
        _ = input.set_attribute(SHOWN, "");
        _ = input.set_attribute("aria-label", &untrack(|| self.culture.text("Calendar")));
        _ = input.remove_attribute("aria-hidden");
        _ = input.focus();
    }

    pub fn view(
        self,
        on_pick: impl Fn(Option<Date>) + 'static,
        focus_text: impl Fn() + Clone + 'static,
    ) -> impl IntoView {
        let focus_after_pick = focus_text.clone();
        let on_change = move |event: Event| {
            let input: HtmlInputElement = event_target(&event);
            on_pick(input.value().parse().ok());
            // An input that shows reports each step of the choice, and would close if it lost the focus.
            if !input.has_attribute(SHOWN) {
                focus_after_pick();
            }
        };
        let on_key = move |key: KeyboardEvent| {
            if matches!(&*key.key(), "Enter" | "Escape") {
                key.prevent_default();
                focus_text();
            }
        };
        let on_blur = |event: FocusEvent| hide(&event_target(&event));
        view! {
            <input
                type="date"
                class="fw-calendar"
                tabindex="-1"
                aria-hidden="true"
                node_ref=self.input
                on:change=on_change
                on:keydown=on_key
                on:blur=on_blur
            />
        }
    }
}

fn hide(input: &HtmlInputElement) {
    _ = input.remove_attribute(SHOWN);
    _ = input.remove_attribute("aria-label");
    _ = input.set_attribute("aria-hidden", "true");
}
