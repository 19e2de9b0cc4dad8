//! Every component's effect: from the exact diagram where that is cheap, and otherwise from
//! whichever of the tree and a truncated diagram leaves less undecided.

mod diagram;
mod floored;
mod tree;

use netrel_bdd::Budget;

use diagram::DiagramEffects;
use floored::FlooredChances;
use tree::{TreeEffects, effects_of};

use super::{
    exact::{Attempt, by_tree_alone},
    job::{Job, working_memory},
    race::{Entrant, Race},
    staged_tree::Round,
};
use crate::{
    AnalysisError, Options,
    engine::{
        problem::{Effects, Problem},
        tree::{Tree, WIDEST},
    },
};

/// The work that the passes up a tree may take together, as a number of a sweep's states, and the
/// same while nothing else can stand in for measures that have no digit yet.
const EFFORT: f64 = 6e7;
const UNSUPPORTED_EFFORT: f64 = 6e8;
const SUPPORTED: f64 = 0.1;
/// Effects on customers aim at a doubt of this many times the tolerance, since the doubt is cautious.
const MEASURES_SLACK: f64 = 10.0;
/// One stage aims at no less than this share of the last one's error.
const MOST_STEP: f64 = 0.03;

/// What each component does to the unreliability.
pub(crate) fn effects(
    problem: &Problem,
    options: &Options,
    budget: &Budget,
) -> Result<Effects, AnalysisError> {
    let mut job = Job::new(options, None, budget);
    if options.exact || !job.prefers_tree() {
        match diagram::exact(problem, &job) {
            Err(error) if error.is_out_of_memory() && !options.exact => {}
            Ok(None) => {}
            Ok(Some(effects)) => return Ok(effects),
            Err(error) => return Err(error),
        }
    }
    // The copies that weigh and contract the problem are as large as what a tree keeps.
    let _memory = working_memory(problem.component_count(), budget)?;
    let (floored, mut best) = (FlooredChances::new(problem)?, None);
    let outcome = approximate(problem, &floored, &mut best, &mut job);
    let best = best_so_far(outcome, best, job)?;
    Ok(Effects { doubt: floored.doubt(&best, problem), ..best })
}

/// What each component does to the unreliability of a customer who is drawn by demand.
pub(crate) fn effects_on_customers(
    problem: &Problem,
    options: &Options,
    budget: &Budget,
) -> Result<Effects, AnalysisError> {
    let mut job = Job::new(options, None, budget);
    let _memory = working_memory(problem.component_count(), budget)?;
    let floored = FlooredChances::new(problem)?;
    if let Attempt::Exact(found) =
        by_tree_alone(problem, &floored.chances, Tree::effects, &mut job)?
    {
        let effects = effects_of(Round::uncontracted(found), problem)?;
        return Ok(Effects { undecided: None, ..effects });
    }
    let (mut tree, mut best) = (TreeEffects::new(problem, &floored.chances), None);
    let mut refine = || {
        let (mut tolerance, mut doubt) = (options.tolerance, f64::INFINITY);
        let effort = |doubt: f64| if doubt < SUPPORTED { EFFORT } else { UNSUPPORTED_EFFORT };
        while doubt > MEASURES_SLACK * options.tolerance
            && tree.next_cost(effort(doubt), &job).is_some()
        {
            keep_better(&mut best, tree.round(tolerance, &mut job)?.1);
            let Some(best) = &best else { continue };
            doubt = floored.doubt(best, problem);
            // The cost rises steeply, so a goal that is far off is reached in steps.
            tolerance = best.relative_error()
                * (MEASURES_SLACK * options.tolerance / doubt).clamp(MOST_STEP, 0.5);
        }
        finish(&mut tree, &mut best, &mut job)
    };
    let best = best_so_far(refine(), best, job)?;
    Ok(Effects { doubt: floored.doubt(&best, problem), ..best })
}

/// A limit is an error only while there are no effects at all.
fn best_so_far(
    outcome: Result<(), AnalysisError>,
    best: Option<Effects>,
    job: Job<'_>,
) -> Result<Effects, AnalysisError> {
    match (outcome, best) {
        (Ok(()) | Err(AnalysisError::Limit(_)), Some(best)) => Ok(best),
        (Err(error), _) => Err(error),
        (Ok(()), None) => {
            Err(job.out_of_memory.map_or(AnalysisError::TooWide { frontier: WIDEST }, Into::into))
        }
    }
}

/// Replaces `best` by ever better effects, until they meet the tolerance or the effort is spent.
fn approximate(
    problem: &Problem,
    floored: &FlooredChances,
    best: &mut Option<Effects>,
    job: &mut Job<'_>,
) -> Result<(), AnalysisError> {
    let mut tree = TreeEffects::new(problem, &floored.chances);
    let mut diagram = DiagramEffects::new(problem, floored);
    let (mut race, tolerance) = (Race::default(), job.options.tolerance);
    while !best.as_ref().is_some_and(|best| best.relative_error() <= tolerance) {
        let by_tree = tree.next_cost(EFFORT, job).filter(|_| job.may_use_tree());
        let sweeps = !job.prefers_tree() || by_tree.is_none() && best.is_none();
        let by_sweep = diagram.next_cost().filter(|_| sweeps);
        // An effort that the caller chose is there to be spent, by the one behind too.
        let goes_on = best.is_none() || job.options.max_states != usize::MAX;
        let left = Entrant::any_left(by_tree, by_sweep);
        let fallback = || left.filter(|_| goes_on);
        let Some(entrant) = race.next(by_tree, by_sweep).or_else(fallback) else { break };
        let start = job.work;
        let (undecided, found) = match entrant {
            Entrant::Tree => tree.round(tolerance, job)?,
            Entrant::Sweep => diagram.round(job)?,
        };
        race.record(entrant, job.work - start, undecided);
        keep_better(best, found);
    }
    finish(&mut tree, best, job)
}

fn finish(
    tree: &mut TreeEffects<'_>,
    best: &mut Option<Effects>,
    job: &mut Job<'_>,
) -> Result<(), AnalysisError> {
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
