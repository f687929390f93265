//! How an error that types cannot catch reaches the app's author.

use leptos::{error::ErrorHook, logging, prelude::*};
use std::sync::Arc;

/// Where errors go: the console, and the error boundary around the place that made this.
#[derive(Clone)]
pub(crate) struct Reporter(Option<Arc<dyn ErrorHook>>);

impl Reporter {
    pub fn here() -> Self {
        Self(use_context())
    }

    /// The boundary shows the error until the current owner is cleaned up.
    pub fn report_while_alive(&self, mistake: impl std::error::Error + Send + Sync + 'static) {
        let reported = self.report(mistake);
        on_cleanup(move || drop(reported));
    }

    /// Reports an error that leaves a component with nothing to show.
    pub fn in_place_of_view(&self, mistake: impl std::error::Error + Send + Sync + 'static) -> AnyView {
        self.report_while_alive(mistake);
        ().into_any()
    }

    /// The boundary shows the error until the result is dropped.
    pub fn report(&self, mistake: impl std::error::Error + Send + Sync + 'static) -> Reported {
        logging::error!("formwork: {mistake}");
        Reported(self.0.clone().map(|hook| (hook.throw(mistake.into()), hook)))
    }
}

pub(crate) struct Reported(Option<(ErrorId, Arc<dyn ErrorHook>)>);

impl Drop for Reported {
    fn drop(&mut self) {
        if let Some((id, hook)) = &self.0 {
            hook.clear(id);
        }
    }
}
