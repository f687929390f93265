//! The inputs. Each is a native element in a [`Field`](super::field::Field).

/// Declares an input: its component with the props that all inputs share, and its type for lookups.
///
/// The body sees those props as `$settings`, and runs in the input's scope.
macro_rules! input {
    (
        $(#[$doc:meta])*
        $name:ident $(<$item:ident>)? of $type:ty { $($props:tt)* }
        $(secret if $is_secret:ident;)?
        |$settings:ident, $start:ident| $body:block
    ) => {
        #[doc = concat!("A [`", stringify!($name), "`](fn@", stringify!($name), "), as lookups find it.")]
        #[derive(Clone, Copy)]
        pub struct $name {
            input: $crate::form::Input<$type>,
        }

        impl std::ops::Deref for $name {
            type Target = $crate::form::Input<$type>;

            fn deref(&self) -> &Self::Target {
                &self.input
            }
        }

        $(#[$doc])*
        ///
        /// Attributes, `class:` and `on:` go to the native element.
        #[component]
        pub fn $name $(<$item: Clone + Send + Sync + 'static>)? (
            /// The input is a control with this id. In a form, it names the member that it edits.
            #[prop(into)]
            id: formwork_core::path::Id,
            /// What it is called.
            #[prop(into)]
            label: TextProp,
            /// Keeps the label for screen readers only, as in a row under a heading.
            #[prop(optional)]
            hide_label: bool,
            /// Help that shows below it.
            #[prop(optional, into)]
            hint: Option<TextProp>,
            /// Rules beside those of the form's schema. A server does not know them.
            #[prop(optional, into)]
            rules: Vec<formwork_core::form::rule::Rule>,
            /// The value until it is changed, where the form's value has none. The rows of a virtual list
            /// in a form must have theirs in that value.
            #[prop(optional, into)]
            default: Signal<$type>,
            /// A signal to show and to set.
            #[prop(optional, into)]
            bind: Option<$crate::form::Bind<$type>>,
            /// It cannot be changed. It is still checked and sent.
            #[prop(optional, into)]
            disabled: Signal<bool>,
            /// Classes for the element around the label, the input and the error.
            #[prop(optional, into)]
            class: Option<TextProp>,
            /// Its value reaches no storage, log or trace, and so does not outlast a reload.
            #[prop(optional)]
            secret: bool,
            $($props)*
        ) -> impl IntoView {
            $crate::state::scoped(id, move || {
                let secret = secret $(|| $is_secret)?;
                let binding = bind.map(|bind| bind.erased(secret));
                let default: Box<dyn Fn() -> serde_json::Value + Send + Sync> = match binding.clone() {
                    Some(binding) => Box::new(move || binding.value()),
                    None => Box::new(move || default.try_with(|it| serde_json::to_value(it).ok()).flatten().unwrap_or_default()),
                };
                let $settings =
                    $crate::form::field::Settings { label, hide_label, hint, rules, default, binding, disabled, class, is_secret: secret };
                let $start = |settings| {
                    let field = $crate::form::field::Field::new(settings);
                    $crate::state::expose($name { input: $crate::form::Input(field, std::marker::PhantomData) });
                    field
                };
                $body
            })
        }
    };
}

mod auto_complete;
mod check_box;
mod choice;
mod date_box;
mod group;
mod number_box;
mod select;
mod text_box;

pub use choice::{Choice, Choices};
pub use {auto_complete::*, check_box::*, date_box::*, group::*, number_box::*, select::*, text_box::*};
