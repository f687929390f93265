//! Carries out commands.

use super::{
    checkboxes,
    column::Holds,
    column_changes,
    command::{ColumnChange, Command, EditMode},
    cursor::{Cursor, Followed, Place},
    editing::{Edit, Editor},
    grouped::OpenGroups,
    layout::GridLayout,
    movement,
    outcome::{Notice, Outcome, Request},
    range::{Cells, Direction},
    range_edits,
    scene::{Record, Scene},
    undo::{Step, Undo},
};
use crate::{
    path::Id,
    state::{Change, Origin, Write},
    table::Kind,
};

type Done = Result<Vec<Outcome>, Notice>;

/// A grid's cursor, range, open edit and undo history.
#[derive(Default)]
pub struct GridState {
    cursor: Cursor,
    edit: Option<Edit>,
    edits_begun: u32,
    undo: Undo,
    /// The step that was just undone or redone, until it has been shown.
    replayed: Option<Step>,
    /// The column in which a run of Tabs began.
    line_start: Option<usize>,
    /// The last command was an Escape with nothing to take back.
    lets_tab_out: bool,
    /// Why the cursor was taken off the user's record. They may still be typing, and must not hit another until they move.
    interruption: Option<Notice>,
}

impl GridState {
    /// The cursor and the range.
    pub fn place(&self) -> &Place {
        self.cursor.place()
    }

    /// The editor in the current cell.
    pub fn editor(&self) -> Option<Editor> {
        self.edit.as_ref().map(|edit| edit.editor)
    }

    /// Whether there is a step to undo.
    pub fn can_undo(&self) -> bool {
        self.undo.can_undo()
    }

    /// Whether there is a step to redo.
    pub fn can_redo(&self) -> bool {
        self.undo.can_redo()
    }

    /// Takes note of input below the grid's path, whoever wrote it, unless that was an [`Outcome::Replay`].
    pub fn record(&mut self, changes: Vec<Change>, origin: Origin) {
        self.undo.record(changes, origin, self.cursor.place().cursor.row);
    }

    /// Takes note of the writes that drop saved changes. Undo goes back no further.
    pub fn saved(&mut self, writes: &[Write]) {
        self.undo.saved(writes);
    }

    /// Carries out a command, and gives what is left to do.
    pub fn run(&mut self, command: Command, scene: &Scene) -> Vec<Outcome> {
        let done = self.catch_up(&command, scene).and_then(|()| self.carry_out(command, scene));
        done.unwrap_or_else(|notice| vec![Outcome::Say(notice)])
    }

    /// Follows the rows, and refuses a command that would now reach other records than the user saw.
    fn catch_up(&mut self, command: &Command, scene: &Scene) -> Result<(), Notice> {
        if command.names_its_record() {
            return Ok(());
        }
        let followed = self.cursor.follow(scene);
        if self.edit.is_some() && followed == Followed::Neither {
            self.finish();
            self.interruption = Some(Notice::EditEnded);
            return Err(Notice::EditEnded);
        }
        match self.interruption {
            _ if !command.acts_on_records() => Ok(()),
            _ if self.place().is_in_header && !scene.is_empty() => Err(Notice::NoRow),
            Some(notice) => Err(notice),
            None if followed != Followed::Both => Err(Notice::RowsChanged),
            None => Ok(()),
        }
    }

    fn carry_out(&mut self, command: Command, scene: &Scene) -> Done {
        if !command.is_part_of_typing() {
            self.finish();
            self.line_start = None;
            self.lets_tab_out = false;
            self.interruption = None;
        }
        let cursor = &mut self.cursor;
        let cells = cursor.place().cells;
        let last = scene.bounds().last();
        let ask = |request: Request| vec![Outcome::Ask(request)];
        Ok(match command {
            Command::Follow => Vec::new(),
            Command::Restart => {
                self.interruption =
                    if cursor.place().key.is_some() { Some(Notice::RowsChanged) } else { None };
                cursor.restart(scene);
                Vec::new()
            }

            Command::Move(way) => movement::move_cursor(cursor, way, scene),
            Command::Extend(way) => movement::extend(cursor, way, scene),
            Command::Advance(direction) => self.advance(direction, scene),
            Command::GoTo(cell) => movement::go_to(cursor, cell, scene),
            Command::ExtendTo(cell, along) => movement::extend_to(cursor, cell, along, scene),
            Command::Point(cell) => self.select(Cells::at(cell), scene),
            Command::PointTo(cell) => movement::reshape(cursor, scene, |cells| cells.corner = cell),
            Command::Select(cells) => self.select(cells, scene),
            Command::SelectRows => movement::reshape(cursor, scene, |cells| {
                cells.anchor.column = 0;
                cells.corner.column = last.column;
            }),
            Command::SelectColumns => movement::reshape(cursor, scene, |cells| {
                cells.anchor.row = 0;
                cells.corner.row = last.row;
            }),
            Command::SelectAll => movement::reshape(cursor, scene, |cells| *cells = scene.bounds()),
            Command::GoToHeader(column) => movement::go_to_header(cursor, column, scene),
            Command::Reveal => movement::reveal(cursor.place()),
            Command::Escape => self.escape(scene),

            Command::Edit(mode) => self.begin(mode, scene)?,
            Command::Enter | Command::Space if scene.is_header(cursor.place().cursor.row) => {
                vec![Outcome::Then(Command::ToggleGroup)]
            }
            Command::Enter => self.enter(scene)?,
            Command::Space => self.space(scene)?,
            Command::Type(text) => self.type_text(text, scene),
            Command::BreakLine => ask(Request::BreakLine),
            Command::Finish => {
                self.finish();
                vec![Outcome::Focus]
            }
            Command::FinishAndFill => self.finish_and_fill(scene)?,
            Command::Set { row, key, column, text } => set(row, &key, &column, &text, scene),

            Command::Clear => range_edits::fill_with("", cells, scene)?,
            Command::Copy => range_edits::copy(cells, scene)?,
            Command::Cut => range_edits::cut(cells, scene)?,
            Command::Paste(block) => range_edits::paste(&block, cells, scene)?,
            Command::FillDown => range_edits::fill_down(cells, scene)?,
            Command::FillOnward => range_edits::fill_onward(cells, scene)?,
            Command::AddRow => range_edits::add_row(scene),
            Command::InsertRow => range_edits::insert_row(cursor.place().cursor, scene)?,
            Command::DeleteRows => range_edits::delete_rows(cells, scene)?,
            Command::Undo => replay(self.undo.undo(), &mut self.replayed),
            Command::Redo => replay(self.undo.redo(), &mut self.replayed),
            Command::ShowReplayed => match self.replayed.take() {
                Some(step) => movement::show_step(cursor, &step, scene),
                None => Vec::new(),
            },

            Command::CheckRows => checkboxes::check_rows(cells, scene)?,
            Command::CheckAll => checkboxes::check_all(scene)?,
            Command::OpenRow => ask(Request::OpenRow),

            Command::Column(id, change) => self.change_column(id, change, scene),
            Command::Search(search) => vec![Outcome::Layout(GridLayout { search, ..scene.layout.clone() })],
            Command::ClearFilters => {
                let mut layout = scene.layout.clone();
                layout.clear_filters();
                vec![Outcome::Layout(layout)]
            }

            Command::ToggleGroup => toggle_group(cursor.place().cursor.row, scene),
            Command::OpenGroups(are_open) => {
                vec![Outcome::Layout(GridLayout { open: OpenGroups::all(are_open), ..scene.layout.clone() })]
            }

            Command::OpenMenu => match scene.column_at(cursor.place().cursor.column) {
                Some(column) if column.holds != Holds::Checkboxes => ask(Request::Menu(column.id.clone())),
                _ => Vec::new(),
            },
            Command::Find => ask(Request::Find),
            Command::Replace => ask(Request::Replace),
            Command::NextMark { backwards } => ask(Request::Mark { backwards }),
            Command::Print => ask(Request::Print),
        })
    }

    fn select(&mut self, cells: Cells, scene: &Scene) -> Vec<Outcome> {
        self.cursor.set(cells.anchor, cells, scene);
        vec![Outcome::Focus]
    }

    /// The current cell's record and declared column, if the cell takes edits.
    fn editable_cell(&self, scene: &Scene) -> Result<Option<(Record, usize)>, Notice> {
        if scene.is_empty() {
            return Ok(None);
        }
        let cell = self.place().cursor;
        if scene.is_header(cell.row) {
            return Err(Notice::OnHeader);
        }
        let record = scene.record(cell.row).ok_or(Notice::NotLoaded(Cells::at(cell)))?;
        let column = scene.declared(cell.column).filter(|column| scene.is_editable(&record.key, *column));
        Ok(column.map(|column| (record, column)))
    }

    /// With the editor open already, it only changes what the arrow keys do.
    fn begin(&mut self, mode: EditMode, scene: &Scene) -> Done {
        if let Some(edit) = &mut self.edit {
            edit.editor.mode = mode;
            return Ok(Vec::new());
        }
        let Place { cursor, cells, .. } = *self.place();
        let Some((record, column)) = self.editable_cell(scene)? else {
            return Ok(Vec::new());
        };
        self.lets_tab_out = false;
        self.edits_begun += 1;
        self.cursor.set(cursor, cells, scene);
        self.undo.open(cursor.row);
        self.edit = Some(Edit::begin(self.edits_begun, mode, &record, column, scene));
        let mut outcomes = vec![Outcome::RevealColumn(cursor.column), Outcome::RevealRow(cursor.row)];
        if mode == EditMode::Replacing {
            // The browser goes on to type the letter, into the editor.
            outcomes.push(Outcome::PassOn);
        }
        Ok(outcomes)
    }

    fn type_text(&mut self, text: String, scene: &Scene) -> Vec<Outcome> {
        let row = self.place().cursor.row;
        match &mut self.edit {
            Some(edit) => vec![Outcome::Write(vec![edit.type_text(text, row, scene)])],
            None => Vec::new(),
        }
    }

    fn finish(&mut self) {
        self.edit = None;
        self.undo.close();
    }

    fn finish_and_fill(&mut self, scene: &Scene) -> Done {
        let Some(edit) = &self.edit else { return Ok(Vec::new()) };
        let mut outcomes = range_edits::fill_with(&edit.text(scene), self.place().cells, scene)?;
        outcomes.push(Outcome::Then(Command::Finish));
        Ok(outcomes)
    }

    fn escape(&mut self, scene: &Scene) -> Vec<Outcome> {
        if self.edit.take().is_some() {
            return vec![Outcome::Replay(self.undo.cancel()), Outcome::Focus];
        }
        let Place { cursor, cells, .. } = *self.place();
        if self.interruption.take().is_some() || !cells.is_single() {
            return movement::go_to(&mut self.cursor, cursor, scene);
        }
        self.lets_tab_out = true;
        vec![Outcome::PassOn]
    }

    fn advance(&mut self, direction: Direction, scene: &Scene) -> Vec<Outcome> {
        let was_editing = self.edit.is_some();
        self.finish();
        self.interruption = None;
        if std::mem::take(&mut self.lets_tab_out) {
            return vec![Outcome::PassOn];
        }
        let line_start = self.line_start.take();
        if !direction.is_vertical() {
            let here = self.place().cursor.column;
            self.line_start = match line_start {
                None if direction == Direction::Onward => Some(here),
                known => known,
            };
        }
        match movement::advance(&mut self.cursor, direction, line_start, scene) {
            Some(outcomes) => outcomes,
            None if was_editing => vec![Outcome::Focus],
            None => vec![Outcome::PassOn],
        }
    }

    fn is_on_checkboxes(&self, scene: &Scene) -> bool {
        scene.column_at(self.place().cursor.column).is_some_and(|column| column.holds == Holds::Checkboxes)
    }

    fn enter(&mut self, scene: &Scene) -> Done {
        match self.editable_cell(scene)? {
            Some(_) => self.begin(EditMode::Amending, scene),
            None => Ok(vec![Outcome::Ask(Request::Press)]),
        }
    }

    fn space(&mut self, scene: &Scene) -> Done {
        let cells = self.place().cells;
        let Some((record, column)) = self.editable_cell(scene)? else {
            return Ok(vec![Outcome::Then(Command::CheckRows)]);
        };
        if scene.columns[column].kind() != Some(&Kind::Tick) {
            return self.begin(EditMode::Replacing, scene);
        }
        self.finish();
        range_edits::toggle_ticks(&scene.text(&record, column), cells, scene)
    }

    fn change_column(&self, id: Option<Id>, change: ColumnChange, scene: &Scene) -> Vec<Outcome> {
        let column = match &id {
            Some(id) => scene.columns.iter().find(|column| column.id == *id),
            None => scene.column_at(self.place().cursor.column),
        };
        if id.is_none() && self.is_on_checkboxes(scene) && matches!(change, ColumnChange::CycleSort { .. }) {
            return vec![Outcome::Then(Command::CheckAll)];
        }
        let is_shift = matches!(change, ColumnChange::Shift(_));
        match column.and_then(|column| column_changes::changed(column, change, scene)) {
            Some(layout) if is_shift => vec![Outcome::Layout(layout), Outcome::Then(Command::Reveal)],
            Some(layout) => vec![Outcome::Layout(layout)],
            None => Vec::new(),
        }
    }
}

fn toggle_group(row: usize, scene: &Scene) -> Vec<Outcome> {
    let Some(path) = scene.rows.group(row) else { return Vec::new() };
    let mut layout = scene.layout.clone();
    let is_open = layout.open.contains(&path);
    layout.open.set(path, !is_open);
    vec![Outcome::Layout(layout)]
}

fn set(row: usize, key: &Id, column: &Id, text: &str, scene: &Scene) -> Vec<Outcome> {
    let column = scene.columns.iter().position(|other| other.id == *column);
    let write =
        scene.find(key, row).zip(column).and_then(|(record, column)| scene.write(&record, column, text));
    vec![Outcome::Write(write.into_iter().collect())]
}

fn replay(step: Option<(Step, Vec<Write>)>, replayed: &mut Option<Step>) -> Vec<Outcome> {
    let Some((step, writes)) = step else { return vec![Outcome::Focus] };
    *replayed = Some(step);
    vec![Outcome::Replay(writes), Outcome::Then(Command::ShowReplayed)]
}
