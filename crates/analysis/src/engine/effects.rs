//! What each component does to the unreliability.

use netrel_graph::{Component, Probability};

use super::{
    approach::Approach,
    by_component::ByComponent,
    enclosure::{Figure, Guess, Interval},
    ended::Ended,
    problem::Problem,
};
use crate::AnalysisError;

/// Exact measures are accurate to this share of themselves.
pub(crate) const ACCURACY: f64 = 1e-9;

pub(crate) struct Effects {
    /// The unreliability with the component down, less that with it up.
    pub(crate) birnbaum: ByComponent<f64>,
    pub(crate) failing_if_up: ByComponent<f64>,
    pub(crate) value: Probability,
    /// Unless all is exact, a limit on the probability that was left out and counted as working.
    pub(crate) undecided: Option<f64>,
    /// The part of `undecided` that is known not to grow much when one component is fixed up or down,
    /// and the most that it grows to. The rest may grow by one over the chance of that state.
    pub(crate) steady: [f64; 2],
    /// About the relative error of the largest measures.
    pub(crate) doubt: f64,
    /// The rounding error of the Birnbaum importances that were found as differences, or 0.
    pub(crate) resolution: f64,
    pub(crate) approach: Approach,
    pub(crate) ended: Ended,
    pub(crate) sampled: Option<SampledEffects>,
}

/// What goes with effects that are estimates.
pub(crate) struct SampledEffects {
    pub(crate) birnbaum: ByComponent<Guess>,
    /// The unreliability. The effects' own value stays a certified lower bound on it.
    pub(crate) failing: Figure,
    pub(crate) scenarios: u64,
}

impl Effects {
    /// Exact effects of no component at all, to be filled in.
    pub(crate) fn blank(approach: Approach) -> Self {
        Self {
            birnbaum: ByComponent::default(),
            failing_if_up: ByComponent::default(),
            value: Probability::ONE,
            undecided: None,
            steady: [0.0; 2],
            doubt: 0.0,
            resolution: 0.0,
            approach,
            ended: Ended::Exact,
            sampled: None,
        }
    }

    /// With estimates in the place of its measures.
    pub(crate) fn estimated(
        self,
        problem: &Problem,
        birnbaum: ByComponent<Guess>,
        failing: Figure,
        scenarios: u64,
    ) -> Self {
        // Noise must not make a component the cause of every failure, whose reduction worth is infinite.
        let least = failing.interval().high() - failing.value();
        Self {
            failing_if_up: birnbaum.map(|own, guess| {
                (failing.value() - problem.chances[own].q() * guess.value).max(least)
            }),
            birnbaum: birnbaum.map(|_, guess| guess.value),
            resolution: 0.0,
            approach: Approach::REDUCTION.or_sampling(true),
            sampled: Some(SampledEffects { birnbaum, failing, scenarios }),
            ..self
        }
    }

    /// For a problem that nothing can make fail.
    pub(crate) fn none(problem: &Problem) -> Self {
        let zeros = problem.chances.map(|_, _| 0.0);
        Self { birnbaum: zeros.clone(), failing_if_up: zeros, ..Self::blank(Approach::REDUCTION) }
    }

    /// The mean by demand of the exact effects on each of a problem's customers.
    pub(crate) fn mean(each: &[Self], problem: &Problem) -> Result<Self, AnalysisError> {
        let total = problem.demand();
        let mean = |value: &dyn Fn(&Self) -> f64| {
            each.iter()
                .zip(&problem.customers)
                .map(|(own, customer)| customer.demand / total * value(own))
                .sum()
        };
        let approach = each
            .iter()
            .map(|own| own.approach.clone())
            .fold(Approach::REDUCTION, Approach::or_wider);
        Ok(Self {
            birnbaum: problem.chances.map(|c, _| mean(&|own| own.birnbaum[c])),
            failing_if_up: problem.chances.map(|c, _| mean(&|own| own.failing_if_up[c])),
            value: Probability::from_ratio(mean(&|own| own.value.p()), mean(&|own| own.value.q()))?,
            ..Self::blank(approach)
        })
    }

    /// The mean of these and of `other` effects, on problems of one shape and with these `weights`.
    pub(crate) fn mixed(self, other: Self, weights: [f64; 2]) -> Result<Self, AnalysisError> {
        let (both, shares) = ([&self, &other], weights.map(|own| own / (weights[0] + weights[1])));
        let mix = |values: [f64; 2]| shares[0] * values[0] + shares[1] * values[1];
        let mean = |value: &dyn Fn(&Self) -> f64| mix(both.map(value));
        let scenarios = both.iter().filter_map(|own| Some(own.sampled.as_ref()?.scenarios)).min();
        let sampled = scenarios.map(|scenarios| SampledEffects {
            birnbaum: self.birnbaum.map(|c, _| {
                let guesses = both.map(|own| {
                    let value = own.birnbaum[c];
                    let known =
                        Guess { value, low: value, high: value * (1.0 + own.doubt.min(1.0)) };
                    own.sampled.as_ref().map_or(known, |all| all.birnbaum[c])
                });
                let end = |value: fn(Guess) -> f64| mix(guesses.map(value));
                Guess {
                    value: end(|own| own.value),
                    low: end(|own| own.low),
                    high: end(|own| own.high),
                }
            }),
            failing: Figure::total(
                both.iter().zip(shares).map(|(own, share)| own.failing().scaled(share)),
            ),
            scenarios,
        });
        // The errors are relative to each one's own loss.
        let lost = mean(&|own| own.failing().value());
        let doubt = mean(&|own| own.doubt * own.failing().value()) / lost;
        Ok(Self {
            birnbaum: self.birnbaum.map(|c, _| mean(&|own| own.birnbaum[c])),
            failing_if_up: self.birnbaum.map(|c, _| mean(&|own| own.failing_if_up[c])),
            value: Probability::from_ratio(mean(&|own| own.value.p()), mean(&|own| own.value.q()))?,
            undecided: self
                .undecided
                .or(other.undecided)
                .map(|_| mean(&|own| own.undecided.unwrap_or(0.0))),
            steady: [0.0; 2],
            doubt: if doubt.is_nan() { self.doubt.max(other.doubt) } else { doubt },
            resolution: mean(&|own| own.resolution),
            approach: self.approach.or_wider(other.approach),
            ended: self.ended.or_worse(other.ended),
            sampled,
        })
    }

    fn failing(&self) -> Figure {
        let bounds = Interval::new(
            self.value.q(),
            (self.value.q() + self.undecided.unwrap_or(0.0)).min(1.0),
        );
        self.sampled
            .as_ref()
            .map_or(Figure::certified(bounds, self.undecided.is_none()), |own| own.failing)
    }

    /// Whether the effect of some vertex or risk is too near the resolution to have all its digits.
    pub(crate) fn lacks_digits(&self, problem: &Problem) -> bool {
        let is_variable = |own: &Component| {
            matches!(own, Component::Vertex(_)) && !problem.constants.contains(own)
        };
        self.birnbaum
            .iter()
            .any(|(own, birnbaum)| ACCURACY * birnbaum < self.resolution && is_variable(&own))
    }

    /// The undecided mass beside the smaller of the reliability and the unreliability.
    pub(crate) fn relative_error(&self) -> f64 {
        self.undecided
            .filter(|&mass| mass > 0.0)
            .map_or(0.0, |mass| mass / self.value.p().min(self.value.q()))
    }
}
