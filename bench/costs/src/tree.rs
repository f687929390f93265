//! The same rows as a tree with every node open, and as a flat list. `bench/tree.ts` drives it.

use formwork::prelude::*;
use leptos::prelude::*;

const CHILDREN: usize = 10;

fn row(node: Row<usize>) -> impl IntoView {
    view! { <span>"Node " {move || node.get()}</span> <span>{move || format!("{} kB", node.get() % 997)}</span> }
}

/// The nodes are numbered from 1, level by level.
fn children_of(node: usize, count: usize) -> Vec<usize> {
    Vec::from_iter(node * CHILDREN + 1..=count.min((node + 1) * CHILDREN))
}

fn add_in_row_order(parent: usize, count: usize, rows: &mut Vec<usize>) {
    for node in children_of(parent, count) {
        rows.push(node);
        add_in_row_order(node, count, rows);
    }
}

pub fn view(shape: &str, count: usize) -> AnyView {
    if shape == "list" {
        let mut rows = Vec::new();
        add_in_row_order(0, count, &mut rows);
        let source = Source::from_fn(move || count, move |index| rows[index]);
        return view! { <VirtualList id="nodes" source key=|node| *node row_size=32.0 style:height="600px" children=row/> }
            .into_any();
    }
    let source = TreeSource::new(children_of(0, count), |node: &usize| *node)
        .children(move |node| node * CHILDREN < count, move |node| children_of(*node, count))
        .open_at_first(|_| true);
    view! { <TreeView id="nodes" label="Nodes" source style:height="600px" children=row/> }.into_any()
}
