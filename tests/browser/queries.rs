use crate::support::{test, *};
use formwork::{
    PageOf, QuerySource,
    prelude::*,
    query::{Query, Test},
};
use leptos::prelude::*;
use std::sync::Arc;
use wasm_bindgen::JsCast;
use web_sys::KeyboardEventInit;

const TOTAL: usize = 10_000_000;

#[derive(Clone)]
struct Item {
    name: String,
    _alive: Arc<()>,
}

/// Names an item by its query's search and its index, and counts down if the query has a sort.
#[derive(Clone)]
struct Server {
    gate: Gate,
    asked: Log,
    /// Each item that is held anywhere has a clone of this.
    alive: Arc<()>,
}

impl Server {
    fn new() -> Self {
        Self { gate: Gate::default(), asked: Log::new(), alive: Arc::new(()) }
    }

    fn source(&self) -> QuerySource<Item> {
        let server = self.clone();
        QuerySource::new(100, move |request| {
            server.asked.add(format!("{} {:?}", request.query.to_address(""), request.range).trim());
            let opened = server.gate.wait();
            let alive = server.alive.clone();
            async move {
                opened.await;
                let number = |index| if request.query.sort.is_empty() { index } else { TOTAL - 1 - index };
                let name = |index| format!("{}{}", request.query.search, number(index));
                let items =
                    request.range.clone().map(|index| Item { name: name(index), _alive: alive.clone() });
                Ok(PageOf::new(items).of_total(TOTAL))
            }
        })
    }

    /// Answers until nothing in view waits.
    async fn answer(&self) {
        until!(self.gate.waiting() > 0);
        until!({
            self.gate.open().await;
            !has("[aria-busy]") && !page_text().contains("Loading")
        });
    }
}

fn first_row() -> String {
    text(":is([aria-posinset='1'], [data-row='0']):not([style*='display: none'])")
}

async fn mount_list(server: &Server) -> (Stage, RwSignal<Query>, QuerySource<Item>) {
    let query = lasting(Query::new());
    let made = Cell::new();
    let own = server.clone();
    let stage = mount(move || {
        made.set(own.source());
        view! {
            <VirtualList id="list" source=made.get().view(query) key=|item| item.name.clone() row_size=30.0 style:height="300px" let:item>
                {move || item.get().name}
            </VirtualList>
        }
    })
    .await;
    server.answer().await;
    server.asked.take();
    (stage, query, made.get())
}

#[test]
async fn old_rows_stay_busy_until_the_newest_query_is_answered_and_a_stale_one_is_cancelled() {
    let server = Server::new();
    let (_stage, query, _) = mount_list(&server).await;
    query.set(Query::new().search("stale"));
    until!(server.asked.len() == 1);
    query.set(Query::new().search("newest"));
    until!(server.asked.len() == 2);
    assert_eq!(server.asked.take(), ["search=stale 0..100", "search=newest 0..100"]);
    assert_eq!(server.gate.waiting(), 1);
    assert!(has("[aria-busy]"));
    assert_eq!(first_row(), "0");
    server.answer().await;
    assert_eq!(first_row(), "newest0");
}

#[test]
async fn a_refresh_keeps_the_place_and_a_new_query_shows_from_the_top() {
    let server = Server::new();
    let (_stage, query, source) = mount_list(&server).await;
    let list = one("[data-fw-list]");
    list.set_scroll_top(list.scroll_height());
    server.answer().await;
    server.asked.take();

    source.refresh();
    until!(has("[aria-busy]"));
    assert!(text(ROWS).contains("9999999"));
    server.answer().await;
    assert!(text(ROWS).contains("9999999"));
    assert_eq!(server.asked.take(), ["9999900..10000000"]);

    query.set(Query::new().search("x"));
    server.answer().await;
    assert_eq!(list.scroll_top(), 0);
    assert_eq!(first_row(), "x0");
    assert_eq!(server.asked.take(), ["search=x 0..100"]);
}

#[test]
async fn an_autocomplete_hands_the_typed_words_to_the_source() {
    let server = Server::new();
    let own = server.clone();
    let _stage = mount(move || {
        view! { <AutoComplete id="name" label="Name" source=own.source() text=|item: &Item| item.name.clone()/> }
    })
    .await;
    let input = one("[role=combobox]");
    input.focus().unwrap();
    type_into(input.unchecked_ref(), "a");
    type_into(input.unchecked_ref(), "ab");
    server.answer().await;
    until!(all("[role=option]").iter().any(|option| option.inner_text() == "ab0"));
    assert_eq!(server.asked.take(), ["search=ab 0..100"]);
}

fn columns() -> Vec<Column<Item>> {
    vec![Column::new("name", "Name", |item: &Item| item.name.clone())]
}

pub async fn mount_grid<V: IntoView + 'static>(view: impl FnOnce() -> V + 'static) -> (Stage, DataGrid) {
    let scope = Cell::new();
    let stage = mount(move || (scope.set(use_scope()), view())).await;
    (stage, scope.get().find::<DataGrid>("grid").unwrap().with(|grid| *grid).unwrap())
}

async fn mount_remote_grid(server: &Server, outer: Query) -> (Stage, DataGrid) {
    let own = server.clone();
    let mounted = mount_grid(move || {
        let source = own.source().view(outer);
        view! { <DataGrid id="grid" label="Grid" source key=|item| item.name.clone() columns=columns() style:height="300px"/> }
    })
    .await;
    server.answer().await;
    mounted
}

pub async fn key(name: &str) {
    let options = KeyboardEventInit::new();
    options.set_key(name);
    options.set_bubbles(true);
    options.set_cancelable(true);
    let event = web_sys::KeyboardEvent::new_with_keyboard_event_init_dict("keydown", &options).unwrap();
    focused().dispatch_event(&event).unwrap();
    frame().await;
}

fn sort(grid: DataGrid, descends: Option<bool>) {
    grid.update_layout(|layout| layout.sort_by(&"name".into(), descends, false));
}

#[test]
async fn a_grid_adds_its_query_to_that_of_its_view() {
    let server = Server::new();
    let (_stage, grid) = mount_remote_grid(&server, Query::new().filter("owner", Test::NotEmpty)).await;
    sort(grid, Some(true));
    server.answer().await;
    assert_eq!(server.asked.take(), ["owner.is=filled 0..100", "sort=name.desc&owner.is=filled 0..100"]);
    assert_eq!(grid.query().to_address(""), "sort=name.desc&owner.is=filled");
}

#[test]
async fn an_answer_waits_while_a_cell_is_being_edited() {
    let server = Server::new();
    let (_stage, grid) = mount_remote_grid(&server, Query::new()).await;
    sort(grid, Some(true));
    grid.focus();
    key("F2").await;
    until!(server.gate.waiting() == 1);
    server.gate.open().await;
    type_into(&one("textarea").unchecked_into(), "typed");
    key("Enter").await;
    until!(first_row() == "9999999");
    let edits: Vec<_> =
        grid.changes().cells.into_iter().map(|edit| format!("{} {}", edit.row, edit.text)).collect();
    assert_eq!(edits, ["0 typed"]);
}

#[test]
async fn a_key_does_not_reach_the_record_that_an_answer_has_put_under_the_cursor() {
    let server = Server::new();
    let (_stage, grid) = mount_remote_grid(&server, Query::new()).await;
    grid.focus();
    key("ArrowDown").await;
    sort(grid, Some(true));
    server.answer().await;
    until!(focused().text_content().unwrap() == "9999999");
    key("Delete").await;
    assert_eq!(grid.count_changes(), 0);
    key("ArrowDown").await;
    key("Delete").await;
    assert_eq!(grid.changes().cells[0].row.as_str(), "9999998");
}

#[test]
async fn typing_after_a_save_builds_on_the_saved_text_while_the_source_still_has_the_old() {
    let server = Server::new();
    let (_stage, grid) = mount_remote_grid(&server, Query::new()).await;
    grid.focus();
    key("F2").await;
    let editor = one("textarea").unchecked_into();
    type_into(&editor, "0 saved");
    grid.mark_saved(&grid.changes());
    type_into(&editor, "0");
    let edit = grid.changes().cells.remove(0);
    assert_eq!([edit.was, edit.text], ["0 saved", "0"]);
    key("Escape").await;
    assert_eq!(first_row(), "0 saved");

    sort(grid, Some(false));
    server.answer().await;
    sort(grid, None);
    server.answer().await;
    assert_eq!(first_row(), "0");
}

#[test]
async fn a_refresh_ends_when_the_last_page_that_it_waits_for_is_scrolled_away() {
    let is_stuck = lasting(false);
    let made = Cell::new();
    let _stage = mount(move || {
        made.set(QuerySource::new(100, move |request| async move {
            if request.range.start == 100 && is_stuck.get_untracked() {
                std::future::pending::<()>().await;
            }
            Ok(PageOf::new(request.range).of_total(1_000))
        }));
        view! { <VirtualList id="list" source=made.get() key=|n| *n row_size=30.0 style:height="300px" let:n>{move || n.get()}</VirtualList> }
    })
    .await;
    until!(!has("[aria-busy]"));
    one("[data-fw-list]").set_scroll_top(95 * 30);
    until!(text(ROWS).contains("104"));
    is_stuck.set(true);
    made.get().refresh();
    until!(has("[aria-busy]"));
    frame().await;
    one("[data-fw-list]").set_scroll_top(0);
    until!(!has("[aria-busy]"));
}

#[test]
async fn an_added_row_that_is_saved_into_a_sorted_vector_keeps_its_open_edit() {
    let names = lasting(vec!["b".to_owned()]);
    let (_stage, grid) = mount_grid(move || {
        let columns = vec![Column::new("name", "Name", |_: &String| String::new())];
        view! { <DataGrid id="grid" label="Grid" source=names key=String::clone columns add_and_delete=true style:height="150px"/> }
    })
    .await;
    sort(grid, Some(true));
    frame().await;
    grid.add_row();
    frame().await;
    key("F2").await;
    let changes = grid.changes();
    names.write().push(changes.added[0].to_string());
    grid.mark_saved(&changes);
    frame().await;
    type_into(&one("textarea").unchecked_into(), "typed");
    assert_eq!(grid.changes().cells[0].row, changes.added[0]);
}

#[test]
async fn a_click_with_no_press_before_it_changes_the_tick_that_was_clicked() {
    let (_stage, grid) = mount_grid(move || {
        let columns = vec![Column::new("done", "Done", |_: &u32| "no".into()).kind(Kind::Tick)];
        view! { <DataGrid id="grid" label="Grid" source=vec![1_u32, 2] key=|row| *row columns style:height="150px"/> }
    })
    .await;
    grid.focus();
    one("[data-row='1'] > *").click();
    until!(text("[role=gridcell]") == "no yes");
}

#[test]
async fn the_rows_in_memory_are_bounded_however_far_one_scrolls_and_go_with_their_query() {
    let server = Server::new();
    let (stage, grid) = mount_remote_grid(&server, Query::new()).await;
    // The cursor's page is one of those that stay.
    grid.focus();
    let held = || Arc::strong_count(&server.alive);
    for jump in 1..=70 {
        one("[role=grid]").set_scroll_top(jump * 100_000);
        server.answer().await;
    }
    assert!(server.asked.len() > 70);
    assert!((5_000..5_500).contains(&held()), "{}", held());
    sort(grid, Some(true));
    server.answer().await;
    assert!(held() < 150, "{}", held());
    drop(stage);
    until!(held() < 10);
}

#[test]
async fn an_edit_goes_on_when_a_column_comes_before_its_own() {
    let ids = lasting(vec!["b"]);
    let (_stage, grid) = mount_grid(move || {
        let column = |id: &'static str| Column::new(id, id, move |row: &u32| format!("{id}{row}"));
        let columns = move || ids.get().into_iter().map(column).collect::<Vec<_>>();
        view! { <DataGrid id="grid" label="Grid" source=vec![1_u32] key=|row| *row changing_columns=columns style:height="100px"/> }
    })
    .await;
    grid.focus();
    key("F2").await;
    type_into(&one("textarea").unchecked_into(), "typed");
    ids.set(vec!["a", "b"]);
    until!(has("[aria-colindex='2'] textarea"));
    frame().await;
    let editor: web_sys::HtmlInputElement = one("textarea").unchecked_into();
    assert!(focused() == **editor);
    type_into(&editor, &(editor.value() + " on"));
    key("Enter").await;
    assert_eq!(text("[role=gridcell]"), "a1 typed on");
}

#[test]
async fn enter_follows_the_link_in_a_read_only_cell() {
    let followed = Log::new();
    let (_stage, grid) = mount_grid(move || {
        let link = move |row: Signal<u32>| {
            let follow = move |event: web_sys::MouseEvent| {
                event.prevent_default();
                followed.add(row.get());
            };
            view! { <a href="#row" on:click=follow>"Open"</a> }
        };
        let columns = vec![Column::template_only("link", "Link", link)];
        view! { <DataGrid id="grid" label="Grid" source=vec![1_u32, 2] key=|row| *row columns style:height="150px"/> }
    })
    .await;
    grid.focus();
    key("ArrowDown").await;
    key("Enter").await;
    assert_eq!(followed.take(), ["2"]);
}
