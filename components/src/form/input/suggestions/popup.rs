//! The combobox's input, its list of options and its keys. It knows nothing of the items' type.

use super::Search;
use crate::{
    browser::{Sheet, after_settling, is_composing, keep_alive, target_of, use_stylesheet},
    form::field::{InputField, TextEntry},
    list::{
        Shell, VirtualList,
        engine::{Role, Rows, Sizing},
    },
    markup::Icon,
    state::scoped,
};
use formwork_core::list::Align;
use gloo::events::{EventListener, EventListenerOptions};
use leptos::{html, prelude::*};
use std::sync::Arc;
use web_sys::{KeyboardEvent, MouseEvent};

/// In px.
const TALLEST: f64 = 288.0;

#[derive(Clone, Copy)]
pub struct Popup {
    field: InputField,
    entry: TextEntry,
    /// Starts a search, at once or after the debounce, or with `None` ends it.
    pub ask: Callback<(Option<String>, bool)>,
    take: Callback<usize>,
    /// Where several can be chosen: whether the option at an index is. Tracked.
    pub is_ticked: Option<Callback<usize, bool>>,
    /// Stands between the label and the input.
    pub before: Option<Callback<(), AnyView>>,
    /// Hears the keys that the list has no use for.
    pub on_other_key: Option<Callback<KeyboardEvent>>,
    is_open: RwSignal<bool>,
    cursor: RwSignal<Option<usize>>,
    list: StoredValue<Option<VirtualList>>,
    element: StoredValue<Option<NodeRef<html::Div>>>,
}

impl Popup {
    pub fn new<T: Clone + Send + Sync>(
        field: InputField,
        entry: TextEntry,
        search: Search<T>,
        take: Callback<usize>,
    ) -> Self {
        use_stylesheet(Sheet::CONTAINER);
        Self {
            field,
            entry,
            ask: Callback::new(move |(text, at_once)| search.ask(text, at_once)),
            take,
            is_ticked: None,
            before: None,
            on_other_key: None,
            is_open: RwSignal::new(false),
            cursor: RwSignal::new(None),
            list: StoredValue::new(None),
            element: StoredValue::new(None),
        }
    }

    fn open(self, query: String, at_once: bool) {
        if untrack(|| self.field.is_read_only()) {
            return;
        }
        self.cursor.set(None);
        self.ask.run((Some(query), at_once));
        if let Some(list) = &self.list.get_value() {
            list.scroll_to(0, Align::Start);
        }
        self.is_open.maybe_update(|is_open| !std::mem::replace(is_open, true));
    }

    fn close(self) {
        if self.is_open.try_get_untracked() == Some(true) {
            self.is_open.set(false);
            self.cursor.set(None);
            self.list.set_value(None);
            self.ask.run((None, true));
        }
    }

    fn choose(self, index: usize) {
        let is_loaded = self.list.get_value().and_then(|list| list.ask(|engine| engine.rows().key(index)));
        if is_loaded.flatten().is_none() {
            return;
        }
        // A list of all the items stays, for the next tick.
        let stays_open = self.is_ticked.is_some() && untrack(|| self.entry.text()).is_empty();
        self.take.run(index);
        if !stays_open {
            self.close();
        } else {
            after_settling(move || self.place());
        }
    }

    /// From no option, or past either end by one, it goes to the other end.
    fn step(self, pages: isize, lines: isize) {
        let Some(list) = self.list.get_value() else { return };
        list.act(move |engine| {
            engine.catch_up();
            let Some(last) = engine.len().checked_sub(1) else { return };
            let by = lines + pages * engine.visible().len().saturating_sub(1).max(1) as isize;
            let next = match self.cursor.get_untracked() {
                Some(0) | None if by < 0 && pages == 0 && engine.rows().is_complete() => last,
                Some(at) if at == last && lines > 0 && engine.rows().is_complete() => 0,
                Some(at) => at.saturating_add_signed(by).min(last),
                None => 0,
            };
            self.cursor.set(Some(next));
            engine.follow_cursor(next, 0);
        });
    }

    fn on_key(self, event: &KeyboardEvent) {
        let is_open = self.is_open.get_untracked();
        let cursor = self.cursor.get_untracked();
        let pass_on = || {
            if let Some(on_other_key) = self.on_other_key {
                on_other_key.run(event.clone());
            }
        };
        let lines = if event.key() == "ArrowUp" { -1 } else { 1 };
        match (event.key().as_str(), is_open, cursor) {
            _ if is_composing(event) => return,
            ("ArrowUp", true, _) if event.alt_key() => self.close(),
            ("ArrowDown" | "ArrowUp", false, _) => {
                self.open(untrack(|| self.entry.text()), true);
                if !event.alt_key() {
                    after_settling(move || {
                        if self.list.try_get_value().is_some() {
                            self.step(0, lines);
                        }
                    });
                }
            }
            ("ArrowDown" | "ArrowUp", true, _) => self.step(0, lines),
            ("PageDown", true, _) => self.step(1, 0),
            ("PageUp", true, _) => self.step(-1, 0),
            ("Enter", true, Some(index)) => self.choose(index),
            ("Escape", true, _) => self.close(),
            // It must be gone before the browser looks for the next stop.
            ("Tab", true, _) => return self.close(),
            ("Enter", true, None) => {
                self.close();
                return pass_on();
            }
            ("ArrowLeft" | "ArrowRight" | "Home" | "End", ..) => return self.cursor.set(None),
            _ => return pass_on(),
        }
        event.prevent_default();
    }

    pub fn view<R: Rows + 'static>(self, rows: impl Fn() -> R + Send + Sync + 'static) -> impl IntoView {
        let shell: Arc<dyn Fn() -> Shell + Send + Sync> =
            Arc::new(move || Shell::new(rows(), Sizing::Measured(Some(32.0))));
        let field = self.field;
        let entry = self.entry;
        let id = StoredValue::new(self.field.element_id());
        let toggle = move |_| {
            if self.is_open.get_untracked() {
                self.close();
            } else if field.focus() {
                self.open(String::new(), true);
            }
        };
        // Autofill types into fields that do not have the focus.
        let on_input = move |event| {
            if document().active_element() == target_of(&event) {
                self.open(event_target_value(&event), false);
            } else {
                self.ask.run((None, true));
            }
        };
        field.frame(move |given| {
            let shell = shell.clone();
            view! {
                {field.label_view()}
                {self.before.map(|before| before.run(()))}
                <div class="fw-control">
                    <input
                        type="text"
                        role="combobox"
                        autocomplete="off"
                        aria-autocomplete="list"
                        aria-expanded=move || self.is_open.get().to_string()
                        aria-controls=move || self.is_open.get().then(|| format!("{}-options", id.read_value()))
                        aria-activedescendant=move || self.cursor.get().map(|at| format!("{}-{at}", id.read_value()))
                        value=entry.rendered()
                        {..entry.attributes()}
                        on:input=on_input
                        on:keydown=move |event| self.on_key(&event)
                        on:blur=move |_| self.close()
                        {..given}
                    />
                    <button
                        type="button"
                        class="fw-button fw-icon-button"
                        tabindex="-1"
                        aria-label=move || field.culture().text("Show options")
                        disabled=move || !field.is_editable()
                        on:mousedown=|event| event.prevent_default()
                        on:click=toggle
                    >
                        {Icon::CHEVRON.view()}
                    </button>
                    {move || self.is_open.get().then(|| untrack(|| scoped("fw:options", || self.options(shell())).into_any()))}
                </div>
            }
            .into_any()
        })
    }

    fn options(self, mut shell: Shell) -> AnyView {
        let list = VirtualList::new();
        let id = self.field.element_id();
        let culture = self.field.culture();
        self.list.set_value(Some(list));
        let prefix = id.clone();
        shell.label = Some(TextProp::from(move || self.field.label()));
        shell.empty = Some(
            (move || view! { <div class="fw-stand-in" role="status">{culture.text("No matches")}</div> })
                .into(),
        );
        shell.options.role = Role::ListBox;
        shell.options.decorate = Some(Box::new(move |element, shown| {
            let element = element.clone();
            let prefix = prefix.clone();
            keep_alive(RenderEffect::new(move |_| {
                let index = shown.read().0;
                element.set_id(&format!("{prefix}-{index}"));
                _ = element.set_attribute(
                    "aria-selected",
                    &(self.cursor.try_get().flatten() == Some(index)).to_string(),
                );
                if let Some(is_ticked) = self.is_ticked.and_then(|is_ticked| is_ticked.try_run(index)) {
                    _ = element.set_attribute("aria-checked", &is_ticked.to_string());
                }
            }));
        }));
        list.act(move |engine| engine.rows_element().set_id(&format!("{id}-options")));
        list.scroll_to(0, Align::Start);

        // In the top layer, no row or dialog can clip it.
        let element = NodeRef::<html::Div>::new();
        self.element.set_value(Some(element));
        Effect::new(move |_| {
            if element.get().is_some_and(|element| element.show_popover().is_ok()) {
                self.place();
            }
        });
        let capturing = EventListenerOptions::run_in_capture_phase();
        keep_alive(
            ["scroll", "resize"].map(|name| {
                EventListener::new_with_options(&window(), name, capturing, move |_| self.place())
            }),
        );
        let on_click = move |event: MouseEvent| {
            let index = target_of(&event).and_then(|target| list.ask(|engine| engine.index_at(&target))?);
            if let Some(index) = index {
                self.choose(index);
            }
        };
        view! {
            <div class="fw-popup" popover="manual" node_ref=element on:mousedown=|event| event.prevent_default() on:click=on_click>
                {shell.view(list).attr("tabindex", "0")}
            </div>
        }
        .into_any()
    }

    /// Below the input, or above it where there is more room.
    fn place(self) {
        let popup = self.element.try_get_value().flatten().and_then(|element| element.try_get_untracked()?);
        let Some(popup) = popup else { return };
        let Some(input) = self.entry.element().map(|input| input.get_bounding_client_rect()) else { return };
        let height = window().inner_height().ok().and_then(|height| height.as_f64()).unwrap_or_default();
        let above = input.top();
        let below = height - input.bottom();
        let (side, offset, room) = if below < TALLEST && above > below {
            ("bottom", height - above, above)
        } else {
            ("top", input.bottom(), below)
        };
        let [offset, left, width, room] =
            [offset, input.left(), input.width(), TALLEST.min(room - 8.0)].map(|px| px as i32);
        web_sys::HtmlElement::style(&popup)
            .set_css_text(&format!("{side}:{offset}px;left:{left}px;width:{width}px;--fw-room:{room}px"));
    }
}
