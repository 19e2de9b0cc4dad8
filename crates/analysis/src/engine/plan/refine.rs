//! The one loop: rounds of growing effort, until a goal is met or something stops them.
//!
//! Progress is measured as *spread*: the logarithm of the upper bound on a reliability over the lower
//! one. Near 1 that is the distance between the bounds, and it adds up over independent parts.

use std::{cell::RefCell, ops::ControlFlow, rc::Rc};

use super::job::{Job, Work};
use crate::{AnalysisError, engine::ended::Ended};

/// The spread that the next round should aim at, or why none is needed.
pub(crate) type Target = ControlFlow<Ended, f64>;

/// What a question wants to know, with the best that is known so far.
pub(crate) trait Goal {
    type Found;

    fn absorb(&mut self, found: Self::Found, job: &mut Job<'_>) -> Result<(), AnalysisError>;

    fn target(&self, job: &Job<'_>) -> Target;

    /// Lets a goal take a round of its own before the refiner's next, which would have this `cost`.
    /// Returns whether it did.
    fn take_turn(
        &mut self,
        _cost: Option<Work>,
        _job: &mut Job<'_>,
    ) -> Result<bool, AnalysisError> {
        Ok(false)
    }
}

/// An algorithm that can be run again with more effort.
pub(crate) trait Refiner<F> {
    /// About what the next round would cost, or `None` if no round can do better.
    fn next_cost(&self, job: &Job<'_>) -> Option<Work>;

    /// One round, which adds its work to the job's. A refiner that [survives](Job::survive) a limit
    /// can still give what it has. One that fails with a limit is not asked again.
    fn round(&mut self, target: f64, job: &mut Job<'_>) -> Result<Round<F>, AnalysisError>;

    /// What it has put off until its last round, if the goal is still not met by then.
    fn finish(&mut self, _job: &mut Job<'_>) -> Result<Option<F>, AnalysisError> {
        Ok(None)
    }

    /// Whether it is expected to lose a race, and so has to prove itself on a small share of the work.
    fn is_outsider(&self) -> bool {
        false
    }

    /// Whether it could not even begin, and might on a coarser contraction.
    fn is_too_wide(&self) -> bool {
        false
    }
}

pub(crate) struct Round<F> {
    pub(crate) found: Option<F>,
    /// What this refiner has left open. It is infinite if that is not known.
    pub(crate) spread: f64,
}

impl<F> Round<F> {
    pub(crate) const EMPTY: Self = Self { found: None, spread: f64::INFINITY };
}

/// Lets a goal keep a hold on a refiner that it has entered in a race.
impl<F, R: Refiner<F>> Refiner<F> for Rc<RefCell<R>> {
    fn next_cost(&self, job: &Job<'_>) -> Option<Work> {
        self.borrow().next_cost(job)
    }

    fn round(&mut self, target: f64, job: &mut Job<'_>) -> Result<Round<F>, AnalysisError> {
        self.borrow_mut().round(target, job)
    }
}

/// Runs rounds for a goal, and says why they ended. A limit is no error: the goal keeps what it has.
pub(crate) fn refine<G: Goal>(
    goal: &mut G,
    refiner: &mut dyn Refiner<G::Found>,
    job: &mut Job<'_>,
) -> Result<Ended, AnalysisError> {
    let (mut has_found, mut has_failed) = (false, false);
    loop {
        let cost = refiner.next_cost(job).filter(|_| !has_failed);
        // The effort does not count until it has bought something.
        let wants_effort = has_found && cost.is_some_and(|cost| job.work + cost > job.effort);
        if goal.take_turn(cost.filter(|_| !wants_effort), job)? {
            continue;
        }
        let target = match goal.target(job) {
            // What the refiner has put off may still beat an estimate.
            Target::Break(Ended::Precise | Ended::Drawn | Ended::Effort) => break,
            Target::Break(ended) => return Ok(ended),
            Target::Continue(target) => target,
        };
        job.wants_effort = wants_effort;
        if cost.is_none() || wants_effort || job.survive(job.budget.check())?.is_none() {
            break;
        }
        let round = refiner.round(target, job);
        let round = job.survive(round)?;
        has_failed = round.is_none();
        if let Some(found) = round.and_then(|round| round.found) {
            goal.absorb(found, job)?;
            has_found = true;
        }
    }
    if !job.is_halted() {
        let last = refiner.finish(job);
        job.survive(last)?.flatten().map_or(Ok(()), |found| goal.absorb(found, job))?;
    }
    Ok(match (goal.target(job), &job.stop) {
        (Target::Break(ended), _) => ended,
        (_, Some(stop)) => Ended::Limit(stop.clone()),
        _ if job.wants_effort || job.is_capped() => Ended::Effort,
        _ => Ended::NoAlgorithm,
    })
}

#[cfg(test)]
mod tests;
