//! The open edit. It knows its cell by key and id, so nothing that happens to the rows can turn it on another.
//!
//! It goes on even if the grid becomes read-only meanwhile, as many do during a save.

use super::{
    command::EditMode,
    scene::{Record, Scene},
};
use crate::{path::Id, state::Write};

/// The editor that the current cell shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Editor {
    /// Each edit has another.
    pub number: u32,
    /// What arrow keys do.
    pub mode: EditMode,
    /// It is to open empty, for the letter that began it.
    pub is_blank: bool,
}

pub(super) struct Edit {
    pub editor: Editor,
    key: Id,
    column: Id,
    /// The saved text that the user began from.
    seen: String,
    /// The saved text when the row was last loaded.
    saved: String,
    text: String,
}

impl Edit {
    /// `column` is a place among the declared ones.
    pub fn begin(number: u32, mode: EditMode, record: &Record, column: usize, scene: &Scene) -> Self {
        let saved = scene.rows.saved(record.row, column).unwrap_or_default();
        Self {
            editor: Editor { number, mode, is_blank: mode == EditMode::Replacing },
            key: record.key.clone(),
            column: scene.columns[column].id.clone(),
            seen: saved.clone(),
            saved,
            text: scene.text(record, column),
        }
    }

    fn declared(&self, scene: &Scene) -> Option<usize> {
        scene.columns.iter().position(|column| column.id == self.column)
    }

    /// The cell's text as it shows. An app's own editor writes it directly.
    pub fn text(&self, scene: &Scene) -> String {
        scene.draft.text(&self.key, &self.column).unwrap_or_else(|| self.saved.clone())
    }

    /// The write for the editor's new text. `row` is where the cell was last seen.
    pub fn type_text(&mut self, text: String, row: usize, scene: &Scene) -> Write {
        let cell = scene.find(&self.key, row).zip(self.declared(scene));
        if let Some(saved) = cell.and_then(|(record, column)| scene.rows.saved(record.row, column)) {
            self.saved = saved;
        }
        // A save of this very cell may land while it is open.
        if self.saved == self.text {
            self.seen.clone_from(&self.saved);
        }
        self.text = text;
        self.editor.is_blank = false;
        scene.draft.set(&self.key, &self.column, &self.text, &self.seen, &self.saved)
    }
}
