//! Runs commands on the grid as it stands, and carries out what comes of them.

use super::{
    checked::Checked,
    drafts::Drafts,
    duplicates::Duplicates,
    focus::Focus,
    layout::Layout,
    popup::{Popup, Progress, message},
    rows::ViewRows,
    signals::{change, read},
    surface::Surface,
    task::Task,
};
use crate::{browser::ordered_id, culture::Culture, source::Viewer};
use formwork_core::{
    grid::{Cell, Command, Editor, GridState, Notice, Outcome, Place, Request, Rows, Scene},
    list::Align,
    path::Id,
    state::Origin,
};
use gloo::timers::callback::Timeout;
use leptos::prelude::*;
use send_wrapper::SendWrapper;
use std::{collections::BTreeSet, mem::discriminant, panic::Location, sync::Arc};

/// How long typing must pause before a server is asked.
const PAUSE_MS: u32 = 300;
/// A range that a command found unloaded is loaded for the next try, if it has no more rows than this.
const MOST_LOADED: usize = 10_000;

#[derive(Clone, Copy)]
pub struct Settings {
    pub read_only: Signal<bool>,
    pub add_and_delete: bool,
    pub conflicts: Signal<BTreeSet<(Id, Id)>>,
    pub checked: Option<Checked>,
    /// The app's own items for a column's menu.
    pub column_menu: Option<Callback<Id, AnyView>>,
    /// Does what the state asks for. That work needs the grid, so this file cannot name it.
    pub on_request: fn(Grid, Request),
}

/// What the views read. The first four are copies of the state's own.
#[derive(Clone, Copy, Default)]
pub struct Shown {
    pub place: RwSignal<Place>,
    pub editor: RwSignal<Option<Editor>>,
    pub can_undo: RwSignal<bool>,
    pub can_redo: RwSignal<bool>,
    /// The focus is in the form for the current row.
    pub is_detailing: RwSignal<bool>,
    pub popup: RwSignal<Option<Popup>>,
    pub progress: RwSignal<Option<Progress>>,
    pub duplicates: RwSignal<Option<Arc<Duplicates>>>,
}

#[derive(Default)]
struct Private {
    state: GridState,
    is_replaying: bool,
    /// A filter that is still being typed.
    waiting: Option<(Command, SendWrapper<Timeout>)>,
}

#[derive(Clone, Copy)]
pub struct Grid {
    pub layout: Layout,
    pub rows: ViewRows,
    pub drafts: Drafts,
    pub surface: Surface,
    pub focus: Focus,
    pub shown: Shown,
    pub settings: Settings,
    pub culture: Culture,
    /// Looks through the rows. The next command ends it, so that a late find does not move the cursor.
    pub seeking: Task,
    /// Reads all rows, for an export or a print.
    pub reading: Task,
    private: StoredValue<Private>,
    /// Keeps the cursor's page loaded.
    viewer: Viewer,
}

/// How much a command may do beside changing the state.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Manner {
    /// It neither scrolls nor moves the focus.
    Still,
    Scrolling,
    Focusing,
}

/// What the event that caused a command needs to know.
#[derive(Default)]
pub struct Ran {
    /// The browser should do with the key what it would.
    pub passes_on: bool,
    pub copied: Option<Vec<Vec<String>>>,
}

impl Grid {
    pub fn new(
        layout: Layout,
        rows: ViewRows,
        drafts: Drafts,
        surface: Surface,
        shown: Shown,
        settings: Settings,
    ) -> Self {
        let viewer = Viewer::new();
        if let Some(rows) = rows.get_untracked() {
            let data = rows.data.clone();
            on_cleanup(move || data.show(viewer, 0..0));
        }
        Self {
            layout,
            rows,
            drafts,
            surface,
            focus: Focus::new(),
            shown,
            settings,
            culture: crate::culture::use_culture(),
            seeking: Task::new(),
            reading: Task::new(),
            private: StoredValue::default(),
            viewer,
        }
    }

    /// Runs a command of the user's, which may scroll and take the focus.
    #[track_caller]
    pub fn run(self, command: Command) -> Ran {
        self.run_in(Manner::Focusing, command)
    }

    #[track_caller]
    pub fn run_in(self, manner: Manner, command: Command) -> Ran {
        self.run_as(Origin::Code(Location::caller()), manner, command)
    }

    pub fn run_as(self, origin: Origin, manner: Manner, command: Command) -> Ran {
        let mut ran = Ran::default();
        untrack(|| {
            if command != Command::Follow {
                self.seeking.cancel();
                self.run_waiting();
            }
            self.carry_out(command, origin, manner, &mut ran);
        });
        ran
    }

    /// For a filter that is being typed: a server is asked only at a pause, or before the next command.
    pub fn run_at_pause(self, command: Command) {
        if !self.rows.is_remote() {
            self.run_in(Manner::Still, command);
            return;
        }
        let replaces =
            |private: &Private| private.waiting.as_ref().is_some_and(|(old, _)| is_same_input(old, &command));
        if self.private.try_with_value(replaces) != Some(true) {
            self.run_waiting();
        }
        let timer = SendWrapper::new(Timeout::new(PAUSE_MS, move || self.run_waiting()));
        self.private.try_update_value(|private| private.waiting = Some((command, timer)));
    }

    pub fn run_waiting(self) {
        if let Some((command, _timer)) =
            self.private.try_update_value(|private| private.waiting.take()).flatten()
        {
            self.run_in(Manner::Still, command);
        }
    }

    fn carry_out(self, command: Command, origin: Origin, manner: Manner, ran: &mut Ran) {
        for outcome in self.decide(command).unwrap_or_default() {
            match outcome {
                Outcome::Write(writes) => self.drafts.write(writes, origin),
                Outcome::Replay(writes) => self.unrecorded(|| self.drafts.write(writes, origin)),
                Outcome::Layout(layout) => self.layout.set(layout),
                Outcome::Check(selection) => {
                    if let Some(checked) = self.settings.checked {
                        checked.set(selection);
                    }
                }
                Outcome::Copy(rows) => ran.copied = Some(rows),
                Outcome::Scroll(rows) if manner >= Manner::Scrolling => {
                    let list = self.surface.list;
                    list.scroll_to(list.visible().start.saturating_add_signed(rows), Align::Start);
                }
                Outcome::RevealRow(row) if manner >= Manner::Scrolling => {
                    self.surface.list.scroll_to(row, Align::Nearest);
                }
                Outcome::RevealColumn(place) if manner >= Manner::Scrolling => {
                    self.surface.reveal_column(place);
                }
                Outcome::Focus if manner == Manner::Focusing => self.take_focus(),
                Outcome::Scroll(_) | Outcome::RevealRow(_) | Outcome::RevealColumn(_) | Outcome::Focus => {}
                Outcome::PassOn => ran.passes_on = true,
                Outcome::Say(notice) => self.refuse(notice),
                Outcome::Ask(request) => (self.settings.on_request)(self, request),
                Outcome::Then(next) => self.carry_out(next, origin, manner, ran),
            }
        }
    }

    fn decide(self, command: Command) -> Option<Vec<Outcome>> {
        let rows = self.rows.get_untracked()?;
        let home = self.drafts.home()?;
        let scene = Scene {
            rows: &*rows,
            columns: &self.layout.columns(),
            layout: &self.layout.get(),
            arranged: &self.layout.arranged(),
            draft: home.draft(),
            checked: &|| self.settings.checked.map(Checked::get),
            new_key: &|| ordered_id().into(),
            page: self.surface.list.visible().len().saturating_sub(2).max(1),
            is_read_only: self.is_read_only(),
            add_and_delete: self.settings.add_and_delete,
        };
        // The scene calls the app's code, which must not run under a lock.
        let mut state = self.private.try_update_value(|private| std::mem::take(&mut private.state))?;
        let outcomes = state.run(command, &scene);
        self.update_state(|own| *own = state);
        Some(outcomes)
    }

    /// Changes the state, and lets the views know.
    pub fn update_state(self, update: impl FnOnce(&mut GridState)) {
        let updated = self.private.try_update_value(|private| {
            update(&mut private.state);
            change(self.shown.editor, private.state.editor());
            change(self.shown.can_undo, private.state.can_undo());
            change(self.shown.can_redo, private.state.can_redo());
            private.state.place().clone()
        });
        let Some(place) = updated else { return };
        let row = place.cursor.row;
        let is_on_record = place.key.is_some();
        if !change(self.shown.place, place) {
            return;
        }
        // Its row stays built and loaded, so that the grid always has a cell for the Tab key to reach.
        self.surface.list.act(move |engine| engine.pin(Some(row)));
        if let Some(rows) = self.rows.get_untracked() {
            rows.note_cursor(row);
        }
        self.rows.load(self.viewer, row..row + usize::from(is_on_record));
    }

    /// What `write` changes in the store is no step to undo.
    pub fn unrecorded(self, write: impl FnOnce()) {
        self.private.try_update_value(|private| private.is_replaying = true);
        write();
        self.private.try_update_value(|private| private.is_replaying = false);
    }

    pub fn is_replaying(self) -> bool {
        self.private.try_with_value(|private| private.is_replaying) != Some(false)
    }

    fn refuse(self, notice: Notice) {
        if let Notice::NotLoaded(cells) = notice
            && cells.height() <= MOST_LOADED
        {
            self.rows.load(self.viewer, cells.first().row..cells.last().row + 1);
        }
        self.say(message(notice, self.culture));
    }

    pub fn say(self, text: String) {
        change(self.shown.popup, Some(Popup::Notice(text)));
    }

    pub fn close_notice(self) {
        if untrack(|| read(self.shown.popup, |popup| matches!(popup, Some(Popup::Notice(_))))) {
            change(self.shown.popup, None);
        }
    }

    pub fn close_popup(self) {
        change(self.shown.popup, None);
        self.run(Command::Finish);
    }

    /// Opens the groups around the record at a [position](super::snapshot::Snapshot::flat), and gives its row.
    pub fn uncover(self, position: usize) -> Option<usize> {
        let rows = self.rows.get_untracked()?;
        if rows.row_at(position).is_none() {
            let mut layout = untrack(|| self.layout.get());
            layout.open.reveal(&rows.group_at(position)?);
            self.layout.set(layout);
        }
        self.rows.get_untracked()?.row_at(position)
    }

    /// Gives the focus to the cursor, unless an editor has it.
    pub fn take_focus(self) {
        // At once if the cell is there, since the editor that has the focus is about to go.
        self.focus_cursor();
        self.surface.list.act_when_settled(move |_| self.focus_cursor());
    }

    fn focus_cursor(self) {
        untrack(|| {
            let Place { cursor, is_in_header, .. } = self.place();
            if self.editor().is_some() {
                return;
            }
            if is_in_header || self.rows.count() == 0 {
                if let Some(header) = self.surface.header_element(cursor.column) {
                    self.focus.give(&header, false);
                }
            } else if let Some(cell) = self.surface.cell_element(cursor) {
                self.focus.give(&cell, self.is_editable(cursor));
            }
        });
    }

    /// Tracked, as are all that follow.
    pub fn place(self) -> Place {
        read(self.shown.place, Clone::clone)
    }

    pub fn editor(self) -> Option<Editor> {
        read(self.shown.editor, |editor| *editor)
    }

    pub fn is_read_only(self) -> bool {
        read(self.settings.read_only, |is_read_only| *is_read_only)
    }

    pub fn is_editable(self, cell: Cell) -> bool {
        let key = self.rows.get().and_then(|rows| rows.record_key(cell.row));
        let column = self.layout.at(cell.column);
        key.zip(column).is_some_and(|(key, column)| self.takes_edits(&key, &column.id))
    }

    pub fn takes_edits(self, key: &Id, column: &Id) -> bool {
        let is_editable = self.layout.columns().iter().any(|other| other.id == *column && other.is_editable);
        is_editable && !self.is_read_only() && !self.drafts.read(|draft| draft.is_deleted(key))
    }

    /// A cell's text, with any unsaved edit. `row` is where its record stands in view.
    pub fn text(self, row: usize, key: &Id, column: &Id) -> String {
        let saved = || self.rows.get()?.saved(row, self.layout.declared(column)?);
        self.drafts.read(|draft| draft.text(key, column)).or_else(saved).unwrap_or_default()
    }
}

fn is_same_input(old: &Command, new: &Command) -> bool {
    match (old, new) {
        (Command::Column(old_id, old), Command::Column(new_id, new)) => {
            old_id == new_id && discriminant(old) == discriminant(new)
        }
        _ => discriminant(old) == discriminant(new),
    }
}
