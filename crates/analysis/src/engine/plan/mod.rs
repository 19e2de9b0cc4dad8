//! The only place that chooses an algorithm, an order and an effort.

mod bounding;
mod candidates;
mod diagram;
mod effects;
mod exact;
mod gains;
mod hops;
mod job;
mod order;
mod outages;
mod outwards;
mod part;
mod race;
mod solver;
mod staged_tree;
mod stages;
mod sweep_rounds;
mod tree_rounds;
mod trial;

use netrel_bdd::{Budget, Odds};
use netrel_graph::{Network, Probability, VertexId};
use netrel_ordering::Order;

pub(crate) use candidates::{Purpose, assess, uninterrupted};
pub(crate) use diagram::{DiagramPlan, layered};
pub(crate) use effects::{effects, effects_on_customers};
pub(crate) use gains::{SourceGains, source_gains};
pub(crate) use hops::{hop_bounds, hops};
use job::Job;
pub(crate) use job::working_memory;
pub(crate) use order::ordered_network;
pub(crate) use outages::Aim;
pub(crate) use outages::{Outages, outages};
use part::independent_parts;

use super::{
    approach::{Algorithm, Approach},
    enclosure::{Enclosure, Interval, Reliability, SMALLEST_ACCURATE},
    expansion::{Expansion, ExpansionResult, Kind, expand_ordered},
    problem::{Problem, odds, probability},
    rewriting::Rewriting,
    risks::{refuse_devices, refuse_risks},
};
use crate::{AnalysisError, Method, Options, options::OrderSource};

/// [`reliability`](crate::reliability()) as one step of a larger piece of work.
pub(crate) fn reliability(
    rewriting: &Rewriting<'_>,
    options: &Options,
    budget: &Budget,
) -> Result<Reliability, AnalysisError> {
    let options = &*rewriting.options(options)?;
    if matches!(options.method, Method::EdgeExpansion | Method::NodeExpansion) {
        refuse_dependence_in_expansions(rewriting.network)?;
    }
    let whole = rewriting.problem()?.without_idle_risks();
    let chances = |component| whole.chances[component];
    let mut answer = match options.method {
        Method::Auto | Method::Sweep | Method::Tree => {
            let job = Job::new(options, options.order.ranks(&whole.graph)?, budget);
            if options.simplify {
                budget.report("reducing", 0, None, 0)?;
                let (factor, parts) =
                    independent_parts(&whole, whole.component_count(), options.root);
                multiply(factor, parts, job)?
            } else {
                let factor = Enclosure::of_factor(Probability::ONE, 0, whole.component_count());
                multiply(factor, [(whole.clone(), options.root)].into_iter(), job)?
            }
        }
        Method::Bdd => {
            let plan =
                DiagramPlan::new(whole.topology(), &|c| !chances(c).is_one(), options, budget)?;
            let compiled = plan.compile(budget)?;
            let mut lease = budget.lease();
            lease.resize(compiled.diagram.node_count() * size_of::<Odds>())?;
            let value =
                compiled.diagram.probability(|level| odds(chances(compiled.variables[level])));
            Reliability::of_exact(probability(value)?, 0, plan.approach())
        }
        Method::EdgeExpansion | Method::NodeExpansion => {
            let by_edge = options.method == Method::EdgeExpansion;
            let expansion = if by_edge { Expansion::edge() } else { Expansion::node() };
            let (result, approach) = expand_problem(&whole, expansion, options, budget)?;
            Reliability::of_exact(result.value(), 0, approach)
        }
    };
    let too_small = Interval::new(0.0, SMALLEST_ACCURATE);
    if answer.working.high() < SMALLEST_ACCURATE && whole.connects(|c| !chances(c).is_zero()) {
        (answer.working, answer.underflow) = (too_small, true);
    }
    if answer.failing.high() < SMALLEST_ACCURATE && !whole.connects(|c| chances(c).is_one()) {
        (answer.failing, answer.underflow) = (too_small, true);
    }
    rewriting.restore(&mut answer.approach);
    Ok(answer)
}

/// Solves independent parts, and multiplies them with a known factor.
fn multiply(
    factor: Enclosure,
    parts: impl Iterator<Item = (Problem, Option<VertexId>)>,
    job: Job<'_>,
) -> Result<Reliability, AnalysisError> {
    if job.options.exact {
        exact::solve(factor.best, parts, job)
    } else {
        bounding::close(factor, parts, job)
    }
}

/// [`expand`](crate::expand) as one step of a larger piece of work.
pub(crate) fn expand(
    network: &Network,
    terminals: &[VertexId],
    expansion: Expansion,
    options: &Options,
    budget: &Budget,
) -> Result<(ExpansionResult, Approach), AnalysisError> {
    refuse_dependence_in_expansions(network)?;
    let problem = Rewriting::between(network, terminals)?.problem()?;
    options.root.map_or(Ok(()), |root| network.check(root))?;
    expand_problem(&problem, expansion, options, budget)
}

fn refuse_dependence_in_expansions(network: &Network) -> Result<(), AnalysisError> {
    refuse_risks(network, "the expansions cannot allow for shared risks")?;
    refuse_devices(network, "the expansions")
}

fn expand_problem(
    problem: &Problem,
    expansion: Expansion,
    options: &Options,
    budget: &Budget,
) -> Result<(ExpansionResult, Approach), AnalysisError> {
    let options = match (expansion.kind, &options.order) {
        (Kind::Node, OrderSource::BuiltIn(Order::Auto)) => &options.clone().order(Order::Bfs),
        _ => options,
    };
    let ordered = order::ordered(&problem.graph, &problem.terminals, options, budget)?;
    let result = expand_ordered(&ordered, &problem.chances, expansion, budget)?;
    let algorithm = if expansion.kind == Kind::Edge {
        Algorithm::EdgeExpansion
    } else {
        Algorithm::NodeExpansion
    };
    let edges = ordered.order.iter().map(|edge| ordered.part.edges()[edge.index()]);
    Ok((result, Approach::new(algorithm, ordered.profile.max(), options.order.name(), edges)))
}
