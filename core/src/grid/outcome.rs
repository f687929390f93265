//! What a command leaves for the grid's driver to do.

use super::{
    command::Command,
    layout::GridLayout,
    range::{Cell, Cells, Direction},
};
use crate::{list::Selection, path::Id, state::Write};

/// One thing to do. They are done in order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// Write these, which are then recorded as any input is.
    Write(Vec<Write>),
    /// Write these, and do not record them.
    Replay(Vec<Write>),
    /// Keep this layout.
    Layout(GridLayout),
    /// Keep this selection of rows.
    Check(Selection),
    /// Put these rows of cells on the clipboard.
    Copy(Vec<Vec<String>>),
    /// Scroll by so many rows, down if they are more than 0.
    Scroll(isize),
    /// Scroll until this row shows.
    RevealRow(usize),
    /// Scroll until this column shows.
    RevealColumn(usize),
    /// Give the focus to the cursor.
    Focus,
    /// Leave the key to the browser.
    PassOn,
    /// Tell the user.
    Say(Notice),
    /// Do what takes time, or a browser.
    Ask(Request),
    /// Run this, on the scene as it is by then.
    Then(Command),
}

/// Why a command did not do what was asked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notice {
    /// The range has more than [`MOST_CELLS`](super::MOST_CELLS).
    TooMany,
    /// Not all rows of these cells are loaded.
    NotLoaded(Cells),
    /// The cursor is on a header, so no row shows as selected.
    NoRow,
    /// The range has only groups' headers.
    OnHeader,
    /// A paste reaches past the last row or column.
    DoesNotFit,
    /// A paste reaches past the last row of its group.
    LeavesGroup,
    /// The cell that was being edited has gone.
    EditEnded,
    /// The records under the range changed before the user could see that.
    RowsChanged,
    /// The source has no key for a row in this place.
    NoPlace,
}

/// Work for the driver.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Request {
    /// Find the [edge](super::seek::edge) of the data, and go or extend there.
    Edge {
        /// Where to begin.
        from: Cell,
        /// Where to look.
        direction: Direction,
        /// Whether it is the range's corner that moves.
        extends: bool,
    },
    /// Look through all rows for one, and go there.
    Row {
        /// The row's key.
        key: Id,
        /// The column in view.
        column: usize,
    },
    /// Go to the next marked cell.
    Mark {
        /// To the one before.
        backwards: bool,
    },
    /// Press the link or the button in the current cell, or else open its row.
    Press,
    /// Open the current row.
    OpenRow,
    /// Put a line break at the editor's caret.
    BreakLine,
    /// Open this column's menu.
    Menu(Id),
    /// Open the find bar.
    Find,
    /// Open it with what replaces text.
    Replace,
    /// Give a row that was just inserted its place, and go there.
    Inserted {
        /// The row's key.
        key: Id,
        /// Where the cursor was.
        at: Cell,
    },
    /// Print the view.
    Print,
}
