//! What an input takes from a model's field.

use super::Settings;
use crate::{culture::use_culture, form::editor::Place};
use formwork_core::{
    model::{FieldOf, Member, ModelType},
    path::Id,
};
use leptos::prelude::*;
use std::{marker::PhantomData, sync::Arc};

/// Says that an input can edit the fields of one [kind](crate::model::kind). [`input!`](crate::input) implements it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot edit a field of the kind `{Kind}`",
    label = "this field needs another input",
    note = "<FieldEditor> chooses the input by the field's type"
)]
pub trait Edits<Kind> {}

/// A model's field, as the `field` of the input `I`.
///
/// A typed path such as `Student::NAME` converts to one if `I` can edit it. So does any [`Member`], unchecked.
pub struct ModelField<I> {
    /// Behind a function, so that an app with no model carries none of its code.
    fill_in: Box<dyn FnOnce(&mut Settings) -> Id + Send + Sync>,
    input: PhantomData<fn() -> I>,
}

impl<I> ModelField<I> {
    /// Gives the input's id.
    pub(super) fn fill_in(self, settings: &mut Settings) -> Id {
        (self.fill_in)(settings)
    }
}

impl<I> From<Member> for ModelField<I> {
    fn from(member: Member) -> Self {
        Self { fill_in: Box::new(move |settings| fill_in(member, settings)), input: PhantomData }
    }
}

impl<I: Edits<T::Kind>, M: ModelType, T: ModelType> From<FieldOf<M, T>> for ModelField<I> {
    fn from(field: FieldOf<M, T>) -> Self {
        field.member().into()
    }
}

/// The input's own props win.
fn fill_in(member: Member, settings: &mut Settings) -> Id {
    let culture = use_culture();
    let translated = |english: &'static str| TextProp::from(move || culture.text(english));
    settings.label.get_or_insert_with(|| translated(member.label));
    settings.hint = settings.hint.take().or(member.hint.map(translated));
    settings.is_secret |= member.is_secret();
    let schema_has_rules =
        Place::here().viewer_untracked().is_some_and(|(it, _)| it.schema.model().is_some());
    if !schema_has_rules {
        settings.rules.extend(member.all_rules());
    }
    let id = member.name.into();
    settings.member = Some(Arc::new(move || member.clone()));
    id
}
