//! Paints a row's cells.
//!
//! A fling replaces every cell in view on every frame, so a cell has no signal or effect of its
//! own. One effect for the row writes what differs, into elements that go from column to column.

use super::{DataGrid, GridCell, column::Spec, cursor::Editing, edits::RowEdits, handle::read};
use crate::{browser::keep_alive, list::engine::Shown, state::scoped};
use formwork_core::{grid::Placed, path::Id, table::Kind};
use leptos::{prelude::*, tachys::view::any_view::AnyViewState};
use wasm_bindgen::JsCast;
use web_sys::{HtmlElement, Text};

/// An attribute for each of a cell's marks, by its place in [`Look::marks`].
const MARKS: [(&str, &str); 8] = [
    ("data-unsaved", ""),
    ("aria-invalid", "true"),
    ("data-conflict", ""),
    ("aria-selected", "true"),
    ("aria-readonly", "true"),
    ("data-number", ""),
    ("data-tick", ""),
    ("data-ticked", ""),
];

#[derive(Default, PartialEq)]
struct Look {
    marks: [bool; 8],
    is_cursor: bool,
    title: Option<String>,
}

/// A template or an editor in a cell.
struct Inlay {
    /// The column, and for an editor how it began.
    of: (usize, Option<Editing>),
    view: AnyViewState,
    owner: Owner,
}

impl Drop for Inlay {
    fn drop(&mut self) {
        self.owner.pause();
        self.view.unmount();
        self.owner.cleanup();
    }
}

struct Slot {
    element: HtmlElement,
    node: Text,
    /// Its place in view, its column, and whether it is frozen.
    at: Option<(usize, Placed, bool)>,
    text: String,
    look: Look,
    inlay: Option<Inlay>,
}

struct Painter {
    grid: DataGrid,
    element: HtmlElement,
    shown: StoredValue<Shown>,
    owner: Option<leptos::reactive::owner::WeakOwner>,
    /// In the DOM's order, which is that of the view.
    slots: Vec<Slot>,
    /// Whether the row is added, and whether it is deleted.
    fate: (bool, bool),
}

/// Where a cell stands in its row.
pub(super) fn position(placed: Placed, is_frozen: bool, gutter: u32) -> String {
    format!(
        "{}inset-inline-start:{}px;width:{}px",
        if is_frozen { "position:sticky;z-index:1;" } else { "" },
        gutter + placed.start,
        placed.width
    )
}

/// The places in view to build: the frozen ones, those that can be seen, and the cursor's. Tracked.
pub(super) fn places(grid: DataGrid, cursor: Option<usize>) -> Vec<usize> {
    let (frozen, seen) = read(grid.window, Clone::clone);
    let mut places: Vec<usize> = (0..frozen).chain(seen).collect();
    if let Some((cursor, Err(at))) = cursor.map(|cursor| (cursor, places.binary_search(&cursor))) {
        places.insert(at, cursor);
    }
    places
}

pub(super) fn paint(grid: DataGrid, element: &HtmlElement, shown: Shown) {
    let owner = Owner::current().map(|owner| owner.downgrade());
    let mut painter = Painter {
        grid,
        element: element.clone(),
        shown: StoredValue::new(shown.clone()),
        owner,
        slots: Vec::new(),
        fate: (false, false),
    };
    keep_alive(RenderEffect::new(move |_| {
        if let (index, Some(key)) = shown.get() {
            painter.paint(index, &key);
        }
    }));
}

impl Painter {
    fn paint(&mut self, index: usize, key: &Id) -> Option<()> {
        let (grid, specs, data) = (self.grid, self.grid.specs(), self.grid.data()?);
        let place = grid.place.try_get()?;
        let is_cursor_row = place.key.as_ref().map_or(place.cells.cursor.0 == index, |own| own == key);
        let cursor = is_cursor_row.then_some(place.cells.cursor.1);
        self.arrange(&places(grid, cursor));

        let (edits, source) = (grid.row_edits(key), grid.locate(index));
        let mut texts: Vec<String> = vec![String::new(); self.slots.len()];
        source.ok().inspect(|&index| {
            let columns = self.slots.iter().filter_map(|slot| slot.at).map(|(_, placed, _)| placed.column);
            data.with_row(index, &mut |cells| {
                columns
                    .clone()
                    .zip(&mut texts)
                    .for_each(|(column, text)| cells(column, &mut |saved| text.push_str(saved)))
            });
        });
        let fate = (source.is_err(), edits.is_deleted);
        if std::mem::replace(&mut self.fate, fate) != fate {
            _ = self
                .element
                .toggle_attribute_with_force("data-added", fate.0)
                .and(self.element.toggle_attribute_with_force("data-deleted", fate.1));
        }
        let is_in_range = place.cells.size() != (1, 1) && place.cells.rows().contains(&index);
        for (at, saved) in texts.into_iter().enumerate() {
            let (place_in_view, Placed { column, .. }, _) = self.slots[at].at?;
            let (spec, is_cursor) = (&specs[column], cursor == Some(place_in_view) && !place.is_in_header);
            let text = edits.cells.get(&spec.id).map_or(saved, |unsaved| unsaved.text.clone());
            let mut look = Look { is_cursor, ..look(grid, spec, key, &text, &edits) };
            look.marks[3] = is_in_range && place.cells.columns().contains(&place_in_view);
            let editing = place.editing.filter(|_| is_cursor);
            let has_template = spec.views[0].is_some() && source.is_ok();
            self.slots[at].show(if has_template { String::new() } else { text }, look);
            self.inlay(at, (has_template || editing.is_some()).then_some((column, editing)), spec);
        }
        Some(())
    }

    /// A slot whose column stays is never moved, since that would end its focus.
    fn arrange(&mut self, places: &[usize]) -> Option<()> {
        let (arranged, frozen) =
            (self.grid.arranged.try_read()?, read(self.grid.window, |(frozen, _)| *frozen));
        let wanted =
            places.iter().filter_map(|place| Some((*place, *arranged.columns.get(*place)?, *place < frozen)));
        if wanted.clone().map(Some).eq(self.slots.iter().map(|slot| slot.at)) {
            return Some(());
        }
        let (mut staying, mut free): (Vec<_>, Vec<_>) = self
            .slots
            .drain(..)
            .partition(|slot| slot.at.is_some_and(|(place, ..)| wanted.clone().any(|it| it.0 == place)));
        for at in wanted.rev() {
            let mut slot = match staying.pop_if(|slot| slot.at.is_some_and(|(place, ..)| place == at.0)) {
                Some(slot) => slot,
                None => {
                    let slot = free.pop().or_else(Slot::new)?;
                    self.element
                        .insert_before(&slot.element, self.slots.last().map(|next| &**next.element))
                        .ok()?;
                    slot
                }
            };
            if slot.at.replace(at) != Some(at) {
                slot.element.set_attribute("aria-colindex", &(at.0 + 1).to_string()).ok()?;
                slot.element.style().set_css_text(&position(at.1, at.2, self.grid.gutter));
            }
            self.slots.push(slot);
        }
        self.slots.reverse();
        free.iter().for_each(|slot| slot.element.remove());
        Some(())
    }

    fn inlay(&mut self, at: usize, wanted: Option<(usize, Option<Editing>)>, spec: &Spec) -> Option<()> {
        let slot = &mut self.slots[at];
        (slot.inlay.as_ref().map(|inlay| inlay.of) != wanted).then(|| slot.inlay = None)?;
        let (of @ (column, editing), owner) = (wanted?, self.owner.as_ref()?.upgrade()?.child());
        let cell = GridCell { grid: self.grid, row: self.shown, column };
        let build = || {
            let source = Signal::derive(move || cell.grid.locate(cell.index()?).ok());
            let own = spec.views[usize::from(editing.is_some())].as_ref().filter(|_| source.get().is_some());
            let own = own.map(|view| scoped(&spec.id, || view(source, cell)).into_any());
            match editing {
                Some(editing) => super::editor::editor(cell, editing, own),
                None => own.into_any(),
            }
            .build()
        };
        let mut view = owner.with(|| untrack(build));
        view.mount(&slot.element, None);
        slot.inlay = Some(Inlay { of, view, owner });
        editing.and_then(|_| super::editor::focus_in(&slot.element))
    }
}

/// Tracked.
fn look(grid: DataGrid, spec: &Spec, key: &Id, text: &str, edits: &RowEdits) -> Look {
    let (is_unsaved, problem) =
        (edits.cells.contains_key(&spec.id), spec.problem(text, grid.culture).filter(|_| !edits.is_deleted));
    let has_conflict =
        read(grid.conflicts, |all| !all.is_empty() && all.contains(&(key.clone(), spec.id.clone())));
    let (is_number, tick) = read(spec.kind, |kind| {
        (matches!(kind, Kind::Number(_)), (*kind == Kind::Tick).then(|| Kind::tick(text)).flatten())
    });
    let words = [(edits.is_deleted, "To be deleted"), (is_unsaved, "Unsaved"), (has_conflict, "Conflict")];
    let marks = [
        is_unsaved,
        problem.is_some(),
        has_conflict,
        false,
        !spec.is_editable,
        is_number,
        tick.is_some(),
        tick == Some(true),
    ];
    let title = words
        .into_iter()
        .filter(|(holds, _)| *holds)
        .map(|(_, word)| grid.culture.text(word))
        .chain(problem)
        .reduce(|all, next| format!("{all}. {next}"));
    Look { marks, is_cursor: false, title }
}

impl Slot {
    fn new() -> Option<Self> {
        let (element, node): (HtmlElement, _) =
            (document().create_element("div").ok()?.unchecked_into(), document().create_text_node(""));
        element.set_attribute("role", "gridcell").ok()?;
        element.set_tab_index(-1);
        element.append_child(&node).ok()?;
        Some(Self { element, node, at: None, text: String::new(), look: Look::default(), inlay: None })
    }

    fn show(&mut self, text: String, look: Look) {
        if self.text != text {
            self.node.set_data(&text);
            self.text = text;
        }
        if self.look == look {
            return;
        }
        let set = |name, value: Option<&str>| {
            _ = value.map_or_else(
                || self.element.remove_attribute(name),
                |value| self.element.set_attribute(name, value),
            )
        };
        for (((name, value), is), _) in
            MARKS.into_iter().zip(look.marks).zip(self.look.marks).filter(|((_, is), was)| is != was)
        {
            set(name, is.then_some(value));
        }
        (self.look.title != look.title).then(|| set("title", look.title.as_deref()));
        (self.look.is_cursor != look.is_cursor)
            .then(|| self.element.set_tab_index(if look.is_cursor { 0 } else { -1 }));
        self.look = look;
    }
}
