//! `import` and `export`.

use super::Database;
use axum::BoxError;
use clap::Args;
use formwork_core::table::{MAX_FILE_BYTES, ReadOptions, read_table, write_csv};
use std::{
    io::{ErrorKind, Read, Write},
    path::PathBuf,
};

#[derive(Args)]
pub struct Import {
    /// A CSV or xlsx file.
    file: PathBuf,
    /// What people will call the table.
    #[arg(long)]
    name: String,
    /// Such as windows-1252. The default is to find out.
    #[arg(long)]
    encoding: Option<String>,
    /// Between cells. The default is to find out.
    #[arg(long, value_parser = separator)]
    separator: Option<char>,
    /// The row with the titles, from 1 and without blank rows, or 0 for none. The default is to find out.
    #[arg(long)]
    header_row: Option<usize>,
    /// A workbook's sheet. The default is the first with data.
    #[arg(long)]
    sheet: Option<String>,
    #[command(flatten)]
    database: Database,
}

fn separator(text: &str) -> Result<char, &'static str> {
    let sign = if ["tab", "\\t"].contains(&text) { Some('\t') } else { text.parse().ok() };
    sign.filter(|sign| sign.is_ascii() && !"\"\r\n".contains(*sign))
        .ok_or("give one ASCII sign such as `;`, or `tab`")
}

impl Import {
    pub async fn run(self) -> Result<(), BoxError> {
        let refused =
            |error: &dyn std::error::Error| format!("{} was not imported. {error}", self.file.display());
        let mut bytes = Vec::new();
        let read = std::fs::File::open(&self.file)
            .and_then(|file| file.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes));
        read.map_err(|error| refused(&error))?;
        let mut options = ReadOptions::default();
        (options.encoding, options.separator, options.sheet) = (self.encoding, self.separator, self.sheet);
        (options.heading, options.has_no_header) =
            (self.header_row.map(|row| row.saturating_sub(1)), self.header_row == Some(0));
        let (table, found) = read_table(&bytes, &options, &mut drop).map_err(|error| refused(&error))?;
        if let Some(encoding) = found.options.encoding.filter(|_| found.is_encoding_guessed) {
            eprintln!(
                "The file does not say its encoding, and {encoding} is a guess. If letters are wrong, use --encoding."
            );
        }
        if let Some(above) = found.options.heading.filter(|above| *above > 0 && self.header_row.is_none()) {
            eprintln!(
                "Row {} was taken for the titles, and the rows above it are left out. If that is wrong, use --header-row.",
                above + 1
            );
        }
        for (title, example) in table
            .titles()
            .iter()
            .zip(&found.guesses)
            .filter_map(|(title, guess)| Some((title, guess.unsettled.as_ref()?)))
        {
            eprintln!(
                "{example} in “{title}” may be day first or month first, so that column is text until its type is set in Desk."
            );
        }
        let id = self.database.open_for(async |server| Ok(server.import(&self.name, &table).await?)).await?;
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
        let table = self.database.existing_for(async |server| Ok(server.export(&self.name).await?)).await?;
        let rows = (0..table.rows())
            .map(|row| (0..table.titles().len()).map(|column| table.cell(row, column).to_owned()).collect());
        match std::io::stdout().write_all(&write_csv(std::iter::once(table.titles().to_vec()).chain(rows))) {
            // A reader such as `head` has had enough.
            Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
            written => Ok(written?),
        }
    }
}
