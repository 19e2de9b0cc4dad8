//! An estimate of a reliability, and how independent resampled sweeps give one.

use std::ops::RangeInclusive;

use netrel_bdd::{Budget, LimitError, Odds, sweep::mix};
use netrel_graph::Probability;

use super::{Figure, Guess, Interval};
use crate::{
    AnalysisError,
    engine::{
        frontier::Frontier,
        parallel::map_all,
        problem::{Chances, odds},
    },
};

const REPEATS: usize = 16;
/// What one draw in all the repeats would have found with 95% certainty (the rule of three).
const UNSEEN_DRAWS: f64 = 3.0;
/// Repeats of a rare success say something only if they deviate by between these shares of their mean.
/// With less, the draws have added nothing to what is certain. With more, a few of them decide:
/// of the further intervals that 1.5 would let through in the `coverage` benchmark, 11 in 25 miss.
const TELLING_SCATTER: RangeInclusive<f64> = 0.05..=0.7;
/// Where a draw outweighs a rare success by more than this, even repeats that agree have been seen to
/// miss it a hundredfold.
const MOST_DWINDLING: f64 = 1e10;
/// Student's t for 95%, with one degree of freedom fewer than the repeats.
const T_QUANTILE: f64 = 2.131_45;

/// A statistical estimate. Unlike bounds, it can be wrong. It never leaves the certified bounds, and
/// is unbiased apart from that.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    value: Probability,
    reliability: Interval,
    unreliability: Interval,
    repeats: usize,
    samples: u64,
}

impl Estimate {
    /// From so many `scenarios`, in so many `batches`.
    pub(in crate::engine) fn of_scenarios(
        working: Guess,
        failing: Guess,
        scenarios: u64,
        batches: usize,
    ) -> Self {
        let [reliability, unreliability] =
            [working, failing].map(|own| Interval::new(own.low, own.high));
        // The two add up to 1, so their ratio is valid.
        let value =
            Probability::from_ratio(working.value, failing.value).unwrap_or(Probability::ZERO);
        Self { value, reliability, unreliability, repeats: batches, samples: scenarios }
    }

    /// The reliability and the unreliability.
    pub(in crate::engine) fn guesses(self) -> [Guess; 2] {
        [(self.value.p(), self.reliability), (self.value.q(), self.unreliability)]
            .map(|(value, own)| Guess { value, low: own.low(), high: own.high() })
    }

    /// Cut down to certified bounds. If it contradicts them, they are its intervals.
    pub(in crate::engine) fn within(self, [working, failing]: [Interval; 2]) -> Option<Self> {
        let cut = |interval: Interval, bounds: Interval| {
            let (low, high) =
                (interval.low().max(bounds.low()), interval.high().min(bounds.high()));
            if low <= high { Interval::new(low, high) } else { bounds }
        };
        // The side near 1 is only the rounded complement of the other.
        let loosened =
            |side: Interval| Interval::new(side.low().next_down(), side.high().next_up());
        let reliability = cut(loosened(self.reliability), working);
        let unreliability = cut(loosened(self.unreliability), failing);
        let value = if self.value.q() <= 0.5 {
            Probability::from_q(self.value.q().clamp(failing.low(), failing.high()))
        } else {
            Probability::from_p(self.value.p().clamp(working.low(), working.high()))
        };
        Some(Self { value: value.ok()?, reliability, unreliability, ..self })
    }

    /// The estimate itself: `p` is the reliability and `q` the unreliability.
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
        Figure::CONFIDENCE
    }

    /// The number of scenarios that were drawn. An estimate from resampled sweeps, which is sharper
    /// where failures are rare, counts each sweep as one.
    pub fn samples(&self) -> u64 {
        self.samples
    }

    /// The number of independent sweeps, or batches of scenarios, behind the estimate.
    pub fn repeats(&self) -> usize {
        self.repeats
    }
}

/// Estimates the product of `factor` and the parts' reliabilities. Each part comes with its cap.
///
/// `None` if the repeats have not seen enough of the events that carry the answer. Their spread then
/// says nothing of their error.
pub(crate) fn estimate(
    factor: Probability,
    parts: &[(&Frontier, Box<Chances<'_>>, usize)],
    seed: u64,
    budget: &Budget,
) -> Result<Option<Estimate>, AnalysisError> {
    let repeat = |&repeat: &usize| {
        let (mut all, mut heaviest_draw) = (odds(factor), 0f64);
        for (index, (frontier, chances, cap)) in (0..).zip(parts) {
            let tally =
                frontier.sample(chances, *cap, mix(mix(seed, repeat as u64), index), budget)?;
            // The parts' estimates are independent, so their products are unbiased too.
            all = Odds { p: all.p * tally.odds().p, q: all.q + all.p * tally.odds().q };
            heaviest_draw = heaviest_draw.max(factor.p() * tally.heaviest_draw());
        }
        Ok::<_, LimitError>((all, heaviest_draw))
    };
    let (repeats, draws): (Vec<Odds>, Vec<f64>) =
        map_all(&std::array::from_fn::<_, REPEATS, _>(|repeat| repeat), budget, repeat)?
            .into_iter()
            .unzip();
    let unseen = UNSEEN_DRAWS * mean(&draws) / REPEATS as f64;
    let [working, failing]: [Vec<_>; 2] =
        [|odds: &Odds| odds.p, |odds: &Odds| odds.q].map(|side| repeats.iter().map(side).collect());
    // The smaller side is the one that was estimated accurately.
    let success_is_rarer = mean(&working) < mean(&failing);
    let rarer = if success_is_rarer { working } else { failing };
    let (centre, spread) = (mean(&rarer), confidence_interval(&rarer));
    let interval = if unseen <= centre {
        Interval::new((spread.low() - unseen).max(0.0), (spread.high() + unseen).min(1.0))
    } else if success_is_rarer
        && unseen <= MOST_DWINDLING * centre
        && TELLING_SCATTER.contains(&(deviation(&rarer) / centre))
    {
        // Draws dwindle on their long way to a success, so their weight says nothing here.
        spread
    } else {
        return Ok(None);
    };
    let value = Probability::from_p(centre.min(1.0))?;
    let other = Interval::new(1.0 - interval.high(), 1.0 - interval.low());
    Ok(Some(if success_is_rarer {
        Estimate {
            value,
            reliability: interval,
            unreliability: other,
            repeats: REPEATS,
            samples: REPEATS as u64,
        }
    } else {
        Estimate {
            value: value.complement(),
            reliability: other,
            unreliability: interval,
            repeats: REPEATS,
            samples: REPEATS as u64,
        }
    }))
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
