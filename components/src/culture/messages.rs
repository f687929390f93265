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

    pub(super) fn find(&self, tag: &str, english: &str) -> Option<&str> {
        let tag = tag.to_ascii_lowercase();
        let mut tags = std::iter::successors(Some(tag.as_str()), |tag| Some(tag.rsplit_once('-')?.0));
        tags.find_map(|tag| self.0.get(tag)?.get(english)).map(String::as_str)
    }
}

/// One pass, so that braces in a value stay text.
pub(super) fn fill(template: &str, values: &[(&str, &str)]) -> String {
    let mut parts = template.split('{');
    let mut text = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let known = part
            .split_once('}')
            .and_then(|(name, rest)| Some([values.iter().find(|(it, _)| *it == name)?.1, rest]));
        text.extend(known.unwrap_or(["{", part]));
    }
    text
}
