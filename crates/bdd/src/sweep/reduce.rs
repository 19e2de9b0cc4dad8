//! The arcs that a sweep records, and their reduction to a diagram.

use super::mix;
use crate::{Budget, Diagram, Lease, LimitError, Node, NodeId};

/// A name for what remains of the function from some state on, given before its node is known.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Handle(u32);

impl Handle {
    pub(super) const FALSE: Self = Self(0);
    pub(super) const TRUE: Self = Self(1);
}

/// A handle's test of a variable: where false and true lead.
struct Branch {
    from: Handle,
    to: [Handle; 2],
}

/// An unreduced diagram.
pub(super) struct Arcs {
    branches: Vec<Branch>,
    /// Where each level's branches end.
    level_ends: Vec<usize>,
    /// Each handle's node. It is the false sink until a branch of the handle is reduced.
    nodes_by_handle: Vec<NodeId>,
    lease: Lease,
    budget: Budget,
}

impl Arcs {
    pub(super) fn new(budget: &Budget) -> Self {
        Self {
            branches: Vec::new(),
            level_ends: Vec::new(),
            nodes_by_handle: vec![NodeId::FALSE, NodeId::TRUE],
            lease: budget.lease(),
            budget: budget.clone(),
        }
    }

    #[inline]
    pub(super) fn fresh_handle(&mut self) -> Result<Handle, LimitError> {
        let index = u32::try_from(self.nodes_by_handle.len());
        let handle = Handle(index.map_err(|_| self.budget.out_of_memory())?);
        self.lease.push(&mut self.nodes_by_handle, NodeId::FALSE)?;
        Ok(handle)
    }

    /// Adds a branch whose arcs both lead to the false sink. A handle has at most one.
    #[inline]
    pub(super) fn add_branch(&mut self, from: Handle) -> Result<u32, LimitError> {
        self.lease.push(&mut self.branches, Branch { from, to: [Handle::FALSE; 2] })?;
        Ok((self.branches.len() - 1) as u32)
    }

    #[inline]
    pub(super) fn aim(&mut self, branch: u32, value: bool, to: Handle) {
        self.branches[branch as usize].to[usize::from(value)] = to;
    }

    pub(super) fn settle_as_true(&mut self, handle: Handle) {
        self.nodes_by_handle[handle.0 as usize] = NodeId::TRUE;
    }

    pub(super) fn end_level(&mut self) {
        self.level_ends.push(self.branches.len());
    }

    /// Merges equal nodes and skips needless tests, from the last level up.
    pub(super) fn reduce(mut self, root: Handle, budget: &Budget) -> Result<Diagram, LimitError> {
        let levels = self.level_ends.len();
        let (mut nodes, mut unique) = (Vec::<Node>::new(), Vec::new());
        for level in (0..levels).rev() {
            budget.report("reducing", levels - 1 - level, Some(levels), nodes.len())?;
            let start = level.checked_sub(1).map_or(0, |above| self.level_ends[above]);
            let branches = &self.branches[start..self.level_ends[level]];
            let slots = (branches.len() * 3).next_power_of_two();
            unique.clear();
            self.lease.reserve(&mut unique, slots)?;
            unique.resize(slots, NodeId::FALSE);
            for branch in branches {
                let [low, high] = branch.to.map(|to| self.nodes_by_handle[to.0 as usize]);
                let node = Node { variable: level as u32, low, high };
                let mut slot = mix(low.0.into(), high.0.into()) as usize & (slots - 1);
                self.nodes_by_handle[branch.from.0 as usize] = loop {
                    match unique[slot] {
                        _ if low == high => break low,
                        NodeId::FALSE => {
                            unique[slot] = NodeId(nodes.len() as u32 + 2);
                            self.lease.push(&mut nodes, node)?;
                            break unique[slot];
                        }
                        id if nodes[id.index() - 2] == node => break id,
                        _ => slot = (slot + 1) & (slots - 1),
                    }
                };
            }
        }
        nodes.shrink_to_fit();
        Ok(Diagram::from_reduced(nodes, self.nodes_by_handle[root.0 as usize], levels))
    }
}
