//! Answers a query over rows that are at hand, a column at a time, in steps that are each short.
//!
//! Rows are known by their index. A part of the query that names no known field is left out.
//!
//! | To see | Read |
//! |---|---|
//! | How cells are read | `field` |
//! | Filters and the search | `filter` |
//! | The sort | `sort`, and from there `radix`, `number_keys`, `letter_keys` and `alphabet` |
//! | Groups and totals | `ledger`, and from there `grouping` and `amounts` |

mod alphabet;
mod amounts;
mod collator;
mod dictionary;
mod field;
mod filter;
mod grouping;
mod ledger;
mod letter_keys;
mod number_keys;
mod radix;
mod sort;

pub use amounts::Parsed;
pub use collator::{Compare, Strength};
pub use field::{Field, Lend, Visit};
pub use filter::matching;
pub use ledger::{Ledger, TooManyGroups};

use super::{
    pace::{Pace, steps},
    request::{Query, Sort, ValueCount},
};
use dictionary::Coded;
use field::{mask_of, named};
use sort::{SortKey, sorted, sorted_texts};

/// A field with more values than this has no list of them.
pub const MOST_VALUES: usize = 500;

/// Rows in the order of the query's sort. An unsaved text counts in place of the saved one.
pub async fn ordered(
    rows: Vec<u32>,
    fields: &[Field<'_>],
    query: &Query,
    compare: Compare<'_>,
    pace: Pace<'_>,
) -> Vec<u32> {
    let key =
        |sort: &Sort| Some(SortKey { cells: named(fields, &sort.field)?.shown(), descends: sort.descends });
    let keys: Vec<SortKey> = query.sort.iter().filter_map(key).collect();
    sorted(rows, &keys, compare, pace).await
}

/// A field's values in some rows, in order. Gives `None` if there are more than [`MOST_VALUES`].
pub async fn values(
    rows: &[u32],
    field: &Field<'_>,
    compare: Compare<'_>,
    pace: Pace<'_>,
) -> Option<Vec<ValueCount>> {
    let wanted = mask_of(rows, pace).await;
    let Coded { dictionary, codes } = Coded::of(field.shown(), &wanted, MOST_VALUES, pace).await?;
    let mut counts = vec![0; dictionary.count()];
    for step in steps(rows.len()) {
        for row in &rows[step] {
            counts[codes[*row as usize] as usize] += 1;
        }
        pace().await;
    }
    let order = sorted_texts(dictionary.list.texts(), field.kind, false, compare, pace).await;
    Some(
        order.into_iter().map(|code| ValueCount::new(dictionary.text(code), counts[code as usize])).collect(),
    )
}
