//! A model's columns.

use super::values::Display;
use crate::{culture::use_culture, grid::Column};
use formwork_core::model::{FieldOf, Member, Model, ModelType, ValueKind};
use leptos::prelude::*;

impl<T: Model> Column<T> {
    /// A read-only column for a field, with its label, its kind and any display [template](super::FieldTemplates).
    ///
    /// Call it in a component, where it finds the templates and the culture.
    pub fn of<V: ModelType>(field: FieldOf<T, V>) -> Self {
        Self::of_member(field.member())
    }

    /// [One](Self::of) for each field that holds a single value, but for the key and those that are marked otherwise.
    pub fn of_model() -> Vec<Self> {
        let info = T::describe();
        info.members()
            .iter()
            .filter(|it| it.is_listed() && !it.is_key)
            .cloned()
            .map(Self::of_member)
            .collect()
    }

    fn of_member(member: Member) -> Self {
        let info = member.info();
        let name = member.name;
        let title = untrack(|| use_culture().text(member.label));
        let display = Display::here();
        let follows_culture = matches!(
            info.kind,
            ValueKind::Choice(_)
                | ValueKind::Date
                | ValueKind::Time
                | ValueKind::DateTime
                | ValueKind::Instant
        );
        let width = match info.kind {
            ValueKind::Text | ValueKind::List(_) | ValueKind::Struct(_) => 240,
            ValueKind::DateTime | ValueKind::Instant => 180,
            _ => 128,
        };
        let kind = info.column_kind();
        let is_single = info.is_single();
        let mut column = Self::new(name, title, move |row| info.cell_text(&row.member_value(name)));
        if !is_single {
            column = column.unsortable().unfilterable();
        }
        if follows_culture || display.template(&member).is_some() {
            column = column.template(move |row, _| {
                let display = display.clone();
                let member = member.clone();
                move || display.member(&member, &row.read().member_value(name))
            });
        }
        column.kind(kind).width(width).read_only()
    }
}
