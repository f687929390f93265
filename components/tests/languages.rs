//! Holds the list of messages to the source, and each translation to the list.

use proc_macro2::{TokenStream, TokenTree};
use std::{collections::BTreeSet, path::Path};

/// Their texts are SQL, the names of keys, scripts or a file's parts, or are for developers. A panic's notice can run no translation.
const FILES_WITH_NO_MESSAGE: [&str; 7] = [
    "model/sql",
    "read/workbook",
    "grid/keys.rs",
    "culture/intl.rs",
    "markup/icon.rs",
    "inspector.rs",
    "keep/panic_notice.rs",
];

/// What reads like a message, and is none.
#[rustfmt::skip]
const NO_MESSAGES: &[&str] = &[
    // Keys and events.
    "Alt", "AltGraph", "Arrow", "ArrowDown", "ArrowLeft", "ArrowRight", "ArrowUp", "Backspace", "Composition", "ContextMenu",
    "Control", "End", "Enter", "Escape", "Home", "KeyT", "Meta", "NumpadDecimal", "PageDown", "PageUp", "Shift",
    // Names.
    "Big5", "CreateUserWizard", "Files", "LoginView", "QuotaExceededError", "Shift_JIS", "SignInForm", "String", "(pointer: coarse)", "(forced-colors: active)",
    // For an app's author.
    "Handle({})", "(secret)", "IndexedDB is switched off", "This server has no {what}.",
    "The form's pattern is wrong: {cause}",
    "The form's rule `{rule}` has no code: give its schema `define` or `with_patterns`.",
    "The rules name “{id}” in this list, which is no row. Put * before it, for every row.",
    "{0} belongs to a page: use it inside one, and not from an app service",
    // It is stored as a title.
    "Column {}",
];

fn reads_like_a_message(text: &str) -> bool {
    let mut words = String::new();
    for part in text.split('{') {
        words += part.split_once('}').map_or(part, |(_, after)| after);
    }
    let starts_like_one = text.starts_with(|first: char| first.is_uppercase() || "“(".contains(first));
    let starts_with_value = text.starts_with('{') && words.trim_start_matches([':', ',']).starts_with(' ');
    let is_code = text.contains("::") || text.contains(char::is_control);
    (starts_like_one || starts_with_value) && words.contains(char::is_lowercase) && !is_code
}

#[derive(Default)]
struct Texts {
    all: BTreeSet<String>,
    messages: BTreeSet<String>,
}

impl Texts {
    /// `call` is the name before the brackets that these tokens are in.
    fn read_tokens(&mut self, tokens: TokenStream, call: &str) {
        let mut name = String::new();
        for (place, token) in tokens.into_iter().enumerate() {
            match &token {
                TokenTree::Ident(ident) if ident == "doc" && place == 0 => return,
                TokenTree::Group(group) => self.read_tokens(group.stream(), &name),
                TokenTree::Literal(literal) => {
                    self.read_literal(&literal.to_string(), place == 0 && matches!(call, "text" | "fill"));
                }
                _ => {}
            }
            name = if let TokenTree::Ident(ident) = token { ident.to_string() } else { String::new() };
        }
    }

    fn read_literal(&mut self, literal: &str, is_translated: bool) {
        let Ok(text) = serde_json::from_str::<String>(literal) else { return };
        if (is_translated && text != "/") || reads_like_a_message(&text) {
            self.messages.insert(text.clone());
        }
        self.all.insert(text);
    }

    fn read_path(&mut self, path: &Path) {
        if FILES_WITH_NO_MESSAGE.iter().any(|file| path.ends_with(file)) {
            return;
        }
        if path.is_dir() {
            for entry in std::fs::read_dir(path).unwrap() {
                self.read_path(&entry.unwrap().path());
            }
        } else {
            self.read_tokens(std::fs::read_to_string(path).unwrap().parse().unwrap(), "");
        }
    }
}

#[test]
fn the_list_has_every_message_in_the_source_and_no_other() {
    let mut source = Texts::default();
    source.read_path(Path::new("src"));
    source.read_path(Path::new("../core/src"));
    let listed: BTreeSet<String> = formwork::languages::english().map(String::from).collect();

    let unlisted = source.messages.difference(&listed).filter(|text| !NO_MESSAGES.contains(&text.as_str()));
    assert_eq!(Vec::from_iter(unlisted), [""; 0], "add these to each file in components/languages");
    assert_eq!(Vec::from_iter(listed.difference(&source.all)), [""; 0], "the source no longer has these");
}

#[test]
fn each_language_translates_every_message_and_keeps_its_values() {
    let values = |text: &str| {
        BTreeSet::from_iter(text.split('{').skip(1).map(|part| part.split_once('}').unwrap().0.to_owned()))
    };
    for tag in ["de", "fr", "es"] {
        let file = std::fs::read_to_string(format!("languages/{tag}.tsv")).unwrap();
        let pairs = Vec::from_iter(file.lines().skip(1).map(|line| line.split_once('\t').unwrap()));
        assert_eq!(
            Vec::from_iter(pairs.iter().map(|pair| pair.0)),
            Vec::from_iter(formwork::languages::english()),
            "{tag}"
        );
        for (english, translation) in pairs {
            assert!(!translation.is_empty(), "{tag}: {english}");
            assert_eq!(values(translation), values(english), "{tag}: {english}");
        }
    }
}
