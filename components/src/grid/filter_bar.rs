//! A bar that shows a grid's filters and groups, and takes them off.

use super::{
    handle::DataGrid,
    state::controller::{Grid, Manner},
    view::find::search_box,
};
use crate::{
    browser::{Sheet, use_stylesheet},
    culture::Culture,
    markup::{Icon, fresh, live},
    state::use_scope,
};
use formwork_core::{
    grid::{ColumnChange, Command},
    path::{Id, Locator},
    query::{Operand, Test},
    table::Kind,
};
use leptos::prelude::*;

/// A list of values is cut short after so many.
const MOST_NAMED: usize = 3;

/// A button for each column that a grid is filtered or grouped by, which takes that off, and one to clear all filters.
///
/// It also says how many rows are selected. With nothing to show it takes no room, so without `search` put it below the grid, where it moves no cell.
///
/// ```
/// # use {formwork::{prelude::*, FilterBar}, leptos::prelude::*};
/// # fn page(source: Source<String>, columns: Vec<Column<String>>) -> impl IntoView {
/// view! {
///     <FilterBar grid="names" search=true/>
///     <DataGrid id="names" label="Names" source key=String::clone columns/>
/// }
/// # }
/// ```
#[component]
pub fn FilterBar(
    /// The way to the grid, such as its id.
    #[prop(into)]
    grid: Locator,
    /// Adds an input that searches all columns.
    #[prop(optional)]
    search: bool,
) -> impl IntoView {
    view! { <div class="fw-filter-bar">{with_grid(grid, move |grid| content(grid, search))}</div> }
}

/// A view of the grid that a locator leads to, while that is there.
pub(super) fn with_grid(grid: Locator, content: impl Fn(Grid) -> AnyView + Send + Sync + 'static) -> AnyView {
    use_stylesheet(Sheet::GRID);
    let scope = use_scope();
    let locator = StoredValue::new(grid);
    let find = move || {
        scope.find::<DataGrid>(locator.try_get_value()?).and_then(|it| it.with(|handle| handle.grid)).ok()
    };
    // A grid that is built anew has other signals.
    let which = move || find().map(|grid| grid.shown.place);
    fresh(which, move |_| find().map(&content).into_any()).into_any()
}

fn content(grid: Grid, has_search_box: bool) -> AnyView {
    let culture = grid.culture;
    let search_box = if has_search_box { Some(search_box(grid, move || grid.run_waiting())) } else { None };
    let chips = move || {
        let query = grid.layout.query();
        let mut fields: Vec<&Id> = query.filters.iter().map(|filter| &filter.field).collect();
        fields.dedup();
        let of_field = |field: &Id| {
            let columns = grid.layout.columns();
            let kind = grid.layout.declared(field).and_then(|at| columns[at].kind()).unwrap_or(&Kind::Text);
            let tests = query.filters.iter().filter(|filter| filter.field == *field);
            let tests: Vec<String> = tests.map(|filter| describe(&filter.test, kind, culture)).collect();
            let text = format!("{}: {}", grid.layout.title(field), tests.join("; "));
            chip(grid, text, Command::Column(Some(field.clone()), ColumnChange::ClearFilter))
        };
        let mut chips: Vec<AnyView> = fields.into_iter().map(of_field).collect();
        if !has_search_box && !query.search.is_empty() {
            chips.push(chip(
                grid,
                format!("{}: {}", culture.text("Search"), query.search),
                Command::Search(String::new()),
            ));
        }
        if query.is_filtered() {
            let clear = move |_| take_off(grid, Command::ClearFilters);
            chips.push(view! { <button type="button" class="fw-button" on:click=clear>{culture.text("Clear filters")}</button> }.into_any());
        }
        for field in query.group {
            let text = culture.fill("Grouped by {column}", &[("column", &grid.layout.title(&field))]);
            chips.push(chip(grid, text, Command::Column(Some(field), ColumnChange::Ungroup)));
        }
        Some(chips.into_any())
    };
    let selected = grid.settings.checked.map(|checked| {
        let text = move || match checked.count() {
            Some(0) => None,
            Some(count) => {
                Some(culture.fill("{count} selected", &[("count", &culture.number(count as f64))]))
            }
            None => Some(culture.text("All that match are selected")),
        };
        view! { <span role="status">{live::text(text)}</span> }
    });
    view! { {search_box} {live::view(chips)} {selected} }.into_any()
}

/// The button is about to go, so the grid takes the focus.
fn take_off(grid: Grid, command: Command) {
    grid.run_in(Manner::Still, command);
    grid.take_focus();
}

fn chip(grid: Grid, text: String, command: Command) -> AnyView {
    let title = grid.culture.text("Take this off");
    view! {
        <button type="button" class="fw-button fw-chip" title=title on:click=move |_| take_off(grid, command.clone())>
            <span>{text}</span>
            {Icon::CLOSE.view()}
        </button>
    }
    .into_any()
}

fn describe(test: &Test, kind: &Kind, culture: Culture) -> String {
    let written = |operand: &Operand| match operand {
        Operand::Date(date) => culture.notation().date(*date),
        _ => operand.to_typed(kind),
    };
    match test {
        Test::Words(words) => words.clone(),
        Test::Compare(comparison, operand) => format!("{} {}", comparison.sign(), written(operand)),
        Test::Range { from: Some(from), to: Some(to) } => format!("{} – {}", written(from), written(to)),
        Test::Range { from: Some(from), .. } => format!(">= {}", written(from)),
        Test::Range { to: Some(to), .. } => format!("<= {}", written(to)),
        Test::Empty => culture.text("(empty)"),
        Test::NotEmpty => culture.fill("not {values}", &[("values", &culture.text("(empty)"))]),
        Test::OneOf(texts) => list(texts, culture),
        Test::NoneOf(texts) => culture.fill("not {values}", &[("values", &list(texts, culture))]),
        _ => String::new(),
    }
}

fn list(texts: &[String], culture: Culture) -> String {
    let name = |text: &String| if text.is_empty() { culture.text("(empty)") } else { text.clone() };
    let named = texts.iter().take(MOST_NAMED).map(name).collect::<Vec<_>>().join(", ");
    match texts.len().saturating_sub(MOST_NAMED) {
        _ if texts.is_empty() => culture.text("(none)"),
        0 => named,
        more => culture.fill(
            "{values} and {count} more",
            &[("values", &named), ("count", &culture.number(more as f64))],
        ),
    }
}
