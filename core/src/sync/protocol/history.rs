//! Who changed what and when, and the proposals that wait.

use serde_json::Value;

messages! {
    /// What a revision is.
    #[derive(Copy)]
    #[serde(rename_all = "snake_case")]
    #[non_exhaustive]
    pub enum RevisionKind {
        /// The collection was made.
        Creation,
        /// An editor's save.
        Save,
        /// A contributor's save, which waits.
        Proposal,
        /// A proposal that was approved.
        ApprovedProposal,
        /// A proposal that was discarded.
        DiscardedProposal,
        /// Applies a proposal.
        Approval,
        /// Turns a proposal down.
        Discard,
        /// Takes a revision back.
        Revert,
    }

    /// One field in a revision.
    pub struct RevisedField {
        /// The record's key.
        pub record: String,
        /// The field's id.
        pub field: String,
        /// Its value before. In a proposal that waits, its value now.
        pub old: Value,
        /// The value that the author wanted.
        pub new: Value,
        /// False for a refused edit and for a proposal.
        pub is_applied: bool,
    }

    /// One step in a collection's history.
    pub struct Revision {
        /// Its number.
        pub version: u64,
        /// When it was made, in milliseconds since 1970.
        pub time: u64,
        /// The author's address.
        pub author: String,
        /// What it is.
        pub kind: RevisionKind,
        /// The revision that it approves, discards or reverts.
        pub of: Option<u64>,
        /// Its fields.
        pub changes: Vec<RevisedField>,
    }

    /// A page of revisions.
    pub struct History {
        /// Newest first. Ask for those before the last, until there are none.
        pub revisions: Vec<Revision>,
    }

    /// Which revisions are wanted.
    #[derive(Default)]
    #[serde(default)]
    #[cfg_attr(feature = "openapi", derive(utoipa::IntoParams), into_params(parameter_in = Query))]
    pub struct HistoryQuery {
        /// Only this record's changes.
        pub record: Option<String>,
        /// Only those before this version.
        pub before: Option<u64>,
        /// Only the proposals that wait.
        pub proposals: bool,
    }

    /// What an editor can do with a revision. Each is itself a new revision.
    #[derive(Copy)]
    #[serde(tag = "decision", rename_all = "snake_case")]
    #[non_exhaustive]
    pub enum Decision {
        /// Applies a proposal, unless one of its fields has changed since.
        Approve,
        /// Applies a proposal over whatever has changed since.
        Overwrite,
        /// Turns a proposal down.
        Discard,
        /// Takes a revision back, unless one of its fields has changed since.
        Revert,
    }
}
