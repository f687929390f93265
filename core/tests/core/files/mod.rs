mod dialects;
#[cfg(all(feature = "xlsx", feature = "write-xlsx"))]
mod export;
#[cfg(feature = "xlsx")]
mod office;
mod text;
#[cfg(feature = "xlsx")]
mod workbooks;

use crate::table::rows;
use formwork_core::table::{NoticeCause, ReadOptions, read_table};

/// A table with its cells joined by bars, titles first, and what was said of it.
#[derive(Debug, PartialEq)]
struct Read {
    rows: Vec<String>,
    notices: Vec<(NoticeCause, Vec<usize>)>,
}

impl Read {
    fn causes(&self) -> Vec<NoticeCause> {
        self.notices.iter().map(|(cause, _)| *cause).collect()
    }
}

fn read(file: impl AsRef<[u8]>) -> Read {
    read_with(file, |_| ())
}

fn read_with(file: impl AsRef<[u8]>, set: impl FnOnce(&mut ReadOptions)) -> Read {
    let mut options = ReadOptions::default();
    set(&mut options);
    let (table, found) = read_table(file.as_ref(), &options, &mut drop).unwrap();
    let (again, _) = read_table(file.as_ref(), &found.options, &mut drop).unwrap();
    assert_eq!(rows(&again), rows(&table), "the options that were found give another table");
    Read {
        rows: rows(&table).iter().map(|row| row.join("|")).collect(),
        notices: found.notices.into_iter().map(|notice| (notice.cause, notice.lines)).collect(),
    }
}
