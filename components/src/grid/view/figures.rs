//! Totals as text.

use crate::{culture::Culture, grid::state::summary::Summary};
use formwork_core::{
    grid::ColumnInfo,
    query::{Aggregate, Figure, GroupId, Operand},
    table::Kind,
    text::Notation,
};
use leptos::prelude::*;

pub fn name_of(aggregate: Aggregate, culture: Culture) -> String {
    match aggregate {
        Aggregate::Sum => culture.text("Sum"),
        Aggregate::Average => culture.text("Average"),
        Aggregate::Min => culture.text("Minimum"),
        Aggregate::Max => culture.text("Maximum"),
        _ => culture.text("Count"),
    }
}

/// A number has its column's decimal separator, since it stands among that column's cells.
pub fn written(figure: &Figure, kind: Option<&Kind>, culture: Culture) -> String {
    let mut notation = culture.notation();
    if let Some(&Kind::Number(decimal)) = kind
        && decimal != notation.decimal
    {
        notation = Notation { decimal, group: if decimal == ',' { '.' } else { ',' }, ..notation };
    }
    match figure {
        Figure::Nothing => "–".into(),
        Figure::Unknown => "?".into(),
        Figure::Value(Operand::Number(number)) => notation.number(*number, 0, true),
        Figure::Value(Operand::Date(date)) => notation.date(*date),
        Figure::Value(other) => other.to_string(),
    }
}

/// A total, for a cell.
#[derive(Clone, PartialEq)]
pub struct Written {
    pub name: String,
    pub value: String,
    /// Both, with any doubt about them.
    pub title: String,
}

/// A column's total in a group, if it has one. Tracked.
pub fn total(summary: &Summary, group: GroupId, column: &ColumnInfo, culture: Culture) -> Option<Written> {
    let (aggregate, figure) = summary.tally.read().figure(group, &column.id)?;
    let name = name_of(aggregate, culture);
    let mut value = written(&figure, column.kind(), culture);
    let mut title = format!("{name}: {value}");
    if figure == Figure::Unknown {
        title = culture.text("This total is too large, or is not known until the changes are saved.");
    } else if summary.tally.read().is_partial {
        value += "*";
        title = culture.text("Some unsaved changes may be missing from this total.");
    }
    Some(Written { name, value, title })
}
