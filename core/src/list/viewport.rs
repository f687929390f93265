//! What part of a list is in view, and what to build for it.
//!
//! The truth is an anchor: a line, and where it stands in the view. When sizes or data change,
//! the offset is derived from the anchor again, so what the user looks at does not move. The
//! difference from the browser's scroll position is absorbed by where rows are placed, and is
//! only removed by an [`Alignment`], since writing the scroll position would stop a fling.

use super::{
    Sizes,
    track::{MAX_SPACER, carry, largest_small_step},
};
use std::ops::Range;

/// How far ahead of a movement lines are built at once, in views. Frames between two such
/// batches change nothing in the DOM, and so need no layout or paint.
const BATCH: f64 = 1.0;

/// Where a row should stand in the view.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Align {
    /// Wherever takes the least scrolling.
    #[default]
    Nearest,
    /// At the start.
    Start,
    /// In the middle.
    Center,
    /// At the end.
    End,
}

/// What to write to the DOM to bring the browser's scrollbar in line with the list.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Alignment {
    /// The spacer's size.
    pub spacer: f64,
    /// The view's distance from the spacer's start, if that has to change.
    pub scroll: Option<f64>,
}

#[derive(Clone, Copy, Default)]
struct Anchor {
    line: usize,
    /// The point of the line that meets the same point of the view: 0 is the start, 1 the end.
    point: f64,
    /// How far the view is past that meeting.
    past: f64,
}

/// See the module's description.
pub struct Viewport {
    /// The lines' sizes. The anchor stays in place through any change to them.
    pub sizes: Sizes,
    anchor: Anchor,
    view: f64,
    spacer: f64,
    /// The view's distance from the spacer's start. It is negative while a header shows.
    scroll: f64,
    /// The last movement, or 0 at rest.
    step: f64,
    must_align: bool,
    built: Range<usize>,
}

impl Viewport {
    /// A viewport of no size at the list's start.
    pub fn new(sizes: Sizes) -> Self {
        Self {
            sizes,
            anchor: Anchor::default(),
            view: 0.0,
            spacer: 0.0,
            scroll: 0.0,
            step: 0.0,
            must_align: true,
            built: 0..0,
        }
    }

    /// The view's size.
    pub fn view(&self) -> f64 {
        self.view
    }

    /// Changes the view's size.
    pub fn resize(&mut self, view: f64) {
        self.must_align |= view != self.view;
        self.view = view;
    }

    /// The view's distance from the first line.
    pub fn offset(&self) -> f64 {
        let Anchor { line, point, past } = self.anchor;
        let wanted = self.sizes.start(line) + point * (self.sizes.size(line) - self.view) + past;
        wanted.min(self.max_offset() + (self.scroll - self.max_scroll()).max(0.0)).max(self.scroll.min(0.0))
    }

    /// Follows the browser's scroll position, and says whether it has moved.
    pub fn scrolled(&mut self, scroll: f64) -> bool {
        let step = scroll - self.scroll;
        if step == 0.0 {
            return false;
        }
        let is_small = step.abs() <= largest_small_step(self.spacer, self.view);
        let at_end = step > 0.0 && self.max_scroll() > 0.0 && scroll > self.max_scroll() - 1.0;
        let offset = if is_small && scroll > 0.0 {
            self.offset() + step
        } else {
            carry(scroll, self.max_scroll(), self.max_offset())
        };
        self.scroll = scroll;
        self.step = step;
        self.anchor = if at_end {
            Anchor { line: self.last(), point: 1.0, past: (scroll - self.max_scroll()).max(0.0) }
        } else {
            self.anchor_at(offset)
        };
        true
    }

    /// Takes note of where the browser went when asked to scroll, which it rounds and clamps.
    pub fn landed(&mut self, scroll: f64) {
        if (scroll - self.scroll).abs() >= 1.0 {
            self.anchor = self.anchor_at(self.offset() + scroll - self.scroll);
        }
        self.scroll = scroll;
    }

    /// The browser has lost or changed the scroll position by itself, as when the list was hidden.
    pub fn displaced(&mut self, scroll: f64) {
        self.scroll = scroll;
        self.must_align = true;
    }

    /// Prefers a line that is measured: those beside it may be about to change size.
    fn anchor_at(&self, offset: f64) -> Anchor {
        let lines = self.lines_in(offset, offset + self.view);
        let is_known = |line: &usize| offset > 0.0 && self.sizes.measured(*line).is_some();
        let line = lines.clone().find(is_known).unwrap_or(lines.start);
        Anchor { line, point: 0.0, past: offset - self.sizes.start(line) }
    }

    /// The first line in view, and how far the view is past its start.
    pub fn place(&self) -> (usize, f64) {
        let offset = self.offset();
        let line = self.sizes.line_at(offset);
        (line, offset - self.sizes.start(line))
    }

    /// The reverse of [`Self::place`].
    pub fn set_place(&mut self, line: usize, past: f64) {
        self.jump(Anchor { line: line.min(self.last()), point: 0.0, past });
    }

    /// Brings a line into view, and holds it there while the lines around it are measured.
    ///
    /// `covered` is how much of the view's start is hidden, by a sticky header.
    pub fn scroll_to(&mut self, line: usize, align: Align, covered: f64) {
        let line = line.min(self.last());
        let start = self.sizes.start(line) - self.offset();
        let size = self.sizes.size(line);
        let point = match align {
            Align::Start => 0.0,
            Align::Center => 0.5,
            Align::End => 1.0,
            Align::Nearest if start < covered || size > self.view => 0.0,
            Align::Nearest if start + size > self.view => 1.0,
            Align::Nearest => return,
        };
        self.jump(Anchor { line, point, past: covered * (point - 1.0) });
    }

    /// Holds the last line against the view's end, with as much of a footer showing as before.
    pub fn stick_to_end(&mut self) {
        let past = if self.max_scroll() > 0.0 { (self.scroll - self.max_scroll()).max(0.0) } else { 0.0 };
        self.jump(Anchor { line: self.last(), point: 1.0, past });
    }

    fn jump(&mut self, anchor: Anchor) {
        self.anchor = anchor;
        self.step = 0.0;
        self.must_align = true;
    }

    /// Whether the last line's end is in view.
    pub fn is_at_end(&self) -> bool {
        self.offset() >= self.max_offset() - 2.0
    }

    /// Scrolling has come to rest, so the scrollbar can be put right unnoticed.
    pub fn rest(&mut self) {
        self.step = 0.0;
        self.must_align = true;
    }

    /// The alignment that is due: at rest, after a jump, or where one track would end before the other.
    pub fn align(&mut self) -> Option<Alignment> {
        let offset = self.offset();
        let margin = 2.0 * self.view.max(self.step.abs().min(largest_small_step(self.spacer, self.view)));
        let disagree = |ours: f64, theirs: f64| ours.min(theirs) < margin && (ours - theirs).abs() >= 1.0;
        let near_end = disagree(offset, self.scroll)
            || disagree(self.max_offset() - offset, self.max_scroll() - self.scroll);
        let at_rest = self.step == 0.0 && self.spacer != self.sizes.total().min(MAX_SPACER);
        if !(std::mem::take(&mut self.must_align) || near_end || at_rest) {
            return None;
        }
        self.spacer = self.sizes.total().min(MAX_SPACER);
        let scroll = carry(offset, self.max_offset(), self.max_scroll());
        // In the middle of a long list many scroll positions are as good, so the present one stays.
        let moves =
            (scroll - self.scroll).abs() >= if self.spacer < MAX_SPACER || near_end { 0.5 } else { 2.0 };
        if moves {
            self.scroll = scroll;
        }
        Some(Alignment { spacer: self.spacer, scroll: if moves { Some(scroll) } else { None } })
    }

    /// The lines in view.
    pub fn visible(&self) -> Range<usize> {
        let offset = self.offset();
        self.lines_in(offset, offset + self.view)
    }

    /// Whether the last movement was by a view or more.
    pub fn is_jump(&self) -> bool {
        self.step.abs() >= self.view
    }

    /// The lines to build: those in view, and some ahead of a movement that is not a jump.
    ///
    /// At rest there is one more on each side, for the Tab key to reach.
    pub fn plan(&mut self) -> Range<usize> {
        let offset = self.offset();
        let ahead = |by: f64| match self.step {
            step if step > 0.0 => self.lines_in(offset, offset + self.view + by),
            _ => self.lines_in(offset - by, offset + self.view),
        };
        let (needed, batch) = if self.step == 0.0 {
            let lines = self.visible();
            let lines = lines.start.saturating_sub(1)..(lines.end + 1).min(self.sizes.lines());
            (lines.clone(), lines)
        } else if self.is_jump() {
            (self.visible(), self.visible())
        } else {
            (ahead(self.step.abs().min(self.view * BATCH / 4.0)), ahead(self.view * BATCH))
        };
        let is_enough = self.built.start <= needed.start && needed.end <= self.built.end;
        if !is_enough || self.built.end > self.sizes.lines() {
            self.built = batch;
        }
        self.built.clone()
    }

    /// Forgets what is built, so that the next plan is no larger than it must be.
    pub fn replan(&mut self) {
        self.built = 0..0;
    }

    /// What to take from a line's start to get its place in the spacer.
    pub fn shift(&self) -> f64 {
        self.offset() - self.scroll
    }

    /// The spacer's size in the DOM.
    pub fn spacer(&self) -> f64 {
        self.spacer
    }

    fn lines_in(&self, from: f64, to: f64) -> Range<usize> {
        if self.sizes.lines() == 0 {
            return 0..0;
        }
        self.sizes.line_at(from)..self.sizes.line_at((to - 0.01).max(from)) + 1
    }

    fn last(&self) -> usize {
        self.sizes.lines().saturating_sub(1)
    }

    fn max_offset(&self) -> f64 {
        (self.sizes.total() - self.view).max(0.0)
    }

    fn max_scroll(&self) -> f64 {
        (self.spacer - self.view).max(0.0)
    }
}
