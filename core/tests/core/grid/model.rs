//! Random commands, queries and remote changes, against a model that knows only what the screen showed.

use super::driver::{Grid, Record};
use formwork_core::{
    grid::{Cell, ColumnChange, Command, Direction, EditMode, Move, Notice},
    path::Id,
};
use proptest::prelude::*;
use std::collections::{BTreeMap, BTreeSet};

const COLUMNS: [&str; 4] = ["a", "b", "fixed", "c"];
const FIXED: usize = 2;
const TEXT: &str = "[xyz]{0,2}";

#[derive(Clone, Debug)]
enum Event {
    User(Command),
    /// Somebody else's change. The screen shows it only at the next `Follow`.
    Insert(usize, String),
    Remove(usize),
    Change(usize, usize, String),
}

/// The unsaved changes, by key and declared column.
#[derive(Clone, Debug, Default, PartialEq)]
struct Unsaved {
    cells: BTreeMap<(Id, usize), String>,
    deleted: BTreeSet<Id>,
    added: Vec<Id>,
}

impl Unsaved {
    fn of(grid: &Grid) -> Self {
        let mut unsaved = Self { added: grid.draft().added(), ..Self::default() };
        for key in grid.store.within(&Default::default()).filter_map(|(path, _)| path.ids().nth(1)) {
            let edits = grid.draft().row(&key);
            for (column, text) in edits.cells {
                let column = COLUMNS.iter().position(|id| *id == column.as_str()).unwrap();
                unsaved.cells.insert((key.clone(), column), text);
            }
            if edits.is_deleted {
                unsaved.deleted.insert(key);
            }
        }
        unsaved
    }

    fn saved(grid: &Grid, key: &Id, column: usize) -> String {
        let record = grid.records.iter().find(|record| record.key == *key);
        record.map(|record| record.cells[column].clone()).unwrap_or_default()
    }

    fn set(&mut self, grid: &Grid, key: &Id, column: usize, text: &str) {
        if column == FIXED || self.deleted.contains(key) {
            return;
        }
        if text == Self::saved(grid, key, column) {
            self.cells.remove(&(key.clone(), column));
        } else {
            self.cells.insert((key.clone(), column), text.into());
        }
    }

    fn delete(&mut self, keys: &[Id]) {
        let restores = keys.iter().all(|key| self.deleted.contains(key));
        for key in keys {
            if self.added.contains(key) {
                self.added.retain(|added| added != key);
                self.cells.retain(|(row, _), _| row != key);
            } else if restores {
                self.deleted.remove(key);
            } else {
                self.deleted.insert(key.clone());
            }
        }
    }
}

/// What was last painted.
#[derive(Clone, Debug, PartialEq)]
struct Screen {
    cursor: Option<(Id, usize)>,
    rows: Vec<Id>,
    columns: Vec<usize>,
}

impl Screen {
    fn of(grid: &Grid) -> Self {
        let keys = grid.keys();
        let columns = grid.columns_in_view();
        let place = grid.state.place();
        Self {
            cursor: keys.get(place.cursor.row).map(|key| (key.clone(), columns[place.cursor.column])),
            rows: place.cells.rows().filter_map(|row| keys.get(row).cloned()).collect(),
            columns: columns[place.cells.columns()].to_vec(),
        }
    }

    fn fill(&self, unsaved: &mut Unsaved, grid: &Grid, text: &str) {
        for key in &self.rows {
            for column in &self.columns {
                unsaved.set(grid, key, *column, text);
            }
        }
    }
}

/// Undo, as copies of everything.
#[derive(Default)]
struct Model {
    unsaved: Unsaved,
    done: Vec<Unsaved>,
    undone: Vec<Unsaved>,
    /// How things stood when the open edit began.
    before_edit: Option<Unsaved>,
}

impl Model {
    fn step_from(&mut self, before: Unsaved, is_step: bool) {
        if is_step {
            self.done.push(before);
            self.undone.clear();
        }
    }

    fn end_edit(&mut self) {
        if let Some(before) = self.before_edit.take() {
            let is_step = before != self.unsaved;
            self.step_from(before, is_step);
        }
    }

    /// The grid has run a command, and has not refused it.
    fn apply(&mut self, command: &Command, screen: &Screen, grid: &Grid) {
        match command {
            Command::Follow => {}
            Command::Edit(_) if grid.state.editor().is_some() => {
                self.before_edit.get_or_insert(self.unsaved.clone());
            }
            Command::Type(text) => {
                if let (Some(_), Some((key, column))) = (&self.before_edit, &screen.cursor) {
                    self.unsaved.set(grid, key, *column, text);
                }
            }
            Command::Escape => self.unsaved = self.before_edit.take().unwrap_or(self.unsaved.clone()),
            Command::Undo => {
                self.end_edit();
                if let Some(before) = self.done.pop() {
                    self.undone.push(std::mem::replace(&mut self.unsaved, before));
                }
            }
            Command::Redo => {
                self.end_edit();
                if let Some(after) = self.undone.pop() {
                    self.done.push(std::mem::replace(&mut self.unsaved, after));
                }
            }
            _ => {
                self.end_edit();
                let before = self.unsaved.clone();
                match command {
                    Command::Clear => screen.fill(&mut self.unsaved, grid, ""),
                    Command::Paste(block) => screen.fill(&mut self.unsaved, grid, &block[0][0]),
                    Command::DeleteRows => self.unsaved.delete(&screen.rows),
                    Command::AddRow => self.unsaved.added.extend(grid.draft().added().pop()),
                    _ => {}
                }
                let is_step = before != self.unsaved;
                self.step_from(before, is_step);
            }
        }
    }
}

fn any_event() -> impl Strategy<Value = Event> {
    use prop::sample::select;
    let direction = || select(vec![Direction::Up, Direction::Down, Direction::Back, Direction::Onward]);
    let cell = || (0..9_usize, 0..4_usize).prop_map(|(row, column)| Cell::new(row, column));
    let change = prop_oneof![
        3 => any::<bool>().prop_map(|adds| ColumnChange::CycleSort { adds }),
        3 => "[xyz]?".prop_map(ColumnChange::Filter),
        1 => direction().prop_map(ColumnChange::Shift),
        1 => select(vec![ColumnChange::Hide, ColumnChange::ShowAll]),
    ];
    let plain = vec![
        Command::SelectRows,
        Command::SelectColumns,
        Command::Escape,
        Command::Finish,
        Command::Clear,
        Command::DeleteRows,
        Command::AddRow,
        Command::Undo,
        Command::Undo,
        Command::Redo,
    ];
    let command = prop_oneof![
        2 => cell().prop_map(Command::Point),
        3 => cell().prop_map(Command::PointTo),
        1 => direction().prop_map(|direction| Command::Extend(Move::Step(direction))),
        1 => direction().prop_map(Command::Advance),
        3 => Just(Command::Edit(EditMode::Replacing)),
        5 => TEXT.prop_map(Command::Type),
        2 => TEXT.prop_map(|text| Command::Paste(vec![vec![text]])),
        3 => (select(COLUMNS.to_vec()), change).prop_map(|(id, change)| Command::Column(Some(id.into()), change)),
        3 => Just(Command::Follow),
        9 => select(plain),
    ];
    prop_oneof![
        12 => command.prop_map(Event::User),
        1 => (0..9_usize, TEXT).prop_map(|(at, text)| Event::Insert(at, text)),
        1 => (0..9_usize).prop_map(Event::Remove),
        1 => (0..9_usize, 0..4_usize, TEXT).prop_map(|(at, column, text)| Event::Change(at, column, text)),
    ]
}

fn change_remotely(grid: &mut Grid, event: &Event, number: usize, screen: &Screen) {
    let count = grid.records.len();
    let is_edited = |record: &Record| {
        grid.state.editor().is_some() && screen.cursor.as_ref().is_some_and(|(key, _)| *key == record.key)
    };
    match event {
        Event::Insert(at, text) => {
            let record =
                Record { key: format!("r{number}").into(), cells: vec![text.clone(); 4], is_loaded: true };
            grid.records.insert(count.min(*at), record);
        }
        Event::Remove(at) if *at < count => drop(grid.records.remove(*at)),
        // The model has no notion of the text that an edit began from.
        Event::Change(at, column, text) if *at < count && !is_edited(&grid.records[*at]) => {
            grid.records[*at].cells[*column].clone_from(text);
        }
        _ => {}
    }
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn changes_reach_only_the_records_that_were_shown_and_undo_goes_back_exactly(
        events in prop::collection::vec(any_event(), 1..80),
    ) {
        let mut grid = Grid::new(&COLUMNS, &["x,y,z,", "y,,x,z", "z,x,y,x", "x,z,,y", ",y,x,z", "y,x,z,x"]);
        let mut model = Model::default();
        let mut screen = Screen::of(grid.click(0, 0));
        for (number, event) in (10..).zip(events) {
            let Event::User(command) = event else {
                change_remotely(&mut grid, &event, number, &screen);
                continue;
            };
            let is_orphan = |(key, _): &(Id, usize)| !grid.keys().contains(key);
            let types_into_nothing = matches!(command, Command::Type(_)) && screen.cursor.as_ref().is_some_and(is_orphan);
            // These have tests of their own.
            if types_into_nothing || (matches!(command, Command::Paste(_)) && screen.rows.is_empty()) {
                continue;
            }
            match grid.run(command.clone()).notice() {
                Some(Notice::EditEnded | Notice::RowsChanged) if grid.state.editor().is_none() => model.end_edit(),
                Some(Notice::RowsChanged) => {}
                Some(notice) => prop_assert!(false, "{notice:?} for {command:?}"),
                None => model.apply(&command, &screen, &grid),
            }
            prop_assert_eq!(&Unsaved::of(&grid), &model.unsaved, "after {:?} on {:?}", command, screen);

            let before = std::mem::replace(&mut screen, Screen::of(grid.run(Command::Follow)));
            if grid.state.editor().is_none() {
                model.end_edit();
                prop_assert_eq!(grid.state.can_undo(), !model.done.is_empty());
                prop_assert_eq!(grid.state.can_redo(), !model.undone.is_empty());
            }
            if matches!(command, Command::Follow | Command::Column(..)) {
                let is_single = screen.rows.len() <= 1 && screen.columns.len() == 1;
                prop_assert!(is_single || (&screen.rows, &screen.columns) == (&before.rows, &before.columns));
            }
        }

        grid.run(Command::Finish);
        while grid.state.can_undo() {
            grid.run(Command::Undo);
        }
        prop_assert_eq!(grid.store.within(&Default::default()).count(), 0);
    }
}
