//! Refiners that share their rounds among many independent questions.

use super::{
    job::{Job, Work},
    refine::{Refiner, Round},
    staged::Boxed,
    tuning::{CAN_WAIT, FAST_GROWTH},
};
use crate::{
    AnalysisError,
    engine::{enclosure::Certified, parallel},
};

/// Parts that all have to work, each with a refiner of its own.
pub(super) struct Product<'a> {
    /// All that needs no more work.
    pub(super) factor: Certified,
    pub(super) parts: Vec<Part<'a>>,
    /// Those of the contraction that left these parts.
    pub(super) merges: usize,
}

pub(super) struct Part<'a> {
    pub(super) known: Certified,
    pub(super) refiner: Boxed<'a, Certified>,
    pub(super) edges: f64,
    pub(super) work: Work,
}

impl Part<'_> {
    fn next_cost(&self, job: &Job<'_>) -> Option<Work> {
        self.refiner.next_cost(job).filter(|_| !self.known.bounds.is_exact())
    }

    fn spread(&self) -> f64 {
        self.known.bounds.spread()
    }
}

impl Product<'_> {
    pub(super) fn known(&self) -> Certified {
        let mut all = self.parts.iter().fold(self.factor.clone(), |all, part| all.and(&part.known));
        all.approach.merges += self.merges;
        all
    }
}

impl<F: From<Certified>> Refiner<F> for Product<'_> {
    fn next_cost(&self, job: &Job<'_>) -> Option<Work> {
        self.parts.iter().filter_map(|part| part.next_cost(job)).reduce(|sum, cost| sum + cost)
    }

    /// A round for each part that is wider than its share of `target`, which goes by its size.
    fn round(&mut self, target: f64, job: &mut Job<'_>) -> Result<Round<F>, AnalysisError> {
        let (mut open, stuck): (Vec<_>, Vec<_>) =
            self.parts.iter_mut().partition(|part| part.next_cost(job).is_some());
        let left = target - stuck.iter().map(|part| part.spread()).sum::<f64>();
        let edges: f64 = open.iter().map(|part| part.edges).sum();
        let is_behind = |part: &&mut Part<'_>| part.spread() > left * part.edges / edges;
        if open.iter().any(is_behind) {
            open.retain(is_behind);
        }
        let widest = open.iter().map(|part| part.known.bounds.gap()).fold(0.0, f64::max);
        open.retain(|part| part.work == 0.0 || part.known.bounds.gap() >= widest / CAN_WAIT);
        for part in open {
            let start = job.work;
            if !job.is_halted()
                && let Some(found) = part.refiner.round(target * part.edges / edges, job)?.found
            {
                part.known.narrow(found);
            }
            part.work += job.work - start;
        }
        Ok(Round {
            found: Some(self.known().into()),
            spread: self.parts.iter().map(Part::spread).sum(),
        })
    }

    fn is_too_wide(&self) -> bool {
        self.parts.iter().any(|part| part.refiner.is_too_wide())
    }
}

/// Questions that are too many to keep a refiner for each. Every round solves them afresh, side by
/// side and with more effort, so a limit leaves bounds on all rather than close ones on a few.
pub(super) struct Batch<S> {
    /// Solves one question within the job's effort, and says what spread it reached.
    solve: S,
    /// The questions that more effort could help.
    open: Vec<usize>,
    spreads: Vec<f64>,
    effort: Work,
    /// The most work that all rounds together may begin, and what they have taken.
    pub(super) most_work: Work,
    work: Work,
}

impl<S> Batch<S> {
    /// Each of `count` questions has this `effort` at first.
    pub(super) fn new<T>(count: usize, effort: Work, solve: S) -> Self
    where
        S: Fn(usize, &mut Job<'_>) -> Result<(T, f64), AnalysisError>,
    {
        let (open, spreads) = ((0..count).collect(), vec![f64::INFINITY; count]);
        Self { solve, open, spreads, effort, most_work: Work::INFINITY, work: 0.0 }
    }
}

impl<T: Send, F: From<Vec<(usize, T)>>, S> Refiner<F> for Batch<S>
where
    S: Fn(usize, &mut Job<'_>) -> Result<(T, f64), AnalysisError> + Sync,
{
    fn next_cost(&self, _: &Job<'_>) -> Option<Work> {
        let cost = self.effort * self.open.len() as f64;
        Some(cost).filter(|&cost| cost > 0.0 && self.work + cost <= self.most_work)
    }

    fn round(&mut self, _: f64, job: &mut Job<'_>) -> Result<Round<F>, AnalysisError> {
        let (Job { options, budget, .. }, solve, effort) = (&*job, &self.solve, self.effort);
        let outcomes = parallel::map_all(&self.open, budget, |&place| {
            let mut own = Job { effort, ..Job::new(options, budget) };
            let outcome = budget.check().map_err(Into::into).and_then(|()| solve(place, &mut own));
            Ok::<_, AnalysisError>((own.survive(outcome)?, own.work, own.wants_effort, own.stop))
        })?;
        let mut found = Vec::new();
        for (place, (outcome, work, wants_effort, stop)) in
            std::mem::take(&mut self.open).into_iter().zip(outcomes)
        {
            (job.work, self.work) = (job.work + work, self.work + work);
            job.survive(stop.map_or(Ok(()), Err))?;
            self.open.extend(wants_effort.then_some(place));
            if let Some((answer, spread)) = outcome {
                self.spreads[place] = spread;
                found.push((place, answer));
            }
        }
        self.effort *= FAST_GROWTH;
        let spread = self.spreads.iter().sum::<f64>() / self.spreads.len() as f64;
        Ok(Round { found: Some(found.into()), spread })
    }

    fn is_outsider(&self) -> bool {
        true
    }
}
