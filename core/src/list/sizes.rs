//! The sizes of lines, and the offsets that follow from them.
//!
//! A line that was never measured has the estimate, so with no measurements this is arithmetic.
//! Measurements lie in chunks, under a Fenwick tree that stores only the nodes it has touched.

use rustc_hash::FxHashMap;

const CHUNK: usize = 32;
/// Enough chunks for every 32-bit line number, so that the tree does not depend on the length.
const CHUNKS: usize = 1 << 27;

/// The sum and number of some measurements.
#[derive(Clone, Copy, Default)]
struct Tally {
    sum: f64,
    count: f64,
}

/// See the module's description. Sizes and offsets are in CSS pixels.
pub struct Sizes {
    len: usize,
    estimate: f64,
    chunks: FxHashMap<usize, Box<[Option<f32>; CHUNK]>>,
    tree: FxHashMap<usize, Tally>,
}

impl Sizes {
    /// `len` lines, each of `estimate` until it is measured.
    pub fn new(len: usize, estimate: f64) -> Self {
        Self { len, estimate: estimate.max(1.0), chunks: FxHashMap::default(), tree: FxHashMap::default() }
    }

    /// The number of lines.
    pub fn lines(&self) -> usize {
        self.len
    }

    /// Changes the number of lines, and keeps the measurements.
    pub fn set_lines(&mut self, len: usize) {
        self.len = len;
    }

    /// Changes the size of the lines that were never measured.
    pub fn set_estimate(&mut self, estimate: f64) {
        self.estimate = estimate.max(1.0);
    }

    /// Drops all measurements.
    pub fn forget(&mut self) {
        self.chunks.clear();
        self.tree.clear();
    }

    /// How many lines' worth of memory the measurements take.
    pub fn footprint(&self) -> usize {
        self.chunks.len() * CHUNK
    }

    /// A line's measurement, if it has one.
    pub fn measured(&self, line: usize) -> Option<f64> {
        self.chunks.get(&(line / CHUNK))?[line % CHUNK].map(f64::from)
    }

    /// Records a line's size, and says whether that is news.
    pub fn measure(&mut self, line: usize, size: f64) -> bool {
        let size = size.max(0.0) as f32;
        let chunk = self.chunks.entry(line / CHUNK).or_insert_with(|| Box::new([None; CHUNK]));
        let old = chunk[line % CHUNK].replace(size);
        if old == Some(size) {
            return false;
        }
        let mut node = line / CHUNK + 1;
        while node <= CHUNKS {
            let tally = self.tree.entry(node).or_default();
            tally.sum += f64::from(size) - f64::from(old.unwrap_or(0.0));
            tally.count += f64::from(u8::from(old.is_none()));
            node += 1 << node.trailing_zeros();
        }
        true
    }

    /// A line's size.
    pub fn size(&self, line: usize) -> f64 {
        self.measured(line).unwrap_or(self.estimate)
    }

    /// Where a line starts.
    pub fn start(&self, line: usize) -> f64 {
        let mut start = line as f64 * self.estimate;
        let mut node = line / CHUNK;
        if let Some(chunk) = self.chunks.get(&node) {
            start += chunk[..line % CHUNK]
                .iter()
                .flatten()
                .map(|&size| f64::from(size) - self.estimate)
                .sum::<f64>();
        }
        while node > 0 && !self.tree.is_empty() {
            start += self.excess(node);
            node &= node - 1;
        }
        start
    }

    /// The size of all lines together.
    pub fn total(&self) -> f64 {
        self.start(self.len)
    }

    /// The line that covers an offset, or the nearest one.
    pub fn line_at(&self, offset: f64) -> usize {
        let last = self.len.saturating_sub(1);
        if self.tree.is_empty() {
            return ((offset / self.estimate) as usize).min(last);
        }
        let mut chunk = 0;
        let mut start = 0.0;
        for span in (0..CHUNKS.ilog2()).rev().map(|level| 1 << level) {
            let end = start + span as f64 * CHUNK as f64 * self.estimate + self.excess(chunk + span);
            if end <= offset {
                chunk += span;
                start = end;
            }
        }
        let mut line = chunk * CHUNK;
        while line < last && start + self.size(line) <= offset {
            start += self.size(line);
            line += 1;
        }
        line.min(last)
    }

    /// By how much the measurements under a node exceed their estimates.
    fn excess(&self, node: usize) -> f64 {
        self.tree.get(&node).map_or(0.0, |tally| tally.sum - tally.count * self.estimate)
    }
}
