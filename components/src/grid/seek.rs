//! Looks through all rows, in short slices: for a text, for a mark, or for the edge of the data.

use super::{DataGrid, handle::read};
use crate::{browser::pace, culture::folder};
use formwork_core::path::Id;
use leptos::prelude::*;
use rustc_hash::FxHashSet;

/// Why a cell is marked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CellMark {
    /// It is edited, or its row is added or deleted.
    Unsaved,
    /// It is not of its column's kind, or breaks a rule.
    Invalid,
    /// The app has said so.
    Conflict,
}

/// A cell as it is looked at.
struct Seen<'a> {
    /// Known only if the row has changes or conflicts.
    key: Option<&'a Id>,
    column: usize,
    text: &'a str,
    is_unsaved: bool,
}

impl DataGrid {
    /// A late find must not move the cursor from what the person has turned to.
    pub(super) fn stop_seeking(self) {
        self.seeking.try_update_value(|number| *number += 1);
    }

    /// Starts some work, which ends any earlier one.
    fn run<Work: Future<Output = Option<()>> + 'static>(
        self,
        work: impl FnOnce(Box<dyn Fn() -> Option<()>>) -> Work,
    ) {
        let Some(number) = self.seeking.try_update_value(|number| (*number += 1, *number).1) else { return };
        let work = work(Box::new(move || (self.seeking.try_get_value()? == number).then_some(())));
        wasm_bindgen_futures::spawn_local(async move { _ = work.await });
    }

    /// Goes to the next cell that `is_it`, round the grid's end. `skips` is 0 to begin at the cursor itself.
    fn seek(
        self,
        backwards: bool,
        skips: usize,
        takes_focus: bool,
        missing: &'static str,
        mut is_it: impl FnMut(Seen) -> bool + 'static,
    ) {
        self.run(|is_wanted| async move {
            let (data, specs, pace, (first_row, first_place)) =
                (self.data()?, self.specs(), pace(), self.now().cells.cursor);
            let (len, columns, changes, conflicts) =
                untrack(|| (self.len(), self.columns(), self.changes(), read(self.conflicts, Clone::clone)));
            let rows =
                changes.cells.into_iter().map(|edit| edit.row).chain(changes.added).chain(changes.deleted);
            let notable: FxHashSet<Id> = rows.chain(conflicts.into_iter().map(|(row, _)| row)).collect();
            let mut text = String::new();
            for turn in (0..=len).filter(|_| len > 0) {
                let row = (first_row + if backwards { len - turn } else { turn }) % len;
                let key = (!notable.is_empty())
                    .then(|| self.key_at(row))
                    .flatten()
                    .filter(|key| notable.contains(key));
                let (edits, source, mut found) =
                    (key.as_ref().map(|key| self.row_edits(key)).unwrap_or_default(), self.locate(row), None);
                let is_ahead = |place: &usize| {
                    turn > 0
                        || if backwards {
                            place + skips <= first_place
                        } else {
                            *place >= first_place + skips
                        }
                };
                let mut look = |cells: super::data::Cells| {
                    let mut places = (0..columns.len())
                        .map(|at| if backwards { columns.len() - 1 - at } else { at })
                        .filter(is_ahead);
                    found = places.find(|place| {
                        let column = columns[*place];
                        let edit = key.as_ref().and_then(|_| edits.cells.get(&specs[column].id));
                        let is_unsaved =
                            edit.is_some() || (*place == 0 && (edits.is_deleted || source.is_err()));
                        // The source may hold a lock while it lends, and a rule is the app's code.
                        text.clear();
                        cells(column, &mut |saved| text.push_str(edit.map_or(saved, |it| &it.text)));
                        is_it(Seen { key: key.as_ref(), column, text: &text, is_unsaved })
                    });
                };
                match source {
                    Ok(index) => data.with_row(index, &mut look),
                    Err(_) => look(&|_, take| take("")),
                }
                if let Some(place) = found {
                    self.show((row, place), false);
                    self.found(true);
                    return takes_focus.then(|| self.focus());
                } else if turn % 128 == 127 {
                    pace().await;
                    is_wanted()?;
                }
            }
            if takes_focus {
                self.say(self.culture.text(missing))
            } else {
                self.found(false)
            }
            None
        });
    }

    /// Goes to the next cell that holds a text, whatever the case and accents, in any row that passes the filters.
    pub fn find(self, text: &str, backwards: bool) {
        self.find_from(text, backwards, 1, true);
    }

    pub(super) fn find_from(self, text: &str, backwards: bool, skips: usize, takes_focus: bool) {
        let mut folder = folder();
        let wanted = folder.fold(text).to_owned();
        self.seek(backwards, skips, takes_focus, "No matches", move |seen| folder.holds(seen.text, &wanted));
    }

    /// Goes to the next cell with a mark, or with `None` to the next with any.
    pub fn go_to_mark(self, mark: Option<CellMark>, backwards: bool) {
        let (specs, conflicts, counts) =
            (self.specs(), untrack(|| read(self.conflicts, Clone::clone)), move |it| {
                mark.is_none_or(|mark| mark == it)
            });
        self.seek(
            backwards,
            1,
            true,
            "No cell in the rows and columns that show is marked so.",
            move |seen| {
                (counts(CellMark::Unsaved) && seen.is_unsaved)
                    || (counts(CellMark::Conflict)
                        && seen.key.is_some_and(|key| {
                            conflicts.contains(&(key.clone(), specs[seen.column].id.clone()))
                        }))
                    || (counts(CellMark::Invalid)
                        && untrack(|| specs[seen.column].problem(seen.text, self.culture)).is_some())
            },
        );
    }

    /// As in a spreadsheet: to the last filled cell of this run, or else to the next filled one, or else to the edge.
    pub(super) fn go_to_edge(self, (down, across): (isize, isize), extends: bool) {
        self.run(|is_wanted| async move {
            let (cells, pace, (len, columns, changes)) =
                (self.selected()?, pace(), untrack(|| (self.len(), self.columns(), self.changes())));
            let edited: FxHashSet<Id> = changes.cells.into_iter().map(|edit| edit.column).collect();
            let is_edited: Vec<bool> = self.specs().iter().map(|spec| edited.contains(&spec.id)).collect();
            let next = |(row, place): (usize, usize)| {
                Some((row.checked_add_signed(down)?, place.checked_add_signed(across)?))
                    .filter(|(row, place)| *row < len && *place < columns.len())
            };
            let is_filled = |(row, place): (usize, usize)| {
                let text = if is_edited[columns[place]] { Self::text_at } else { Self::saved_at }(
                    self,
                    row,
                    columns[place],
                );
                text.is_none_or(|text| !text.is_empty())
            };
            let mut at = if extends { cells.corner } else { cells.cursor };
            let is_in_run = is_filled(at) && next(at).is_some_and(is_filled);
            while let Some(cell) = next(at).filter(|cell| !is_in_run || is_filled(*cell)) {
                at = cell;
                if !is_in_run && is_filled(at) {
                    break;
                } else if at.0 % 1_024 == 1_023 {
                    pace().await;
                    is_wanted()?;
                }
            }
            self.go_to(at, extends);
            Some(())
        });
    }
}
