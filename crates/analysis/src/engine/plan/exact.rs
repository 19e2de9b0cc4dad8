//! Exact answers or none, and the one test of whether they are out of reach.

use netrel_bdd::{Budget, sweep::Tally};
use netrel_graph::{Probability, VertexId};

use super::{
    job::Job,
    solver::{Solver, cheap_pairs, quick_states},
    sweep_rounds::SweepRounds,
    tree_rounds::{TreeRounds, pairs_to_beat},
};
use crate::{
    AnalysisError,
    engine::{
        approach::Approach,
        enclosure::Reliability,
        frontier::Frontier,
        problem::{Chances, Probabilities, Problem, probability},
        tree::{Found, Passes, Pruning, Tree, WIDEST},
    },
};

/// A forecast that is this many times the budget is beyond doubt, if a short trial bears it out.
/// A sweep's goes by its one largest level, and so is the less sure.
const HOPELESS_SWEEP: f64 = 1e3;
const HOPELESS_DIAGRAM: f64 = 1e2;
const TRIAL_STATES: usize = 1 << 16;
/// Fewer bytes than any state takes in a sweep's table, and while it is compiled.
const SWEPT_BYTES: f64 = 28.0;
const COMPILED_BYTES: f64 = 16.0;
/// Exact joins are quadratic, and beyond this width or this many pairs take hours.
const WIDEST_EXACT_TREE: usize = 16;
const MOST_PAIRS: f64 = 1e11;
/// What the passes up and down cost together, beside the one up.
const PASSES_COST: f64 = 4.0;
/// With so few edges the forecast is often far too high, and trying costs little.
const FEW_EDGES: usize = 64;

/// The product of `factor` and the parts' reliabilities.
/// Each part comes with the caller's root, if it holds that.
pub(super) fn solve(
    mut value: Probability,
    parts: impl Iterator<Item = (Problem, Option<VertexId>)>,
    mut job: Job<'_>,
) -> Result<Reliability, AnalysisError> {
    let mut approach = Approach::REDUCTION;
    for (problem, root) in parts {
        let mut solver = Solver::new(problem);
        solver.look_at(root, &mut job)?;
        if let Some((found, rounds)) = by_tree(&mut solver, &mut job)? {
            value = value.and(found);
            approach = approach.or_wider(rounds.approach(&solver.problem));
            continue;
        }
        let (problem, sweep) = solver.sweep(&mut job)?;
        let (frontier, chances) = (&sweep.frontier, &|c| problem.chances[c]);
        let trial = refuse_if_hopeless(
            Need::Sweep(sweep.forecast.peak_states()),
            frontier,
            chances,
            job.budget,
        )?;
        let tally = trial.map_or_else(|| frontier.sum(chances, job.budget), Ok)?;
        job.states += tally.states();
        value = value.and(probability(tally.odds())?);
        if frontier.width() > approach.width {
            approach = sweep.approach(problem);
        }
    }
    Ok(Reliability::of_exact(value, job.states, approach))
}

/// The answer from the tree, if the caller asks for that or it is clearly the faster.
fn by_tree(
    solver: &mut Solver,
    job: &mut Job<'_>,
) -> Result<Option<(Probability, TreeRounds)>, AnalysisError> {
    let (problem, sweep_cost) =
        (&solver.problem, solver.ordered_sweep().map_or(f64::INFINITY, SweepRounds::exact_cost));
    let quick = quick_states(problem);
    if !job.may_use_tree() || sweep_cost <= quick && !job.prefers_tree() {
        return Ok(None);
    }
    let widest = if job.prefers_tree() { WIDEST } else { WIDEST_EXACT_TREE };
    let Some(rounds) = TreeRounds::new(problem, &problem.chances, widest, job)? else {
        return Ok(None);
    };
    let forecast = rounds.tree.forecast();
    if job.prefers_tree() && forecast <= HOPELESS_SWEEP * MOST_PAIRS {
        let found = rounds.tree.solve(Pruning::Exact { pairs: usize::MAX }, job.budget)?;
        job.states += found.work;
        return Ok(Some((probability(found.masses.odds)?, rounds)));
    }
    // Unless the tree is quick, the sweep gets a proper order before the two are compared.
    let sweep_cost = if forecast <= quick { sweep_cost } else { solver.sweep(job)?.1.exact_cost() };
    let affordable = pairs_to_beat(sweep_cost).min(MOST_PAIRS);
    if forecast > affordable {
        return Ok(None);
    }
    let found = rounds.try_exact(Tree::solve, affordable as usize, job)?;
    found.map(|found| Ok((probability(found.masses.odds)?, rounds))).transpose()
}

pub(super) enum Attempt {
    Exact((Found, Approach)),
    /// With the tree, if it is narrow enough to have been found.
    TooDear(Option<Box<TreeRounds>>),
}

/// Exact `passes` for a question that only a tree answers, if they are cheap or the caller insists.
pub(super) fn by_tree_alone(
    problem: &Problem,
    weights: &Probabilities,
    passes: Passes,
    job: &mut Job<'_>,
) -> Result<Attempt, AnalysisError> {
    let insists = job.options.exact;
    let widest = if insists { WIDEST } else { WIDEST_EXACT_TREE };
    let Some(rounds) = TreeRounds::new(problem, weights, widest, job)? else {
        let too_wide = AnalysisError::TooWide { frontier: WIDEST };
        return if insists {
            Err(job.out_of_memory.take().map_or(too_wide, Into::into))
        } else {
            Ok(Attempt::TooDear(None))
        };
    };
    let (forecast, cheap) = (rounds.tree.forecast(), cheap_pairs(problem) / PASSES_COST);
    let found = if insists {
        if forecast > HOPELESS_SWEEP * MOST_PAIRS {
            return Err(AnalysisError::TooWide { frontier: rounds.tree.width() });
        }
        Some(passes(&rounds.tree, Pruning::Exact { pairs: usize::MAX }, job.budget)?)
    } else if forecast <= cheap || problem.graph.edge_count() <= FEW_EDGES {
        rounds.try_exact(passes, (cheap as usize).min(job.options.max_states), job)?
    } else {
        None
    };
    Ok(match found {
        Some(found) => Attempt::Exact((found, rounds.approach(problem))),
        None => Attempt::TooDear(Some(Box::new(rounds))),
    })
}

/// The states that exact work is forecast to hold at once.
#[derive(Clone, Copy)]
pub(super) enum Need {
    Sweep(f64),
    Diagram(f64),
}

/// Fails if a need is far beyond the budget, rather than fill the
/// memory to learn so. If it took a trial to tell, this returns the trial's exact result.
pub(super) fn refuse_if_hopeless(
    need: Need,
    frontier: &Frontier,
    chances: &Chances<'_>,
    budget: &Budget,
) -> Result<Option<Tally>, AnalysisError> {
    let (bytes, excess) = match need {
        Need::Sweep(states) => (states * SWEPT_BYTES, HOPELESS_SWEEP),
        Need::Diagram(states) => (states * COMPILED_BYTES, HOPELESS_DIAGRAM),
    };
    if bytes <= excess * budget.available_memory() as f64 {
        return Ok(None);
    }
    let trial = frontier.sum_within(chances, TRIAL_STATES, budget)?;
    trial.map(Some).ok_or(AnalysisError::TooWide { frontier: frontier.width() })
}
