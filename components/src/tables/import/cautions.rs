//! What the user should know before they import.

use super::{state::Import, store::matching, worker::Preview};
use formwork_core::table::{Kind, ReadNotice};
use leptos::prelude::*;

impl Import {
    /// Tracked. `target` is the id of the table to add to, or empty.
    pub(super) fn cautions(self, target: &str) -> Vec<String> {
        let Some(read) = self.read.get() else { return Vec::new() };
        let mut cautions: Vec<String> =
            read.found.notices.iter().map(|notice| self.with_setting(notice)).collect();
        if target.is_empty() {
            cautions.extend(self.unsettled_dates(&read));
        } else {
            cautions.extend(self.unmatched_columns(&read, target));
        }
        cautions
    }

    fn with_setting(self, notice: &ReadNotice) -> String {
        let culture = self.culture;
        let what = culture.problem(&notice.message());
        let setting = culture.text(notice.setting().label);
        culture.fill("{what} To change that, use “{setting}”.", &[("what", &what), ("setting", &setting)])
    }

    fn unsettled_dates(self, read: &Preview) -> Vec<String> {
        let question = "Is {example} in “{title}” day first or month first? Choose its type below. Until then it is text.";
        let mut questions = Vec::new();
        for ((field, guess), kind) in
            read.manifest.fields.iter().zip(&read.found.guesses).zip(self.kinds.get())
        {
            if let Some(example) = guess.unsettled.as_ref().filter(|_| kind == Kind::Text) {
                questions.push(self.culture.fill(question, &[("example", example), ("title", &field.title)]));
            }
        }
        questions
    }

    fn unmatched_columns(self, read: &Preview, target: &str) -> Option<String> {
        let matches = matching(&read.manifest, &self.collections.present_columns(target));
        let left_out = read.manifest.fields.iter().zip(matches).filter(|(_, id)| id.is_none());
        let titles: Vec<String> = left_out.map(|(field, _)| format!("“{}”", field.title)).collect();
        if titles.is_empty() {
            return None;
        }
        let message = "The table has no column for these, so they are left out: {titles}.";
        Some(self.culture.fill(message, &[("titles", &titles.join(", "))]))
    }
}
