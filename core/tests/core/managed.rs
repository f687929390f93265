use formwork_core::state::{ListError, ManagedList, StateManager, Tracked};
use proptest::prelude::*;
use serde_json::json;

type Text = Tracked<String>;
type Number = Tracked<u32>;

fn declared(count: u32) -> ManagedList {
    let mut list = ManagedList::new().kind::<Text>("text").kind::<Number>("number");
    (0..count).for_each(|id| list.push::<Text>(id).unwrap().set(format!("default {id}")));
    list.track();
    list
}

fn reloaded(list: &ManagedList, count: u32) -> ManagedList {
    let mut fresh = declared(count);
    list.save().into_iter().for_each(|saved| fresh.load(saved).unwrap());
    fresh
}

fn contents(list: &ManagedList) -> Vec<(String, String)> {
    let value = |id| {
        list.get::<Text>(id)
            .map_or_else(|| list.get::<Number>(id).unwrap().get().to_string(), |text| text.get().clone())
    };
    list.ids().map(|id| (id.to_string(), value(id))).collect()
}

#[test]
fn only_the_differences_are_saved() {
    let mut list = declared(1_000);
    assert_eq!(list.save(), None);
    list.remove(3);
    list.move_to(900, 0);
    list.insert::<Number>(2, "new").unwrap().set(7);
    list.get_mut::<Text>(500).unwrap().set("edited".into());
    let expected = json!({ "removed": ["3"], "placed": [["900", null, null], ["new", "0", "number"]], "edited": { "500": "edited", "new": 7 } });
    assert_eq!(list.save(), Some(expected));
}

#[test]
fn an_item_that_a_later_release_declares_shows_beside_the_saved_changes() {
    let mut list = declared(2);
    list.move_to(1, 0);
    assert_eq!(reloaded(&list, 3).ids().map(|id| id.as_str()).collect::<Vec<_>>(), ["1", "0", "2"]);
}

#[test]
fn a_doubled_id_and_an_unregistered_type_are_refused() {
    let mut list = declared(1);
    assert_eq!(list.push::<Text>(0).err(), Some(ListError::Duplicate(0.into())));
    assert_eq!(list.push::<bool>(1).err(), Some(ListError::UnknownKind("bool")));
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn no_inserts_removals_moves_or_reloads_give_an_item_the_state_of_another(steps in prop::collection::vec((0..5_u8, 0..8_u32, 0..8_usize), 0..40)) {
        let mut list = declared(5);
        let mut model = contents(&list);
        for (turn, (step, id, place)) in (1_u32..).zip(steps) {
            match (step, model.iter().position(|(other, _)| *other == id.to_string())) {
                (0, None) => {
                    list.insert::<Number>(place, id).unwrap().set(turn);
                    model.insert(place.min(model.len()), (id.to_string(), turn.to_string()));
                }
                (1, Some(at)) => {
                    list.remove(id);
                    model.remove(at);
                }
                (2, Some(at)) => {
                    list.move_to(id, place);
                    let item = model.remove(at);
                    model.insert(place.min(model.len()), item);
                }
                (3, Some(at)) => {
                    list.get_mut::<Text>(id).into_iter().for_each(|text| text.set(turn.to_string()));
                    list.get_mut::<Number>(id).into_iter().for_each(|number| number.set(turn));
                    model[at].1 = turn.to_string();
                }
                _ => list = reloaded(&list, 5),
            }
            prop_assert_eq!(contents(&reloaded(&list, 5)), model.clone());
        }
    }
}
