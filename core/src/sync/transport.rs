//! The way to a back end.

use super::protocol::{Act, Hint, Listing, Manifest, Mark, Pulled, Push, Pushed};
use crate::form::Reply;
use futures::{
    future::LocalBoxFuture,
    stream::{self, LocalBoxStream},
};

/// Why a back end did not do what was asked.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Failure {
    /// It may or may not have happened, and it is worth trying again. The text is for the log.
    #[error("The server cannot be reached. Try again in a moment.")]
    Unreachable(String),
    /// Something answered that is no back end, as a static host does.
    #[error("There is no server here.")]
    NoServer,
    /// The sign-in has ended.
    #[error("You are signed out. Sign in, and try again.")]
    SignedOut,
    /// There is no such thing, for this account.
    #[error("This is no longer on the server, or no longer shared with you.")]
    Gone,
    /// The collection's history does not hold the [`Mark`] that was sent, as after a rollback.
    #[error("The server no longer has this as you know it.")]
    Diverged,
    /// Storing this would pass a quota. It is worth trying again, once there is room.
    #[error(
        "The storage on the server is full. Your changes are safe in this browser, and are sent once there is room."
    )]
    Full,
    /// Nothing was done, and trying again will not help. The text is for the user.
    #[error("{0}")]
    Refused(String),
}

/// What a [`Transport`]'s methods give: write `Box::pin(async move { … })`.
pub type Answer<'a, T> = LocalBoxFuture<'a, Result<T, Failure>>;

fn unsupported<'a, T: 'a>(what: &str) -> Answer<'a, T> {
    Box::pin(std::future::ready(Err(Failure::Refused(format!("This server has no {what}.")))))
}

/// A back end. Any call may be repeated, so each must do nothing more the second time.
///
/// Only tables need chunks.
pub trait Transport: 'static {
    /// The account's collections.
    fn list(&self) -> Answer<'_, Listing>;

    /// Makes a collection, with its staged chunks as its base.
    fn publish<'a>(&'a self, collection: &'a str, manifest: &'a Manifest) -> Answer<'a, ()>;

    /// Applies mutations, and answers only once they are stored. [`Edit::refusal`](super::protocol::Edit::refusal) finds conflicts.
    fn push<'a>(&'a self, collection: &'a str, push: &'a Push) -> Answer<'a, Pushed>;

    /// A page of the fields that changed after the version `since`.
    fn pull<'a>(&'a self, collection: &'a str, since: u64, seen: Option<Mark>) -> Answer<'a, Pulled>;

    /// Hints that something moved. It is asked for again if it ends. With none, the client lists once a minute.
    fn hints(&self) -> LocalBoxStream<'static, Hint> {
        Box::pin(stream::pending())
    }

    /// Stores a chunk for a collection that is not published yet.
    fn stage<'a>(&'a self, _collection: &'a str, _number: usize, _bytes: &'a [u8]) -> Answer<'a, ()> {
        unsupported("tables")
    }

    /// A published chunk.
    fn chunk<'a>(&'a self, _collection: &'a str, _number: usize) -> Answer<'a, Vec<u8>> {
        unsupported("tables")
    }

    /// Where a new copy of a much-edited table can start: the mark of its snapshot, and the fields of its record `fw:about`.
    ///
    /// With `None` the copy pulls all changes.
    fn snapshot<'a>(&'a self, _collection: &'a str) -> Answer<'a, Option<Pulled>> {
        Box::pin(std::future::ready(Ok(None)))
    }

    /// The part of a snapshot that has this name. It holds all changes up to the mark, and may hold later ones.
    fn part<'a>(&'a self, _collection: &'a str, _snapshot: Mark, _name: &'a str) -> Answer<'a, Vec<u8>> {
        unsupported("snapshots")
    }

    /// Deletes a collection for all its members.
    fn delete<'a>(&'a self, _collection: &'a str) -> Answer<'a, ()> {
        unsupported("way to delete a collection")
    }

    /// Runs an action, once for each key.
    fn act<'a>(&'a self, _name: &'a str, _act: &'a Act) -> Answer<'a, Reply> {
        unsupported("actions")
    }
}
