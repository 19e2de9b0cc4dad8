//! Factoring a hop count, with an ever lower threshold for the branches that stay undecided.
//!
//! It takes any width, but only closes while failures are rare.

use super::super::{
    job::{Job, Work},
    refine::{Refiner, Round},
    tuning::{FACTORING_COST, FAR, GROWTH, LEAST_THRESHOLD, MOST_GAIN},
};
use crate::{
    AnalysisError,
    engine::{
        enclosure::Interval,
        hops::{Factoring, HopBounds},
    },
};

pub(crate) struct FactoringRefiner {
    factoring: Factoring,
    rounding: f64,
    /// The threshold, the relative gap and the cost of the last round.
    last: Option<[f64; 3]>,
    is_spent: bool,
}

impl FactoringRefiner {
    pub(crate) fn new(factoring: Factoring, rounding: f64) -> Self {
        Self { factoring, rounding, last: None, is_spent: false }
    }
}

impl Refiner<HopBounds> for FactoringRefiner {
    fn next_cost(&self, _: &Job<'_>) -> Option<Work> {
        (!self.is_spent).then(|| self.last.map_or(0.0, |[.., cost]| GROWTH * cost))
    }

    /// Here the target and the spread are relative widths of the bounds on the mean.
    fn round(&mut self, target: f64, job: &mut Job<'_>) -> Result<Round<HopBounds>, AnalysisError> {
        let lowered =
            |[last, gap, _]: [f64; 3]| last * (target / gap / 2.0).clamp(FAR.recip(), 1.0 / 3.0);
        let (threshold, start) =
            (self.last.map_or(MOST_GAIN, lowered).max(LEAST_THRESHOLD), self.factoring.work);
        let outcomes = self.factoring.round(threshold, job.budget)?;
        let found = HopBounds::of_outcomes(&outcomes, self.factoring.longest(), self.rounding);
        let spread = found.mean_bounds().map_or(0.0, Interval::relative_width);
        let cost = FACTORING_COST * (self.factoring.work - start) as f64;
        (job.work, self.last) = (job.work + cost, Some([threshold, spread, cost]));
        self.is_spent = threshold == LEAST_THRESHOLD || found.undecided() < LEAST_THRESHOLD;
        Ok(Round { found: Some(found), spread })
    }
}
