//! `import` and `export`.

use super::Database;
use axum::BoxError;
use clap::Args;
use formwork_core::table::{MAX_FILE_BYTES, read_csv, write_csv};
use formwork_server::Server;
use std::{
    io::{ErrorKind, Read, Write},
    path::PathBuf,
};

#[derive(Args)]
pub struct Import {
    /// A CSV file.
    file: PathBuf,
    /// What people will call the table.
    #[arg(long)]
    name: String,
    #[command(flatten)]
    database: Database,
}

impl Import {
    pub async fn run(self) -> Result<(), BoxError> {
        let refused =
            |error: &dyn std::error::Error| format!("{} was not imported. {error}", self.file.display());
        let mut bytes = Vec::new();
        let read = std::fs::File::open(&self.file)
            .and_then(|file| file.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes));
        read.map_err(|error| refused(&error))?;
        let table = read_csv(&bytes).map_err(|error| refused(&error))?;
        let id = Server::open(&self.database.url).await?.import(&self.name, &table).await?;
        println!(
            "Imported {} rows and {} columns as “{}”, with the id {id}.",
            table.rows(),
            table.titles().len(),
            self.name
        );
        Ok(())
    }
}

#[derive(Args)]
pub struct Export {
    /// The table's name, or its id.
    #[arg(allow_hyphen_values = true)]
    name: String,
    #[command(flatten)]
    database: Database,
}

impl Export {
    pub async fn run(self) -> Result<(), BoxError> {
        let table = self.database.existing().await?.export(&self.name).await?;
        let rows = (0..table.rows())
            .map(|row| (0..table.titles().len()).map(|column| table.cell(row, column).to_owned()).collect());
        match std::io::stdout().write_all(&write_csv(std::iter::once(table.titles().to_vec()).chain(rows))) {
            // A reader such as `head` has had enough.
            Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
            written => Ok(written?),
        }
    }
}
