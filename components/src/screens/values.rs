//! A model's values, to read.

use super::templates::{Around, DisplayFn};
use crate::{
    browser::{Sheet, use_stylesheet},
    culture::{Culture, use_culture},
    files::file_name,
    form::{Zone, written_date_time},
};
use formwork_core::{
    form::{Attachment, value},
    model::{Member, Model, TypeInfo, ValueKind},
    text::Time,
};
use leptos::prelude::*;
use serde_json::Value;

/// A record's fields with their labels, to read. It follows the display [templates](super::FieldTemplates).
#[component]
pub fn FieldValues<T: Model>(
    /// The record, or a signal of one.
    #[prop(into)]
    value: Signal<T>,
) -> impl IntoView {
    use_stylesheet(Sheet::MODEL);
    let display = Display::here();
    move || display.members(&T::describe(), &serde_json::to_value(&*value.read()).unwrap_or_default())
}

#[derive(Clone)]
pub(super) struct Display {
    templates: Around,
    culture: Culture,
}

impl Display {
    pub fn here() -> Self {
        Self { templates: Around::here(), culture: use_culture() }
    }

    pub fn template(&self, member: &Member) -> Option<DisplayFn> {
        self.templates.display(member)
    }

    /// Tracked.
    pub fn member(&self, member: &Member, value: &Value) -> AnyView {
        match self.template(member) {
            Some(template) => template(value),
            None => self.value(&member.info(), value),
        }
    }

    /// A field of another variant than an enum's own is not in the value.
    fn members(&self, info: &TypeInfo, value: &Value) -> AnyView {
        let is_shown = |member: &&Member| {
            let applies = member.when.is_none() || value.get(member.name).is_some();
            applies && !member.is_key && !member.is_hidden && !member.is_secret()
        };
        let entry = |member: &Member| {
            view! { <dt>{self.culture.text(member.label)}</dt> <dd>{self.member(member, &value[member.name])}</dd> }
        };
        view! { <dl class="fw-values-list">{info.members().iter().filter(is_shown).map(entry).collect_view()}</dl> }
            .into_any()
    }

    fn value(&self, info: &TypeInfo, value: &Value) -> AnyView {
        match &info.kind {
            _ if value.is_null() => ().into_any(),
            ValueKind::Struct(_) => self.members(info, value),
            ValueKind::File => Attachment::all_in(value).first().map(file_name).into_any(),
            ValueKind::List(item) => {
                let item = item();
                let entry = |value| view! { <li>{self.value(&item, value)}</li> };
                view! { <ul>{value.as_array().into_iter().flatten().map(entry).collect_view()}</ul> }
                    .into_any()
            }
            _ => self.text(info, value).unwrap_or_else(|| info.cell_text(value)).into_any(),
        }
    }

    fn text(&self, info: &TypeInfo, value: &Value) -> Option<String> {
        let culture = self.culture;
        Some(match info.kind {
            ValueKind::Integer { .. } | ValueKind::Number => culture.decimal(value::number(value)?, 0),
            ValueKind::Tick => culture.text(if value.as_bool()? { "Yes" } else { "No" }),
            ValueKind::Date => culture.notation().date(value::date(value)?),
            ValueKind::Time => value.as_str()?.parse::<Time>().ok()?.written(culture.clock()),
            ValueKind::DateTime => written_date_time(Zone::None.local(value)?, culture),
            ValueKind::Instant => written_date_time(Zone::Utc.local(value)?, culture),
            ValueKind::Choice(_) => culture.text(&info.cell_text(value)),
            _ => return None,
        })
    }
}
