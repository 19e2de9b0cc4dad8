//! What is known of the loss with one choice, and of the difference between two.

use crate::{
    Basis, Figure, Interval,
    engine::{enclosure::Guess, plan::BATCH},
};

#[derive(Clone, Debug)]
pub(super) struct Value {
    pub(super) figure: Figure,
    /// If it was sampled, the mean of each batch. All choices see the same scenarios in those.
    batches: Vec<f64>,
    /// The most that one scenario can lose.
    total: f64,
}

impl Value {
    pub(super) fn certified(figure: Figure) -> Self {
        Self { figure, batches: Vec::new(), total: 0.0 }
    }

    /// From the `shares` of the `total` that the batches lost, and what switching adds to each.
    pub(super) fn sampled(bounds: Interval, shares: &[f64], total: f64, switching: f64) -> Self {
        let batches: Vec<_> = shares.iter().map(|share| total * share + switching).collect();
        let guess =
            mean(shares.iter().map(|share| total * share), total).map(|own| own + switching);
        Self { figure: Figure::from(bounds).estimated(guess), batches, total }
    }

    /// What choices are compared by. Cutting a sample down to its bounds would undo the pairing.
    pub(super) fn point(&self) -> f64 {
        match self.batches.len() {
            0 => self.figure.value(),
            count => self.batches.iter().sum::<f64>() / count as f64,
        }
    }

    /// How much lower `after` is. It is not below 0, unless the step `can_harm`.
    pub(super) fn gain(&self, after: &Self, can_harm: bool) -> Figure {
        let (from, to) = (self.figure.bounds(), after.figure.bounds());
        let least = if can_harm { f64::NEG_INFINITY } else { 0.0 };
        let bounds = Interval::spanning(
            (from.low() - to.high()).max(least),
            (from.high() - to.low()).max(least),
        );
        let certified = Figure::certified(
            bounds,
            [self, after].iter().all(|own| own.figure.basis() == Basis::Exact),
        );
        if self.batches.is_empty() || self.batches.len() != after.batches.len() {
            return certified;
        }
        let sign = (self.point() - after.point()).signum();
        let differences = self.batches.iter().zip(&after.batches).map(|(a, b)| sign * (a - b));
        certified.estimated(mean(differences, self.total).map(|own| sign * own))
    }
}

/// The mean of some batches, in which a scenario that was not seen could have as much as `total`.
fn mean(batches: impl Iterator<Item = f64>, total: f64) -> Guess {
    let batches: Vec<_> = batches.collect();
    let count = batches.len() as f64;
    let mean = batches.iter().sum::<f64>() / count;
    let variance = batches.iter().map(|own| (own - mean).powi(2)).sum::<f64>()
        / (count * (count - 1.0).max(1.0));
    let scenarios = count * BATCH as f64;
    Guess::of_mean(
        mean.max(0.0),
        variance,
        [mean.max(0.0) / scenarios, total / scenarios],
        batches.len() as u64,
    )
}
