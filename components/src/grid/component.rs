//! The component, which puts a grid together.

use super::{
    column::{Column, Spec},
    handle,
    input::{self, drag::Drag},
    state::{
        checked::Checked,
        controller::{Grid, Settings, Shown},
        data::{Data, Given},
        drafts::Drafts,
        layout::Layout,
        order::Order,
        popup::Popup,
        rows::ViewRows,
        signals::{Shared, read},
        surface::Surface,
        upkeep::keep_up,
    },
    view::{fling, header, popups, row, totals},
    work::{duplicates::follow_duplicates, print::follow_printing, requests::fulfil},
};
use crate::{
    browser::{Sheet, after_settling, use_stylesheet},
    culture::use_culture,
    form::Bind,
    list::{
        Shell, Template,
        engine::{IndexOf, Role, Sizing},
    },
    markup::live,
    source::Source,
    state::{expose, scoped, use_state},
};
use formwork_core::{
    grid::{GridLayout, Rows},
    list::Selection,
    path::Id,
    query::Query,
};
use gloo::timers::callback::Timeout;
use leptos::prelude::*;
use std::{
    collections::BTreeSet,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
};
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;

/// An editable table of any length and width, by the ARIA grid pattern. Give it a height with CSS.
///
/// An edit is state at `ID/ROW KEY/COLUMN ID` from its first letter, and is marked unsaved until
/// the app takes it with the grid's [handle](struct@crate::DataGrid). `docs/grid-keys.md` lists the keys.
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
/// # // A server renders it too, and asks a remote source for nothing.
/// # let remote = || formwork::QuerySource::new(100, |_| async { Ok(formwork::PageOf::new([])) }).into();
/// # let html = Owner::new().with(|| towns(remote()).to_html());
/// # assert!(html.contains(r#"aria-label="Name""#) && html.contains(r#"aria-busy="true""#), "{html}");
/// ```
#[component]
pub fn DataGrid<T, K, Key>(
    /// The grid is a scope with this id.
    #[prop(into)]
    id: Id,
    /// The rows. A [`QuerySource`](crate::QuerySource) sorts and filters them itself. For any other, the grid does, and loads all of it.
    #[prop(into)]
    source: Source<T>,
    /// A row's key, which no other row has.
    key: Key,
    /// The columns, in their first order.
    #[prop(optional)]
    columns: Vec<Column<T>>,
    /// Columns that change at run time, from a reactive function. They come after any `columns`.
    #[prop(optional, into)]
    changing_columns: Option<Callback<(), Vec<Column<T>>>>,
    /// The accessible name.
    #[prop(into)]
    label: TextProp,
    /// A row's height in px.
    #[prop(default = 32.0)]
    row_size: f64,
    /// Shows each row's number, counting the header as 1, as a spreadsheet does.
    #[prop(optional)]
    numbered: bool,
    /// How many of the first columns stay in view, until the user chooses.
    #[prop(optional)]
    frozen: usize,
    /// Refuses all edits.
    #[prop(optional, into)]
    read_only: Signal<bool>,
    /// Lets the user delete rows, and add them at the end. An added row's key is a text that sorts by time.
    #[prop(optional)]
    add_and_delete: bool,
    /// The row's key and the column's id of each cell to mark as conflicting.
    #[prop(optional, into)]
    conflicts: Signal<BTreeSet<(Id, Id)>>,
    /// The ids of some columns. The rows that are the same in all of them are marked, whatever their capitals.
    #[prop(optional, into)]
    duplicates: Option<Signal<Vec<Id>>>,
    /// Gives more [`MenuItem`](fn@crate::MenuItem)s for the menu of the column with an id.
    #[prop(optional, into)]
    column_menu: Option<Callback<Id, AnyView>>,
    /// Where the layout is remembered. The default is control state, which lasts as long as the tab.
    #[prop(optional, into)]
    layout: Option<Bind<GridLayout>>,
    /// Where the sort, the filters, the search, the groups and the totals live, such as [in the address](crate::use_address_query). The default is in the layout.
    #[prop(optional, into)]
    query: Option<Bind<Query>>,
    /// Adds checkboxes that select rows. For a `QuerySource`, [`Selection::all`] means all that match the query.
    #[prop(optional, into)]
    selection: Option<Bind<Selection>>,
    /// Is called for Enter, a double click or a second tap on a cell that takes no edits, and for Ctrl+Enter on any.
    #[prop(optional, into)]
    on_open: Option<Callback<T>>,
) -> impl IntoView
where
    T: Clone + Send + Sync + 'static,
    K: Into<Id>,
    Key: Fn(&T) -> K + Send + Sync + 'static,
{
    use_stylesheet(Sheet::GRID);
    scoped(id, move || {
        let checkboxes = if selection.is_some() { Some(Column::checkboxes()) } else { None };
        let fixed: Vec<Column<T>> = checkboxes.into_iter().chain(columns).collect();
        let columns: Shared<Arc<[Column<T>]>> = Shared::uncompared(move || {
            let changing = changing_columns.and_then(|columns| columns.try_run(())).unwrap_or_default();
            fixed.iter().cloned().chain(changing).collect()
        });
        let specs = Shared::uncompared(move || {
            let has_groups = source.items().remote().is_none_or(|remote| remote.has_groups());
            let specs = columns.read().iter().map(|column| column.spec.clone()).collect::<Vec<_>>();
            specs.into_iter().map(|spec| if has_groups { spec } else { spec.unsummarizable() }).collect()
        });
        let given = Given { source, key: Arc::new(move |item| key(item).into()), columns, on_open };
        let parts = Parts {
            specs,
            data: Box::new(move |query, is_held| given.erased(query, is_held)),
            layout,
            query,
            selection,
            frozen,
            numbered,
            read_only,
            add_and_delete,
            conflicts,
            column_menu,
        };
        let grid = parts.assemble();
        if let Some(columns) = duplicates {
            follow_duplicates(grid, columns);
        }
        grid_view(grid, label, row_size)
    })
}

/// Gives the rows for a query. They stay as they are while the second signal holds.
type DataFor = Box<dyn FnOnce(Signal<Query>, Signal<bool>) -> Shared<Arc<dyn Data>>>;

/// The props, without the rows' type.
struct Parts {
    specs: Shared<Arc<[Spec]>>,
    data: DataFor,
    layout: Option<Bind<GridLayout>>,
    query: Option<Bind<Query>>,
    selection: Option<Bind<Selection>>,
    frozen: usize,
    numbered: bool,
    read_only: Signal<bool>,
    add_and_delete: bool,
    conflicts: Signal<BTreeSet<(Id, Id)>>,
    column_menu: Option<Callback<Id, AnyView>>,
}

impl Parts {
    fn assemble(self) -> Grid {
        let kept =
            self.layout.unwrap_or_else(|| use_state("fw:layout", GridLayout::default).control().into());
        let layout = Layout::new(self.specs, kept, self.query, self.frozen);
        let shown = Shown::default();
        // While a cell is being edited, its row must stay where it is.
        let is_held: Signal<bool> =
            Memo::new(move |_| shown.editor.read().is_some() || shown.is_detailing.get()).into();
        let data = (self.data)(Signal::derive(move || layout.query()), is_held);
        let drafts = Drafts::new();
        let rows =
            ViewRows::new(data, layout, Order::new(data, layout, drafts, use_culture(), is_held), drafts);
        let settings = Settings {
            read_only: self.read_only,
            add_and_delete: self.add_and_delete,
            conflicts: self.conflicts,
            checked: self.selection.map(|selection| Checked::new(selection, rows)),
            column_menu: self.column_menu,
            on_request: fulfil,
        };
        let grid = Grid::new(layout, rows, drafts, Surface::new(layout, self.numbered), shown, settings);
        keep_up(grid);
        grid
    }
}

fn grid_view(grid: Grid, label: TextProp, row_size: f64) -> impl IntoView {
    expose(handle::DataGrid { grid });
    let mut template = Template::new(grid.rows.keys(), Id::clone, |_| ());
    template.stand_in_role = Some("rowheader");
    let mut shell = Shell::new(template, Sizing::Fixed(row_size));
    shell.schedule_start = schedule_first_rows;
    shell.options.role = Role::Grid;
    shell.options.has_sticky_ends = true;
    shell.options.sketch = Some(fling::sketch(grid, row_size));
    shell.options.decorate = Some(Box::new(move |element, shown| row::paint(grid, element, shown)));
    // Each try is a search, and after a sort none succeeds.
    shell.options.index_of =
        Some(IndexOf { find: Callback::new(move |key| find_near_view(grid, &key)), most_tries: 3 });
    shell.header = Some((move || header::view(grid)).into());
    shell.footer = Some((move || totals::view(grid)).into());
    shell.empty = Some((move || no_match(grid)).into());
    attach_once_mounted(grid);
    let columns = move || grid.layout.arranged().columns.len();
    let width = move || format!("{}px", grid.layout.arranged().width_of(columns()));
    let row_count = move || match grid.rows.counted() {
        Some(rows) => (1 + rows.count() + usize::from(totals::has_totals(grid))).to_string(),
        None => "-1".into(),
    };
    let is_finding = move || read(grid.shown.popup, |popup| matches!(popup, Some(Popup::Find { .. })));
    shell
        .view(grid.surface.list)
        .attr("role", "grid")
        .attr("aria-label", live::attribute(move || Some(label.get())))
        .attr("aria-multiselectable", "true")
        .attr("aria-readonly", live::attribute(move || live::aria_flag(grid.is_read_only())))
        .attr("aria-busy", live::attribute(move || live::aria_flag(grid.rows.is_busy())))
        .attr("aria-rowcount", live::attribute(move || Some(row_count())))
        .attr("aria-colcount", live::attribute(move || Some(columns().to_string())))
        .attr("data-fw-numbered", grid.surface.gutter > 0)
        .attr("data-editing", live::flag(move || grid.editor().is_some()))
        .attr("data-finding", live::flag(is_finding))
        .add_any_attr(leptos::tachys::html::style::style(("--fw-columns", width)))
}

/// Building a page and a screen of cells in one task would keep the user waiting.
///
/// A page's first grid is slower still, since the browser compiles its code meanwhile. So it does not share a frame's task either.
fn schedule_first_rows(build: Box<dyn FnOnce()>) {
    static HAS_RUN: AtomicBool = AtomicBool::new(false);
    if HAS_RUN.swap(true, Ordering::Relaxed) {
        after_settling(build);
    } else {
        Timeout::new(0, build).forget();
    }
}

fn no_match(grid: Grid) -> impl IntoView {
    let text = move || {
        if grid.layout.query().is_filtered() { Some(grid.culture.text("No rows match.")) } else { None }
    };
    view! { <div class="fw-stand-in">{live::text(text)}</div> }
}

/// For the list, which asks where a row in view or the one with the focus has gone.
fn find_near_view(grid: Grid, key: &Id) -> Option<usize> {
    let rows = grid.rows.get_untracked()?;
    let place = untrack(|| grid.place());
    let near =
        if place.key.as_ref() == Some(key) { Some(place.cursor.row) } else { grid.surface.row_in_view() };
    rows.find(key, near.unwrap_or(place.cursor.row))
}

fn attach_once_mounted(grid: Grid) {
    let owner = Owner::current().map(|owner| owner.downgrade());
    grid.surface.list.act(move |engine| {
        let Some(root) = engine.rows_element().parent_element() else { return };
        let Some(owner) = owner.and_then(|owner| owner.upgrade()) else { return };
        engine.pin(Some(grid.place().cursor.row));
        owner.with(|| attach(grid, root.unchecked_ref()));
    });
}

fn attach(grid: Grid, root: &HtmlElement) {
    grid.surface.attach(root);
    let drag = Drag::new(grid);
    input::keyboard::listen(grid, root);
    input::composition::listen(grid, root);
    input::pointer::listen(grid, root, drag.clone());
    input::touch::listen(grid, root, drag);
    input::focus_events::listen(grid, root);
    input::clipboard::listen(grid);
    follow_printing(grid);
    popups::mount(grid, root);
}
