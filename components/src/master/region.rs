//! The names of the parts of a master, and what can be wrong with them.

/// The name of a part of a master that pages can fill.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Region(pub(super) &'static str);

impl Region {
    /// Where a [`MasterHost`](crate::MasterHost) puts the page.
    pub const BODY: Self = Self("body");

    /// A region with this name.
    pub const fn new(name: &'static str) -> Self {
        Self(name)
    }
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(super) enum RegionError {
    #[error("no master above has a region `{0}`: add a <Placeholder> for it, or check its name")]
    Unknown(&'static str),
    #[error("two contents fill the region `{0}`: remove one, or join them")]
    TwoContents(&'static str),
    #[error("one master has two placeholders for the region `{0}`: give one another region")]
    TwoPlaceholders(&'static str),
    #[error("the placeholder for the region `{0}` is in no master: put <Master> around it")]
    NoMaster(&'static str),
}
