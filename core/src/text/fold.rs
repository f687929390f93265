//! Text without its case and accents, for searching.

use rustc_hash::FxHashMap;

/// Folds text so that `Zürich`, `ZURICH` and `zurich` are the same.
pub struct Folder {
    decompose: fn(char) -> String,
    known: FxHashMap<char, String>,
    folded: String,
}

impl Folder {
    /// `decompose` gives a character's NFKD form. The browser has the tables, so no app carries them.
    pub fn new(decompose: fn(char) -> String) -> Self {
        Self { decompose, known: FxHashMap::default(), folded: String::new() }
    }

    /// Whether a text holds a word that is folded already.
    pub fn holds(&mut self, text: &str, word: &str) -> bool {
        if !text.is_ascii() {
            return self.fold(text).contains(word);
        }
        let Some((first, rest)) = word.as_bytes().split_first() else { return true };
        text.as_bytes()
            .windows(word.len())
            .any(|it| it[0].to_ascii_lowercase() == *first && it[1..].eq_ignore_ascii_case(rest))
    }

    /// What a letter outside ASCII folds to.
    pub(crate) fn fold_letter(&mut self, letter: char) -> &str {
        self.known.entry(letter).or_insert_with(|| bare(&(self.decompose)(letter)))
    }

    /// The folded text.
    pub fn fold(&mut self, text: &str) -> &str {
        self.folded.clear();
        if text.is_ascii() {
            self.folded.push_str(text);
            self.folded.make_ascii_lowercase();
            return &self.folded;
        }
        for written in text.chars() {
            if written.is_ascii() {
                self.folded.push(written.to_ascii_lowercase());
            } else {
                self.folded
                    .push_str(self.known.entry(written).or_insert_with(|| bare(&(self.decompose)(written))));
            }
        }
        &self.folded
    }
}

/// Some letters that read as accented have no decomposition.
fn bare(decomposed: &str) -> String {
    let mut bare = String::new();
    for letter in decomposed.chars().flat_map(char::to_lowercase) {
        match letter {
            '\u{300}'..='\u{36f}' | '\u{5b0}'..='\u{5bd}' | '\u{64b}'..='\u{655}' => {}
            'ß' => bare.push_str("ss"),
            'æ' => bare.push_str("ae"),
            'œ' => bare.push_str("oe"),
            'þ' => bare.push_str("th"),
            'ø' => bare.push('o'),
            'ł' => bare.push('l'),
            'đ' | 'ð' => bare.push('d'),
            'ħ' => bare.push('h'),
            'ı' => bare.push('i'),
            'ς' => bare.push('σ'),
            '’' | '‘' => bare.push('\''),
            _ => bare.push(letter),
        }
    }
    bare
}
