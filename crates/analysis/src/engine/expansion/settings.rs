//! Which expansion to run, and what it prunes.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Edge,
    Node,
}

/// A way to [`expand`](crate::expand) a network, with a switch for each pruning.
///
/// Every pruning is on by default. None changes the answer or the final diagram:
/// turn them off only to measure what they save.
///
/// ```
/// use netrel_analysis::Expansion;
///
/// let as_published = Expansion::edge().prune_dangling_blocks(false);
/// let unpruned = as_published.prune_degree_one(false).prune_unreachable(false);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Expansion {
    pub(crate) kind: Kind,
    pub(super) prunings: Prunings,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Prunings {
    pub(super) unreachable: bool,
    pub(super) degree_one: bool,
    pub(super) dangling_blocks: bool,
}

impl Prunings {
    const ALL: Self = Self { unreachable: true, degree_one: true, dangling_blocks: true };
}

impl Expansion {
    /// Edge expansion, as in Chen, Mo and Pan: one branch for each edge out of the source.
    pub const fn edge() -> Self {
        Self { kind: Kind::Edge, prunings: Prunings::ALL }
    }

    /// Enhanced node expansion, as in Guan et al. (2018): one branch for each neighbour of the
    /// source, and breadth-first variables unless the options name another order.
    ///
    /// The paper folds an edge's probability into a vertex, and stops once the source is next to
    /// the target. Both are exact only for perfect edges, so here a failing edge is a variable too.
    pub const fn node() -> Self {
        Self { kind: Kind::Node, prunings: Prunings::ALL }
    }

    /// Whether to abandon a subnetwork in which the source cannot reach the target.
    pub const fn prune_unreachable(mut self, prune: bool) -> Self {
        self.prunings.unreachable = prune;
        self
    }

    /// Whether to remove, again and again, the vertices with at most one neighbour, other than
    /// the source and the target. Subnetworks that differ only in those are then solved once.
    pub const fn prune_degree_one(mut self, prune: bool) -> Self {
        self.prunings.degree_one = prune;
        self
    }

    /// Whether to remove every block that does not lie between the source and the target, as
    /// Mo et al. (2020) do for the whole network. Without directed edges, this does all that the
    /// other two prunings do.
    pub const fn prune_dangling_blocks(mut self, prune: bool) -> Self {
        self.prunings.dangling_blocks = prune;
        self
    }
}
