//! Choosing between the exact diagram and one of the likeliest states.

use netrel_bdd::Budget;
use netrel_graph::{Probability, VertexId};

use super::{Importance, measure};
use crate::{
    AnalysisError, Options,
    compiled::{Compiled, Plan},
    model::ByComponent,
};

/// The exact diagram is tried up to this forecast of states, and given up at this much memory.
const EXACT_STATES: f64 = 3e7;
const EXACT_BYTES: usize = 1 << 30;
/// The states, on all levels together, of the largest truncated diagram.
const EFFORT: usize = 1 << 24;
const LEAST_CAP: usize = 64;
/// The ratio between one cap and the next.
const GROWTH: usize = 8;

/// The exact diagram, unless it is out of proportion or the caller chose the effort.
///
/// Memory stands in for effort here: unlike time, it runs out at the same point on every run.
pub(super) fn exact_if_cheap(
    plan: &Plan,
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
pub(super) fn approximate(
    plan: &Plan,
    terminals: &[VertexId],
    chances: &ByComponent<Probability>,
    options: &Options,
    budget: &Budget,
) -> Result<Importance, AnalysisError> {
    let capped = options.max_states != usize::MAX;
    let affordable = (EFFORT / plan.wide_levels().max(1)).max(LEAST_CAP);
    let steering = Steering::new(chances, terminals)?;
    let attempt = |cap| {
        let (compiled, dropped) = plan.compile_heaviest(&|c| steering.chances[c], cap, budget)?;
        let undecided = dropped.map(|mass| (mass * steering.excess).min(1.0));
        measure(compiled, undecided, None, chances, budget)
    };
    let mut caps = falling_caps(if capped { options.max_states } else { affordable });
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

fn falling_caps(largest: usize) -> Vec<usize> {
    let smaller = |&cap: &usize| (cap > LEAST_CAP).then_some(cap / GROWTH);
    std::iter::successors(Some(largest), smaller).collect()
}

/// The probabilities by which states are kept.
///
/// By the true ones, the states in which a perfect component is down would be dropped first,
/// though they are what its importance is made of. So no chance may be far rarer than is typical.
struct Steering {
    chances: ByComponent<Probability>,
    /// No state is likelier, by the true probabilities, than this many times its steered mass.
    excess: f64,
}

impl Steering {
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
        let mut steered = chances.map(|_, chance| match chance {
            _ if chance.q() < floor.q() => floor,
            _ if chance.p() < floor.q() => floor.complement(),
            _ => chance,
        });
        // A terminal that is down leaves no state to keep.
        for &terminal in terminals {
            steered[terminal.into()] = chances[terminal.into()];
        }
        let moved = steered.iter().filter(|&(component, chance)| chance != chances[component]);
        let excess = floor.p().powf(-(moved.count() as f64));
        Ok(Self { chances: steered, excess })
    }
}
