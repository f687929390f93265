//! Values by [`NodeId`], with no hashing.

/// A scope's place in a [`Tree`](super::Tree). It stays the same when a recycled row takes another key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId {
    /// Orders nodes by age, and tells a place's present node from its earlier ones.
    birth: u32,
    place: u32,
}

/// It is in no place.
pub(super) const ROOT: NodeId = NodeId { birth: 0, place: u32::MAX };

#[derive(Default)]
pub(super) struct Slab<T> {
    places: Vec<Option<(NodeId, T)>>,
    free: Vec<u32>,
    births: u32,
}

impl<T> Slab<T> {
    pub fn insert(&mut self, value: T) -> NodeId {
        let place = self.free.pop().unwrap_or_else(|| {
            self.places.push(None);
            self.places.len() as u32 - 1
        });
        self.births = self.births.wrapping_add(1);
        let node = NodeId { birth: self.births, place };
        self.places[place as usize] = Some((node, value));
        node
    }

    pub fn get(&self, node: &NodeId) -> Option<&T> {
        let (present, value) = self.places.get(node.place as usize)?.as_ref()?;
        if present == node { Some(value) } else { None }
    }

    pub fn get_mut(&mut self, node: &NodeId) -> Option<&mut T> {
        let (present, value) = self.places.get_mut(node.place as usize)?.as_mut()?;
        if present == node { Some(value) } else { None }
    }

    pub fn remove(&mut self, node: &NodeId) {
        if self.get(node).is_some() {
            self.places[node.place as usize] = None;
            self.free.push(node.place);
        }
    }

    pub fn keys(&self) -> impl Iterator<Item = &NodeId> {
        self.places.iter().flatten().map(|(node, _)| node)
    }
}
