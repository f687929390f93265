//! An update panel as lookups find it, and what makes it load again.

use formwork_core::path::Locator;
use leptos::prelude::*;

/// What makes an [`UpdatePanel`](fn@crate::UpdatePanel) reload.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum UpdateTrigger {
    /// This topic is [marked stale](crate::Cache::mark_stale).
    Topic(String),
    /// The state at or below this path changes. It starts from the scope around the panel.
    Control(Locator),
}

impl UpdateTrigger {
    /// See [`Self::Topic`].
    pub fn topic(topic: impl Into<String>) -> Self {
        Self::Topic(topic.into())
    }

    /// See [`Self::Control`].
    pub fn control(path: impl Into<Locator>) -> Self {
        Self::Control(path.into())
    }
}

/// An [`UpdatePanel`](fn@crate::UpdatePanel), as lookups find it.
#[derive(Clone, Copy)]
pub struct UpdatePanel {
    pub(super) triggers: StoredValue<Vec<UpdateTrigger>>,
    pub(super) reloads: RwSignal<u64>,
    pub(super) is_updating: RwSignal<bool>,
}

impl UpdatePanel {
    /// Loads again, past the cache.
    pub fn refresh(self) {
        self.reloads.try_update(|reloads| *reloads += 1);
    }

    /// Adds a trigger.
    pub fn add_trigger(self, trigger: UpdateTrigger) {
        self.triggers.try_update_value(|triggers| triggers.push(trigger));
    }

    /// Removes a trigger.
    pub fn remove_trigger(self, trigger: &UpdateTrigger) {
        self.triggers.try_update_value(|triggers| triggers.retain(|other| other != trigger));
    }

    /// Whether this panel is loading. Reactive.
    pub fn is_updating(self) -> bool {
        self.is_updating.try_get().unwrap_or(false)
    }

    pub(super) fn fire_if(self, fires: impl Fn(&UpdateTrigger) -> bool) {
        if self.triggers.try_with_value(|triggers| triggers.iter().any(fires)) == Some(true) {
            self.refresh();
        }
    }
}
