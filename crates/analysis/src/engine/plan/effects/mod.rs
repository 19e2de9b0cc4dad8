//! Every component's effect: from the exact diagram where that is cheap, and otherwise from
//! whichever of the tree and a truncated diagram leaves less undecided.

mod diagram;
mod floored;
mod tree;

use netrel_bdd::Budget;
use netrel_graph::Network;

use diagram::DiagramEffects;
use floored::FlooredChances;
use tree::TreeEffects;

use super::{
    job::{Job, working_memory},
    race::{Entrant, Race},
};
use crate::{
    AnalysisError, Options,
    engine::problem::{Effects, Problem},
};

/// What each component does to the unreliability. `problem` is the whole of `network`.
pub(crate) fn effects(
    network: &Network,
    problem: &Problem,
    options: &Options,
    budget: &Budget,
) -> Result<Effects, AnalysisError> {
    let mut job = Job::new(options, None, budget);
    if options.exact || !job.prefers_tree() {
        match diagram::exact(network, problem, &job) {
            Err(error) if error.is_out_of_memory() && !options.exact => {}
            Ok(None) => {}
            Ok(Some(effects)) => return Ok(effects),
            Err(error) => return Err(error),
        }
    }
    // The copies that weigh and contract the problem are as large as what a tree keeps.
    let _memory = working_memory(problem.component_count(), budget)?;
    let (floored, mut best) = (FlooredChances::new(&problem.chances, &problem.terminals)?, None);
    match (approximate(network, problem, &floored, &mut best, &mut job), best) {
        (Ok(()) | Err(AnalysisError::Limit(_)), Some(best)) => {
            Ok(Effects { doubt: floored.doubt(&best, problem), ..best })
        }
        (Err(error), _) => Err(error),
        (Ok(()), None) => Err(job.out_of_memory.unwrap_or_else(|| budget.out_of_memory()).into()),
    }
}

/// Replaces `best` by ever better effects, until they meet the tolerance or the effort is spent.
fn approximate(
    network: &Network,
    problem: &Problem,
    floored: &FlooredChances,
    best: &mut Option<Effects>,
    job: &mut Job<'_>,
) -> Result<(), AnalysisError> {
    let mut tree = TreeEffects::new(problem, &floored.chances, job);
    let mut diagram = DiagramEffects::new(network, problem, floored);
    let (mut race, tolerance) = (Race::default(), job.options.tolerance);
    while !best.as_ref().is_some_and(|best| best.relative_error() <= tolerance) {
        let sweeps = !job.prefers_tree() || tree.next_cost(job).is_none() && best.is_none();
        let (by_tree, by_sweep) = (tree.next_cost(job), diagram.next_cost().filter(|_| sweeps));
        // An effort that the caller chose is there to be spent, by the one behind too.
        let goes_on = best.is_none() || job.options.max_states != usize::MAX;
        let left = Entrant::any_left(by_tree, by_sweep);
        let fallback = || left.filter(|_| goes_on);
        let Some(entrant) = race.next(by_tree, by_sweep).or_else(fallback) else { break };
        let start = job.work;
        let (undecided, found) = match entrant {
            Entrant::Tree => tree.round(job)?,
            Entrant::Sweep => diagram.round(job)?,
        };
        race.record(entrant, job.work - start, undecided);
        keep_better(best, found);
    }
    let to_beat = best.as_ref().map_or(f64::INFINITY, |best| best.undecided.unwrap_or(0.0));
    keep_better(best, tree.finish(to_beat, job)?);
    Ok(())
}

fn keep_better(best: &mut Option<Effects>, found: Option<Effects>) {
    if let Some(found) = found
        && best.as_ref().is_none_or(|best| found.undecided <= best.undecided)
    {
        *best = Some(found);
    }
}
