//! What sync offers to files, so that a record can be saved before its files are uploaded.

use formwork_core::form::Attachment;
use futures::future::LocalBoxFuture;
use send_wrapper::SendWrapper;
use std::rc::Rc;

/// The outbox of the collections, as far as it waits for files.
pub(crate) trait FileQueue {
    /// Whether a save now would outlast the tab.
    fn is_durable(&self) -> bool;
    /// The files that it waits for.
    fn files(&self) -> Vec<Attachment>;
    /// Whether a file's bytes may still be needed, by any tab. In doubt they are.
    fn needs(&self, id: &str) -> LocalBoxFuture<'_, bool>;
    /// Calls a function after each change, until the current owner is cleaned up.
    fn listen(&self, listener: Box<dyn Fn()>);
    /// Whether this is the tab that sends, and the server has just accepted its sign-in. Tracked.
    fn is_sending(&self) -> bool;
    /// Takes a file's address, or the reason why it gets none. Says whether that was stored.
    fn resolve(&self, id: &str, outcome: Result<String, String>) -> LocalBoxFuture<'_, bool>;
}

/// The context by which a `FileUploads` finds the queue around it.
#[derive(Clone)]
pub(crate) struct ProvidedQueue(pub SendWrapper<Rc<dyn FileQueue>>);
