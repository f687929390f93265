use formwork_core::list::{Align, MAX_SPACER, Sizes, Viewport};
use proptest::prelude::*;

const VIEW: f64 = 600.0;

/// `None` for rows of a fixed size.
type SizeOf = Option<fn(usize) -> f64>;

/// A viewport in a model of a browser, which clamps its scroll position and measures what is built.
struct Browser {
    viewport: Viewport,
    scroll: f64,
    spacer: f64,
    size_of: SizeOf,
}

fn varied(line: usize) -> f64 {
    (20 + line as u64 * 7919 % 150) as f64
}

impl Browser {
    fn new(len: usize, size_of: SizeOf) -> Self {
        let mut browser =
            Self { viewport: Viewport::new(Sizes::new(len, 32.0)), scroll: 0.0, spacer: 0.0, size_of };
        browser.viewport.resize(VIEW);
        browser.update();
        browser
    }

    fn max_scroll(&self) -> f64 {
        (self.spacer - VIEW).max(0.0)
    }

    fn update(&mut self) {
        loop {
            if let Some(alignment) = self.viewport.align() {
                self.spacer = alignment.spacer;
                self.scroll = alignment.scroll.unwrap_or(self.scroll).clamp(0.0, self.max_scroll());
                self.viewport.landed(self.scroll);
            }
            let plan = self.viewport.plan();
            let Some(size_of) = self.size_of else { return };
            if plan.filter(|&line| self.viewport.sizes.measure(line, size_of(line))).count() == 0 {
                return;
            }
        }
    }

    fn scroll_to(&mut self, scroll: f64) {
        self.scroll = scroll.clamp(0.0, self.max_scroll());
        self.viewport.scrolled(self.scroll);
        self.update();
    }

    fn rest(&mut self) {
        self.viewport.rest();
        self.update();
    }

    /// A line's start, from the top of the view.
    fn top(&self, line: usize) -> f64 {
        self.viewport.sizes.start(line) - self.viewport.shift() - self.scroll
    }

    fn is_covered(&mut self) -> bool {
        let plan = self.viewport.plan();
        self.top(plan.start) <= 0.0 && self.top(plan.end) >= VIEW && self.spacer <= MAX_SPACER
    }
}

fn lists() -> impl Strategy<Value = (usize, SizeOf)> {
    (
        prop::sample::select(vec![60, 5_000, 250_001, 1_000_000_000]),
        prop::sample::select(vec![None, Some(varied as fn(usize) -> f64)]),
    )
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn a_small_step_moves_the_rows_by_just_that_much_at_any_length(
        (len, size_of) in lists(),
        start in prop::sample::select(vec![0.0, 0.001, 0.5, 0.999, 1.0]),
        steps in prop::collection::vec((-300..300_i32, prop::bool::weighted(0.1)), 1..80),
    ) {
        let mut browser = Browser::new(len, size_of);
        browser.scroll_to((browser.max_scroll() * start).round());
        for (step, rests) in steps {
            let visible = browser.viewport.visible();
            let line = if step > 0 { visible.end - 1 } else { visible.start };
            let before = browser.top(line);
            browser.scroll_to(browser.scroll + f64::from(step));
            if rests {
                browser.rest();
            }
            let moved = before - browser.top(line);
            let is_at_an_end = browser.top(0) == 0.0 || browser.top(len) == VIEW;
            prop_assert!(moved == f64::from(step) || is_at_an_end && moved.abs() <= f64::from(step.abs()), "{step} moved {moved}");
            prop_assert!(browser.is_covered());
        }
    }

    #[test]
    fn a_jump_lands_exactly_and_stays_there_at_rest((len, size_of) in lists(), share in 0.35..0.65_f64, point in 0..3_usize) {
        let mut browser = Browser::new(len, size_of);
        let line = (len as f64 * share) as usize;
        browser.viewport.scroll_to(line, [Align::Start, Align::Center, Align::End][point], 0.0);
        browser.update();
        browser.rest();
        prop_assert_eq!(browser.top(line), point as f64 / 2.0 * (VIEW - browser.viewport.sizes.size(line)));
        prop_assert!(browser.is_covered());
    }

    #[test]
    fn the_ends_of_the_scrollbar_are_the_ends_of_the_list((len, size_of) in lists(), drags in prop::collection::vec(0.0..1.0_f64, 0..5)) {
        let mut browser = Browser::new(len, size_of);
        for share in drags.into_iter() { browser.scroll_to((browser.max_scroll() * share).round()); }
        browser.scroll_to(f64::MAX);
        prop_assert_eq!(browser.top(len), VIEW);
        browser.scroll_to(0.0);
        prop_assert_eq!(browser.top(0), 0.0);
    }
}

#[test]
fn a_drag_to_the_middle_shows_the_middle() {
    let mut browser = Browser::new(1_000_000_000, None);
    browser.scroll_to(browser.max_scroll() / 2.0);
    assert!(browser.viewport.visible().contains(&500_000_000));
}

#[test]
fn small_steps_reach_the_first_row_though_the_scrollbar_would_run_out_before() {
    let mut browser = Browser::new(1_000_000_000, None);
    browser.viewport.scroll_to(10_000, Align::Start, 0.0);
    browser.update();
    let steps = (1..).find(|_| {
        browser.scroll_to(browser.scroll - 100.0);
        browser.top(0) == 0.0
    });
    assert_eq!(steps, Some(10_000 * 32 / 100));
}

#[test]
fn rows_are_built_ahead_of_a_movement_only_and_not_on_a_jump() {
    let mut browser = Browser::new(100_000, None);
    browser.scroll_to(32_000.0);
    assert_eq!(browser.viewport.plan(), 1_000..1_019);
    browser.scroll_to(32_064.0);
    let batch = browser.viewport.plan();
    assert!(batch.start == 1_002 && batch.end > 1_030);
    browser.scroll_to(32_128.0);
    assert_eq!(browser.viewport.plan(), batch);
    browser.scroll_to(32_000.0);
    assert!(browser.viewport.plan().start < 990 && browser.viewport.plan().end == 1_019);
}
