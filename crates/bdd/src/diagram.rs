//! The finished, immutable diagram.

use crate::{Budget, LimitError};

/// A node of a [`Diagram`], or one of its two sinks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub(crate) u32);

impl NodeId {
    /// The sink of the assignments that make the function false. Its index is 0.
    pub const FALSE: Self = Self(0);
    /// The sink of the assignments that make the function true. Its index is 1.
    pub const TRUE: Self = Self(1);

    /// The position among a diagram's sinks and nodes, for tables of a value per node.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// Whether this is [`FALSE`](Self::FALSE) or [`TRUE`](Self::TRUE).
    #[inline]
    pub const fn is_sink(self) -> bool {
        self.0 < 2
    }
}

/// A test of one variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Node {
    pub(crate) variable: u32,
    pub(crate) low: NodeId,
    pub(crate) high: NodeId,
}

impl Node {
    /// The variable tested. Variables increase along every path from the root.
    #[inline]
    pub const fn variable(self) -> usize {
        self.variable as usize
    }

    /// What remains of the function if the variable is false.
    #[inline]
    pub const fn low(self) -> NodeId {
        self.low
    }

    /// What remains of the function if the variable is true.
    #[inline]
    pub const fn high(self) -> NodeId {
        self.high
    }
}

/// The probabilities of true and of false, kept apart so that neither is ever `1 - ` the other.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Odds {
    /// The probability of true.
    pub p: f64,
    /// The probability of false.
    pub q: f64,
}

/// A Boolean function as a reduced ordered binary decision diagram, without complement edges.
///
/// Every node is reachable from the root. Nodes are stored by decreasing variable, so one pass
/// over [`nodes`](Self::nodes) meets children before their parents.
#[derive(Clone, Debug)]
pub struct Diagram {
    /// The node with index `i` is at `i - 2`.
    nodes: Vec<Node>,
    root: NodeId,
    variable_count: usize,
}

impl Diagram {
    /// Wraps nodes that already keep the promises in the type's description.
    pub(crate) fn from_reduced(nodes: Vec<Node>, root: NodeId, variable_count: usize) -> Self {
        debug_assert!(nodes.is_sorted_by(|a, b| a.variable >= b.variable));
        Self { nodes, root, variable_count }
    }

    /// The diagram with these nodes, each a variable and the indices of its low and its high child.
    /// They are in the order of [`nodes`](Self::nodes), so the last is the root.
    ///
    /// It is `None` if there is no node, or they are not those of a reduced ordered diagram.
    pub fn from_nodes(
        variable_count: usize,
        listed: impl IntoIterator<Item = (usize, [usize; 2])>,
    ) -> Option<Self> {
        let (mut nodes, mut has_parent) = (Vec::<Node>::new(), vec![true; 2]);
        for (variable, children) in listed {
            let is_below = |child: usize| {
                child < 2 || nodes.get(child - 2).is_some_and(|own| own.variable() > variable)
            };
            let most = nodes.last().map_or(variable_count.checked_sub(1)?, |own| own.variable());
            if variable > most || children[0] == children[1] || !children.into_iter().all(is_below)
            {
                return None;
            }
            (has_parent[children[0]], has_parent[children[1]]) = (true, true);
            has_parent.push(false);
            let [low, high] = children.map(|child| NodeId(child as u32));
            nodes.push(Node { variable: variable.try_into().ok()?, low, high });
        }
        let is_distinct = |level: &[Node]| {
            let mut children: Vec<_> = level.iter().map(|node| (node.low, node.high)).collect();
            children.sort_unstable();
            children.is_sorted_by(|a, b| a < b)
        };
        let (root, others) = (has_parent.len() - 1, &has_parent[..has_parent.len() - 1]);
        let is_valid = !nodes.is_empty()
            && !others.contains(&false)
            && nodes.chunk_by(|a, b| a.variable == b.variable).all(is_distinct);
        is_valid.then_some(Self { nodes, root: NodeId(root.try_into().ok()?), variable_count })
    }

    /// The function of `variable_count` variables that is always `value`.
    pub fn constant(value: bool, variable_count: usize) -> Self {
        Self::from_reduced(Vec::new(), NodeId(u32::from(value)), variable_count)
    }

    /// The function that is true where all of `parts` are. They share no variables:
    /// each part's are numbered after those of the parts before it.
    ///
    /// # Errors
    /// If the budget has no room for the result.
    pub fn conjunction(parts: &[Self], budget: &Budget) -> Result<Self, LimitError> {
        let variable_count = parts.iter().map(Self::variable_count).sum();
        if parts.iter().any(|part| part.root == NodeId::FALSE) {
            return Ok(Self::constant(false, variable_count));
        }
        let node_count: usize = parts.iter().map(Self::node_count).sum();
        if u32::try_from((node_count + 2).max(variable_count)).is_err() {
            return Err(budget.out_of_memory());
        }
        let (mut nodes, mut root, mut first_variable) = (Vec::new(), NodeId::TRUE, variable_count);
        budget.lease().reserve(&mut nodes, node_count)?;
        for part in parts.iter().rev() {
            first_variable -= part.variable_count;
            let (rest, offset) = (root, nodes.len() as u32);
            let moved = |id| match id {
                NodeId::FALSE => NodeId::FALSE,
                NodeId::TRUE => rest,
                NodeId(index) => NodeId(index + offset),
            };
            nodes.extend(part.nodes.iter().map(|node| Node {
                variable: node.variable + first_variable as u32,
                low: moved(node.low),
                high: moved(node.high),
            }));
            root = moved(part.root);
        }
        Ok(Self::from_reduced(nodes, root, variable_count))
    }

    /// The node that stands for the whole function.
    pub fn root(&self) -> NodeId {
        self.root
    }

    /// The number of variables, including those that no node tests.
    pub fn variable_count(&self) -> usize {
        self.variable_count
    }

    /// The number of nodes, without the sinks.
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// The node with this id, unless it is a sink or not of this diagram.
    #[inline]
    pub fn node(&self, id: NodeId) -> Option<Node> {
        self.nodes.get(id.index().wrapping_sub(2)).copied()
    }

    /// The nodes, children before parents. Their indices run from 2 upwards.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = (NodeId, Node)> + ExactSizeIterator {
        self.nodes.iter().enumerate().map(|(place, &node)| (NodeId(place as u32 + 2), node))
    }

    /// The function's value where each variable is `value(variable)`.
    pub fn evaluate(&self, mut value: impl FnMut(usize) -> bool) -> bool {
        let mut at = self.root;
        while let Some(node) = self.node(at) {
            at = if value(node.variable()) { node.high } else { node.low };
        }
        at == NodeId::TRUE
    }

    /// The odds of the function where the variables are independent, with `odds(variable)` each.
    ///
    /// It takes one pass and sixteen bytes a node.
    pub fn probability(&self, mut odds: impl FnMut(usize) -> Odds) -> Odds {
        let mut values = Vec::with_capacity(self.nodes.len() + 2);
        values.extend([Odds { p: 0.0, q: 1.0 }, Odds { p: 1.0, q: 0.0 }]);
        for level in self.nodes.chunk_by(|a, b| a.variable == b.variable) {
            let Odds { p, q } = odds(level[0].variable());
            for node in level {
                let (low, high) = (values[node.low.index()], values[node.high.index()]);
                values.push(Odds { p: p * high.p + q * low.p, q: p * high.q + q * low.q });
            }
        }
        values[self.root.index()]
    }
}
