//! The keys of each kind of control.

pub type Keys = &'static [(&'static str, &'static str)];

const TAB: (&str, &str) = ("Tab, Shift+Tab", "Go to the next control, or the one before.");

pub const PLAIN: Keys = &[TAB, ("Enter, Space", "Press a button.")];
pub const TEXT: Keys = &[("Tab, Shift+Tab", "Leave the field, which then shows its error.")];
pub const DATE: Keys = &[TAB, ("Enter on the calendar's button", "Open the browser's calendar.")];
pub const TICK: Keys = &[TAB, ("Space", "Tick or untick.")];
pub const CHOICE: Keys = &[TAB, ("Up, Down", "Choose another option.")];
pub const FORM: Keys =
    &[TAB, ("Enter in a field", "Submit."), ("Enter on a link in the summary", "Go to that field.")];
pub const DIALOG: Keys = &[TAB, ("Enter in a field", "OK."), ("Escape", "Cancel.")];
pub const WIZARD: Keys = &[
    TAB,
    ("Enter in a field", "Go to the next step, or finish."),
    ("The browser's Back and Forward", "Go between steps."),
];
pub const TABS: Keys = &[
    ("Left, Right, Home, End", "Show another tab."),
    ("Delete", "Close the tab."),
    ("Tab", "Go into its panel."),
];
pub const COMBO_BOX: Keys = &[
    ("Down, Up", "Open the list, and move in it."),
    ("Enter", "Take the option."),
    ("Escape", "Close the list."),
];
pub const TAGS: Keys = &[
    ("Down, Up", "Open the list, and move in it."),
    ("Enter", "Add the option, or take it out."),
    ("Backspace, with no text", "Take the last tag out."),
    ("Escape", "Close the list."),
];
pub const FILES: Keys = &[TAB, ("Enter, Space", "Choose files, or remove one."), ("Ctrl+V", "Paste files.")];
pub const TREE: Keys = &[
    ("Up, Down, Home, End, Page Up, Page Down", "Move. With Shift, select a range."),
    ("Right, Left", "Open or close the node, or go to its child or parent."),
    ("*", "Open all its siblings."),
    ("Space", "Check or clear the node."),
    ("Letters and digits", "Search."),
];
pub const MENU: Keys = &[
    ("Enter, Space, Down, Up", "Open a button's menu."),
    ("Shift+F10, or the menu key", "Open the context menu."),
    ("Down, Up, Home, End, a letter", "Move in a menu."),
    ("Escape", "Close it."),
];
pub const TOASTS: Keys =
    &[TAB, ("Alt+T", "Go to the newest toast."), ("Escape", "Dismiss it, or say no to a question.")];
pub const LIST: Keys = &[
    ("Arrows, Page Up, Page Down", "Scroll."),
    ("Tab, Shift+Tab", "Go through the rows' controls in order."),
];
pub const LIST_BOX: Keys = &[
    ("Arrows, Home, End, Page Up, Page Down", "Move. With Shift, select a range."),
    ("Ctrl+arrows, then Space", "Add one to the selection."),
    ("Ctrl+A", "Select all."),
    ("Letters and digits", "Search."),
];
pub const GRID: Keys = &[
    ("Arrows, Tab, Home, End, Page Up, Page Down", "Move. With Shift, all but Tab select."),
    ("Ctrl+arrows", "Go to the edge of the data."),
    ("Shift+Space, Ctrl+Space", "Select the rows, or the columns."),
    ("A letter; Enter or F2", "Replace the text; amend it. Alt+Enter breaks a line."),
    ("Enter in a read-only cell", "Press its link or button, or else open its row."),
    ("Escape", "Take the edit back. A Tab after it leaves the grid."),
    ("Delete; Space", "Clear; change a tick or a checkbox."),
    ("Ctrl+C, X, V, D", "Copy, cut, paste, fill down."),
    ("Ctrl+Z, Y", "Undo, redo."),
    ("Ctrl+Alt+Plus, Minus", "Add a row, delete rows."),
    ("Ctrl+F; F8", "Find; go to the next marked cell."),
    ("Alt+Down", "Open the column's menu."),
];
