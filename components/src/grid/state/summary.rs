//! The groups and totals that go with the rows, whoever has worked them out.

use formwork_core::{
    grid::{GroupedRows, Header, OpenGroups, Records, group_at},
    path::Id,
    query::{GroupId, GroupTree, Tally},
};
use leptos::prelude::*;
use std::sync::Arc;

/// A header's key begins so.
const HEADER: &str = "fw:group";

#[derive(Clone)]
pub struct Summary {
    /// The fields that it groups by.
    pub fields: Arc<[Id]>,
    pub tree: Arc<GroupTree>,
    /// It changes with each edit, while the rows stay as they are.
    pub tally: ArcRwSignal<Tally>,
}

#[derive(Clone, Default)]
pub enum Summarized {
    #[default]
    Not,
    TooManyGroups,
    /// With the server's reason.
    Failed(String),
    As(Summary),
}

impl Summarized {
    pub fn summary(&self) -> Option<&Summary> {
        match self {
            Self::As(summary) => Some(summary),
            Self::Not | Self::TooManyGroups | Self::Failed(_) => None,
        }
    }
}

/// The groups as they show.
pub struct Grouped {
    pub rows: GroupedRows,
    pub tree: Arc<GroupTree>,
    count: Option<usize>,
    gone: Arc<[usize]>,
}

impl Grouped {
    /// `count` and `gone` are those of [`Records`].
    pub fn new(tree: Arc<GroupTree>, open: &OpenGroups, count: Option<usize>, gone: Arc<[usize]>) -> Self {
        Self { rows: GroupedRows::new(&tree, open, Records { count, gone: &gone }), tree, count, gone }
    }

    pub fn group_at(&self, position: usize) -> Option<GroupId> {
        group_at(&self.tree, position, Records { count: self.count, gone: &self.gone })
    }

    pub fn key_of(&self, header: &Header) -> Id {
        let mut key = HEADER.to_owned();
        for text in self.tree.path(header.group) {
            key += &format!(" {}:{text}", text.len());
        }
        key.into()
    }

    pub fn is_header_key(key: &Id) -> bool {
        key.as_str().starts_with(HEADER)
    }

    pub fn row_with_key(&self, key: &Id) -> Option<usize> {
        let has_key = |header: &&Header| {
            key.as_str().ends_with(self.tree.text(header.group)) && self.key_of(header) == *key
        };
        Some(self.rows.headers().iter().find(has_key)?.row)
    }
}
