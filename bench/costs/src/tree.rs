//! The same rows as a tree with every node open, and as a flat list. `bench/tree.ts` drives it.

use formwork::prelude::*;
use leptos::prelude::*;

const CHILDREN: usize = 10;

fn row(node: Row<usize>) -> impl IntoView {
    view! { <span>"Node " {move || node.get()}</span> <span>{move || format!("{} kB", node.get() % 997)}</span> }
}

/// The nodes are numbered from 1, level by level.
pub fn view(shape: &str, count: usize) -> AnyView {
    if shape == "list" {
        let source = Source::from_fn(move || count, |index| index + 1);
        return view! { <VirtualList id="nodes" source key=|node| *node row_size=32.0 style:height="600px" children=row/> }
            .into_any();
    }
    let children_of =
        move |node: &usize| Vec::from_iter(node * CHILDREN + 1..=count.min((node + 1) * CHILDREN));
    let source = TreeSource::new(children_of(&0), |node: &usize| *node)
        .children(move |node| node * CHILDREN < count, children_of)
        .open_at_first(|_| true);
    view! { <TreeView id="nodes" label="Nodes" source style:height="600px" children=row/> }.into_any()
}
