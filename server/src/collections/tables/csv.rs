//! A table as a CSV file.

use super::rows::{columns_of, each_row};
use crate::{ApiError, Client, collections::base::manifest_of};
use formwork_core::table::CsvWriter;
use std::{
    fs::File,
    io::{Seek, Write},
};

const KEY_TITLE: &str = "Key";
const BUFFER_BYTES: usize = 256 << 10;

impl Client {
    /// The table as it is at one moment, in a file with no name. So a slow download holds no transaction open.
    pub(crate) async fn csv(&self, table: &str, has_keys: bool) -> Result<File, ApiError> {
        let id = self.table_id(table).await?;
        let _turn = self.server.0.scans.acquire().await.map_err(|error| ApiError::internal(&error))?;
        let mut db = self.store().begin_reading().await?;
        self.access(&mut db, &id).await?;
        let manifest = manifest_of(&mut db, &id).await?.filter(|it| !it.fields.is_empty());
        let manifest = manifest.ok_or_else(|| ApiError::not_found("table"))?;

        let columns = columns_of(&mut db, &id, &manifest).await?;
        let titles = columns.iter().map(|column| column.title.as_str());
        let mut csv = CsvWriter::new(has_keys.then_some(KEY_TITLE).into_iter().chain(titles));
        let mut file = tempfile::tempfile()?;
        let mut buffered = 0;
        each_row(&mut db, &id, &manifest, |row| {
            if has_keys {
                csv.cell(row.key);
            }
            for column in &columns {
                let text = row.cell(column);
                buffered += text.len() + 1;
                csv.cell(&text);
            }
            csv.end_row();
            if buffered >= BUFFER_BYTES {
                file.write_all(&csv.take())?;
                buffered = 0;
            }
            Ok(())
        })
        .await?;
        file.write_all(&csv.take())?;
        file.rewind()?;
        Ok(file)
    }
}
