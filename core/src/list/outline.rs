//! A tree as the rows of a list.
//!
//! Each branch sums its children's rows in a Fenwick tree. So finding a row, or opening a node, costs by
//! the node's depth and the logarithm of its siblings, and never by the size of the whole.

use crate::path::{Id, Path};
use rustc_hash::FxHashMap;

/// A node of an [`Outline`]. It holds until its parent's children are replaced.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NodeIndex(u32);

impl NodeIndex {
    /// The node above the top ones. It is always open, and has no row.
    pub const ROOT: Self = Self(0);
}

/// What a row shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Line {
    /// This node.
    Node(NodeIndex),
    /// That this open node's children are not there.
    StandIn(NodeIndex),
}

/// An item that is to become a node.
pub struct Seed<T> {
    /// No other node may have it.
    pub key: Id,
    /// The app's value.
    pub item: T,
    /// Whether it can be opened.
    pub is_branch: bool,
}

/// Why a branch's children are not there.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Lack {
    /// Nobody has asked for them.
    #[default]
    Unasked,
    /// The request with this number is running.
    Loading(u64),
    /// With the cause.
    Failed(Box<str>),
}

/// Where a node stands, as assistive technology is told.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Standing {
    /// From 1.
    pub level: u32,
    /// Among its siblings, from 1.
    pub position: u32,
    /// It and its siblings.
    pub siblings: u32,
    /// `None` for a leaf.
    pub is_open: Option<bool>,
}

struct Node<T> {
    key: Id,
    /// The root and a freed node have none.
    item: Option<T>,
    parent: NodeIndex,
    place: u32,
    level: u32,
    /// A leaf has none.
    branch: Option<Box<Branch>>,
}

struct Branch {
    is_open: bool,
    children: Result<Children, Lack>,
}

impl Branch {
    fn closed() -> Box<Self> {
        Box::new(Self { is_open: false, children: Err(Lack::Unasked) })
    }
}

struct Children {
    nodes: Vec<NodeIndex>,
    /// The entry at `n - 1` sums the rows of as many children, up to the `n`th, as `n`'s lowest bit says.
    sums: Vec<u32>,
    rows: u32,
}

fn lowest_bit(number: usize) -> usize {
    1 << number.trailing_zeros()
}

impl Children {
    /// Each starts closed, with one row.
    fn new(nodes: Vec<NodeIndex>) -> Self {
        let sums = (1..=nodes.len()).map(|number| lowest_bit(number) as u32).collect();
        Self { rows: nodes.len() as u32, nodes, sums }
    }

    fn grow(&mut self, place: usize, by: i32) {
        self.rows = self.rows.wrapping_add_signed(by);
        let mut number = place + 1;
        while let Some(sum) = self.sums.get_mut(number - 1) {
            *sum = sum.wrapping_add_signed(by);
            number += lowest_bit(number);
        }
    }

    fn rows_before(&self, place: usize) -> u32 {
        let mut rows = 0;
        let mut number = place;
        while number > 0 {
            rows += self.sums[number - 1];
            number -= lowest_bit(number);
        }
        rows
    }

    /// The child whose rows hold this one, and which of its rows that is.
    fn holding(&self, mut row: u32) -> Option<(NodeIndex, u32)> {
        let mut place = 0;
        for level in (0..=self.sums.len().checked_ilog2()?).rev() {
            let next = place + (1 << level);
            if let Some(sum) = self.sums.get(next - 1).filter(|sum| **sum <= row) {
                row -= sum;
                place = next;
            }
        }
        Some((*self.nodes.get(place)?, row))
    }
}

/// See the module's description.
pub struct Outline<T> {
    nodes: Vec<Node<T>>,
    freed: Vec<NodeIndex>,
    by_key: FxHashMap<Id, NodeIndex>,
}

impl<T> Default for Outline<T> {
    fn default() -> Self {
        let branch = Some(Box::new(Branch { is_open: true, children: Err(Lack::Unasked) }));
        let root = Node { key: "".into(), item: None, parent: NodeIndex::ROOT, place: 0, level: 0, branch };
        Self { nodes: vec![root], freed: Vec::new(), by_key: FxHashMap::default() }
    }
}

impl<T> Outline<T> {
    fn node(&self, index: NodeIndex) -> &Node<T> {
        &self.nodes[index.0 as usize]
    }

    fn loaded(&self, index: NodeIndex) -> Option<&Children> {
        self.node(index).branch.as_ref()?.children.as_ref().ok()
    }

    fn rows_below(&self, index: NodeIndex) -> u32 {
        match &self.node(index).branch {
            Some(branch) if branch.is_open => branch.children.as_ref().map_or(1, |children| children.rows),
            _ => 0,
        }
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows_below(NodeIndex::ROOT) as usize
    }

    /// What a row shows.
    pub fn line(&self, row: usize) -> Option<Line> {
        if row >= self.rows() {
            return None;
        }
        let mut parent = NodeIndex::ROOT;
        let mut row = row as u32;
        while let Some(children) = self.loaded(parent) {
            let (child, within) = children.holding(row)?;
            if within == 0 {
                return Some(Line::Node(child));
            }
            parent = child;
            row = within - 1;
        }
        Some(Line::StandIn(parent))
    }

    /// A node's row, unless it lies in a closed one.
    pub fn row_of(&self, index: NodeIndex) -> Option<usize> {
        let mut rows_to_here = 0;
        for step in self.upward(index) {
            let Node { parent, place, .. } = *self.node(step);
            if !self.is_open(parent) {
                return None;
            }
            rows_to_here += self.loaded(parent)?.rows_before(place as usize) as usize + 1;
        }
        rows_to_here.checked_sub(1)
    }

    /// A node and those above it, without the root.
    pub fn upward(&self, index: NodeIndex) -> impl Iterator<Item = NodeIndex> {
        std::iter::successors(Some(index), |index| Some(self.parent(*index)))
            .take_while(|index| *index != NodeIndex::ROOT)
    }

    /// The loaded node with a key.
    pub fn find(&self, key: &Id) -> Option<NodeIndex> {
        self.by_key.get(key).copied()
    }

    /// A node's key.
    pub fn key(&self, index: NodeIndex) -> &Id {
        &self.node(index).key
    }

    /// The keys from a top node down to this one.
    pub fn path(&self, index: NodeIndex) -> Path {
        let steps: Vec<NodeIndex> = self.upward(index).collect();
        let mut path = Path::root();
        for step in steps.into_iter().rev() {
            path.push(self.key(step));
        }
        path
    }

    /// A node's item. The root has none.
    pub fn item(&self, index: NodeIndex) -> Option<&T> {
        self.node(index).item.as_ref()
    }

    /// A node's parent.
    pub fn parent(&self, index: NodeIndex) -> NodeIndex {
        self.node(index).parent
    }

    /// A node's children, as far as they are loaded.
    pub fn children(&self, index: NodeIndex) -> &[NodeIndex] {
        self.loaded(index).map_or(&[], |children| &children.nodes)
    }

    /// Why a branch has no children to show, if that is so.
    pub fn lack(&self, index: NodeIndex) -> Option<&Lack> {
        self.node(index).branch.as_ref()?.children.as_ref().err()
    }

    /// Whether a node is an open branch.
    pub fn is_open(&self, index: NodeIndex) -> bool {
        self.node(index).branch.as_ref().is_some_and(|branch| branch.is_open)
    }

    /// Where a row stands.
    pub fn standing(&self, line: Line) -> Standing {
        match line {
            Line::StandIn(parent) => {
                Standing { level: self.node(parent).level + 1, position: 1, siblings: 1, is_open: None }
            }
            Line::Node(index) => {
                let node = self.node(index);
                Standing {
                    level: node.level,
                    position: node.place + 1,
                    siblings: self.children(node.parent).len() as u32,
                    is_open: node.branch.as_ref().map(|branch| branch.is_open),
                }
            }
        }
    }

    /// Opens or closes a branch.
    pub fn set_open(&mut self, index: NodeIndex, is_open: bool) {
        self.change(index, |branch| branch.is_open = is_open);
    }

    /// Lets a leaf have children.
    pub fn make_branch(&mut self, index: NodeIndex) {
        self.nodes[index.0 as usize].branch.get_or_insert_with(Branch::closed);
    }

    /// Drops all below a branch, and says why it has nothing.
    pub fn set_lack(&mut self, index: NodeIndex, lack: Lack) {
        self.free_below(index);
        self.change(index, |branch| branch.children = Err(lack));
    }

    /// Replaces a branch's children with closed ones. Gives the keys that are in use, whose items are left out.
    pub fn set_children(&mut self, parent: NodeIndex, seeds: impl IntoIterator<Item = Seed<T>>) -> Vec<Id> {
        self.free_below(parent);
        let level = self.node(parent).level + 1;
        let mut nodes = Vec::new();
        let mut doubled = Vec::new();
        for Seed { key, item, is_branch } in seeds {
            if self.by_key.contains_key(&key) {
                doubled.push(key);
                continue;
            }
            let branch = if is_branch { Some(Branch::closed()) } else { None };
            nodes.push(self.add(Node {
                key,
                item: Some(item),
                parent,
                place: nodes.len() as u32,
                level,
                branch,
            }));
        }
        self.change(parent, |branch| branch.children = Ok(Children::new(nodes)));
        doubled
    }

    fn add(&mut self, node: Node<T>) -> NodeIndex {
        let index = self.freed.pop().unwrap_or(NodeIndex(self.nodes.len() as u32));
        self.by_key.insert(node.key.clone(), index);
        match self.nodes.get_mut(index.0 as usize) {
            Some(freed) => *freed = node,
            None => self.nodes.push(node),
        }
        index
    }

    fn free_below(&mut self, parent: NodeIndex) {
        let mut waiting = self.children(parent).to_vec();
        while let Some(index) = waiting.pop() {
            waiting.extend(self.children(index));
            let node = &mut self.nodes[index.0 as usize];
            node.item = None;
            node.branch = None;
            self.by_key.remove(&node.key);
            self.freed.push(index);
        }
    }

    /// Changes a branch, and tells those above how many rows it has gained.
    fn change(&mut self, mut index: NodeIndex, change: impl FnOnce(&mut Branch)) {
        let before = self.rows_below(index);
        let Some(branch) = &mut self.nodes[index.0 as usize].branch else { return };
        change(branch);
        let gained = self.rows_below(index) as i32 - before as i32;
        while index != NodeIndex::ROOT {
            let Node { parent, place, .. } = *self.node(index);
            let Some(Branch { is_open, children: Ok(children) }) =
                self.nodes[parent.0 as usize].branch.as_deref_mut()
            else {
                return;
            };
            children.grow(place as usize, gained);
            if !*is_open {
                return;
            }
            index = parent;
        }
    }
}
