//! Tabs made from data, by the ARIA tabs pattern.

use crate::{
    browser::{Sheet, after_settling, keep_in_strip, select_all, target_of, use_stylesheet},
    context::Surroundings,
    culture::{Culture, use_culture},
    form::{Editor, Part},
    list::{ItemFn, Repeater, Row},
    markup::Icon,
    prerender::element_id,
    state::{Scope, State, expose, use_scope, use_state},
};
use formwork_core::{
    path::{Id, Path},
    state::Origin,
};
use leptos::{html, prelude::*};
use std::sync::Arc;
use wasm_bindgen::JsCast;
use web_sys::{HtmlElement, KeyboardEvent, MouseEvent};

/// A [`Tabs`](fn@Tabs), as lookups find it.
#[derive(Clone, Copy)]
pub struct Tabs {
    /// The scope around the tabs, and their id in it.
    around: Scope,
    id: StoredValue<Id>,
    /// Each tab's key and title.
    tabs: Memo<Vec<(Id, String)>>,
    chosen: State<Option<Id>>,
    on_close: Option<Callback<Id>>,
    strip: NodeRef<html::Div>,
    culture: Culture,
}

/// One tab for each item. A tab is a scope with its item's key, so each has a draft of its own.
///
/// A tab is built when it is first shown or holds input, and then stays. The open tab is control state.
///
/// | Key | Effect |
/// |---|---|
/// | Left, Right, Home, End | Go to a tab. |
/// | Delete | Close the tab, if tabs can be closed. |
///
/// ```
/// # use {formwork::prelude::*, leptos::prelude::*};
/// # fn page(open: RwSignal<Vec<u32>>) -> impl IntoView {
/// let close = move |key: Id| open.write().retain(|order| Id::from(*order) != key);
/// view! {
///     <Tabs id="orders" label="Open orders" items=open key=|order| *order title=|order: &u32| format!("Order {order}") on_close=close let:_order>
///         <TextBox id="note" label="Note"/>
///     </Tabs>
/// }
/// # }
/// ```
#[component]
pub fn Tabs<T, K, Key, V, View>(
    /// The tabs are a scope with this id, and each lies below it.
    #[prop(into)]
    id: Id,
    /// The accessible name.
    #[prop(into)]
    label: TextProp,
    /// The items.
    #[prop(into)]
    items: Signal<Vec<T>>,
    /// An item's key, which no other item has.
    key: Key,
    /// An item's title. Two may be the same.
    #[prop(into)]
    title: ItemFn<T, String>,
    /// Lets tabs be closed. It gets the key once the tab's draft is freed, and must take the item out.
    #[prop(optional, into)]
    on_close: Option<Callback<Id>>,
    /// A tab's content.
    children: View,
) -> impl IntoView
where
    T: Clone + Send + Sync + 'static,
    K: Into<Id>,
    Key: Fn(&T) -> K + Clone + Send + Sync + 'static,
    V: IntoView + 'static,
    View: Fn(Row<T>) -> V + Send + Sync + 'static,
{
    use_stylesheet(Sheet::FORM);
    use_stylesheet(Sheet::CONTAINER);
    let key_of = key.clone();
    let tabs = Tabs {
        around: use_scope(),
        id: StoredValue::new(id.clone()),
        tabs: Memo::new(move |_| {
            items.read().iter().map(|item| (key_of(item).into(), title.of(item))).collect()
        }),
        chosen: use_state(format!("fw:tab {id}"), || None).control(),
        on_close,
        strip: NodeRef::new(),
        culture: use_culture(),
    };
    let prefix = StoredValue::new(element_id());
    let children = Arc::new(children);
    let strip = move || tabs.strip(label.clone(), prefix);
    let panel = move |row: Row<T>| {
        let children = children.clone();
        tabs.panel(untrack(|| row.key()), prefix, Box::new(move || children(row).into_any()))
    };
    view! { <div class="fw-tabs"><Repeater id items key header=strip children=panel/></div> }
}

impl Tabs {
    /// The key of the tab that shows. Reactive.
    pub fn current(self) -> Option<Id> {
        let chosen = self.chosen.try_get()?;
        self.tabs.try_with(|tabs| {
            tabs.iter()
                .find(|(key, _)| Some(key) == chosen.as_ref())
                .or(tabs.first())
                .map(|(key, _)| key.clone())
        })?
    }

    /// Shows a tab.
    pub fn select(self, key: impl Into<Id>) {
        self.chosen.set(Some(key.into()));
    }

    /// Closes a tab and frees its draft. If it has changes, the user is asked first.
    pub fn close(self, key: impl Into<Id>) {
        untrack(|| self.try_close(key.into()));
    }

    fn try_close(self, key: Id) {
        let Some(on_close) = self.on_close else { return };
        let Some(tabs) = self.tabs.try_get() else { return };
        let Some((node, _)) = self.around.located() else { return };
        let Some(at) = tabs.iter().position(|(other, _)| *other == key) else { return };
        let Some(path) = self.path(&key) else { return };
        let question = self
            .culture
            .fill("Close “{title}”? Its unsaved changes will be lost.", &[("title", &tabs[at].1)]);
        if self.has_changes(&key) && window().confirm_with_message(&question) != Ok(true) {
            return;
        }
        if self.current().as_ref() == Some(&key) {
            self.chosen.set(tabs.get(at + 1).or(tabs.get(at.wrapping_sub(1))).map(|(key, _)| key.clone()));
        }
        let free = move || {
            let writes =
                node.runtime.store.get().within(&path).map(|(path, _)| (path.clone(), None)).collect();
            node.runtime.write(writes, Origin::Code(std::panic::Location::caller()));
        };
        free();
        on_close.try_run(key.clone());
        after_settling(move || {
            // A list keeps its scroll position as it goes.
            if self.tabs.try_with_untracked(|tabs| tabs.iter().all(|(other, _)| *other != key)) == Some(true)
            {
                free();
            }
            if crate::browser::focus_is_lost() {
                self.focus_current();
            }
        });
    }

    fn path(self, key: &Id) -> Option<Path> {
        Some(self.around.path()?.child(self.id.try_get_value()?).child(key))
    }

    fn has_changes(self, key: &Id) -> bool {
        self.around.node().zip(self.path(key)).is_some_and(|(node, path)| {
            node.runtime.track_within(&path);
            node.runtime.store.get().input(&path).next().is_some()
        })
    }

    fn focus_current(self) {
        if let Some(tab) = untrack(|| self.current_element()) {
            _ = tab.focus();
        }
    }

    fn current_element(self) -> Option<HtmlElement> {
        let at = self.tabs.try_get()?.iter().position(|(key, _)| Some(key) == self.current().as_ref())?;
        let strip = self.strip.try_get()??;
        Some(select_all(&strip, "[role=tab]").get(at)?.clone().unchecked_into())
    }

    fn on_key(self, event: &KeyboardEvent) {
        if event.alt_key() || event.meta_key() {
            return;
        }
        let tabs = self.tabs.get_untracked();
        let Some(current) = untrack(|| self.current()) else { return };
        let Some(at) = tabs.iter().position(|(key, _)| *key == current) else { return };
        let is_right_to_left = target_of(event).is_some_and(|tab| tab.matches(":dir(rtl)") == Ok(true));
        let next = match (event.key().as_str(), is_right_to_left) {
            ("ArrowRight", false) | ("ArrowLeft", true) => (at + 1) % tabs.len(),
            ("ArrowRight" | "ArrowLeft", _) => (at + tabs.len() - 1) % tabs.len(),
            ("Home", _) => 0,
            ("End", _) => tabs.len() - 1,
            ("Delete", _) => return untrack(|| self.try_close(current)),
            _ => return,
        };
        event.prevent_default();
        self.select(&tabs[next].0);
        self.focus_current();
    }

    /// Any key gives a valid id.
    fn element_id(prefix: StoredValue<String>, part: &str, key: &Id) -> String {
        key.as_str()
            .bytes()
            .fold(format!("{}-{part}-", prefix.read_value()), |id, byte| format!("{id}{byte:02x}"))
    }

    /// It runs in the tabs' scope.
    fn strip(self, label: TextProp, prefix: StoredValue<String>) -> AnyView {
        expose(self);
        let part = Part::new();
        Editor::current().on_reveal(move |path| {
            let key = part
                .viewer()
                .filter(|(_, own)| path.is_within(own))
                .and_then(|(_, own)| path.ids().nth(own.depth()));
            if let Some(key) = &key {
                self.select(key);
            }
        });
        keep_in_strip("[aria-selected=true]", move || {
            self.tabs.track();
            self.chosen.track();
            self.strip.get().map(Into::into)
        });
        let keys = move || self.tabs.read().iter().map(|(key, _)| key.clone()).collect::<Vec<_>>();
        view! {
            <div role="tablist" aria-label=move || label.get() hidden=move || self.tabs.read().is_empty() node_ref=self.strip on:keydown=move |event| self.on_key(&event)>
                <For each=keys key=Id::clone children=move |key| self.tab(key, prefix)/>
            </div>
        }
        .into_any()
    }

    fn tab(self, key: Id, prefix: StoredValue<String>) -> AnyView {
        let id = Self::element_id(prefix, "tab", &key);
        let panel = Self::element_id(prefix, "panel", &key);
        let key = StoredValue::new(key);
        let is_current = Memo::new(move |_| self.current() == key.try_get_value());
        let title = move || {
            self.tabs
                .read()
                .iter()
                .find(|(other, _)| Some(other) == key.try_get_value().as_ref())
                .map(|(_, title)| title.clone())
        };
        let close = move |event: MouseEvent| {
            event.stop_propagation();
            self.close(key.get_value());
        };
        let has_changes = Memo::new(move |_| key.try_get_value().is_some_and(|key| self.has_changes(&key)));
        // A tab may hold no other control, so the cross is for the pointer and Delete for the keyboard.
        view! {
            <button
                type="button"
                role="tab"
                id=id
                aria-controls=panel
                aria-selected=move || is_current.get().to_string()
                aria-keyshortcuts=self.on_close.map(|_| "Delete")
                aria-description=move || has_changes.get().then(|| self.culture.text("Unsaved changes"))
                tabindex=move || if is_current.get() { 0 } else { -1 }
                on:click=move |_| self.select(key.get_value())
            >
                <span>{title}</span>
                {self.on_close.map(|_| view! { <span class="fw-close" title=move || self.culture.text("Close") aria-hidden="true" on:click=close>{Icon::CLOSE.view()}</span> })}
            </button>
        }
        .into_any()
    }

    fn panel(
        self,
        key: Id,
        prefix: StoredValue<String>,
        content: Box<dyn Fn() -> AnyView + Send + Sync>,
    ) -> AnyView {
        let tab = Self::element_id(prefix, "tab", &key);
        let id = Self::element_id(prefix, "panel", &key);
        let own = key.clone();
        let is_hidden = Memo::new(move |_| self.current().as_ref() != Some(&own));
        // A tab with input is built, so that the rules of its inputs count.
        // Until the restore, the first tab only seems to be the open one.
        let was_shown = Memo::new(move |before| {
            before == Some(&true) || self.has_changes(&key) || (!is_hidden.get() && self.around.is_restored())
        });
        Surroundings::provide(false.into(), is_hidden.into());
        view! { <div role="tabpanel" id=id aria-labelledby=tab tabindex="0" hidden=is_hidden>{move || was_shown.get().then(|| untrack(&content))}</div> }
            .into_any()
    }
}
