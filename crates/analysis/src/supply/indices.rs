//! The means over all vertices by which utilities report their supply.

use netrel_graph::HOURS_A_YEAR;

use super::vertex::VertexSupply;
use crate::{
    Figure, Interval,
    engine::{enclosure::Guess, sum::Sum},
};

/// SAIDI, SAIFI and CAIDI, weighted [by customers](crate::Supply::by_customers) or
/// [by demand](crate::Supply::by_demand).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Indices {
    total: f64,
    saidi: Figure,
    saifi: Option<f64>,
    sampled_saifi: Option<Figure>,
    caidi: Option<f64>,
}

impl Indices {
    /// `None` if the weights are all 0.
    pub(super) fn new(vertices: &[VertexSupply], weight: Weight, sums: &Sums) -> Option<Self> {
        let total = Some(weighted(vertices, weight, |_| 1.0)).filter(|&total| total > 0.0)?;
        let hours = |loss: f64| HOURS_A_YEAR * loss / total;
        let saifi = (vertices.iter().all(|vertex| vertex.frequency.is_some()))
            .then(|| weighted(vertices, weight, |vertex| vertex.frequency.unwrap_or(0.0)) / total);
        let interrupted =
            weighted(vertices, weight, |v| if v.is_reachable { v.unreliability() } else { 0.0 });
        let around = |(saifi, margins): (f64, [f64; 2])| {
            let guess = Guess {
                value: saifi,
                low: saifi - margins[0] / total,
                high: saifi + margins[1] / total,
            };
            Figure::uncertified(guess)
        };
        Some(Self {
            total,
            saidi: sums.loss.map(hours),
            saifi,
            sampled_saifi: saifi.zip(sums.frequency_margins).map(around),
            caidi: saifi.map(|saifi| hours(interrupted) / saifi).filter(|caidi| !caidi.is_nan()),
        })
    }

    /// The number of customers, or the demand, that the means are over.
    pub fn total(&self) -> f64 {
        self.total
    }

    /// The hours a year without supply. The vertices that no source can reach count too.
    pub fn saidi(&self) -> f64 {
        self.saidi.value()
    }

    /// Bounds that are certain to hold the SAIDI. They coincide if the answer is exact.
    pub fn saidi_bounds(&self) -> Interval {
        self.saidi.bounds()
    }

    /// The SAIDI with all that is known of it.
    pub fn saidi_figure(&self) -> Figure {
        self.saidi
    }

    /// The interruptions a year. `None` if there is no [frequency](VertexSupply::frequency).
    pub fn saifi(&self) -> Option<f64> {
        self.saifi
    }

    /// The SAIFI with its 95% interval, if it is an estimate. Its bounds say only that it is not negative.
    pub fn saifi_estimate(&self) -> Option<Figure> {
        self.sampled_saifi
    }

    /// The hours that an interruption lasts: SAIDI over SAIFI, without the vertices that are never
    /// supplied and so never interrupted. `None` if both are 0, or the SAIFI is unknown.
    pub fn caidi(&self) -> Option<f64> {
        self.caidi
    }
}

pub(super) type Weight = fn(&VertexSupply) -> f64;

/// The two ways to weigh the vertices: by demand, and by customers.
pub(super) const WEIGHTS: [Weight; 2] =
    [VertexSupply::demand, |vertex| vertex.customers.unwrap_or(0.0)];

pub(super) fn weighted(
    vertices: &[VertexSupply],
    weight: Weight,
    value: impl Fn(&VertexSupply) -> f64,
) -> f64 {
    vertices.iter().map(|vertex| weight(vertex) * value(vertex)).collect::<Sum>().total()
}

/// What is known of the weighted sums over all vertices.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Sums {
    pub(super) loss: Figure,
    /// How far the true sum of the frequencies may be below and above, if they are estimates.
    frequency_margins: Option<[f64; 2]>,
}

impl Sums {
    pub(super) fn certified(vertices: &[VertexSupply], weight: Weight, is_exact: bool) -> Self {
        let rounding = if is_exact { 0.0 } else { 4.0 * f64::EPSILON };
        let low = weighted(vertices, weight, |vertex| vertex.figure.bounds().low());
        let high = weighted(vertices, weight, |vertex| vertex.figure.bounds().high());
        let bounds = Interval::new(low * (1.0 - rounding), high * (1.0 + rounding));
        Self { loss: Figure::certified(bounds, is_exact), frequency_margins: None }
    }

    /// With estimates of the means over the vertices that may or may not be supplied, which weigh `open`.
    pub(super) fn estimated(
        self,
        vertices: &[VertexSupply],
        weight: Weight,
        open: f64,
        (loss, frequency): (Guess, Option<Guess>),
    ) -> Self {
        let certain =
            weighted(vertices, weight, |v| if v.is_reachable { v.while_switching } else { 1.0 });
        let (Guess { low, high, .. }, value) = (
            loss.map(|mean| certain + open * mean),
            weighted(vertices, weight, VertexSupply::unreliability),
        );
        Self {
            loss: self.loss.estimated(Guess { value, low: low.min(value), high: high.max(value) }),
            frequency_margins: frequency
                .map(|own| [own.value - own.low, own.high - own.value].map(|side| side * open)),
        }
    }
}
