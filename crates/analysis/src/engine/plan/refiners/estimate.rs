//! An estimate beside a product's bounds, for as long as those stay wide and close slowly.

use std::{cell::RefCell, rc::Rc};

use super::{
    super::{
        job::{Job, Work, unless_too_large},
        parts::Product,
        refine::{Refiner, Round},
        tuning::{FAST_GROWTH, FIRST_DIAGRAM_CAP, FIRST_ESTIMATE_CAP, GROWTH, WIDE_BOUNDS},
    },
    sweep::SweepRefiner,
};
use crate::{
    AnalysisError,
    engine::{
        enclosure::{Certified, Estimate, estimate},
        problem::Chances,
    },
};

pub(crate) struct Estimating<'a> {
    product: Product<'a>,
    /// The sweep of each part as it is, since contraction would bias the estimate.
    sweeps: Vec<Rc<RefCell<SweepRefiner>>>,
    last_gap: f64,
    /// The cap of the last sampling, and what it gave. It may have seen too little to give anything.
    sampled: Option<(usize, Option<Estimate>)>,
}

/// The bounds, and what the resampled sweeps gave. They may have been tried in vain.
#[derive(Clone)]
pub(crate) struct Estimated {
    pub(crate) known: Certified,
    pub(crate) swept: Option<Estimate>,
    pub(crate) has_swept: bool,
}

impl<'a> Estimating<'a> {
    pub(crate) fn new(product: Product<'a>, sweeps: Vec<Rc<RefCell<SweepRefiner>>>) -> Self {
        Self { product, sweeps, last_gap: 1.0, sampled: None }
    }

    pub(crate) fn found(&self) -> Estimated {
        Estimated {
            known: self.product.known(),
            swept: self.sampled.and_then(|(_, found)| found),
            has_swept: self.sampled.is_some(),
        }
    }

    /// For each part that is not exact, the cap of a sweep that is worth as much work as it has had.
    fn caps(&self, job: &Job<'_>) -> impl Iterator<Item = Option<usize>> {
        self.product.parts.iter().zip(&self.sweeps).map(|(part, sweep)| {
            let swept = sweep.borrow_mut().if_ordered().map_or(0, |rounds| rounds.cap);
            let cap = swept.max((part.work / GROWTH / part.edges.max(1.0)) as usize);
            (!part.known.bounds.is_exact()).then_some(cap.min(job.options.max_states))
        })
    }

    /// Samples afresh, if the bounds are wide and the largest cap has reached `least_cap`.
    fn sample(&mut self, least_cap: usize, job: &mut Job<'_>) -> Result<(), AnalysisError> {
        let caps: Vec<_> = self.caps(job).collect();
        let largest = caps.iter().flatten().copied().max().unwrap_or(0);
        if largest < least_cap
            || !job.options.wants_estimate
            || job.is_sampling_enough
            || self.product.known().bounds.relative_gap() <= WIDE_BOUNDS.max(job.options.tolerance)
        {
            return Ok(());
        }
        let mut sweeps: Vec<_> = self.sweeps.iter().map(|sweep| sweep.borrow_mut()).collect();
        let (mut factor, mut parts) = (self.product.factor.bounds.best, Vec::new());
        for ((part, sweep), cap) in self.product.parts.iter().zip(&mut sweeps).zip(caps) {
            let Some(cap) = cap.map(|cap| cap.max(1)) else {
                factor = factor.and(part.known.bounds.best);
                continue;
            };
            sweep.ordered(None, job)?;
            let Some((problem, rounds)) = sweep.with_problem() else { continue };
            // There are many repeats, so each keeps fewer states than the bounds did.
            let states = rounds.states_for(cap, rounds.frontier()) / FAST_GROWTH as usize;
            let chances: Box<Chances<'_>> = Box::new(|c| problem.chances[c]);
            parts.push((rounds.frontier(), chances, states.max(FIRST_DIAGRAM_CAP.min(cap))));
        }
        let found = unless_too_large(estimate(factor, &parts, job.options.seed, job.budget))?;
        self.sampled = found.map(|found| (largest, found)).or(self.sampled);
        Ok(())
    }
}

impl Refiner<Estimated> for Estimating<'_> {
    fn next_cost(&self, job: &Job<'_>) -> Option<Work> {
        Refiner::<Certified>::next_cost(&self.product, job)
    }

    fn round(&mut self, target: f64, job: &mut Job<'_>) -> Result<Round<Estimated>, AnalysisError> {
        let round: Round<Certified> = self.product.round(target, job)?;
        let gap = round.found.as_ref().map_or(1.0, |found| found.bounds.gap());
        if gap > std::mem::replace(&mut self.last_gap, gap) / FAST_GROWTH && !job.is_halted() {
            let due = self.sampled.map_or(FIRST_ESTIMATE_CAP, |(cap, _)| GROWTH as usize * cap);
            let outcome = self.sample(due, job);
            job.survive(outcome)?;
        }
        Ok(Round { found: Some(self.found()), spread: round.spread })
    }

    fn finish(&mut self, job: &mut Job<'_>) -> Result<Option<Estimated>, AnalysisError> {
        self.sample(self.sampled.map_or(0, |(cap, _)| cap) + 1, job).map(|()| Some(self.found()))
    }
}
