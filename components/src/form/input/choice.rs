//! The options of a select, a radio group or a checkbox list.

use crate::form::field::InputField;
use formwork_core::{form::value, model::Variant};
use leptos::prelude::*;
use serde_json::Value;

/// An option. A text converts to one that is its own label, and so does a pair of value and label.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Choice {
    pub(super) value: String,
    pub(super) label: String,
}

impl From<&str> for Choice {
    fn from(text: &str) -> Self {
        (text, text).into()
    }
}

impl From<String> for Choice {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

impl<V: ToString, L: Into<String>> From<(V, L)> for Choice {
    fn from((value, label): (V, L)) -> Self {
        Self { value: value.to_string(), label: label.into() }
    }
}

/// Options: an array or a vector of what converts to a [`Choice`], or a reactive function that gives a vector.
#[derive(Clone, Copy)]
pub struct Choices(Signal<Vec<Choice>>);

impl<C: Into<Choice>, const N: usize> From<[C; N]> for Choices {
    fn from(choices: [C; N]) -> Self {
        Vec::from(choices).into()
    }
}

impl<C: Into<Choice>> From<Vec<C>> for Choices {
    fn from(choices: Vec<C>) -> Self {
        Self(Signal::stored(choices.into_iter().map(Into::into).collect()))
    }
}

impl<C: Into<Choice>, F: Fn() -> Vec<C> + Send + Sync + 'static> From<F> for Choices {
    fn from(choices: F) -> Self {
        Self(Signal::derive(move || choices().into_iter().map(Into::into).collect()))
    }
}

impl Choices {
    /// The variants of a field's enum, in the culture's words.
    pub(super) fn of_model(field: InputField) -> Self {
        let variants = field.member().map(|member| member.info().variants()).unwrap_or_default();
        let choice =
            move |variant: &Variant| Choice::from((variant.name, field.culture().text(variant.label)));
        Self(Signal::derive(move || variants.iter().map(choice).collect()))
    }

    /// The options, and after them each chosen value that is not among them, so that none is dropped unseen.
    pub(super) fn with_chosen(self, field: InputField) -> Memo<Vec<Choice>> {
        field.offers(move || {
            let options = self.0.get();
            let chosen = chosen(field);
            !chosen.is_empty()
                && chosen.iter().all(|value| options.iter().any(|option| option.value == *value))
        });
        Memo::new(move |_| {
            let mut choices = self.0.get();
            let missing: Vec<String> = chosen(field)
                .into_iter()
                .filter(|value| !choices.iter().any(|it| it.value == *value))
                .collect();
            choices.extend(missing.into_iter().map(Choice::from));
            choices
        })
    }
}

/// The values that a field holds, as text. Tracked.
pub(super) fn chosen(field: InputField) -> Vec<String> {
    let values = match field.json() {
        Value::Array(values) => values,
        value => vec![value],
    };
    values.iter().filter_map(value::text).filter(|text| !text.is_empty()).map(Into::into).collect()
}
