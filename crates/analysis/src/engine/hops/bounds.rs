//! A hop count: exact, or between certified bounds.

use std::collections::BTreeMap;

use netrel_bdd::LimitError;

use super::{Hops, outcomes::Outcomes, routes::Distance};
use crate::engine::{
    approach::{Algorithm, Approach},
    enclosure::{Basis, Figure, Guess, Interval},
    ended::Ended,
    sum::Sum,
};

/// More than all the mass that factoring can lose to underflow.
const UNDERFLOW_MARGIN: f64 = 1e-305;

/// The answer of [`hop_bounds`](crate::hop_bounds()).
///
/// The bounds are always there, and coincide when the answer is [exact](Self::exact). Where they stay
/// wide, the figures are estimates.
#[derive(Clone, Debug, PartialEq)]
pub struct HopBounds {
    exact: Option<Hops>,
    mean: Option<Interval>,
    working: Interval,
    failing: Interval,
    arrived: Vec<(usize, f64)>,
    /// By the least hop count that it can have.
    undecided: Vec<(usize, f64)>,
    rounding: f64,
    approach: Approach,
    pub(crate) ended: Ended,
    pub(crate) max_hops: Option<usize>,
    /// No arrival takes longer.
    longest: f64,
    sampled: Option<SampledHops>,
}

/// How many of some scenarios arrived after each number of hops, in rising order.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SampledHops {
    pub(crate) arrived: Vec<(usize, u64)>,
    pub(crate) scenarios: u64,
}

impl SampledHops {
    fn count(&self, is_counted: impl Fn(usize) -> bool) -> u64 {
        self.arrived.iter().filter(|own| is_counted(own.0)).map(|own| own.1).sum()
    }

    /// The mean hop count of the arrivals, if there are any. One takes from `least` to `most` hops.
    fn mean(&self, least: f64, most: f64) -> Option<Guess> {
        let count = Some(self.count(|_| true)).filter(|&count| count > 0)?;
        let mean_of = |value: &dyn Fn(f64) -> f64| {
            self.arrived.iter().map(|&(hops, own)| value(hops as f64) * own as f64).sum::<f64>()
                / count as f64
        };
        let (mean, one) = (mean_of(&|hops| hops - least), (count as f64).recip());
        let variance = mean_of(&|hops| (hops - least - mean).powi(2)) * one;
        Some(
            Guess::of_mean(mean, variance, [mean * one, (most - least) * one], count)
                .map(|own| least + own),
        )
    }
}

impl From<Hops> for HopBounds {
    fn from(hops: Hops) -> Self {
        Self {
            mean: hops.mean().map(Interval::from),
            working: hops.value().p().into(),
            failing: hops.value().q().into(),
            arrived: hops.distribution().to_vec(),
            undecided: Vec::new(),
            rounding: 0.0,
            approach: hops.approach.clone(),
            ended: Ended::Exact,
            max_hops: None,
            longest: 0.0,
            sampled: None,
            exact: Some(hops),
        }
    }
}

impl HopBounds {
    /// No arrival takes more than `longest`, and each mass has this relative `rounding`.
    pub(crate) fn of_outcomes(outcomes: &Outcomes, longest: Distance, rounding: f64) -> Self {
        let listed = |(length, mass): (Distance, f64)| (length as usize, mass);
        let (arrived, mut undecided): (Vec<_>, Vec<_>) =
            (outcomes.arrived().map(listed).collect(), outcomes.undecided().map(listed).collect());
        let is_possible = !(arrived.is_empty() && undecided.is_empty());
        undecided.insert(0, (0, UNDERFLOW_MARGIN));
        let (sure, open) = (total(&arrived, usize::MAX), total(&undecided, usize::MAX));
        let mut bounds = Self {
            exact: None,
            mean: None,
            working: widened(sure, open, rounding),
            failing: widened(outcomes.failed(), open, rounding),
            arrived,
            undecided,
            rounding,
            approach: Approach { algorithm: Algorithm::Factoring, ..Approach::REDUCTION },
            ended: Ended::Effort,
            max_hops: None,
            longest: longest.into(),
            sampled: None,
        };
        bounds.mean = is_possible.then(|| bounds.mean_within(longest.into(), sure, open));
        bounds
    }

    /// The mean is greatest if all that is undecided arrives as late as it can. It is least if just
    /// that part arrives, as early as it can, which is then below the mean.
    fn mean_within(&self, longest: f64, sure: f64, open: f64) -> Interval {
        let moment = self
            .arrived
            .iter()
            .map(|&(length, mass)| length as f64 * mass)
            .collect::<Sum>()
            .total();
        let (mut least, mut sums) =
            (if sure > 0.0 { moment / sure } else { longest }, [moment, sure]);
        for &(length, mass) in &self.undecided {
            sums = [sums[0] + length as f64 * mass, sums[1] + mass];
            least = least.min(sums[0] / sums[1]);
        }
        let most = (moment + longest * open) / (sure + open);
        Interval::new(least * (1.0 - 3.0 * self.rounding), most * (1.0 + 3.0 * self.rounding))
    }

    /// Takes in other bounds on the chances of arriving and of not arriving.
    pub(crate) fn narrow(&mut self, working: Interval, failing: Interval) {
        (self.working, self.failing) = (self.working.within(working), self.failing.within(failing));
    }

    pub(crate) fn with_sample(&self, sampled: Option<SampledHops>) -> Self {
        Self { sampled, ..self.clone() }
    }

    /// The bounds on a chance, with the share of the scenarios whose hops are counted, or else are not.
    fn figure(
        &self,
        bounds: Interval,
        is_counted: impl Fn(usize) -> bool,
        is_complement: bool,
    ) -> Figure {
        let certified = Figure::certified(bounds, self.exact.is_some());
        self.sampled.as_ref().map_or(certified, |own| {
            let count = own.count(is_counted);
            certified.estimated(Guess::of_count(
                if is_complement { own.scenarios - count } else { count },
                own.scenarios,
            ))
        })
    }

    /// What the answer rests on.
    pub fn basis(&self) -> Basis {
        Basis::new(self.exact.is_some(), self.sampled.is_some())
    }

    /// The scenarios behind an estimate.
    pub fn samples(&self) -> Option<u64> {
        self.sampled.as_ref().map(|own| own.scenarios)
    }

    /// The expected hop count, given that the messages arrive. `None` as for [`Hops::mean`].
    pub fn mean_figure(&self) -> Option<Figure> {
        let certified = Figure::certified(self.mean?, self.exact.is_some());
        let possible = self.arrived.iter().chain(self.undecided.iter().skip(1));
        let least = possible.map(|&(hops, _)| hops).min().unwrap_or(0) as f64;
        let guess = self.sampled.as_ref().and_then(|own| own.mean(least, self.longest));
        Some(guess.map_or(certified, |guess| certified.estimated(guess)))
    }

    /// The chance that the messages arrive, within the cap if there is one.
    pub fn reliability_figure(&self) -> Figure {
        self.figure(self.working, |_| true, false)
    }

    /// The chance that they do not.
    pub fn unreliability_figure(&self) -> Figure {
        self.figure(self.failing, |_| true, true)
    }

    /// The chance of arriving in at most `hops` hops.
    pub fn within_figure(&self, hops: usize) -> Figure {
        self.figure(self.within_bounds(hops), |own| own <= hops, false)
    }

    /// As [`distribution_bounds`](Self::distribution_bounds), with the hop counts that sampling saw too.
    pub fn distribution_figures(&self) -> Vec<(usize, Figure)> {
        let sampled =
            self.sampled.iter().flat_map(|own| &own.arrived).map(|&(hops, _)| (hops, 0.0));
        let all: BTreeMap<_, _> = sampled.chain(self.arrived.iter().copied()).collect();
        let figure = |(hops, mass)| {
            (
                hops,
                self.figure(
                    widened(mass, total(&self.undecided, hops), self.rounding),
                    |own| own == hops,
                    false,
                ),
            )
        };
        all.into_iter().map(figure).collect()
    }

    /// The exact answer, if that was found.
    pub fn exact(&self) -> Option<&Hops> {
        self.exact.as_ref()
    }

    /// Bounds on the expected hop count, given that the messages arrive. `None` as for [`Hops::mean`].
    pub fn mean_bounds(&self) -> Option<Interval> {
        self.mean
    }

    /// Bounds on the chance that the messages arrive, within the cap if there is one.
    pub fn reliability_bounds(&self) -> Interval {
        self.working
    }

    /// Bounds on the chance that they do not.
    pub fn unreliability_bounds(&self) -> Interval {
        self.failing
    }

    /// The hop counts that were seen, in increasing order, each with bounds on its unconditional
    /// probability. Unless the answer is exact, others may have as much as is [undecided](Self::undecided).
    pub fn distribution_bounds(&self) -> Vec<(usize, Interval)> {
        let bounds = |&(hops, mass): &(usize, f64)| {
            (hops, widened(mass, total(&self.undecided, hops), self.rounding))
        };
        self.arrived.iter().map(bounds).collect()
    }

    /// Bounds on the chance of arriving in at most `hops` hops.
    pub fn within_bounds(&self, hops: usize) -> Interval {
        widened(total(&self.arrived, hops), total(&self.undecided, hops), self.rounding)
    }

    /// The probability of the states whose hop count is not known.
    pub fn undecided(&self) -> f64 {
        total(&self.undecided, usize::MAX)
    }

    /// The limit that kept the bounds from closing further.
    pub fn stopped(&self) -> Option<&LimitError> {
        self.ended.limit()
    }

    /// Why the work ended.
    pub fn ended(&self) -> &Ended {
        &self.ended
    }

    /// The query's [cap](crate::HopQuery::max_hops), beyond which a route counts as not arriving.
    pub fn max_hops(&self) -> Option<usize> {
        self.max_hops
    }

    /// How the answer was reached.
    pub fn approach(&self) -> &Approach {
        &self.approach
    }
}

/// The mass of the lengths up to `most`.
fn total(masses: &[(usize, f64)], most: usize) -> f64 {
    masses
        .iter()
        .take_while(|&&(length, _)| length <= most)
        .map(|&(_, mass)| mass)
        .collect::<Sum>()
        .total()
}

fn widened(sure: f64, open: f64, rounding: f64) -> Interval {
    Interval::new((sure * (1.0 - rounding)).min(1.0), ((sure + open) * (1.0 + rounding)).min(1.0))
}
