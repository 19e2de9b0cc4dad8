//! How often, and for how long, each vertex loses supply.

mod answer;
mod indices;
mod vertex;

use netrel_graph::{HOURS_A_YEAR, Network, VertexId};

use answer::Caveats;
pub use answer::Supply;
pub use indices::Indices;
use indices::{Sums, WEIGHTS};
pub use vertex::VertexSupply;

use crate::{
    AnalysisError, Ended, Figure, Options,
    engine::{
        customers::{SUPPLY_TOLERANCE, customer_counts, demands, distinct_sources},
        outages::Outages,
        plan::{self, Aim},
        problem::Customer,
        rewriting::Rewriting,
        switching::{Switching, fed_only_by_ties, has_momentary_repairs},
    },
};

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
    let options = options.for_customers(SUPPLY_TOLERANCE);
    options.check(network)?;
    let (budget, demands) = (options.start(), demands(network)?);
    let (rewriting, counts) = (Rewriting::fed_by(network, sources)?, customer_counts(network)?);
    let mut problem = rewriting.problem()?.without_idle_risks();
    let sources = distinct_sources(network, sources)?;
    let switching = Switching::new(network, &sources, &demands, &budget)?;
    let rates = rewriting.rates();
    let has_rates = rates.is_some();
    problem.rates = rates.unwrap_or_default();
    let vertices = || network.vertices().map(|(id, _)| id).zip(demands.iter().copied());
    problem.customers = vertices()
        .map(|(id, demand)| {
            let count = counts.as_ref().map_or(0.0, |all| all[id.index()]);
            Customer { count, ..rewriting.customer(id, demand) }
        })
        .collect();
    let found = plan::outages(problem, Aim::Loss, &options, &budget)?;

    let frequencies = found.frequencies.filter(|_| has_rates);
    let vertices = vertices().map(|(id, demand)| {
        let (index, added) = (id.index(), switching.of(id));
        let lasting = found.unreliabilities[index];
        // Faults that are counted one at a time could add up to more than the whole year.
        let share = (added.hours / HOURS_A_YEAR).min(1.0 - lasting.bounds().low());
        VertexSupply {
            demand,
            customers: counts.as_ref().map(|all| all[index]),
            figure: lasting.map(|own| (own + share).min(1.0)),
            while_switching: share,
            frequency: frequencies.as_ref().map(|all| all[index] + added.frequency),
            is_reachable: found.is_reachable[index],
        }
    });
    let vertices: Vec<_> = vertices.collect();
    let sums = [0, 1].map(|by| {
        let certified = Sums::certified(&vertices, WEIGHTS[by], found.ended == Ended::Exact);
        let Some(means) = &found.sampled else { return certified };
        let is_open = |&(vertex, lasting): &(&VertexSupply, &Figure)| {
            vertex.is_reachable && lasting.bounds().high() > 0.0
        };
        let open = vertices
            .iter()
            .zip(&found.unreliabilities)
            .filter(is_open)
            .map(|(own, _)| WEIGHTS[by](own))
            .sum();
        certified.estimated(
            &vertices,
            WEIGHTS[by],
            open,
            (means.unreliabilities[by], means.frequencies.map(|own| own[by])),
        )
    });
    let Outages { underflow, approach, ended, sampled, .. } = found;
    Ok(Supply {
        vertices,
        sums,
        samples: sampled.map(|own| own.scenarios),
        fed_only_by_ties: fed_only_by_ties(network, &sources),
        caveats: Caveats {
            omits_switching: switching.is_left_out,
            counts_momentary: switching.has_momentary || has_momentary_repairs(network),
        },
        underflow,
        approach,
        ended,
    })
}
