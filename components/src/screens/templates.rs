//! An app's own views for a field or a type, found by recursive lookup.

use formwork_core::model::{FieldOf, Member, ModelType};
use leptos::{context::Provider, prelude::*};
use serde::de::DeserializeOwned;
use serde_json::Value;
use std::{any::TypeId, sync::Arc};

pub(super) type EditorFn = Arc<dyn Fn(Member) -> AnyView + Send + Sync>;
pub(super) type DisplayFn = Arc<dyn Fn(&Value) -> AnyView + Send + Sync>;

#[derive(Clone, Copy, PartialEq)]
enum Target {
    Field { owner: TypeId, name: &'static str },
    Type(TypeId),
}

impl Target {
    fn field(member: &Member) -> Self {
        Self::Field { owner: member.owner, name: member.name }
    }
}

/// Editors and displays of the app's own, for [`FieldTemplates`].
///
/// ```
/// # use {formwork::prelude::*, leptos::prelude::*};
/// # #[derive(Clone, serde::Serialize, serde::Deserialize, Model)] enum Size { Small, Large }
/// let templates = Templates::new()
///     .editor_of_type::<Size, _>(|field| view! { <RadioGroup field/> })
///     .display_of_type(|date: Date| date.year());
/// ```
#[derive(Clone, Default)]
pub struct Templates {
    editors: Vec<(Target, EditorFn)>,
    displays: Vec<(Target, DisplayFn)>,
}

impl Templates {
    /// None.
    pub fn new() -> Self {
        Self::default()
    }

    /// The input for one field. Pass what `view` is given to an input, as its `field`.
    #[must_use]
    pub fn editor<M: ModelType, T: ModelType, V: IntoView + 'static>(
        self,
        field: FieldOf<M, T>,
        view: impl Fn(Member) -> V + Send + Sync + 'static,
    ) -> Self {
        self.with_editor(Target::field(&field.member()), view)
    }

    /// The input for every field of a type, or of an `Option` of it.
    #[must_use]
    pub fn editor_of_type<T: ModelType, V: IntoView + 'static>(
        self,
        view: impl Fn(Member) -> V + Send + Sync + 'static,
    ) -> Self {
        self.with_editor(Target::Type(T::describe().id), view)
    }

    /// How one field shows in a cell and in [`FieldValues`](super::FieldValues).
    #[must_use]
    pub fn display<M: ModelType, T: ModelType + DeserializeOwned, V: IntoView + 'static>(
        self,
        field: FieldOf<M, T>,
        view: impl Fn(T) -> V + Send + Sync + 'static,
    ) -> Self {
        self.with_display(Target::field(&field.member()), view)
    }

    /// How every field of a type shows. A `None` shows as nothing.
    #[must_use]
    pub fn display_of_type<T: ModelType + DeserializeOwned, V: IntoView + 'static>(
        self,
        view: impl Fn(T) -> V + Send + Sync + 'static,
    ) -> Self {
        self.with_display(Target::Type(T::describe().id), view)
    }

    fn with_editor<V: IntoView + 'static>(
        mut self,
        target: Target,
        view: impl Fn(Member) -> V + Send + Sync + 'static,
    ) -> Self {
        self.editors.push((target, Arc::new(move |member| view(member).into_any())));
        self
    }

    fn with_display<T: DeserializeOwned, V: IntoView + 'static>(
        mut self,
        target: Target,
        view: impl Fn(T) -> V + Send + Sync + 'static,
    ) -> Self {
        self.displays.push((target, Arc::new(move |value| T::deserialize(value).ok().map(&view).into_any())));
        self
    }
}

/// The templates above a place, the nearest last.
#[derive(Clone, Default)]
pub(super) struct Around(Vec<Arc<Templates>>);

impl Around {
    pub fn here() -> Self {
        use_context().unwrap_or_default()
    }

    pub fn editor(&self, member: &Member) -> Option<EditorFn> {
        self.0.iter().rev().find_map(|templates| best(&templates.editors, member))
    }

    pub fn display(&self, member: &Member) -> Option<DisplayFn> {
        self.0.iter().rev().find_map(|templates| best(&templates.displays, member))
    }
}

fn best<View: Clone>(registered: &[(Target, View)], member: &Member) -> Option<View> {
    let find = |wanted: Target| registered.iter().rev().find(|(target, _)| *target == wanted);
    find(Target::field(member)).or_else(|| find(Target::Type(member.info().id))).map(|(_, view)| view.clone())
}

/// Gives all inside it some [`Templates`]. Put it in a form, a page or a master, or around the site.
///
/// The nearest that has one for a field or its type wins, and there the field's comes first.
#[component]
pub fn FieldTemplates(
    /// The editors and displays.
    templates: Templates,
    children: Children,
) -> impl IntoView {
    let mut around = Around::here();
    around.0.push(Arc::new(templates));
    view! { <Provider value=around>{children()}</Provider> }
}
