//! What becomes of an edit, and the edits that can never be taken.

use super::{access::Target, rules};
use crate::weight::weight;
use formwork_core::{
    sync::protocol::{ABOUT, Edit, LIVE, MAX_EDIT_BYTES, RULES, Refusal, is_id},
    table::TableColumn,
};
use std::collections::HashSet;

const MAX_VALUE_WEIGHT: usize = 64 << 20;

/// As the history has it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fate {
    Applied,
    Proposed,
    Conflict,
    Invalid,
    /// It changes nothing, or cannot even be stored.
    Unrecorded,
}

impl Fate {
    pub fn name(self) -> &'static str {
        match self {
            Self::Applied => "applied",
            Self::Proposed => "proposed",
            Self::Conflict => "conflict",
            Self::Invalid => "invalid",
            Self::Unrecorded => "unrecorded",
        }
    }
}

pub(super) struct Verdict<'a> {
    pub edit: &'a Edit,
    /// The place of its mutation among those that are judged together.
    pub mutation: usize,
    /// The field's value before, as JSON. Empty is the base's.
    pub old: String,
    /// The edit's value, as JSON.
    pub new: String,
    pub fate: Fate,
    pub refusal: Option<Refusal>,
}

pub(super) fn invalid(message: &str) -> Refusal {
    Refusal::Invalid { message: message.into() }
}

pub(super) fn changes_rules(edit: &Edit) -> bool {
    edit.record == ABOUT && edit.field == RULES
}

impl<'a> Verdict<'a> {
    /// One for each edit, in order. Those that are malformed are refused, and the rest are still open.
    pub fn of_all(target: &Target, mutations: &[&'a [Edit]]) -> Vec<Self> {
        let columns: HashSet<&str> = target.manifest.fields.iter().map(|field| field.id.as_str()).collect();
        let mut verdicts = Vec::new();
        for (mutation, edits) in mutations.iter().enumerate() {
            for edit in *edits {
                let new = edit.value.to_string();
                let refusal = flaw(edit, &new, &columns).map(|message| Refusal::Invalid { message });
                verdicts.push(Self {
                    edit,
                    mutation,
                    old: String::new(),
                    new,
                    fate: Fate::Unrecorded,
                    refusal,
                });
            }
        }
        verdicts
    }

    pub fn is_recorded(&self) -> bool {
        self.fate != Fate::Unrecorded
    }

    pub fn refuse_unrecorded(&mut self, message: &str) {
        self.fate = Fate::Unrecorded;
        self.refusal = Some(invalid(message));
    }

    /// A proposal is judged when it is approved, against the records as they are then.
    pub fn propose(&mut self) {
        if self.refusal.is_some() {
            return;
        }
        self.old = self.edit.was.to_string();
        match excess(&self.old) {
            Some(message) => self.refuse_unrecorded(message),
            None => self.fate = Fate::Proposed,
        }
    }
}

fn excess(json: &str) -> Option<&'static str> {
    if json.len() > MAX_EDIT_BYTES {
        Some("A value may take 8 MB.")
    } else if weight(json.as_bytes()) > MAX_VALUE_WEIGHT {
        Some("A value may hold about 80,000 objects, or 900,000 other values.")
    } else {
        None
    }
}

/// `columns` is empty for a collection that is no table.
fn flaw(edit: &Edit, json: &str, columns: &HashSet<&str>) -> Option<String> {
    if !is_id(&edit.record) || !is_id(&edit.field) {
        return Some("An id must have 1 to 200 bytes, and no control character.".into());
    }
    if let Some(message) = excess(json) {
        return Some(message.into());
    }
    if edit.field == LIVE && !edit.value.is_boolean() {
        return Some("`fw:live` must be true or false.".into());
    }
    if changes_rules(edit) && !edit.value.is_null() {
        return rules::flaw(json);
    }
    let is_cell = !columns.is_empty() && edit.record != ABOUT && edit.field != LIVE;
    // An added column's cells may come before its title does, as when a browser sends a whole table again.
    if is_cell && !columns.contains(edit.field.as_str()) && !TableColumn::is_added(&edit.field) {
        return Some("This table has no such column.".into());
    }
    None
}
