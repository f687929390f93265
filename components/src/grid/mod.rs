//! The data grid: a table of text cells on the list's engine.

mod cell;
mod column;
mod cursor;
mod edits;
mod keys;

pub use column::Column;
pub use edits::{CellEdit, DataGrid};

use crate::{
    browser::{Sheet, use_stylesheet},
    list::{
        Row, Shell, Template, VirtualList,
        engine::{Role, Sizing},
    },
    source::Source,
    state::{expose, scoped, use_scope},
};
use cursor::Cursor;
use formwork_core::path::Id;
use leptos::{ev, prelude::*};
use std::sync::Arc;

/// An editable table of any length, by the ARIA grid pattern.
///
/// An edit is state at `ID/ROW KEY/COLUMN ID` from its first letter, and is marked unsaved until
/// the app takes it with the grid's [handle](struct@DataGrid). Give the grid a height with CSS.
///
/// | Key | On a cell | In the editor |
/// |---|---|---|
/// | A letter | Replaces the text | |
/// | Enter, F2, a double click | Edits the text | Enter ends the edit and moves down |
/// | Arrows | Move; with Ctrl or ⌘, to the edge | After a letter, end the edit and move |
/// | Home, End, Page Up, Page Down | Move; Ctrl+Home and Ctrl+End, to a corner | |
/// | Delete, Backspace | Empty the cell | |
/// | Tab | Leaves the grid | Ends the edit and moves across |
/// | Escape | | Takes back this edit |
/// | Shift+Enter | | Breaks the line |
///
/// ```
/// # use {formwork::{prelude::*, Column}, leptos::prelude::*};
/// #[derive(Clone)]
/// struct Town { id: u32, name: String }
///
/// # fn towns(towns: Source<Town>) -> impl IntoView {
/// let columns = vec![
///     Column::new("id", "Number", |town: &Town| town.id.to_string()).read_only(),
///     Column::new("name", "Name", |town: &Town| town.name.clone()).width(240.0),
/// ];
/// view! { <DataGrid id="towns" label="Towns" source=towns key=|town| town.id columns/> }
/// # }
/// ```
#[component]
pub fn DataGrid<T, K, Key>(
    /// The grid is a scope with this id.
    #[prop(into)]
    id: Id,
    /// The rows.
    #[prop(into)]
    source: Source<T>,
    /// A row's key, which no other row has.
    key: Key,
    /// The columns, in order.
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
) -> impl IntoView
where
    T: Clone + Send + Sync + 'static,
    K: Into<Id>,
    Key: Fn(&T) -> K + Send + Sync + 'static,
{
    use_stylesheet(Sheet::GRID);
    scoped(id, move || {
        let columns: Arc<[Column<T>]> = columns.into();
        let (list, count) = (VirtualList::new(), columns.len());
        let cursor = Cursor::new(list, count);
        expose(DataGrid::new(use_scope()));
        Effect::new(move || {
            source.items().rows();
            cursor.follow_data();
        });

        let width: f64 = columns.iter().map(|column| column.width).sum();
        let titles = columns.clone();
        let cells = move |row: Row<T>| cell::cells(row, &columns, cursor);
        let mut shell = Shell::new(Template::new(source, key, cells), Sizing::Fixed(row_size));
        (shell.options.role, shell.options.has_sticky_header) = (Role::Grid, true);
        shell.header = Some((move || header(&titles)).into());
        shell
            .view(list)
            .attr("role", "grid")
            .attr("aria-label", move || label.get())
            .attr("aria-rowcount", move || source.total().map_or(-1, |total| total as i64 + 1))
            .attr("aria-colcount", count)
            .attr("data-fw-numbered", numbered)
            .add_any_attr(leptos::tachys::html::style::style(("--fw-columns", format!("{}px", width as u64))))
            .add_any_attr(ev::on(ev::keydown, move |press| keys::on_cell(cursor, &press)))
    })
}

fn header<T>(columns: &[Column<T>]) -> impl IntoView + use<T> {
    let title = |(column, place): (&Column<T>, usize)| {
        view! {
            <div role="columnheader" aria-colindex=place style:width=column.css_width() title=column.title.clone()>
                {column.title.clone()}
            </div>
        }
    };
    view! { <div role="row" aria-rowindex="1">{columns.iter().zip(1..).map(title).collect_view()}</div> }
}
