//! A model's inputs.

use super::templates::Around;
use crate::{
    browser::{IN_BROWSER, Sheet, random_id, use_stylesheet},
    container::Section,
    culture::use_culture,
    files::{FileBox, OneFileBox},
    form::{
        CheckBox, CheckList, DateBox, DateTimeBox, FormRows, Input, MultiSelect, NumberBox, Place, Select,
        TextBox, TimeBox, use_rows,
    },
    list::{Repeater, Row},
    markup::Reporter,
    state::use_scope,
};
use formwork_core::{
    model::{FieldOf, Member, ModelType, TypeInfo, ValueKind},
    path::Id,
    state::{Origin, Write},
};
use leptos::prelude::*;
use serde_json::{Map, Value};

#[derive(Debug, thiserror::Error)]
#[error("<Fields> is in no model: give its <Form> a model's schema, such as `schema=Student::schema()`")]
struct NoModel;

/// An input for each field of the form's model. In a section or a row, for each field of that part.
///
/// ```
/// # use {formwork::prelude::*, leptos::prelude::*};
/// #[derive(Clone, Default, serde::Serialize, serde::Deserialize, Model)]
/// struct Booking {
///     #[model(required)]
///     name: String,
///     arrival: Option<Date>,
/// }
///
/// # fn page(action: FormAction) -> impl IntoView {
/// view! {
///     <Form id="booking" value=Booking::default() schema=Booking::schema() action>
///         <Fields/>
///         <Submit>"Book"</Submit>
///     </Form>
/// }
/// # }
/// ```
#[component]
pub fn Fields(
    /// Leaves these out, such as to place them by hand.
    #[prop(optional)]
    except: Vec<Id>,
) -> impl IntoView {
    let info = Place::here().viewer_untracked().and_then(|(viewer, path)| viewer.schema.model()?.at(&path));
    let Some(info) = info else { return Reporter::here().in_place_of_view(NoModel) };
    editors(&info, &except)
}

fn editors(info: &TypeInfo, except: &[Id]) -> AnyView {
    let is_shown =
        |member: &&Member| !member.is_key && !member.is_hidden && !except.contains(&member.name.into());
    info.members().iter().filter(is_shown).cloned().map(editor).collect::<Vec<_>>().into_any()
}

/// The input for one field of a model: the nearest [template](super::FieldTemplates), or else the library's for its type.
#[component]
pub fn FieldEditor<M: ModelType, T: ModelType>(
    /// Such as `Student::STANDING`.
    field: FieldOf<M, T>,
) -> impl IntoView {
    editor(field.member())
}

fn editor(field: Member) -> AnyView {
    if let Some(template) = Around::here().editor(&field) {
        return template(field);
    }
    let info = field.info();
    match info.kind {
        ValueKind::Integer { .. } | ValueKind::Number => view! { <NumberBox field/> }.into_any(),
        ValueKind::Tick => view! { <CheckBox field/> }.into_any(),
        ValueKind::Date => view! { <DateBox field/> }.into_any(),
        ValueKind::Time => view! { <TimeBox field/> }.into_any(),
        ValueKind::DateTime | ValueKind::Instant => view! { <DateTimeBox field/> }.into_any(),
        ValueKind::File => view! { <OneFileBox field/> }.into_any(),
        ValueKind::Choice(_) => view! { <Select field/> }.into_any(),
        ValueKind::List(item) => list_editor(field, item()),
        ValueKind::Struct(_) if info.is_optional => view! { <OptionalPart field/> }.into_any(),
        ValueKind::Struct(_) => {
            let culture = use_culture();
            let title = move || culture.text(field.label);
            view! { <Section id=field.name title>{editors(&info, &[])}</Section> }.into_any()
        }
        _ => {
            let password = field.is_secret();
            view! { <TextBox field password/> }.into_any()
        }
    }
}

fn list_editor(field: Member, item: TypeInfo) -> AnyView {
    match item.kind {
        ValueKind::File => view! { <FileBox field/> }.into_any(),
        ValueKind::Choice(_) => view! { <CheckList field/> }.into_any(),
        ValueKind::Struct(_) => {
            let culture = use_culture();
            let label = field.label;
            view! { <Section title=move || culture.text(label)>{rows(field.name, item)}</Section> }.into_any()
        }
        _ => {
            let source: Vec<String> = Vec::new();
            view! { <MultiSelect field source text=String::clone free=true/> }.into_any()
        }
    }
}

/// A row needs a key to be added or removed.
fn rows(name: &'static str, item: TypeInfo) -> impl IntoView {
    use_stylesheet(Sheet::MODEL);
    let culture = use_culture();
    let rows = use_rows(name);
    let place = Place::here();
    let is_read_only = place.viewer_untracked().is_some_and(|(viewer, here)| {
        viewer.schema.rules_at(&here.child(name)).iter().any(|it| it.is_read_only())
    });
    let can_change = item.key().is_some() && !is_read_only;
    let item = StoredValue::new(item);
    let row = move |row: Row<Id>| {
        let name = move || culture.fill("Row {number}", &[("number", &(row.index() + 1).to_string())]);
        let remove = can_change.then(|| {
            view! { <button type="button" class="fw-button" on:click=move |_| rows.remove(row.key())>{move || culture.text("Remove")}</button> }
        });
        view! { <div class="fw-row" role="group" aria-label=name>{editors(&item.get_value(), &[])} {remove}</div> }
    };
    let add = move |_| {
        let Ok(key) = rows.push(&new_row(&item.read_value(), rows)) else { return };
        if let Some((viewer, here)) = place.viewer_untracked() {
            viewer.reveal(&here.child(name).child(key));
        }
    };
    view! {
        <Repeater id=name items=rows.keys() key=Id::clone children=row/>
        {can_change.then(|| view! { <button type="button" class="fw-button fw-add-row" on:click=add>{move || culture.text("Add a row")}</button> })}
    }
}

fn new_row(item: &TypeInfo, rows: FormRows) -> Value {
    let mut row = item.blank();
    if let Some(key) = item.key() {
        row[key.name] = new_key(key, || rows.next_key());
    }
    row
}

/// A text key is a random UUID, which suits a `String` and a `Uuid` alike.
pub(super) fn new_key(key: &Member, next_number: impl FnOnce() -> u64) -> Value {
    if matches!(key.info().kind, ValueKind::Integer { .. }) || !IN_BROWSER {
        return next_number().into();
    }
    let digits = random_id() + &random_id();
    format!(
        "{}-{}-4{}-8{}-{}",
        &digits[..8],
        &digits[8..12],
        &digits[12..15],
        &digits[15..18],
        &digits[18..30]
    )
    .into()
}

crate::input! {
    /// An `Option` of a struct: a checkbox, and the struct's inputs while that is ticked.
    OptionalPart of Option<Map<String, Value>>, edits [] {}
    |input| { optional_part(input) }
}

fn optional_part(input: Input<Option<Map<String, Value>>>) -> impl IntoView {
    use_stylesheet(Sheet::MODEL);
    let scope = use_scope();
    let place = Place::here();
    // Its inputs' text makes it a `Some` too, whatever has become of the saved value.
    let is_there = Memo::new(move |_| {
        place.viewer().is_some_and(|(viewer, path)| !viewer.merged(&path, false).is_null())
    });
    // What was typed before the last untick, for the next tick.
    let set_aside = StoredValue::new(Vec::new());
    let on_change = move |event| {
        let Some((node, here)) = scope.located() else { return };
        let typed = node
            .runtime
            .store
            .get()
            .input(&here)
            .map(|(path, it)| (path.clone(), Some(it.clone())))
            .collect();
        scope.reset();
        if !event_target_checked(&event) {
            set_aside.set_value(typed);
            return input.choose(None);
        }
        let mut earlier: Vec<Write> = set_aside.get_value();
        earlier.retain(|(path, _)| path.is_within(&here));
        node.runtime.write(earlier, Origin::Typing);
        if !is_there.get_untracked() {
            input.choose(Some(Map::new()));
        }
    };
    let checkbox = move || {
        view! {
            <div class="fw-tick">
                <input
                    type="checkbox"
                    id=input.element_id()
                    prop:checked=is_there
                    disabled=move || !input.is_editable()
                    on:change=on_change
                />
                {input.label_view()}
            </div>
        }
    };
    let parts = move || {
        let info = input.member().filter(|_| is_there.get())?.info();
        Some(untrack(|| view! { <div class="fw-part">{editors(&info, &[])}</div> }))
    };
    view! { <div class="fw-field">{checkbox}</div> {parts} }
}
