//! What each format of workbook offers.

use super::cells::Cells;
use crate::table::ReadError;

#[derive(Clone)]
pub(super) struct Tab {
    pub name: String,
    pub is_visible: bool,
    pub has_cells: bool,
}

pub(super) trait Book {
    fn tabs(&self) -> &[Tab];

    fn read(
        &mut self,
        index: usize,
        cells: &mut Cells,
        progress: &mut dyn FnMut(f64),
    ) -> Result<(), ReadError>;
}

pub(super) fn damaged(error: impl std::fmt::Display) -> ReadError {
    ReadError::Workbook(error.to_string())
}
