//! A grid's column, and what its templates are given.

use super::DataGrid;
use crate::{culture::Culture, list::engine::Shown};
use formwork_core::{
    form::{Document, Schema, rule::Rule},
    path::{Id, Path},
    table::Kind,
};
use leptos::prelude::*;
use std::sync::Arc;

pub(super) type Visit<T> = Arc<dyn Fn(&T, &mut dyn FnMut(&str)) + Send + Sync>;
pub(super) type View<Row> = Arc<dyn Fn(Row, GridCell) -> AnyView + Send + Sync>;

/// A column of a [`DataGrid`](fn@crate::DataGrid) over rows of type `T`.
pub struct Column<T: Send + Sync + 'static> {
    pub(super) spec: Spec,
    pub(super) visit: Visit<T>,
    /// The cell's template, and the editor's.
    pub(super) views: [Option<View<Signal<T>>>; 2],
}

/// A column without its rows' type.
pub(super) struct Spec {
    pub id: Id,
    pub title: String,
    pub width: u32,
    pub kind: Signal<Kind>,
    pub rules: Signal<Vec<Rule>>,
    pub is_editable: bool,
    /// Each gets its row's index in the source.
    pub views: [Option<View<Signal<Option<usize>>>>; 2],
}

impl<T: Send + Sync> Column<T> {
    /// An editable column of text, 160 px wide. `text` is reactive, and gives a row's saved text.
    pub fn new(
        id: impl Into<Id>,
        title: impl Into<String>,
        text: impl Fn(&T) -> String + Send + Sync + 'static,
    ) -> Self {
        Self::lending(id, title, move |row, take| take(&text(row)))
    }

    /// As [`new`](Self::new), but `text` lends the text to its second argument. That sorts a million rows sooner.
    pub fn lending(
        id: impl Into<Id>,
        title: impl Into<String>,
        text: impl Fn(&T, &mut dyn FnMut(&str)) + Send + Sync + 'static,
    ) -> Self {
        let (kind, rules, views) = Default::default();
        Self {
            spec: Spec {
                id: id.into(),
                title: title.into(),
                width: 160,
                kind,
                rules,
                is_editable: true,
                views,
            },
            visit: Arc::new(text),
            views: [None, None],
        }
    }

    /// Sets the width in px.
    #[must_use]
    pub fn width(mut self, width: u32) -> Self {
        self.spec.width = width;
        self
    }

    /// Says what it holds, which chooses its editor and its order. Other text is kept, and marked invalid.
    #[must_use]
    pub fn kind(mut self, kind: impl Into<Signal<Kind>>) -> Self {
        self.spec.kind = kind.into();
        self
    }

    /// Marks the cells that break these rules. Each sees only its own cell, and async ones are not run.
    #[must_use]
    pub fn rules(mut self, rules: impl Into<Signal<Vec<Rule>>>) -> Self {
        self.spec.rules = rules.into();
        self
    }

    /// Refuses edits.
    #[must_use]
    pub fn read_only(mut self) -> Self {
        self.spec.is_editable = false;
        self
    }

    /// Shows a view in each cell, in a scope with the column's id below the row's. It must read its row inside closures.
    #[must_use]
    pub fn template<V: IntoView + 'static>(
        mut self,
        view: impl Fn(Signal<T>, GridCell) -> V + Send + Sync + 'static,
    ) -> Self {
        self.views[0] = Some(Arc::new(move |row, cell| view(row, cell).into_any()));
        self
    }

    /// Replaces the editor, in the same scope. Its first input gets the focus, and Enter, Tab and Escape end it.
    #[must_use]
    pub fn editor<V: IntoView + 'static>(
        mut self,
        view: impl Fn(Signal<T>, GridCell) -> V + Send + Sync + 'static,
    ) -> Self {
        self.views[1] = Some(Arc::new(move |row, cell| view(row, cell).into_any()));
        self
    }
}

impl Spec {
    /// What is wrong with a text in this column. Tracked.
    pub fn problem(&self, text: &str, culture: Culture) -> Option<String> {
        let (kind, rules) = (self.kind.try_read()?, self.rules.try_read()?);
        (*kind != Kind::Text || !rules.is_empty()).then_some(())?;
        let schema = Schema::new();
        let problem = match kind.value(text) {
            Ok(value) => schema.problem_at(&Path::root(), &rules, &Document::new(value, &schema))?,
            Err(message) => return Some(culture.text(message)),
        };
        Some(culture.fill(&problem.message, &problem.values().collect::<Vec<_>>()))
    }
}

/// The cell that a template is in. It follows its row when that is recycled.
#[derive(Clone, Copy)]
pub struct GridCell {
    pub(super) grid: DataGrid,
    pub(super) row: StoredValue<Shown>,
    pub(super) column: usize,
}

impl GridCell {
    pub(super) fn index(self) -> Option<usize> {
        let row = self.row.try_get_value()?;
        crate::state::track_quietly(&row);
        Some(row.read_untracked().0)
    }

    /// Its text, with any unsaved edit. Reactive.
    pub fn text(self) -> String {
        self.index().and_then(|index| self.grid.text_at(index, self.column)).unwrap_or_default()
    }

    /// Edits it.
    #[track_caller]
    pub fn set(self, text: &str) {
        self.grid.write(
            untrack(|| self.index().and_then(|index| self.grid.cell_write(index, self.column, text, None)))
                .into_iter()
                .collect(),
        );
    }
}
