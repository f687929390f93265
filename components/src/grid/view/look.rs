//! How a row and a cell look, as the attributes that grid.css and a screen reader go by.

use crate::culture::Culture;
use formwork_core::table::Kind;
use web_sys::HtmlElement;

/// What a row's own element says.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct RowLook {
    pub is_added: bool,
    pub is_deleted: bool,
    pub is_header: bool,
    /// It is `None` in a grid with no checkboxes.
    pub is_checked: Option<bool>,
}

impl RowLook {
    pub fn is_plain(self) -> bool {
        !self.is_added && !self.is_deleted && !self.is_header && self.is_checked != Some(true)
    }

    pub fn write(self, element: &HtmlElement) {
        _ = element.toggle_attribute_with_force("data-added", self.is_added);
        _ = element.toggle_attribute_with_force("data-deleted", self.is_deleted);
        _ = element.toggle_attribute_with_force("data-group", self.is_header);
        if let Some(is_checked) = self.is_checked {
            _ = element.set_attribute("aria-selected", if is_checked { "true" } else { "false" });
        }
    }
}

#[derive(Default, PartialEq)]
pub struct Look {
    pub is_unsaved: bool,
    pub is_deleted: bool,
    pub has_conflict: bool,
    pub is_duplicate: bool,
    pub problem: Option<String>,
    pub is_read_only: bool,
    pub is_cursor: bool,
    pub is_selected: bool,
    /// It has the handle by which a finger extends the range.
    pub is_corner: bool,
    pub is_editing: bool,
    /// It holds nothing but a text that is sure to fit.
    pub fits: bool,
    /// For the label of a group's header.
    pub is_open: Option<bool>,
    /// For a total in a group's header, which says what it is.
    pub total: Option<String>,
    pub text: TextLook,
}

/// What follows from a cell's text.
#[derive(Default, PartialEq)]
pub struct TextLook {
    is_number: bool,
    pub tick: Option<bool>,
    has_lines: bool,
    has_right_to_left: bool,
}

impl TextLook {
    pub fn of(text: &str, kind: &Kind) -> Self {
        let is_right_to_left =
            |letter: char| matches!(letter, '\u{590}'..='\u{8ff}' | '\u{fb1d}'..='\u{fefc}');
        Self {
            is_number: matches!(kind, Kind::Number(_)),
            tick: if *kind == Kind::Tick { Kind::tick(text) } else { None },
            has_lines: text.contains('\n'),
            has_right_to_left: !text.is_ascii() && text.contains(is_right_to_left),
        }
    }
}

impl Look {
    /// Whether it looks as any cell of its column does, but for a tick.
    pub fn is_plain(&self) -> bool {
        let text = TextLook { has_lines: false, has_right_to_left: false, ..self.text };
        *self == Self { is_read_only: self.is_read_only, text, ..Self::default() }
    }

    /// Each attribute's name and value, and whether it is there.
    fn marks(&self) -> [(&'static str, &'static str, bool); 15] {
        [
            ("data-unsaved", "", self.is_unsaved),
            ("aria-invalid", "true", self.problem.is_some()),
            ("data-conflict", "", self.has_conflict),
            ("data-duplicate", "", self.is_duplicate),
            ("aria-readonly", "true", self.is_read_only),
            ("aria-selected", "true", self.is_selected),
            ("data-corner", "", self.is_corner),
            ("data-editing", "", self.is_editing),
            ("data-fits", "", self.fits),
            ("data-total", "", self.total.is_some()),
            ("data-number", "", self.text.is_number),
            ("data-tick", "", self.text.tick.is_some()),
            ("data-ticked", "", self.text.tick == Some(true)),
            ("data-lines", "", self.text.has_lines),
            ("data-bidi", "", self.text.has_right_to_left),
        ]
    }

    /// The marks in words, since colour alone tells too few.
    fn description(&self, culture: Culture) -> Option<String> {
        let words = [
            (self.is_deleted, "To be deleted"),
            (self.is_unsaved, "Unsaved"),
            (self.has_conflict, "Conflict"),
            (self.is_duplicate, "Duplicate"),
        ];
        let marks = words.into_iter().filter(|(holds, _)| *holds).map(|(_, word)| culture.text(word));
        marks
            .chain(self.problem.clone())
            .chain(self.total.clone())
            .reduce(|all, next| format!("{all}. {next}"))
    }

    /// Writes what differs from the look before.
    pub fn write(&self, before: &Self, element: &HtmlElement, culture: Culture) {
        let set = |name: &str, value: Option<&str>| match value {
            Some(value) => _ = element.set_attribute(name, value),
            None => _ = element.remove_attribute(name),
        };
        for ((name, value, is_there), (.., was_there)) in self.marks().into_iter().zip(before.marks()) {
            if is_there != was_there {
                set(name, if is_there { Some(value) } else { None });
            }
        }
        let description = self.description(culture);
        if description != before.description(culture) {
            set("title", description.as_deref());
        }
        if self.is_open != before.is_open {
            set("aria-expanded", self.is_open.map(|is_open| if is_open { "true" } else { "false" }));
        }
        if self.is_cursor != before.is_cursor {
            element.set_tab_index(if self.is_cursor { 0 } else { -1 });
        }
    }
}
