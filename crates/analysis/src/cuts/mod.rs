//! Minimal cut sets and minimal path sets.

mod answer;
mod family;
mod list;
mod listing;
mod minimal;
mod search;

use netrel_graph::{Network, VertexId};

pub use answer::{MinimalSet, MinimalSets};
pub use list::SetIter;
pub use listing::{SetListing, SetQuery};
use search::Search;

use crate::{AnalysisError, Connection, Options};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Cuts,
    Paths,
}

/// The sets of components whose failure parts the terminals, and that hold no smaller such set.
///
/// Sets are made of edges, and of the vertices and risks whose probability is below 1. Edges need no
/// probabilities. If the terminals are never connected, the one minimal cut is the empty set.
///
/// Time and memory follow the size of a diagram, not the number of sets. With a small `max_size`
/// only the states with that few failures are compiled, so wide networks get an exact answer too.
/// It reads the options' limits, order, root and simplification.
///
/// ```
/// use netrel_analysis::{Options, minimal_cuts};
/// use netrel_graph::Network;
///
/// let bridge = Network::from_edges([("s", "a"), ("s", "b"), ("a", "b"), ("a", "t"), ("b", "t")])?;
/// let cuts = minimal_cuts(&bridge, &bridge.find_all(["s", "t"])?, None, &Options::new())?;
/// assert_eq!(cuts.count().to_u64(), Some(4));
/// assert!(cuts.smallest_first().map(|cut| cut.size()).eq([2, 2, 3, 3]));
/// # Ok::<(), netrel_analysis::AnalysisError>(())
/// ```
///
/// # Errors
/// If there is no terminal, an id is not of this network, an option is out of range,
/// or a limit is reached.
pub fn minimal_cuts(
    network: &Network,
    terminals: &[VertexId],
    max_size: Option<usize>,
    options: &Options,
) -> Result<MinimalSets, AnalysisError> {
    Connection::between(terminals.iter().copied()).minimal_cuts(network, max_size, options)
}

/// The sets of components that connect the terminals on their own, and that hold no smaller such
/// set: the minimal K-trees. In all else it is like [`minimal_cuts`].
///
/// ```
/// use netrel_analysis::{Options, minimal_paths};
///
/// let network = netrel_graph::generate::complete(5)?;
/// let spanning_trees = minimal_paths(&network, &network.all_vertices(), None, &Options::new())?;
/// assert_eq!(spanning_trees.count().to_u64(), Some(125));
/// # Ok::<(), netrel_analysis::AnalysisError>(())
/// ```
///
/// # Errors
/// As [`minimal_cuts`].
pub fn minimal_paths(
    network: &Network,
    terminals: &[VertexId],
    max_size: Option<usize>,
    options: &Options,
) -> Result<MinimalSets, AnalysisError> {
    Connection::between(terminals.iter().copied()).minimal_paths(network, max_size, options)
}

/// The `count` most probable [minimal cuts](minimal_cuts), in order, or all if there are fewer.
///
/// It allows ever larger cuts until no larger one could be among them. That is exact, and much
/// cheaper than finding all cuts, so it suits networks that are too wide for that.
///
/// ```
/// use netrel_analysis::{Options, likeliest_cuts};
///
/// let mut grid = netrel_graph::generate::grid(15, 15)?;
/// grid.fill_edge_probabilities("0.99".parse()?);
/// let corners = likeliest_cuts(&grid, &grid.all_vertices(), 4, &Options::new())?;
/// assert!(corners.iter().all(|cut| cut.size() == 2));
/// # Ok::<(), netrel_analysis::AnalysisError>(())
/// ```
///
/// # Errors
/// As [`minimal_cuts`], and if an edge has no probability.
pub fn likeliest_cuts(
    network: &Network,
    terminals: &[VertexId],
    count: usize,
    options: &Options,
) -> Result<Vec<MinimalSet>, AnalysisError> {
    Connection::between(terminals.iter().copied()).likeliest_cuts(network, count, options)
}

impl Connection {
    /// The [`minimal_cuts`] of this connection.
    ///
    /// # Errors
    /// As that, and if there should be sources but are none.
    pub fn minimal_cuts(
        &self,
        network: &Network,
        max_size: Option<usize>,
        options: &Options,
    ) -> Result<MinimalSets, AnalysisError> {
        let network = &*options.asked_of(network, self.terminals())?;
        Search::new(network, self, Kind::Cuts, options)?.within(max_size.unwrap_or(usize::MAX))
    }

    /// The [`minimal_paths`] of this connection.
    ///
    /// # Errors
    /// As that, and if there should be sources but are none.
    pub fn minimal_paths(
        &self,
        network: &Network,
        max_size: Option<usize>,
        options: &Options,
    ) -> Result<MinimalSets, AnalysisError> {
        let network = &*options.asked_of(network, self.terminals())?;
        Search::new(network, self, Kind::Paths, options)?.within(max_size.unwrap_or(usize::MAX))
    }

    /// The [`likeliest_cuts`] of this connection.
    ///
    /// # Errors
    /// As that, and if there should be sources but are none.
    pub fn likeliest_cuts(
        &self,
        network: &Network,
        count: usize,
        options: &Options,
    ) -> Result<Vec<MinimalSet>, AnalysisError> {
        let network = &*options.asked_of(network, self.terminals())?;
        Search::new(network, self, Kind::Cuts, options)?.likeliest(count)
    }
}
