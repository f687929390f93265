//! Many texts end to end, which is how a column's cells are worked on.
//!
//! Apps build for size, and the compiler then inlines little. So what runs for each cell says `inline(always)`.

use std::ops::Range;

/// Some texts that lie end to end.
#[derive(Clone, Copy)]
pub struct Texts<'a> {
    text: &'a str,
    start: u32,
    ends: &'a [u32],
}

impl<'a> Texts<'a> {
    /// The first begins at `start` in `text`, and each other where the one before it ends.
    pub(crate) fn new(text: &'a str, start: u32, ends: &'a [u32]) -> Self {
        Self { text, start, ends }
    }

    /// Their number.
    #[inline(always)]
    pub fn count(&self) -> usize {
        self.ends.len()
    }

    #[inline(always)]
    fn start_of(&self, at: usize) -> usize {
        (if at == 0 { self.start } else { self.ends[at - 1] }) as usize
    }

    /// One of them.
    pub fn get(&self, at: usize) -> &'a str {
        &self.text[self.start_of(at)..self.ends[at] as usize]
    }

    #[inline(always)]
    pub(crate) fn bytes(&self, at: usize) -> &'a [u8] {
        &self.text.as_bytes()[self.start_of(at)..self.ends[at] as usize]
    }

    /// The 16 bytes from a text's start, whoever's they are, unless all the text ends before that.
    #[inline(always)]
    pub(crate) fn sixteen_bytes(&self, at: usize) -> Option<&'a [u8; 16]> {
        self.text.as_bytes()[self.start_of(at)..].first_chunk()
    }

    /// Some of them.
    pub(crate) fn part(&self, range: Range<usize>) -> Self {
        Self { text: self.text, start: self.start_of(range.start) as u32, ends: &self.ends[range] }
    }

    /// All as one.
    pub(crate) fn joined(&self) -> &'a str {
        &self.text[self.start as usize..self.start_of(self.count())]
    }
}

/// Owns texts, at four bytes each beside their own.
#[derive(Default)]
pub(crate) struct TextList {
    text: String,
    ends: Vec<u32>,
}

impl TextList {
    pub fn push(&mut self, text: &str) {
        self.text.push_str(text);
        self.ends.push(self.text.len() as u32);
    }

    pub fn clear(&mut self) {
        self.text.clear();
        self.ends.clear();
    }

    pub fn texts(&self) -> Texts<'_> {
        Texts::new(&self.text, 0, &self.ends)
    }
}
