//! The rows that a server renders.

use super::engine::{Axis, Options, Role, Sizing};
use crate::{
    browser::STAND_IN,
    prerender::stand_in,
    state::{Node, enter},
};
use leptos::prelude::*;

/// A server does not know the view's size. These fill a tall one.
const ROWS: usize = 30;

/// A grid has none, since its cells are painted by the browser.
pub(super) fn html(options: &Options) -> String {
    let rows = options.rows.clone();
    let sizing = options.sizing;
    let axis = options.axis;
    let role = options.role;
    stand_in(move || {
        let row = |index: usize| {
            let item = rows.item(index);
            let scope = Node::current().add_row();
            scope.rebind(item.wanted.key.clone());
            let style = match (sizing, item.size) {
                (Sizing::Tiles(width, height), _) => format!("width:{width}px;height:{height}px"),
                (Sizing::Fixed(size), _) | (_, Some(size)) => {
                    format!("{}:{size}px", if axis == Axis::Vertical { "height" } else { "width" })
                }
                _ => String::new(),
            };
            view! { <div role=role.of_row() aria-posinset=index + 1 style=style>{enter(scope, || rows.build(item).1)}</div> }.attr(STAND_IN, "")
        };
        (0..if role == Role::Grid { 0 } else { rows.len().min(ROWS) }).map(row).collect_view().into_any()
    })
}
