//! K-terminal reliability.

mod answer;
mod bounds;
mod enclosure;
mod estimate;
mod interval;
mod outline;
mod outwards;
mod part;

use netrel_bdd::{Budget, Odds};
use netrel_graph::{Component, Graph, Network, Probability, VertexId, reduce};

pub(crate) use answer::SMALLEST_ACCURATE;
pub use answer::{Estimate, Reliability};
pub use interval::Interval;
pub(crate) use outwards::outwards;
use part::Part;

use crate::{
    AnalysisError, Expansion, Method, Options,
    compiled::Compiled,
    expansion::expand_within,
    question::{Probabilities, distinct_terminals, odds},
};

/// The chance that all `terminals` work and stay connected.
///
/// With directed edges, the first terminal is the source and has to reach the others. Repeated
/// terminals count once. Vertices without a probability are perfect.
///
/// The network is reduced, ordered and swept. That is exact whenever it is cheap. Otherwise only
/// the likeliest states are kept, ever more of them, until the bounds meet the
/// [tolerance](Options::tolerance) or a limit ends the work; the best bounds so far are then the
/// answer. Time is linear in the network's size and exponential in the width of its frontier.
///
/// It reads every option. The same input gives the same bits, unless the clock or cancellation
/// stops it.
///
/// ```
/// use netrel_analysis::{Options, reliability};
/// use netrel_graph::Network;
///
/// let mut bridge = Network::from_edges([("s", "a"), ("s", "b"), ("a", "b"), ("a", "t"), ("b", "t")])?;
/// bridge.fill_edge_probabilities("0.9".parse()?);
/// let answer = reliability(&bridge, &bridge.find_all(["s", "t"])?, &Options::new())?;
/// let exact = answer.exact().expect("five edges are solved exactly");
/// assert!((exact.p() - 0.97848).abs() < 1e-12);
/// # Ok::<(), netrel_analysis::AnalysisError>(())
/// ```
///
/// # Errors
/// If there is no terminal, an id is not of this network, an edge has no probability, or an option
/// is out of range; or if a limit is reached before there is any answer.
pub fn reliability(
    network: &Network,
    terminals: &[VertexId],
    options: &Options,
) -> Result<Reliability, AnalysisError> {
    solve(network, terminals, options, &options.start())
}

/// [`reliability`] as one step of a larger piece of work.
pub(crate) fn solve(
    network: &Network,
    terminals: &[VertexId],
    options: &Options,
    budget: &Budget,
) -> Result<Reliability, AnalysisError> {
    options.check(network)?;
    let terminals = distinct_terminals(network, terminals)?;
    let probabilities = Probabilities::of(network)?;
    let graph = network.graph();
    let chances = |component| probabilities.get(component);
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
                Compiled::new(network, &terminals, &|c| !chances(c).is_one(), options, budget)?;
            let mut lease = budget.lease();
            lease.resize(compiled.diagram.node_count() * size_of::<Odds>())?;
            let value =
                compiled.diagram.probability(|level| odds(chances(compiled.variables[level])));
            Reliability::of_exact(probability(value)?, 0)
        }
        Method::EdgeExpansion | Method::NodeExpansion => {
            let by_edge = options.method == Method::EdgeExpansion;
            let expansion = if by_edge { Expansion::edge() } else { Expansion::node() };
            let result = expand_within(network, &terminals, expansion, options, budget)?;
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
        return bounds::close(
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

pub(crate) fn probability(odds: Odds) -> Result<Probability, AnalysisError> {
    Ok(Probability::from_ratio(odds.p, odds.q)?)
}

/// Whether the first terminal reaches all of them when just the components that are `up` work.
pub(crate) fn connects(
    graph: &Graph,
    terminals: &[VertexId],
    up: impl Fn(Component) -> bool,
) -> bool {
    let reached = graph.flags(&graph.breadth_first(&terminals[..1], |from, step| {
        up(step.edge.into()) && up(step.neighbour.into()) && graph.ends(step.edge).leads_from(from)
    }));
    terminals.iter().all(|&terminal| reached[terminal.index()] && up(terminal.into()))
}
