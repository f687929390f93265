//! Answers the form's questions about an input.

use super::InputField;
use crate::form::editor::Claimant;
use formwork_core::form::rule::Rule;
use serde_json::Value;

impl Claimant for InputField {
    fn label(&self) -> String {
        Self::label(*self)
    }

    fn default(&self) -> Value {
        Self::default(*self)
    }

    fn own_rules(&self) -> Vec<Rule> {
        Self::own_rules(*self)
    }

    fn is_secret(&self) -> bool {
        Self::is_secret(*self)
    }

    fn holds_own_option(&self) -> bool {
        Self::holds_own_option(*self)
    }

    fn focus(&self) -> bool {
        Self::focus(*self)
    }
}
