//! Sorts, filters, groups, totals, resizes, moves, freezes and hides a column.

use super::{
    column::{ColumnInfo, Holds},
    command::ColumnChange,
    layout::GridLayout,
    range::{Cell, Direction},
    scene::Scene,
};
use crate::query::Filter;

/// The layout after a change, unless the column does not allow it.
pub(super) fn changed(column: &ColumnInfo, change: ColumnChange, scene: &Scene) -> Option<GridLayout> {
    if column.holds == Holds::Checkboxes {
        return None;
    }
    let id = &column.id;
    let place = scene.place_of(id);
    let mut layout = scene.layout.clone();
    match change {
        ColumnChange::CycleSort { .. } | ColumnChange::Sort { .. } if !column.is_sortable => return None,
        ColumnChange::Filter(_) | ColumnChange::Pick(_) if !column.is_filterable => return None,
        ColumnChange::Group { .. } if !column.is_groupable() => return None,
        ColumnChange::CycleSort { adds } => {
            let descends = match layout.sort.iter().find(|(own, _)| own == id) {
                None => Some(false),
                Some((_, false)) => Some(true),
                Some((_, true)) => None,
            };
            layout.sort_by(id, descends, adds);
        }
        ColumnChange::Sort { descends, adds } => layout.sort_by(id, descends, adds),
        ColumnChange::Filter(typed) if typed.is_empty() => _ = layout.filters.remove(id),
        ColumnChange::Filter(typed) => _ = layout.filters.insert(id.clone(), typed),
        ColumnChange::Pick(test) => {
            layout.picked.retain(|filter| filter.field != *id);
            layout.picked.extend(test.map(|test| Filter { field: id.clone(), test }));
        }
        ColumnChange::ClearFilter => layout.clear_filter(id),
        ColumnChange::Group { adds } => {
            let outer = layout.group.iter().filter(|other| adds && *other != id);
            layout.group_by(outer.chain([id]).cloned().collect());
        }
        ColumnChange::Ungroup => {
            layout.group_by(layout.group.iter().filter(|other| *other != id).cloned().collect());
        }
        ColumnChange::Total(aggregate) => _ = layout.totals.insert(id.clone(), aggregate),
        ColumnChange::Resize(width) => layout.set_width(id, width),
        ColumnChange::Widen(by) => {
            layout.set_width(id, scene.arranged.columns[place?].width.saturating_add_signed(by));
        }
        ColumnChange::Shift(direction) => {
            layout.move_to(scene.columns, id, &neighbour(place?, direction, scene)?.id);
        }
        ColumnChange::MoveTo(other) => layout.move_to(scene.columns, id, &other),
        ColumnChange::Freeze => layout.frozen = Some(place? + 1 - GridLayout::checkboxes_in(scene.columns)),
        ColumnChange::Unfreeze => layout.frozen = Some(0),
        ColumnChange::Hide => {
            layout.hidden.insert(id.clone());
            // A filter that cannot be seen could not be taken off.
            layout.clear_filter(id);
        }
        ColumnChange::ShowAll => layout.hidden.clear(),
    }
    Some(layout)
}

fn neighbour<'a>(place: usize, direction: Direction, scene: &'a Scene) -> Option<&'a ColumnInfo> {
    scene.column_at(Cell::new(0, place).moved(direction, 1, scene.bounds()).column)
}
