//! What find and replace makes of a cell's text.

use std::ops::Range;

/// A text to look for. It is plain text, and no pattern.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Wanted {
    /// An empty one matches only a whole cell that is empty.
    pub text: String,
    /// Capitals count. Accents always do.
    pub matches_case: bool,
    /// It must be all of the cell.
    pub is_whole_cell: bool,
}

impl Wanted {
    /// The length of the match at a text's start.
    fn length_at(&self, text: &str) -> Option<usize> {
        let mut rest = text.chars();
        for wanted in self.text.chars() {
            let sign = rest.next()?;
            if sign != wanted && (self.matches_case || !sign.to_lowercase().eq(wanted.to_lowercase())) {
                return None;
            }
        }
        Some(text.len() - rest.as_str().len())
    }

    /// The first match in a cell, from an offset on.
    pub fn find(&self, cell: &str, from: usize) -> Option<Range<usize>> {
        if self.is_whole_cell {
            let is_match = from == 0 && self.length_at(cell)? == cell.len();
            return if is_match { Some(0..cell.len()) } else { None };
        }
        if self.text.is_empty() {
            return None;
        }
        let mut starts = cell[from..].char_indices().map(|(at, _)| from + at);
        starts.find_map(|start| Some(start..start + self.length_at(&cell[start..])?))
    }

    /// A cell with each match replaced, if that changes it.
    pub fn replace(&self, cell: &str, with: &str) -> Option<String> {
        let mut replaced = String::new();
        let mut copied = 0;
        let mut next = Some(self.find(cell, 0)?);
        while let Some(found) = next {
            replaced.push_str(&cell[copied..found.start]);
            replaced.push_str(with);
            copied = found.end;
            next = if self.is_whole_cell { None } else { self.find(cell, copied) };
        }
        replaced.push_str(&cell[copied..]);
        if replaced == cell { None } else { Some(replaced) }
    }
}
