//! A list of records, with a page for each.

use super::{
    FieldValues, RecordForm, Records,
    record_form::{FORM, scope_of},
};
use crate::{
    browser::{Sheet, after_settling, focus_in_place, focus_is_lost, use_stylesheet},
    culture::{Culture, use_culture},
    form::message_of,
    grid::{Column, DataGrid, FilterBar},
    markup::fresh,
    overlay::{Toast, Toasts, confirm, use_toasts},
    page::{use_address_query, use_route_url},
    state::{Node, scoped},
};
use formwork_core::{
    link::{decode_parameter, encode},
    model::Model,
    path::Id,
    state::Origin,
};
use leptos::{html, prelude::*};
use leptos_router::{NavigateOptions, hooks::use_navigate, location::Url};
use std::panic::Location;

const GRID: &str = "list";

#[derive(Clone, PartialEq)]
enum Screen {
    List,
    New,
    Record(Id),
}

impl Screen {
    fn of(parameter: &str) -> Option<Self> {
        let (name, value) = decode_parameter(parameter)?;
        match name.as_str() {
            "new" => Some(Self::New),
            "record" => Some(Self::Record(value.into())),
            _ => None,
        }
    }
}

struct Parts<T: Model> {
    records: Records<T>,
    label: StoredValue<TextProp>,
    url: Signal<Url>,
    navigate: Callback<String>,
    scope: StoredValue<Node>,
    culture: Culture,
    toasts: Toasts,
}

impl<T: Model> Clone for Parts<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: Model> Copy for Parts<T> {}

/// A searchable list of records, with new, edit and delete. It needs a `Router` above, and one page has one.
///
/// The address holds the list's query, and `record=KEY` or `new=`. The list marks the records that have a draft.
///
/// ```
/// # use {formwork::prelude::*, leptos::prelude::*};
/// #[derive(Clone, Default, serde::Serialize, serde::Deserialize, Model)]
/// struct Student {
///     id: u32,
///     #[model(required)]
///     name: String,
/// }
///
/// #[component]
/// fn Students(students: RwSignal<Vec<Student>>) -> impl IntoView {
///     view! { <Crud id="students" label="Students" records=students/> }
/// }
/// ```
#[component]
pub fn Crud<T: Model + Default>(
    /// It is a scope with this id.
    #[prop(into)]
    id: Id,
    /// What the records are called, such as "Students".
    #[prop(into)]
    label: TextProp,
    /// Where they live.
    #[prop(into)]
    records: Records<T>,
    /// The list's columns. The default is [`Column::of_model`].
    #[prop(optional)]
    columns: Option<Vec<Column<T>>>,
    /// Shown below a record's form, for its key.
    #[prop(optional, into)]
    below: Option<Callback<Id, AnyView>>,
    /// The form's inputs. The default is [`Fields`](super::Fields).
    #[prop(optional)]
    children: Option<ChildrenFn>,
) -> impl IntoView {
    use_stylesheet(Sheet::MODEL);
    scoped(id, move || {
        let navigate = crate::browser::browser_only(use_navigate);
        let navigate = Callback::new(move |address: String| {
            if let Some(navigate) = &navigate {
                navigate(&address, NavigateOptions { resolve: false, ..NavigateOptions::default() });
            }
        });
        let parts = Parts {
            records,
            label: StoredValue::new(label),
            url: use_route_url(),
            navigate,
            scope: StoredValue::new(Node::current()),
            culture: use_culture(),
            toasts: use_toasts(),
        };
        let columns = columns.unwrap_or_else(Column::of_model);
        let root = NodeRef::<html::Div>::new();
        let screen = Memo::new(move |_| {
            parts.url.read().search().split('&').find_map(Screen::of).unwrap_or(Screen::List)
        });
        Effect::watch(move || screen.track(), move |_, _, _| after_settling(move || take_focus(root)), false);
        let content = move |screen| match screen {
            Screen::New if records.can_create() => parts.page(None, children.clone(), None),
            Screen::Record(key) => parts.page(Some(key), children.clone(), below),
            Screen::List | Screen::New => parts.list(columns.clone()),
        };
        view! { <div class="fw-crud" node_ref=root>{fresh(move || screen.get(), content)}</div> }
    })
}

/// The link or the button that led here has gone.
fn take_focus(root: NodeRef<html::Div>) {
    let Some(root) = root.try_get_untracked().flatten().filter(|_| focus_is_lost()) else { return };
    if let Ok(Some(first)) = root.query_selector("h2, input") {
        focus_in_place(wasm_bindgen::JsCast::unchecked_ref(&first));
    }
}

impl<T: Model + Default> Parts<T> {
    /// It keeps the list's query. Tracked.
    fn address(self, screen: &Screen) -> String {
        let Some(url) = self.url.try_get() else { return String::new() };
        let own = match screen {
            Screen::List => String::new(),
            Screen::New => "new=".into(),
            Screen::Record(key) => format!("record={}", encode(key.as_str())),
        };
        let others = url.search().split('&').filter(|parameter| Screen::of(parameter).is_none());
        let parameters: Vec<&str> = others.chain([own.as_str()]).filter(|it| !it.is_empty()).collect();
        let mark = if parameters.is_empty() { "" } else { "?" };
        [url.path(), mark, &parameters.join("&")].concat()
    }

    fn go(self, screen: &Screen) {
        self.navigate.try_run(untrack(|| self.address(screen)));
    }

    /// Tracked.
    fn has_draft(self, key: Option<&Id>) -> bool {
        let Some(scope) = self.scope.try_get_value() else { return false };
        let Some(form) = scope.path().map(|here| here.child(scope_of(key)).child(FORM)) else { return false };
        scope.runtime.track_within(&form);
        scope.runtime.store.get().input(&form).next().is_some()
    }

    fn list(self, mut columns: Vec<Column<T>>) -> AnyView {
        let culture = self.culture;
        let link = move |row: Signal<T>| {
            let key = Memo::new(move |_| row.read().record_key());
            let has_draft = Memo::new(move |_| self.has_draft(Some(&key.read())));
            let text = move || match (has_draft.get(), self.records.can_update()) {
                (true, _) => culture.text("Draft"),
                (_, true) => culture.text("Edit"),
                (_, false) => culture.text("Open"),
            };
            let address = move || self.address(&Screen::Record(key.get()));
            view! { <a href=address tabindex="-1" data-draft=move || has_draft.get()>{text}</a> }
        };
        columns.insert(0, Column::template_only("fw:open", culture.text("Record"), link).width(116));
        let new = self.records.can_create().then(|| {
            let text = move || culture.text(if self.has_draft(None) { "New (draft)" } else { "New" });
            view! { <a class="fw-button fw-primary" href=move || self.address(&Screen::New)>{text}</a> }
        });
        view! {
            <div class="fw-crud-bar"><FilterBar grid=GRID search=true/> {new}</div>
            <DataGrid
                id=GRID
                label=self.label.get_value()
                source=self.records.source()
                key=T::record_key
                columns
                read_only=true
                query=use_address_query("")
                on_open=move |record: T| self.go(&Screen::Record(record.record_key()))
            />
        }
        .into_any()
    }

    fn page(
        self,
        key: Option<Id>,
        inputs: Option<ChildrenFn>,
        below: Option<Callback<Id, AnyView>>,
    ) -> AnyView {
        let Self { records, culture, toasts, .. } = self;
        let title = match &key {
            Some(key) if key.as_str().parse::<u64>().is_ok() => {
                culture.fill("Number {key}", &[("key", key.as_str())])
            }
            Some(_) => culture.text("Record"),
            None => culture.text("New"),
        };
        let below =
            key.clone().zip(below).map(|(key, below)| scoped(format!("below {key}"), || below.run(key)));
        let on_saved = move || {
            toasts.show(culture.text("Saved."));
            self.go(&Screen::List);
        };
        let deleted = key.clone().filter(|_| records.can_delete());
        let actions = move || deleted.clone().map(|key| self.delete_button(key));
        let body = match (key, inputs) {
            (Some(key), _) if !records.can_update() => self.values(key, actions()),
            (key, Some(children)) => view! { <RecordForm records key on_saved actions children/> }.into_any(),
            (key, None) => view! { <RecordForm records key on_saved actions/> }.into_any(),
        };
        view! {
            <h2 tabindex="-1">
                <a href=move || self.address(&Screen::List)>{move || self.label.read_value().get()}</a>
                " / " {title}
            </h2>
            {body}
            {below}
        }
        .into_any()
    }

    fn values(self, key: Id, actions: Option<AnyView>) -> AnyView {
        let record = LocalResource::new(move || self.records.get(key.clone()));
        let values = move || match record.get() {
            Some(Ok(Some(value))) => view! { <FieldValues<T> value/> }.into_any(),
            Some(Ok(None)) => self.culture.text("Someone else has deleted this record.").into_any(),
            Some(Err(error)) => self.culture.text(&message_of(&error)).into_any(),
            None => self.culture.text("Loading…").into_any(),
        };
        view! { {values} <div class="fw-actions">{actions}</div> }.into_any()
    }

    fn delete_button(self, key: Id) -> AnyView {
        let on_click = move |_| wasm_bindgen_futures::spawn_local(self.delete(key.clone()));
        view! { <button type="button" class="fw-button" on:click=on_click>{move || self.culture.text("Delete")}</button> }
            .into_any()
    }

    async fn delete(self, key: Id) {
        let Self { records, culture, toasts, .. } = self;
        let Some(scope) = self.scope.try_get_value() else { return };
        let Some(draft) = scope.path().map(|here| here.child(scope_of(Some(&key)))) else { return };
        let question = confirm(culture.text("Delete this record? This cannot be undone."));
        if !question.ok(culture.text("Delete")).dangerous().await {
            return;
        }
        let refusal = match records.delete(key.clone()).await {
            Ok(reply) => reply.problems.first().map(|problem| culture.problem(problem)),
            Err(error) => Some(culture.text(&message_of(&error))),
        };
        if let Some(refusal) = refusal {
            return toasts.show(Toast::error(refusal));
        }
        let writes = scope.runtime.store.get().discard(&draft);
        scope.runtime.write(writes, Origin::Code(Location::caller()));
        toasts.show(culture.text("Deleted."));
        self.go(&Screen::List);
    }
}
