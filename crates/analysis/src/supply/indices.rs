//! The means over all vertices by which utilities report their supply.

use netrel_graph::HOURS_A_YEAR;

use super::vertex::VertexSupply;
use crate::{Interval, engine::sum::Sum};

/// SAIDI, SAIFI and CAIDI, weighted [by customers](crate::Supply::by_customers) or
/// [by demand](crate::Supply::by_demand).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Indices {
    total: f64,
    saidi: f64,
    saidi_bounds: Interval,
    saifi: Option<f64>,
    caidi: Option<f64>,
}

impl Indices {
    /// `None` if the weights are all 0.
    pub(super) fn new(vertices: &[VertexSupply], weight: Weight, is_exact: bool) -> Option<Self> {
        let total = Some(weighted(vertices, weight, |_| 1.0)).filter(|&total| total > 0.0)?;
        let hours = |loss: f64| HOURS_A_YEAR * loss / total;
        let bounds = weighted_bounds(vertices, weight, is_exact);
        let saifi = (vertices.iter().all(|vertex| vertex.frequency.is_some()))
            .then(|| weighted(vertices, weight, |vertex| vertex.frequency.unwrap_or(0.0)) / total);
        let interrupted =
            weighted(vertices, weight, |v| if v.is_reachable { v.unreliability() } else { 0.0 });
        Some(Self {
            total,
            saidi: hours(weighted(vertices, weight, VertexSupply::unreliability)),
            saidi_bounds: Interval::new(hours(bounds.low()), hours(bounds.high())),
            saifi,
            caidi: saifi.map(|saifi| hours(interrupted) / saifi).filter(|caidi| !caidi.is_nan()),
        })
    }

    /// The number of customers, or the demand, that the means are over.
    pub fn total(&self) -> f64 {
        self.total
    }

    /// The hours a year without supply. The vertices that no source can reach count too.
    pub fn saidi(&self) -> f64 {
        self.saidi
    }

    /// Bounds that are certain to hold the SAIDI. They coincide if the answer is exact.
    pub fn saidi_bounds(&self) -> Interval {
        self.saidi_bounds
    }

    /// The interruptions a year. `None` if there is no [frequency](VertexSupply::frequency).
    pub fn saifi(&self) -> Option<f64> {
        self.saifi
    }

    /// The hours that an interruption lasts: SAIDI over SAIFI, without the vertices that are never
    /// supplied and so never interrupted. `None` if both are 0, or the SAIFI is unknown.
    pub fn caidi(&self) -> Option<f64> {
        self.caidi
    }
}

type Weight = fn(&VertexSupply) -> f64;

pub(super) fn weighted(
    vertices: &[VertexSupply],
    weight: Weight,
    value: impl Fn(&VertexSupply) -> f64,
) -> f64 {
    vertices.iter().map(|vertex| weight(vertex) * value(vertex)).collect::<Sum>().total()
}

/// Bounds on the weighted sum of the unreliabilities.
pub(super) fn weighted_bounds(
    vertices: &[VertexSupply],
    weight: Weight,
    is_exact: bool,
) -> Interval {
    let rounding = if is_exact { 0.0 } else { 4.0 * f64::EPSILON };
    let low = weighted(vertices, weight, |vertex| vertex.bounds.low());
    let high = weighted(vertices, weight, |vertex| vertex.bounds.high());
    Interval::new(low * (1.0 - rounding), high * (1.0 + rounding))
}
