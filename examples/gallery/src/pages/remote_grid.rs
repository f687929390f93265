//! Ten million orders that a server sorts, filters, searches and groups. The grid asks only for the rows in view, and its query is in the address.

use crate::database::{Database, Order};
use formwork::{DateOrder, FilterBar, PageOf, QuerySource, Selection, prelude::*, use_address_query};
use gloo::timers::future::sleep;
use leptos::prelude::*;
use std::time::Duration;

fn columns(opened: Callback<Order>) -> Vec<Column<Order>> {
    let open_button = move |order: Signal<Order>| {
        view! { <button tabindex="-1" on:click=move |_| opened.run(order.get())>"Open"</button> }
    };
    vec![
        Column::new("number", "Order", |order: &Order| order.number.to_string())
            .kind(Kind::Number('.'))
            .width(100)
            .read_only()
            .unfilterable()
            .ungroupable(),
        Column::new("customer", "Customer", |order: &Order| order.customer.clone()).width(140).read_only(),
        Column::new("town", "Town", |order: &Order| order.town.into()).width(96).read_only(),
        Column::new("amount", "Amount", |order: &Order| order.amount.to_string())
            .kind(Kind::Number('.'))
            .width(116)
            .read_only(),
        Column::new("note", "Note", |order: &Order| order.note.clone())
            .width(100)
            .unsortable()
            .unfilterable(),
        Column::template_only("actions", "Actions", open_button).width(100),
    ]
}

fn due_column() -> Column<Order> {
    let due = Column::new("due", "Due", |order: &Order| order.due.to_string());
    due.kind(Kind::Date(DateOrder::YearFirst)).width(104).read_only()
}

pub fn view() -> impl IntoView {
    let database = RwSignal::new(Database::default());
    let requests = RwSignal::new(0);
    let is_offline = RwSignal::new(false);
    let connect = move || async move {
        *requests.write() += 1;
        sleep(Duration::from_millis(200)).await; // in place of the network
        match is_offline.try_get_untracked() {
            Some(false) => Ok(()),
            _ => Err(std::io::Error::other("The server cannot be reached.")),
        }
    };
    let source = QuerySource::new(100, move |request| async move {
        connect().await?;
        let (orders, total) = database.read_untracked().page(&request.query, request.range);
        Ok(PageOf::new(orders).of_total(total))
    })
    .with_values(move |request| async move {
        connect().await?;
        Ok(database.read_untracked().values(request.field.as_str(), &request.query))
    })
    .with_groups(move |request| async move {
        connect().await?;
        Ok(database.read_untracked().groups(&request.query))
    });

    let scope = use_scope();
    let grid = move || scope.find::<DataGrid>("orders").and_then(|grid| grid.with(|grid| *grid)).ok();
    let save = move |_| {
        let Some(grid) = grid() else { return };
        let changes = grid.changes();
        for edit in &changes.cells {
            let Ok(number) = edit.row.as_str().parse() else { continue };
            database.write().notes.insert(number, edit.text.clone());
        }
        grid.mark_saved(&changes);
        source.refresh();
    };
    let export = move |_| {
        if let Some(grid) = grid() {
            grid.download_csv("orders.csv", true);
        }
    };
    let last_opened = RwSignal::new(None);
    let on_open = Callback::new(move |order: Order| last_opened.set(Some(order.number)));
    let shows_due = use_state("due", || true).control();
    view! {
        <FilterBar grid="orders" search=true/>
        <DataGrid
            id="orders"
            label="Orders"
            source
            key=|order| order.number
            columns=columns(on_open)
            changing_columns=move || if shows_due.get() { vec![due_column()] } else { Vec::new() }
            query=use_address_query("")
            selection=use_state("selected", Selection::none).control()
            on_open
        />
        <button on:click=save>"Save"</button>
        <button on:click=export>"Export"</button>
        <label><input type="checkbox" bind:checked=shows_due/> "Show when due"</label>
        <label><input type="checkbox" bind:checked=is_offline/> "Let requests fail"</label>
        <p>
            "Requests: " <output aria-label="Requests">{requests}</output>
            ". Unsaved notes: " <output aria-label="Unsaved notes">{move || grid().map(DataGrid::count_changes)}</output>
            ". Opened: " <output aria-label="Opened">{move || last_opened.get().map_or("none".into(), |number| number.to_string())}</output>
        </p>
    }
}
