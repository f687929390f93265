//! Lets long work pause.

use futures::future::LocalBoxFuture;
use std::ops::Range;

/// Is awaited between steps, and may let other work run.
pub type Pace<'a> = &'a dyn Fn() -> LocalBoxFuture<'static, ()>;

/// So many rows take about a millisecond where each is only a number.
pub(super) const NUMBERS_IN_STEP: usize = 32_768;

/// The indexes below `count`, in steps of [`NUMBERS_IN_STEP`].
pub(super) fn steps(count: usize) -> impl Iterator<Item = Range<usize>> {
    (0..count).step_by(NUMBERS_IN_STEP).map(move |start| start..count.min(start + NUMBERS_IN_STEP))
}

/// Adds up small pieces of work, since the pace costs more than one of them.
#[derive(Default)]
pub(super) struct Meter(usize);

impl Meter {
    /// Says whether it is time for the pace, after work like that on so many numbers.
    #[inline(always)]
    pub fn is_due_after(&mut self, work: usize) -> bool {
        self.0 += work;
        let is_due = self.0 >= NUMBERS_IN_STEP;
        if is_due {
            self.0 = 0;
        }
        is_due
    }
}
