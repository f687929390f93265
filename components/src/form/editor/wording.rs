//! Problems and paths in the user's words.

use super::Viewer;
use crate::culture::Culture;
use formwork_core::{
    form::Problem,
    path::{Locator, Path},
};

impl Viewer {
    /// A path's label: its input's, or that of the same input in another row, or the schema's, or its id.
    pub fn label(&self, path: &Path, culture: Culture) -> String {
        let claims = self.claims();
        let claim = claims
            .iter()
            .find(|it| it.path == *path)
            .or_else(|| claims.iter().find(|it| it.shape.fits(path)));
        let own = claim.and_then(|it| it.claim.field.as_ref()).map(|field| field.label());
        own.or_else(|| Some(culture.text(self.schema.label_of(path)?)))
            .unwrap_or_else(|| path.id().map(|id| id.to_string()).unwrap_or_default())
    }

    /// A problem's message, translated, with numbers and dates as the culture writes them.
    pub fn word(&self, problem: &Problem, culture: Culture) -> String {
        let notation = culture.notation();
        let written = |(name, value): (&str, &str)| match name {
            "other" => Some(self.label(&Locator::from(value).resolve(&Path::root()), culture)),
            "min" | "max" | "example" => {
                value.parse().ok().map(|date| notation.date(date)).or_else(|| notation.digits(value, 0, true))
            }
            _ => None,
        };
        let written: Vec<_> = problem.values().map(written).collect();
        let values: Vec<_> = problem
            .values()
            .zip(&written)
            .map(|((name, value), it)| (name, it.as_deref().unwrap_or(value)))
            .collect();
        culture.fill(&problem.message, &values)
    }
}
