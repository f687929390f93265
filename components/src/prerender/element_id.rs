//! The ids that tie labels, hints and panels to their elements.

use super::stand_in::{ON_SERVER, is_standing_in};
use crate::{
    browser::{IN_BROWSER, is_hydrating},
    context::{Lock, ambient},
    state::Node,
};
use formwork_core::tree::NodeId;
use leptos::prelude::*;
use rustc_hash::FxHashMap;
use std::sync::{
    Arc,
    atomic::{AtomicU64, Ordering},
};

/// An element's id that no other has.
///
/// Hydration keeps the server's, so there both sides work it out from the path.
pub(crate) fn element_id() -> String {
    #[derive(Clone, Default)]
    struct Made(Arc<Lock<FxHashMap<NodeId, u32>>>);
    static OTHERS: AtomicU64 = AtomicU64::new(0);
    let is_hydrated = if ON_SERVER { !is_standing_in() } else { untrack(is_hydrating) };
    if !is_hydrated {
        return format!("fw-{}{}", if IN_BROWSER { "" } else { "s" }, OTHERS.fetch_add(1, Ordering::Relaxed));
    }
    let node = Node::current();
    let number =
        *ambient::or_provide(Made::default).0.get().entry(node.id).and_modify(|it| *it += 1).or_default();
    // FNV-1a, since the library's own hash differs between 32 and 64 bits.
    let mix = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    format!(
        "fw-{:x}-{number}",
        untrack(|| node.path()).unwrap_or_default().to_string().bytes().fold(0xcbf2_9ce4_8422_2325, mix)
    )
}
