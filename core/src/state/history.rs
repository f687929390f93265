//! Undo and redo for one draft layer.

use super::{Change, Origin, Write};
use std::collections::VecDeque;

/// The steps that can be undone. Older ones are forgotten.
const DEPTH: usize = 1_000;

/// A layer's past and undone steps.
#[derive(Default)]
pub struct History {
    done: VecDeque<Vec<Change>>,
    undone: Vec<Vec<Change>>,
    typing: bool,
}

impl History {
    /// Adds a step. A run of typing in one field is one step.
    pub fn record(&mut self, step: Vec<Change>, origin: Origin) {
        let goes_on = self.typing && origin == Origin::Typing;
        self.typing = origin == Origin::Typing;
        self.undone.clear();
        match (self.done.back_mut().map(Vec::as_mut_slice), step.as_slice()) {
            (Some([last]), [next]) if goes_on && last.path == next.path => last.new = next.new.clone(),
            _ => self.done.push_back(step),
        }
        if self.done.len() > DEPTH {
            self.done.pop_front();
        }
    }

    /// The writes that take back the last step.
    pub fn undo(&mut self) -> Vec<Write> {
        let Some(step) = self.done.pop_back() else { return Vec::new() };
        let writes = step.iter().rev().map(|it| (it.path.clone(), it.old.clone())).collect();
        self.undone.push(step);
        self.typing = false;
        writes
    }

    /// The writes that repeat the last undone step.
    pub fn redo(&mut self) -> Vec<Write> {
        let Some(step) = self.undone.pop() else { return Vec::new() };
        let writes = step.iter().map(|it| (it.path.clone(), it.new.clone())).collect();
        self.done.push_back(step);
        writes
    }

    /// Whether there is a step to undo.
    pub fn can_undo(&self) -> bool {
        !self.done.is_empty()
    }

    /// Whether there is a step to redo.
    pub fn can_redo(&self) -> bool {
        !self.undone.is_empty()
    }
}
