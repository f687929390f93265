//! The one table from keys to commands. A test holds the table in `docs/grid-keys.md` to it.
//!
//! Copy, cut and paste are not here, since a browser sends them as events of their own.

use super::{
    command::{
        ColumnChange::{CycleSort, Shift, Widen},
        Command, EditMode,
        Move::{Edge, End, First, Last, Page, Step},
    },
    range::Direction::{Back, Down, Onward, Up},
};

/// What has the focus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Context {
    /// A cell.
    Cell,
    /// A cell's editor.
    Editor(EditMode),
    /// A column's header.
    Header,
}

/// A key, as a browser tells of it.
#[derive(Clone, Copy, Debug, Default)]
pub struct KeyPress<'a> {
    /// What it means in the user's layout.
    pub key: &'a str,
    /// Where it lies on the keyboard.
    pub code: &'a str,
    /// Ctrl or Cmd, but not AltGr.
    pub ctrl: bool,
    /// Alt or Option, but not AltGr.
    pub alt: bool,
    /// Shift.
    pub shift: bool,
    /// The grid runs from right to left.
    pub is_right_to_left: bool,
}

/// Keys and their commands.
pub type Bindings = &'static [(&'static str, Command)];

/// With Shift, each [`Command::Move`] here extends the range.
pub const IN_CELL: Bindings = &[
    ("Up", Command::Move(Step(Up))),
    ("Down", Command::Move(Step(Down))),
    ("Left", Command::Move(Step(Back))),
    ("Right", Command::Move(Step(Onward))),
    ("Home", Command::Move(End(Back))),
    ("End", Command::Move(End(Onward))),
    ("PageUp", Command::Move(Page(Up))),
    ("PageDown", Command::Move(Page(Down))),
    ("Ctrl+Up", Command::Move(Edge(Up))),
    ("Ctrl+Down", Command::Move(Edge(Down))),
    ("Ctrl+Left", Command::Move(Edge(Back))),
    ("Ctrl+Right", Command::Move(Edge(Onward))),
    ("Ctrl+Home", Command::Move(First)),
    ("Ctrl+End", Command::Move(Last)),
    ("Tab", Command::Advance(Onward)),
    ("Shift+Tab", Command::Advance(Back)),
    ("Shift+Enter", Command::Advance(Up)),
    ("Shift+Space", Command::SelectRows),
    ("Ctrl+Space", Command::SelectColumns),
    ("Ctrl+Backspace", Command::Reveal),
    ("Escape", Command::Escape),
    ("Enter", Command::Enter),
    ("F2", Command::Edit(EditMode::Amending)),
    ("Ctrl+Enter", Command::OpenRow),
    ("Space", Command::Space),
    ("Delete", Command::Clear),
    ("Backspace", Command::Clear),
    ("Ctrl+D", Command::FillDown),
    ("Ctrl+R", Command::FillOnward),
    ("Ctrl+Alt+Minus", Command::DeleteRows),
];

/// The moves count only in an edit that began with a letter.
pub const IN_EDITOR: Bindings = &[
    ("Enter", Command::Advance(Down)),
    ("Shift+Enter", Command::Advance(Up)),
    ("Tab", Command::Advance(Onward)),
    ("Shift+Tab", Command::Advance(Back)),
    ("Up", Command::Move(Step(Up))),
    ("Down", Command::Move(Step(Down))),
    ("Left", Command::Move(Step(Back))),
    ("Right", Command::Move(Step(Onward))),
    ("PageUp", Command::Move(Page(Up))),
    ("PageDown", Command::Move(Page(Down))),
    ("F2", Command::Edit(EditMode::Amending)),
    ("Alt+Enter", Command::BreakLine),
    ("Ctrl+Enter", Command::FinishAndFill),
    ("Escape", Command::Escape),
];

/// On the checkboxes' header, what would sort ticks them all.
pub const IN_HEADER: Bindings = &[
    ("Down", Command::Move(Step(Down))),
    ("Left", Command::Move(Step(Back))),
    ("Right", Command::Move(Step(Onward))),
    ("Home", Command::Move(End(Back))),
    ("End", Command::Move(End(Onward))),
    ("Enter", Command::Column(None, CycleSort { adds: false })),
    ("Space", Command::Column(None, CycleSort { adds: false })),
    ("Shift+Enter", Command::Column(None, CycleSort { adds: true })),
    ("Shift+Space", Command::Column(None, CycleSort { adds: true })),
    ("Shift+Left", Command::Column(None, Widen(-16))),
    ("Shift+Right", Command::Column(None, Widen(16))),
    ("Ctrl+Left", Command::Column(None, Shift(Back))),
    ("Ctrl+Right", Command::Column(None, Shift(Onward))),
];

/// For a cell and for a header.
pub const IN_BOTH: Bindings = &[
    ("Ctrl+A", Command::SelectAll),
    ("Ctrl+Z", Command::Undo),
    ("Ctrl+Y", Command::Redo),
    ("Ctrl+Shift+Z", Command::Redo),
    ("Ctrl+Alt+Plus", Command::AddRow),
    ("Ctrl+F", Command::Find),
    ("Ctrl+H", Command::Replace),
    ("F8", Command::NextMark { backwards: false }),
    ("Shift+F8", Command::NextMark { backwards: true }),
    ("Alt+Down", Command::OpenMenu),
    ("ContextMenu", Command::OpenMenu),
    ("Ctrl+P", Command::Print),
];

impl KeyPress<'_> {
    /// On a layout with no Latin letters, and with a Mac's Option, a shortcut goes by where its key lies.
    fn name(&self) -> String {
        let key = if self.key.is_ascii() { self.key } else { self.code.trim_start_matches("Key") };
        let name = match (key, self.is_right_to_left) {
            ("ArrowLeft", true) => "Right",
            ("ArrowRight", true) => "Left",
            (" ", _) => "Space",
            ("+" | "=" | "Equal", _) => "Plus",
            ("-", _) => "Minus",
            _ => key.trim_start_matches("Arrow"),
        };
        if name.len() == 1 { name.to_ascii_uppercase() } else { name.into() }
    }

    /// Such as `Ctrl+Shift+Z`.
    fn chord(&self) -> String {
        let name = self.name();
        // Many layouts need Shift for the plus sign.
        let shift = self.shift && name != "Plus";
        let held = |is_held: bool, prefix: &'static str| if is_held { prefix } else { "" };
        [held(self.ctrl, "Ctrl+"), held(self.alt, "Alt+"), held(shift, "Shift+"), &name].concat()
    }

    fn bound(&self, bindings: Bindings) -> Option<Command> {
        let chord = self.chord();
        bindings.iter().find(|(keys, _)| *keys == chord).map(|(_, command)| command.clone())
    }

    fn extension(&self) -> Option<Command> {
        match (Self { shift: false, ..*self }).bound(IN_CELL)? {
            Command::Move(way) if self.shift => Some(Command::Extend(way)),
            _ => None,
        }
    }

    fn typing(&self) -> Option<Command> {
        let is_letter = self.key.chars().count() == 1 || matches!(self.key, "Dead" | "Process");
        if is_letter && !self.ctrl && !self.alt { Some(Command::Edit(EditMode::Replacing)) } else { None }
    }

    /// The key's command, if it has one there.
    pub fn command(&self, context: Context) -> Option<Command> {
        match context {
            Context::Cell => {
                let bound = self.bound(IN_CELL).or_else(|| self.bound(IN_BOTH));
                bound.or_else(|| self.extension()).or_else(|| self.typing())
            }
            Context::Editor(EditMode::Replacing) => self.bound(IN_EDITOR),
            Context::Editor(EditMode::Amending) => {
                self.bound(IN_EDITOR).filter(|command| !matches!(command, Command::Move(_)))
            }
            Context::Header => self.bound(IN_HEADER).or_else(|| self.bound(IN_BOTH)),
        }
    }
}
