//! How much a push may hold.

use super::protocol::Push;
use std::cell::Cell;

/// Some 8,000 cells. It is under the 1 MB that nginx takes by default.
const MOST_BYTES: usize = 512 << 10;
/// So that it does not return at once to a size that has failed.
const STEP_BYTES: usize = 8 << 10;

/// After a failure a push holds half as much, down to one mutation. With each success it holds a little more.
pub struct Pace(Cell<usize>);

impl Default for Pace {
    fn default() -> Self {
        Self(Cell::new(MOST_BYTES))
    }
}

impl Pace {
    /// What the next push may hold.
    pub fn bytes(&self) -> usize {
        self.0.get()
    }

    pub(super) fn note_success(&self) {
        self.0.set((self.bytes() + STEP_BYTES).min(MOST_BYTES));
    }

    pub(super) fn note_failure(&self, push: &Push) {
        if push.mutations.len() > 1 {
            let sent: usize = push.mutations.iter().flat_map(serde_json::to_vec).map(|json| json.len()).sum();
            self.0.set(sent / 2);
        }
    }
}
