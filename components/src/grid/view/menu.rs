//! A column's menu.

use super::filter;
use crate::{
    grid::state::controller::Grid,
    overlay::{MenuItem, menu},
};
use formwork_core::{
    grid::{ColumnChange, Command, Direction},
    path::Id,
};
use leptos::prelude::*;

struct Item {
    text: &'static str,
    is_offered: bool,
    command: Command,
}

fn items(grid: Grid, id: &Id, place: usize, is_sortable: bool) -> Vec<Item> {
    let query = grid.layout.query();
    let arranged = grid.layout.arranged();
    let first = usize::from(grid.settings.checked.is_some());
    let is_sorted = query.sort.iter().any(|sort| sort.field == *id);
    let sorts_others = is_sortable && query.sort.iter().any(|sort| sort.field != *id);
    let item = |text, is_offered, change| Item {
        text,
        is_offered,
        command: Command::Column(Some(id.clone()), change),
    };
    let sort = |descends| ColumnChange::Sort { descends: Some(descends), adds: false };
    let then_by = |descends| ColumnChange::Sort { descends, adds: true };
    vec![
        item("Sort ascending", is_sortable, sort(false)),
        item("Sort descending", is_sortable, sort(true)),
        item("Then by this, ascending", sorts_others, then_by(Some(false))),
        item("Then by this, descending", sorts_others, then_by(Some(true))),
        item("Do not sort by this", is_sorted, then_by(None)),
        item("Freeze up to here", arranged.frozen != place + 1, ColumnChange::Freeze),
        item("Unfreeze", arranged.frozen > first, ColumnChange::Unfreeze),
        item("Move earlier", place > first, ColumnChange::Shift(Direction::Back)),
        item("Move later", place + 1 < arranged.columns.len(), ColumnChange::Shift(Direction::Onward)),
        item("Hide", arranged.columns.len() > first + 1, ColumnChange::Hide),
        item("Show hidden columns", !grid.layout.get().hidden.is_empty(), ColumnChange::ShowAll),
        Item { text: "Clear all filters", is_offered: query.is_filtered(), command: Command::ClearFilters },
    ]
}

pub fn view(grid: Grid, id: &Id) -> Option<AnyView> {
    let place = grid.layout.place_of(id)?;
    let column = grid.layout.at(place)?;
    let kind = column.kind().filter(|_| column.is_filterable);
    let item_view = move |Item { text, command, .. }: Item| {
        view! { <MenuItem on_select=move || _ = grid.run(command.clone())>{grid.culture.text(text)}</MenuItem> }
    };
    let offered = items(grid, id, place, column.is_sortable).into_iter().filter(|item| item.is_offered);
    let close = Callback::new(move |()| grid.close_popup());
    let commands = menu(grid.layout.title(id), close, || offered.map(item_view).collect_view().into_any());
    let filter = kind.map(|kind| filter::view(grid, id.clone(), kind.clone()));
    Some(view! { {filter} {commands} }.into_any())
}
