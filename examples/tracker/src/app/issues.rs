//! The list of issues, and an issue's form.

use super::{HEADING, comments::Comments};
use crate::{
    api::{
        create_issue, delete_issue, get_issue, group_issues, list_components, list_issues, list_projects,
        update_issue,
    },
    model::{Component, Issue, Project, Status},
};
use formwork::{
    prelude::*,
    query::{Aggregate, Query},
};
use leptos::prelude::*;

const LABELS: [&str; 6] = ["accessibility", "bug", "design", "feature", "performance", "question"];

#[component]
pub fn Issues() -> impl IntoView {
    view! {
        <Page title="Issues">
            <Content region=HEADING><h1>"Issues"</h1></Content>
            <FieldTemplates templates=Templates::new().display_of_type(badge)>
                <IssueScreens/>
            </FieldTemplates>
        </Page>
    }
}

fn badge(status: Status) -> impl IntoView {
    match status {
        Status::Open => view! { <span class="badge">"Open"</span> },
        Status::InProgress => view! { <span class="badge started">"In progress"</span> },
        Status::Done => view! { <span class="badge done">"Done"</span> },
    }
}

#[component]
fn IssueScreens() -> impl IntoView {
    let records = Records::new(list_issues, get_issue)
        .with_groups(group_issues)
        .with_create(create_issue)
        .with_update(update_issue)
        .with_delete(delete_issue);
    let columns = vec![
        Column::of(Issue::TITLE).width(340),
        Column::of(Issue::PROJECT).width(140),
        Column::of(Issue::STATUS),
        Column::of(Issue::PRIORITY),
        Column::of(Issue::DUE),
        Column::of(Issue::HOURS).total(Aggregate::Sum).width(120),
        Column::of(Issue::LABELS),
    ];
    let below = |key: Id| key.as_str().parse().ok().map(|issue| view! { <Comments issue/> }).into_any();
    view! { <Crud id="issues" label="All issues" records columns below><IssueInputs/></Crud> }
}

#[component]
fn IssueInputs() -> impl IntoView {
    let projects = LocalResource::new(|| list_projects(Query::new().sort_ascending(Project::NAME), 0..1000));
    let project_names = move || {
        let (projects, _total) = projects.get().and_then(Result::ok).unwrap_or_default();
        projects.into_iter().map(|project| project.name).collect::<Vec<_>>()
    };
    let labels = LABELS.map(String::from).to_vec();
    view! {
        <div class="issue">
            <div>
                <TextBox field=Issue::TITLE/>
                <TextBox field=Issue::DESCRIPTION/>
                <MultiSelect field=Issue::LABELS source=labels text=String::clone free=true/>
                <FileBox field=Issue::ATTACHMENTS/>
            </div>
            <div>
                <Select field=Issue::PROJECT options=project_names/>
                <div class="pair"><Select field=Issue::STATUS/> <Select field=Issue::PRIORITY/></div>
                <div class="pair"><FieldEditor field=Issue::DUE/> <FieldEditor field=Issue::HOURS/></div>
                <FieldEditor field=Issue::REVIEW/>
                <TreeBox field=Issue::COMPONENTS source=components() text=|it: &Component| it.name.clone()/>
            </div>
        </div>
    }
}

fn components() -> TreeSource<Component> {
    let top = LocalResource::new(|| list_components(None));
    let top = Signal::derive(move || top.get().and_then(Result::ok).unwrap_or_default());
    TreeSource::new(top, |component: &Component| component.id.clone()).load_children(
        |component| component.has_parts,
        |component| async move { Ok(list_components(Some(component.id)).await?) },
    )
}
