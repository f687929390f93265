//! One page of items, as a server answers it.

/// The answer to a [`PageRequest`](crate::PageRequest). One with no items ends the list.
#[derive(Clone, Debug)]
pub struct PageOf<T> {
    pub(crate) items: Vec<T>,
    pub(crate) total: Option<usize>,
}

impl<T> PageOf<T> {
    /// Items of a list whose length is unknown.
    pub fn new(items: impl IntoIterator<Item = T>) -> Self {
        Self { items: items.into_iter().collect(), total: None }
    }

    /// Tells the whole list's length, so that the scrollbar reaches all of it.
    #[must_use]
    pub fn of_total(self, total: usize) -> Self {
        Self { total: Some(total), ..self }
    }
}
