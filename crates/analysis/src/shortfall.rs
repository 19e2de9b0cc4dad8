//! How large an outage is: the chance that more than some demand is cut off at once.

use netrel_bdd::LimitError;
use netrel_graph::{Network, VertexId};

use crate::{
    AnalysisError, Approach, Basis, Ended, Figure, Options, Threshold,
    engine::{
        customers::{SUPPLY_TOLERANCE, demands, distinct_sources},
        enclosure::SMALLEST_ACCURATE,
        plan::{self, Exceedance},
        rewriting::Rewriting,
        sum::Sum,
        threshold::allowance,
    },
};

/// Round steps begin at no less than this share of the demand.
const LEAST_STEP: f64 = 1e-3;

/// The outages beyond one threshold.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ShortfallPoint {
    loss: f64,
    probability: Figure,
    frequency: Option<f64>,
}

impl ShortfallPoint {
    /// The threshold, as an amount of demand.
    pub fn loss(&self) -> f64 {
        self.loss
    }

    /// The chance that more than that is cut off at once.
    pub fn probability(&self) -> Figure {
        self.probability
    }

    /// How often in a year the loss rises past it. It is exact only if the probability is. `None` unless
    /// everything that can fail has a failure rate, and the frequency is known to a tenth of itself.
    pub fn frequency(&self) -> Option<f64> {
        self.frequency
    }
}

/// The sizes of a network's outages, as [`shortfall`] finds them.
#[derive(Clone, Debug, PartialEq)]
pub struct Shortfall {
    points: Vec<ShortfallPoint>,
    sources: Vec<VertexId>,
    total_demand: f64,
    unreachable_demand: f64,
    samples: Option<u64>,
    approach: Approach,
    ended: Ended,
}

impl Shortfall {
    /// The sources, without repeats.
    pub fn sources(&self) -> &[VertexId] {
        &self.sources
    }

    /// One for each threshold, in their order.
    pub fn points(&self) -> &[ShortfallPoint] {
        &self.points
    }

    /// The demand of all vertices.
    pub fn total_demand(&self) -> f64 {
        self.total_demand
    }

    /// The demand that no source can ever reach. It is part of every outage.
    pub fn unreachable_demand(&self) -> f64 {
        self.unreachable_demand
    }

    /// What the answer rests on. Some of its points may be known better.
    pub fn basis(&self) -> Basis {
        Basis::new(self.ended == Ended::Exact, self.samples.is_some())
    }

    /// The scenarios behind an estimate.
    pub fn samples(&self) -> Option<u64> {
        self.samples
    }

    /// Whether some probability is above 0 but below 1e-300. Its bounds are then those.
    pub fn underflowed(&self) -> bool {
        self.points.iter().any(|point| point.probability.bounds().high() == SMALLEST_ACCURATE)
    }

    /// The limit that stopped the work, if one did.
    pub fn stopped(&self) -> Option<&LimitError> {
        self.ended.limit()
    }

    /// Why the work ended.
    pub fn ended(&self) -> &Ended {
        &self.ended
    }

    /// How the answer was reached.
    pub fn approach(&self) -> &Approach {
        &self.approach
    }
}

/// How likely, and how often, more than each of some `thresholds` of demand is cut off at once.
///
/// That is a regulator's major outage, and a sensor designer's "k of n": at least 48 of 53 sensors
/// report unless more than 5 are cut off. With no thresholds it picks round steps, and gives the
/// hardest of them only a brief effort. A loss within 1e-9 of a threshold is not more than it.
///
/// Sources, demands, rates, risks and segments count as in [`supply`](crate::supply()), but switching is
/// taken to be instant. A narrow network gets an exact answer or certified bounds from a sweep, and any
/// other an estimate. The [tolerance](Options::tolerance), 1e-4 by default, and the
/// [precision](Options::precision) apply to each probability.
///
/// ```
/// use netrel_analysis::{Options, Threshold, shortfall};
/// use netrel_graph::Network;
///
/// let mut star = Network::from_edges([("base", "a"), ("base", "b"), ("base", "c")])?;
/// star.fill_edge_probabilities("0.9".parse()?);
/// let answer = shortfall(&star, &[star.find("base")?], &[Threshold::Amount(1.0)], &Options::new())?;
/// // Two or all three of the sensors are cut off.
/// assert!((answer.points()[0].probability().value() - 0.028).abs() < 1e-12);
/// # Ok::<(), netrel_analysis::AnalysisError>(())
/// ```
///
/// # Errors
/// If there is no source, an id is not of this network, an edge has no probability, or a threshold or
/// an option is out of range; or if an [exact](Options::exact) answer does not fit the limits.
pub fn shortfall(
    network: &Network,
    sources: &[VertexId],
    thresholds: &[Threshold],
    options: &Options,
) -> Result<Shortfall, AnalysisError> {
    let options = options.for_customers(SUPPLY_TOLERANCE);
    options.check(network)?;
    let network = &*options.asked_of(network, sources)?;
    let (budget, demands) = (options.start(), demands(network)?);
    let (rewriting, total_demand) =
        (Rewriting::fed_by(network, sources)?, demands.iter().copied().collect::<Sum>().total());
    let (mut problem, rates) = (rewriting.problem()?.without_idle_risks(), rewriting.rates());
    let has_rates = rates.is_some();
    problem.rates = rates.unwrap_or_default();
    problem.customers = network
        .vertices()
        .zip(&demands)
        .map(|((id, _), &own)| rewriting.customer(id, own))
        .collect();
    let unreachable_demand = problem.keep_open_demand();
    let losses = match thresholds {
        [] => round_steps(&demands, total_demand),
        given => given.iter().map(|own| own.amount(total_demand)).collect::<Result<_, _>>()?,
    };
    let (allowed, at_stake) =
        (losses.iter().map(|&loss| allowance(loss, unreachable_demand)), 0.0..problem.demand());
    let open: Vec<_> = allowed.clone().filter(|own| at_stake.contains(own)).collect();
    let Exceedance { points, samples, approach, ended } = if open.is_empty() {
        Exceedance {
            points: Vec::new(),
            samples: None,
            approach: Approach::REDUCTION,
            ended: Ended::Exact,
        }
    } else {
        plan::shortfall(&problem, &open, thresholds.is_empty(), &options, &budget)?
    };
    let mut found = points.into_iter();
    let points = losses.iter().zip(allowed).map(|(&loss, allowed)| {
        let certain = (Figure::certified(f64::from(allowed < 0.0).into(), true), Some(0.0));
        let (probability, frequency) =
            at_stake.contains(&allowed).then(|| found.next()).flatten().unwrap_or(certain);
        ShortfallPoint { loss, probability, frequency: frequency.filter(|_| has_rates) }
    });
    Ok(Shortfall {
        points: points.collect(),
        sources: distinct_sources(network, sources)?,
        total_demand,
        unreachable_demand,
        samples,
        approach,
        ended,
    })
}

/// 0, and then 1, 2 and 5 times each power of ten, from the least demand to below the total.
fn round_steps(demands: &[f64], total: f64) -> Vec<f64> {
    let least = demands
        .iter()
        .copied()
        .filter(|&own| own > 0.0)
        .fold(total, f64::min)
        .max(LEAST_STEP * total);
    let first = least.log10().floor().max(-300.0) as i32;
    let round = (first..first + 5)
        .flat_map(|power| [1, 2, 5].map(|digit| format!("{digit}e{power}").parse()));
    [0.0].into_iter().chain(round.flatten().filter(|step| (least..total).contains(step))).collect()
}
