//! A grouped grid's rows in view: headers, and the records of the groups that are open.
//!
//! A record's *position* is its place in the grouped order of all records, and its *row* is its place in view.

use crate::query::{GroupId, GroupTree};
use serde::{Deserialize, Serialize};
use std::{collections::BTreeSet, ops::Range};

/// Which groups are open. Each is known by its [path](GroupTree::path). At first all are closed.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct OpenGroups {
    are_open: bool,
    /// Those that are not as the others are.
    except: BTreeSet<Vec<String>>,
}

impl OpenGroups {
    /// All groups open, or all closed.
    pub fn all(are_open: bool) -> Self {
        Self { are_open, except: BTreeSet::new() }
    }

    /// Whether the group with these texts is open, the outermost first.
    pub fn contains(&self, path: &[String]) -> bool {
        self.are_open != self.except.contains(path)
    }

    /// Opens or closes one group.
    pub fn set(&mut self, path: Vec<String>, is_open: bool) {
        if is_open == self.are_open {
            self.except.remove(&path);
        } else {
            self.except.insert(path);
        }
    }

    /// Opens a group, and those around it.
    #[doc(hidden)]
    pub fn reveal(&mut self, path: &[String]) {
        for depth in 1..=path.len() {
            self.set(path[..depth].to_vec(), true);
        }
    }

    pub(super) fn is_default(&self) -> bool {
        *self == Self::default()
    }
}

/// A group's header in view.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Header {
    /// Its group.
    pub group: GroupId,
    /// Whether what the group holds shows.
    pub is_open: bool,
    /// Where it stands in view.
    pub row: usize,
    /// Those of the group's records.
    pub positions: Range<usize>,
    /// How many records follow it in view.
    records: usize,
}

/// What a row in view is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Line<'a> {
    /// A group's header.
    Header(&'a Header),
    /// The record at a position.
    Record(usize),
}

/// See the module's description. Records that are newer than the groups follow the last of them.
#[derive(Debug, Default)]
pub struct GroupedRows {
    headers: Vec<Header>,
    /// The positions of the records that are in no group.
    loose: Range<usize>,
    /// The row of the first of those.
    end: usize,
}

/// The records as they are now, which may not be as they were counted.
#[derive(Clone, Copy)]
pub struct Records<'a> {
    /// How many there are, if that is known.
    pub count: Option<usize>,
    /// The positions that the tree has counted and whose records have gone, in order.
    pub gone: &'a [usize],
}

impl Records<'_> {
    fn now(self, counted: usize) -> usize {
        let position = counted - self.gone.partition_point(|gone| *gone < counted);
        position.min(self.count.unwrap_or(usize::MAX))
    }
}

struct Walk<'a> {
    tree: &'a GroupTree,
    open: &'a OpenGroups,
    records: Records<'a>,
    path: Vec<String>,
    rows: GroupedRows,
}

impl Walk<'_> {
    /// `start` is the parent's first position, as the tree has counted.
    fn add_children(&mut self, parent: GroupId, mut start: usize) {
        for &group in self.tree.children(parent) {
            let end = start.saturating_add(self.tree.rows(group));
            let positions = self.records.now(start)..self.records.now(end);
            if !positions.is_empty() {
                self.add(group, start, positions);
            }
            start = end;
        }
    }

    fn add(&mut self, group: GroupId, start: usize, positions: Range<usize>) {
        let needs_path = !self.open.except.is_empty();
        if needs_path {
            self.path.push(self.tree.text(group).into());
        }
        let is_open = self.open.contains(&self.path);
        let records = if is_open && self.tree.is_innermost(group) { positions.len() } else { 0 };
        self.rows.headers.push(Header { group, is_open, row: self.rows.end, positions, records });
        self.rows.end += 1 + records;
        if is_open {
            self.add_children(group, start);
        }
        if needs_path {
            self.path.pop();
        }
    }
}

impl GroupedRows {
    /// It costs by the number of headers in view, and not by that of the records.
    pub fn new(tree: &GroupTree, open: &OpenGroups, records: Records) -> Self {
        let mut walk = Walk { tree, open, records, path: Vec::new(), rows: Self::default() };
        walk.add_children(GroupTree::ALL, 0);
        let grouped = records.now(tree.rows(GroupTree::ALL));
        Self { loose: grouped..records.count.unwrap_or(grouped), ..walk.rows }
    }

    /// The number of rows in view.
    pub fn count(&self) -> usize {
        self.end + self.loose.len()
    }

    /// The number of records, in view or not.
    pub fn records(&self) -> usize {
        self.loose.end
    }

    /// In order.
    pub fn headers(&self) -> &[Header] {
        &self.headers
    }

    /// The place of the last header at or above a row.
    fn header_at(&self, row: usize) -> usize {
        self.headers.partition_point(|header| header.row <= row).saturating_sub(1)
    }

    /// What a row is.
    pub fn line(&self, row: usize) -> Line<'_> {
        if let Some(later) = row.checked_sub(self.end) {
            return Line::Record(self.loose.start + later);
        }
        let header = &self.headers[self.header_at(row)];
        match row - header.row {
            0 => Line::Header(header),
            below => Line::Record(header.positions.start + below - 1),
        }
    }

    /// A record's row, unless its group is closed.
    pub fn row_of(&self, position: usize) -> Option<usize> {
        if let Some(later) = position.checked_sub(self.loose.start) {
            return Some(self.end + later);
        }
        let header = &self.headers[self.headers.partition_point(|it| it.positions.start <= position) - 1];
        if header.records > 0 { Some(header.row + 1 + position - header.positions.start) } else { None }
    }

    /// The positions of the records in some rows, as runs.
    pub fn positions_in(&self, rows: Range<usize>) -> Vec<Range<usize>> {
        let mut runs: Vec<Range<usize>> = Vec::new();
        let mut add = |first_row: usize, positions: Range<usize>| {
            let position = |row: usize| (positions.start + row.saturating_sub(first_row)).min(positions.end);
            let run = position(rows.start)..position(rows.end);
            match runs.last_mut() {
                _ if run.is_empty() => {}
                Some(last) if last.end == run.start => last.end = run.end,
                _ => runs.push(run),
            }
        };
        for header in self.headers[self.header_at(rows.start)..].iter().take_while(|it| it.row < rows.end) {
            add(header.row + 1, header.positions.start..header.positions.start + header.records);
        }
        add(self.end, self.loose.clone());
        runs
    }
}

/// The innermost group of the record at a position.
pub fn group_at(tree: &GroupTree, position: usize, records: Records) -> Option<GroupId> {
    let mut group = GroupTree::ALL;
    let mut start = 0_usize;
    while !tree.is_innermost(group) {
        let holds = |child: &&GroupId| {
            let end = start.saturating_add(tree.rows(**child));
            let holds = position < records.now(end);
            if !holds {
                start = end;
            }
            holds
        };
        group = *tree.children(group).iter().find(holds)?;
    }
    Some(group)
}
