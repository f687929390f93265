use formwork_core::{
    path::Path,
    state::{
        Entry, Keep, Write,
        draft::{Draft, JournalPage},
        journal::{Held, Journal},
    },
};
use proptest::prelude::*;
use std::collections::BTreeMap;

const REFUSED: Held = Held::InMemory { has_input: true };

fn page(number: u64, fields: &[usize]) -> JournalPage {
    let entry = Entry { json: number.to_string().into(), keep: Keep::View };
    let writes: Vec<Write> =
        fields.iter().map(|field| (Path::root().child(*field), Some(entry.clone()))).collect();
    JournalPage::new(number, 0, &writes)
}

fn replayed(pages: Vec<JournalPage>) -> BTreeMap<Path, Entry> {
    let mut draft = Draft::default();
    draft.replay(pages).unwrap();
    draft.values
}

#[test]
fn each_key_replaces_the_page_of_the_key_before() {
    let mut journal = Journal::default();
    journal.add(page(1, &[0, 1]), Held::Stored);
    journal.add(page(2, &[0]), Held::Stored);
    assert_eq!(journal.add(page(3, &[0]), Held::Stored), [2]);
    assert_eq!(journal.pages(), [page(1, &[0, 1]), page(3, &[0])]);
}

#[test]
fn a_stored_page_stays_until_a_later_one_is_stored() {
    let mut journal = Journal::default();
    journal.add(page(1, &[0]), Held::Stored);
    assert!(journal.add(page(2, &[0]), REFUSED).is_empty());
    assert!(journal.add(page(3, &[0]), REFUSED).is_empty());
    assert!(journal.has_unstored_input());
    assert_eq!(journal.pages(), [page(1, &[0]), page(3, &[0])]);

    assert_eq!(journal.add(page(4, &[0]), Held::Stored), [1]);
    assert!(!journal.has_unstored_input());
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn what_is_left_out_changes_no_value(
        steps in prop::collection::vec((prop::collection::vec(0..4_usize, 1..3), any::<bool>()), 1..40),
    ) {
        let mut journal = Journal::default();
        let mut all = Vec::new();
        let mut stored = BTreeMap::new();
        for (number, (fields, is_stored)) in (1..).zip(steps) {
            let page = page(number, &fields);
            all.push(page.clone());
            if is_stored {
                stored.insert(number, page.clone());
            }
            for needless in journal.add(page, if is_stored { Held::Stored } else { REFUSED }) {
                stored.remove(&needless);
            }
            prop_assert_eq!(replayed(journal.pages()), replayed(all.clone()));
            if !journal.has_unstored_input() {
                prop_assert_eq!(replayed(stored.values().cloned().collect()), replayed(all.clone()));
            }
        }
    }
}
