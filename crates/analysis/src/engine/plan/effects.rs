//! Choosing between the exact diagram and one of the likeliest states.

use netrel_bdd::Budget;
use netrel_graph::{Component, Graph, Network, Probability, VertexId, valid_blocks};

use super::{DiagramPlan, outwards::outwards};
use crate::{
    AnalysisError, Options,
    engine::{
        by_component::ByComponent,
        compiled::{Compiled, Layered, Sensitivity},
        problem::{Effects, probability},
    },
};

/// The exact diagram is tried up to this forecast of states, and given up at this much memory.
const EXACT_STATES: f64 = 3e7;
const EXACT_BYTES: usize = 1 << 30;
/// The states, on all levels together, of the largest truncated diagram.
const EFFORT: usize = 1 << 24;
const LEAST_CAP: usize = 64;
/// The ratio between one cap and the next.
const GROWTH: usize = 8;
/// Orders are compared at a cap this many times below their largest.
const TRIAL_SHARE: usize = 16;
/// Each state of an order that is this many times wider costs too much.
const WIDER: usize = 4;

/// What each component does to the unreliability. The terminals are distinct.
pub(crate) fn effects(
    network: &Network,
    graph: &Graph,
    terminals: &[VertexId],
    chances: &ByComponent<Probability>,
    options: &Options,
    budget: &Budget,
) -> Result<Effects, AnalysisError> {
    let relays = perfect_relays(graph, terminals, chances);
    let tested = |c| !matches!(c, Component::Vertex(vertex) if relays[vertex.index()]);
    let mut plan = DiagramPlan::new(network, terminals, &tested, options, budget)?;
    let compiled = if options.exact {
        plan.compile_unless_hopeless(budget)
    } else {
        exact_if_cheap(&plan, options, budget)
    };
    let exact =
        compiled.and_then(|all| measure(all, None, Some((graph, &relays)), chances, budget));
    match exact {
        Err(error) if error.is_out_of_memory() && !options.exact => {
            // Truncation would drop the states in which all of a relay's edges are down.
            if relays.contains(&true) {
                plan = DiagramPlan::new(network, terminals, &|_| true, options, budget)?;
            }
            approximate(network, &plan, terminals, chances, options, budget)
        }
        outcome => outcome,
    }
}

/// Flags the perfect vertices that the terminals can do without. Their importance follows from
/// their edges', and leaving them out makes the diagram several times smaller.
fn perfect_relays(
    graph: &Graph,
    terminals: &[VertexId],
    chances: &ByComponent<Probability>,
) -> Vec<bool> {
    let mut relays: Vec<_> = chances.vertices.iter().map(|chance| chance.is_one()).collect();
    for terminal in terminals {
        relays[terminal.index()] = false;
    }
    if relays.contains(&true) {
        for block in valid_blocks(graph, terminals).into_iter().flatten() {
            for needed in block.terminals() {
                relays[block.subgraph().vertices()[needed.index()].index()] = false;
            }
        }
    }
    relays
}

/// `relays` flags the vertices that the diagram takes to be up.
fn measure(
    compiled: Compiled,
    undecided: Option<f64>,
    relays: Option<(&Graph, &[bool])>,
    chances: &ByComponent<Probability>,
    budget: &Budget,
) -> Result<Effects, AnalysisError> {
    let diagram = Layered::new(compiled, budget)?;
    budget.report("measuring", 0, None, diagram.nodes.len())?;
    let (mut memory, mut sensitivity) = (budget.lease(), Sensitivity::default());
    memory.resize(Sensitivity::bytes(&diagram))?;
    let value = probability(sensitivity.run(&diagram, chances))?;
    if undecided.is_none() {
        sensitivity.refine(&diagram, chances, budget)?;
    }
    if let Some((graph, relays)) = relays.filter(|(_, relays)| relays.contains(&true)) {
        sensitivity.add_relays(&diagram, chances, graph, relays, budget)?;
    }
    let failing_if_up = sensitivity.failing_if_up(&diagram, chances);
    Ok(Effects { birnbaum: sensitivity.birnbaum, failing_if_up, value, undecided })
}

/// The exact diagram, unless it is out of proportion or the caller chose the effort.
///
/// Memory stands in for effort here: unlike time, it runs out at the same point on every run.
fn exact_if_cheap(
    plan: &DiagramPlan,
    options: &Options,
    budget: &Budget,
) -> Result<Compiled, AnalysisError> {
    if options.max_states != usize::MAX || plan.forecast() > EXACT_STATES {
        return Err(budget.out_of_memory().into());
    }
    let mut withheld = budget.lease();
    withheld.resize(budget.available_memory().saturating_sub(EXACT_BYTES))?;
    plan.compile(budget)
}

/// The measures from ever more of the likeliest states. Everything in `plan` can fail.
fn approximate(
    network: &Network,
    plan: &DiagramPlan,
    terminals: &[VertexId],
    chances: &ByComponent<Probability>,
    options: &Options,
    budget: &Budget,
) -> Result<Effects, AnalysisError> {
    let floored = FlooredChances::new(chances, terminals)?;
    let other = better_plan(network, plan, terminals, &floored, options, budget);
    let plan = other.as_ref().unwrap_or(plan);
    let attempt = |cap| {
        let (compiled, dropped) = plan.compile_heaviest(&|c| floored.chances[c], cap, budget)?;
        let undecided = dropped.map(|mass| (mass * floored.excess).min(1.0));
        measure(compiled, undecided, None, chances, budget)
    };
    let mut caps = falling_caps(largest_cap(plan, options));
    let mut best = attempt(caps.pop().unwrap_or(1))?;
    while let (Some(undecided), Some(cap)) = (best.undecided, caps.pop()) {
        if undecided <= options.tolerance * best.value.p().min(best.value.q()) {
            break;
        }
        match attempt(cap) {
            Err(AnalysisError::Limit(_)) => break,
            outcome => best = outcome?,
        }
    }
    Ok(best)
}

/// The plan that works outwards from the terminals, if a small trial shows that it drops far less.
/// A trial that meets a limit decides nothing.
fn better_plan(
    network: &Network,
    plan: &DiagramPlan,
    terminals: &[VertexId],
    floored: &FlooredChances,
    options: &Options,
    budget: &Budget,
) -> Option<DiagramPlan> {
    if !options.order.is_auto() {
        return None;
    }
    let dropped = |plan: &DiagramPlan| {
        let cap = largest_cap(plan, options).div_ceil(TRIAL_SHARE);
        plan.compile_heaviest(&|c| floored.chances[c], cap, budget).ok().map(|(_, mass)| mass)
    };
    let to_beat = dropped(plan)??;
    let reordered = options.clone().edge_order(outwards(&network.graph(), terminals));
    let other = DiagramPlan::new(network, terminals, &|_| true, &reordered, budget).ok()?;
    let wins = other.width() <= WIDER * plan.width()
        && dropped(&other)?.is_none_or(|mass| mass < to_beat / 2.0);
    wins.then_some(other)
}

fn largest_cap(plan: &DiagramPlan, options: &Options) -> usize {
    match options.max_states {
        usize::MAX => (EFFORT / plan.wide_levels().max(1)).max(LEAST_CAP),
        chosen => chosen,
    }
}

fn falling_caps(largest: usize) -> Vec<usize> {
    let smaller = |&cap: &usize| (cap > LEAST_CAP).then_some(cap / GROWTH);
    std::iter::successors(Some(largest), smaller).collect()
}

/// The probabilities by which states are kept.
///
/// By the true ones, the states in which a perfect component is down would be dropped first,
/// though they are what its importance is made of. So no chance may be far rarer than is typical.
struct FlooredChances {
    chances: ByComponent<Probability>,
    /// No state is likelier, by the true probabilities, than this many times its floored mass.
    excess: f64,
}

impl FlooredChances {
    fn new(
        chances: &ByComponent<Probability>,
        terminals: &[VertexId],
    ) -> Result<Self, AnalysisError> {
        let rarity = |chance: Probability| chance.p().min(chance.q());
        let mut rarities: Vec<_> = chances.iter().map(|(_, chance)| rarity(chance)).collect();
        let count = rarities.len() as f64;
        rarities.retain(|&rarity| rarity > 0.0);
        rarities.sort_unstable_by(f64::total_cmp);
        let typical = rarities.get(rarities.len() / 2).copied().unwrap_or(1e-9);
        // Keeping the floors' sum within 1 keeps the excess below 3.
        let floor = Probability::from_q((typical / 4.0).min(count.recip()))?;
        let mut floored = chances.map(|_, chance| match chance {
            _ if chance.q() < floor.q() => floor,
            _ if chance.p() < floor.q() => floor.complement(),
            _ => chance,
        });
        // A terminal that is down leaves no state to keep.
        for &terminal in terminals {
            floored[terminal.into()] = chances[terminal.into()];
        }
        let moved = floored.iter().filter(|&(component, chance)| chance != chances[component]);
        let excess = floor.p().powf(-(moved.count() as f64));
        Ok(Self { chances: floored, excess })
    }
}
