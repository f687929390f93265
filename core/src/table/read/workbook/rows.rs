//! Turns a sheet's cells into rows, so that it is read as a text is.

use super::cells::{Cell, Cells, Merge};
use crate::table::{
    Found, MAX_COLUMNS, NoticeCause, ReadError, ReadOptions, Table,
    formula::guard,
    read::{
        reading::Reading,
        row::{Origin, Place, Row},
        sample::Sampler,
    },
};
use std::ops::Range;

pub(super) fn read(mut cells: Cells, found: Found) -> Result<(Table, Found), ReadError> {
    cells.all.sort_by_key(|cell| cell.at);
    cells.merges.sort_by_key(|merge| merge.first);
    cells.hidden_rows = joined(std::mem::take(&mut cells.hidden_rows));
    cells.hidden_columns = joined(std::mem::take(&mut cells.hidden_columns));
    let options = found.options.clone();

    // A sheet has no short rows, and titles with blanks at their end must not look like one.
    let width = cells.all.iter().map(|cell| cell.at.column as usize + 1).max().unwrap_or(0);
    let mut sampler = Sampler::new(&options);
    let mut rows = Rows::new(&cells, &options);
    while !sampler.has_enough() && rows.advance(width) {
        sampler.push(&rows.row);
    }
    let mut reading = Reading::new(&sampler.finish(), found)?;
    reading.room = cells.room;

    let mut rows = Rows::new(&cells, &options);
    while rows.advance(reading.columns()) {
        let line = rows.row.place.line;
        reading.push(&rows.row)?;
        if reading.is_data(line) {
            for cause in &rows.causes {
                reading.note(*cause, line);
            }
        }
    }
    let (table, mut found) = reading.finish();
    let hidden =
        (0..width).filter(|column| rows.is_used[*column] && is_in(&cells.hidden_columns, *column as u32));
    let hidden: Vec<String> = hidden.map(column_name).collect();
    if !hidden.is_empty() {
        found.say(NoticeCause::HiddenColumns, hidden.join(", "));
    }
    Ok((table, found))
}

struct Rows<'a> {
    cells: &'a Cells,
    options: &'a ReadOptions,
    /// Those that are still to come.
    rest: &'a [Cell],
    merges: &'a [Merge],
    /// The merges that reach down to the current row, at most one for each column.
    open: Vec<(Merge, &'a Cell)>,
    last_line: usize,
    /// Whether each column has given a cell.
    is_used: Vec<bool>,
    row: Row,
    /// What there is to say of `row`.
    causes: Vec<NoticeCause>,
}

impl<'a> Rows<'a> {
    fn new(cells: &'a Cells, options: &'a ReadOptions) -> Self {
        Self {
            cells,
            options,
            rest: &cells.all,
            merges: &cells.merges,
            open: Vec::new(),
            last_line: 0,
            is_used: vec![false; MAX_COLUMNS],
            row: Row::default(),
            causes: Vec::new(),
        }
    }

    /// Makes the next row that is not blank, with at least `width` cells.
    fn advance(&mut self, width: usize) -> bool {
        while let Some(first) = self.rest.first() {
            let at = first.at;
            let (own, rest) =
                self.rest.split_at(self.rest.iter().take_while(|it| it.at.row == at.row).count());
            self.rest = rest;
            self.follow_merges(own);
            self.causes.clear();
            let is_hidden = is_in(&self.cells.hidden_rows, at.row);
            if is_hidden && self.options.leaves_out_hidden {
                self.last_line += 1;
                continue;
            } else if is_hidden {
                self.causes.push(NoticeCause::HiddenRows);
            }
            self.row.begin(Place { line: at.line(), follows_gap: at.line() > self.last_line + 1 });
            self.fill(own, width);
            if !self.row.is_blank() {
                self.last_line = at.line();
                return true;
            }
        }
        false
    }

    fn follow_merges(&mut self, own: &'a [Cell]) {
        let row = own[0].at.row;
        self.open.retain(|(merge, _)| merge.last.row >= row);
        while let Some((merge, later)) = self.merges.split_first().filter(|(merge, _)| merge.first.row <= row)
        {
            self.merges = later;
            if let Ok(index) = own.binary_search_by_key(&merge.first, |cell| cell.at) {
                self.open.retain(|(other, _)| other.first.column != merge.first.column);
                self.open.push((*merge, &own[index]));
            }
        }
        self.open.sort_by_key(|(merge, _)| merge.first.column);
    }

    fn fill(&mut self, own: &[Cell], width: usize) {
        let mut own = own.iter().peekable();
        let mut open = self.open.iter().peekable();
        let mut merged_to = None;
        for column in 0..MAX_COLUMNS as u32 {
            if column as usize >= width && own.peek().is_none() && open.peek().is_none() {
                break;
            }
            let mut cell = None;
            while let Some(next) = own.next_if(|cell| cell.at.column == column) {
                cell = Some(next);
            }
            let mut origin =
                if merged_to.is_some_and(|last| column <= last) { Origin::Merged } else { Origin::Plain };
            let is_left_out = self.options.leaves_out_hidden && is_in(&self.cells.hidden_columns, column);
            if let Some((merge, top)) = open.next_if(|(merge, _)| merge.first.column == column) {
                merged_to = Some(merge.last.column);
                if cell.is_none() {
                    origin = Origin::MergedDown;
                }
                if cell.is_none() && !self.options.leaves_merged_empty && !is_left_out {
                    cell = Some(top);
                    self.causes.push(NoticeCause::MergedDown);
                }
            }
            let is_taken =
                |cell: &&Cell| !(is_left_out || (cell.is_formula && self.options.leaves_out_formulas));
            if let Some(cell) = cell.filter(is_taken) {
                // The reading takes a guard off, and a sheet's own apostrophe is none.
                self.row.text.push_str(&guard(self.cells.text(cell)));
                self.is_used[column as usize] = true;
                if cell.is_formula {
                    self.causes.push(NoticeCause::FormulasAsText);
                }
            }
            self.row.end_cell(origin);
        }
    }
}

/// In order, and with no overlap.
fn joined(mut ranges: Vec<Range<u32>>) -> Vec<Range<u32>> {
    ranges.sort_by_key(|range| range.start);
    let mut joined: Vec<Range<u32>> = Vec::new();
    for range in ranges {
        match joined.last_mut() {
            Some(last) if last.end >= range.start => last.end = last.end.max(range.end),
            _ => joined.push(range),
        }
    }
    joined
}

fn is_in(ranges: &[Range<u32>], index: u32) -> bool {
    let after = ranges.partition_point(|range| range.start <= index);
    ranges[..after].last().is_some_and(|range| range.contains(&index))
}

/// `A` for 0, and `AA` for 26.
fn column_name(column: usize) -> String {
    let before = if column < 26 { String::new() } else { column_name(column / 26 - 1) };
    format!("{before}{}", char::from(b'A' + (column % 26) as u8))
}
