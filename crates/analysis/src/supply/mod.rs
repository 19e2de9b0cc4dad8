//! How often, and for how long, each vertex loses supply.

mod answer;
mod indices;
mod model;
mod solve;
mod vertex;

use netrel_graph::{Network, VertexId};

pub use answer::Supply;
pub use indices::Indices;
pub use model::SupplyModel;
pub(crate) use solve::solve as supply_with_work;
pub use vertex::VertexSupply;

use crate::{AnalysisError, Options};

/// Every vertex's chance of being without supply, and what that costs in demand.
///
/// A vertex is supplied when it is up, and a source that is up reaches it along the edges'
/// directions. [`Network::sources`] has the sources that a file names. Connection is not capacity:
/// pressure and power flow are not modelled, and a source never runs dry.
///
/// With no [device](netrel_graph::Device), every component is taken to be isolated by itself and at
/// once, so that real outages are more. With devices, a fault takes down its whole segment until it
/// is repaired. It also interrupts all that it cuts off until disconnectors have been opened and ties
/// closed. That [switching](Supply::switching_loss) is counted one fault at a time.
///
/// One pass up an elimination tree and one down give all vertices at once, and where the tree is too
/// wide, single points of failure and disjoint routes give bounds. The answer is exact if
/// that is cheap. Otherwise it is refined until the bounds on the expected loss meet the
/// [tolerance](Options::tolerance), 1e-4 by default, or a limit ends the work. Where failures are so
/// common that they would not, it is sampled to the [precision](Options::precision). It reads all options
/// but the order and the root, and of the methods only [`Sample`](crate::Method::Sample).
///
/// ```
/// use netrel_analysis::{Options, supply};
/// use netrel_graph::Network;
///
/// let mut feeder = Network::from_edges([("plant", "town"), ("town", "farm")])?;
/// feeder.fill_edge_probabilities("0.999".parse()?);
/// let [plant, town, farm] = [feeder.find("plant")?, feeder.find("town")?, feeder.find("farm")?];
/// feeder.set_demand(town, 90.0)?;
/// feeder.set_demand(farm, 10.0)?;
///
/// let answer = supply(&feeder, &[plant], &Options::new())?;
/// assert!((answer.vertices()[town.index()].hours_per_year() - 8.76).abs() < 1e-9);
/// assert!((answer.expected_loss() - 0.10999).abs() < 1e-12);
/// assert_eq!(answer.worst_served()[0].item(), farm);
/// # Ok::<(), netrel_analysis::AnalysisError>(())
/// ```
///
/// # Errors
/// If there is no source, an id is not of this network, an edge has no probability, switching
/// lacks a time, or an option is out of range; or if an [exact](Options::exact) answer does not fit the limits.
pub fn supply(
    network: &Network,
    sources: &[VertexId],
    options: &Options,
) -> Result<Supply, AnalysisError> {
    Ok(supply_with_work(network, sources, None, options)?.0)
}
