//! What only the person can settle: edits that came back, and a table that the server has lost.

use crate::Desk;
use formwork::{Conflict, SharedTable, Table, prelude::*, use_collections};
use leptos::{prelude::*, task::spawn_local};

#[component]
pub fn Attention(table: StoredValue<SharedTable>, failure: RwSignal<Option<String>>) -> impl IntoView {
    let (collections, go) = (use_collections(), use_go::<Desk>());
    let share_copy = move |_| {
        let table = table.get_value();
        let row = |row| (0..table.columns().len()).map(|column| table.cell(row, column)).collect::<Vec<_>>();
        let copy = Table::from_rows(table.columns().map(|(_, title)| title), (0..table.rows()).map(row));
        spawn_local(async move {
            match collections.create(&format!("{} (copy)", table.name()), &copy).await {
                Ok(table) => _ = go.try_run(Desk::Table { table }),
                Err(error) => _ = failure.try_set(Some(error.to_string())),
            }
        });
    };
    let conflicts = Memo::new(move |_| table.read_value().conflicts());
    view! {
        <Show when=move || table.read_value().is_detached()>
            <div class="fw-notice fw-warning" role="alert">
                <span>"The server no longer has this table as you know it. It is safe in this browser, but is not shared."</span>
                <button class="fw-button" on:click=share_copy>"Share a copy"</button>
            </div>
        </Show>
        <div class="conflicts">{move || conflicts.get().into_iter().map(|conflict| view! { <Settle table conflict failure/> }).collect_view()}</div>
    }
}

#[component]
fn Settle(
    table: StoredValue<SharedTable>,
    conflict: Conflict,
    failure: RwSignal<Option<String>>,
) -> impl IntoView {
    let title = table
        .read_value()
        .columns()
        .nth(conflict.column)
        .map(|(_, title)| title.to_owned())
        .unwrap_or_default();
    let why = conflict
        .reason
        .clone()
        .unwrap_or_else(|| format!("Someone else changed it to “{}” first.", conflict.theirs));
    // Rows are numbered as in the grid, where the titles are row 1.
    let text = format!("Row {}, {title}: you saved “{}”. {why}", conflict.row + 2, conflict.mine);
    let keep = |text: &str| {
        let (conflict, text) = (conflict.clone(), text.to_owned());
        move |_| {
            let (table, conflict, text) = (table.get_value(), conflict.clone(), text.clone());
            spawn_local(async move {
                _ = failure.try_set(table.settle(&conflict, &text).await.err().map(|error| error.to_string()))
            });
        }
    };
    view! {
        <div class="fw-notice fw-warning" role="alert">
            <span>{text}</span>
            <button class="fw-button" on:click=keep(&conflict.mine)>"Keep mine"</button>
            <button class="fw-button" on:click=keep(&conflict.theirs)>"Keep theirs"</button>
        </div>
    }
}
