//! Undo and redo. A step is one command, or all that happened during one edit.

use crate::state::{Change, Origin, Write};
use std::collections::VecDeque;

/// The steps that can be undone. Older ones are forgotten.
const DEPTH: usize = 1_000;

#[derive(Clone, Default)]
pub(super) struct Step {
    pub changes: Vec<Change>,
    /// Where the cursor was, which is where to look for its rows first.
    pub row: usize,
}

impl Step {
    fn backwards(&self) -> Vec<Write> {
        self.changes.iter().rev().map(|change| (change.path.clone(), change.old.clone())).collect()
    }

    fn forwards(&self) -> Vec<Write> {
        self.changes.iter().map(|change| (change.path.clone(), change.new.clone())).collect()
    }

    /// A run of changes to one value is one change.
    fn add(&mut self, changes: Vec<Change>) {
        for change in changes {
            match self.changes.last_mut() {
                Some(last) if last.path == change.path => last.new = change.new,
                _ => self.changes.push(change),
            }
        }
    }

    fn has_changes(&self) -> bool {
        self.changes.iter().any(|change| change.old != change.new)
    }
}

#[derive(Default)]
pub(super) struct Undo {
    done: VecDeque<Step>,
    undone: Vec<Step>,
    /// The step of the open edit.
    open: Option<Step>,
    /// The last step is typing in a template or in the details, which may go on.
    is_typing: bool,
}

impl Undo {
    pub fn record(&mut self, changes: Vec<Change>, origin: Origin, row: usize) {
        if let Some(open) = &mut self.open {
            open.add(changes);
            return;
        }
        let goes_on = self.is_typing && origin == Origin::Typing;
        let is_same_value = |last: &Step| match (last.changes.as_slice(), changes.as_slice()) {
            ([last], [next]) => last.path == next.path,
            _ => false,
        };
        match self.done.back_mut() {
            Some(last) if goes_on && is_same_value(last) => last.add(changes),
            _ => self.push(Step { changes, row }),
        }
        self.is_typing = origin == Origin::Typing;
    }

    fn push(&mut self, step: Step) {
        self.undone.clear();
        self.done.push_back(step);
        if self.done.len() > DEPTH {
            self.done.pop_front();
        }
    }

    /// Gathers all changes from now on into one step.
    pub fn open(&mut self, row: usize) {
        self.close();
        self.open = Some(Step { changes: Vec::new(), row });
    }

    /// Ends the step that is being gathered or typed.
    pub fn close(&mut self) {
        self.is_typing = false;
        if let Some(step) = self.open.take().filter(Step::has_changes) {
            self.push(step);
        }
    }

    /// The writes that take back the open step, which leaves no trace.
    pub fn cancel(&mut self) -> Vec<Write> {
        self.open.take().map(|step| step.backwards()).unwrap_or_default()
    }

    /// The last step, and the writes that take it back.
    pub fn undo(&mut self) -> Option<(Step, Vec<Write>)> {
        let step = self.done.pop_back()?;
        self.undone.push(step.clone());
        let writes = step.backwards();
        Some((step, writes))
    }

    /// The last step that was undone, and the writes that repeat it.
    pub fn redo(&mut self) -> Option<(Step, Vec<Write>)> {
        let step = self.undone.pop()?;
        self.done.push_back(step.clone());
        let writes = step.forwards();
        Some((step, writes))
    }

    /// Forgets all steps. Escape now takes the open edit back to what these writes have saved.
    pub fn saved(&mut self, writes: &[Write]) {
        self.done.clear();
        self.undone.clear();
        for change in self.open.iter_mut().flat_map(|open| &mut open.changes) {
            if let Some((_, entry)) = writes.iter().find(|(path, _)| *path == change.path) {
                change.old = None;
                change.new.clone_from(entry);
            }
        }
    }

    pub fn can_undo(&self) -> bool {
        !self.done.is_empty() || self.open.as_ref().is_some_and(Step::has_changes)
    }

    pub fn can_redo(&self) -> bool {
        !self.undone.is_empty() && !self.open.as_ref().is_some_and(Step::has_changes)
    }
}
