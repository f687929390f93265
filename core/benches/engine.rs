//! The local engine's inner loops, at several sizes. Run it with `scripts/bench engine`.
//!
//! A browser's collator is not here, so letters compare by their lower case. The engine asks it only about an alphabet.

use formwork_core::{
    path::Id,
    query::{
        Aggregate, Query, Strength, Test, Unsaved,
        local::{self, Field, Ledger},
    },
    table::{Kind, Table},
    text::{Folder, Texts},
};
use futures::{executor::block_on, future::LocalBoxFuture};
use std::{cmp::Ordering, hint::black_box, ops::Range, time::Instant};

const SIZES: [usize; 4] = [200_000, 500_000, 1_000_000, 2_000_000];
const RUNS: usize = 7;
const EDITS: usize = 1_000;
const COLUMNS: [(&str, Kind); 3] =
    [("name", Kind::Text), ("town", Kind::Text), ("balance", Kind::Number('.'))];
const SYLLABLES: [&str; 20] = [
    "an", "ber", "co", "da", "el", "fi", "gor", "ha", "is", "jo", "ka", "le", "mar", "no", "ov", "pe", "qui",
    "ros", "su", "ton",
];

fn at_once() -> LocalBoxFuture<'static, ()> {
    Box::pin(async {})
}

fn compare(a: &str, b: &str, strength: Strength) -> Ordering {
    let letters = |text: &str| text.replace('\u{34f}', "").to_lowercase();
    let by_case = if strength == Strength::Letters { Ordering::Equal } else { b.cmp(a) };
    letters(a).cmp(&letters(b)).then(by_case)
}

struct Random(u64);

impl Random {
    fn below(&mut self, count: usize) -> usize {
        self.0 = self.0 * 48_271 % 2_147_483_647;
        self.0 as usize % count
    }

    fn word(&mut self, syllables: usize) -> String {
        (0..syllables).map(|_| SYLLABLES[self.below(SYLLABLES.len())]).collect()
    }

    fn row(&mut self) -> [String; 3] {
        let name = format!("{} {}", self.word(2), self.word(3));
        [name, self.word(3), format!("{}.{:02}", self.below(1_000), self.below(100))]
    }
}

/// The median, in ns.
fn time<R>(mut work: impl AsyncFnMut() -> R) -> f64 {
    let mut once = || {
        let began = Instant::now();
        black_box(block_on(work()));
        began.elapsed()
    };
    let mut times: Vec<_> = (0..RUNS).map(|_| once()).collect();
    times.sort();
    times[RUNS / 2].as_nanos() as f64
}

fn report(count: usize, fields: &[Field]) {
    let all = || (0..count as u32).collect::<Vec<_>>();
    let sort = |field: &str| {
        let query = Query::new().sort_ascending(field);
        time(async || local::ordered(all(), fields, &query, &compare, &at_once).await)
    };
    let query = Query::new().filter("name", Test::Words("mar".into()));
    let mut folder = Folder::new(|letter| letter.into());
    let filter = time(async || local::matching(count as u32, fields, &query, &mut folder, &at_once).await);

    let query = Query::new().group_by("town").total("balance", Aggregate::Sum);
    let new_ledger =
        async || Ledger::new(all(), fields, &query, &compare, &at_once).await.expect("8,000 groups");
    let group = time(async || new_ledger().await.order(&at_once).await);
    let mut ledger = block_on(new_ledger());
    let mut random = Random(2);
    let edits = time(async || {
        for _ in 0..EDITS {
            let unsaved = Unsaved::from_iter([("balance".into(), random.below(100).to_string())]);
            ledger.update(random.below(count), &unsaved, false, fields);
        }
    });

    print!("{count:>9}");
    for whole in [sort("name"), sort("balance"), filter, group] {
        print!("{:>16.1}", whole / count as f64);
    }
    println!("{:>16.0}", edits / EDITS as f64);
}

fn main() {
    println!("Nanoseconds for each row, and for one edit");
    println!(
        "{:>9}{:>16}{:>16}{:>16}{:>16}{:>16}",
        "rows", "sort by text", "sort by number", "filter", "group and sum", "an edit"
    );
    for count in SIZES {
        let mut random = Random(1);
        let table = &Table::from_rows(COLUMNS.map(|(id, _)| id), (0..count).map(|_| random.row()));
        let columns = COLUMNS.map(|(id, kind)| (Id::from(id), kind));
        let visits = [0, 1, 2]
            .map(|column| move |row: u32, take: &mut dyn FnMut(&str)| take(table.cell(row as usize, column)));
        let lends = [0, 1, 2].map(|column| {
            move |rows: Range<usize>, take: &mut dyn FnMut(Texts)| {
                if let Some(cells) = table.cells(rows, column) {
                    take(cells);
                }
            }
        });
        let field = |at: usize| {
            let (id, kind) = &columns[at];
            Field { lend: Some(&lends[at]), ..Field::new(id, kind, &visits[at]) }
        };
        report(count, &[0, 1, 2].map(field));
    }
}
