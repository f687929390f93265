use formwork_core::list::{Check, Checks, Lack, Line, NodeIndex, Outline, Seed};
use proptest::prelude::*;
use std::collections::BTreeSet;

/// A node's key is its way from the top, so its children follow from that. Those of three steps are leaves.
fn children_of(key: &str) -> Vec<String> {
    let count = [5, 3, 1, 0][key.len()]
        + key.bytes().map(usize::from).sum::<usize>() % 3 * usize::from(key.len() < 3);
    (0..count).map(|number| format!("{key}{number}")).collect()
}

fn load(outline: &mut Outline<()>, node: NodeIndex) {
    let seed = |key: String| Seed { is_branch: key.len() < 3, key: key.into(), item: () };
    let seeds: Vec<_> = children_of(outline.key(node).as_str()).into_iter().map(seed).collect();
    assert!(outline.set_children(node, seeds).is_empty());
}

fn plain_rows(key: &str, open: &BTreeSet<String>, loaded: &BTreeSet<String>, rows: &mut Vec<String>) {
    if !loaded.contains(key) {
        return rows.push(format!("{key}…"));
    }
    for child in children_of(key) {
        rows.push(child.clone());
        if open.contains(&child) {
            plain_rows(&child, open, loaded, rows);
        }
    }
}

fn all_below(key: &str) -> Vec<String> {
    children_of(key).into_iter().flat_map(|child| [all_below(&child), vec![child]].concat()).collect()
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn the_rows_are_those_of_a_plain_walk(steps in prop::collection::vec((0..4_u8, any::<prop::sample::Index>()), 0..60)) {
        let mut outline = Outline::default();
        load(&mut outline, NodeIndex::ROOT);
        let mut open = BTreeSet::new();
        let mut loaded = BTreeSet::from([String::new()]);
        for (deed, pick) in steps {
            let known = |key: &String| key.len() < 3 && outline.find(&key.into()).is_some();
            let branches: Vec<String> = all_below("").into_iter().filter(known).collect();
            let key = pick.get(&branches).clone();
            let node = outline.find(&key.as_str().into()).unwrap();
            if deed < 2 {
                let is_open = open.insert(key.clone()) || !open.remove(&key);
                outline.set_open(node, is_open);
            } else {
                open.retain(|other| *other == key || !other.starts_with(&key));
                loaded.retain(|other| !other.starts_with(&key));
                if deed == 2 {
                    load(&mut outline, node);
                    loaded.insert(key);
                } else {
                    outline.set_lack(node, Lack::Loading(1));
                }
            }

            let mut expected = Vec::new();
            plain_rows("", &open, &loaded, &mut expected);
            let shown = |row| match outline.line(row).unwrap() {
                Line::Node(node) => outline.key(node).to_string(),
                Line::StandIn(node) => format!("{}…", outline.key(node)),
            };
            prop_assert_eq!(&(0..outline.rows()).map(shown).collect::<Vec<_>>(), &expected);
            prop_assert_eq!(outline.line(outline.rows()), None);
            for key in all_below("") {
                let row = outline.find(&key.as_str().into()).and_then(|node| outline.row_of(node));
                prop_assert_eq!(row, expected.iter().position(|other| *other == key));
            }
        }
    }

    #[test]
    fn checkboxes_agree_with_a_set_of_leaves(picks in prop::collection::vec(any::<prop::sample::Index>(), 0..25)) {
        let mut outline = Outline::default();
        let mut waiting = vec![NodeIndex::ROOT];
        while let Some(node) = waiting.pop() {
            load(&mut outline, node);
            waiting.extend(outline.children(node).iter().filter(|child| outline.key(**child).as_str().len() < 3));
        }
        let keys = all_below("");
        let node = |key: &String| outline.find(&key.into()).unwrap();
        let leaves_of = |key: &str| keys.iter().filter(|leaf| leaf.len() == 3 && leaf.starts_with(key)).collect::<BTreeSet<_>>();
        let mut checks = Checks::default();
        let mut leaves = BTreeSet::new();
        for pick in picks {
            let key = pick.get(&keys);
            checks.toggle(&outline, node(key));
            checks = Checks::from_texts(&checks.texts());
            let own = leaves_of(key);
            leaves = if own.is_subset(&leaves) { &leaves - &own } else { &leaves | &own };
            for key in &keys {
                let expected = match leaves_of(key) {
                    own if own.is_subset(&leaves) => Check::On,
                    own if own.is_disjoint(&leaves) => Check::Off,
                    _ => Check::Mixed,
                };
                prop_assert_eq!(checks.of(&outline, node(key)), expected, "{} in {:?}", key, checks);
            }
        }
    }
}

#[test]
fn a_key_that_is_in_use_is_left_out_so_that_a_ring_ends() {
    let mut outline = Outline::default();
    let seed = |key: &str| Seed { key: key.into(), item: (), is_branch: true };
    outline.set_children(NodeIndex::ROOT, [seed("a/b")]);
    let top = outline.children(NodeIndex::ROOT)[0];
    assert_eq!(outline.set_children(top, [seed("a/b"), seed("c")]), ["a/b".into()]);

    let mut checks = Checks::default();
    checks.toggle(&outline, top);
    assert_eq!(checks.texts(), ["a%2Fb"]);
}
