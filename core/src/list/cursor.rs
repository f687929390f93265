//! Where keys take a list's cursor.

/// A movement of the cursor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// This many items back.
    Back(usize),
    /// This many items on.
    On(usize),
}

impl Step {
    /// Where it leads among `len` items. It stops at the ends.
    pub fn from(self, index: usize, len: usize) -> usize {
        let moved = match self {
            Self::Back(by) => index.saturating_sub(by),
            Self::On(by) => index.saturating_add(by),
        };
        moved.min(len.saturating_sub(1))
    }
}

/// The letters typed in quick succession.
#[derive(Default)]
pub struct TypeAhead {
    typed: String,
    last: u64,
}

impl TypeAhead {
    const PAUSE_MS: u64 = 700;

    /// Whether a word is being typed, so that a space belongs to it.
    pub fn is_typing(&self, now: u64) -> bool {
        !self.typed.is_empty() && now.saturating_sub(self.last) < Self::PAUSE_MS
    }

    /// Adds a letter. Gives the lower-case prefix to look for, and how far past the cursor to begin.
    ///
    /// One letter, or the same one again, moves on to the next item that starts with it.
    pub fn press(&mut self, letter: &str, now: u64) -> (String, usize) {
        if !self.is_typing(now) {
            self.typed.clear();
        }
        let letter = letter.to_lowercase();
        self.typed.push_str(&letter);
        self.last = now;
        if self.typed.replace(&letter, "").is_empty() { (letter, 1) } else { (self.typed.clone(), 0) }
    }
}

/// The indexes below `len`, by their distance from `near`.
pub fn outward(near: usize, len: usize) -> impl Iterator<Item = usize> {
    let near = near.min(len);
    let pair = move |by: usize| [near.checked_add(by).filter(|&index| index < len), near.checked_sub(by + 1)];
    (0..near.max(len - near)).flat_map(pair).flatten()
}
