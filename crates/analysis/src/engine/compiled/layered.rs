//! A compiled question laid out for passes: level by level, in the caller's components.

use std::ops::Range;

use netrel_bdd::{Budget, Diagram, Lease, LimitError};
use netrel_graph::Component;

use crate::engine::rewriting::Rewriting;

/// The function that is true where the first terminal reaches all the terminals.
#[derive(Clone, Debug)]
pub(crate) struct Compiled {
    pub(crate) diagram: Diagram,
    /// The component that each of the diagram's variables stands for. A component that cannot
    /// matter may be missing. One that cannot fail may be listed, even twice, but is never tested.
    pub(crate) variables: Vec<Component>,
}

/// The index of the node that stands for failure.
pub(crate) const FAILED: u32 = 0;
/// The index of the node that stands for success.
pub(crate) const WORKING: u32 = 1;

/// A node of the diagram, or one of its two sinks.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    /// 0 for a sink, and otherwise 1 more than the index of its level.
    pub(crate) height: u32,
    /// The nodes that follow if the component is down, and if it is up.
    pub(crate) next: [u32; 2],
}

/// The nodes that test one component.
#[derive(Clone, Debug)]
pub(crate) struct Level {
    pub(crate) component: Component,
    pub(crate) nodes: Range<usize>,
}

#[derive(Debug)]
pub(crate) struct Layered {
    /// Children come before their parents.
    pub(crate) nodes: Vec<Node>,
    /// From the sinks up to the root. A component that cannot matter has none.
    pub(crate) levels: Vec<Level>,
    pub(crate) root: u32,
    _memory: Lease,
}

impl Layered {
    pub(crate) fn new(compiled: Compiled, budget: &Budget) -> Result<Self, LimitError> {
        let Compiled { diagram, variables } = compiled;
        let (mut memory, mut original) = (budget.lease(), budget.lease());
        original.resize(diagram.node_count() * size_of::<netrel_bdd::Node>())?;
        let (mut nodes, mut levels) = (Vec::new(), Vec::<Level>::new());
        memory.reserve(&mut nodes, diagram.node_count() + 2)?;
        nodes.extend([FAILED, WORKING].map(|sink| Node { height: 0, next: [sink; 2] }));
        for (id, node) in diagram.nodes() {
            let (component, end) = (variables[node.variable()], id.index() + 1);
            match levels.last_mut() {
                Some(level) if level.component == component => level.nodes.end = end,
                _ => memory.push(&mut levels, Level { component, nodes: id.index()..end })?,
            }
            let next = [node.low(), node.high()].map(|child| child.index() as u32);
            nodes.push(Node { height: levels.len() as u32, next });
        }
        Ok(Self { nodes, levels, root: diagram.root().index() as u32, _memory: memory })
    }

    /// The same in the caller's components: each test of a segment becomes a chain of tests of
    /// those of its members that `can_fail`.
    pub(crate) fn of_members(
        compiled: Compiled,
        rewriting: &Rewriting<'_>,
        can_fail: &dyn Fn(Component) -> bool,
        budget: &Budget,
    ) -> Result<Self, LimitError> {
        let merged = Self::new(compiled, budget)?;
        if !rewriting.has_segments() {
            return Ok(merged);
        }
        let (mut memory, mut scratch) = (budget.lease(), budget.lease());
        let (mut nodes, mut levels) = (merged.nodes[..2].to_vec(), Vec::new());
        // For each of the segments' nodes, the top of its chain so far.
        let mut tops = vec![FAILED, WORKING];
        scratch.reserve(&mut tops, merged.nodes.len())?;
        for level in &merged.levels {
            let own = &merged.nodes[level.nodes.clone()];
            for node in own {
                tops.push(tops[node.next[1] as usize]);
            }
            let members = rewriting.members(&level.component).iter().rev();
            for &component in members.filter(|&&member| can_fail(member)) {
                budget.check()?;
                let added = nodes.len()..nodes.len() + own.len();
                u32::try_from(added.end).map_err(|_| budget.out_of_memory())?;
                memory.push(&mut levels, Level { component, nodes: added })?;
                for (index, node) in level.nodes.clone().zip(own) {
                    let next = [tops[node.next[0] as usize], tops[index]];
                    tops[index] = nodes.len() as u32;
                    memory.push(&mut nodes, Node { height: levels.len() as u32, next })?;
                }
            }
        }
        Ok(Self { nodes, levels, root: tops[merged.root as usize], _memory: memory })
    }

    #[inline]
    pub(crate) fn node(&self, index: u32) -> Node {
        self.nodes[index as usize]
    }

    /// The component that the nodes of a height above 0 test.
    #[inline]
    pub(crate) fn component(&self, height: u32) -> Component {
        self.levels[height as usize - 1].component
    }

    /// Whether the network works when just the components that are `up` do.
    pub(crate) fn works(&self, mut up: impl FnMut(Component) -> bool) -> bool {
        let mut at = self.root;
        while at > WORKING {
            let Node { height, next } = self.node(at);
            at = next[usize::from(up(self.component(height)))];
        }
        at == WORKING
    }
}
