//! Tells the grid's state of what happens outside it.

use super::{
    controller::{Grid, Manner},
    focus::Whereabouts,
    signals::change,
    summary::{Summarized, Summary},
};
use crate::{
    browser::{focus_is_lost, soon},
    state::Node,
};
use formwork_core::{
    grid::{Command, GridState},
    query::MAX_GROUPS,
    state::{Change, Origin},
    table::row_keys::is_inserted,
};
use leptos::prelude::*;
use std::sync::Arc;

/// Until the current owner is cleaned up.
pub fn keep_up(grid: Grid) {
    follow_into_groups(grid);
    follow_rows(grid);
    record_input(grid);
    keep_inserted_in_place(grid);
    explain_missing_groups(grid);
    // In a recycled row the grid now shows another item, whose draft the old steps must not reach.
    Effect::watch(
        move || grid.drafts.scope.path(),
        move |now, before, _| {
            if before != Some(now) {
                grid.update_state(|state| *state = GridState::default());
            }
        },
        false,
    );
    Effect::new(move || {
        if grid.editor().is_none() {
            change(grid.focus.is_composing, false);
        }
    });
}

/// A save may move the cursor's record to a closed group. The cursor would then rest on another, and take the user's typing there.
fn follow_into_groups(grid: Grid) {
    Effect::new(move |last: Option<Option<Summary>>| {
        let rows = grid.rows.get()?;
        let summary = rows.summarized.summary()?.clone();
        let has_moved_rows =
            |last: Summary| last.fields == summary.fields && !Arc::ptr_eq(&last.tree, &summary.tree);
        if last.flatten().is_some_and(has_moved_rows)
            && let Some(key) = untrack(|| grid.place()).key
            && let Some(position) = rows.cursor_position(&key)
        {
            grid.uncover(position);
        }
        Some(summary)
    });
}

fn follow_rows(grid: Grid) {
    Effect::new(move |last_restarts: Option<u32>| {
        let restarts = grid.rows.get().map_or(0, |rows| rows.data.restarts());
        grid.layout.arranged.track();
        grid.layout.columns.track();
        grid.settings.read_only.track();
        let has_restarted = last_restarts.is_some_and(|last| last != restarts);
        // After the list has followed them too.
        soon(move || {
            grid.run_in(Manner::Still, if has_restarted { Command::Restart } else { Command::Follow });
            grid.surface.list.act_when_settled(move |_| recover_focus(grid));
        });
        restarts
    });
}

fn keep_inserted_in_place(grid: Grid) {
    Effect::new(move || _ = place_inserted(grid));
    if let Some(rows) = grid.rows.get_untracked().filter(|rows| rows.data.stored().is_some()) {
        let data = rows.data.clone();
        on_cleanup(move || {
            if let Some(stored) = data.stored() {
                stored.show_unsaved(&[]);
            }
        });
    }
}

/// Once a row is inserted, the source gives all added rows their places. Says whether it does. Tracked.
///
/// Under a sort, a filter or groups they stay at the end, since an empty row would be moved or hidden.
pub fn place_inserted(grid: Grid) -> bool {
    let added = grid.drafts.read(|draft| draft.added());
    let has_inserted = added.iter().any(|key| is_inserted(key.as_str()));
    let is_in_own_order = || {
        let query = grid.layout.query();
        query.sort.is_empty() && query.group.is_empty() && !query.is_filtered()
    };
    let has_places = has_inserted && is_in_own_order();
    if let Some(stored) = grid.rows.get_untracked().as_ref().and_then(|rows| rows.data.stored()) {
        stored.show_unsaved(if has_places { &added } else { &[] });
    }
    has_places
}

fn explain_missing_groups(grid: Grid) {
    let culture = grid.culture;
    let explanation = Memo::new(move |_| match &grid.rows.get()?.summarized {
        Summarized::TooManyGroups => Some(culture.fill(
            "The rows are not grouped: there would be more than {limit} groups.",
            &[("limit", &culture.number(MAX_GROUPS as f64))],
        )),
        // Where there are groups, a row stands for them and gives the cause.
        Summarized::Failed(cause) if grid.rows.query.read().group.is_empty() => {
            Some(culture.fill("The totals could not be read. {cause}", &[("cause", cause)]))
        }
        _ => None,
    });
    Effect::new(move || {
        if let Some(explanation) = explanation.get() {
            grid.say(explanation);
        }
    });
}

/// The cell that had the focus may have gone, or the cursor's may have only now been loaded.
fn recover_focus(grid: Grid) {
    let is_on_cell = document().active_element().is_some_and(|it| it.matches("[role=gridcell]") == Ok(true));
    if grid.focus.is(Whereabouts::Grid) && (is_on_cell || focus_is_lost()) {
        grid.take_focus();
    }
}

/// Templates and `discard` write the store too, so undo learns of input there, and not from commands.
fn record_input(grid: Grid) {
    Node::current().runtime.listen(move |changes, origin| {
        if grid.is_replaying() || matches!(origin, Origin::Restore | Origin::Sync) {
            return;
        }
        let Some(path) = untrack(|| grid.drafts.scope.path()) else { return };
        let is_ours = |change: &&Change| change.is_input() && change.path.is_within(&path);
        let ours: Vec<Change> = changes.iter().filter(is_ours).cloned().collect();
        if !ours.is_empty() {
            grid.update_state(|state| state.record(ours, origin));
        }
    });
}
