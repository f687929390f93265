//! What a list tells its engine: the rows, and how to lay them out.

use formwork_core::{list::Wanted, path::Id};
use leptos::prelude::*;
use std::{any::Any, ops::Range};
use web_sys::HtmlElement;

/// An item on its way to a row.
pub(crate) struct Item {
    pub index: usize,
    pub wanted: Wanted,
    /// Its size, if the app knows it.
    pub size: Option<f64>,
    pub value: Box<dyn Any>,
}

/// Gives a built row another item.
pub(crate) type Bind = Box<dyn Fn(Item)>;

/// A source and a template, of any type.
pub(crate) trait Rows: Send + Sync {
    /// Tracks every change to the data.
    fn len(&self) -> usize;
    fn is_complete(&self) -> bool;
    /// Tracked.
    fn is_busy(&self) -> bool;
    /// When this changes, the rows are others, and show from the start.
    fn restarts(&self) -> u32;
    fn show(&self, range: Range<usize>);
    fn key(&self, index: usize) -> Option<Id>;
    fn item(&self, index: usize) -> Item;
    fn build(&self, item: Item) -> (Option<Bind>, AnyView);
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sizing {
    Fixed(f64),
    /// With the estimate, if the app gave one.
    Known(Option<f64>),
    Measured(Option<f64>),
    /// The least width and the height.
    Tiles(f64, f64),
}

/// What the rows are to assistive technology.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    List,
    ListBox,
    Tree,
    Grid,
}

impl Role {
    /// A row's ARIA role.
    pub fn of_row(self) -> &'static str {
        match self {
            Self::List => "listitem",
            Self::ListBox => "option",
            Self::Tree => "treeitem",
            Self::Grid => "row",
        }
    }

    /// Whether a row's place is its index among all rows. A tree's is among its siblings.
    pub(super) fn is_flat(self) -> bool {
        matches!(self, Self::List | Self::ListBox)
    }
}

/// Runs in each new row's owner, with its element and what it shows.
pub(crate) type Decorate = Box<dyn Fn(&HtmlElement, Shown) + Send + Sync>;

/// The rows that are to show now.
pub(crate) struct Sight<'a> {
    pub rows: Range<usize>,
    /// The first one's place in `rows_element`.
    pub top: f64,
    /// The last step was a view or more, so that none of them showed before.
    pub is_jump: bool,
    pub is_built: &'a dyn Fn(usize) -> bool,
    pub rows_element: &'a HtmlElement,
}

/// May paint the rows in a cheaper way. It then gives those that must still be built.
pub(crate) type Sketch = Box<dyn Fn(Sight) -> Option<Vec<usize>> + Send + Sync>;

/// Finds a key's index, in place of the engine's own search.
#[derive(Clone, Copy)]
pub(crate) struct IndexOf {
    pub find: Callback<Id, Option<usize>>,
    /// How many of the keys that were in view it is asked for, after the data has changed.
    pub most_tries: usize,
}

impl IndexOf {
    /// One that is quick enough to be asked for every key.
    pub fn lookup(find: Callback<Id, Option<usize>>) -> Self {
        Self { find, most_tries: usize::MAX }
    }
}

pub(crate) struct Options {
    pub rows: std::sync::Arc<dyn Rows>,
    pub sizing: Sizing,
    pub role: Role,
    pub axis: Axis,
    pub in_window: bool,
    /// The header and the footer stay in view, and cover its ends.
    pub has_sticky_ends: bool,
    pub recycle: bool,
    pub stick_to_end: bool,
    pub group_header: Option<Callback<usize, Option<usize>>>,
    pub index_of: Option<IndexOf>,
    pub decorate: Option<Decorate>,
    pub sketch: Option<Sketch>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Axis {
    Vertical,
    Horizontal,
}

impl Axis {
    /// In whole pixels, and unlike a bounding box not scaled by a transform above.
    pub fn size_of(self, element: &HtmlElement) -> f64 {
        f64::from(if self == Self::Vertical { element.offset_height() } else { element.offset_width() })
    }

    pub fn size_property(self) -> &'static str {
        if self == Self::Vertical { "height" } else { "width" }
    }
}

/// The index and key of what a row shows. A stand-in has no key.
pub(crate) type Shown = ArcRwSignal<(usize, Option<Id>)>;
