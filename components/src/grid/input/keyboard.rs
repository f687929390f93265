//! Keys. `formwork_core::grid::keys` has the table.

use super::listen::on;
use crate::{
    browser::{is_composing, keep_alive, target_of},
    grid::state::{controller::Grid, signals::change, surface::is_right_to_left},
};
use formwork_core::grid::{
    Command,
    keys::{Context, KeyPress},
};
use web_sys::{Element, HtmlElement, KeyboardEvent};

pub fn listen(grid: Grid, root: &HtmlElement) {
    keep_alive(on(root, "keydown", move |event| pressed(grid, event)));
}

fn pressed(grid: Grid, event: &KeyboardEvent) {
    if event.default_prevented() || matches!(&*event.key(), "Shift" | "Control" | "Alt" | "Meta") {
        return;
    }
    change(grid.focus.is_by_touch, false);
    let Some(target) = target_of(event) else { return };
    // An armed cell takes a composition as it is, and in an editor its keys are not ours.
    if is_composing(event) && (grid.editor().is_some() || grid.focus.is_armed(&target)) {
        return;
    }
    // The composition is over, so the editor can take the focus. It has that before the browser types the key.
    change(grid.focus.is_composing, false);
    let Some(command) = command_for(grid, event, &target) else { return };
    grid.close_notice();
    if !grid.run(command).passes_on {
        event.prevent_default();
    }
}

fn command_for(grid: Grid, event: &KeyboardEvent, target: &Element) -> Option<Command> {
    // Windows reports AltGr, which types letters, as Ctrl and Alt.
    let is_alt_graph = event.get_modifier_state("AltGraph");
    let press = KeyPress {
        key: &event.key(),
        code: &event.code(),
        ctrl: (event.ctrl_key() || event.meta_key()) && !is_alt_graph,
        alt: event.alt_key() && !is_alt_graph,
        shift: event.shift_key(),
        is_right_to_left: grid.surface.root().is_some_and(|root| is_right_to_left(&root)),
    };
    let is = |selector: &str| target.matches(selector) == Ok(true);
    let is_move = |command: &Command| matches!(command, Command::Move(_) | Command::Extend(_));
    match grid.editor() {
        // Arrow keys choose among an input's suggestions.
        Some(editor) if is("[list]") => press.command(Context::Editor(editor.mode)).filter(|it| !is_move(it)),
        Some(editor) => press.command(Context::Editor(editor.mode)),
        None if is("[role=gridcell]") => press.command(Context::Cell),
        None if is("[role=columnheader]") => press.command(Context::Header),
        None if is("[role=gridcell] :is(a, button)") => press.command(Context::Cell).filter(is_move),
        None => None,
    }
}
