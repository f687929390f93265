//! A grid's current row as a form.

use super::{
    handle::DataGrid,
    state::controller::{Grid, Manner},
};
use crate::{
    browser::{Sheet, use_stylesheet},
    markup::live,
    prerender::element_id,
};
use formwork_core::{
    grid::{Command, Rows},
    path::Id,
    state::Origin,
};
use leptos::{html, prelude::*};

#[derive(Clone, PartialEq)]
struct Current {
    row: usize,
    key: Id,
}

/// An input for each column of a grid's current row, hidden columns too. It edits the same draft as the grid.
#[component]
pub fn RowDetails(
    /// The grid, as a lookup finds it.
    grid: DataGrid,
) -> impl IntoView {
    use_stylesheet(Sheet::FORM);
    let DataGrid { grid } = grid;
    let current = Memo::new(move |_| current(grid));
    on_cleanup(move || _ = grid.shown.is_detailing.try_set(false));
    let columns = move || {
        let columns = grid.layout.columns();
        columns
            .iter()
            .filter(|column| column.kind().is_some())
            .map(|column| column.id.clone())
            .collect::<Vec<_>>()
    };
    view! { <For each=columns key=Id::clone children=move |column| field(grid, column, current)/> }
}

/// It goes by the key, since the cursor follows a row that moves only once the list has.
fn current(grid: Grid) -> Option<Current> {
    let rows = grid.rows.get()?;
    let place = grid.place();
    let at_cursor = rows.record_key(place.cursor.row);
    let key = place.key.or(at_cursor.clone())?;
    let row =
        if at_cursor.as_ref() == Some(&key) { place.cursor.row } else { rows.find(&key, place.cursor.row)? };
    if rows.is_header(row) {
        return None;
    }
    Some(Current { row, key })
}

fn field(grid: Grid, column: Id, current: Memo<Option<Current>>) -> impl IntoView {
    let column = StoredValue::new(column);
    let area = NodeRef::<html::Textarea>::new();
    let text = Memo::new(move |_| current.get().map(|it| grid.text(it.row, &it.key, &column.read_value())));
    let problem = Memo::new(move |_| {
        let at = grid.layout.declared(&column.read_value())?;
        grid.layout.specs()[at].problem(&text.get()?, grid.layout.columns()[at].kind()?, grid.culture)
    });
    let key = Memo::new(move |_| current.get().map(|current| current.key));
    let is_editable = move || key.get().is_some_and(|key| grid.takes_edits(&key, &column.read_value()));
    // Typing must not run on into another record.
    let blur = move || area.get_untracked().map(|area| area.blur());
    Effect::watch(move || key.track(), move |(), _, _| _ = blur(), false);
    Effect::new(move || {
        current.track();
        let text = text.get().unwrap_or_default();
        // Setting the same text would end a composition.
        if let Some(area) = area.get().filter(|area| area.value() != text) {
            area.set_value(&text);
        }
    });
    let on_input = move |event| {
        if let Some(Current { row, key }) = current.get_untracked() {
            let text = event_target_value(&event);
            grid.run_as(
                Origin::Typing,
                Manner::Still,
                Command::Set { row, key, column: column.get_value(), text },
            );
        }
    };
    let on_focus = move |_| {
        // From now on the cursor belongs to this record.
        grid.run_in(Manner::Still, Command::Point(untrack(|| grid.place()).cursor));
        grid.shown.is_detailing.set(true);
    };
    let id = element_id();
    let error_id = format!("{id}-error");
    view! {
        <div class="fw-field">
            <label class="fw-label" for=id.clone()>{live::text(move || Some(grid.layout.title(&column.read_value())))}</label>
            <div class="fw-control">
                <textarea
                    id=id.clone()
                    rows="1"
                    dir="auto"
                    data-fw-cell=""
                    style:field-sizing="content"
                    readonly=live::flag(move || !is_editable())
                    aria-invalid=live::attribute(move || problem.read().as_ref().map(|_| "true"))
                    aria-describedby=error_id.clone()
                    node_ref=area
                    on:input=on_input
                    on:focus=on_focus
                    on:blur=move |_| _ = grid.shown.is_detailing.try_set(false)
                ></textarea>
            </div>
            <div id=error_id class="fw-error">{live::text(move || problem.get())}</div>
        </div>
    }
}
