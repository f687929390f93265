//! What every input shares: a value at its path, rules, and a label, hint and error around it.

mod bind;
mod checks;
mod claimant;
mod declare;
mod frame;
mod handle;
mod model;
mod text;

pub use bind::Bind;
pub use declare::SharedProps;
pub use handle::Input;
pub use model::{Edits, ModelField};
pub use text::TextEntry;

use super::{
    Editor, Viewer,
    editor::{Place, stored_entry},
};
use crate::{
    browser::{Sheet, use_stylesheet, watch_presses},
    culture::{Culture, use_culture},
    prerender::element_id,
    state::{track_quietly, view_keep},
};
use bind::Binding;
use formwork_core::{
    form::{Problem, Values, rule::Rule, value},
    model::Member,
    path::Path,
    state::{Keep, Origin},
};

use leptos::{html, prelude::*};
use serde_json::Value;
use std::{
    borrow::Cow,
    sync::{Arc, OnceLock},
};

/// The props that all inputs have, without the value's type.
struct Settings {
    label: Option<TextProp>,
    hide_label: bool,
    hint: Option<TextProp>,
    rules: Vec<Rule>,
    default: Box<dyn Fn() -> Value + Send + Sync>,
    binding: Option<Binding>,
    disabled: Signal<bool>,
    class: Option<TextProp>,
    is_secret: bool,
    member: Option<Arc<dyn Fn() -> Member + Send + Sync>>,
}

impl Settings {
    /// Tracked.
    fn default_value(&self) -> Value {
        match &self.binding {
            Some(binding) => binding.value(),
            None => (self.default)(),
        }
    }
}

struct Fixed {
    settings: Settings,
    keep: Keep,
    element_id: String,
    form_id: Option<String>,
    holds_own_option: OnceLock<Box<dyn Fn() -> bool + Send + Sync>>,
}

/// What the schema says of a field.
#[derive(Clone, Default, PartialEq)]
struct Standing {
    path: Path,
    is_idle: bool,
    is_required: bool,
    is_read_only: bool,
}

/// An input's place in its form: its value as JSON, its rules, and the label, hint and error around it.
///
/// An [`Input`] derefs to this. It has no type parameter, so that it is compiled once for all inputs.
#[derive(Clone, Copy)]
pub struct InputField {
    place: Place,
    fixed: StoredValue<Arc<Fixed>>,
    /// With its typed text, if it has one.
    stored: Memo<Value>,
    standing: Memo<Standing>,
    problem: Memo<Option<Problem>>,
    root: NodeRef<html::Div>,
    culture: Culture,
}

/// The form, with one field's value given: finding a default through the claims takes time.
struct WithOwn<'a> {
    viewer: &'a Viewer,
    path: &'a Path,
    value: Value,
}

impl Values for WithOwn<'_> {
    fn at(&self, path: &Path) -> Cow<'_, Value> {
        if path == self.path { Cow::Borrowed(&self.value) } else { self.viewer.at(path) }
    }
}

fn rules_at(viewer: &Viewer, path: &Path, fixed: &Fixed) -> Vec<Rule> {
    [viewer.schema.rules_at(path), fixed.settings.rules.clone()].concat()
}

fn read<T: Clone + Default + Send + Sync + 'static>(memo: Memo<T>) -> T {
    track_quietly(&memo);
    memo.try_get_untracked().unwrap_or_default()
}

impl InputField {
    /// Call it in the input's own scope.
    fn new(settings: Settings) -> Self {
        use_stylesheet(Sheet::FORM);
        watch_presses();
        let place = Place::here();
        let editor = Editor::current();
        let keep = if settings.is_secret { Keep::Secret } else { view_keep() };
        let fixed = Arc::new(Fixed {
            settings,
            keep,
            element_id: element_id(),
            form_id: editor.element_id.clone(),
            holds_own_option: OnceLock::new(),
        });
        let of_stored = fixed.clone();
        let stored = Memo::new(move |_| {
            place
                .viewer()
                .and_then(|(viewer, path)| viewer.own(&path))
                .unwrap_or_else(|| of_stored.settings.default_value())
        });
        let of_standing = fixed.clone();
        let standing = Memo::new(move |_| {
            let Some((viewer, path)) = place.viewer() else { return Standing::default() };
            let rules = rules_at(&viewer, &path, &of_standing);
            let is_required = rules.iter().any(Rule::is_required);
            let is_read_only = rules.iter().any(Rule::is_read_only);
            Standing { is_idle: !viewer.schema.applies(&path, &viewer), path, is_required, is_read_only }
        });
        let of_problem = fixed.clone();
        let problem = Memo::new(move |_| {
            let (viewer, path) =
                place.viewer().filter(|(viewer, path)| viewer.findings(|it| it.seen.contains(path)))?;
            viewer.problem(
                &path,
                &rules_at(&viewer, &path, &of_problem),
                &WithOwn { viewer: &viewer, path: &path, value: value::reading(stored.get()) },
            )
        });
        let field = Self {
            place,
            fixed: StoredValue::new(fixed),
            stored,
            standing,
            problem,
            root: NodeRef::new(),
            culture: use_culture(),
        };
        editor.claim(None, Some(Arc::new(field)));
        if let Some(binding) = field.fixed(|fixed| fixed.settings.binding.clone()) {
            binding.follow(place);
        }
        field.keep_error_with_input();
        field.follow_slow_rules();
        field
    }

    fn fixed<R: Default>(self, read: impl FnOnce(&Fixed) -> R) -> R {
        self.fixed.try_get_value().map(|fixed| read(&fixed)).unwrap_or_default()
    }

    pub(super) fn default(self) -> Value {
        self.fixed(|fixed| fixed.settings.default_value())
    }

    /// What it is called. Reactive.
    pub fn label(self) -> String {
        self.fixed(|fixed| {
            fixed.settings.label.as_ref().map(|label| label.get().to_string()).unwrap_or_default()
        })
    }

    /// The culture that it is shown in.
    pub fn culture(self) -> Culture {
        self.culture
    }

    /// The model's field that it was given.
    pub fn member(self) -> Option<Member> {
        self.fixed(|fixed| fixed.settings.member.as_ref().map(|member| member()))
    }

    pub(super) fn own_rules(self) -> Vec<Rule> {
        self.fixed(|fixed| fixed.settings.rules.clone())
    }

    /// Its own rules and the schema's. Reactive.
    pub fn rules(self) -> Vec<Rule> {
        let Some((viewer, path)) = self.place.viewer() else { return self.own_rules() };
        self.fixed(|fixed| rules_at(&viewer, &path, fixed))
    }

    pub(crate) fn is_bound(self) -> bool {
        self.fixed(|fixed| fixed.settings.binding.is_some())
    }

    pub(super) fn is_secret(self) -> bool {
        self.fixed(|fixed| fixed.settings.is_secret)
    }

    /// The id that [`attributes`](Self::attributes) gives its element.
    pub fn element_id(self) -> String {
        self.fixed(|fixed| fixed.element_id.clone())
    }

    /// The value with its typed text. Tracked.
    pub(super) fn stored(self) -> Value {
        read(self.stored)
    }

    /// The value, as the form's data has it. Reactive.
    pub fn json(self) -> Value {
        value::reading(self.stored())
    }

    /// Its path in the form. Reactive.
    pub fn name(self) -> String {
        read(self.standing).path.relative().into()
    }

    /// Whether a rule requires it. Reactive.
    pub fn is_required(self) -> bool {
        read(self.standing).is_required
    }

    /// Whether it is neither disabled nor read-only. A disabled `fieldset` around it does not count. Reactive.
    pub fn is_editable(self) -> bool {
        !self.is_disabled() && !self.is_read_only()
    }

    /// Whether a rule makes it read-only. Reactive.
    pub fn is_read_only(self) -> bool {
        read(self.standing).is_read_only
    }

    /// Whether its `disabled` prop holds. Reactive.
    pub fn is_disabled(self) -> bool {
        self.fixed(|fixed| fixed.settings.disabled.get())
    }

    /// The error that shows. Reactive.
    pub fn error(self) -> Option<String> {
        let problem = read(self.problem)?;
        Some(self.place.viewer()?.0.word(&problem, self.culture))
    }

    /// Stores a value, or nothing if `is_same` says so of the one that lies beneath.
    pub(super) fn write(self, stored: &Value, is_same: &dyn Fn(&Value) -> bool, origin: Origin) {
        let Some((viewer, path)) = self.place.viewer_untracked() else { return };
        let Some(fixed) = self.fixed.try_get_value() else { return };
        let keep = if viewer.schema.is_secret(&path) { Keep::Secret } else { fixed.keep };
        let is_change = untrack(|| {
            // In each of these cases what lies beneath is about to change, and this must win over it.
            fixed.settings.binding.is_some()
                || viewer.runtime.restoring.get()
                || viewer.findings(|findings| findings.is_sending)
                || match viewer.own_from(&path, 1) {
                    Some(beneath) => !is_same(&beneath),
                    // A form knows the defaults only of inputs that are built, and not in virtual rows.
                    None => {
                        !is_same(&self.default())
                            || (fixed.form_id.is_some() && !value::is_empty(&self.default()))
                    }
                }
        });
        let entry = if is_change { Some(stored_entry(stored, keep)) } else { None };
        viewer.runtime.write(vec![(viewer.stored(&path), entry)], origin);
        if let Some(binding) = &fixed.settings.binding {
            untrack(|| binding.reconcile(self.place));
        }
    }

    /// Stores what the user chose.
    pub fn choose_json(self, value: Value) {
        self.write(&value, &|beneath| value::same(beneath, &value), Origin::Typing);
    }

    /// For an input with options: `has_one` says whether its value is among them.
    pub(super) fn offers(self, has_one: impl Fn() -> bool + Send + Sync + 'static) {
        self.fixed(|fixed| _ = fixed.holds_own_option.set(Box::new(has_one)));
    }

    pub(super) fn holds_own_option(self) -> bool {
        self.fixed(|fixed| fixed.holds_own_option.get().is_some_and(untrack))
    }
}
