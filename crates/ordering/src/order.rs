//! The built-in orderings, by name.

use std::{fmt, str::FromStr};

use netrel_graph::EdgeId;

use crate::{
    BeamSearch, Heuristic, OrderError, OrderRequest,
    names::NAMES,
    traversal::{Successors, breadth_first, depth_first},
};

/// A built-in edge ordering.
///
/// The six traversals are those of Mo et al. (2020). They start at the root, ignore directions,
/// and break ties by vertex index and then edge index. Other components follow from their lowest
/// vertex, and self-loops come last.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Order {
    /// A beam search, whose effort follows the predicted cost of the sweep. It ignores the root.
    #[default]
    Auto,
    /// The order in which the edges were added.
    Given,
    /// Depth first, successors by increasing index.
    Dfs,
    /// Breadth first, successors by increasing index.
    Bfs,
    /// Depth first, successors by increasing degree.
    IdDfs,
    /// Depth first, successors by decreasing degree.
    DdDfs,
    /// Breadth first, successors by increasing degree.
    IdBfs,
    /// Breadth first, successors by decreasing degree.
    DdBfs,
}

impl Order {
    /// Every built-in order.
    pub const ALL: &[Self] = &[
        Self::Auto,
        Self::Given,
        Self::Dfs,
        Self::Bfs,
        Self::IdDfs,
        Self::DdDfs,
        Self::IdBfs,
        Self::DdBfs,
    ];

    /// The name that [`FromStr`] reads, such as `dddfs`.
    pub const fn name(self) -> &'static str {
        NAMES[self as usize]
    }
}

impl Heuristic for Order {
    fn name(&self) -> &str {
        Self::name(*self)
    }

    fn order(&self, request: &OrderRequest<'_>) -> Vec<EdgeId> {
        match self {
            Self::Auto => BeamSearch::new().order(request),
            Self::Given => request.graph().edges().map(|(edge, _)| edge).collect(),
            Self::Dfs => depth_first(request, Successors::ByIndex),
            Self::Bfs => breadth_first(request, Successors::ByIndex),
            Self::IdDfs => depth_first(request, Successors::IncreasingDegree),
            Self::DdDfs => depth_first(request, Successors::DecreasingDegree),
            Self::IdBfs => breadth_first(request, Successors::IncreasingDegree),
            Self::DdBfs => breadth_first(request, Successors::DecreasingDegree),
        }
    }
}

impl FromStr for Order {
    type Err = OrderError;

    fn from_str(name: &str) -> Result<Self, OrderError> {
        let found = Self::ALL.iter().find(|&&order| order.name().eq_ignore_ascii_case(name));
        found.copied().ok_or_else(|| OrderError::UnknownName(name.to_owned()))
    }
}

impl fmt::Display for Order {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(Self::name(*self))
    }
}
