//! The form.

use super::{
    Editor, FormAction, default_summary,
    deliver::KEY,
    editor::Place,
    enter::{GroupButtons, enter_in_input},
    send::Sending,
    submission::BeforeSending,
};
use crate::{
    browser::{Sheet, use_stylesheet},
    markup::Reporter,
    state::{Node, Scope, expose, scoped, track_quietly, use_scope, view_keep},
};
use formwork_core::{
    form::{Document, Problem, Schema, Values},
    path::{Id, Locator, Path},
    state::{Change, Keep, Origin},
};
use leptos::prelude::*;
use serde::{Serialize, de::DeserializeOwned};
use serde_json::Value;
use std::{panic::Location, sync::Arc};

/// What a form edits: any value that serde can write, or a signal of one.
#[derive(Clone)]
pub struct FormValue(Arc<dyn Fn() -> serde_json::Result<Value> + Send + Sync>);

impl<T: Serialize + Send + Sync + 'static> From<T> for FormValue {
    fn from(value: T) -> Self {
        Self(Arc::new(move || serde_json::to_value(&value)))
    }
}

impl FormValue {
    pub(super) fn json(&self) -> serde_json::Result<Value> {
        self.0()
    }
}

#[derive(Debug, thiserror::Error)]
#[error("the value of the form `{0}` cannot be written as JSON: {1}")]
struct NotJson(Id, serde_json::Error);

/// A [`Form`](fn@Form), as [`use_form`] and lookups find it.
#[derive(Clone, Copy)]
pub struct Form {
    pub(super) place: Place,
    scope: Scope,
    action: Option<FormAction>,
    /// The form's path when input came back into it.
    restored: RwSignal<Option<Path>>,
    keep: Keep,
    /// What a provider around the form does before each action.
    pub(crate) before_sending: Option<BeforeSending>,
}

/// The nearest form.
pub fn use_form() -> Option<Form> {
    use_context()
}

/// The value at a path from the nearest scope of a form, if it can be read as a `T`.
///
/// It includes what is typed, and needs no input to show it. In a row it follows the row.
pub fn use_field<T: DeserializeOwned + PartialEq + Send + Sync + 'static>(
    path: impl Into<Locator>,
) -> Signal<Option<T>> {
    let place = Place::here();
    let locator = path.into();
    let read = move |_: Option<&Option<T>>| {
        let (viewer, here) = place.viewer()?;
        let path = locator.resolve(&here);
        viewer.schema.read(&viewer.at(&path), &path).ok()
    };
    Memo::new(read).into()
}

/// A draft over a value, with a schema that checks it and an action that takes it.
///
/// Each input in it shows the member of `value` that its path names, until the user changes
/// that. `value` itself is never written. All view state in the form is part of its data.
///
/// ```
/// # use {formwork::{prelude::*, rule::*}, leptos::prelude::*};
/// #[derive(Clone, Default, serde::Serialize, serde::Deserialize)]
/// struct Booking { name: String, seats: Option<u8> }
///
/// #[component]
/// fn BookingForm(booking: RwSignal<Booking>) -> impl IntoView {
///     let schema = Schema::new().require(["name"]).field("seats", [range(1..=8)]);
///     let save = FormAction::new(move |new: Booking| async move { Ok(booking.set(new)) });
///     view! {
///         <Form id="booking" value=booking schema action=save>
///             <TextBox id="name" label="Name"/>
///             <NumberBox id="seats" label="Seats"/>
///             <Submit>"Book"</Submit>
///         </Form>
///     }
/// }
/// ```
#[component]
pub fn Form(
    /// The form is a scope with this id.
    #[prop(into)]
    id: Id,
    /// What lies beneath the input. A change to it shows in the fields that have none.
    #[prop(optional, into)]
    value: Option<FormValue>,
    /// The rules.
    #[prop(optional, into)]
    schema: Signal<Schema>,
    /// Runs when the form is submitted and passes its rules.
    #[prop(optional)]
    action: Option<FormAction>,
    children: Children,
) -> impl IntoView {
    use_stylesheet(Sheet::FORM);
    scoped(id.clone(), move || {
        let reporter = Reporter::here();
        let editor = Editor::provide(Memo::new_with_compare(
            move |_| {
                let json = value.as_ref().map_or(Ok(Value::Null), |value| value.json());
                let json = json.map_err(|error| reporter.report_while_alive(NotJson(id.clone(), error)));
                let schema = schema.get();
                (Arc::new(schema.clone()), Arc::new(Document::new(json.unwrap_or_default(), &schema)))
            },
            |_, _| true,
        ));
        let form = Form::new(action);
        let buttons = GroupButtons::provide();
        let on_key = move |event| {
            if let Some(input) = enter_in_input(&event) {
                buttons.press_for(&input, &event);
            }
        };
        let on_submit = move |event: web_sys::SubmitEvent| {
            // A form in a dialog may lie within another.
            event.stop_propagation();
            event.prevent_default();
            form.submit();
        };
        let on_reset = move |event: web_sys::Event| {
            event.stop_propagation();
            event.prevent_default();
            form.discard();
        };
        let summary = default_summary();
        let children = children();
        // Until it hydrates, a form with this method goes nowhere, so a password cannot end up in the address.
        view! {
            <form id=editor.element_id.clone() class="fw-form" method="dialog" novalidate on:submit=on_submit on:reset=on_reset on:keydown=on_key>
                {summary} {children}
            </form>
        }
    })
}

impl Form {
    fn new(action: Option<FormAction>) -> Self {
        let scope = use_scope();
        let restored = RwSignal::new(untrack(|| scope.path().filter(|_| scope.has_changes())));
        let before_sending = use_context();
        let form = Self { place: Place::here(), scope, action, restored, keep: view_keep(), before_sending };
        Node::current().runtime.listen(move |changes, origin| {
            let Some(here) = untrack(|| scope.path()) else { return };
            let is_ours = |change: &Change| change.is_input() && change.path.is_within(&here);
            let is_restore = origin == Origin::Restore;
            if !changes.iter().any(is_ours) {
                return;
            }
            // A draft from another device brings its key along.
            if !is_restore
                && changes.iter().all(|change| change.path != here.child(KEY))
                && let Some(node) = &scope.node()
            {
                node.runtime.write(vec![(here.child(KEY), None)], origin);
            }
            if is_restore || restored.read_untracked().is_some() {
                restored.set(if is_restore { Some(here) } else { None });
            }
        });
        provide_context(form);
        expose(form);
        form
    }

    /// The data as a `T`, without the sections that do not apply. It runs no rule. Reactive.
    ///
    /// This reads all of it. For one field use [`use_field`], and for a total [`FormRows::sum`](super::FormRows::sum).
    pub fn read<T: DeserializeOwned>(self) -> Result<T, Problem> {
        let (viewer, root) = self.place.viewer().ok_or_else(|| Problem::new("", "The form has gone."))?;
        viewer.schema.read(&viewer.schema.sent(&viewer.document()), &root)
    }

    /// Replaces the input, so that the form reads as `value`.
    #[track_caller]
    pub fn fill(self, value: &impl Serialize) -> Result<(), Problem> {
        let value = serde_json::to_value(value).map_err(|error| Problem::new("", error.to_string()))?;
        if let Some((viewer, root)) = self.place.viewer_untracked() {
            viewer.runtime.write(
                untrack(|| viewer.writes_for(&root, &value, self.keep)),
                Origin::Code(Location::caller()),
            );
        }
        Ok(())
    }

    /// Checks the form and runs its action, as its default button does.
    pub fn submit(self) {
        self.send(None, None);
    }

    pub(super) fn send(self, group: Option<String>, action: Option<FormAction>) {
        let delivery = action.or(self.action).map(FormAction::delivery);
        Sending { place: self.place, group, keep: self.keep, before_sending: self.before_sending }
            .start(delivery);
    }

    /// Drops the input, and hides the errors.
    #[track_caller]
    pub fn discard(self) {
        self.scope.reset();
        self.hide_problems();
    }

    pub(crate) fn hide_problems(self) {
        if let Some((viewer, _)) = &self.place.viewer_untracked() {
            viewer.forget_findings(&|_| true);
        }
    }

    /// Whether it holds any input. Reactive.
    pub fn has_changes(self) -> bool {
        self.scope.has_changes()
    }

    /// Whether it is being checked or its action is running. Reactive.
    pub fn is_sending(self) -> bool {
        self.place.viewer().is_some_and(|(viewer, _)| viewer.findings(|findings| findings.is_sending))
    }

    /// Whether its input is a draft from earlier, which has not been changed since. Reactive.
    pub fn is_restored(self) -> bool {
        track_quietly(&self.restored);
        self.restored.try_get_untracked().flatten().is_some_and(|at| Some(at) == self.scope.path())
            && self.has_changes()
    }
}
