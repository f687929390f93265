//! Drives a grid's state as the component does, over records in a vector.

use crate::query::{at_once, compare, folder};
use formwork_core::{
    grid::{
        CHECKBOXES, Cell, Cells, ColumnInfo, Command, Draft, EditMode, GridLayout, GridState, Holds, Notice,
        Outcome, Request, Rows, Scene,
        keys::{Context, KeyPress},
        seek,
    },
    list::Selection,
    path::{Id, Path},
    query::local,
    state::{Keep, Origin, Store, Write},
    table::Kind,
};
use futures::FutureExt;

#[derive(Clone, Debug)]
pub struct Record {
    pub key: Id,
    /// By declared column.
    pub cells: Vec<String>,
    pub is_loaded: bool,
}

pub fn column(id: &str) -> ColumnInfo {
    let holds = match id {
        CHECKBOXES => Holds::Checkboxes,
        "button" => Holds::Template,
        "tick" => Holds::Text(Kind::Tick),
        _ => Holds::Text(Kind::Text),
    };
    let has_text = matches!(holds, Holds::Text(_));
    let is_free = has_text && id != "fixed";
    ColumnInfo {
        id: id.into(),
        width: 100,
        holds,
        is_editable: is_free,
        is_sortable: is_free,
        is_filterable: is_free,
        is_summarizable: true,
        total: None,
    }
}

pub struct View {
    records: Vec<Record>,
    is_remote: bool,
}

impl Rows for View {
    fn count(&self) -> usize {
        self.records.len()
    }

    fn key(&self, row: usize) -> Option<Id> {
        self.records.get(row).filter(|record| record.is_loaded).map(|record| record.key.clone())
    }

    fn find(&self, key: &Id, _: usize) -> Option<usize> {
        self.records.iter().position(|record| record.is_loaded && record.key == *key)
    }

    fn saved(&self, row: usize, column: usize) -> Option<String> {
        let record = self.records.get(row).filter(|record| record.is_loaded)?;
        Some(record.cells.get(column).cloned().unwrap_or_default())
    }

    fn is_remote(&self) -> bool {
        self.is_remote
    }

    fn is_header(&self, row: usize) -> bool {
        self.group(row).is_some()
    }

    /// A record whose first cell begins with `#` stands for a group's header.
    fn group(&self, row: usize) -> Option<Vec<String>> {
        Some(vec![self.records.get(row)?.cells.first()?.strip_prefix('#')?.into()])
    }
}

#[derive(Default)]
pub struct Grid {
    pub state: GridState,
    pub records: Vec<Record>,
    pub columns: Vec<ColumnInfo>,
    pub layout: GridLayout,
    pub checked: Selection,
    pub is_remote: bool,
    pub is_read_only: bool,
    pub store: Store,
    pub clipboard: Vec<Vec<String>>,
    /// Of the last command.
    pub outcomes: Vec<Outcome>,
    path: Path,
    keys_made: std::cell::Cell<u32>,
}

impl Grid {
    /// Each row is its cells with commas between them. Its key is `r0`, `r1` and so on.
    pub fn new(columns: &[&str], rows: &[&str]) -> Self {
        let record = |(at, row): (usize, &&str)| Record {
            key: format!("r{at}").into(),
            cells: row.split(',').map(String::from).collect(),
            is_loaded: true,
        };
        Self {
            columns: columns.iter().map(|id| column(id)).collect(),
            records: rows.iter().enumerate().map(record).collect(),
            path: Path::root().child("grid"),
            ..Self::default()
        }
    }

    pub fn draft(&self) -> Draft<'_> {
        Draft { entries: &self.store, path: &self.path, keep: Keep::View }
    }

    /// The records that the local engine finds for the layout's query, and then the added ones.
    pub fn view(&self) -> View {
        let visit = |column: usize| {
            move |row: u32, take: &mut dyn FnMut(&str)| take(&self.records[row as usize].cells[column])
        };
        let visits: Vec<_> = (0..self.columns.len()).map(visit).collect();
        let mut fields = Vec::new();
        for (column, visit) in self.columns.iter().zip(&visits) {
            if let Some(kind) = column.kind() {
                fields.push(local::Field::new(&column.id, kind, visit));
            }
        }
        let query = self.layout.query(&self.columns);
        let answer = async {
            let rows =
                local::matching(self.records.len() as u32, &fields, &query, &mut folder(), &at_once).await;
            local::ordered(rows, &fields, &query, &compare, &at_once).await
        };
        let found = answer.now_or_never().unwrap().into_iter().map(|row| self.records[row as usize].clone());
        let added =
            self.draft().added().into_iter().map(|key| Record { key, cells: Vec::new(), is_loaded: true });
        View { records: found.chain(added).collect(), is_remote: self.is_remote }
    }

    pub fn keys(&self) -> Vec<Id> {
        self.view().records.into_iter().map(|record| record.key).collect()
    }

    /// The declared places of the columns in view.
    pub fn columns_in_view(&self) -> Vec<usize> {
        self.layout.arrange(&self.columns, 0).columns.iter().map(|placed| placed.column).collect()
    }

    /// The rows as they show. A deleted one begins with `-`.
    pub fn shown(&self) -> Vec<String> {
        let line = |record: &Record| {
            let text = |column: usize| {
                let unsaved = self.draft().text(&record.key, &self.columns[column].id);
                unsaved.or(record.cells.get(column).cloned()).unwrap_or_default()
            };
            let cells: Vec<String> = self.columns_in_view().into_iter().map(text).collect();
            format!("{}{}", if self.draft().is_deleted(&record.key) { "-" } else { "" }, cells.join(","))
        };
        self.view().records.iter().map(line).collect()
    }

    pub fn cursor(&self) -> (usize, usize) {
        let Cell { row, column } = self.state.place().cursor;
        (row, column)
    }

    /// The range's first and last cell.
    pub fn range(&self) -> [(usize, usize); 2] {
        let cells = self.state.place().cells;
        [cells.first(), cells.last()].map(|cell| (cell.row, cell.column))
    }

    pub fn notice(&self) -> Option<Notice> {
        self.outcomes.iter().find_map(|outcome| match outcome {
            Outcome::Say(notice) => Some(*notice),
            _ => None,
        })
    }

    pub fn run(&mut self, command: Command) -> &mut Self {
        self.outcomes.clear();
        self.carry_out(command);
        self
    }

    pub fn click(&mut self, row: usize, column: usize) -> &mut Self {
        self.run(Command::Point(Cell::new(row, column)))
    }

    pub fn select(&mut self, from: (usize, usize), to: (usize, usize)) -> &mut Self {
        self.click(from.0, from.1).run(Command::PointTo(Cell::new(to.0, to.1)))
    }

    /// Types over the current cell, and leaves the editor open.
    pub fn type_text(&mut self, text: &str) -> &mut Self {
        self.run(Command::Edit(EditMode::Replacing));
        if self.state.editor().is_some() {
            for end in 1..=text.len() {
                self.run(Command::Type(text[..end].into()));
            }
        }
        self
    }

    pub fn paste(&mut self, rows: &[&str]) -> &mut Self {
        self.run(Command::Paste(rows.iter().map(|row| row.split(',').map(String::from).collect()).collect()))
    }

    /// Presses chords such as `Ctrl+z`, with spaces between them.
    pub fn press(&mut self, chords: &str) -> &mut Self {
        for chord in chords.split(' ') {
            let key = match chord.rsplit('+').next().unwrap() {
                arrow @ ("Up" | "Down" | "Left" | "Right") => format!("Arrow{arrow}"),
                key => key.replace("Space", " "),
            };
            let [ctrl, alt, shift] = ["Ctrl+", "Alt+", "Shift+"].map(|held| chord.contains(held));
            let context = match self.state.editor() {
                Some(editor) => Context::Editor(editor.mode),
                None if self.state.place().is_in_header => Context::Header,
                None => Context::Cell,
            };
            let press = KeyPress { key: &key, ctrl, alt, shift, ..KeyPress::default() };
            self.run(press.command(context).unwrap_or_else(|| panic!("{chord} does nothing in {context:?}")));
        }
        self
    }

    /// Puts the unsaved cells into the records, as an app's Save does.
    pub fn save(&mut self) {
        let changes = self.draft().changes();
        for edit in &changes.cells {
            let column = self.columns.iter().position(|column| column.id == edit.column).unwrap();
            let record = self.records.iter_mut().find(|record| record.key == edit.row).unwrap();
            record.cells[column].clone_from(&edit.text);
        }
        let writes = self.draft().drop_saved(&changes.cells, &[], &[]);
        self.state.saved(&writes);
        self.store.apply(writes);
    }

    fn write(&mut self, writes: Vec<Write>, origin: Origin) {
        let changes = self.store.apply(writes);
        if !changes.is_empty() {
            self.state.record(changes, origin);
        }
    }

    fn carry_out(&mut self, command: Command) {
        let is_typing = matches!(command, Command::Type(_) | Command::Set { .. });
        let origin = if is_typing { Origin::Typing } else { Origin::Code(std::panic::Location::caller()) };
        let mut state = std::mem::take(&mut self.state);
        let new_key = || format!("new{}", self.keys_made.replace(self.keys_made.get() + 1)).into();
        let has_checkboxes = self.columns.iter().any(|column| column.holds == Holds::Checkboxes);
        let scene = Scene {
            rows: &self.view(),
            columns: &self.columns,
            layout: &self.layout,
            arranged: &self.layout.arrange(&self.columns, 0),
            draft: self.draft(),
            checked: &|| has_checkboxes.then(|| self.checked.clone()),
            new_key: &new_key,
            page: 3,
            is_read_only: self.is_read_only,
            add_and_delete: true,
        };
        let outcomes = state.run(command, &scene);
        self.state = state;
        for outcome in outcomes {
            self.outcomes.push(outcome.clone());
            match outcome {
                Outcome::Write(writes) => self.write(writes, origin),
                Outcome::Replay(writes) => drop(self.store.apply(writes)),
                Outcome::Layout(layout) => self.layout = layout,
                Outcome::Check(checked) => self.checked = checked,
                Outcome::Copy(rows) => self.clipboard = rows,
                Outcome::Then(command) => self.carry_out(command),
                Outcome::Ask(Request::Edge { from, direction, extends }) => {
                    let view = self.view();
                    let columns = self.columns_in_view();
                    let is_filled =
                        |cell: Cell| Some(!view.saved(cell.row, columns[cell.column])?.is_empty());
                    let bounds = Cells {
                        anchor: Cell::default(),
                        corner: Cell::new(view.count() - 1, columns.len() - 1),
                    };
                    let edge =
                        seek::edge(from, direction, bounds, &is_filled, &at_once).now_or_never().unwrap();
                    self.carry_out(if extends {
                        Command::ExtendTo(edge, direction)
                    } else {
                        Command::GoTo(edge)
                    });
                }
                _ => {}
            }
        }
    }
}
