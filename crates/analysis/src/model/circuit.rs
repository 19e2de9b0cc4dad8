//! A compiled question laid out for passes: level by level, in the caller's components.

use std::ops::Range;

use netrel_bdd::{Budget, Lease, LimitError};
use netrel_graph::{Component, Network, VertexId};

use crate::{
    AnalysisError, Options,
    compiled::{Compiled, Plan},
};

/// The index of the gate that stands for failure.
pub(crate) const FAILED: u32 = 0;
/// The index of the gate that stands for success.
pub(crate) const WORKING: u32 = 1;

/// A node of the diagram, or one of its two sinks.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Gate {
    /// 0 for a sink, and otherwise 1 more than the index of its level.
    pub(crate) height: u32,
    /// The gates that follow if the component is down, and if it is up.
    pub(crate) next: [u32; 2],
}

/// The gates that test one component.
#[derive(Clone, Debug)]
pub(crate) struct Level {
    pub(crate) component: Component,
    pub(crate) gates: Range<usize>,
}

#[derive(Debug)]
pub(crate) struct Circuit {
    /// Children come before their parents.
    pub(crate) gates: Vec<Gate>,
    /// From the sinks up to the root. A component that cannot matter has none.
    pub(crate) levels: Vec<Level>,
    pub(crate) root: u32,
    _memory: Lease,
}

impl Circuit {
    /// The exact circuit. Components for which `can_fail` is false are taken to be up.
    pub(crate) fn compile(
        network: &Network,
        terminals: &[VertexId],
        can_fail: &dyn Fn(Component) -> bool,
        options: &Options,
        budget: &Budget,
    ) -> Result<Self, AnalysisError> {
        options.check(network)?;
        let plan = Plan::new(network, terminals, can_fail, options, budget)?;
        Ok(Self::new(plan.compile_unless_hopeless(budget)?, budget)?)
    }

    pub(crate) fn new(compiled: Compiled, budget: &Budget) -> Result<Self, LimitError> {
        let Compiled { diagram, variables } = compiled;
        let (mut memory, mut original) = (budget.lease(), budget.lease());
        original.resize(diagram.node_count() * size_of::<netrel_bdd::Node>())?;
        let (mut gates, mut levels) = (Vec::new(), Vec::<Level>::new());
        memory.reserve(&mut gates, diagram.node_count() + 2)?;
        gates.extend([FAILED, WORKING].map(|sink| Gate { height: 0, next: [sink; 2] }));
        for (id, node) in diagram.nodes() {
            let (component, end) = (variables[node.variable()], id.index() + 1);
            match levels.last_mut() {
                Some(level) if level.component == component => level.gates.end = end,
                _ => memory.push(&mut levels, Level { component, gates: id.index()..end })?,
            }
            let next = [node.low(), node.high()].map(|child| child.index() as u32);
            gates.push(Gate { height: levels.len() as u32, next });
        }
        Ok(Self { gates, levels, root: diagram.root().index() as u32, _memory: memory })
    }

    #[inline]
    pub(crate) fn gate(&self, index: u32) -> Gate {
        self.gates[index as usize]
    }

    /// The component that the gates of a height above 0 test.
    #[inline]
    pub(crate) fn component(&self, height: u32) -> Component {
        self.levels[height as usize - 1].component
    }

    /// Whether the network works when just the components that are `up` do.
    pub(crate) fn works(&self, mut up: impl FnMut(Component) -> bool) -> bool {
        let mut at = self.root;
        while at > WORKING {
            let Gate { height, next } = self.gate(at);
            at = next[usize::from(up(self.component(height)))];
        }
        at == WORKING
    }
}
