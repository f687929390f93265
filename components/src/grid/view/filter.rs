//! A column's filter: typed text, and by the column's kind a range or a list of its values.

use crate::{
    form::enter_in_input,
    grid::state::{controller::Grid, local::Unlisted, signals::read, task::Task},
    markup::live,
};
use formwork_core::{
    grid::{ColumnChange, Command},
    path::Id,
    query::{Operand, Test, ValueCount, local::MOST_VALUES},
    table::Kind,
};
use leptos::prelude::*;
use web_sys::{Event, HtmlInputElement, KeyboardEvent};

#[derive(Clone, PartialEq)]
enum Values {
    Loading,
    /// A choice's options have no counts where a server gives none.
    Listed {
        values: Vec<ValueCount>,
        has_counts: bool,
    },
    Unlisted(Unlisted),
    Failed(String),
}

#[derive(Clone, Copy)]
struct Filter {
    grid: Grid,
    column: StoredValue<Id>,
    /// What is picked, which a server may not have been asked yet.
    picked: RwSignal<Option<Test>>,
}

pub fn view(grid: Grid, column: Id, kind: Kind) -> AnyView {
    let layout = grid.layout.get();
    let typed = layout.filters.get(&column).cloned();
    let picked = layout.picked.into_iter().find(|filter| filter.field == column).map(|filter| filter.test);
    let filter = Filter { grid, column: StoredValue::new(column), picked: RwSignal::new(picked) };
    let by_kind = match kind {
        Kind::Number(_) | Kind::Date(_) => Some(filter.range(kind)),
        _ => filter.values(kind),
    };
    let label = grid.culture.text("Filter");
    view! {
        <input
            class="fw-input"
            aria-label=label.clone()
            placeholder=label
            value=typed
            on:input=move |event| filter.change(ColumnChange::Filter(event_target_value(&event)))
            on:keydown=move |key| close_on_enter(grid, &key)
        />
        <span>{grid.culture.text("Words, or =text, >5, <>. Just = finds empty cells.")}</span>
        {by_kind}
    }
    .into_any()
}

fn close_on_enter(grid: Grid, key: &KeyboardEvent) {
    if enter_in_input(key).is_some() {
        key.prevent_default();
        grid.close_popup();
    }
}

/// Whether a value passes what is picked.
fn is_ticked(picked: Option<&Test>, text: &String) -> bool {
    match picked {
        Some(Test::OneOf(texts)) => texts.contains(text),
        Some(Test::NoneOf(texts)) => !texts.contains(text),
        _ => true,
    }
}

/// What is picked once a value is ticked, or no longer is.
fn toggled(picked: Option<Test>, text: String) -> Option<Test> {
    let toggle = |mut texts: Vec<String>| {
        match texts.iter().position(|other| *other == text) {
            Some(at) => drop(texts.remove(at)),
            None => texts.push(text.clone()),
        }
        texts
    };
    match picked {
        Some(Test::OneOf(texts)) => Some(Test::OneOf(toggle(texts))),
        Some(Test::NoneOf(texts)) => Some(toggle(texts)).filter(|texts| !texts.is_empty()).map(Test::NoneOf),
        _ => Some(Test::NoneOf(vec![text])),
    }
}

impl Filter {
    fn change(self, change: ColumnChange) {
        self.grid.run_at_pause(Command::Column(Some(self.column.get_value()), change));
    }

    fn pick(self, test: Option<Test>) {
        self.picked.set(test.clone());
        self.change(ColumnChange::Pick(test));
    }

    fn range(self, kind: Kind) -> AnyView {
        let (from, to) = match self.picked.get_untracked() {
            Some(Test::Range { from, to }) => (from, to),
            _ => (None, None),
        };
        let from = StoredValue::new(from);
        let to = StoredValue::new(to);
        let end = |label: &str, own: StoredValue<Option<Operand>>| {
            let first = own.read_value().as_ref().map(|operand| operand.to_typed(&kind));
            let is_date = matches!(kind, Kind::Date(_));
            let kind = kind.clone();
            let on_input = move |event: Event| {
                let input: HtmlInputElement = event_target(&event);
                let operand = Operand::from_typed(input.value().trim(), &kind);
                let operand = Some(operand).filter(|operand| !matches!(operand, Operand::Text(_)));
                let is_invalid = operand.is_none() && !input.value().trim().is_empty();
                _ = input.set_attribute("aria-invalid", &is_invalid.to_string());
                own.set_value(operand);
                let test = match (from.get_value(), to.get_value()) {
                    (None, None) => None,
                    (from, to) => Some(Test::Range { from, to }),
                };
                self.pick(test);
            };
            view! {
                <label>
                    <span>{self.grid.culture.text(label)}</span>
                    <input
                        class="fw-input"
                        type=if is_date { "date" } else { "text" }
                        value=first
                        on:input=on_input
                        on:keydown=move |key| close_on_enter(self.grid, &key)
                    />
                </label>
            }
        };
        view! { <div class="fw-range">{end("From", from)} {end("To", to)}</div> }.into_any()
    }

    /// Counts the values in the rows that the other columns' filters let through.
    fn load(self, kind: &Kind, values: RwSignal<Values>, task: Task) -> bool {
        let Some(rows) = self.grid.rows.get_untracked() else { return false };
        let column = self.column.get_value();
        let mut query = self.grid.layout.query().matching();
        query.filters.retain(|filter| filter.field != column);
        let listed = |values: Vec<ValueCount>| match values.len() {
            ..=MOST_VALUES => Values::Listed { values, has_counts: true },
            _ => Values::Unlisted(Unlisted::TooMany),
        };
        values.set(Values::Loading);
        if !rows.data.is_remote() {
            let counting = self.grid.rows.order.question(query).values(column);
            task.start(
                async move { _ = values.try_set(counting.await.map_or_else(Values::Unlisted, listed)) },
            );
        } else if let Some(counting) = rows.data.values(column, query) {
            let failed = |cause: Error| Values::Failed(cause.to_string());
            task.start(async move { _ = values.try_set(counting.await.map_or_else(failed, listed)) });
        } else if let Kind::Choice(choices) = kind {
            let choices = choices.iter().map(|choice| ValueCount::new(choice, 0)).collect();
            values.set(Values::Listed { values: choices, has_counts: false });
        } else {
            return false;
        }
        true
    }

    fn values(self, kind: Kind) -> Option<AnyView> {
        let culture = self.grid.culture;
        let values = RwSignal::new(Values::Loading);
        let task = Task::new();
        if !self.load(&kind, values, task) {
            return None;
        }
        let kind = StoredValue::new(kind);
        let note = move |text: String| view! { <p>{text}</p> }.into_any();
        let content = move || {
            Some(match values.get() {
                Values::Loading => note(culture.text("Loading…")),
                Values::Listed { values, has_counts } => self.list(values, has_counts),
                Values::Unlisted(Unlisted::NotLoaded) => {
                    note(culture.text("Values are listed once all rows have loaded."))
                }
                Values::Unlisted(Unlisted::TooMany) => {
                    note(culture.text("There are too many values to list."))
                }
                Values::Failed(cause) => {
                    let retry = move |_| _ = self.load(&kind.get_value(), values, task);
                    view! {
                        <p role="alert">{cause}</p>
                        <button type="button" class="fw-button" on:click=retry>{culture.text("Try again")}</button>
                    }
                    .into_any()
                }
            })
        };
        Some(view! { <div class="fw-values" role="group" aria-label=culture.text("Values")>{live::view(content)}</div> }.into_any())
    }

    /// It is one stop for the Tab key, and arrow keys go through it.
    fn list(self, values: Vec<ValueCount>, has_counts: bool) -> AnyView {
        let culture = self.grid.culture;
        let is_all = move || read(self.picked, Option::is_none);
        let is_some =
            move || !is_all() && read(self.picked, |picked| *picked != Some(Test::OneOf(Vec::new())));
        let toggle_all =
            move |_| self.pick(if untrack(is_all) { Some(Test::OneOf(Vec::new())) } else { None });
        let entry = move |ValueCount { text, count, .. }: ValueCount| {
            let shown = if text.is_empty() { culture.text("(empty)") } else { text.clone() };
            let own = text.clone();
            let is_ticked = move || read(self.picked, |picked| is_ticked(picked.as_ref(), &own));
            let toggle = move |_| self.pick(toggled(self.picked.get_untracked(), text.clone()));
            view! {
                <label>
                    <input type="checkbox" tabindex="-1" prop:checked=is_ticked on:change=toggle/>
                    <span>{shown}</span>
                    <small>{has_counts.then(|| culture.number(count as f64))}</small>
                </label>
            }
        };
        view! {
            <label>
                <input type="checkbox" prop:checked=is_all prop:indeterminate=is_some on:change=toggle_all/>
                <span>{culture.text("(all)")}</span>
            </label>
            {values.into_iter().map(entry).collect_view()}
        }
        .into_any()
    }
}
