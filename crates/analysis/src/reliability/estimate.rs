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
    let [working, failing] = [|odds: &Odds| odds.p, |odds: &Odds| odds.q]
        .map(|side| mean_and_margin(&repeats.iter().map(side).collect::<Vec<_>>()));
    // The smaller side is the one that was estimated accurately.
    let (value, margin) = if working.0 < failing.0 {
        (Probability::from_p(working.0.min(1.0))?, working.1)
    } else {
        (Probability::from_q(failing.0.min(1.0))?, failing.1)
    };
    let around = |mean: f64| Interval::new((mean - margin).max(0.0), (mean + margin).min(1.0));
    Ok(Estimate {
        value,
        reliability: around(value.p()),
        unreliability: around(value.q()),
        repeats: REPEATS,
    })
}

fn mean_and_margin(values: &[f64]) -> (f64, f64) {
    let count = values.len() as f64;
    let mean = values.iter().sum::<f64>() / count;
    // `hypot` does not underflow where squares would.
    let spread = values.iter().fold(0.0, |spread: f64, value| spread.hypot(value - mean));
    (mean, T_QUANTILE * spread / (count * (count - 1.0)).sqrt())
}
