//! A grid's column.

use crate::list::ItemFn;
use formwork_core::path::Id;

/// A column of a [`DataGrid`](fn@crate::DataGrid) over rows of type `T`.
pub struct Column<T> {
    pub(super) id: Id,
    pub(super) title: String,
    pub(super) text: ItemFn<T, String>,
    pub(super) width: f64,
    pub(super) is_editable: bool,
}

impl<T> Column<T> {
    /// An editable column, 160 px wide. `text` is reactive, and gives a row's saved text.
    pub fn new(
        id: impl Into<Id>,
        title: impl Into<String>,
        text: impl Fn(&T) -> String + Send + Sync + 'static,
    ) -> Self {
        Self { id: id.into(), title: title.into(), text: text.into(), width: 160.0, is_editable: true }
    }

    /// Sets the width in px.
    #[must_use]
    pub fn width(self, width: f64) -> Self {
        Self { width: width.round(), ..self }
    }

    /// Refuses edits.
    #[must_use]
    pub fn read_only(self) -> Self {
        Self { is_editable: false, ..self }
    }

    pub(super) fn css_width(&self) -> String {
        format!("{}px", self.width as u64)
    }
}
