//! How often, and for how long, each vertex loses supply.

mod answer;

use netrel_graph::{Network, VertexId};

pub use answer::{Supply, VertexSupply};

use crate::{
    AnalysisError, Options,
    engine::{
        customers::{SUPPLY_TOLERANCE, demands, rates},
        plan::{self, Aim, Outages},
        problem::Problem,
    },
};

/// Every vertex's chance of being without supply, and what that costs in demand.
///
/// A vertex is supplied when it is up, and a source that is up reaches it along the edges'
/// directions. [`Network::sources`] has the sources that a file names. Connection is not capacity:
/// pressure, power flow, protection and switching time are not modelled, so these are the outages
/// that the topology alone causes.
///
/// One pass up an elimination tree and one down give all vertices at once. The answer is exact if
/// that is cheap. Otherwise it is refined until the bounds on the expected loss meet the
/// [tolerance](Options::tolerance), 1e-4 by default, or a limit ends the work. It reads the
/// options' limits, tolerance, exactness, simplification and most states.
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
/// If there is no source, an id is not of this network, an edge has no probability, or an option is
/// out of range; or if an [exact](Options::exact) answer does not fit the limits.
pub fn supply(
    network: &Network,
    sources: &[VertexId],
    options: &Options,
) -> Result<Supply, AnalysisError> {
    let options = options.for_tree(SUPPLY_TOLERANCE);
    options.check(network)?;
    let (budget, demands) = (options.start(), demands(network)?);
    let mut problem = Problem::fed_by(network, sources)?.without_idle_risks(network);
    let rates = rates(network, &problem.chances);
    let has_rates = rates.is_some();
    problem.rates = rates.unwrap_or_default();
    problem.serve(&demands, |_| true);
    let found = plan::outages(problem, Aim::Loss, &options, &budget)?;

    let frequencies = found.frequencies.filter(|_| has_rates);
    let vertices = demands.iter().enumerate().map(|(index, &demand)| VertexSupply {
        demand,
        bounds: found.unreliabilities[index],
        frequency: frequencies.as_ref().map(|all| all[index]),
        is_reachable: found.is_reachable[index],
    });
    let vertices = vertices.collect();
    let Outages { is_exact, underflow, approach, stopped, .. } = found;
    let mut answer = Supply { vertices, is_exact, underflow, approach, stopped };
    let gap = answer.expected_loss_bounds().relative_width();
    answer.stopped.take_if(|_| gap <= options.tolerance);
    Ok(answer)
}
