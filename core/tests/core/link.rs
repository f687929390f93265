use formwork_core::link::{fill, is_sound, parameters};
use proptest::prelude::*;

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn any_text_survives_a_path_and_a_query(name in "[.~/?#%+ &=é]{0,4}", text in "[.~/?#%+ &=é]{0,4}") {
        let address = fill("/files/:name/edit", &[("name", name.clone()), ("text", text.clone())]);
        prop_assert!(!address.contains("/./") && !address.contains("/../") && !address.contains("//") && !address.contains(' '));
        prop_assert_eq!(parameters("/files/:name/edit", &address), Some(vec![("name".into(), name), ("text".into(), text)]));
    }
}

#[test]
fn an_address_must_fit_the_whole_pattern() {
    let fits = |address| parameters("/orders/:id", address).is_some_and(|found| !found.is_empty());
    assert_eq!(
        ["/orders/1", "/orders/1/", "/orders", "/orders/1/lines", "/order/1", "/orders?id=1"].map(fits),
        [true, true, false, false, false, false]
    );
}

#[test]
fn a_pattern_may_name_only_its_fields() {
    let patterns = ["/a/:id/:line", "/a/:i", "/a/:idx", "a/:id", "/a?id"];
    assert_eq!(
        patterns.map(|pattern| is_sound(pattern, &["id", "line"])),
        [true, false, false, false, false]
    );
}
