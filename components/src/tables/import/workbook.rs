//! A grid as an xlsx file. The import's worker writes it, so the page does not carry that code.

use super::worker::write_workbook;
use crate::grid::DataGrid;
use formwork_core::table::WorkbookJob;

impl DataGrid {
    /// As [`download_csv`](Self::download_csv), for a workbook. `reader` is as for [`TableImport`](fn@crate::TableImport), such as [`READER`](crate::READER).
    ///
    /// Numbers and dates are such by their columns' kinds. Any other text stays text, `007` and `=A1` too.
    pub fn download_xlsx(self, file_name: impl Into<String>, as_viewed: bool, reader: impl Into<String>) {
        let reader = reader.into();
        self.download_converted(
            file_name.into(),
            as_viewed,
            Box::new(move |csv, kinds| {
                Box::pin(async move {
                    write_workbook(&reader, &csv, &WorkbookJob::new(kinds))
                        .await
                        .map_err(|error| error.message())
                })
            }),
        );
    }
}
