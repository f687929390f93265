//! Values by key, until they expire or a topic that they depend on goes stale.

use rustc_hash::FxHashMap;
use std::time::Duration;

/// The most entries. Past it, the one used longest ago goes.
pub const CAPACITY: usize = 1_000;

/// How long a cached value is good for.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct CachePolicy {
    lifetime: Option<Duration>,
    topics: Vec<String>,
}

impl CachePolicy {
    /// Good until the page is unloaded.
    pub fn new() -> Self {
        Self::default()
    }

    /// Good for this long after its load began.
    #[must_use]
    pub fn expires_after(mut self, lifetime: Duration) -> Self {
        self.lifetime = Some(lifetime);
        self
    }

    /// Good until this topic is marked stale. A value may depend on several.
    #[must_use]
    pub fn depends_on(mut self, topic: impl Into<String>) -> Self {
        self.topics.push(topic.into());
        self
    }
}

struct Cached<V> {
    value: V,
    expires: u64,
    topics: Vec<String>,
    used: u64,
}

/// See the module's description. Times are in milliseconds.
pub struct Entries<V> {
    entries: FxHashMap<String, Cached<V>>,
    uses: u64,
}

impl<V> Default for Entries<V> {
    fn default() -> Self {
        Self { entries: FxHashMap::default(), uses: 0 }
    }
}

impl<V> Entries<V> {
    /// A key's value, if it is still good.
    pub fn get(&mut self, key: &str, now: u64) -> Option<&V> {
        let cached = self.entries.get_mut(key).filter(|cached| now < cached.expires)?;
        self.uses += 1;
        cached.used = self.uses;
        Some(&cached.value)
    }

    /// Adds or replaces a value.
    pub fn insert(&mut self, key: &str, value: V, policy: CachePolicy, now: u64) {
        self.entries.retain(|old, cached| now < cached.expires && old != key);
        if self.entries.len() >= CAPACITY {
            let oldest = self.entries.values().map(|cached| cached.used).min();
            self.entries.retain(|_, cached| Some(cached.used) != oldest);
        }
        self.uses += 1;
        let expires = policy
            .lifetime
            .map_or(u64::MAX, |it| now.saturating_add(it.as_millis().try_into().unwrap_or(u64::MAX)));
        self.entries.insert(key.into(), Cached { value, expires, topics: policy.topics, used: self.uses });
    }

    /// Drops a key's value.
    pub fn remove(&mut self, key: &str) {
        self.entries.remove(key);
    }

    /// Drops the values that depend on a topic.
    pub fn mark_stale(&mut self, topic: &str) {
        self.entries.retain(|_, cached| !cached.topics.iter().any(|it| it == topic));
    }
}
