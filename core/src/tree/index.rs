//! The tree's indexes. In a large tree a lookup's time is its cache misses, so a short id and a
//! lone node lie in the table itself.

use super::NodeId;
use crate::path::Id;
use rustc_hash::FxHashMap;
use std::{collections::VecDeque, hash::Hash};

/// An id as part of a key.
#[derive(PartialEq, Eq, Hash)]
pub(super) enum Name {
    Short(u8, [u8; 14]),
    Long(Id),
}

impl From<&Id> for Name {
    fn from(id: &Id) -> Self {
        let text = id.as_str().as_bytes();
        let mut bytes = [0; 14];
        let Some(start) = bytes.get_mut(..text.len()) else { return Self::Long(id.clone()) };
        start.copy_from_slice(text);
        Self::Short(text.len() as u8, bytes)
    }
}

#[allow(clippy::box_collection, reason = "most keys have one node, and small entries miss the cache less")]
type Others = Option<Box<VecDeque<NodeId>>>;

/// Nodes by key: the oldest, and the others in order. Most come and go at an end.
pub(super) struct Index<K>(FxHashMap<K, (NodeId, Others)>);

impl<K> Default for Index<K> {
    fn default() -> Self {
        Self(FxHashMap::default())
    }
}

impl<K: Eq + Hash> Index<K> {
    /// The nodes under a key, oldest first.
    pub fn get(&self, key: &K) -> impl Iterator<Item = NodeId> + use<'_, K> {
        let entry = self.0.get(key);
        (0..).map_while(move |at: usize| {
            let (first, rest) = entry?;
            at.checked_sub(1).map_or(Some(first), |at| rest.as_ref()?.get(at)).copied()
        })
    }

    pub fn insert(&mut self, key: K, node: NodeId) {
        let (first, rest) = self.0.entry(key).or_insert((node, None));
        if *first != node {
            let later = node.max(*first);
            let rest = rest.get_or_insert_default();
            rest.insert(rest.partition_point(|other| *other < later), later);
            *first = node.min(*first);
        }
    }

    pub fn remove(&mut self, key: &K, node: NodeId) {
        let Some((first, rest)) = self.0.get_mut(key) else { return };
        if *first != node {
            for rest in rest.iter_mut() {
                if let Ok(at) = rest.binary_search(&node) {
                    rest.remove(at);
                }
            }
        } else if let Some(next) = rest.as_mut().and_then(|rest| rest.pop_front()) {
            *first = next;
        } else {
            self.0.remove(key);
        }
    }
}
