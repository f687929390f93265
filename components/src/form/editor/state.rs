//! What one form holds: its schema, the value beneath the input, and the controls that claim its paths.

use super::findings::Findings;
use crate::{
    context::{Listeners, Lock},
    state::{Node, Underlay},
};
use formwork_core::{
    form::{Document, Schema, rule::Rule},
    path::{Id, Path},
};
use leptos::prelude::*;
use rustc_hash::FxHashMap;
use serde_json::Value;
use std::sync::Arc;

/// An input or a list of rows that shows a path.
#[derive(Clone)]
pub(in crate::form) struct Claim {
    pub(super) node: Node,
    pub(super) id: Option<Id>,
    /// The sections around it.
    pub(super) parts: Vec<u64>,
    pub(super) field: Option<Arc<dyn Claimant>>,
}

/// Shows a path if it lies in a closed section, tab or step.
pub(super) type Opener = Arc<dyn Fn(&Path) + Send + Sync>;

/// A [`Form`](fn@super::Form) has one. Inputs outside any form share the app's, which has no schema or value.
#[derive(Default)]
pub(crate) struct Editor {
    pub(super) root: Option<Node>,
    /// Of the `<form>`, which an input in a master's region has to name.
    pub element_id: Option<String>,
    pub(super) given: Option<Memo<(Arc<Schema>, Arc<Document>)>>,
    pub(super) claims: Listeners<Claim>,
    pub(super) claims_changed: ArcTrigger,
    pub(super) openers: Listeners<Opener>,
    /// By path in the store, for the bound inputs that hold input.
    pub(in crate::form) in_step: Lock<FxHashMap<Path, InStep>>,
    /// By the form's path or a layer's, since a form in a recycled row serves many items.
    pub(super) findings: ArcRwSignal<FxHashMap<Path, Findings>>,
}

impl Editor {
    /// Gives the current scope an editor of its own.
    pub fn provide(given: Memo<(Arc<Schema>, Arc<Document>)>) -> Arc<Self> {
        let editor = Arc::new(Self {
            root: Some(Node::current()),
            element_id: Some(crate::prerender::element_id()),
            given: Some(given),
            ..Self::default()
        });
        provide_context(editor.clone());
        provide_context::<Arc<dyn Underlay>>(Arc::new(editor.clone()));
        editor
    }

    pub fn current() -> Arc<Self> {
        crate::context::ambient::or_provide(Arc::default)
    }

    /// Says that the current scope, or its child `id`, shows its path.
    pub(in crate::form) fn claim(&self, id: Option<Id>, field: Option<Arc<dyn Claimant>>) {
        self.claims.add(Claim { node: Node::current(), id, parts: PartsAround::here(), field });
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

/// How a path stood when its input and the signal were last in step. It outlives the input.
#[derive(Clone)]
pub(in crate::form) struct InStep {
    pub held: Option<Value>,
    pub theirs: Value,
    /// The signal's value before the first input, which a component that is built anew starts from.
    pub original: Value,
}

#[derive(Clone, Default)]
pub(super) struct PartsAround(pub Vec<u64>);

impl PartsAround {
    pub fn here() -> Vec<u64> {
        use_context::<Self>().unwrap_or_default().0
    }
}

/// What a form asks of the input that has claimed a path.
pub(in crate::form) trait Claimant: Send + Sync {
    fn label(&self) -> String;
    fn default(&self) -> Value;
    fn own_rules(&self) -> Vec<Rule>;
    fn is_secret(&self) -> bool;
    fn holds_own_option(&self) -> bool;
    /// Says whether it took the focus.
    fn focus(&self) -> bool;
}
