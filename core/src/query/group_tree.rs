//! Groups within groups, and how many rows each has.

/// A query with more groups than this is not grouped.
pub const MAX_GROUPS: usize = 50_000;

/// A group's place in its tree. It stays the same when others are added.
pub type GroupId = usize;

#[derive(Clone, Debug, Default)]
struct Node {
    parent: GroupId,
    depth: usize,
    text: Box<str>,
    rows: usize,
    children: Vec<GroupId>,
}

/// See the module's description. In the grouped order, each group's rows stand together.
#[derive(Clone, Debug)]
pub struct GroupTree {
    levels: usize,
    /// A parent comes before its children.
    nodes: Vec<Node>,
}

impl GroupTree {
    /// The group of all rows, which is the only one where there is no grouping.
    pub const ALL: GroupId = 0;

    pub(super) fn new(levels: usize) -> Self {
        Self { levels, nodes: vec![Node::default()] }
    }

    /// The number of fields that it groups by.
    pub fn levels(&self) -> usize {
        self.levels
    }

    /// The number of groups, with [`ALL`](Self::ALL).
    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    /// From 1 for the outermost groups.
    pub fn depth(&self, group: GroupId) -> usize {
        self.nodes[group].depth
    }

    /// Whether it holds rows, and not groups.
    pub fn is_innermost(&self, group: GroupId) -> bool {
        self.depth(group) == self.levels
    }

    /// What its rows have in its level's field.
    pub fn text(&self, group: GroupId) -> &str {
        &self.nodes[group].text
    }

    /// The number of its rows. One that has lost them all stays in the tree.
    pub fn rows(&self, group: GroupId) -> usize {
        self.nodes[group].rows
    }

    /// In order.
    pub fn children(&self, group: GroupId) -> &[GroupId] {
        &self.nodes[group].children
    }

    /// A group, its parent, and so on up to [`ALL`](Self::ALL).
    pub fn upward(&self, group: GroupId) -> impl Iterator<Item = GroupId> + '_ {
        std::iter::successors(Some(group), |group| self.parent(*group))
    }

    pub(super) fn parent(&self, group: GroupId) -> Option<GroupId> {
        if group == Self::ALL { None } else { Some(self.nodes[group].parent) }
    }

    /// The texts of the groups around it and its own, the outermost first. They name it across reloads.
    pub fn path(&self, group: GroupId) -> Vec<String> {
        let texts = self.upward(group).take(self.depth(group)).map(|group| self.text(group).into());
        let mut path: Vec<String> = texts.collect();
        path.reverse();
        path
    }

    /// The innermost groups, in order.
    pub fn innermost(&self) -> Vec<GroupId> {
        let mut groups = vec![Self::ALL];
        for _ in 0..self.levels {
            groups = groups.iter().flat_map(|group| self.children(*group)).copied().collect();
        }
        groups
    }

    /// Adds an empty group after its parent's others.
    pub(super) fn add(&mut self, parent: GroupId, text: &str) -> GroupId {
        let group = self.nodes.len();
        self.nodes.push(Node { parent, depth: self.depth(parent) + 1, text: text.into(), ..Node::default() });
        self.nodes[parent].children.push(group);
        group
    }

    /// Changes the number of rows in a group and in those around it.
    pub(super) fn add_rows(&mut self, group: GroupId, rows: isize) {
        let mut next = Some(group);
        while let Some(group) = next {
            self.nodes[group].rows = self.nodes[group].rows.saturating_add_signed(rows);
            next = self.parent(group);
        }
    }

    /// `order` has the children's present places.
    pub(super) fn reorder_children(&mut self, group: GroupId, order: &[u32]) {
        let children = &mut self.nodes[group].children;
        *children = order.iter().map(|place| children[*place as usize]).collect();
    }
}
