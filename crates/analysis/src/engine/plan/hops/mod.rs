//! Choosing between the exact sweep and factoring for a hop count.
//!
//! The sweep costs the same whatever the probabilities, and is out of reach on most real networks.
//! Factoring takes any width, but only closes while failures are rare.

mod trial;

use netrel_bdd::Budget;
use netrel_graph::VertexId;
use netrel_ordering::{BeamSearch, FrontierProfile};

use trial::{Runner, most_promising};

use super::order;
use crate::{
    AnalysisError, Options,
    engine::{
        enclosure::Interval,
        hops::{Factoring, HopBounds, Hops, Problem},
    },
};

/// The states that an exact answer is worth, and the same beside a tolerance of at least `LOOSE`.
const CHEAP_STATES: f64 = 1e6;
const CHEAP_IF_LOOSE: f64 = 3e4;
const LOOSE: f64 = 1e-6;
/// No sweep is cheap whose greedy order is wider.
const NARROW: usize = 8;
/// Once factoring has gone through this many vertices, the sweep gets a thorough trial, and then
/// this many states for each. That is some two thirds of the time.
const PATIENCE: u64 = 1 << 24;
const STATES_PER_VERTEX: f64 = 0.1;
/// A sweep that is forecast to need more states is left alone.
const HOPELESS_STATES: f64 = 3e8;
/// Factoring that is within this many times the tolerance is left to finish alone.
const NEARLY: f64 = 300.0;
const FIRST_THRESHOLD: f64 = 1e-3;
/// A round's threshold is between these multiples of the last one's.
const STEPS: [f64; 2] = [1.0 / 30.0, 1.0 / 3.0];
const LEAST_THRESHOLD: f64 = 1e-290;

/// The exact answer, or none.
pub(crate) fn hops(problem: &Problem, budget: &Budget) -> Result<Hops, AnalysisError> {
    Ok(most_promising(problem, true, budget)?.sweep.finish(budget)?)
}

/// The exact answer where that is cheap, and otherwise bounds. The problem was made of this many `components`.
pub(crate) fn hop_bounds(
    problem: &Problem,
    components: usize,
    options: &Options,
    budget: &Budget,
) -> Result<HopBounds, AnalysisError> {
    if options.exact {
        return hops(problem, budget).map(Into::into);
    }
    let mut best = None;
    match (close(problem, components, options.tolerance, &mut best, budget), best) {
        (Ok(answer), _) => Ok(answer),
        (Err(AnalysisError::Limit(stop)), Some(mut best)) => {
            best.stopped = Some(stop);
            Ok(best)
        }
        (Err(error), _) => Err(error),
    }
}

/// Keeps in `best` what a limit would leave.
fn close(
    problem: &Problem,
    components: usize,
    tolerance: f64,
    best: &mut Option<HopBounds>,
    budget: &Budget,
) -> Result<HopBounds, AnalysisError> {
    let (mut factoring, rounding) = (Factoring::new(problem), Factoring::rounding(components));
    if !factoring.has_route() {
        return Ok(Hops::never().into());
    }
    let (longest, mut threshold) = (factoring.longest(), FIRST_THRESHOLD);
    let cheap = if tolerance < LOOSE { CHEAP_STATES } else { CHEAP_IF_LOOSE };
    let (mut sweep, mut is_thorough) = (None, false);
    loop {
        let is_first = best.is_none();
        let found = best.insert(HopBounds::of_outcomes(
            &factoring.round(threshold, budget)?,
            longest,
            rounding,
        ));
        let gap = found.mean_bounds().map_or(0.0, Interval::relative_width);
        let is_close = gap <= tolerance || tolerance > 0.0 && gap <= 8.0 * rounding;
        let is_near = gap <= NEARLY * tolerance;
        let is_stuck = threshold == LEAST_THRESHOLD || found.undecided() < LEAST_THRESHOLD;
        if is_first && is_narrow(problem, budget)? {
            sweep = unless_too_large(most_promising(problem, false, budget))?
                .filter(|runner| runner.remaining() <= 10.0 * cheap);
            // Even a forecast that is too high gets the better order that a proper trial finds.
            if sweep.as_ref().is_some_and(|runner| runner.remaining() > cheap / 10.0)
                && tolerance < LOOSE
            {
                (sweep, is_thorough) =
                    (unless_too_large(most_promising(problem, true, budget))?, true);
            }
        }
        if !is_close
            && (factoring.work > PATIENCE && !is_near || is_stuck)
            && !std::mem::replace(&mut is_thorough, true)
        {
            sweep = unless_too_large(most_promising(problem, true, budget))?;
        }
        let allowed = if is_stuck && !is_close {
            f64::INFINITY
        } else {
            cheap + STATES_PER_VERTEX * factoring.work as f64
        };
        let is_worthwhile = |runner: &Runner| {
            runner.remaining()
                <= if is_close || is_first || is_near && !is_stuck {
                    cheap
                } else {
                    HOPELESS_STATES
                }
        };
        if let Some(runner) = sweep.take_if(|runner| is_worthwhile(runner)) {
            match unless_too_large(advance(runner, allowed, budget))? {
                Some(runner) if runner.sweep.is_finished() => {
                    return Ok(runner.sweep.finish(budget)?.into());
                }
                runner => sweep = runner,
            }
        }
        if is_close || is_stuck {
            return Ok(found.clone());
        }
        threshold =
            (threshold * (tolerance / gap / 2.0).clamp(STEPS[0], STEPS[1])).max(LEAST_THRESHOLD);
    }
}

fn is_narrow(problem: &Problem, budget: &Budget) -> Result<bool, AnalysisError> {
    let Some(&root): Option<&VertexId> = problem.roots.first() else { return Ok(true) };
    let graph = problem.graph();
    let greedy =
        order::order(&BeamSearch::new().effort(0.0), &graph, &problem.roots, root, budget)?;
    Ok(FrontierProfile::new(&graph, &greedy)?.max() <= NARROW)
}

/// Sweeps on, until the end or until it has made this many `states`.
fn advance(mut runner: Runner, states: f64, budget: &Budget) -> Result<Runner, AnalysisError> {
    while !runner.sweep.is_finished() && (runner.sweep.states() as f64) < states {
        runner.sweep.advance(budget)?;
    }
    Ok(runner)
}

/// Factoring needs little memory, and goes on where a sweep has run out.
fn unless_too_large(
    outcome: Result<Runner, AnalysisError>,
) -> Result<Option<Runner>, AnalysisError> {
    match outcome {
        Err(error) if error.is_out_of_memory() => Ok(None),
        outcome => outcome.map(Some),
    }
}
