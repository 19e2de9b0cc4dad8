//! A compiled question laid out for passes: level by level, in the caller's components.

use std::ops::Range;

use netrel_bdd::{Budget, Diagram, Lease, LimitError};
use netrel_graph::Component;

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
