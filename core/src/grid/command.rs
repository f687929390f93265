//! All that a user can do in a grid. Keys, the pointer, menus and toolbars send the same commands.

use super::range::{Cell, Cells, Direction};
use crate::{
    path::Id,
    query::{Aggregate, Test},
};

/// Where the cursor, or the range's corner, is to go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// To the next cell.
    Step(Direction),
    /// To the last filled cell of this run, or else to the next filled one, or else to the grid's edge.
    Edge(Direction),
    /// By the rows in view.
    Page(Direction),
    /// To the grid's edge.
    End(Direction),
    /// To the first row's first cell.
    First,
    /// To the last row's last cell.
    Last,
}

/// How an edit began.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EditMode {
    /// With a letter, which replaces the text. An arrow key ends it.
    Replacing,
    /// With the text that was there. Arrow keys move the caret.
    Amending,
}

/// A change to the layout, at one column.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ColumnChange {
    /// Ascending, descending, and then not at all.
    CycleSort {
        /// The other sorts stay.
        adds: bool,
    },
    /// Sorts by it, or no longer does.
    Sort {
        /// `None` is no sort.
        descends: Option<bool>,
        /// The other sorts stay.
        adds: bool,
    },
    /// Sets its typed filter.
    Filter(String),
    /// Sets its list of values or its range.
    Pick(Option<Test>),
    /// Takes off its filters.
    ClearFilter,
    /// Groups the rows by it.
    Group {
        /// It groups within the groups so far.
        adds: bool,
    },
    /// No longer groups by it.
    Ungroup,
    /// Sets its total, or takes that off.
    Total(Option<Aggregate>),
    /// Sets its width in px.
    Resize(u32),
    /// Changes its width by some px.
    Widen(i32),
    /// Changes places with its neighbour.
    Shift(Direction),
    /// Takes another's place.
    MoveTo(Id),
    /// It stays in view, with those before it.
    Freeze,
    /// No column stays in view.
    Unfreeze,
    /// Hides it.
    Hide,
    /// Shows all that are hidden.
    ShowAll,
}

/// See the module's description. Unless it names a cell, a command acts on the whole range.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Command {
    /// The rows or the columns have changed.
    Follow,
    /// The rows are another query's, and begin at the top.
    Restart,

    /// Moves the cursor.
    Move(Move),
    /// Moves the range's corner.
    Extend(Move),
    /// Goes on, as Tab and Enter do: within the range if there is one.
    Advance(Direction),
    /// Puts the cursor on a cell, and scrolls there.
    GoTo(Cell),
    /// Puts the range's corner on a cell, and scrolls along a direction until it shows.
    ExtendTo(Cell, Direction),
    /// Puts the cursor on a cell that is under the pointer, and so in view.
    Point(Cell),
    /// The same for the range's corner.
    PointTo(Cell),
    /// Selects a range, with the cursor on its anchor.
    Select(Cells),
    /// Widens the range to whole rows.
    SelectRows,
    /// Widens the range to whole columns.
    SelectColumns,
    /// Selects every cell.
    SelectAll,
    /// Puts the cursor on a column's header.
    GoToHeader(usize),
    /// Scrolls to the cursor.
    Reveal,
    /// Takes back the open edit, or else drops the range, or else lets the next Tab leave the grid.
    Escape,

    /// Opens the editor.
    Edit(EditMode),
    /// Edits the current cell or, if it takes no edits, presses what is in it. It and Space toggle a group's header.
    Enter,
    /// Changes ticks or checkboxes or, in a cell of text, begins to type.
    Space,
    /// The editor's text is now this.
    Type(String),
    /// Breaks the editor's line.
    BreakLine,
    /// Closes the editor, and keeps its text.
    Finish,
    /// The same, and gives that text to the whole range.
    FinishAndFill,
    /// Gives a text to one cell, whose column may be hidden.
    Set {
        /// Where the row was seen.
        row: usize,
        /// The row's key.
        key: Id,
        /// The column's id.
        column: Id,
        /// The text.
        text: String,
    },

    /// Empties the cells.
    Clear,
    /// Copies the cells.
    Copy,
    /// Copies and empties them.
    Cut,
    /// Pastes rows of cells.
    Paste(Vec<Vec<String>>),
    /// Copies the first row into the others, or into a single row the one above it.
    FillDown,
    /// Copies the first column into the others.
    FillOnward,
    /// Adds an empty row at the end.
    AddRow,
    /// Adds an empty row above the current one, if the source has an order of its own.
    InsertRow,
    /// Marks the rows as deleted, or takes that back.
    DeleteRows,
    /// Takes back the last step.
    Undo,
    /// Repeats the last step that was taken back.
    Redo,
    /// Goes to where the step that was just undone or redone has changed something.
    ShowReplayed,

    /// Ticks the rows' checkboxes or, if all are, unticks them.
    CheckRows,
    /// The same for all rows that match the query.
    CheckAll,
    /// Opens the current row.
    OpenRow,

    /// Changes the layout at a column, or with `None` at the current one.
    Column(Option<Id>, ColumnChange),
    /// Sets the search.
    Search(String),
    /// Takes off all filters, and the search.
    ClearFilters,
    /// Opens the group whose header has the cursor, or closes it.
    ToggleGroup,
    /// Opens all groups, or closes them.
    OpenGroups(bool),

    /// Opens the current column's menu.
    OpenMenu,
    /// Opens the find bar.
    Find,
    /// Opens it with what replaces text.
    Replace,
    /// Goes to the next unsaved, invalid or conflicting cell.
    NextMark {
        /// To the one before.
        backwards: bool,
    },
    /// Prints the view.
    Print,
}

impl Command {
    /// Whether it holds whatever has become of the rows.
    pub(super) fn names_its_record(&self) -> bool {
        matches!(self, Self::Type(_) | Self::Set { .. })
    }

    /// Whether it can come in a run of typing. Any other command first closes the editor.
    pub(super) fn is_part_of_typing(&self) -> bool {
        self.names_its_record()
            || matches!(
                self,
                Self::Follow
                    | Self::Edit(_)
                    | Self::Enter
                    | Self::Space
                    | Self::BreakLine
                    | Self::Advance(_)
                    | Self::Finish
                    | Self::FinishAndFill
                    | Self::Escape
            )
    }

    /// Whether it changes, or may begin to change, the records under the cursor or the range.
    pub(super) fn acts_on_records(&self) -> bool {
        matches!(
            self,
            Self::Edit(_)
                | Self::Enter
                | Self::Space
                | Self::FinishAndFill
                | Self::Clear
                | Self::Cut
                | Self::Paste(_)
                | Self::FillDown
                | Self::FillOnward
                | Self::InsertRow
                | Self::DeleteRows
                | Self::CheckRows
                | Self::OpenRow
        )
    }
}
