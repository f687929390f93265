//! Follows the focus: into a cell or a header, out of an editor, and to a toolbar.

use super::listen::on;
use crate::{
    browser::{keep_alive, soon, target_of},
    grid::state::{
        controller::{Grid, Manner},
        focus::Whereabouts,
        surface::cell_of,
    },
};
use formwork_core::grid::Command;
use leptos::prelude::*;
use web_sys::{Element, Event, HtmlElement};

pub fn listen(grid: Grid, root: &HtmlElement) {
    let at_target = move |handle: fn(Grid, Element)| {
        move |event: &Event| {
            if let Some(target) = target_of(event) {
                handle(grid, target);
            }
        }
    };
    keep_alive([
        on(&document(), "focusin", at_target(arrived)),
        on(root, "focusout", at_target(left)),
        on(&document(), "click", at_target(clicked)),
    ]);
}

fn is(element: &Element, selector: &str) -> bool {
    element.matches(selector) == Ok(true)
}

fn arrived(grid: Grid, target: Element) {
    if !grid.surface.contains(&target) {
        let is_beside = is(&target, "button") && !grid.focus.is(Whereabouts::Elsewhere);
        grid.focus.whereabouts.try_set_value(if is_beside {
            Whereabouts::Beside
        } else {
            Whereabouts::Elsewhere
        });
        return;
    }
    let is_from_outside = !grid.focus.is(Whereabouts::Grid);
    grid.focus.whereabouts.try_set_value(Whereabouts::Grid);
    let place = grid.place();
    if let Some(column) = header_place(&target) {
        if !place.is_in_header || place.cursor.column != column {
            grid.run_in(Manner::Still, Command::GoToHeader(column));
        }
        return;
    }
    let Some(cell) = cell_of(&target).filter(|_| !is(&target, ".fw-editor *")) else { return };
    // Where the grid has only put the focus back by itself, the user has chosen no record.
    if place.cursor != cell || place.is_in_header || (place.key.is_none() && is_from_outside) {
        grid.run_in(Manner::Still, Command::Point(cell));
    }
    // The focus came by Tab or from a script, and the cell is not armed yet.
    if is(&target, "[role=gridcell]") && !grid.focus.is_armed(&target) && grid.is_editable(cell) {
        soon(move || {
            if document().active_element() == Some(target) {
                grid.take_focus();
            }
        });
    }
}

fn header_place(element: &Element) -> Option<usize> {
    let header = element.closest("[role=columnheader]").ok()??;
    header.get_attribute("aria-colindex")?.parse::<usize>().ok()?.checked_sub(1)
}

/// A switch to another window takes the focus too, but leaves the active element.
fn left(grid: Grid, target: Element) {
    let edit = grid.editor().map(|editor| editor.number);
    // By then it is known where the focus went, and an editor that was built anew has it back.
    soon(move || {
        let active = document().active_element();
        if active.as_ref() == Some(&target) {
            return;
        }
        let is_in_editor =
            active.as_ref().is_some_and(|it| grid.surface.contains(it) && is(it, ".fw-editor *"));
        let was_editor =
            is(&target, ".fw-editor *") || grid.focus.is_composing.try_get_untracked() == Some(true);
        if grid.focus.is_armed(&target) {
            grid.focus.disarm();
        }
        if was_editor && !is_in_editor && edit.is_some() && grid.editor().map(|editor| editor.number) == edit
        {
            grid.run_in(Manner::Still, Command::Finish);
        }
        let was_removed = !target.is_connected() || is(&target, "[style*='display: none'] *");
        let is_inside = active.is_some_and(|it| grid.surface.contains(&it));
        if !was_removed && !is_inside && grid.focus.is(Whereabouts::Grid) {
            grid.focus.whereabouts.try_set_value(Whereabouts::Beside);
        }
    });
}

/// Safari gives a button no focus, so only the click tells of it.
fn clicked(grid: Grid, target: Element) {
    if grid.surface.contains(&target) || grid.focus.is(Whereabouts::Elsewhere) {
        return;
    }
    let is_button = is(&target, "button, button *");
    if !(is_button && grid.focus.is(Whereabouts::Grid)) {
        grid.focus.whereabouts.try_set_value(if is_button {
            Whereabouts::Toolbar
        } else {
            Whereabouts::Elsewhere
        });
    }
}
