//! What the browser and the server send each other.

/// Derives what every message needs.
macro_rules! messages {
    ($($item:item)*) => {$(
        #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
        #[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
        $item
    )*};
}

mod accounts;
mod admin;
mod collections;
mod edits;
mod history;

pub use {accounts::*, admin::*, collections::*, edits::*, history::*};

/// The protocol's version.
pub const FORMAT: u32 = 1;
/// The largest push, chunk, manifest or form.
pub const MAX_BODY_BYTES: usize = 32 << 20;
/// The most mutations in a push.
pub const MAX_MUTATIONS: usize = 100;
/// The most edits in a mutation.
pub const MAX_EDITS: usize = 2_500;
/// The largest edit, as JSON.
pub const MAX_EDIT_BYTES: usize = 8 << 20;
/// The longest id of a collection, client, record or field.
pub const MAX_ID_BYTES: usize = 200;
/// The deepest nesting in a request's JSON.
pub const MAX_DEPTH: usize = 64;

/// Names the account that a client takes itself to be, since another tab may have changed the cookie.
pub const ACCOUNT_HEADER: &str = "formwork-account";

/// A message with the protocol's version.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Envelope<T> {
    /// Always 1.
    pub format: u32,
    /// The message, whose fields stand beside `format`.
    #[serde(flatten)]
    pub body: T,
}

messages! {
    /// Any message's version, read before the rest.
    #[doc(hidden)]
    pub struct Versioned {
        /// See [`FORMAT`].
        pub format: u32,
    }

    /// A form or a button's value for a server's action.
    pub struct Act {
        /// The same key gives the first answer again, and does not run the action.
        pub key: String,
        /// The form's data.
        pub value: serde_json::Value,
    }
}

impl<T> Envelope<T> {
    /// Wraps a message in the current version.
    pub fn new(body: T) -> Self {
        Self { format: FORMAT, body }
    }
}

/// Whether a text can be the id of a collection, client, record or field.
#[doc(hidden)]
pub fn is_id(text: &str) -> bool {
    (1..=MAX_ID_BYTES).contains(&text.len()) && !text.contains(char::is_control)
}

/// How deep the brackets of a JSON text go, found without parsing it.
#[doc(hidden)]
pub fn depth(json: &[u8]) -> usize {
    let mut depth = 0_usize;
    let mut deepest = 0;
    let mut in_text = false;
    let mut bytes = json.iter();
    while let Some(byte) = bytes.next() {
        match (byte, in_text) {
            (b'\\', true) => _ = bytes.next(),
            (b'"', _) => in_text = !in_text,
            (b'[' | b'{', false) => depth += 1,
            (b']' | b'}', false) => depth = depth.saturating_sub(1),
            _ => {}
        }
        deepest = deepest.max(depth);
    }
    deepest
}
