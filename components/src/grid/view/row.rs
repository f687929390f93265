//! Paints a row's cells.
//!
//! A fling replaces every cell in view on every frame, so a cell has no signal or effect of its
//! own. One effect for the row writes what differs.

use super::{
    editor,
    look::{Look, TextLook},
    slot::{Content, Position, Slot},
};
use crate::{
    browser::keep_alive,
    grid::{
        cell::GridCell,
        state::{
            controller::{Grid, Manner},
            data::Inlaid,
            rows::Snapshot,
            signals::read,
            surface::Window,
        },
    },
    list::engine::Shown,
    state::{scoped, track_quietly},
};
use formwork_core::{
    grid::{Cell, Command, Holds},
    path::Id,
};
use leptos::{prelude::*, reactive::owner::WeakOwner};
use std::{collections::BTreeSet, sync::Arc};
use web_sys::HtmlElement;

/// What a row's own element says.
#[derive(Clone, Copy, Default, PartialEq)]
struct RowLook {
    is_added: bool,
    is_deleted: bool,
    /// It is `None` in a grid with no checkboxes.
    is_checked: Option<bool>,
}

struct Painter {
    grid: Grid,
    element: HtmlElement,
    shown: StoredValue<Shown>,
    owner: Option<WeakOwner>,
    /// In the DOM's order, which is that of the view.
    slots: Vec<Slot>,
    look: RowLook,
}

pub fn paint(grid: Grid, element: &HtmlElement, shown: Shown) {
    let mut painter = Painter {
        grid,
        element: element.clone(),
        shown: StoredValue::new(shown.clone()),
        owner: Owner::current().map(|owner| owner.downgrade()),
        slots: Vec::new(),
        look: RowLook::default(),
    };
    keep_alive(RenderEffect::new(move |_| {
        if let (index, Some(key)) = shown.get()
            && let Some(rows) = grid.rows.get_untracked()
        {
            painter.paint(index, &key, &rows);
        }
    }));
}

impl Painter {
    fn paint(&mut self, row: usize, key: &Id, rows: &Snapshot) {
        let grid = self.grid;
        let place = grid.place();
        // An editor stays open by its row's key while that moves.
        let has_cursor = place.key.as_ref().map_or(place.cursor.row == row, |own| own == key);
        let window = grid.surface.window();
        self.arrange(&window, has_cursor.then_some(place.cursor.column));

        let edits = grid.drafts.read(|draft| draft.row(key));
        let is_added = rows.source_index(row).is_none();
        let is_checked = grid.settings.checked.map(|checked| checked.contains(key));
        self.show(RowLook { is_added, is_deleted: edits.is_deleted, is_checked });

        let has_conflicts = read(grid.settings.conflicts, |all| !all.is_empty());
        let is_in_range = !place.cells.is_single() && place.cells.rows().contains(&row);
        let has_handle =
            place.key.is_some() && row == place.cells.last().row && read(grid.focus.is_by_touch, |it| *it);
        for (at, saved) in self.saved_texts(row, rows).into_iter().enumerate() {
            let Some(Position { place: in_view, placed, .. }) = self.slots[at].position else { continue };
            let spec = &window.specs[placed.column];
            let column = &window.columns[placed.column];
            let unsaved = edits.cells.get(&column.id);
            let text = unsaved.cloned().unwrap_or(saved);
            let is_cursor = has_cursor && in_view == place.cursor.column && !place.is_in_header;
            let editor =
                if is_cursor && !read(grid.focus.is_composing, |it| *it) { grid.editor() } else { None };
            let content = match editor {
                Some(editor) => Some(Content::Editor(editor.number)),
                None if column.holds == Holds::Checkboxes => Some(Content::Checkbox),
                None if spec.has_template && !is_added => {
                    Some(Content::Template { column: placed.column, data: Arc::as_ptr(&rows.data).addr() })
                }
                None => None,
            };
            let is_in_conflict = |all: &BTreeSet<(Id, Id)>| all.contains(&(key.clone(), column.id.clone()));
            let kind = column.kind();
            let look = Look {
                is_unsaved: unsaved.is_some(),
                is_deleted: edits.is_deleted,
                has_conflict: has_conflicts && read(grid.settings.conflicts, is_in_conflict),
                problem: kind
                    .filter(|_| !edits.is_deleted)
                    .and_then(|kind| spec.problem(&text, kind, grid.culture)),
                is_read_only: !column.is_editable,
                is_cursor,
                is_selected: is_in_range && place.cells.columns().contains(&in_view),
                is_corner: has_handle && !place.is_in_header && Cell::new(row, in_view) == place.cells.last(),
                is_editing: editor.is_some(),
                text: kind.map(|kind| TextLook::of(&text, kind)).unwrap_or_default(),
            };
            let text = if spec.has_template && !is_added { String::new() } else { text };
            self.slots[at].show(text, look, grid.culture);
            if self.slots[at].content() != content {
                self.fill(at, content, placed.column, column.id.clone());
            }
        }
    }

    /// One for each slot.
    fn saved_texts(&self, row: usize, rows: &Snapshot) -> Vec<String> {
        let mut saved = vec![String::new(); self.slots.len()];
        rows.with_row(row, &mut |texts| {
            for (slot, text) in self.slots.iter().zip(&mut saved) {
                if let Some(position) = slot.position {
                    texts(position.placed.column, &mut |saved| text.push_str(saved));
                }
            }
        });
        saved
    }

    fn show(&mut self, look: RowLook) {
        if std::mem::replace(&mut self.look, look) == look {
            return;
        }
        _ = self.element.toggle_attribute_with_force("data-added", look.is_added);
        _ = self.element.toggle_attribute_with_force("data-deleted", look.is_deleted);
        if let Some(is_checked) = look.is_checked {
            _ = self.element.set_attribute("aria-selected", if is_checked { "true" } else { "false" });
        }
    }

    /// Gives each column in view a slot. One whose place stays is never moved, since that would end its focus.
    fn arrange(&mut self, window: &Window, cursor: Option<usize>) {
        let surface = self.grid.surface;
        let position = |place: usize| Position {
            place,
            placed: window.arranged.columns[place],
            is_frozen: place < window.frozen,
        };
        let wanted: Vec<Position> = window.places(cursor).into_iter().map(position).collect();
        if wanted.iter().copied().map(Some).eq(self.slots.iter().map(|slot| slot.position)) {
            return;
        }
        let is_at =
            |slot: &Slot, position: &Position| slot.position.is_some_and(|own| own.place == position.place);
        let (mut staying, mut free): (Vec<Slot>, Vec<Slot>) =
            self.slots.drain(..).partition(|slot| wanted.iter().any(|position| is_at(slot, position)));
        for position in wanted.into_iter().rev() {
            let stays = staying.pop_if(|slot| is_at(slot, &position));
            let is_in_place = stays.is_some();
            let Some(mut slot) = stays.or_else(|| free.pop()).or_else(Slot::new) else { continue };
            if !is_in_place {
                _ = self.element.insert_before(&slot.element, self.slots.last().map(|next| &**next.element));
            }
            if slot.position.replace(position) != Some(position) {
                _ = slot.element.set_attribute("aria-colindex", &(position.place + 1).to_string());
                slot.element.style().set_css_text(&surface.position(position.placed, position.is_frozen));
            }
            self.slots.push(slot);
        }
        self.slots.reverse();
        for slot in free {
            slot.element.remove();
        }
    }

    fn fill(&mut self, at: usize, content: Option<Content>, column: usize, id: Id) {
        let slot = &mut self.slots[at];
        slot.empty();
        let (Some(content), Some(owner)) = (content, self.owner.as_ref().and_then(WeakOwner::upgrade)) else {
            return;
        };
        let row = InRow { grid: self.grid, shown: self.shown };
        slot.fill(content, owner.child(), || match content {
            Content::Checkbox => row.checkbox(),
            Content::Template { .. } => row.own_view(column, &id, Inlaid::Template).into_any(),
            Content::Editor(_) => editor::view(
                row.grid,
                row.cell(id.clone()),
                column,
                row.own_view(column, &id, Inlaid::Editor),
            ),
        });
        if matches!(content, Content::Editor(_)) {
            untrack(|| editor::take_focus(self.grid, &slot.element));
        }
    }
}

/// What a view in a cell knows of its row, which changes when that is recycled.
#[derive(Clone, Copy)]
struct InRow {
    grid: Grid,
    shown: StoredValue<Shown>,
}

impl InRow {
    /// Its place in view and its key. Tracked.
    fn record(self) -> Option<(usize, Id)> {
        let shown = self.shown.try_get_value()?;
        track_quietly(&shown);
        let (row, key) = shown.get_untracked();
        Some((row, key?))
    }

    fn cell(self, column: Id) -> GridCell {
        let id = column.clone();
        let text =
            move |()| self.record().map(|(row, key)| self.grid.text(row, &key, &id)).unwrap_or_default();
        let set = move |(text, origin)| {
            if let Some((row, key)) = untrack(|| self.record()) {
                self.grid.run_as(
                    origin,
                    Manner::Still,
                    Command::Set { row, key, column: column.clone(), text },
                );
            }
        };
        GridCell { text: Callback::new(text), set: Callback::new(set) }
    }

    fn own_view(self, column: usize, id: &Id, inlaid: Inlaid) -> Option<AnyView> {
        let rows = self.grid.rows.get_untracked()?;
        let index = Signal::derive(move || self.grid.rows.get_untracked()?.source_index(self.record()?.0));
        let view = rows.data.view(column, inlaid, index, self.cell(id.clone()))?;
        Some(scoped(id, view).into_any())
    }

    fn checkbox(self) -> AnyView {
        let checked = self.grid.settings.checked;
        let is_checked =
            move || checked.zip(self.record()).is_some_and(|(checked, (_, key))| checked.contains(&key));
        // The click is a command, and the box shows what came of that.
        let on_change =
            move |event| event_target::<web_sys::HtmlInputElement>(&event).set_checked(untrack(is_checked));
        let label = self.grid.culture.text("Select this row");
        view! { <input type="checkbox" tabindex="-1" data-fw-check="" aria-label=label prop:checked=is_checked on:change=on_change/> }
            .into_any()
    }
}
