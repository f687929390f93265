//! Paints a row's cells.
//!
//! A quick scroll replaces many cells on every frame, so a cell has no signal or effect of its
//! own. One effect for the row writes what differs.

use super::{
    editor, figures, group_label,
    in_row::InRow,
    look::{Look, RowLook},
    record::Record,
    slot::{Content, Position, Slot},
};
use crate::{
    browser::keep_alive,
    grid::state::{controller::Grid, data::Inlaid, snapshot::Snapshot, surface::Window},
    list::engine::Shown,
};
use formwork_core::{
    grid::{Header, Holds},
    path::Id,
};
use leptos::{prelude::*, reactive::owner::WeakOwner};
use web_sys::HtmlElement;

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
        let record = Record::new(self.grid, row, key, rows);
        let window = self.grid.surface.window();
        if std::mem::replace(&mut self.look, record.look) != record.look {
            record.look.write(&self.element);
        }
        self.arrange(&window, record.cursor);
        match rows.header(row) {
            Some(header) => self.paint_header(header, &record, &window, rows),
            None => self.paint_record(row, &record, &window, rows),
        }
    }

    fn paint_record(&mut self, row: usize, record: &Record, window: &Window, rows: &Snapshot) {
        for (at, saved) in self.saved_texts(row, rows).into_iter().enumerate() {
            let Some(Position { place, placed, .. }) = self.slots[at].position else { continue };
            let spec = &window.specs[placed.column];
            let column = &window.columns[placed.column];
            let has_template = spec.has_template && !record.look.is_added;
            let text = record.edits.cells.get(&column.id).cloned().unwrap_or(saved);
            let mut look = record.cell_look(place, column, spec, &text);
            let content = match record.editor(place) {
                Some(editor) => Some(Content::Editor(editor.number)),
                None if column.holds == Holds::Checkboxes => Some(Content::Checkbox),
                None if has_template => {
                    Some(Content::Template { column: placed.column, data: rows.data.number() })
                }
                None => None,
            };
            let has_only_text = content.is_none() && look.is_plain() && look.text.tick.is_none();
            look.fits = has_only_text && self.slots[at].fits(&text, &window.rooms);
            self.slots[at].show(if has_template { String::new() } else { text }, look, self.grid.culture);
            self.fill(at, content, placed.column, &column.id);
        }
    }

    /// The first cell has the label, and the others their columns' totals.
    fn paint_header(&mut self, header: &Header, record: &Record, window: &Window, rows: &Snapshot) {
        let Some(summary) = rows.summarized.summary() else { return };
        let culture = self.grid.culture;
        for at in 0..self.slots.len() {
            let Some(Position { place, placed, .. }) = self.slots[at].position else { continue };
            let column = &window.columns[placed.column];
            let is_label = place == 0;
            let total = figures::total(summary, header.group, column, culture).filter(|_| !is_label);
            let look = Look {
                is_read_only: true,
                is_open: if is_label { Some(header.is_open) } else { None },
                total: total.as_ref().map(|total| total.title.clone()),
                ..record.selection_look(place)
            };
            self.slots[at].show(total.map(|total| total.value).unwrap_or_default(), look, culture);
            let content = if is_label { Some(Content::GroupLabel) } else { None };
            self.fill(at, content, placed.column, &column.id);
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

    /// Gives each column in view a slot. One whose place stays is never moved, since that would end its focus.
    fn arrange(&mut self, window: &Window, cursor: Option<usize>) {
        let surface = self.grid.surface;
        // A group's label stays in view.
        let label = if self.look.is_header { Some(0) } else { None };
        let mut end = 0;
        let position = |place: usize| {
            let placed = window.arranged.columns[place];
            let gap = placed.start - std::mem::replace(&mut end, placed.start + placed.width);
            Position { place, placed, is_frozen: place < window.frozen || label == Some(place), gap }
        };
        let wanted: Vec<Position> =
            window.places(cursor.into_iter().chain(label)).into_iter().map(position).collect();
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
                _ = slot.element.toggle_attribute_with_force("data-frozen", position.is_frozen);
                slot.element.style().set_css_text(&position.style(surface));
            }
            self.slots.push(slot);
        }
        self.slots.reverse();
        for slot in free {
            slot.element.remove();
        }
    }

    fn fill(&mut self, at: usize, content: Option<Content>, column: usize, id: &Id) {
        let slot = &mut self.slots[at];
        if slot.content() == content {
            return;
        }
        slot.empty();
        let Some(content) = content else { return };
        let Some(owner) = self.owner.as_ref().and_then(WeakOwner::upgrade) else { return };
        let row = InRow { grid: self.grid, shown: self.shown };
        slot.fill(content, owner.child(), || match content {
            Content::Checkbox => row.checkbox(),
            Content::Template { .. } => row.own_view(column, id, Inlaid::Template).into_any(),
            Content::GroupLabel => group_label::view(row),
            Content::Editor(_) => {
                editor::view(row.grid, row.cell(id.clone()), column, row.own_view(column, id, Inlaid::Editor))
            }
        });
        if matches!(content, Content::Editor(_)) {
            untrack(|| editor::take_focus(self.grid, &slot.element));
        }
    }
}
