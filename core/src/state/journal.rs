//! The pages of a draft's journal that the database does not have yet.

use super::draft::JournalPage;
use rustc_hash::FxHashSet;

/// Where a page is, until it is folded into the database.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Held {
    /// In the journal, where a reload finds it.
    Stored,
    /// The journal refused it.
    InMemory {
        /// Whether it adds, changes or removes something that the user entered.
        has_input: bool,
    },
}

/// It holds no page that a later one makes needless. So while the database is out of order, a
/// long text is there once, and not once for each key.
#[derive(Default)]
pub struct Journal {
    unfolded: Vec<(JournalPage, Held)>,
}

impl Journal {
    /// Adds the latest page. Gives the numbers of the stored pages that can now be removed.
    pub fn add(&mut self, page: JournalPage, held: Held) -> Vec<u64> {
        let paths: FxHashSet<&str> = page.writes().iter().map(|(path, _)| path.as_str()).collect();
        let mut needless = Vec::new();
        self.unfolded.retain(|(old, old_held)| {
            if !old.writes().iter().all(|(path, _)| paths.contains(path.as_str())) {
                return true;
            }
            match (old_held, held) {
                (Held::Stored, Held::Stored) => {
                    needless.push(old.number);
                    false
                }
                // An older text is better than none.
                (Held::Stored, Held::InMemory { .. }) => true,
                (Held::InMemory { .. }, _) => false,
            }
        });
        drop(paths);
        self.unfolded.push((page, held));
        needless
    }

    /// Oldest first.
    pub fn pages(&self) -> Vec<JournalPage> {
        self.unfolded.iter().map(|(page, _)| page.clone()).collect()
    }

    /// The database now holds all pages up to this one.
    pub fn folded(&mut self, through: u64) {
        self.unfolded.retain(|(page, _)| page.number > through);
    }

    /// Whether some input is in memory alone.
    pub fn has_unstored_input(&self) -> bool {
        self.unfolded.iter().any(|(_, held)| *held == Held::InMemory { has_input: true })
    }
}
