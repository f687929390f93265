use formwork_core::{
    path::{Id, Locator, Path},
    state::{Entry, Keep, Store},
};
use proptest::prelude::*;

fn path_of(ids: &[String]) -> Path {
    ids.iter().fold(Path::root(), |path, id| path.child(id))
}

fn ids() -> impl Strategy<Value = Vec<String>> {
    prop::collection::vec("(/|%|2F|25|2E|\\.| |a|é){0,4}", 0..4)
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn an_id_may_hold_any_text_and_comes_back_whole(ids in ids()) {
        let path = path_of(&ids);
        prop_assert_eq!(path.ids().collect::<Vec<_>>(), ids.iter().map(Id::from).collect::<Vec<_>>());
        prop_assert_eq!(Locator::from(&path).resolve(&Path::root().child("elsewhere")), path);
    }

    #[test]
    fn a_scope_holds_just_the_paths_that_start_with_its_ids(scope in ids(), others in prop::collection::vec((ids(), any::<bool>()), 0..8)) {
        let others: Vec<Vec<String>> = others.into_iter().map(|(ids, below)| if below { [scope.clone(), ids].concat() } else { ids }).collect();
        let mut store = Store::default();
        store.apply(others.iter().map(|ids| (path_of(ids), Some(Entry { json: "1".into(), keep: Keep::View }))).collect());
        for ids in &others {
            let is_listed = store.within(&path_of(&scope)).any(|(path, _)| *path == path_of(ids));
            prop_assert_eq!(is_listed, ids.starts_with(&scope));
            prop_assert_eq!(path_of(ids).is_within(&path_of(&scope)), ids.starts_with(&scope));
        }
    }
}

#[test]
fn text_goes_up_down_or_from_the_root_and_an_array_is_taken_as_it_is() {
    let here = Path::root().child("order").child("lines");
    let resolve = |locator: Locator| locator.resolve(&here).to_string();
    assert_eq!(resolve("7/quantity".into()), "/order/lines/7/quantity");
    assert_eq!(resolve("../total".into()), "/order/total");
    assert_eq!(resolve("/cart".into()), "/cart");
    assert_eq!(resolve(["a/b", ".."].into()), "/order/lines/a%2Fb/%2E%2E");
}
