//! A list's keyboard cursor and selection, by the ARIA listbox pattern.
//!
//! The focus stays on the list and `aria-activedescendant` names the cursor's row, so a row that
//! is still loading cannot lose it.

pub(crate) mod cursor;
mod keys;
mod settings;
pub(crate) mod start;

pub(crate) use settings::Settings;

use super::{VirtualList, engine::Options};
use crate::source::Source;
use formwork_core::list::Selection;
use leptos::prelude::*;

/// Makes a list a listbox: a cursor, and perhaps a selection.
///
/// | Key | Effect |
/// |---|---|
/// | Arrows, Page Up, Page Down, Home, End | Move the cursor, and select its item. |
/// | The same with Shift | Select the range from where the selection began. |
/// | The same with Ctrl or ⌘ | Move the cursor only. |
/// | Space, or Ctrl and a click | Select the item, or take it out. |
/// | Ctrl+A | Select all. |
/// | Enter, or a double click | Activate the item. |
/// | Letters | Go to the next item that starts with them. |
///
/// ```
/// # use {formwork::{prelude::*, ListBox, Selection}, leptos::prelude::*};
/// # fn towns(towns: Source<String>) -> impl IntoView {
/// let chosen = RwSignal::new(Selection::none());
/// let list_box = ListBox::multiple(chosen).padding(2).type_ahead(String::clone);
/// view! {
///     <VirtualList id="towns" label="Towns" source=towns key=String::clone list_box let:town>
///         {move || town.get()}
///     </VirtualList>
/// }
/// # }
/// ```
pub struct ListBox<T: 'static> {
    settings: Settings<T>,
    /// Set by the constructor, so that an app which makes no listbox carries none of its code.
    install: fn(Settings<T>, VirtualList, Source<T>, &mut Options),
}

impl<T: Clone + Send + Sync + 'static> ListBox<T> {
    /// A cursor with no selection.
    pub fn cursor() -> Self {
        let settings =
            Settings { selection: None, is_multiple: false, padding: 0, text: None, activate: None };
        Self { settings, install: start::install }
    }

    /// One selected item at most, kept in a signal or a [`State`](crate::State).
    pub fn single(
        selection: impl Into<Signal<Selection>> + Set<Value = Selection> + Copy + Send + Sync + 'static,
    ) -> Self {
        let mut list_box = Self::cursor();
        list_box.settings.selection = Some((selection.into(), Callback::new(move |new| selection.set(new))));
        list_box
    }

    /// Any number of selected items, kept in a signal or a [`State`](crate::State).
    pub fn multiple(
        selection: impl Into<Signal<Selection>> + Set<Value = Selection> + Copy + Send + Sync + 'static,
    ) -> Self {
        let mut list_box = Self::single(selection);
        list_box.settings.is_multiple = true;
        list_box
    }

    /// Scrolls early, so that this many rows stay in view on each side of the cursor.
    #[must_use]
    pub fn padding(mut self, rows: usize) -> Self {
        self.settings.padding = rows;
        self
    }

    /// Lets letters find an item by this text, among the next 100,000.
    #[must_use]
    pub fn type_ahead(mut self, text: impl Fn(&T) -> String + Send + Sync + 'static) -> Self {
        self.settings.text = Some(text.into());
        self
    }

    /// Runs on Enter and on a double click.
    #[must_use]
    pub fn on_activate(mut self, activate: impl Fn(T) + Send + Sync + 'static) -> Self {
        self.settings.activate = Some(Callback::new(activate));
        self
    }

    pub(super) fn install(self, list: VirtualList, source: Source<T>, options: &mut Options) {
        (self.install)(self.settings, list, source, options);
    }
}
