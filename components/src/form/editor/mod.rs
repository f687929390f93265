//! One object being edited: its schema, the value beneath the input, and the controls that show it.

mod checking;
mod faults;
mod part;
mod reveal;
mod underlay;
mod viewer;
mod wording;

pub(crate) use checking::Findings;
pub(crate) use faults::FAULT;
pub(crate) use part::Part;
pub(crate) use viewer::{Viewer, stored_entry};

use super::{
    BeforeSending,
    field::{InStep, InputField},
};
use crate::{
    context::{Listeners, Lock},
    state::{Node, Runtime, Underlay},
};
use formwork_core::{
    form::{Document, Lens, Schema},
    path::{Id, Path},
};
use leptos::prelude::*;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// An input or a list of rows that shows a path.
#[derive(Clone)]
pub(super) struct Claim {
    node: Node,
    id: Option<Id>,
    /// The sections around it.
    parts: Vec<u64>,
    field: Option<InputField>,
}

/// Shows a path if it lies in a closed section, tab or step.
type Opener = Arc<dyn Fn(&Path) + Send + Sync>;

/// A [`Form`](fn@super::Form) has one. Inputs outside any form share the app's, which has no schema or value.
#[derive(Default)]
pub(crate) struct Editor {
    root: Option<Node>,
    /// Of the `<form>`, which an input in a master's region has to name.
    pub element_id: Option<String>,
    given: Option<Memo<(Arc<Schema>, Arc<Document>)>>,
    pub before_sending: Option<BeforeSending>,
    claims: Listeners<Claim>,
    claims_changed: ArcTrigger,
    openers: Listeners<Opener>,
    /// By path in the store, for the bound inputs that hold input.
    pub(super) in_step: Lock<FxHashMap<Path, InStep>>,
    /// By the form's path or a layer's, since a form in a recycled row serves many items.
    findings: ArcRwSignal<FxHashMap<Path, Findings>>,
}

impl Editor {
    /// Gives the current scope an editor of its own.
    pub fn provide(given: Memo<(Arc<Schema>, Arc<Document>)>) -> Arc<Self> {
        let editor = Arc::new(Self {
            root: Some(Node::current()),
            element_id: Some(crate::prerender::element_id()),
            given: Some(given),
            before_sending: use_context(),
            ..Self::default()
        });
        provide_context(editor.clone());
        provide_context::<Arc<dyn Underlay>>(Arc::new(editor.clone()));
        editor
    }

    pub fn current() -> Arc<Self> {
        crate::context::ambient::or_provide(Arc::default)
    }

    /// The data as a scope sees it, with that scope's path in the form. Tracked.
    pub fn viewer(self: &Arc<Self>, node: &Node) -> Option<(Viewer, Path)> {
        self.viewer_at(&node.runtime, &node.path()?)
    }

    fn viewer_at(self: &Arc<Self>, runtime: &Arc<Runtime>, here: &Path) -> Option<(Viewer, Path)> {
        let root = self.root.as_ref().map_or(Some(Path::root()), Node::path)?;
        let layers = runtime.tree.get().layers(here);
        let (schema, base) = match self.given {
            Some(given) => {
                crate::state::track_quietly(&given);
                given.try_get_untracked()?
            }
            None => Default::default(),
        };
        let lens = Lens::new(&root, &layers);
        let path = lens.in_form(here)?;
        Some((Viewer { editor: self.clone(), runtime: runtime.clone(), lens, layers, schema, base }, path))
    }

    /// Says that the current scope, or its child `id`, shows its path.
    pub(super) fn claim(&self, id: Option<Id>, field: Option<InputField>) {
        self.claims.add(Claim { node: Node::current(), id, parts: Part::around(), field });
        self.claims_changed.notify();
        let changed = self.claims_changed.clone();
        // Not during the clean-up, which would wake readers that are going too.
        on_cleanup(move || crate::browser::soon(move || changed.notify()));
    }

    /// Calls `open` with the path of a problem that is about to be shown.
    pub fn on_reveal(&self, open: impl Fn(&Path) + Send + Sync + 'static) {
        self.openers.add(Arc::new(open));
    }
}

/// A scope's way to its form's data.
#[derive(Clone, Copy)]
pub(crate) struct Place(StoredValue<(Arc<Editor>, Node)>);

impl Place {
    pub fn here() -> Self {
        Self(StoredValue::new((Editor::current(), Node::current())))
    }

    /// See [`Editor::viewer`]. A scope that has gone has none.
    pub fn viewer(self) -> Option<(Viewer, Path)> {
        let (editor, node) = self.0.try_get_value()?;
        editor.viewer(&node)
    }

    pub fn viewer_untracked(self) -> Option<(Viewer, Path)> {
        untrack(|| self.viewer())
    }
}
