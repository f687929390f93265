//! Finds text in all rows, which the browser's own find cannot see, and replaces it. A remote source is searched instead.

use crate::{
    form::enter_in_input,
    grid::{
        state::{
            controller::{Grid, Manner},
            popup::message,
            signals::read,
        },
        work::{
            replace::{replace_all, replace_in_current_cell},
            seek::{self, Sought, Start},
        },
    },
    markup::live,
};
use formwork_core::grid::{Command, Wanted};
use leptos::prelude::*;
use web_sys::KeyboardEvent;

fn button(grid: Grid, text: &str, press: impl Fn() + 'static) -> AnyView {
    let press: Box<dyn Fn()> = Box::new(press);
    view! { <button type="button" class="fw-button" on:click=move |_| press()>{grid.culture.text(text)}</button> }.into_any()
}

/// What the user has typed and ticked, which outlasts the bar.
#[derive(Clone, Copy, Default)]
pub struct Typed {
    sought: RwSignal<Sought>,
    with: RwSignal<String>,
}

#[derive(Clone, Default)]
enum Status {
    #[default]
    Nothing,
    Found,
    Said(String),
}

#[derive(Clone, Copy)]
struct Bar {
    grid: Grid,
    typed: Typed,
    replaces: bool,
    status: RwSignal<Status>,
}

impl Bar {
    /// What is ticked counts only while it shows.
    fn sought(self) -> Option<Sought> {
        let typed = self.typed.sought.get_untracked();
        let sought = if self.replaces {
            Sought { is_strict: true, ..typed }
        } else {
            Sought::text(&typed.wanted.text)
        };
        if !sought.wanted.text.is_empty() || sought.wanted.is_whole_cell { Some(sought) } else { None }
    }

    fn find(self, start: Start) {
        let Some(sought) = self.sought() else { return self.status.set(Status::Nothing) };
        seek::find(self.grid, sought, start, Manner::Scrolling, move |has_found| {
            self.status.try_set(if has_found {
                Status::Found
            } else {
                Status::Said(self.grid.culture.text("No matches"))
            });
        });
    }

    fn change(self, change: impl FnOnce(&mut Sought)) {
        self.typed.sought.update(change);
        self.find(Start::Here);
    }

    fn replace(self) {
        if let Some(sought) = self.sought() {
            replace_in_current_cell(self.grid, &sought, &self.typed.with.get_untracked());
            self.find(Start::Next);
        }
    }

    fn replace_all(self) {
        let Some(sought) = self.sought() else { return };
        let culture = self.grid.culture;
        self.status.set(Status::Said(culture.text("Replacing…")));
        replace_all(self.grid, sought, self.typed.with.get_untracked(), move |replaced| {
            if self.status.is_disposed() {
                return;
            }
            let text = match replaced {
                None => culture.text("Nothing was replaced, since you went on before it was done."),
                Some(Ok(count)) => {
                    culture.fill("Cells changed: {count}", &[("count", &culture.number(count as f64))])
                }
                Some(Err(notice)) => message(notice, culture),
            };
            self.status.try_set(Status::Said(text));
        });
    }

    fn tick(self, label: &str, option: fn(&mut Wanted) -> &mut bool) -> AnyView {
        let is_ticked = *option(&mut self.typed.sought.get_untracked().wanted);
        let on_change = move |event| self.change(|it| *option(&mut it.wanted) = event_target_checked(&event));
        view! { <label class="fw-option"><input type="checkbox" checked=is_ticked on:change=on_change/> {self.grid.culture.text(label)}</label> }.into_any()
    }

    fn column_select(self) -> AnyView {
        let Grid { layout, culture, .. } = self.grid;
        let columns = layout.columns();
        let ids: Vec<_> = layout
            .in_view()
            .into_iter()
            .filter(|at| columns[*at].is_editable)
            .map(|at| columns[at].id.clone())
            .collect();
        // The column that was chosen may have been hidden since.
        let chosen = self.typed.sought.get_untracked().column.filter(|id| ids.contains(id));
        self.typed.sought.update_untracked(|it| it.column = chosen.clone());
        let option = |id| view! { <option value=format!("{id}") selected=chosen.as_ref() == Some(id)>{layout.title(id)}</option> };
        let on_change = move |event| {
            let id = Some(event_target_value(&event)).filter(|id| !id.is_empty());
            self.change(|it| it.column = id.map(Into::into));
        };
        view! {
            <select class="fw-input" aria-label=culture.text("Look in") on:change=on_change>
                <option value="">{culture.text("All columns")}</option>
                {ids.iter().map(option).collect_view()}
            </select>
        }
        .into_any()
    }

    fn replacing(self) -> AnyView {
        let Self { grid, typed, .. } = self;
        let on_key = move |key: KeyboardEvent| {
            if enter_in_input(&key).is_some() {
                key.prevent_default();
                self.replace();
            }
        };
        let label = grid.culture.text("Replace with");
        view! {
            <input class="fw-input" aria-label=label.clone() placeholder=label value=typed.with.get_untracked() on:input=move |event| typed.with.set(event_target_value(&event)) on:keydown=on_key/>
            {self.column_select()}
            {self.tick("Match case", |it| &mut it.matches_case)}
            {self.tick("Whole cell", |it| &mut it.is_whole_cell)}
            <div>{button(grid, "Replace", move || self.replace())} {button(grid, "Replace all", move || self.replace_all())}</div>
        }
        .into_any()
    }
}

pub fn view(grid: Grid, typed: Typed, replaces: bool) -> AnyView {
    if grid.rows.is_remote() {
        return search_bar(grid);
    }
    let culture = grid.culture;
    let bar = Bar { grid, typed, replaces, status: RwSignal::default() };
    let on_key = move |key: KeyboardEvent| {
        if enter_in_input(&key).is_some() {
            key.prevent_default();
            bar.find(Start::beside(key.shift_key()));
        }
    };
    let status = move || match read(bar.status, Clone::clone) {
        Status::Nothing => None,
        // The header is row 1.
        Status::Found => {
            Some(culture.fill("Row {row}", &[("row", &culture.number(grid.place().cursor.row as f64 + 2.0))]))
        }
        Status::Said(text) => Some(text),
    };
    let on_input = move |event| bar.change(|it| it.wanted.text = event_target_value(&event));
    let label = culture.text("Find");
    view! {
        <input class="fw-input" aria-label=label.clone() placeholder=label value=typed.sought.get_untracked().wanted.text on:input=on_input on:keydown=on_key/>
        {replaces.then(|| bar.replacing())}
        <div>
            {button(grid, "Next", move || bar.find(Start::Next))}
            {button(grid, "Previous", move || bar.find(Start::Previous))}
            {button(grid, "Close", move || grid.close_popup())}
        </div>
        <span role="status">{live::text(status)}</span>
    }
    .into_any()
}

fn search_bar(grid: Grid) -> AnyView {
    let clear = move || {
        grid.run(Command::Search(String::new()));
        grid.close_popup();
    };
    view! {
        {search_box(grid, move || grid.close_popup())}
        <div>{button(grid, "Clear", clear)} {button(grid, "Close", move || grid.close_popup())}</div>
    }
    .into_any()
}

/// An input for the query's search.
pub fn search_box(grid: Grid, on_enter: impl Fn() + 'static) -> AnyView {
    let on_enter: Box<dyn Fn()> = Box::new(on_enter);
    let on_key = move |key: KeyboardEvent| {
        if enter_in_input(&key).is_some() {
            key.prevent_default();
            on_enter();
        }
    };
    let search = Memo::new(move |_| read(grid.layout.now, |layout| layout.search.clone()));
    let label = move || live::attribute(move || Some(grid.culture.text("Search")));
    view! {
        <input
            type="search"
            class="fw-input"
            aria-label=label()
            placeholder=label()
            prop:value=search
            on:input=move |event| grid.run_at_pause(Command::Search(event_target_value(&event)))
            on:keydown=on_key
        />
    }
    .into_any()
}
