//! Looks for a word in many cells, whatever their case and accents, with no copy of any.

use crate::text::{Folder, Texts};

/// A word as a shift-and automaton: bit `n` of its state says that the last bytes are the word's first `n + 1`.
pub(super) struct Word {
    folded: String,
    /// For each byte, the places in the word that it matches.
    places: Box<[u64; 256]>,
}

impl Word {
    /// Each word of a text.
    pub fn all_in(text: &str, folder: &mut Folder) -> Vec<Self> {
        folder.fold(text).split_whitespace().map(Self::new).collect()
    }

    fn new(folded: &str) -> Self {
        let mut places = Box::new([0; 256]);
        for (place, byte) in (0..u64::BITS).zip(folded.bytes()) {
            places[usize::from(byte)] |= 1 << place;
            places[usize::from(byte.to_ascii_uppercase())] |= 1 << place;
        }
        Self { folded: folded.into(), places }
    }

    pub fn is_in(&self, texts: &Texts, at: usize, folder: &mut Folder) -> bool {
        if self.folded.len() > u64::BITS as usize {
            return folder.holds(texts.get(at), &self.folded);
        }
        let bytes = texts.bytes(at);
        let mut search = Search { places: &self.places, state: 0, reached: 0 };
        let mut offset = 0;
        while offset < bytes.len() {
            if bytes[offset] < 0x80 {
                search.take(bytes[offset]);
                offset += 1;
                continue;
            }
            let Some(letter) = texts.get(at)[offset..].chars().next() else { break };
            for byte in folder.fold_letter(letter).as_bytes() {
                search.take(*byte);
            }
            offset += letter.len_utf8();
        }
        search.reached >> (self.folded.len() - 1) != 0
    }
}

struct Search<'a> {
    places: &'a [u64; 256],
    state: u64,
    /// All states so far, together.
    reached: u64,
}

impl Search<'_> {
    #[inline(always)]
    fn take(&mut self, byte: u8) {
        self.state = (self.state << 1 | 1) & self.places[byte as usize];
        self.reached |= self.state;
    }
}
