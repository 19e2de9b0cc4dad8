//! The only place that chooses an algorithm, an order and an effort.

mod bounding;
mod candidates;
mod diagram;
mod effects;
mod hops;
mod order;
mod outwards;
mod part;
mod trial;

use netrel_bdd::{Budget, Odds};
use netrel_graph::{Graph, Network, Probability, VertexId, reduce};
use netrel_ordering::Order;

pub(crate) use candidates::{Purpose, assess, uninterrupted};
pub(crate) use diagram::{DiagramPlan, layered};
pub(crate) use effects::effects;
pub(crate) use hops::hops;
pub(crate) use order::ordered;
use part::Part;

use super::{
    enclosure::{Interval, Reliability, SMALLEST_ACCURATE},
    expansion::{Expansion, ExpansionResult, Kind, expand_ordered},
    problem::{connects, distinct_terminals, odds, probabilities, probability},
};
use crate::{AnalysisError, Method, Options, options::OrderSource};

/// [`reliability`](crate::reliability()) as one step of a larger piece of work.
pub(crate) fn reliability(
    network: &Network,
    terminals: &[VertexId],
    options: &Options,
    budget: &Budget,
) -> Result<Reliability, AnalysisError> {
    options.check(network)?;
    let terminals = distinct_terminals(network, terminals)?;
    let probabilities = probabilities(network)?;
    let graph = network.graph();
    let chances = |component| probabilities[component];
    let mut answer = match options.method {
        Method::Auto if options.simplify => {
            budget.report("reducing", 0, None, 0)?;
            let reduction = reduce(&graph, &terminals, chances);
            let ranks = options.order.ranks(&graph)?;
            let parts = reduction
                .pieces()
                .iter()
                .map(|piece| Part::of_piece(piece, options, ranks.as_deref(), budget));
            sweep(reduction.factor(), parts, &graph, options, budget)?
        }
        Method::Auto => {
            let part = Part::whole(&graph, &terminals, &probabilities, options, budget);
            sweep(Probability::ONE, [part].into_iter(), &graph, options, budget)?
        }
        Method::Bdd => {
            let compiled =
                DiagramPlan::new(network, &terminals, &|c| !chances(c).is_one(), options, budget)?
                    .compile(budget)?;
            let mut lease = budget.lease();
            lease.resize(compiled.diagram.node_count() * size_of::<Odds>())?;
            let value =
                compiled.diagram.probability(|level| odds(chances(compiled.variables[level])));
            Reliability::of_exact(probability(value)?, 0)
        }
        Method::EdgeExpansion | Method::NodeExpansion => {
            let by_edge = options.method == Method::EdgeExpansion;
            let expansion = if by_edge { Expansion::edge() } else { Expansion::node() };
            let result = expand(network, &terminals, expansion, options, budget)?;
            Reliability::of_exact(result.value(), 0)
        }
    };
    let too_small = Interval::new(0.0, SMALLEST_ACCURATE);
    if answer.working.high() < SMALLEST_ACCURATE
        && connects(&graph, &terminals, |c| !chances(c).is_zero())
    {
        (answer.working, answer.underflow) = (too_small, true);
    }
    if answer.failing.high() < SMALLEST_ACCURATE
        && !connects(&graph, &terminals, |c| chances(c).is_one())
    {
        (answer.failing, answer.underflow) = (too_small, true);
    }
    Ok(answer)
}

/// Solves independent parts, and multiplies them with a known factor.
fn sweep<'a>(
    factor: Probability,
    mut parts: impl Iterator<Item = Result<Part<'a>, AnalysisError>>,
    graph: &Graph,
    options: &Options,
    budget: &Budget,
) -> Result<Reliability, AnalysisError> {
    if !options.exact {
        return bounding::close(
            factor,
            parts,
            graph.edge_count() + graph.vertex_count(),
            options,
            budget,
        );
    }
    let (value, states) = parts.try_fold((factor, 0), |(value, states), part| {
        let tally = part?.sum(budget)?;
        Ok::<_, AnalysisError>((value.and(probability(tally.odds())?), states + tally.states()))
    })?;
    Ok(Reliability::of_exact(value, states))
}

/// [`expand`](crate::expand) as one step of a larger piece of work.
pub(crate) fn expand(
    network: &Network,
    terminals: &[VertexId],
    expansion: Expansion,
    options: &Options,
    budget: &Budget,
) -> Result<ExpansionResult, AnalysisError> {
    let probabilities = probabilities(network)?;
    let options = match (expansion.kind, &options.order) {
        (Kind::Node, OrderSource::BuiltIn(Order::Auto)) => &options.clone().order(Order::Bfs),
        _ => options,
    };
    let ordered = ordered(network, terminals, options, budget)?;
    expand_ordered(&ordered, &probabilities, expansion, budget)
}
