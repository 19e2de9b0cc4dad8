//! How an answer was reached.

use std::{borrow::Cow, fmt};

use netrel_graph::EdgeId;

/// What did the main work behind an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// Only steps that need no table of states: reductions, contraction, and the first bounds.
    Reduction,
    /// The sweep along an order of the edges.
    Sweep,
    /// Tables on an elimination tree.
    Tree,
    /// A sweep that was compiled into a diagram.
    Bdd,
    /// Edge expansion.
    EdgeExpansion,
    /// Enhanced node expansion.
    NodeExpansion,
    /// Factoring on shortest routes, for hop counts.
    Factoring,
    /// Scenarios drawn at random, where no other algorithm has added to the first bounds.
    Sampling,
    /// The sweep whose levels are dense matrices. Its states are their cells.
    DenseSweep,
}

impl Algorithm {
    /// The name in results, such as `sweep` or `edge-expansion`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Reduction => "reduction",
            Self::Sweep => "sweep",
            Self::Tree => "tree",
            Self::Bdd => "bdd",
            Self::EdgeExpansion => "edge-expansion",
            Self::NodeExpansion => "node-expansion",
            Self::Factoring => "factoring",
            Self::Sampling => "sampling",
            Self::DenseSweep => "dense-sweep",
        }
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// How an answer was reached. It may change from one release to the next, though the answer stays.
///
/// Where a network falls into independent parts, this describes the widest. Where several
/// algorithms were tried on it, this describes the one whose bounds were closest.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Approach {
    pub(super) algorithm: Algorithm,
    pub(super) width: usize,
    pub(super) order_name: Option<Cow<'static, str>>,
    pub(super) edge_order: Vec<EdgeId>,
    pub(super) merges: usize,
}

impl Approach {
    pub(crate) const REDUCTION: Self = Self {
        algorithm: Algorithm::Reduction,
        width: 0,
        order_name: None,
        edge_order: Vec::new(),
        merges: 0,
    };

    pub(super) fn new(
        algorithm: Algorithm,
        width: usize,
        order_name: impl Into<Cow<'static, str>>,
        edge_order: impl IntoIterator<Item = EdgeId>,
    ) -> Self {
        let edges = edge_order.into_iter();
        let mut edge_order = Vec::with_capacity(edges.size_hint().1.unwrap_or(0));
        edge_order.extend(edges);
        let order_name = Some(order_name.into());
        Self { algorithm, width, order_name, edge_order, merges: 0 }
    }

    /// That of an answer with these bounds and, if it `is_sampled`, an estimate.
    pub(super) fn or_sampling(self, is_sampled: bool) -> Self {
        let is_first = is_sampled && self.algorithm == Algorithm::Reduction;
        if is_first { Self { algorithm: Algorithm::Sampling, ..self } } else { self }
    }

    /// Whether it describes the harder of two parts.
    pub(crate) fn is_wider_than(&self, other: &Self) -> bool {
        let hardness =
            |own: &Self| (own.merges > 0, own.width, own.algorithm != Algorithm::Reduction);
        hardness(self) > hardness(other)
    }

    pub(crate) fn or_wider(self, other: Self) -> Self {
        if other.is_wider_than(&self) { other } else { self }
    }

    /// Leaves out the engine's own edges, which follow the caller's `count`.
    pub(crate) fn keep_edges_below(&mut self, count: usize) {
        self.edge_order.retain(|edge| edge.index() < count);
    }

    pub(crate) fn in_order(self, name: &'static str) -> Self {
        Self { order_name: Some(name.into()), ..self }
    }

    /// For an answer about several networks, whose edges have no ids in common.
    pub(crate) fn without_edges(self) -> Self {
        Self { edge_order: Vec::new(), ..self }
    }

    /// The algorithm.
    pub fn algorithm(&self) -> Algorithm {
        self.algorithm
    }

    /// The most vertices that it held at once: the frontier of a sweep, or the bag of a tree.
    pub fn width(&self) -> usize {
        self.width
    }

    /// Where the edge order came from, unless none was needed.
    ///
    /// It is the name of the caller's order or heuristic, or `listed`. The planner's own are `planned`
    /// for a narrow frontier, `outwards` from the terminals, and `least-fill` for a tree. It is
    /// `kept` where a [`SupplyModel`](crate::SupplyModel) has used its own plan.
    pub fn order_name(&self) -> Option<&str> {
        self.order_name.as_deref()
    }

    /// The edges in the order in which they were decided. Those that were reduced or contracted
    /// away are missing, and edges that were merged into one go by the lowest of their ids.
    /// It may be empty for a hop count, for pairs and for an upgrade.
    pub fn edge_order(&self) -> &[EdgeId] {
        &self.edge_order
    }

    /// How many times certified contraction merged two vertices. Its error is inside the bounds.
    pub fn merges(&self) -> usize {
        self.merges
    }
}

/// In a few words, such as `tree of width 18 in least-fill order, after 1200 merges`.
impl fmt::Display for Approach {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.algorithm)?;
        if let Some(order) = self.order_name() {
            write!(f, " of width {} in {order} order", self.width)?;
        }
        match self.merges {
            0 => Ok(()),
            1 => write!(f, ", after 1 merge"),
            merges => write!(f, ", after {merges} merges"),
        }
    }
}
