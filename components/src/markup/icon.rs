//! The library's icons. They are strokes in the text's colour, so they follow themes and forced colours.

use leptos::prelude::*;

/// Path data on a square of 16.
pub(crate) struct Icon(&'static str);

impl Icon {
    pub const CALENDAR: Self = Self("M2.5 3.5h11v10h-11zM2.5 6.5h11M5.5 2v3M10.5 2v3");
    pub const CHEVRON: Self = Self("m4 6 4 4 4-4");
    pub const FILTER: Self = Self("M2.5 3.5h11L9.5 8.5v4l-3-1.5V8.5z");
    pub const FILE: Self = Self("M3.5 1.5h6l3 3v10h-9zM9.5 1.5v3h3");
    pub const CLOSE: Self = Self("m4 4 8 8M12 4l-8 8");

    pub fn view(self) -> AnyView {
        view! { <svg class="fw-icon" viewBox="0 0 16 16" aria-hidden="true"><path d=self.0/></svg> }
            .into_any()
    }
}
