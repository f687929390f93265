//! The user's language, writing direction and formats.

mod intl;
mod messages;
mod provided;
mod provider;

pub(crate) use intl::{collator, folder};
pub use messages::Messages;
pub use provider::*;

use formwork_core::{
    form::Problem,
    text::{Clock, Decimal, Notation, fill},
};
use leptos::prelude::*;
use provided::Provided;

/// The culture in use. Each method is reactive, so a view follows a switch with no reload.
#[derive(Clone, Copy)]
pub struct Culture {
    provided: Option<Provided>,
}

/// A culture's tag is not valid.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{0}` is not a language tag: write it like `de` or `pt-BR`")]
pub struct UnknownCulture(String);

/// The nearest culture. Without a [`Culture`](fn@Culture) above, it is the browser's, in English.
pub fn use_culture() -> Culture {
    Culture { provided: use_context() }
}

impl Culture {
    /// The language tag, such as `de-CH`.
    pub fn tag(self) -> String {
        let provided = self.provided.and_then(|provided| {
            crate::state::track_quietly(&provided.tag);
            provided.tag.try_get_untracked()
        });
        provided.unwrap_or_else(intl::browser_tag)
    }

    /// Switches the culture, and remembers the choice. It needs a [`Culture`](fn@Culture) above.
    pub fn set(self, tag: &str) -> Result<(), UnknownCulture> {
        let tag = intl::canonical(tag).ok_or_else(|| UnknownCulture(tag.into()))?;
        match self.provided {
            Some(provided) => _ = provided.choose.try_run(tag),
            None => leptos::logging::error!(
                "formwork: the culture cannot be set here: put <Culture> around the app"
            ),
        }
        Ok(())
    }

    /// The translation of an English text, or the text itself if there is none.
    pub fn text(self, english: &str) -> String {
        self.provided
            .and_then(|provided| provided.translate.try_run(english.into()))
            .unwrap_or_else(|| english.into())
    }

    /// Like [`text`](Self::text), with each `{name}` replaced by its value.
    pub fn fill(self, english: &str, values: &[(&str, &str)]) -> String {
        fill(&self.text(english), values)
    }

    /// A problem's message, with its values as they are.
    pub(crate) fn problem(self, problem: &Problem) -> String {
        self.fill(&problem.message, &problem.values().collect::<Vec<_>>())
    }

    /// A number as this culture writes it.
    pub fn number(self, number: f64) -> String {
        intl::number(&self.tag(), number)
    }

    /// An exact number with at least `places` digits of fraction. It is never rounded.
    pub fn decimal(self, number: Decimal, places: u32) -> String {
        self.notation().number(number, places, true)
    }

    pub(crate) fn notation(self) -> Notation {
        intl::notation(&self.tag())
    }

    pub(crate) fn clock(self) -> Clock {
        intl::clock(&self.tag())
    }

    /// The nearest culture or, in async work that has no owner, the app's outermost.
    pub(crate) fn anywhere() -> Self {
        Self { provided: use_context().or_else(provided::outermost) }
    }

    /// The local date of a time in milliseconds since 1970.
    pub fn date(self, time: f64) -> String {
        intl::date(&self.tag(), time, &[("dateStyle", "medium")])
    }

    /// The local date and time of day of a time in milliseconds since 1970.
    pub fn date_time(self, time: f64) -> String {
        intl::date(&self.tag(), time, &[("dateStyle", "medium"), ("timeStyle", "short")])
    }
}
