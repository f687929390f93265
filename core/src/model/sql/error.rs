//! Why a query has no SQL.

use crate::path::Id;

/// A query from an address must not cost without limit.
pub(super) const MOST_VALUES: usize = 1000;
pub(super) const MOST_TERMS: usize = 32;

/// Why a query cannot be run.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum QueryError {
    /// The model has no such field, or it is hidden, a secret, or more than one value.
    #[error("there is no field `{0}` to sort or filter by")]
    UnknownField(Id),
    /// As when a text is compared with a date, or is to be summed.
    #[error("the field `{0}` cannot be compared with a value of that kind")]
    WrongKind(Id),
    /// It is past a limit.
    #[error("a query may have {MOST_TERMS} sorts, filters and words, and {MOST_VALUES} values: ask for less")]
    TooLarge,
}
