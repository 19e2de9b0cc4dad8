//! Reliability by edge expansion and by node expansion.

use netrel_graph::{Network, VertexId};

use crate::{
    AnalysisError, Expansion, ExpansionResult, Options,
    engine::{plan, rewriting::Rewriting},
};

/// The probability that the first terminal reaches all the others, by expanding it into one
/// neighbour after another. Edges and vertices may fail, and edges may be directed.
///
/// This is for comparing methods: the default sweep is far faster. The number of subnetworks can
/// be exponential in the size of the network, and each costs a pass over the network, a bit for
/// each vertex, and a diagram. Each further terminal repeats the expansion.
///
/// It reads the options for the limits, the order, the root and simplification.
///
/// ```
/// use netrel_analysis::{Expansion, Options, expand};
/// use netrel_graph::{Probability, generate};
///
/// let mut grid = generate::grid(3, 5)?;
/// grid.fill_edge_probabilities(Probability::from_p(0.9)?);
/// let terminals = grid.find_all(["6", "8"])?;
/// let result = expand(&grid, &terminals, Expansion::edge(), &Options::new())?;
/// assert!((result.value().p() - 0.996_517_666_56).abs() < 1e-11);
/// println!("{} subnetworks, {} ite calls", result.subnetworks(), result.ite_calls());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If there are no terminals, a terminal or the root is not in the network, an edge has no
/// probability, the order is not a list of every edge, or a limit is reached.
pub fn expand(
    network: &Network,
    terminals: &[VertexId],
    expansion: Expansion,
    options: &Options,
) -> Result<ExpansionResult, AnalysisError> {
    let network = &*options.asked_of(network, terminals)?;
    let rewriting = Rewriting::between(network, terminals)?;
    options.root.map_or(Ok(()), |root| network.check(root))?;
    plan::expand(&rewriting, expansion, options, &options.start()).map(|(result, _)| result)
}
