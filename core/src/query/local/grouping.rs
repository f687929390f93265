//! Finds each row's group, and the order in which each group's rows stand together.

use super::{
    collator::Compare,
    dictionary::Coded,
    field::Cells,
    sort::{SortKey, sorted_texts},
};
use crate::query::{
    group_tree::{GroupId, GroupTree, MAX_GROUPS},
    pace::{Pace, steps},
};
use rustc_hash::FxHashMap;

/// The group of a row that does not pass the filters.
pub(super) const LEFT_OUT: u32 = u32::MAX;

/// A text within a group of the level above, before it has a group of its own.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Found {
    parent: u32,
    code: u32,
}

pub(super) struct Grouping {
    pub tree: GroupTree,
    /// By row, its innermost group.
    pub group_of: Vec<u32>,
}

impl Grouping {
    /// Gives `None` if there are more than [`MAX_GROUPS`].
    pub async fn of(
        wanted: &[bool],
        by: &[SortKey<'_>],
        compare: Compare<'_>,
        pace: Pace<'_>,
    ) -> Option<Self> {
        let mut grouping = Self { tree: GroupTree::new(by.len()), group_of: Vec::new() };
        for key in by {
            grouping = grouping.with_level(wanted, key.cells, key.descends, compare, pace).await?;
        }
        grouping.group_of.resize(wanted.len(), GroupTree::ALL as u32);
        let mut counts = vec![0; grouping.tree.count()];
        for step in steps(wanted.len()) {
            count_wanted(&wanted[step.clone()], &mut grouping.group_of[step], &mut counts);
            pace().await;
        }
        for (group, count) in counts.into_iter().enumerate() {
            grouping.tree.add_rows(group, count);
        }
        Some(grouping)
    }

    async fn with_level(
        mut self,
        wanted: &[bool],
        cells: Cells<'_>,
        descends: bool,
        compare: Compare<'_>,
        pace: Pace<'_>,
    ) -> Option<Self> {
        let Coded { dictionary, mut codes } = Coded::of(cells, wanted, MAX_GROUPS, pace).await?;
        let found = if self.group_of.is_empty() {
            (0..dictionary.count() as u32).map(|code| Found { parent: GroupTree::ALL as u32, code }).collect()
        } else {
            self.find_pairs(wanted, &mut codes, pace).await?
        };
        // Those with one text are a chain, so that the order of the texts gives the order in each parent.
        let mut last_with = vec![None; dictionary.count()];
        let before: Vec<Option<usize>> =
            found.iter().enumerate().map(|(at, found)| last_with[found.code as usize].replace(at)).collect();
        let mut groups = vec![0; found.len().max(1)];
        let order = sorted_texts(dictionary.list.texts(), cells.kind, descends, compare, pace).await;
        for codes in order.chunks(4_096) {
            for code in codes {
                for at in std::iter::successors(last_with[*code as usize], |at| before[*at]) {
                    groups[at] = self.tree.add(found[at].parent as GroupId, dictionary.text(*code)) as u32;
                }
            }
            pace().await;
        }
        for step in steps(codes.len()) {
            translate(&mut codes[step], &groups);
            pace().await;
        }
        self.group_of = codes;
        Some(self)
    }

    /// The pairs of a group and a text that occur. Each row's code becomes the place of its pair.
    async fn find_pairs(&self, wanted: &[bool], codes: &mut [u32], pace: Pace<'_>) -> Option<Vec<Found>> {
        let mut found = Vec::new();
        let mut places: FxHashMap<Found, u32> = FxHashMap::default();
        for step in steps(codes.len()) {
            for row in step.filter(|row| wanted[*row]) {
                let pair = Found { parent: self.group_of[row], code: codes[row] };
                codes[row] = *places.entry(pair).or_insert_with(|| {
                    found.push(pair);
                    found.len() as u32 - 1
                });
            }
            if found.len() > MAX_GROUPS {
                return None;
            }
            pace().await;
        }
        Some(found)
    }
}

/// Some rows, group by group. In each they keep their order.
pub(super) async fn gathered(rows: &[u32], group_of: &[u32], tree: &GroupTree, pace: Pace<'_>) -> Vec<u32> {
    let mut starts = vec![0; tree.count()];
    let mut start = 0;
    for group in tree.innermost() {
        starts[group] = start;
        start += tree.rows(group);
    }
    let mut gathered = vec![0; rows.len()];
    for step in steps(rows.len()) {
        scatter(&rows[step], group_of, &mut starts, &mut gathered);
        pace().await;
    }
    gathered
}

#[inline(never)]
fn scatter(rows: &[u32], group_of: &[u32], starts: &mut [usize], to: &mut [u32]) {
    for row in rows {
        let start = &mut starts[group_of[*row as usize] as usize];
        to[*start] = *row;
        *start += 1;
    }
}

#[inline(never)]
fn translate(codes: &mut [u32], groups: &[u32]) {
    for code in codes {
        *code = groups[*code as usize];
    }
}

/// Counts the wanted rows by group, and marks the others as left out.
#[inline(never)]
fn count_wanted(wanted: &[bool], group_of: &mut [u32], counts: &mut [isize]) {
    for row in 0..wanted.len() {
        if wanted[row] {
            counts[group_of[row] as usize] += 1;
        } else {
            group_of[row] = LEFT_OUT;
        }
    }
}
