//! A mutex that cannot panic.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// Context must be `Send + Sync`. No app code runs while one of these is held.
#[derive(Default)]
pub(crate) struct Lock<T>(Mutex<T>);

impl<T> Lock<T> {
    pub fn new(value: T) -> Self {
        Self(Mutex::new(value))
    }

    pub fn get(&self) -> MutexGuard<'_, T> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
