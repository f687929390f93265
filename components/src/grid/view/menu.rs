//! What a column's popup offers: its filter, its sort, its total, and a menu for groups and the layout.

use super::{figures, filter};
use crate::{
    grid::state::controller::{Grid, Manner},
    overlay::{MenuItem, menu},
};
use formwork_core::{
    grid::{ColumnChange, ColumnInfo, Command, Direction},
    path::Id,
    query::Aggregate,
};
use leptos::prelude::*;

struct Item {
    text: &'static str,
    is_offered: bool,
    command: Command,
}

#[derive(Clone, Copy)]
struct Offers<'a> {
    grid: Grid,
    column: &'a ColumnInfo,
}

impl Offers<'_> {
    fn item(self, text: &'static str, is_offered: bool, change: ColumnChange) -> Item {
        Item { text, is_offered, command: Command::Column(Some(self.column.id.clone()), change) }
    }

    fn sorts(self) -> Vec<Item> {
        let ColumnInfo { id, is_sortable, .. } = self.column;
        let query = self.grid.layout.query();
        let is_sorted = query.sort.iter().any(|sort| sort.field == *id);
        let sorts_others = *is_sortable && query.sort.iter().any(|sort| sort.field != *id);
        let sort = |descends| ColumnChange::Sort { descends: Some(descends), adds: false };
        let then_by = |descends| ColumnChange::Sort { descends, adds: true };
        vec![
            self.item("Sort ascending", *is_sortable, sort(false)),
            self.item("Sort descending", *is_sortable, sort(true)),
            self.item("Then by this, ascending", sorts_others, then_by(Some(false))),
            self.item("Then by this, descending", sorts_others, then_by(Some(true))),
            self.item("Do not sort by this", is_sorted, then_by(None)),
        ]
    }

    fn groups(self) -> Vec<Item> {
        let group = self.grid.layout.query().group;
        let is_grouped = group.contains(&self.column.id);
        let may_group = self.column.is_groupable() && !is_grouped;
        let has_groups = !group.is_empty();
        vec![
            self.item("Group by this", may_group, ColumnChange::Group { adds: false }),
            self.item("Then group by this", may_group && has_groups, ColumnChange::Group { adds: true }),
            self.item("Do not group by this", is_grouped, ColumnChange::Ungroup),
            Item { text: "Open all groups", is_offered: has_groups, command: Command::OpenGroups(true) },
            Item { text: "Close all groups", is_offered: has_groups, command: Command::OpenGroups(false) },
        ]
    }

    fn layout(self, place: usize) -> Vec<Item> {
        let layout = self.grid.layout;
        let arranged = layout.arranged();
        let first = usize::from(self.grid.settings.checked.is_some());
        let is_filtered = layout.query().is_filtered();
        vec![
            self.item("Freeze up to here", arranged.frozen != place + 1, ColumnChange::Freeze),
            self.item("Unfreeze", arranged.frozen > first, ColumnChange::Unfreeze),
            self.item("Move earlier", place > first, ColumnChange::Shift(Direction::Back)),
            self.item(
                "Move later",
                place + 1 < arranged.columns.len(),
                ColumnChange::Shift(Direction::Onward),
            ),
            self.item("Hide", arranged.columns.len() > first + 1, ColumnChange::Hide),
            self.item("Show hidden columns", !layout.get().hidden.is_empty(), ColumnChange::ShowAll),
            Item { text: "Clear all filters", is_offered: is_filtered, command: Command::ClearFilters },
        ]
    }

    fn total(self) -> Option<AnyView> {
        let Self { grid, column } = self;
        let aggregates = column.aggregates();
        if aggregates.is_empty() {
            return None;
        }
        let totals = grid.layout.query().totals;
        let chosen = totals.iter().find(|total| total.field == column.id).map(|total| total.aggregate);
        let option = |(at, aggregate): (usize, &Aggregate)| {
            let name = figures::name_of(*aggregate, grid.culture);
            view! { <option value=at selected=chosen == Some(*aggregate)>{name}</option> }
        };
        let id = column.id.clone();
        let on_change = move |event| {
            let aggregate = event_target_value(&event).parse().ok().and_then(|at: usize| aggregates.get(at));
            grid.run_in(
                Manner::Still,
                Command::Column(Some(id.clone()), ColumnChange::Total(aggregate.copied())),
            );
        };
        let select = view! {
            <label class="fw-total">
                {grid.culture.text("Total")}
                <select class="fw-input" on:change=on_change>
                    <option value="">{grid.culture.text("(none)")}</option>
                    {aggregates.iter().enumerate().map(option).collect_view()}
                </select>
            </label>
        };
        Some(select.into_any())
    }
}

pub fn view(grid: Grid, id: &Id) -> Option<AnyView> {
    let place = grid.layout.place_of(id)?;
    let column = grid.layout.at(place)?;
    let offers = Offers { grid, column: &column };
    let kind = column.kind().filter(|_| column.is_filterable);
    let filter = kind.map(|kind| filter::view(grid, id.clone(), kind.clone()));

    let button = move |Item { text, command, .. }: Item| {
        let on_click = move |_| {
            grid.close_popup();
            grid.run(command.clone());
        };
        view! { <button type="button" on:click=on_click>{grid.culture.text(text)}</button> }
    };
    let sorts = offers.sorts().into_iter().filter(|item| item.is_offered).map(button).collect_view();

    let menu_item = move |Item { text, command, .. }: Item| {
        view! { <MenuItem on_select=move || _ = grid.run(command.clone())>{grid.culture.text(text)}</MenuItem> }
    };
    let items = offers.groups().into_iter().chain(offers.layout(place)).filter(|item| item.is_offered);
    let close = Callback::new(move |()| grid.close_popup());
    let own_items = || grid.settings.column_menu.and_then(|items| items.try_run(id.clone()));
    let commands =
        menu(grid.layout.title(id), close, || (items.map(menu_item).collect_view(), own_items()).into_any());
    Some(view! { {filter} {sorts} {commands} {offers.total()} }.into_any())
}
