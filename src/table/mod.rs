//! The page that shows and edits a table.

mod columns;
mod commands;
mod deleted_columns;
mod duplicates;
mod export;
mod history;
mod layout;
mod only_copy;
mod settings;
mod share;
mod sheet;
mod toolbar;

use crate::{
    Desk,
    master::{HEADING, TOOLBAR, counted},
};
use formwork::{
    CollectionInfo, Conflict, Role, Scope, Session, SharedTable, SyncError, SyncStatus, TableColumn,
    prelude::*,
};
use leptos::{prelude::*, task::spawn_local_scoped_with_cancellation};

const GRID: &str = "cells";

/// What the parts of a table's page share.
#[derive(Clone, Copy)]
struct Open {
    id: StoredValue<String>,
    table: StoredValue<SharedTable>,
    info: Memo<Option<CollectionInfo>>,
    grid: Signal<Option<DataGrid>>,
    failure: RwSignal<Option<String>>,
    /// With the deleted ones.
    columns: Memo<Vec<TableColumn>>,
    /// The id of the column that a dialog is for.
    chosen_column: State<String>,
    /// The ids of the columns in which duplicates are marked.
    duplicates_in: State<Vec<String>>,
    scope: Scope,
    session: Session,
    /// Drops the page's state, and goes to the first page.
    leave: Callback<()>,
}

impl Open {
    fn name(self) -> String {
        self.info.try_get().flatten().map(|info| info.name).unwrap_or_default()
    }

    fn is_at_least(self, role: Role) -> bool {
        self.info.read().as_ref().is_some_and(|info| info.role >= role)
    }

    fn has_conflict(self, conflict: &Conflict) -> bool {
        conflict.collection == *self.id.read_value()
    }

    fn column(self, id: &str) -> Option<TableColumn> {
        self.columns.read().iter().find(|column| column.id == id).cloned()
    }

    fn show_dialog(self, id: &str) {
        _ = self.scope.find::<Dialog>(id).and_then(|dialog| dialog.with(|dialog| dialog.open()));
    }

    /// Says where a field is. Rows are numbered as in an unsorted grid, where the titles are row 1.
    fn place(self, record: &str, field: &str) -> String {
        let table = self.table.read_value();
        let title = |id: &str| self.column(id).map(|column| column.title);
        if record == formwork::protocol::ABOUT {
            // A column's fields are a word and its id.
            return match field.split_once(' ').map(|(_, id)| title(id)) {
                Some(Some(title)) => format!("The column {title}"),
                Some(None) => "A column that is not in the table".into(),
                None => format!("The table's {field}"),
            };
        }
        let row = table
            .index_of(record)
            .map_or("A row that is not in the table".into(), |row| format!("Row {}", row + 2));
        title(field).map_or(row.clone(), |title| format!("{row}, {title}"))
    }
}

#[component]
pub fn TablePage(id: String) -> impl IntoView {
    let collections = use_collections();
    let id = StoredValue::new(id);
    let failure = RwSignal::new(None::<SyncError>);
    let name = Memo::new(move |_| collections.info(&id.read_value()).map(|info| info.name));
    let is_here = Memo::new(move |_| name.read().is_some());
    let is_offline = Memo::new(move |_| collections.status() == SyncStatus::Offline);
    Effect::new(move || {
        is_here.track();
        is_offline.track();
        spawn_local_scoped_with_cancellation(async move {
            _ = failure.try_set(collections.wait_for(&id.get_value()).await.err());
        });
    });
    crate::tabs::keep_open(id.get_value());
    // The news that a table is gone can come before the answer to its deletion, and takes `OpenTable` with it.
    let scope = use_scope();
    let go = use_go::<Desk>();
    let leave = Callback::new(move |()| {
        scope.reset();
        go.try_run(Desk::Import);
    });
    let title = move || name.get().unwrap_or("Table".into());
    let table = move || if is_here.get() { untrack(|| collections.table(&id.read_value())) } else { None };
    let body = move || match table() {
        Some(table) => {
            let table = StoredValue::new(table);
            let has_opened = Memo::new(move |was| was == Some(&true) || !table.read_value().is_opening());
            Ok(view! { <Show when=move || has_opened.get() fallback=waiting><OpenTable table leave/></Show> }
                .into_any())
        }
        None => failure.get().map_or_else(|| Ok(waiting()), Err),
    };
    view! {
        <Page title>
            <Content region=HEADING><h1>{title}</h1></Content>
            {body}
        </Page>
    }
}

fn waiting() -> AnyView {
    view! { <p class="waiting muted" role="status">"Opening the table…"</p> }.into_any()
}

#[component]
fn OpenTable(table: StoredValue<SharedTable>, leave: Callback<()>) -> impl IntoView {
    let id = StoredValue::new(table.read_value().id().to_owned());
    let scope = use_scope();
    let collections = use_collections();
    let grid = Memo::new_with_compare(
        move |_| scope.find::<DataGrid>(GRID).and_then(|grid| grid.with(|grid| *grid)).ok(),
        |old, new| old.map(Option::is_some) != new.map(Option::is_some),
    );
    let open = Open {
        id,
        table,
        info: Memo::new(move |_| collections.info(&id.read_value())),
        grid: grid.into(),
        failure: RwSignal::new(None),
        columns: Memo::new(move |_| table.read_value().all_columns()),
        chosen_column: use_state("chosen column", String::new).control(),
        duplicates_in: use_state("duplicates in", Vec::new).control(),
        scope,
        session: use_session(),
        leave,
    };
    let place = Callback::new(move |(record, field): (String, String)| open.place(&record, &field));
    let source = table.read_value().source();
    let size = move || {
        let number = |count: usize| use_culture().number(count as f64);
        let missing = table.read_value().missing_rows();
        if missing > 0 {
            return format!("{} missing", counted(missing, "row"));
        }
        let all = counted(source.total().unwrap_or(0), "row");
        match grid.get().filter(|grid| grid.query().is_filtered()).and_then(DataGrid::rows) {
            Some(shown) => format!("{} of {all}", number(shown)),
            None => all,
        }
    };
    let has_details = use_state("details", || false).control();
    let record = Signal::derive(move || Some(grid.get()?.current_row()?.to_string()));
    view! {
        <Content region=TOOLBAR>
            <span class="muted" role="status">{size}</span>
            <toolbar::Toolbar open/>
            <Show when=move || open.info.read().as_ref().is_some_and(|info| info.is_on_server)>
                <share::ShareDialog table=id/>
                <history::HistoryDialog table=id place record/>
                <history::HistoryDialog table=id place proposals=true/>
            </Show>
        </Content>
        {move || open.failure.get().map(|why| view! { <p class="fw-notice fw-warning" role="alert">{why}</p> })}
        <ConflictList filter=move |it: &Conflict| open.has_conflict(it) place=move |it: &Conflict| open.place(&it.record, &it.field)/>
        <deleted_columns::DeletedColumnNotices open/>
        <commands::Commands open has_details/>
        <sheet::Sheet open has_details/>
        <only_copy::OnlyCopyNotice open/>
    }
}
