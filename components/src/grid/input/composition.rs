//! Text that reaches a selected cell with no key: from an input method, an emoji picker, dictation or a phone's keyboard.
//!
//! The browser writes it into the [armed](crate::grid::state::focus) cell, and it is an edit from its first letter.

use super::listen::on;
use crate::{
    browser::{keep_alive, target_of},
    grid::state::{
        controller::{Grid, Manner},
        signals::change,
    },
};
use formwork_core::{
    grid::{Command, EditMode},
    state::Origin,
};
use web_sys::{HtmlElement, InputEvent};

pub fn listen(grid: Grid, root: &HtmlElement) {
    let in_armed_cell = move |handle: fn(Grid, &InputEvent)| {
        move |event: &InputEvent| {
            if target_of(event).is_some_and(|target| grid.focus.is_armed(&target)) {
                handle(grid, event);
            }
        }
    };
    keep_alive([
        on(root, "beforeinput", in_armed_cell(before_input)),
        on(root, "input", in_armed_cell(after_input)),
    ]);
}

/// Lets only text in: no formatting, no dropped markup, and no deletion of the cell's own nodes.
fn before_input(grid: Grid, event: &InputEvent) {
    let kind = event.input_type();
    let is_text = matches!(&*kind, "insertText" | "insertReplacementText") || kind.contains("Composition");
    let is_deletion = kind.starts_with("deleteContent");
    if is_text || (is_deletion && !grid.focus.typed().is_empty()) {
        return;
    }
    event.prevent_default();
    // A phone's Backspace has no key of its own.
    if is_deletion && grid.editor().is_none() {
        grid.run(Command::Clear);
    }
}

fn after_input(grid: Grid, event: &InputEvent) {
    let text = grid.focus.typed();
    if grid.editor().is_none() {
        if text.is_empty() {
            return;
        }
        grid.run(Command::Edit(EditMode::Replacing));
        if grid.editor().is_none() {
            // It was refused, and this takes the text out again.
            grid.take_focus();
            return;
        }
        grid.focus.begin_composing();
        // Text that comes whole, such as an emoji, can go on in the editor at once.
        change(grid.focus.is_composing, event.is_composing());
    }
    grid.run_as(Origin::Typing, Manner::Still, Command::Type(text));
}
