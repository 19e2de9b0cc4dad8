//! An unbiased estimate from independent resampled sweeps.

use netrel_bdd::{Budget, LimitError, Odds, sweep::mix};
use netrel_graph::Probability;
use rayon::prelude::*;

use super::{Estimate, Interval, part::Part};
use crate::{AnalysisError, question::odds};

const REPEATS: usize = 16;
pub(super) const CONFIDENCE: f64 = 0.95;
/// Student's t for that confidence, with one degree of freedom fewer than the repeats.
const T_QUANTILE: f64 = 2.131_45;
/// Each repeat keeps this share of the states that the bounds kept, but at least `MIN_CAP`.
const SHARE: usize = 8;
const MIN_CAP: usize = 64;

/// Estimates the product of `factor` and the parts' reliabilities. Each part comes with its cap.
pub(super) fn estimate(
    factor: Probability,
    parts: &[(&Part<'_>, usize)],
    seed: u64,
    budget: &Budget,
) -> Result<Estimate, AnalysisError> {
    let repeat = |repeat: usize| {
        parts.iter().enumerate().try_fold(odds(factor), |all, (index, &(part, cap))| {
            let seed = mix(mix(seed, repeat as u64), index as u64);
            let cap = (part.equivalent(cap, &part.frontier) / SHARE).max(MIN_CAP.min(cap));
            let one = part.frontier.sample(part.chances(), cap, seed, budget)?.odds();
            // The parts' estimates are independent, so their products are unbiased too.
            Ok::<_, LimitError>(Odds { p: all.p * one.p, q: all.q + all.p * one.q })
        })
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
