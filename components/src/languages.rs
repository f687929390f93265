//! The library's own messages, and translations of them. An app carries only those that it names.
//!
//! The translations were written by a language model, and no native speaker has checked them.
//!
//! ```
//! use formwork::{Messages, languages};
//!
//! let own = Messages::new().with("de", [("Orders", "Bestellungen"), ("Save", "Sichern")]);
//! let messages = languages::german().and(languages::french()).and(own);
//! ```

use crate::culture::Messages;

/// Every message that the library shows to users, in English. Each is a key for [`Messages`].
pub fn english() -> impl Iterator<Item = &'static str> {
    entries(include_str!("../languages/en.txt"))
}

/// For the tag `de`, and those below it such as `de-CH`.
pub fn german() -> Messages {
    translated("de", include_str!("../languages/de.tsv"))
}

/// For the tag `fr`.
pub fn french() -> Messages {
    translated("fr", include_str!("../languages/fr.tsv"))
}

/// For the tag `es`.
pub fn spanish() -> Messages {
    translated("es", include_str!("../languages/es.tsv"))
}

fn entries(file: &'static str) -> impl Iterator<Item = &'static str> {
    file.lines().filter(|line| !line.is_empty() && !line.starts_with('#'))
}

fn translated(tag: &str, file: &'static str) -> Messages {
    Messages::new().with(tag, entries(file).filter_map(|line| line.split_once('\t')))
}
