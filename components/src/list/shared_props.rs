//! The props that the list and the wrap panel both have, declared once.

use super::{
    ListBox, Shell, Template,
    engine::{IndexOf, Options, Sizing},
    handle::VirtualList,
};
use crate::{
    source::Source,
    state::{expose, scoped},
};
use formwork_core::path::Id;
use leptos::prelude::*;

/// Declares a component with its own props and the shared ones. Its body gets those as [`SharedProps`].
macro_rules! list_component {
    ($(#[$($docs:tt)*])* pub fn $name:ident($shared:ident, $($own_props:tt)*) $body:block) => {
        $(#[$($docs)*])*
        #[component]
        pub fn $name<T, K, Key, V, View>(
            /// The list is a scope with this id, and its rows lie below it.
            #[prop(into)]
            id: Id,
            /// The items: a [`Source`], a vector, or a signal of one.
            #[prop(into)]
            source: Source<T>,
            /// An item's key, which no other item has.
            key: Key,
            /// The row's template.
            children: View,
            $($own_props)*
            /// Scrolls with the window, and not in an element of its own.
            #[prop(optional)]
            window_scroll: bool,
            /// Set it to false to build each item's row anew, so that the template may read its item once.
            #[prop(default = true)]
            recycle: bool,
            /// A key's index, for lists too long to search.
            #[prop(optional, into)]
            index_of: Option<Callback<Id, Option<usize>>>,
            /// Adds a keyboard cursor and a selection.
            #[prop(optional)]
            list_box: Option<ListBox<T>>,
            /// The accessible name.
            #[prop(optional, into)]
            label: Option<TextProp>,
            /// Scrolls before the rows.
            #[prop(optional, into)]
            header: Option<ViewFn>,
            /// Scrolls after the rows.
            #[prop(optional, into)]
            footer: Option<ViewFn>,
            /// Shown while there are no items.
            #[prop(optional, into)]
            empty: Option<ViewFn>,
            /// Stands in for each item that is not loaded yet.
            #[prop(optional, into)]
            loading: Option<ViewFn>,
        ) -> impl IntoView
        where
            T: Clone + Send + Sync + 'static,
            K: Into<Id>,
            Key: Fn(&T) -> K + Send + Sync + 'static,
            V: IntoView + 'static,
            View: Fn(Row<T>) -> V + Send + Sync + 'static,
        {
            let mut template = Template::new(source, key, children);
            template.loading = loading;
            template.is_recycled = recycle;
            let $shared = SharedProps {
                id, source, template, window_scroll, index_of, list_box, label, header, footer, empty,
            };
            $body
        }
    };
}
pub(super) use list_component;

pub(super) struct SharedProps<T: Send + Sync + 'static> {
    pub id: Id,
    pub source: Source<T>,
    pub template: Template<T>,
    pub window_scroll: bool,
    pub index_of: Option<Callback<Id, Option<usize>>>,
    pub list_box: Option<ListBox<T>>,
    pub label: Option<TextProp>,
    pub header: Option<ViewFn>,
    pub footer: Option<ViewFn>,
    pub empty: Option<ViewFn>,
}

impl<T: Clone + Send + Sync> SharedProps<T> {
    /// `adjust` sets the options that only one of the components has.
    pub fn view(self, sizing: Sizing, adjust: impl FnOnce(&mut Options)) -> impl IntoView {
        let Self { id, source, template, window_scroll, index_of, list_box, label, header, footer, empty } =
            self;
        let is_recycled = template.is_recycled;
        let mut shell = Shell { label, header, footer, empty, ..Shell::new(template, sizing) };
        shell.options.in_window = window_scroll;
        shell.options.recycle = is_recycled;
        shell.options.index_of = index_of.map(IndexOf::lookup);
        adjust(&mut shell.options);
        scoped(id, move || {
            let list = VirtualList::new();
            expose(list);
            if let Some(list_box) = list_box {
                list_box.install(list, source, &mut shell.options);
            }
            shell.view(list)
        })
    }
}
