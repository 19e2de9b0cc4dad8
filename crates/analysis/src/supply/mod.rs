//! How often, and for how long, each vertex loses supply.

mod answer;

use netrel_graph::{Network, Probability, VertexId};

pub use answer::{Supply, VertexSupply};

use crate::{
    AnalysisError, Interval, Options,
    engine::{
        customers::{SUPPLY_TOLERANCE, demands, rates},
        enclosure::SMALLEST_ACCURATE,
        plan,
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
    let mut problem = Problem::fed_by(network, sources)?;
    let rates = rates(network, &problem.chances);
    let has_rates = rates.is_some();
    problem.rates = rates.unwrap_or_default();

    // The vertices whose fate is certain stay out of the work, and so out of its tolerance.
    let (ever, always) =
        (problem.supplied(|chance| !chance.is_zero()), problem.supplied(Probability::is_one));
    problem.serve(&demands, |vertex| ever[vertex.index()] && !always[vertex.index()]);
    if problem.customers.iter().all(|customer| customer.demand == 0.0) {
        problem.customers.iter_mut().for_each(|customer| customer.demand = 1.0);
    }
    let found = plan::outages(&problem, &options, &budget)?;

    let frequency = (has_rates && found.frequencies.is_some()).then_some(0.0);
    let certain = |(&demand, &is_reachable): (&f64, &bool)| {
        let bounds = Interval::from(if is_reachable { 0.0 } else { 1.0 });
        VertexSupply { demand, bounds, frequency, is_reachable }
    };
    let (mut vertices, mut underflow) =
        (demands.iter().zip(&ever).map(certain).collect::<Vec<_>>(), false);
    for (place, bounds) in found.unreliabilities().enumerate() {
        let vertex = &mut vertices[problem.customers[place].vertex.index()];
        let is_lost = bounds.high() < SMALLEST_ACCURATE;
        underflow |= is_lost;
        vertex.bounds = if is_lost { Interval::new(0.0, SMALLEST_ACCURATE) } else { bounds };
        vertex.frequency = frequency.and(found.frequencies.as_ref().map(|all| all[place]));
    }
    let is_exact = found.is_exact();
    let plan::Outages { approach, stopped, .. } = found;
    let mut answer = Supply { vertices, is_exact, underflow, approach, stopped };
    let gap = answer.expected_loss_bounds().relative_width();
    answer.stopped.take_if(|_| gap <= options.tolerance);
    Ok(answer)
}
