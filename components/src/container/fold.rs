//! What a section and a panel share: they can be hidden or disabled, and open to show a problem.

use crate::{
    browser::{Sheet, use_stylesheet},
    context::Surroundings,
    form::{Editor, Part},
    state::scoped,
};
use formwork_core::path::{Id, Path};
use leptos::{prelude::*, tachys::reactive_graph::OwnedView};

/// Builds a view in a scope if it has an id, and with context of its own either way.
pub(super) fn in_own_owner(id: Option<Id>, view: impl FnOnce() -> AnyView) -> AnyView {
    use_stylesheet(Sheet::FORM);
    use_stylesheet(Sheet::CONTAINER);
    match id {
        Some(id) => scoped(id, view).into_any(),
        None => Owner::new().with(|| OwnedView::new(view())).into_any(),
    }
}

/// Makes the current owner a section, and gives whether it is hidden. `open` runs when it holds a problem.
pub(super) fn fold(
    is_scope: bool,
    hidden: Signal<bool>,
    disabled: Signal<bool>,
    open: impl Fn() + Send + Sync + 'static,
) -> Memo<bool> {
    let part = Part::new();
    let is_forced = RwSignal::new(false);
    part.provide();
    Editor::current().on_reveal(move |path: &Path| {
        if part.holds(path) || (is_scope && part.viewer().is_some_and(|(_, own)| path.is_within(&own))) {
            is_forced.try_set(true);
            open();
        }
    });
    // The app's next word on it wins again.
    let hidden = Memo::new(move |_| hidden.get());
    Effect::watch(move || hidden.get(), move |_, _, _| is_forced.set(false), false);
    let applies = move || {
        if is_scope {
            part.viewer().is_none_or(|(viewer, own)| viewer.schema.applies(&own, &viewer))
        } else {
            part.applies()
        }
    };
    let is_hidden = Memo::new(move |_| (hidden.get() && !is_forced.get()) || !applies());
    Surroundings::provide(disabled, is_hidden.into());
    is_hidden
}
