//! What changes a table as a whole: a column's rules, its name, and its end.

use super::Open;
use crate::dialog::{Buttons, CloseButton, closing};
use formwork::{Kind, prelude::*, rule::length};
use leptos::prelude::*;
use serde::{Deserialize, Serialize};

pub(super) const COLUMN_DIALOG: &str = "column";
pub(super) const RENAME_DIALOG: &str = "rename";
pub(super) const DELETE_DIALOG: &str = "delete";

const CHOICE: &str = "One of a list";

#[derive(Clone, Serialize, Deserialize)]
struct Rules {
    kind: String,
    list: Option<List>,
    is_required: bool,
}

#[derive(Clone, Serialize, Deserialize)]
struct List {
    choices: String,
}

#[derive(Clone, Serialize, Deserialize)]
struct Naming {
    name: String,
}

#[component]
pub(super) fn ColumnDialog(open: Open) -> impl IntoView {
    // Keyed by the column, so that a draft that outlasts a reload cannot land on another.
    let form = move || {
        let column = open.grid.get()?.current_column()?;
        Some(untrack(|| scoped(column.clone(), || column_form(open, column.to_string()))))
    };
    view! { <Dialog id=COLUMN_DIALOG title="Column rules" actions=|| ()>{form}</Dialog> }
}

fn column_form(open: Open, column: String) -> impl IntoView {
    let table = open.table.get_value();
    let now = table.rules(&column);
    let title = open.column(&column).map(|column| column.title);
    let value = Rules {
        kind: Kind::NAMED.iter().find(|(kind, _)| *kind == now.kind).map_or(CHOICE, |(_, name)| name).into(),
        list: Some(List {
            choices: if let Kind::Choice(choices) = &now.kind { choices.join("\n") } else { String::new() },
        }),
        is_required: now.is_required,
    };
    let action = closing(move |Rules { kind, list, is_required }| {
        let choices =
            list.iter().flat_map(|list| list.choices.lines()).map(str::trim).filter(|line| !line.is_empty());
        let mut rules = now.clone();
        let named = Kind::NAMED.into_iter().find(|(_, name)| *name == kind);
        rules.kind =
            named.map_or_else(|| Kind::Choice(choices.map(String::from).collect()), |(kind, _)| kind);
        rules.is_required = is_required;
        table.set_rules(&column, rules)
    });
    let options: Vec<&str> = Kind::NAMED.iter().map(|(_, name)| *name).chain([CHOICE]).collect();
    let schema =
        Schema::new().require(["kind", "list/choices"]).section("list", Condition::equals("kind", CHOICE));
    view! {
        <p class="muted">"For “" {title} "”, the column of the current cell. No text is changed."</p>
        <Form id="rules" value schema action>
            <Select id="kind" label="Type" options/>
            <Section id="list"><TextBox id="choices" label="Choices" hint="One on each line." lines=4/></Section>
            <CheckBox id="is_required" label="Required"/>
            <Buttons ok="Apply"/>
        </Form>
    }
}

#[component]
pub(super) fn RenameDialog(open: Open) -> impl IntoView {
    let collections = use_collections();
    let form = move || {
        let action = closing(move |Naming { name }| collections.rename(&open.id.read_value(), name.trim()));
        let schema = Schema::new().require(["name"]).field("name", [length(..=200)]);
        view! { <Form id="naming" value=Naming { name: open.name() } schema action><TextBox id="name" label="Name"/><Buttons ok="Apply"/></Form> }
    };
    view! { <Dialog id=RENAME_DIALOG title="Rename the table" actions=|| ()>{form()}</Dialog> }
}

#[component]
pub(super) fn DeleteDialog(open: Open) -> impl IntoView {
    let collections = use_collections();
    let delete = FormAction::new(move |(): ()| async move {
        collections.delete(&open.id.get_value()).await?;
        open.leave.try_run(());
        Ok(())
    });
    let actions =
        move || view! { <CloseButton/> <ActionButton action=delete>"Delete for good"</ActionButton> };
    view! {
        <Dialog id=DELETE_DIALOG title="Delete the table" actions>
            <p>"“" {move || open.name()} "” and its history will be gone for all its members. This cannot be undone."</p>
        </Dialog>
    }
}
