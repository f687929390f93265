//! A grid's column.

use super::cell::GridCell;
use crate::{culture::Culture, source::Handles};
use formwork_core::{
    form::{Document, Schema, rule::Rule},
    grid::{CHECKBOXES, ColumnInfo, Holds},
    path::{Id, Path},
    query::Aggregate,
    table::Kind,
    text::Texts,
};
use leptos::prelude::*;
use std::{ops::Range, sync::Arc};

pub(super) type Visit<T> = Arc<dyn Fn(&T, &mut dyn FnMut(&str)) + Send + Sync>;
/// Lends the first cells of some rows, if these are the [handles](crate::source::Stored::handles) of the column's own table.
pub(crate) type Lend = Arc<dyn Fn(&Handles, Range<usize>, &mut dyn FnMut(Texts)) + Send + Sync>;
pub(super) type View<T> = Arc<dyn Fn(Signal<T>, GridCell) -> AnyView + Send + Sync>;

/// A column of a [`DataGrid`](fn@crate::DataGrid) over rows of type `T`.
pub struct Column<T: Send + Sync + 'static> {
    pub(super) spec: Spec,
    pub(super) visit: Visit<T>,
    pub(crate) lend: Option<Lend>,
    pub(super) template: Option<View<T>>,
    pub(super) editor: Option<View<T>>,
}

/// A column without its rows' type.
#[derive(Clone)]
pub(super) struct Spec {
    /// For a column of text, `kind` says of what kind.
    info: ColumnInfo,
    kind: Signal<Kind>,
    rules: Option<Signal<Vec<Rule>>>,
    pub title: String,
    pub has_template: bool,
}

impl<T: Send + Sync> Clone for Column<T> {
    fn clone(&self) -> Self {
        Self {
            spec: self.spec.clone(),
            visit: self.visit.clone(),
            lend: self.lend.clone(),
            template: self.template.clone(),
            editor: self.editor.clone(),
        }
    }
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
        let spec = Spec::new(id.into(), title.into(), Holds::Text(Kind::Text));
        Self { spec, visit: Arc::new(text), lend: None, template: None, editor: None }
    }

    /// A column with a [`template`](Self::template) and no text, for a link or a button, which Enter presses.
    ///
    /// It cannot be edited, sorted or filtered. Copy, paste, export and print pass over it.
    pub fn template_only<V: IntoView + 'static>(
        id: impl Into<Id>,
        title: impl Into<String>,
        view: impl Fn(Signal<T>) -> V + Send + Sync + 'static,
    ) -> Self {
        Self::without_text(Spec::new(id.into(), title.into(), Holds::Template))
            .template(move |row, _| view(row))
    }

    pub(super) fn checkboxes() -> Self {
        Self::without_text(Spec::new(CHECKBOXES.into(), String::new(), Holds::Checkboxes)).width(48)
    }

    fn without_text(spec: Spec) -> Self {
        Self { spec, visit: Arc::new(|_, take| take("")), lend: None, template: None, editor: None }
    }

    /// Sets the width in px.
    #[must_use]
    pub fn width(mut self, width: u32) -> Self {
        self.spec.info.width = width;
        self
    }

    /// Says what it holds, which chooses its editor, its order and its filter. Other text is kept, and marked invalid.
    #[must_use]
    pub fn kind(mut self, kind: impl Into<Signal<Kind>>) -> Self {
        self.spec.kind = kind.into();
        self
    }

    /// Marks the cells that break these rules. Each sees only its own cell, and async ones are not run.
    #[must_use]
    pub fn rules(mut self, rules: impl Into<Signal<Vec<Rule>>>) -> Self {
        self.spec.rules = Some(rules.into());
        self
    }

    /// Refuses edits.
    #[must_use]
    pub fn read_only(mut self) -> Self {
        self.spec.info.is_editable = false;
        self
    }

    /// Offers no sort and no grouping. No query then sorts or groups by it, whatever a layout or an address says.
    #[must_use]
    pub fn unsortable(mut self) -> Self {
        self.spec.info.is_sortable = false;
        self
    }

    /// Offers no grouping and no total, as for a column of keys.
    #[must_use]
    pub fn ungroupable(mut self) -> Self {
        self.spec = self.spec.unsummarizable();
        self
    }

    /// Offers no filter. No query then filters by it, and the grid's own search leaves it out.
    #[must_use]
    pub fn unfilterable(mut self) -> Self {
        self.spec.info.is_filterable = false;
        self
    }

    /// Gives it a total, in a row below the others and in each group's header, until the user chooses another.
    ///
    /// Its [`kind`](Self::kind) must allow that total. A [`QuerySource`](crate::QuerySource) needs [`with_groups`](crate::QuerySource::with_groups).
    #[must_use]
    pub fn total(mut self, aggregate: Aggregate) -> Self {
        self.spec.info.total = Some(aggregate);
        self
    }

    /// Shows a view in each cell, in a scope with the column's id below the row's. It must read its row inside closures.
    #[must_use]
    pub fn template<V: IntoView + 'static>(
        mut self,
        view: impl Fn(Signal<T>, GridCell) -> V + Send + Sync + 'static,
    ) -> Self {
        self.spec.has_template = true;
        self.template = Some(Arc::new(move |row, cell| view(row, cell).into_any()));
        self
    }

    /// Replaces the editor, in the same scope. Its first input gets the focus, and Enter, Tab and Escape end it.
    #[must_use]
    pub fn editor<V: IntoView + 'static>(
        mut self,
        view: impl Fn(Signal<T>, GridCell) -> V + Send + Sync + 'static,
    ) -> Self {
        self.editor = Some(Arc::new(move |row, cell| view(row, cell).into_any()));
        self
    }
}

impl Spec {
    fn new(id: Id, title: String, holds: Holds) -> Self {
        let has_text = matches!(holds, Holds::Text(_));
        let info = ColumnInfo {
            id,
            width: 160,
            holds,
            is_editable: has_text,
            is_sortable: has_text,
            is_filterable: has_text,
            is_summarizable: true,
            total: None,
        };
        Self { info, kind: Signal::default(), rules: None, title, has_template: false }
    }

    pub fn unsummarizable(mut self) -> Self {
        self.info.is_summarizable = false;
        self
    }

    pub fn id(&self) -> &Id {
        &self.info.id
    }

    /// Tracked.
    pub fn info(&self) -> ColumnInfo {
        let mut info = self.info.clone();
        if let Holds::Text(kind) = &mut info.holds {
            *kind = self.kind.try_get().unwrap_or_default();
        }
        info
    }

    /// What is wrong with a text in this column, which is of this kind. Tracked.
    pub fn problem(&self, text: &str, kind: &Kind, culture: Culture) -> Option<String> {
        let rules = self.rules.and_then(|rules| rules.try_read());
        let rules = rules.as_ref().map_or(&[][..], |rules| rules.as_slice());
        if *kind == Kind::Text && rules.is_empty() {
            return None;
        }
        let schema = Schema::new();
        let problem = match kind.value(text) {
            Ok(value) => schema.problem_at(&Path::root(), rules, &Document::new(value, &schema))?,
            Err(message) => return Some(culture.text(message)),
        };
        Some(culture.problem(&problem))
    }
}
