//! The macro that declares an input, the library's own or an app's.

use super::{Bind, Input, InputField, ModelField, Settings};
use crate::{
    markup::Reporter,
    state::{Storable, scoped},
};
use formwork_core::{form::rule::Rule, path::Id};
use leptos::prelude::*;

/// Declares an input: a component with the props that all inputs have, and a type of that name for lookups.
///
/// It names the value's type, the [kinds](crate::model::kind) of a model's fields that it can edit, and any
/// props of its own. Its body is given an [`Input`], and runs in the input's scope.
///
/// ```
/// # use leptos::prelude::*;
/// formwork::input! {
///     /// From one to five stars.
///     Rating of Option<u8>, edits [Number] {}
///     |input| {
///         let star = move |count: u8| view! {
///             <label>
///                 <input
///                     type="radio"
///                     name=input.element_id()
///                     prop:checked=move || input.get() == Some(count)
///                     on:click=move |event| input.refuse_if_read_only(&event)
///                     on:change=move |_| input.choose(Some(count))
///                 />
///                 {"★".repeat(count.into())}
///             </label>
///         };
///         input.frame(move |given| {
///             let stars = (1..=5).map(star).collect_view();
///             view! { <fieldset {..input.attributes()} {..given}>{input.legend_view()} {stars}</fieldset> }.into_any()
///         })
///     }
/// }
/// # fn main() {}
/// ```
///
/// Before the body, `secret if CONDITION;` makes it a secret, and `adds RULES;` gives it rules. Both may use its props.
#[macro_export]
macro_rules! input {
    (
        $(#[$doc:meta])*
        $name:ident $(<$item:ident>)? of $type:ty, edits [$($kind:ty),*] { $($props:tt)* }
        $(secret if $is_secret:expr;)?
        $(adds $more_rules:expr;)?
        |$input:ident| $body:block
    ) => {
        #[doc = concat!("A [`", stringify!($name), "`](fn@", stringify!($name), "), as lookups find it.")]
        #[derive(Clone, Copy)]
        pub struct $name {
            input: $crate::Input<$type>,
        }

        impl ::std::ops::Deref for $name {
            type Target = $crate::Input<$type>;

            fn deref(&self) -> &Self::Target {
                &self.input
            }
        }

        const _: () = {
            #[allow(unused_imports)]
            use $crate::model::kind::*;
            $(impl $crate::Edits<$kind> for $name {})*
        };

        $(#[$doc])*
        ///
        /// Attributes, `class:` and `on:` go to the native element.
        #[::leptos::component]
        pub fn $name $(<$item: Clone + Send + Sync + 'static>)? (
            /// The input is a control with this id. In a form, it names the member that it edits.
            #[prop(optional, into)]
            id: Option<$crate::Id>,
            /// In place of `id`: a model's field, which also gives the label and the hint.
            #[prop(optional, into)]
            field: Option<$crate::ModelField<$name>>,
            /// What it is called. With an `id` it needs one.
            #[prop(optional, into)]
            label: Option<::leptos::prelude::TextProp>,
            /// Keeps the label for screen readers only, as in a row under a heading.
            #[prop(optional)]
            hide_label: bool,
            /// Help that shows below it.
            #[prop(optional, into)]
            hint: Option<::leptos::prelude::TextProp>,
            /// Rules beside those of the form's schema. A server does not know them.
            #[prop(optional, into)]
            rules: Vec<$crate::rule::Rule>,
            /// The value until it is changed, where the form's value has none. The rows of a virtual list
            /// in a form must have theirs in that value.
            #[prop(optional, into)]
            default: ::leptos::prelude::Signal<$type>,
            /// A signal to show and to set.
            #[prop(optional, into)]
            bind: Option<$crate::Bind<$type>>,
            /// It cannot be changed. It is still checked and sent.
            #[prop(optional, into)]
            disabled: ::leptos::prelude::Signal<bool>,
            /// Classes for the element around the label, the input and the error.
            #[prop(optional, into)]
            class: Option<::leptos::prelude::TextProp>,
            /// Its value reaches no storage, log or trace, and so does not outlast a reload.
            #[prop(optional)]
            secret: bool,
            $($props)*
        ) -> impl ::leptos::IntoView {
            $(let secret = secret || $is_secret;)?
            $(let rules = rules.into_iter().chain($more_rules).collect();)?
            let shared = $crate::SharedProps { id, field, label, hide_label, hint, rules, default, bind, disabled, class, secret };
            shared.build(move |$input: $crate::Input<$type>| {
                $crate::expose($name { input: $input });
                $body
            })
        }
    };
}

/// The props that [`input!`] gives every input.
#[doc(hidden)]
pub struct SharedProps<I, T: Storable> {
    pub id: Option<Id>,
    pub field: Option<ModelField<I>>,
    pub label: Option<TextProp>,
    pub hide_label: bool,
    pub hint: Option<TextProp>,
    pub rules: Vec<Rule>,
    pub default: Signal<T>,
    pub bind: Option<Bind<T>>,
    pub disabled: Signal<bool>,
    pub class: Option<TextProp>,
    pub secret: bool,
}

#[derive(Debug, thiserror::Error)]
#[error("an input needs a `field`, or both an `id` and a `label`")]
struct Unnamed;

impl<I, T: Storable + Default> SharedProps<I, T> {
    pub fn build<V: IntoView>(self, body: impl FnOnce(Input<T>) -> V) -> impl IntoView {
        let Self { id, field, label, hide_label, hint, rules, default, bind, disabled, class, secret } = self;
        let default =
            move || default.try_with(|it| serde_json::to_value(it).ok()).flatten().unwrap_or_default();
        let mut settings = Settings {
            label,
            hide_label,
            hint,
            rules,
            default: Box::new(default),
            binding: None,
            disabled,
            class,
            is_secret: secret,
            member: None,
        };
        let of_model = field.map(|field| field.fill_in(&mut settings));
        let id = settled_id(id.or(of_model), &settings);
        scoped(id, move || {
            settings.binding = bind.map(|bind| bind.erased(settings.is_secret));
            body(Input::of(InputField::new(settings)))
        })
    }
}

fn settled_id(id: Option<Id>, settings: &Settings) -> Id {
    if id.is_none() || settings.label.is_none() {
        Reporter::here().report_while_alive(Unnamed);
    }
    id.unwrap_or_else(|| "".into())
}
