//! The tree.

use super::{
    handle, keys,
    nodes::Nodes,
    row::{Checkboxes, Tree},
    source::TreeSource,
};
use crate::{
    browser::{IN_BROWSER, Sheet, keep_alive, use_stylesheet},
    form::Bind,
    list::{
        ItemFn, Row, Shell, Template, VirtualList,
        engine::{IndexOf, Options, Role, Sizing},
        list_box::{Settings, start::start},
    },
    source::Source,
    state::{expose, scoped},
};
use formwork_core::{list::Selection, path::Id};
use leptos::prelude::*;
use std::sync::Arc;

/// A tree of any size, by the ARIA tree pattern. It builds only the rows in view. Give it a height with CSS.
///
/// What is open outlasts a reload. Each row is a scope with its node's key, and its template must read its [`Row`] inside closures.
///
/// | Key | Effect |
/// |---|---|
/// | Up, Down, Page Up, Page Down, Home, End | Move, and select as a [`ListBox`] does. |
/// | Right | Open the node, or go to its first child. |
/// | Left | Close the node, or go to its parent. |
/// | `*` | Open all its siblings. |
/// | Space | Check the node, or clear it. |
/// | Enter | Call `on_open`, or else open or close the node. Where loading has failed, try again. |
///
/// ```
/// # use {formwork::prelude::*, leptos::prelude::*};
/// #[derive(Clone)]
/// struct Part { name: String, parts: Vec<Part> }
///
/// # fn page(parts: Vec<Part>) -> impl IntoView {
/// let source = TreeSource::new(parts, |part: &Part| part.name.clone())
///     .children(|part| !part.parts.is_empty(), |part| part.parts.clone());
/// view! {
///     <TreeView id="parts" label="Parts" source style:height="320px" let:part>
///         {move || part.read().name.clone()}
///     </TreeView>
/// }
/// # }
/// # // A server renders it too.
/// # let html = Owner::new().with(|| page(vec![Part { name: "Wheel".into(), parts: vec![] }]).to_html());
/// # assert!(html.contains(r#"role="tree""#), "{html}");
/// ```
#[component]
pub fn TreeView<T, V, View>(
    /// The tree is a scope with this id.
    #[prop(into)]
    id: Id,
    /// The accessible name.
    #[prop(into)]
    label: TextProp,
    /// The nodes.
    source: TreeSource<T>,
    /// A node's template.
    children: View,
    /// A row's height in px.
    #[prop(default = 32.0)]
    row_size: f64,
    /// Lets the user select nodes, and says where their keys live.
    #[prop(optional, into)]
    selection: Option<Bind<Selection>>,
    /// Lets them select several.
    #[prop(optional)]
    multiple: bool,
    /// Adds checkboxes. It lists the topmost checked nodes, each by its keys from the top, such as `europe/norway`.
    #[prop(optional, into)]
    checked: Option<Bind<Vec<String>>>,
    /// Lets typed letters find a node by this text.
    #[prop(optional, into)]
    text: Option<ItemFn<T, String>>,
    /// Is called for Enter and for a double click.
    #[prop(optional, into)]
    on_open: Option<Callback<T>>,
) -> impl IntoView
where
    T: Clone + Send + Sync + 'static,
    V: IntoView + 'static,
    View: Fn(Row<T>) -> V + Send + Sync + 'static,
{
    use_stylesheet(Sheet::TREE);
    let settings = Settings {
        selection: selection.map(|bind| (bind.get, bind.set)),
        is_multiple: multiple,
        padding: 0,
        text,
        activate: on_open,
    };
    scoped(id, move || {
        let key = source.0.key.clone();
        let nodes = Nodes::start(source.0);
        let rows = Source::new(nodes.clone());
        let mut shell =
            Shell::new(Template::new(rows, move |item| key.of(item), children), Sizing::Fixed(row_size));
        shell.label = Some(label);
        shell.options.role = Role::Tree;
        let list = VirtualList::new();
        if IN_BROWSER {
            let cursor = start(settings, list, rows, &shell.options);
            install(Tree { nodes, cursor, checkboxes: checked.map(Checkboxes::new) }, &mut shell.options);
        }
        shell.view(list)
    })
}

fn install<T: Clone + Send + Sync>(tree: Tree<T>, options: &mut Options) {
    let tree = Arc::new(tree);
    expose(handle::TreeView { tree: StoredValue::new(tree.clone()) });
    let nodes = tree.nodes.clone();
    let index_of = move |key| nodes.with(|outline| outline.row_of(outline.find(&key)?));
    options.index_of = Some(IndexOf::lookup(Callback::new(index_of)));
    let painter = tree.clone();
    options.decorate = Some(Box::new(move |element, shown| painter.paint(element, shown)));
    let owner = Owner::current().map(|owner| owner.downgrade());
    let list = tree.cursor.list;
    list.act(move |engine| {
        if let Some(owner) = owner.and_then(|owner| owner.upgrade()) {
            owner.with(|| keep_alive(keys::listen(&tree, &engine.rows_element())));
        }
    });
}
