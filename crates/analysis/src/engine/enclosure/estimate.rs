//! An unbiased estimate from independent resampled sweeps.

use netrel_bdd::{Budget, LimitError, Odds, sweep::mix};
use netrel_graph::Probability;
use rayon::prelude::*;

use super::Interval;
use crate::{
    AnalysisError,
    engine::{
        frontier::Frontier,
        problem::{Chances, odds},
    },
};

const REPEATS: usize = 16;
const CONFIDENCE: f64 = 0.95;
/// Student's t for that confidence, with one degree of freedom fewer than the repeats.
const T_QUANTILE: f64 = 2.131_45;

/// An unbiased statistical estimate. Unlike bounds, it can be wrong.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    value: Probability,
    reliability: Interval,
    unreliability: Interval,
    repeats: usize,
}

impl Estimate {
    /// The mean of the repeats: `p` is the reliability and `q` the unreliability.
    pub fn value(&self) -> Probability {
        self.value
    }

    /// A confidence interval for the reliability.
    pub fn reliability_interval(&self) -> Interval {
        self.reliability
    }

    /// A confidence interval for the unreliability.
    pub fn unreliability_interval(&self) -> Interval {
        self.unreliability
    }

    /// The share of seeds for which the intervals are meant to hold the true value.
    pub fn confidence(&self) -> f64 {
        CONFIDENCE
    }

    /// The number of independent sweeps behind the estimate.
    pub fn repeats(&self) -> usize {
        self.repeats
    }
}

/// Estimates the product of `factor` and the parts' reliabilities. Each part comes with its cap.
pub(crate) fn estimate(
    factor: Probability,
    parts: &[(&Frontier, Box<Chances<'_>>, usize)],
    seed: u64,
    budget: &Budget,
) -> Result<Estimate, AnalysisError> {
    let repeat = |repeat: usize| {
        parts.iter().enumerate().try_fold(
            odds(factor),
            |all, (index, &(frontier, ref chances, cap))| {
                let seed = mix(mix(seed, repeat as u64), index as u64);
                let one = frontier.sample(chances, cap, seed, budget)?.odds();
                // The parts' estimates are independent, so their products are unbiased too.
                Ok::<_, LimitError>(Odds { p: all.p * one.p, q: all.q + all.p * one.q })
            },
        )
    };
    let repeats: Vec<Odds> = (0..REPEATS).into_par_iter().map(repeat).collect::<Result<_, _>>()?;
    let [working, failing]: [Vec<_>; 2] =
        [|odds: &Odds| odds.p, |odds: &Odds| odds.q].map(|side| repeats.iter().map(side).collect());
    // The smaller side is the one that was estimated accurately.
    let success_is_rarer = mean(&working) < mean(&failing);
    let rarer = if success_is_rarer { working } else { failing };
    let (value, interval) =
        (Probability::from_p(mean(&rarer).min(1.0))?, confidence_interval(&rarer));
    let other = Interval::new(1.0 - interval.high(), 1.0 - interval.low());
    Ok(if success_is_rarer {
        Estimate { value, reliability: interval, unreliability: other, repeats: REPEATS }
    } else {
        Estimate {
            value: value.complement(),
            reliability: other,
            unreliability: interval,
            repeats: REPEATS,
        }
    })
}

/// Student's interval, stretched upwards to Cox's for the mean of a log-normal sample.
/// The two agree unless the repeats scatter widely, and then most repeats fall below the truth.
fn confidence_interval(values: &[f64]) -> Interval {
    let count = values.len() as f64;
    let (centre, margin) = (mean(values), T_QUANTILE * deviation(values) / count.sqrt());
    let log_normal_high = if values.iter().all(|&value| value > 0.0) {
        let logs: Vec<_> = values.iter().map(|value| value.ln()).collect();
        let variance = deviation(&logs).powi(2);
        let error = (variance / count + variance * variance / (2.0 * (count - 1.0))).sqrt();
        (mean(&logs) + variance / 2.0 + T_QUANTILE * error).exp()
    } else {
        // A repeat that saw nothing of the event gives no upper limit.
        1.0
    };
    Interval::new(
        (centre - margin).clamp(0.0, 1.0),
        (centre + margin).max(log_normal_high).min(1.0),
    )
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

fn deviation(values: &[f64]) -> f64 {
    let mean = mean(values);
    // `hypot` does not underflow where squares would.
    values.iter().fold(0.0, |spread: f64, value| spread.hypot(value - mean))
        / (values.len() as f64 - 1.0).sqrt()
}
