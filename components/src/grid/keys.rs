//! The keys that move a grid's cursor.

use super::cursor::{Cursor, Editing};
use crate::browser::target_of;
use formwork_core::list::Step;
use web_sys::KeyboardEvent;

const STAY: Step = Step::On(0);
const ALL: usize = usize::MAX;

pub(super) fn is_command(press: &KeyboardEvent) -> bool {
    // Windows reports AltGr, which types letters, as Ctrl and Alt.
    (press.ctrl_key() || press.meta_key()) && !press.get_modifier_state("AltGraph")
}

fn arrow(cursor: Cursor, press: &KeyboardEvent) -> Option<(Step, Step)> {
    let by = if is_command(press) { ALL } else { 1 };
    let key = press.key();
    match key.as_str() {
        _ if press.alt_key() => None,
        "ArrowUp" => Some((Step::Back(by), STAY)),
        "ArrowDown" => Some((Step::On(by), STAY)),
        "ArrowLeft" | "ArrowRight"
            if (key == "ArrowLeft") == cursor.list.ask(|engine| engine.is_right_to_left())? =>
        {
            Some((STAY, Step::On(by)))
        }
        "ArrowLeft" | "ArrowRight" => Some((STAY, Step::Back(by))),
        _ => None,
    }
}

fn go(cursor: Cursor, press: &KeyboardEvent, steps: Option<(Step, Step)>) {
    if let Some((down, across)) = steps {
        press.prevent_default();
        cursor.step(down, across);
    }
}

pub(super) fn on_cell(cursor: Cursor, press: &KeyboardEvent) {
    if press.default_prevented()
        || target_of(press).is_none_or(|target| !target.has_attribute("aria-colindex"))
    {
        return;
    }
    let page = cursor.list.visible().len().saturating_sub(2).max(1);
    let rows = if is_command(press) { ALL } else { 0 };
    let steps = match press.key().as_str() {
        "PageUp" => Some((Step::Back(page), STAY)),
        "PageDown" => Some((Step::On(page), STAY)),
        "Home" => Some((Step::Back(rows), Step::Back(ALL))),
        "End" => Some((Step::On(rows), Step::On(ALL))),
        _ => arrow(cursor, press),
    };
    go(cursor, press, steps);
}

pub(super) fn on_editor(cursor: Cursor, editing: Editing, press: &KeyboardEvent) {
    let steps = match press.key().as_str() {
        "Enter" if !press.shift_key() => Some((Step::On(1), STAY)),
        "Tab" => Some((STAY, if press.shift_key() { Step::Back(1) } else { Step::On(1) })),
        "Escape" => Some((STAY, STAY)),
        _ => arrow(cursor, press).filter(|_| editing == Editing::Replacing && !press.shift_key()),
    };
    go(cursor, press, steps);
}
