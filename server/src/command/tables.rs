//! `import` and `export`.

use super::Database;
use axum::BoxError;
use clap::{Args, ValueEnum};
use formwork_core::table::{
    Found, MAX_FILE_BYTES, Quoting, ReadError, ReadOptions, Table, read_table, write_csv,
};
use std::{
    io::{ErrorKind, Read, Write},
    path::PathBuf,
};

#[derive(Args)]
pub struct Import {
    /// A CSV file, or a workbook: xlsx, xls, xlsb or ods.
    file: PathBuf,
    /// What users will call the table.
    #[arg(long)]
    name: String,
    #[command(flatten)]
    database: Database,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Args)]
#[command(next_help_heading = "How to read the file, where it is not found out rightly")]
struct Reading {
    /// Such as windows-1252 or cp850.
    #[arg(long)]
    encoding: Option<String>,
    /// Between cells.
    #[arg(long, value_parser = separator)]
    separator: Option<char>,
    /// Around cells.
    #[arg(long)]
    quotes: Option<Quotes>,
    /// Around cells.
    #[arg(long)]
    spaces: Option<Spaces>,
    /// The line with the titles, from 1, or 0 for none.
    #[arg(long)]
    header_row: Option<usize>,
    /// The number of rows that are joined into the titles. With 0, the header's line is the first of the data.
    #[arg(long, value_parser = clap::value_parser!(u8).range(0..=5))]
    title_rows: Option<u8>,
    /// The table's last line. All above it is kept, and what is below it is left out.
    #[arg(long)]
    last_row: Option<usize>,
    /// A workbook's sheet.
    #[arg(long)]
    sheet: Option<String>,
    /// Leave out a sheet's hidden rows and columns.
    #[arg(long)]
    skip_hidden: bool,
    /// Leave a cell empty if its formula has no saved result.
    #[arg(long)]
    skip_formulas: bool,
    /// Give a cell that is merged over several rows only to the first.
    #[arg(long)]
    no_repeat_merged: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Quotes {
    /// "a ""b"""
    Double,
    /// "a \"b\""
    Backslash,
    /// 'it''s'
    Single,
    /// A quote is text.
    None,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Spaces {
    Keep,
    Trim,
}

impl Reading {
    fn options(self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.encoding = self.encoding;
        options.separator = self.separator;
        options.quoting = self.quotes.map(|quotes| match quotes {
            Quotes::Double => Quoting::Double,
            Quotes::Backslash => Quoting::Backslash,
            Quotes::Single => Quoting::Single,
            Quotes::None => Quoting::None,
        });
        options.trims_spaces = self.spaces.map(|spaces| spaces == Spaces::Trim);
        options.header_line = self.header_row.filter(|line| *line > 0);
        // Scripts that count the rows without the blank ones keep working.
        options.heading = self.header_row.map(|row| row.saturating_sub(1));
        options.has_no_header = self.header_row == Some(0);
        options.title_rows = self.title_rows.map(usize::from);
        options.last_line = self.last_row;
        options.sheet = self.sheet;
        options.leaves_out_hidden = self.skip_hidden;
        options.leaves_out_formulas = self.skip_formulas;
        options.leaves_merged_empty = self.no_repeat_merged;
        options
    }
}

fn separator(text: &str) -> Result<char, &'static str> {
    let sign = if ["tab", "\\t"].contains(&text) { Some('\t') } else { text.parse().ok() };
    sign.filter(|sign| sign.is_ascii() && !"\"\r\n".contains(*sign))
        .ok_or("give one ASCII sign such as `;`, or `tab`")
}

impl Import {
    pub async fn run(self) -> Result<(), BoxError> {
        let refused = |why: String| format!("{} was not imported. {why}", self.file.display());
        let mut bytes = Vec::new();
        let read = std::fs::File::open(&self.file)
            .and_then(|file| file.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes));
        read.map_err(|error| refused(error.to_string()))?;
        let read = read_table(&bytes, &self.reading.options(), &mut drop);
        let (table, found) = read.map_err(|error| refused(with_sheets(&error)))?;
        for notice in notices(&table, &found) {
            eprintln!("{}", printable(&notice));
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

fn with_sheets(error: &ReadError) -> String {
    match error {
        ReadError::InSheet { sheets, .. } => {
            printable(&format!("{error} With --sheet, choose one of “{}”.", sheets.join("”, “")))
        }
        _ => printable(&error.to_string()),
    }
}

fn notices(table: &Table, found: &Found) -> Vec<String> {
    let mut notices = Vec::new();
    for notice in &found.notices {
        notices.push(format!("{} To change that, use {}.", notice.text(), notice.setting().flag));
    }
    for (title, guess) in table.titles().iter().zip(&found.guesses) {
        if let Some(example) = &guess.unsettled {
            notices.push(format!(
                "{example} in “{title}” may be day first or month first, so that column is text until its type is set in Desk."
            ));
        }
    }
    notices
}

/// A file's own text must not steer the terminal.
fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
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
