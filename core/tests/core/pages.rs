use formwork_core::list::{Fetch, Lookup, PageCache};
use std::ops::Range;

fn plan(cache: &mut PageCache<usize>, shown: Range<usize>) -> Vec<Fetch> {
    cache.plan(&[shown])
}

#[test]
fn the_rest_of_a_short_page_is_asked_for_and_an_empty_one_ends_the_list() {
    let mut cache = PageCache::new(10);
    assert_eq!(plan(&mut cache, 0..20), [Fetch::Start(0, 0..10)]);
    cache.loaded(0, Ok((vec![0, 1, 2], None)));
    assert_eq!(
        (cache.rows(), cache.total(), plan(&mut cache, 0..20)),
        (4, None, vec![Fetch::Start(0, 3..10)])
    );
    cache.loaded(0, Ok((vec![], None)));
    assert_eq!((cache.total(), plan(&mut cache, 0..20)), (Some(3), vec![]));
}

#[test]
fn a_page_that_was_scrolled_past_is_cancelled_and_its_late_answer_is_ignored() {
    let mut cache = PageCache::new(10);
    plan(&mut cache, 0..1);
    cache.loaded(0, Ok(((0..10).collect(), Some(1_000))));
    plan(&mut cache, 50..60);
    assert_eq!(plan(&mut cache, 995..1_000), [Fetch::Cancel(5), Fetch::Start(99, 990..1_000)]);
    cache.loaded(5, Ok((vec![50], Some(51))));
    assert_eq!((cache.get(50), cache.total()), (Lookup::Loading, Some(1_000)));
}

#[test]
fn a_failed_page_is_loaded_again_only_on_request() {
    let mut cache = PageCache::new(10);
    plan(&mut cache, 0..1);
    cache.loaded(0, Err("offline".into()));
    assert_eq!(plan(&mut cache, 0..1), []);
    assert_eq!(cache.get(0), Lookup::Failed("offline".into()));
    cache.retry();
    assert_eq!(plan(&mut cache, 0..1), [Fetch::Start(0, 0..10)]);
}

#[test]
fn the_cache_keeps_the_pages_nearest_the_view_and_no_more() {
    let mut cache = PageCache::new(10);
    for page in 0..500 {
        plan(&mut cache, page * 10..page * 10 + 10);
        cache.loaded(page, Ok(((page * 10..page * 10 + 10).collect(), None)));
    }
    assert_eq!(
        (cache.held(), cache.get(4_490), cache.get(4_489)),
        (510, Lookup::Ready(&4_490), Lookup::Loading)
    );
}
