use crate::{
    queries::{key, mount_grid},
    support::{test, *},
};
use formwork::{
    OpenGroups, PageOf, QuerySource,
    prelude::*,
    query::{Aggregate, Group, Operand, Subtotal},
};
use leptos::prelude::*;
use std::sync::{
    Arc,
    atomic::{AtomicUsize, Ordering},
};
use wasm_bindgen::JsCast;

const IN_GROUP: usize = 1_000;

fn columns() -> Vec<Column<usize>> {
    vec![
        Column::new("amount", "Amount", |_: &usize| "2".into()).kind(Kind::Number('.')).total(Aggregate::Sum),
        Column::new("thousand", "Thousand", |row: &usize| (row / IN_GROUP).to_string()),
    ]
}

async fn mount_rows(source: impl FnOnce() -> Source<usize> + 'static) -> (Stage, DataGrid) {
    mount_grid(move || view! { <DataGrid id="grid" label="Grid" source=source() key=|row| *row columns=columns() style:height="300px"/> }).await
}

/// Five groups, in which each row has the amount 2. It does not say how many rows there are.
fn server(gate: Gate, asked: Log) -> QuerySource<usize> {
    let rows = QuerySource::new(100, move |request| {
        asked.add(format!("{} {:?}", request.query.to_address(""), request.range).trim());
        async move { Ok(PageOf::new(request.range.filter(|row| *row < 5 * IN_GROUP))) }
    });
    rows.with_groups(move |request| {
        asked.add(format!("groups {}", request.query.to_address("")));
        let opened = gate.wait();
        async move {
            opened.await;
            let group = |values, count: usize| {
                Group::new(values, count, vec![Subtotal::of_numbers(count, Some((2 * count).into()))])
            };
            if request.query.group.is_empty() {
                return Ok(vec![group(Vec::new(), 5 * IN_GROUP)]);
            }
            Ok((0..5).map(|at| group(vec![at.to_string()], IN_GROUP)).collect())
        }
    })
}

fn sum(grid: DataGrid) -> Option<String> {
    grid.total("amount").as_ref().map(Operand::to_string)
}

fn labels() -> Vec<String> {
    all("[data-group]:not([style*=none]) .fw-group")
        .iter()
        .map(|label| label.text_content().unwrap())
        .collect()
}

async fn type_over(text: &str) {
    key("F2").await;
    type_into(&one("textarea").unchecked_into(), text);
    key("Enter").await;
}

#[test]
async fn a_servers_rows_and_groups_show_together_and_count_unsaved_edits() {
    let gate = Gate::default();
    let asked = Log::new();
    let own = gate.clone();
    let (_stage, grid) = mount_rows(move || server(own, asked).into()).await;
    until!(gate.waiting() == 1);
    gate.open().await;
    until!(sum(grid).as_deref() == Some("10000"));
    assert_eq!(asked.take(), ["groups amount.total=sum", "0..100"]);

    let mut open = OpenGroups::default();
    open.set(vec!["3".into()], true);
    grid.update_layout(|layout| {
        layout.group = vec!["thousand".into()];
        layout.open = open;
    });
    until!(asked.len() == 2);
    frame().await;
    assert!(has("[aria-busy]") && labels().is_empty());
    gate.open().await;
    until!(labels().len() == 4 && !page_text().contains("Loading"));
    let rows = "sort=thousand.asc&group.by=thousand";
    let mut asked = asked.take();
    asked.retain(|request| !request.starts_with("groups"));
    assert_eq!(asked, [format!("{rows} 0..100"), format!("{rows} 3000..3100")]);
    assert_eq!(grid.rows(), Some(5_000));

    grid.focus();
    for _ in 0..4 {
        key("ArrowDown").await;
    }
    type_over("12.5").await;
    until!(sum(grid).as_deref() == Some("10010.5"));
    assert!(labels().contains(&"3 (1,000) Sum 2,010.5".into()), "{:?}", labels());
}

#[test]
async fn a_server_that_gives_no_groups_is_asked_for_none() {
    let asked = Log::new();
    let (_stage, grid) = mount_rows(move || {
        let load = move |request: formwork::QueryRequest| {
            asked.add(request.query.to_address(""));
            async move { Ok(PageOf::new(request.range).of_total(100)) }
        };
        QuerySource::new(100, load).into()
    })
    .await;
    grid.update_layout(|layout| layout.group = vec!["thousand".into()]);
    until!(has("[role=gridcell]") && !has("[aria-busy]"));
    assert_eq!(asked.take(), [""]);
    assert!(!has("[data-totals]"));
}

#[test]
async fn an_edit_in_a_sorted_and_grouped_table_reads_only_the_rows_in_view() {
    let reads = Arc::new(AtomicUsize::new(0));
    let counted = reads.clone();
    let item = move |row| {
        counted.fetch_add(1, Ordering::Relaxed);
        row
    };
    let (_stage, grid) = mount_rows(move || Source::from_fn(|| 20_000, item)).await;
    grid.update_layout(|layout| {
        layout.sort_by(&"amount".into(), Some(true), false);
        layout.group = vec!["thousand".into()];
        layout.open = OpenGroups::all(true);
    });
    until!(labels().len() == 1 && !has("[aria-busy]"));
    grid.focus();
    key("ArrowDown").await;
    reads.store(0, Ordering::Relaxed);
    type_over("3").await;
    until!(sum(grid).as_deref() == Some("40001"));
    grid.discard();
    until!(sum(grid).as_deref() == Some("40000"));
    assert!(reads.load(Ordering::Relaxed) < 1_000, "{reads:?}");
}

#[test]
async fn a_total_follows_a_signal_that_its_column_reads_and_counts_a_row_that_is_being_saved_once() {
    let rate = lasting(2);
    let rows = lasting(vec![(Id::from("a"), 10)]);
    let (_stage, grid) = mount_grid(move || {
        let price = Column::new("amount", "Amount", move |row: &(Id, u32)| (row.1 * rate.get()).to_string());
        let columns = vec![price.kind(Kind::Number('.')).total(Aggregate::Sum)];
        view! { <DataGrid id="grid" label="Grid" source=rows key=|row| row.0.clone() columns add_and_delete=true style:height="300px"/> }
    })
    .await;
    until!(sum(grid).as_deref() == Some("20"));
    rate.set(1);
    until!(sum(grid).as_deref() == Some("10"));
    grid.add_row();
    frame().await;
    type_over("5").await;
    until!(sum(grid).as_deref() == Some("15"));
    rows.write().extend([(grid.changes().added.remove(0), 5), ("b".into(), 100)]);
    until!(sum(grid).as_deref() == Some("115"));
}

#[test]
async fn a_column_may_lend_its_text_in_parts_or_not_at_all() {
    let (_stage, grid) = mount_grid(|| {
        let columns = vec![
            Column::lending("none", "None", |_: &usize, _| ()),
            Column::lending("parts", "Parts", |_: &usize, take| ["1", "2"].into_iter().for_each(take)),
        ];
        view! { <DataGrid id="grid" label="Grid" source=vec![0] key=|row| *row columns style:height="300px"/> }
    })
    .await;
    let file = grid.to_csv(true).await.unwrap().text().await.unwrap();
    assert_eq!(file.as_string().unwrap().lines().nth(1), Some(",12"));
}
