//! Paints a row's cells.
//!
//! A fling replaces every cell in view on every frame, so a cell has no signal or effect of its
//! own. One effect for the row writes what differs.

use super::{
    editor,
    in_row::InRow,
    look::{Look, TextLook},
    slot::{Content, Position, Slot},
};
use crate::{
    browser::keep_alive,
    grid::{
        column::Spec,
        state::{controller::Grid, data::Inlaid, rows::Snapshot, signals::read, surface::Window},
    },
    list::engine::Shown,
};
use formwork_core::{
    grid::{Cell, ColumnInfo, Editor, Holds, Place, RowEdits},
    path::Id,
};
use leptos::{prelude::*, reactive::owner::WeakOwner};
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

/// What all cells of a row go by, during one paint.
struct Record<'a> {
    grid: Grid,
    row: usize,
    key: &'a Id,
    edits: RowEdits,
    is_added: bool,
    has_conflicts: bool,
    place: Place,
    /// The place in view of the cursor's column, if the cursor is in this row.
    cursor: Option<usize>,
}

impl<'a> Record<'a> {
    /// Tracked, as are all that follow.
    fn new(grid: Grid, row: usize, key: &'a Id, rows: &Snapshot) -> Self {
        let place = grid.place();
        // An editor stays open by its row's key while that moves.
        let has_cursor = place.key.as_ref().map_or(place.cursor.row == row, |own| own == key);
        Self {
            grid,
            row,
            key,
            edits: grid.drafts.read(|draft| draft.row(key)),
            is_added: rows.source_index(row).is_none(),
            has_conflicts: read(grid.settings.conflicts, |all| !all.is_empty()),
            cursor: has_cursor.then_some(place.cursor.column),
            place,
        }
    }

    fn is_cursor(&self, place: usize) -> bool {
        self.cursor == Some(place) && !self.place.is_in_header
    }

    fn editor(&self, place: usize) -> Option<Editor> {
        if !self.is_cursor(place) || read(self.grid.focus.is_composing, |is_composing| *is_composing) {
            return None;
        }
        self.grid.editor()
    }

    fn has_handle(&self, place: usize) -> bool {
        let is_corner = Cell::new(self.row, place) == self.place.cells.last();
        let is_chosen = self.place.key.is_some() && !self.place.is_in_header;
        is_corner && is_chosen && read(self.grid.focus.is_by_touch, |is_by_touch| *is_by_touch)
    }

    fn has_conflict(&self, column: &Id) -> bool {
        self.has_conflicts
            && read(self.grid.settings.conflicts, |all| all.contains(&(self.key.clone(), column.clone())))
    }

    fn look(&self, place: usize, column: &ColumnInfo, spec: &Spec, text: &str) -> Look {
        let cells = self.place.cells;
        let checked_kind = column.kind().filter(|_| !self.edits.is_deleted);
        Look {
            is_unsaved: self.edits.cells.contains_key(&column.id),
            is_deleted: self.edits.is_deleted,
            has_conflict: self.has_conflict(&column.id),
            problem: checked_kind.and_then(|kind| spec.problem(text, kind, self.grid.culture)),
            is_read_only: !column.is_editable,
            is_cursor: self.is_cursor(place),
            is_selected: !cells.is_single() && cells.contains(Cell::new(self.row, place)),
            is_corner: self.has_handle(place),
            is_editing: self.editor(place).is_some(),
            text: column.kind().map(|kind| TextLook::of(text, kind)).unwrap_or_default(),
        }
    }
}

impl Painter {
    fn paint(&mut self, row: usize, key: &Id, rows: &Snapshot) {
        let grid = self.grid;
        let record = Record::new(grid, row, key, rows);
        let window = grid.surface.window();
        self.arrange(&window, record.cursor);
        self.show(RowLook {
            is_added: record.is_added,
            is_deleted: record.edits.is_deleted,
            is_checked: grid.settings.checked.map(|checked| checked.contains(key)),
        });
        for (at, saved) in self.saved_texts(row, rows).into_iter().enumerate() {
            let Some(Position { place, placed, .. }) = self.slots[at].position else { continue };
            let spec = &window.specs[placed.column];
            let column = &window.columns[placed.column];
            let has_template = spec.has_template && !record.is_added;
            let text = record.edits.cells.get(&column.id).cloned().unwrap_or(saved);
            let look = record.look(place, column, spec, &text);
            self.slots[at].show(if has_template { String::new() } else { text }, look, grid.culture);

            let content = match record.editor(place) {
                Some(editor) => Some(Content::Editor(editor.number)),
                None if column.holds == Holds::Checkboxes => Some(Content::Checkbox),
                None if has_template => {
                    Some(Content::Template { column: placed.column, data: rows.data.number() })
                }
                None => None,
            };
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
        let Some(content) = content else { return };
        let Some(owner) = self.owner.as_ref().and_then(WeakOwner::upgrade) else { return };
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
