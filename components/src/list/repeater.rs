//! A templated list that builds all its items.

use super::Row;
use crate::{
    markup::fresh,
    state::{Node, enter, scoped},
};
use formwork_core::path::Id;
use leptos::prelude::*;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// A template for a [`Row`]. Any closure that takes one converts to this.
pub struct RowFn<T: Send + Sync + 'static>(Arc<dyn Fn(Row<T>) -> AnyView + Send + Sync>);

impl<T: Send + Sync, V: IntoView + 'static, F: Fn(Row<T>) -> V + Send + Sync + 'static> From<F> for RowFn<T> {
    fn from(template: F) -> Self {
        Self(Arc::new(move |row| template(row).into_any()))
    }
}

impl<T: Send + Sync> Clone for RowFn<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T: Send + Sync> RowFn<T> {
    pub(crate) fn run(&self, row: Row<T>) -> AnyView {
        self.0(row)
    }
}

/// Builds a template for each item of a short list. It adds no element of its own.
///
/// Each item is a scope with its key, so state, lookups and [commands](crate::on_command) in it
/// belong to the item wherever it moves.
///
/// ```
/// # use {formwork::prelude::*, leptos::prelude::*};
/// # fn guests(guests: RwSignal<Vec<String>>) -> impl IntoView {
/// view! {
///     <Repeater id="guests" items=guests key=String::clone separator=|| view! { <hr/> } empty=|| "Nobody yet" let:guest>
///         <label>{move || guest.get()} <input bind:value=use_state("meal", String::new)/></label>
///     </Repeater>
/// }
/// # }
/// ```
#[component]
pub fn Repeater<T, K, Key, V, View>(
    /// The repeater is a scope with this id, and its items lie below it.
    #[prop(into)]
    id: Id,
    /// The items.
    #[prop(into)]
    items: Signal<Vec<T>>,
    /// An item's key, which no other item has.
    key: Key,
    /// The item's template.
    children: View,
    /// Takes the template's place for the second item, the fourth and so on.
    #[prop(optional, into)]
    alternating: Option<RowFn<T>>,
    /// Shown between items.
    #[prop(optional, into)]
    separator: Option<ViewFn>,
    /// Shown before the items, also when there are none.
    #[prop(optional, into)]
    header: ViewFn,
    /// Shown after the items, also when there are none.
    #[prop(optional, into)]
    footer: ViewFn,
    /// Shown while there are no items.
    #[prop(optional, into)]
    empty: ViewFn,
) -> impl IntoView
where
    T: Clone + Send + Sync + 'static,
    K: Into<Id>,
    Key: Fn(&T) -> K + Send + Sync + 'static,
    V: IntoView + 'static,
    View: Fn(Row<T>) -> V + Send + Sync + 'static,
{
    scoped(id, move || {
        // An item's entry is its key and how many before it share that, so that a doubled key is reported.
        let entries = Memo::new(move |_| {
            let mut seen = FxHashMap::<Id, usize>::default();
            let entry = |item: &T| {
                let key: Id = key(item).into();
                (key.clone(), *seen.entry(key).and_modify(|before| *before += 1).or_default())
            };
            items.read().iter().map(entry).collect::<Vec<_>>()
        });
        let places = Memo::new(move |_| entries.get().into_iter().zip(0..).collect::<FxHashMap<_, usize>>());
        let templates = Arc::new(Templates { item: children.into(), alternating, separator });
        let item = move |entry: (Id, usize)| {
            let key = entry.0.clone();
            let templates = templates.clone();
            let current = move || {
                let index = *places.read().get(&entry)?;
                Some((items.read().get(index)?.clone(), index))
            };
            let (item, index) = untrack(&current)?;
            let scope = Node::current().add_row();
            scope.rebind(Some(key.clone()));
            Some(enter(scope, move || {
                let (row, ()) = Row::build(item, index, key.clone(), false, drop);
                Effect::new(move || {
                    if let Some((item, index)) = current() {
                        row.bind(item, index, key.clone());
                    }
                });
                item_view(row, templates)
            }))
        };
        let is_empty = Memo::new(move |_| entries.read().is_empty());
        view! {
            {header.run()}
            <For each=move || entries.get() key=Clone::clone children=item/>
            {move || is_empty.get().then(|| empty.run())}
            {footer.run()}
        }
    })
}

struct Templates<T: Send + Sync + 'static> {
    item: RowFn<T>,
    alternating: Option<RowFn<T>>,
    separator: Option<ViewFn>,
}

fn item_view<T: Send + Sync>(row: Row<T>, templates: Arc<Templates<T>>) -> impl IntoView {
    let alternates = templates.alternating.is_some();
    let separator = templates.separator.clone().map(|separator| {
        let is_first = Memo::new(move |_| row.index() == 0);
        move || (!is_first.get()).then(|| separator.run())
    });
    let view = move |is_alternate: bool| {
        templates.alternating.as_ref().filter(|_| is_alternate).unwrap_or(&templates.item).0(row)
    };
    (separator, fresh(move || alternates && row.index() % 2 == 1, view))
}
