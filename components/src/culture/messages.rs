//! Translations, keyed by their English text.

use rustc_hash::FxHashMap;

/// Translations of the app's texts and the library's, keyed by their English.
///
/// ```
/// # use formwork::Messages;
/// let messages = Messages::new()
///     .with("de", [("Save", "Speichern"), ("Hello, {name}", "Hallo, {name}")])
///     .with("de-CH", [("Hello, {name}", "Grüezi, {name}")]); // the rest comes from `de`
/// ```
#[derive(Clone, Debug, Default)]
pub struct Messages(FxHashMap<String, FxHashMap<String, String>>);

impl Messages {
    /// No translations.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds pairs of English and its translation for a language tag.
    #[must_use]
    pub fn with(
        mut self,
        tag: &str,
        pairs: impl IntoIterator<Item = (impl Into<String>, impl Into<String>)>,
    ) -> Self {
        let pairs = pairs.into_iter().map(|(english, translation)| (english.into(), translation.into()));
        self.0.entry(tag.to_ascii_lowercase()).or_default().extend(pairs);
        self
    }

    /// Adds all of some others. Where both translate a text, the others win.
    #[must_use]
    pub fn and(self, others: Self) -> Self {
        others.0.into_iter().fold(self, |messages, (tag, pairs)| messages.with(&tag, pairs))
    }

    pub(super) fn find(&self, tag: &str, english: &str) -> Option<&str> {
        let tag = tag.to_ascii_lowercase();
        let mut tags = std::iter::successors(Some(tag.as_str()), |tag| Some(tag.rsplit_once('-')?.0));
        tags.find_map(|tag| self.0.get(tag)?.get(english)).map(String::as_str)
    }
}
