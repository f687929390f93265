//! A grid's current row as a form.

use super::{DataGrid, handle::read};
use crate::{
    browser::{Sheet, use_stylesheet},
    element_id::element_id,
};
use formwork_core::state::Origin;
use leptos::{html, prelude::*};

/// An input for each column of a grid's current row, hidden columns too. It edits the same draft as the grid.
#[component]
pub fn RowDetails(
    /// The grid, as a lookup finds it.
    grid: DataGrid,
) -> impl IntoView {
    use_stylesheet(Sheet::FORM);
    // The cursor follows a row that moves only once the list has settled.
    let row = Memo::new(move |_| {
        let key =
            grid.current_row().map(|shown| read(grid.place, |place| place.key.clone()).unwrap_or(shown))?;
        Some((grid.index_near(&key)?, key))
    });
    let key = Memo::new(move |_| row.get().map(|(_, key)| key));
    on_cleanup(move || _ = grid.is_detailing.try_set(false));
    let field = move |column: usize| {
        let (id, element, title) =
            (element_id(), NodeRef::<html::Textarea>::new(), grid.specs()[column].title.clone());
        let index = move || row.read().as_ref().map(|(index, _)| *index);
        let text =
            Memo::new(move |_| index().and_then(|index| grid.text_at(index, column)).unwrap_or_default());
        let problem = Memo::new(move |_| {
            index().and_then(|_| grid.specs().get(column)?.problem(&text.read(), grid.culture))
        });
        // Typing must not run on into another record.
        Effect::watch(
            move || key.track(),
            move |(), _, _| _ = element.get_untracked().map(|it| it.blur()),
            false,
        );
        // Setting the same text would end a composition.
        Effect::new(move || {
            _ = element
                .get()
                .filter(|it| (row.track(), it.value() != *text.read()).1)
                .map(|it| it.set_value(&text.read()))
        });
        let on_input = move |event| {
            grid.write_as(
                index()
                    .and_then(|index| grid.cell_write(index, column, &event_target_value(&event), None))
                    .into_iter()
                    .collect(),
                Origin::Typing,
            );
        };
        view! {
            <div class="fw-field">
                <label class="fw-label" for=id.clone()>{title}</label>
                <div class="fw-control">
                    <textarea
                        id=id.clone()
                        rows="1"
                        style:field-sizing="content"
                        readonly=move || index().is_none_or(|index| !grid.is_editable(index, column))
                        aria-invalid=move || problem.read().as_ref().map(|_| "true")
                        aria-describedby=format!("{id}-error")
                        node_ref=element
                        on:input=on_input
                        on:focus=move |_| {
                            grid.edit(None);
                            grid.is_detailing.set(true);
                        }
                        on:blur=move |_| _ = grid.is_detailing.try_set(false)
                    ></textarea>
                </div>
                <div id=format!("{id}-error") class="fw-error">{problem}</div>
            </div>
        }
    };
    (0..grid.specs().len()).map(field).collect_view()
}
