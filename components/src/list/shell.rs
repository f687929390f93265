//! The elements around the rows, which the list, the wrap panel and the grid share.

use super::{
    VirtualList,
    engine::{Axis, Engine, Options, Role, Rows, Sizing},
};
use crate::{
    browser::{Sheet, soon, use_stylesheet},
    markup::live,
};
use leptos::{html, prelude::*};
use std::sync::Arc;

pub(crate) struct Shell {
    pub options: Options,
    pub label: Option<TextProp>,
    pub header: Option<ViewFn>,
    pub footer: Option<ViewFn>,
    pub empty: Option<ViewFn>,
    /// Chooses the moment to build the first rows. It must be after the elements are in the document.
    pub schedule_start: fn(Box<dyn FnOnce()>),
}

impl Shell {
    /// A plain vertical list in its own scroller.
    pub fn new(rows: impl Rows + 'static, sizing: Sizing) -> Self {
        let options = Options {
            rows: Arc::new(rows),
            sizing,
            role: Role::List,
            axis: Axis::Vertical,
            in_window: false,
            has_sticky_ends: false,
            recycle: true,
            stick_to_end: false,
            group_header: None,
            index_of: None,
            decorate: None,
            sketch: None,
        };
        Self { options, label: None, header: None, footer: None, empty: None, schedule_start: soon }
    }

    /// Call it inside the list's scope.
    pub fn view(self, list: VirtualList) -> impl IntoView {
        use_stylesheet(Sheet::LIST);
        let Self { options, label, header, footer, empty, schedule_start } = self;
        let root = NodeRef::<html::Div>::new();
        let spacer = NodeRef::<html::Div>::new();
        let sizing = match options.sizing {
            Sizing::Fixed(_) => "fixed",
            Sizing::Known(_) => "known",
            Sizing::Measured(_) => "measured",
            Sizing::Tiles(..) => "tiles",
        };
        let axis = if options.axis == Axis::Vertical { "vertical" } else { "horizontal" };
        let role = match options.role {
            Role::List => "list",
            Role::ListBox => "listbox",
            Role::Tree => "tree",
            Role::Grid => "rowgroup",
        };
        let scroller = if options.in_window { "window" } else { "own" };
        // Where nothing inside takes the focus for it, the keyboard must be able to scroll the list.
        let tab_index = if options.role == Role::List && !options.in_window { Some("0") } else { None };
        #[cfg(all(feature = "prerender", not(target_arch = "wasm32")))]
        let first_rows = super::first_rows::html(&options);
        let rows = options.rows.clone();
        let busy = live::attribute(move || live::aria_flag(rows.is_busy()));
        let rows = options.rows.clone();
        let empty = empty.map(|empty| {
            let is_empty = Memo::new(move |_| rows.len() == 0);
            live::view(move || is_empty.get().then(|| empty.run()))
        });

        let owner = Owner::current().map(|owner| owner.downgrade());
        let mut options = Some(options);
        live::effect(move || {
            if let (Some(root), Some(spacer), Some(owner)) = (root.get(), spacer.get(), owner.clone())
                && let Some(options) = options.take()
            {
                schedule_start(Box::new(move || {
                    if let Some(owner) = owner.upgrade() {
                        owner.with(|| list.attach(|| Engine::start(options, root.into(), spacer.into())));
                    }
                }));
            }
        });
        let label = live::attribute(move || label.as_ref().map(TextProp::get));
        let rows =
            view! { <div data-fw-rows="" role=role aria-label=label aria-busy=busy node_ref=spacer></div> };
        #[cfg(all(feature = "prerender", not(target_arch = "wasm32")))]
        let rows = rows.add_any_attr(html::inner_html(first_rows));
        view! {
            <div data-fw-list=sizing data-fw-axis=axis data-fw-scroller=scroller tabindex=tab_index node_ref=root>
                <div data-fw-header="">{header.map(|header| header.run())}</div>
                {rows}
                <div data-fw-footer="">{empty} {footer.map(|footer| footer.run())}</div>
            </div>
        }
    }
}
