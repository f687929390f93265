//! The loaded pages of an async source, and which to load or cancel next.

use std::{collections::BTreeMap, ops::Range};

/// The most pages kept beside those in view.
const KEPT_PAGES: usize = 50;

/// What a source has at an index.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Lookup<T> {
    /// The item.
    Ready(T),
    /// Nothing yet.
    Loading,
    /// Why its page did not come.
    Failed(String),
}

impl<T> Lookup<T> {
    /// The item, if it is there.
    pub fn ready(self) -> Option<T> {
        match self {
            Self::Ready(item) => Some(item),
            Self::Loading | Self::Failed(_) => None,
        }
    }
}

/// What the driver must do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fetch {
    /// Load these items, which are a page or the rest of one.
    Start(usize, Range<usize>),
    /// Stop loading this page.
    Cancel(usize),
}

struct Page<T> {
    /// Fewer than a page's size after a short answer.
    items: Vec<T>,
    is_loading: bool,
    failure: Option<String>,
}

/// See the module's description.
pub struct PageCache<T> {
    size: usize,
    pages: BTreeMap<usize, Page<T>>,
    total: Option<usize>,
    /// The end of the furthest item ever loaded.
    reach: usize,
}

impl<T> PageCache<T> {
    /// An empty cache for pages of `size` items.
    pub fn new(size: usize) -> Self {
        Self { size: size.max(1), pages: BTreeMap::new(), total: None, reach: 0 }
    }

    /// The total, if the source has told it or has run out.
    pub fn total(&self) -> Option<usize> {
        self.total
    }

    /// The rows to show. While the total is unknown, one more stands for those to come.
    pub fn rows(&self) -> usize {
        self.total.unwrap_or(self.reach + 1)
    }

    /// Lets pages be loaded up to so many items, though no page has told the total. Says whether that is news.
    pub fn expect(&mut self, count: usize) -> bool {
        let is_news = self.total.is_none() && count > self.reach;
        if is_news {
            self.reach = count;
        }
        is_news
    }

    /// How many items are held.
    pub fn held(&self) -> usize {
        self.pages.values().map(|page| page.items.len()).sum()
    }

    /// What there is at an index.
    pub fn get(&self, index: usize) -> Lookup<&T> {
        let Some(page) = self.pages.get(&(index / self.size)) else { return Lookup::Loading };
        match (page.items.get(index % self.size), &page.failure) {
            (Some(item), _) => Lookup::Ready(item),
            (None, Some(failure)) => Lookup::Failed(failure.clone()),
            (None, None) => Lookup::Loading,
        }
    }

    /// Starts what the ranges in view lack, cancels the loads that they do not need, and evicts.
    pub fn plan(&mut self, wanted: &[Range<usize>]) -> Vec<Fetch> {
        let size = self.size;
        let rows = self.rows();
        let spans: Vec<_> = wanted
            .iter()
            .filter(|it| it.start < it.end.min(rows))
            .map(|it| it.start / size..it.end.min(rows).div_ceil(size))
            .collect();
        let distance = |number: usize| {
            spans
                .iter()
                .map(|span| span.start.saturating_sub(number).max((number + 1).saturating_sub(span.end)))
                .min()
        };
        let mut fetches = Vec::new();
        for (&number, page) in &mut self.pages {
            if page.is_loading && distance(number) != Some(0) {
                page.is_loading = false;
                fetches.push(Fetch::Cancel(number));
            }
        }
        let mut idle: Vec<usize> =
            self.pages.keys().copied().filter(|&number| distance(number) != Some(0)).collect();
        idle.sort_by_key(|&number| (self.pages[&number].items.is_empty(), distance(number)));
        for number in idle.iter().skip(KEPT_PAGES) {
            self.pages.remove(number);
        }

        for number in spans.iter().cloned().flatten() {
            let page = self.pages.entry(number).or_insert(Page {
                items: Vec::new(),
                is_loading: false,
                failure: None,
            });
            let missing = number * size + page.items.len()
                ..(number * size).saturating_add(size).min(self.total.unwrap_or(usize::MAX));
            if !missing.is_empty() && !page.is_loading && page.failure.is_none() {
                page.is_loading = true;
                fetches.push(Fetch::Start(number, missing));
            }
        }
        fetches
    }

    /// Takes a page's answer: its items and perhaps the total. No items mean that the list ends there.
    pub fn loaded(&mut self, number: usize, answer: Result<(Vec<T>, Option<usize>), String>) {
        let Some(page) = self.pages.get_mut(&number).filter(|page| page.is_loading) else { return };
        page.is_loading = false;
        match answer {
            Err(failure) => page.failure = Some(failure),
            Ok((items, total)) => {
                let has_run_out = items.is_empty();
                page.items.extend(items.into_iter().take(self.size - page.items.len()));
                let end = number * self.size + page.items.len();
                self.reach = self.reach.max(end);
                self.total = if has_run_out {
                    Some(end.min(total.or(self.total).unwrap_or(end)))
                } else {
                    total.or(self.total)
                };
            }
        }
    }

    /// The runs of items that are held, in order.
    pub fn loaded_ranges(&self) -> Vec<Range<usize>> {
        let range = |(number, page): (&usize, &Page<T>)| {
            number * self.size..(number * self.size + page.items.len()).min(self.rows())
        };
        self.pages.iter().map(range).filter(|range| !range.is_empty()).collect()
    }

    /// Whether any page is on its way.
    pub fn is_loading(&self) -> bool {
        self.pages.values().any(|page| page.is_loading)
    }

    /// Whether anything has come: an item, a failure or the end.
    pub fn has_answer(&self) -> bool {
        self.total.is_some()
            || self.pages.values().any(|page| !page.items.is_empty() || page.failure.is_some())
    }

    /// A cache with no items, which keeps this one's length until a page tells another.
    #[must_use]
    pub fn emptied(&self) -> Self {
        Self { reach: self.total.unwrap_or(self.reach), ..Self::new(self.size) }
    }

    /// Lets the failed pages be loaded again.
    pub fn retry(&mut self) {
        for page in self.pages.values_mut() {
            page.failure = None;
        }
    }

    /// Drops all items, and keeps the length until a page tells another.
    pub fn clear(&mut self) {
        *self = self.emptied();
    }
}
