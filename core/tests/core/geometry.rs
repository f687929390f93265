use formwork_core::{
    list::{Assignment, Occupant, Selection, Sizes, TypeAhead, Wanted, assign, outward},
    path::Id,
};
use proptest::prelude::*;
use std::collections::BTreeMap;

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn offsets_agree_with_adding_up_every_row(
        len in 1..600_usize,
        estimates in (1..90_u32, 1..90_u32),
        measurements in prop::collection::vec((0..700_usize, 0..300_u32), 0..200),
    ) {
        let mut sizes = Sizes::new(700, estimates.0.into());
        let mut naive = vec![f64::from(estimates.1); 700];
        for (line, size) in measurements {
            sizes.measure(line, size.into());
            naive[line] = size.into();
        }
        sizes.set_estimate(estimates.1.into());
        sizes.set_lines(len);
        let mut start = 0.0;
        for (line, size) in naive[..len].iter().enumerate() {
            prop_assert_eq!((sizes.start(line), sizes.size(line)), (start, *size));
            if *size > 0.0 {
                prop_assert_eq!([sizes.line_at(start), sizes.line_at(start + size - 0.5)], [line; 2]);
            }
            start += size;
        }
        prop_assert_eq!((sizes.total(), sizes.line_at(start + 1e6), sizes.line_at(-5.0) < len), (start, len - 1, true));
    }

    #[test]
    fn a_billion_rows_are_exact_and_take_memory_only_where_they_were_seen(
        measured in prop::collection::btree_map(0..1_000_000_000_usize, 1..300_u32, 0..40),
        probe in 0..1_000_000_000_usize,
    ) {
        let mut sizes = Sizes::new(1_000_000_000, 50.0);
        for (&line, &size) in &measured { _ = sizes.measure(line, size.into()) }
        for line in measured.keys().copied().chain([probe]) {
            let start = line as f64 * 50.0 + measured.range(..line).map(|(_, &size)| f64::from(size) - 50.0).sum::<f64>();
            prop_assert_eq!((sizes.start(line), sizes.line_at(start)), (start, line));
        }
        prop_assert!(sizes.footprint() <= 32 * measured.len());
    }

    #[test]
    fn an_element_follows_its_key_and_is_reused_only_if_untouched_and_of_the_same_kind(
        pool in prop::collection::btree_map(0..20_u32, any::<bool>(), 0..12),
        keys in prop::collection::btree_set(0..20_u32, 0..12),
    ) {
        let item = |key: u32| Wanted { key: Some(Id::from(key)), kind: key % 3 };
        let occupants: Vec<_> = pool.iter().map(|(&key, &is_reusable)| Occupant { shows: item(key), is_reusable }).collect();
        let wanted: Vec<_> = keys.iter().copied().map(item).collect();
        let mut used = BTreeMap::new();
        let mut built = Vec::new();
        for (item, assignment) in wanted.iter().zip(assign(&occupants, &wanted)) {
            let own = occupants.iter().position(|it| it.shows == *item);
            match assignment {
                Assignment::Keep(at) => prop_assert!(own == Some(at) && used.insert(at, item).is_none()),
                Assignment::Reuse(at) => {
                    prop_assert!(own.is_none() && occupants[at].is_reusable && occupants[at].shows.kind == item.kind);
                    prop_assert!(used.insert(at, item).is_none());
                }
                Assignment::Build => built.push((item.kind, own)),
            }
        }
        let was_free = |kind| (0..occupants.len()).any(|at| !used.contains_key(&at) && occupants[at].is_reusable && occupants[at].shows.kind == kind);
        prop_assert!(built.into_iter().all(|(kind, own)| own.is_none() && !was_free(kind)));
    }
}

#[test]
fn a_search_goes_outward_and_reaches_every_index_once() {
    assert_eq!(outward(1, 5).collect::<Vec<_>>(), [1, 0, 2, 3, 4]);
    assert_eq!(outward(9, 3).collect::<Vec<_>>(), [2, 1, 0]);
}

#[test]
fn selecting_all_stores_only_the_exceptions() {
    let mut selection = Selection::all();
    selection.toggle(7);
    assert_eq!(serde_json::to_string(&selection).unwrap(), r#"{"all":true,"keys":["7"]}"#);
    assert_eq!(selection.count(10_000_000), 9_999_999);
}

#[test]
fn type_ahead_gathers_a_word_cycles_on_one_letter_and_starts_over_after_a_pause() {
    let mut typed = TypeAhead::default();
    let presses =
        [("S", 0), ("s", 100), ("B", 2_000), ("e", 2_100)].map(|(letter, time)| typed.press(letter, time));
    assert_eq!(presses, [("s".into(), 1), ("s".into(), 1), ("b".into(), 1), ("be".into(), 0)]);
}
