//! A tree of checkboxes, as an input.

use super::{component::TreeView, source::TreeSource};
use crate::{
    form::{Bind, Input},
    list::ItemFn,
};
use leptos::prelude::*;

crate::input! {
    /// Any of a tree's nodes, as checkboxes with a mixed state.
    ///
    /// The value lists the topmost checked nodes, each by its keys from the top, such as `europe/norway`.
    /// A checked node stands for all below it.
    ///
    /// ```
    /// # use {formwork::prelude::*, leptos::prelude::*};
    /// # fn page(regions: TreeSource<String>) -> impl IntoView {
    /// view! { <TreeBox id="regions" label="Regions" source=regions text=String::clone/> }
    /// # }
    /// ```
    TreeBox<T> of Vec<String>, edits [List<Text>] {
        /// The nodes.
        source: TreeSource<T>,
        /// A node's text.
        #[prop(into)]
        text: ItemFn<T, String>,
    }
    |input| {
        let parts = StoredValue::new((source, text));
        let tree = move || {
            let (source, text) = parts.try_get_value()?;
            Some(untrack(|| tree(input, source, text)))
        };
        input.frame(move |given| {
            view! { <fieldset class="fw-tree-box" {..input.attributes()} {..given}>{input.legend_view()} {tree}</fieldset> }
                .into_any()
        })
    }
}

fn tree<T: Clone + Send + Sync>(
    input: Input<Vec<String>>,
    source: TreeSource<T>,
    text: ItemFn<T, String>,
) -> AnyView {
    let checked = Bind::new(move || input.get(), move |paths| input.choose(paths));
    let text = StoredValue::new(text);
    view! {
        <TreeView id="fw:tree" label=move || input.label() source text=text.get_value() checked let:node>
            {move || text.read_value().of(&node.read())}
        </TreeView>
    }
    .into_any()
}
