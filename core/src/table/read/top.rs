//! Judges a row by the rows below it: is it a note, titles, or data?

use super::{
    row::Origin,
    sample::Sampled,
    shape::{Shape, pattern},
};

/// The most rows that are taken for notes above a table, if they are as wide as it is.
const MOST_WIDE_NOTES: usize = 10;
/// Wide rows with more cells than this are a table of their own, unless the next is larger.
const MOST_NOTED_CELLS: usize = 60;
/// A row is compared with this many below it.
const BODY_ROWS: usize = 40;

/// How a row compares with the rows below it, in the columns that hold values.
#[derive(Clone, Copy, Default)]
pub(super) struct Likeness {
    /// The cells that are such a value too.
    pub alike: usize,
    /// The cells that are something else.
    pub unlike: usize,
}

impl Likeness {
    pub fn of(shapes: impl Iterator<Item = Shape>, columns: &[Shape]) -> Self {
        let mut likeness = Self::default();
        for (shape, usual) in shapes.zip(columns) {
            if usual.is_value() && shape == *usual {
                likeness.alike += 1;
            } else if usual.is_value() && shape != Shape::Missing {
                likeness.unlike += 1;
            }
        }
        likeness
    }

    pub fn is_titles(self) -> bool {
        self.unlike > 0 && self.alike == 0
    }
}

/// A row, as the first of a table.
pub(super) struct Top<'a> {
    pub first: &'a Sampled,
    body: &'a [Sampled],
}

impl<'a> Top<'a> {
    pub fn at(rows: &'a [Sampled], index: usize) -> Self {
        let below = &rows[index + 1..];
        Self { first: &rows[index], body: &below[..below.len().min(BODY_ROWS)] }
    }

    /// The rows down to a gap, since notes or another table may follow that.
    fn block(&self) -> &'a [Sampled] {
        let gap = self.body.iter().skip(1).position(|it| it.row.place.follows_gap);
        gap.map_or(self.body, |gap| &self.body[..=gap])
    }

    fn columns(&self) -> Vec<Shape> {
        let usual = |column| Shape::usual(self.block().iter().map(|it| it.shape(column)));
        (0..self.first.shapes().len()).map(usual).collect()
    }

    fn likeness(&self) -> Likeness {
        let columns = self.columns();
        let mut likeness = Likeness::of(self.first.shapes().iter().copied(), &columns);
        let texts = (0..columns.len()).filter(|column| columns[*column] == Shape::Text);
        likeness.alike += texts.filter(|column| self.has_pattern_of(*column)).count();
        likeness
    }

    /// Whether its cell is built as those below it are, as `AB-1001` and `60,00 kr` can be.
    fn has_pattern_of(&self, column: usize) -> bool {
        let Some(own) = pattern(self.first.row.cell(column)) else { return false };
        let cells = self.block().iter().filter(|it| it.row.is_filled(column));
        let same = cells.clone().filter(|it| pattern(it.row.cell(column)).as_ref() == Some(&own)).count();
        same > 1 && same * 5 >= cells.count() * 4
    }

    /// The number of cells with text in a usual row.
    fn usual_filled(&self) -> usize {
        median(self.block().iter().map(|it| it.filled)).unwrap_or(self.first.filled)
    }

    pub fn usual_len(&self) -> usize {
        median(self.block().iter().map(|it| it.row.len())).unwrap_or(self.first.row.len())
    }

    /// Titles can be numbers that count up, such as years or sizes, where the rows below them do not.
    fn counts_up(&self) -> bool {
        let numbers = |it: &Sampled| -> Option<Vec<i64>> {
            let cells = it.row.cells().zip(it.shapes()).filter(|(_, shape)| **shape == Shape::Number);
            cells.map(|(cell, _)| cell.trim().parse().ok()).collect()
        };
        let is_year = |number: &i64| (1900..2100).contains(number);
        let has_years =
            |it: &Sampled| numbers(it).is_some_and(|all| !all.is_empty() && all.iter().all(is_year));
        let is_series = |it: &Sampled| {
            numbers(it).is_some_and(|all| all.len() > 2 && all.is_sorted_by(|one, next| one < next))
        };
        let differs_by = |test: &dyn Fn(&Sampled) -> bool| test(self.first) && !self.block().iter().any(test);
        differs_by(&has_years) || (differs_by(&is_series) && self.block().len() > 1)
    }

    /// A file that quotes only its text, or only its titles, says so of a title that looks like a value.
    fn quotes_its_values(&self) -> bool {
        let is_quoted = |it: &Sampled, column: usize| it.row.origin(column) == Origin::Quoted;
        let is_bare = |it: &Sampled, column: usize| it.row.is_filled(column) && !is_quoted(it, column);
        let has_bare = |it: &Sampled| (0..it.shapes().len()).any(|column| is_bare(it, column));
        let is_set_off = |column: usize| {
            let is_value = self.first.shape(column).is_value();
            is_value && is_quoted(self.first, column) && self.body.iter().any(|it| is_bare(it, column))
        };
        let needs_its_quotes = |it: &Sampled| {
            it.row.cells().all(|cell| cell.is_empty() || cell.contains([',', '"', '\r', '\n']))
        };
        let is_sparing = |it: &Sampled| has_bare(it) || needs_its_quotes(it);
        let is_quoted_alone =
            !has_bare(self.first) && (self.first.row.len() == 1 || self.body.iter().any(is_sparing));
        is_quoted_alone || (0..self.first.shapes().len()).any(is_set_off)
    }

    /// The columns of text in which its cell comes again. A title seldom does.
    fn recurring(&self) -> usize {
        let recurs = |column: &usize| {
            let is_same = |it: &&Sampled| it.row.cell(*column) == self.first.row.cell(*column);
            self.body.iter().filter(is_same).filter(|it| it.row.text != self.first.row.text).count() > 1
        };
        let columns = 0..self.first.shapes().len();
        columns.filter(|column| self.first.shape(*column) == Shape::Text).filter(recurs).count()
    }

    pub fn is_data(&self) -> bool {
        if self.body.is_empty() {
            let is_bare_value = |(column, shape): (usize, &Shape)| {
                shape.is_value() && self.first.row.origin(column) != Origin::Quoted
            };
            return self.first.shapes().iter().enumerate().any(is_bare_value);
        }
        let likeness = self.likeness();
        likeness.alike > likeness.unlike * 2
            && !self.has_blank_corner()
            && !self.counts_up()
            && !self.quotes_its_values()
    }

    /// Whether there is a sign that this row is data or a note, though too weak a one to go by.
    pub fn is_doubtful(&self) -> bool {
        let may_be_titles = |it: &Sampled| {
            it.row.place.follows_gap && !it.has_values() && it.filled >= self.first.filled.max(2)
        };
        let likeness = self.likeness();
        let has_rival = !likeness.is_titles() && self.body.iter().take(MOST_WIDE_NOTES).any(may_be_titles);
        let is_wordy = |index: &usize| !self.body[*index].has_values();
        let stands_over_values = |index: usize| Top::at(self.body, index).likeness().is_titles();
        let has_titles_below =
            (0..self.body.len().min(MOST_WIDE_NOTES)).take_while(is_wordy).any(stands_over_values);
        let has_odd_values = likeness.alike > 0 && !(likeness.alike > 1 && self.counts_up());
        has_rival
            || has_titles_below
            || ((has_odd_values || self.recurring() > 0) && !self.quotes_its_values())
    }

    /// R writes no title, and no separator either, for the column of its rows' numbers.
    pub fn lacks_first_title(&self) -> bool {
        let titles = self.first.row.len();
        let is_numbered = |(it, number): (&Sampled, usize)| {
            let is_name = it.row.origin(0) == Origin::Quoted && self.first.row.origin(0) == Origin::Quoted;
            it.row.reach() == titles + 1 && is_name && it.row.cell(0) == number.to_string()
        };
        self.body.len() > 1 && self.body.iter().zip(1..).all(is_numbered)
    }

    /// A cross table has no title over its rows' names, and any values over its columns.
    fn has_blank_corner(&self) -> bool {
        !self.first.row.is_filled(0) && self.body.iter().all(|it| it.row.is_filled(0))
    }

    /// Whether rows are notes above this table, and not a part of it.
    pub fn is_below_notes(&self, notes: &[Sampled]) -> bool {
        if self.first.row.has(Origin::MergedDown) {
            return false;
        }
        if self.body.is_empty() {
            return self.is_all_of_a_table(notes);
        }
        if notes.iter().all(is_comment) && !is_comment(self.first) {
            return self.is_below_comments(notes);
        }
        let widest = notes.iter().map(|it| if is_comment(it) { 1 } else { it.filled }).max().unwrap_or(0);
        if widest < self.first.filled && widest < self.usual_filled().max(self.usual_len()) {
            return self.is_below_narrow(notes, widest);
        }
        self.is_below_block(notes)
    }

    fn is_set_off(&self) -> bool {
        self.first.row.place.follows_gap
    }

    /// Whether it has as many cells as the rows below, and none of those above has.
    fn splits_unlike(&self, notes: &[Sampled]) -> bool {
        let usual = self.usual_len();
        self.first.row.len() == usual && notes.iter().all(|it| it.row.len() != usual)
    }

    /// A statement with no entries ends with its titles.
    fn is_all_of_a_table(&self, notes: &[Sampled]) -> bool {
        let is_far_narrower = |it: &Sampled| it.filled <= 2 && it.filled * 2 <= self.first.filled;
        let are_a_table = notes.len() > 2 && Top::at(notes, 0).likeness().is_titles();
        let may_be_titles = self.first.filled > 2 && !self.first.has_values();
        self.is_set_off() && may_be_titles && !are_a_table && notes.iter().all(is_far_narrower)
    }

    /// The last comment can be the titles, as in `#id,name`.
    fn is_below_comments(&self, comments: &[Sampled]) -> bool {
        let may_be_titles =
            |last: &Sampled| last.row.len() == self.usual_len() && last.filled >= self.usual_filled();
        self.is_set_off() || !comments.last().is_some_and(may_be_titles) || self.likeness().is_titles()
    }

    /// None of the notes has more than `widest` cells with text.
    fn is_below_narrow(&self, notes: &[Sampled], widest: usize) -> bool {
        let usual = self.usual_filled();
        let is_far_narrower = widest * 2 <= self.first.filled.min(usual);
        if self.is_data() {
            // The row above may then be titles, some of which are blank or missing.
            let is_caption = |it: &Sampled| it.filled == 1 && it.row.is_filled(0) && usual > 2;
            return is_far_narrower && (self.is_set_off() || notes.iter().all(is_caption));
        }
        let wide_cells: usize = notes.iter().filter(|it| it.filled > 2).map(|it| it.filled).sum();
        if wide_cells > MOST_NOTED_CELLS.max(self.body.len() * usual) {
            return false;
        }
        let is_marked_off = widest == 1 || self.is_set_off();
        if self.likeness().is_titles() {
            let is_below_scraps = notes.len() > 1 && self.first.filled >= usual;
            return is_marked_off || is_far_narrower || is_below_scraps || self.splits_unlike(notes);
        }
        // Words over words may be a row of data below titles that have blanks.
        if self.splits_unlike(notes) {
            is_marked_off || is_far_narrower
        } else {
            is_marked_off && widest < usual
        }
    }

    /// A bank statement or a ledger begins with a few rows about itself, which may be as wide as its table.
    fn is_below_block(&self, notes: &[Sampled]) -> bool {
        let is_own_record = || self.splits_unlike(notes) && notes.iter().any(Sampled::has_values);
        let is_repeat = || notes.iter().any(|it| it.row.text == self.first.row.text);
        notes.len() <= MOST_WIDE_NOTES.min(self.block().len())
            && (self.is_set_off() || is_own_record())
            && self.first.filled >= self.usual_filled()
            && self.likeness().is_titles()
            && !is_repeat()
    }

    /// `m,kg` and `(EUR)` are units. `Alpha,TBD,TBD` is a row, which its name gives away.
    pub fn may_be_units(&self) -> bool {
        let is_unit = |(column, usual): (usize, Shape)| {
            let cell = self.first.row.cell(column).trim();
            cell.is_empty() || cell.starts_with(['(', '[']) || (usual.is_value() && !cell.contains(' '))
        };
        let columns = self.columns();
        let has_values_below = self.block().len() > 1 && columns.iter().any(|usual| usual.is_value());
        has_values_below && !self.first.has_values() && columns.into_iter().enumerate().all(is_unit)
    }

    /// Whether this row goes on with the titles of the row above.
    pub fn is_lower_titles(&self, upper: &Sampled) -> bool {
        let lower = self.first;
        let likeness = self.likeness();
        if lower.row.has(Origin::MergedDown) {
            return !self.body.is_empty() && (likeness.alike == 0 || self.counts_up());
        }
        if lower.row.place.follows_gap
            || self.body.is_empty()
            || lower.filled < 2
            || upper.row.len() != lower.row.len()
        {
            return false;
        }
        let columns = || 0..lower.shapes().len();
        let is_only_in = |one: &Sampled, other: &Sampled, column: usize| {
            let is_used = self.block().iter().all(|it| it.row.is_filled(column));
            one.row.is_filled(column) && !other.row.is_filled(column) && is_used
        };
        // A blank corner is usual in one row of titles too.
        let has_gap_above = columns().skip(1).any(|column| is_only_in(lower, upper, column));
        let has_gap_below = columns().any(|column| is_only_in(upper, lower, column));
        let has_shared_title = columns()
            .any(|column| lower.row.is_filled(column) && lower.row.cell(column) == upper.row.cell(column));
        // Words alone may stand for values that are not known yet.
        let is_marked = has_gap_below || lower.row.cells().any(|cell| cell.trim().starts_with(['(', '[']));
        if likeness.is_titles() || (self.counts_up() && has_gap_above) {
            return has_gap_above
                || (likeness.unlike > 1
                    && is_marked
                    && self.may_be_units()
                    && !upper.has_values()
                    && upper.row.text != lower.row.text);
        }
        likeness.alike == 0 && has_gap_above && (has_gap_below || has_shared_title)
    }

    /// Whether the row above names groups of these titles, which would else be the same or blank.
    pub fn needs_groups_from(&self, upper: &Sampled) -> bool {
        let row = &self.first.row;
        let titles: Vec<&str> = row.cells().take(self.first.shapes().len()).collect();
        let is_unclear = |(column, title): (usize, &&str)| match title.trim() {
            "" => column > 0 && upper.row.is_filled(column),
            _ => titles[..column].contains(title),
        };
        let is_caption = upper.row.reach() == 1;
        !row.place.follows_gap
            && !is_caption
            && upper.row.len() == row.len()
            && titles.iter().enumerate().any(is_unclear)
    }
}

fn is_comment(it: &Sampled) -> bool {
    it.row.cell(0).starts_with('#')
}

pub(super) fn median(numbers: impl Iterator<Item = usize>) -> Option<usize> {
    let mut numbers: Vec<usize> = numbers.collect();
    numbers.sort_unstable();
    numbers.get(numbers.len() / 2).copied()
}
