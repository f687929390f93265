//! A column as the engine reads it: from top to bottom, many cells at a time.

use crate::{
    path::Id,
    query::pace::Pace,
    table::Kind,
    text::{TextList, Texts},
};
use std::{collections::BTreeMap, ops::Range};

/// Rows between two calls of the pace, which may each be the app's own code.
const STEP: usize = 2_048;

/// Calls its second argument with the text of a row's cell.
pub type Visit<'a> = &'a dyn Fn(u32, &mut dyn FnMut(&str));

/// Calls its second argument with the first cells of some rows, as many as lie end to end, or not at all.
pub type Lend<'a> = &'a dyn Fn(Range<usize>, &mut dyn FnMut(Texts));

/// A field of the rows.
pub struct Field<'a> {
    /// What a query calls it.
    pub id: &'a Id,
    /// How its texts compare.
    pub kind: &'a Kind,
    /// Whether a search looks in it.
    pub is_searched: bool,
    /// Reads its saved texts.
    pub visit: Visit<'a>,
    /// Reads them sooner, if they are stored by column.
    pub lend: Option<Lend<'a>>,
    /// The rows in which the user has changed it.
    pub unsaved: BTreeMap<u32, String>,
}

impl<'a> Field<'a> {
    /// One that a search looks in, with nothing unsaved.
    pub fn new(id: &'a Id, kind: &'a Kind, visit: Visit<'a>) -> Self {
        Self { id, kind, is_searched: true, visit, lend: None, unsaved: BTreeMap::new() }
    }

    pub(super) fn saved(&self) -> Cells<'_> {
        Cells { kind: self.kind, visit: self.visit, lend: self.lend, unsaved: None }
    }

    /// With an unsaved text in place of the saved one.
    pub(super) fn shown(&self) -> Cells<'_> {
        Cells { unsaved: Some(&self.unsaved), ..self.saved() }
    }
}

pub(super) fn named<'a, 'b>(fields: &'a [Field<'b>], id: &Id) -> Option<&'a Field<'b>> {
    fields.iter().find(|field| field.id == id)
}

/// Takes the cells from a row on.
pub(super) type Take<'a> = &'a mut dyn FnMut(usize, Texts);

/// A field's texts, either as saved or as shown.
#[derive(Clone, Copy)]
pub(super) struct Cells<'a> {
    pub kind: &'a Kind,
    pub visit: Visit<'a>,
    pub lend: Option<Lend<'a>>,
    pub unsaved: Option<&'a BTreeMap<u32, String>>,
}

impl Cells<'_> {
    /// Gives `take` the wanted rows' cells, in order. Other rows may come along, with any text.
    pub async fn scan(self, wanted: &[bool], pace: Pace<'_>, take: Take<'_>) {
        let mut gathered = TextList::default();
        for start in (0..wanted.len()).step_by(STEP) {
            let end = wanted.len().min(start + STEP);
            let mut row = start;
            while let Some(skipped) = wanted[row..end].iter().position(|is_wanted| *is_wanted) {
                row += skipped;
                let lent = self.lend_from(row..end, take);
                if lent > 0 {
                    row += lent;
                    continue;
                }
                let next = if self.lend.is_some() { row + 1 } else { end };
                self.gather(row..next, wanted, &mut gathered);
                take(row, gathered.texts());
                row = next;
            }
            pace().await;
        }
    }

    /// Says how many rows were taken.
    fn lend_from(self, rows: Range<usize>, take: Take) -> usize {
        let Some(lend) = self.lend else { return 0 };
        let next_unsaved = self.unsaved.and_then(|unsaved| unsaved.range(rows.start as u32..).next());
        let end = next_unsaved.map_or(rows.end, |(row, _)| rows.end.min(*row as usize));
        let mut lent = 0;
        if rows.start < end {
            lend(rows.start..end, &mut |texts| {
                lent = texts.count();
                take(rows.start, texts);
            });
        }
        lent
    }

    fn gather(self, rows: Range<usize>, wanted: &[bool], gathered: &mut TextList) {
        gathered.clear();
        let mut text = String::new();
        for row in rows {
            text.clear();
            // An app's column may lend nothing, or more than once.
            match self.unsaved.and_then(|unsaved| unsaved.get(&(row as u32))) {
                Some(unsaved) => text.push_str(unsaved),
                None if wanted[row] => (self.visit)(row as u32, &mut |saved| text.push_str(saved)),
                None => {}
            }
            gathered.push(&text);
        }
    }
}

/// For each row up to the last of some, whether it is among them.
pub(super) async fn mask_of(rows: &[u32], pace: Pace<'_>) -> Vec<bool> {
    let mut mask = Vec::new();
    for step in crate::query::pace::steps(rows.len()) {
        mark(&rows[step], &mut mask);
        pace().await;
    }
    mask
}

fn mark(rows: &[u32], mask: &mut Vec<bool>) {
    let mut last = 0;
    for row in rows {
        last = if *row > last { *row } else { last };
    }
    mask.resize(mask.len().max(last as usize + 1), false);
    let mask = mask.as_mut_slice();
    for row in rows {
        mask[*row as usize] = true;
    }
}
