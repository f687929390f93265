//! The editor in the current cell. Each key press is state at once, so a reload loses none.

use crate::{
    browser::focus_in_place,
    form::Calendar,
    grid::{
        cell::GridCell,
        state::controller::{Grid, Manner},
    },
    markup::Icon,
    prerender::element_id,
};
use formwork_core::{
    grid::Command,
    state::Origin,
    table::Kind,
    text::{Date, DateOrder, Notation},
};
use leptos::{html, prelude::*};
use wasm_bindgen::JsCast;
use web_sys::{Event, HtmlElement, HtmlInputElement, HtmlTextAreaElement};

/// `own` is the app's editor for this column, which is given by its declared place.
pub fn view(grid: Grid, cell: GridCell, column: usize, own: Option<AnyView>) -> AnyView {
    let view = own.unwrap_or_else(|| built_in(grid, cell, column));
    view! { <div class="fw-editor">{view}</div> }.into_any()
}

/// Call it before the browser types the letter that began the edit, so that dead keys work too.
pub fn take_focus(grid: Grid, cell: &HtmlElement) {
    grid.focus.disarm();
    if let Ok(Some(input)) =
        cell.query_selector(".fw-editor :is(input, textarea, select, button, [tabindex])")
    {
        focus_in_place(input.unchecked_ref());
    }
}

fn type_text(grid: Grid, text: String) {
    grid.run_as(Origin::Typing, Manner::Still, Command::Type(text));
}

/// Its text is set once, so nothing from outside can replace it or move the caret.
fn built_in(grid: Grid, cell: GridCell, column: usize) -> AnyView {
    let label = grid.layout.specs()[column].title.clone();
    let is_blank = grid.editor().is_some_and(|editor| editor.is_blank);
    let mut first = Some(if is_blank { String::new() } else { cell.text() });
    let on_focus = move |event: web_sys::FocusEvent| {
        // Setting the value puts the caret at its end.
        if let Some(first) = first.take() {
            event_target::<HtmlInputElement>(&event).set_value(&first);
            fit(grid, &event);
        }
    };
    let on_input = move |event: Event| {
        type_text(grid, event_target_value(&event));
        fit(grid, &event);
    };
    let kind = grid.layout.columns()[column].kind().cloned().unwrap_or_default();
    if let Kind::Choice(choices) = kind {
        let list = element_id();
        let options =
            choices.into_iter().map(|choice| view! { <option value=choice></option> }).collect_view();
        return view! {
            <input aria-label=label list=list.clone() on:focus=on_focus on:input=on_input/>
            <datalist id=list>{options}</datalist>
        }
        .into_any();
    }
    // An `input` would drop a cell's line breaks. It has no `inputmode`, since iOS's keypads have no minus sign.
    let area = NodeRef::<html::Textarea>::new();
    let calendar = match kind {
        Kind::Date(order) => Some(calendar(grid, cell, order, area)),
        _ => None,
    };
    view! {
        <textarea rows="1" dir="auto" aria-label=label node_ref=area on:focus=on_focus on:input=on_input></textarea>
        {calendar}
    }
    .into_any()
}

/// Grows with its text, as far as the view allows: first across, then down, and then up.
fn fit(grid: Grid, event: &Event) {
    let Some(area) = event.target().and_then(|target| target.dyn_into::<HtmlTextAreaElement>().ok()) else {
        return;
    };
    let Some(editor) = area.parent_element().map(JsCast::unchecked_into::<HtmlElement>) else { return };
    let Some(cell) = editor.parent_element() else { return };
    let Some(body) = grid.surface.body() else { return };
    let set = |name: &str, px: f64| _ = editor.style().set_property(name, &format!("{}px", px as i32));
    let scroll = area.scroll_top();

    editor.style().set_css_text("white-space:pre");
    let least = f64::from(editor.offset_width());
    let lacking = f64::from(area.scroll_width() - area.client_width());
    editor.style().set_css_text("");
    if lacking > 0.0 {
        // The margin keeps the next letter from wrapping.
        set("width", (least + lacking + 24.0).min(body.width - body.inset_of(&cell)).max(least));
    }
    let lacking = f64::from(area.scroll_height() - area.client_height());
    if lacking > 1.0 {
        let least = f64::from(editor.offset_height());
        let height = (least + lacking).min(body.bottom - body.top).max(least);
        set("height", height);
        set(
            "top",
            (body.bottom - cell.get_bounding_client_rect().top() - height).min(0.0).max(least - height),
        );
    }
    let is_at_end = area.selection_end().ok().flatten() == Some(area.text_length());
    area.set_scroll_top(if is_at_end { area.scroll_height() } else { scroll });
}

fn calendar(grid: Grid, cell: GridCell, order: DateOrder, area: NodeRef<html::Textarea>) -> impl IntoView {
    let calendar = Calendar::new(grid.culture);
    let open = move |_| calendar.open(Date::read_loosely(&cell.text(), order).map(|(date, _)| date));
    let on_pick = move |date: Option<Date>| {
        let usual = if order == DateOrder::YearFirst { '-' } else { '/' };
        let date_separator = cell.text().chars().find(|it| "./".contains(*it)).unwrap_or(usual);
        let notation = Notation { order, date_separator, ..Notation::default() };
        let text = date.map(|date| notation.date(date)).unwrap_or_default();
        if let Some(area) = area.get_untracked() {
            area.set_value(&text);
        }
        type_text(grid, text);
    };
    let focus_text = move || {
        if let Some(area) = area.get_untracked() {
            focus_in_place(&area);
        }
    };
    let label = grid.culture.text("Open the calendar");
    view! {
        <button type="button" tabindex="-1" aria-label=label on:mousedown=|event| event.prevent_default() on:click=open>
            {Icon::CALENDAR.view()}
        </button>
        {calendar.view(on_pick, focus_text)}
    }
}
