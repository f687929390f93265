use formwork_core::cache::{CAPACITY, CachePolicy, Entries};
use std::time::Duration;

#[test]
fn a_value_goes_when_it_expires_or_one_of_its_topics_is_stale() {
    let mut cache = Entries::default();
    cache.insert("timed", 1, CachePolicy::new().expires_after(Duration::from_secs(1)), 500);
    cache.insert("both", 2, CachePolicy::new().depends_on("orders").depends_on("stock"), 500);
    cache.insert("other", 3, CachePolicy::new().depends_on("orders"), 500);
    cache.mark_stale("stock");
    assert_eq!(
        ["timed", "both", "other"].map(|key| cache.get(key, 1_499).copied()),
        [Some(1), None, Some(3)]
    );
    assert_eq!(cache.get("timed", 1_500), None);
}

#[test]
fn a_full_cache_drops_the_value_used_longest_ago() {
    let mut cache = Entries::default();
    (0..CAPACITY).for_each(|n| cache.insert(&n.to_string(), n, CachePolicy::new(), 0));
    cache.get("0", 0);
    cache.insert("new", 0, CachePolicy::new(), 0);
    assert_eq!(["0", "1", "2", "new"].map(|key| cache.get(key, 0).is_some()), [true, false, true, true]);
}
