//! The data grid: a spreadsheet's cells and keys on the list's engine.
//!
//! `handle` holds a grid's state, and each other file adds one ability to it. Only `data` and
//! `column` know the rows' type, so the rest is compiled once.

mod clipboard;
mod column;
mod cursor;
mod data;
mod details;
mod editor;
mod edits;
mod export;
mod handle;
mod header;
mod keys;
mod order;
mod pointer;
mod popups;
mod row;
mod seek;
mod sorting;

pub use column::{Column, GridCell};
pub use details::*;
pub use edits::{CellEdit, GridChanges};
pub use formwork_core::grid::GridLayout;
pub use handle::DataGrid;
pub use seek::CellMark;

use crate::{
    browser::{Sheet, use_stylesheet},
    form::Bind,
    list::{
        Shell, Template,
        engine::{Role, Sizing},
    },
    source::Source,
    state::{expose, scoped, use_state},
};
use formwork_core::path::Id;
use leptos::prelude::*;
use std::collections::BTreeSet;

/// An editable table of any length and width, by the ARIA grid pattern. Give it a height with CSS.
///
/// An edit is state at `ID/ROW KEY/COLUMN ID` from its first letter, and is marked unsaved until
/// the app takes it with the grid's [handle](struct@DataGrid). `docs/grid.md` lists the keys.
///
/// ```
/// # use {formwork::{prelude::*, rule::*}, leptos::prelude::*};
/// #[derive(Clone)]
/// struct Town { id: u32, name: String, people: u32 }
///
/// # fn towns(towns: Source<Town>) -> impl IntoView {
/// let columns = vec![
///     Column::new("name", "Name", |town: &Town| town.name.clone()).width(240).rules(vec![required()]),
///     Column::new("people", "People", |town: &Town| town.people.to_string()).kind(Kind::Number('.')),
/// ];
/// view! { <DataGrid id="towns" label="Towns" source=towns key=|town| town.id columns frozen=1/> }
/// # }
/// ```
#[component]
pub fn DataGrid<T, K, Key>(
    /// The grid is a scope with this id.
    #[prop(into)]
    id: Id,
    /// The rows. To sort or filter a paged source, the grid loads all of it.
    #[prop(into)]
    source: Source<T>,
    /// A row's key, which no other row has.
    key: Key,
    /// The columns, in their first order.
    columns: Vec<Column<T>>,
    /// The accessible name.
    #[prop(into)]
    label: TextProp,
    /// A row's height in px.
    #[prop(default = 32.0)]
    row_size: f64,
    /// Shows each row's number, counting the header as 1, as a spreadsheet does.
    #[prop(optional)]
    numbered: bool,
    /// How many of the first columns stay in view, until the person chooses.
    #[prop(optional)]
    frozen: usize,
    /// Refuses all edits.
    #[prop(optional, into)]
    read_only: Signal<bool>,
    /// Lets the person delete rows, and add them at the end. An added row's key is a text that sorts by time.
    #[prop(optional)]
    add_and_delete: bool,
    /// The row's key and the column's id of each cell to mark as conflicting.
    #[prop(optional, into)]
    conflicts: Signal<BTreeSet<(Id, Id)>>,
    /// Where the layout is remembered. The default is control state, which lasts as long as the tab.
    #[prop(optional, into)]
    layout: Option<Bind<GridLayout>>,
) -> impl IntoView
where
    T: Clone + Send + Sync + 'static,
    K: Into<Id>,
    Key: Fn(&T) -> K + Send + Sync + 'static,
{
    use_stylesheet(Sheet::GRID);
    scoped(id, move || {
        let (data, specs) = data::erased(source, move |item: &T| key(item).into(), columns);
        let layout = layout.unwrap_or_else(|| use_state("fw:layout", GridLayout::default).control().into());
        let settings = handle::Settings { frozen, numbered, read_only, add_and_delete, conflicts, layout };
        grid_view(handle::DataGrid::new(data, specs, settings), label, row_size)
    })
}

fn grid_view(grid: handle::DataGrid, label: TextProp, row_size: f64) -> impl IntoView {
    expose(grid);
    let mut shell = Shell::new(Template::new(grid.keys(), Id::clone, |_| ()), Sizing::Fixed(row_size));
    let options = &mut shell.options;
    (options.role, options.has_sticky_header) = (Role::Grid, true);
    options.decorate = Some(Box::new(move |element, shown| row::paint(grid, element, shown)));
    options.index_of = Some(Callback::new(move |key| grid.index_near(&key)));
    shell.header = Some((move || grid.header()).into());
    grid.attach();
    let width = move || format!("{}px", grid.arranged.with(|it| it.width_of(it.columns.len())));
    shell
        .view(grid.list)
        .attr("role", "grid")
        .attr("aria-label", move || label.get())
        .attr("aria-multiselectable", "true")
        .attr("aria-readonly", move || grid.read_only.get().then_some("true"))
        .attr("aria-busy", move || grid.is_working.get().then_some("true"))
        .attr("aria-rowcount", move || grid.rows().map_or(-1, |rows| rows as i64 + 1))
        .attr("aria-colcount", move || grid.arranged.read().columns.len())
        .attr("data-fw-numbered", grid.gutter > 0)
        .add_any_attr(leptos::tachys::html::style::style(("--fw-columns", width)))
}
