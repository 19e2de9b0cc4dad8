//! From a network to the problem of its supply, and from what was found to the answer.

use netrel_graph::{HOURS_A_YEAR, Network, VertexId};

use super::{
    answer::{Caveats, Supply},
    indices::{Sums, WEIGHTS},
    vertex::VertexSupply,
};
use crate::{
    AnalysisError, Ended, Figure, Options,
    engine::{
        customers::{SUPPLY_TOLERANCE, customer_counts, demands, distinct_sources},
        outages::Outages,
        plan::{self, KeptPlan, Work},
        problem::{Customer, Problem},
        rewriting::Rewriting,
        switching::{Switching, fed_only_by_ties, has_momentary_repairs},
    },
};

/// Every vertex is one of its customers. It has no rates unless all are known.
fn problem(network: &Network, sources: &[VertexId]) -> Result<(Problem, bool), AnalysisError> {
    let (rewriting, counts) = (Rewriting::fed_by(network, sources)?, customer_counts(network)?);
    let (mut problem, rates) = (rewriting.problem()?.without_idle_risks(), rewriting.rates());
    let has_rates = rates.is_some();
    problem.rates = rates.unwrap_or_default();
    let customer = |((id, _), demand): ((VertexId, _), f64)| {
        let count = counts.as_ref().map_or(0.0, |all| all[id.index()]);
        Customer { count, ..rewriting.customer(id, demand) }
    };
    problem.customers = network.vertices().zip(demands(network)?).map(customer).collect();
    Ok((problem, has_rates))
}

pub(super) fn plan(
    network: &Network,
    sources: &[VertexId],
    options: &Options,
) -> Result<Option<KeptPlan>, AnalysisError> {
    let options = options.for_customers(SUPPLY_TOLERANCE);
    options.check(network)?;
    let (problem, _) = problem(&*options.asked_of(network, sources)?, sources)?;
    plan::plan_outages(problem, &options, &options.start())
}

pub(crate) fn solve(
    network: &Network,
    sources: &[VertexId],
    kept: Option<&KeptPlan>,
    options: &Options,
) -> Result<(Supply, Work), AnalysisError> {
    let options = options.for_customers(SUPPLY_TOLERANCE);
    options.check(network)?;
    let network = &*options.asked_of(network, sources)?;
    let (budget, demands, counts) = (options.start(), demands(network)?, customer_counts(network)?);
    let (problem, has_rates) = problem(network, sources)?;
    let sources = distinct_sources(network, sources)?;
    let switching = Switching::new(network, &sources, &demands, &budget)?;
    let (found, work) = plan::outages(problem, kept, &options, &budget)?;

    let frequencies = found.frequencies.filter(|_| has_rates);
    let vertices = network.vertices().zip(demands).map(|((id, _), demand)| {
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
    let supply = Supply {
        vertices,
        sums,
        samples: sampled.map(|own| own.scenarios),
        fed_only_by_ties: fed_only_by_ties(network, &sources),
        sources,
        caveats: Caveats {
            omits_switching: switching.is_left_out,
            counts_momentary: switching.has_momentary || has_momentary_repairs(network),
        },
        underflow,
        approach,
        ended,
    };
    Ok((supply, work))
}
