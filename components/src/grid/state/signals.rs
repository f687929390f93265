//! Signals, for code that may run after its grid has gone: timers, listeners and an app's handle.

use crate::state::track_quietly;
use leptos::prelude::*;
use std::panic::Location;

/// What `read` finds in a signal, or the default once that has gone. Tracked.
pub fn read<T: Default, S: Track + WithUntracked<Value: Sized>>(
    signal: S,
    read: impl FnOnce(&S::Value) -> T,
) -> T {
    track_quietly(&signal);
    signal.try_with_untracked(read).unwrap_or_default()
}

/// Sets a signal, and wakes its readers only if that makes a difference. Says whether it does.
pub fn change<T: PartialEq + Send + Sync + 'static>(signal: RwSignal<T>, value: T) -> bool {
    let update = |own: &mut T| {
        let differs = *own != value;
        *own = value;
        (differs, differs)
    };
    signal.try_maybe_update(update).unwrap_or(false)
}

/// A memo that other memos are derived from, and that effects read too.
///
/// In Leptos 0.8 an effect misses a memo's change if it first reads a second memo, which is derived
/// from that one and comes out the same. So this also fires a trigger, which no effect misses.
pub struct Shared<T: Send + Sync + 'static> {
    memo: Memo<T>,
    changed: Trigger,
}

impl<T: Send + Sync> Clone for Shared<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: Send + Sync> Copy for Shared<T> {}

impl<T: Send + Sync> Shared<T> {
    /// It wakes its readers only when the value differs.
    pub fn new(value: impl Fn() -> T + Send + Sync + 'static) -> Self
    where
        T: PartialEq,
    {
        Self::comparing(Box::new(value), T::ne)
    }

    /// For a value that cannot be compared. It wakes its readers each time that it is worked out.
    pub fn uncompared(value: impl Fn() -> T + Send + Sync + 'static) -> Self {
        Self::comparing(Box::new(value), |_, _| true)
    }

    fn comparing(value: Box<dyn Fn() -> T + Send + Sync>, differs: fn(&T, &T) -> bool) -> Self {
        let changed = Trigger::new();
        let memo = Memo::new_owning(move |last: Option<T>| {
            let next = value();
            let has_changed = last.as_ref().is_none_or(|last| differs(last, &next));
            if has_changed && last.is_some() {
                changed.notify();
            }
            (next, has_changed)
        });
        Self { memo, changed }
    }
}

impl<T: Send + Sync> DefinedAt for Shared<T> {
    fn defined_at(&self) -> Option<&'static Location<'static>> {
        self.memo.defined_at()
    }
}

impl<T: Send + Sync> Track for Shared<T> {
    fn track(&self) {
        self.memo.track();
        self.changed.track();
    }
}

impl<T: Send + Sync> ReadUntracked for Shared<T> {
    type Value = <Memo<T> as ReadUntracked>::Value;

    fn try_read_untracked(&self) -> Option<Self::Value> {
        self.memo.try_read_untracked()
    }
}
