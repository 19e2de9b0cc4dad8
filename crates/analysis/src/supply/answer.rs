//! Each vertex's supply, and the indices that sum them up.

use netrel_bdd::LimitError;
use netrel_graph::{HOURS_A_YEAR, VertexId};

use crate::{
    Approach, Interval, Ranked,
    engine::{ranking::ranked, sum::Sum},
};

/// How one vertex is supplied.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct VertexSupply {
    pub(super) demand: f64,
    pub(super) bounds: Interval,
    pub(super) frequency: Option<f64>,
    pub(super) is_reachable: bool,
}

impl VertexSupply {
    /// Its [demand](netrel_graph::Vertex::demand): 0 if it has none, or 1 if no vertex has any.
    pub fn demand(&self) -> f64 {
        self.demand
    }

    /// The chance that it is without supply. Unless the answer [is exact](Supply::is_exact), this
    /// is the middle of its [bounds](Self::unreliability_bounds).
    pub fn unreliability(&self) -> f64 {
        self.bounds.middle()
    }

    /// Bounds that are certain to hold the unreliability. The tolerance is for the expected loss,
    /// so those of a very well supplied vertex can be far apart for their size.
    pub fn unreliability_bounds(&self) -> Interval {
        self.bounds
    }

    /// The [unreliability](Self::unreliability) as hours in a year of 365 days.
    pub fn hours_per_year(&self) -> f64 {
        HOURS_A_YEAR * self.unreliability()
    }

    /// How often in a year it loses supply: the sum, over the components that can fail, of the
    /// failure rate times the chance of working times the Birnbaum importance to this vertex.
    ///
    /// It is `None` unless each of those has a failure rate. Unless the answer
    /// [is exact](Supply::is_exact) it is an approximation, which leaves out what the lower bound
    /// does. It is then also `None` if that may be over a tenth of the [mean](Supply::saifi).
    pub fn frequency(&self) -> Option<f64> {
        self.frequency
    }

    /// Whether a source can ever reach it. If not, that usually means a fault in the data.
    pub fn is_reachable(&self) -> bool {
        self.is_reachable
    }
}

/// How every vertex is supplied, as [`supply`](crate::supply()) finds it.
///
/// The indices are IEEE 1366's SAIDI, SAIFI and CAIDI where demand counts customers, and its ASIDI
/// and ASIFI where demand is load.
#[derive(Clone, Debug, PartialEq)]
pub struct Supply {
    pub(super) vertices: Vec<VertexSupply>,
    pub(super) is_exact: bool,
    pub(super) underflow: bool,
    pub(super) approach: Approach,
    pub(super) stopped: Option<LimitError>,
}

impl Supply {
    /// Every vertex, by index.
    pub fn vertices(&self) -> &[VertexSupply] {
        &self.vertices
    }

    /// The vertices that have demand, can be reached and can lose supply, the least reliable
    /// first. Those whose bounds overlap share a rank, and go by demand and then by id.
    pub fn worst_served(&self) -> Vec<Ranked<VertexId>> {
        let is_listed =
            |v: &VertexSupply| v.is_reachable && v.demand > 0.0 && v.bounds.high() > 0.0;
        let listed = (0..self.vertices.len()).filter(|&index| is_listed(&self.vertices[index]));
        let keys = |vertex: VertexId| {
            let vertex = &self.vertices[vertex.index()];
            [vertex.bounds, vertex.demand.into()]
        };
        ranked(listed.map(VertexId::new), keys)
    }

    /// The vertices that no source can ever reach.
    pub fn unreachable(&self) -> Vec<VertexId> {
        (0..self.vertices.len())
            .filter(|&index| !self.vertices[index].is_reachable)
            .map(VertexId::new)
            .collect()
    }

    /// Whether nothing was left out. Each figure is then accurate to 1e-9 of itself, unless it
    /// [underflowed](Self::underflowed).
    pub fn is_exact(&self) -> bool {
        self.is_exact
    }

    /// The demand of all vertices.
    pub fn total_demand(&self) -> f64 {
        self.weighted(|_| 1.0)
    }

    /// The demand that is without supply, on average: the sum of demand times unreliability. The
    /// vertices that no source can reach count too.
    pub fn expected_loss(&self) -> f64 {
        self.weighted(VertexSupply::unreliability)
    }

    /// Bounds that are certain to hold the expected loss. They coincide if the answer is exact.
    pub fn expected_loss_bounds(&self) -> Interval {
        let rounding = if self.is_exact { 0.0 } else { 4.0 * f64::EPSILON };
        let (low, high) = (self.weighted(|v| v.bounds.low()), self.weighted(|v| v.bounds.high()));
        Interval::new(low * (1.0 - rounding), high * (1.0 + rounding))
    }

    /// The hours a year without supply, as a mean by demand. `None` if there is no demand.
    pub fn saidi(&self) -> Option<f64> {
        ratio(HOURS_A_YEAR * self.expected_loss(), self.total_demand())
    }

    /// The interruptions a year, as a mean by demand. `None` if there is no demand, or no
    /// [frequency](VertexSupply::frequency).
    pub fn saifi(&self) -> Option<f64> {
        let is_known = self.vertices.iter().all(|vertex| vertex.frequency.is_some());
        ratio(self.weighted(|v| v.frequency.unwrap_or(0.0)), self.total_demand())
            .filter(|_| is_known)
    }

    /// The hours that an interruption lasts: SAIDI over SAIFI. It is infinite if supply is lacking
    /// though never interrupted, and `None` if both are 0 or either is unknown.
    pub fn caidi(&self) -> Option<f64> {
        ratio(self.saidi()?, self.saifi()?)
    }

    /// The limit that kept the bounds from meeting the tolerance.
    pub fn stopped(&self) -> Option<&LimitError> {
        self.stopped.as_ref()
    }

    /// Whether some vertex's unreliability is above 0 but below 1e-300. Its bounds are then those.
    pub fn underflowed(&self) -> bool {
        self.underflow
    }

    /// How the answer was reached.
    pub fn approach(&self) -> &Approach {
        &self.approach
    }

    fn weighted(&self, value: impl Fn(&VertexSupply) -> f64) -> f64 {
        self.vertices.iter().map(|vertex| vertex.demand * value(vertex)).collect::<Sum>().total()
    }
}

fn ratio(above: f64, below: f64) -> Option<f64> {
    Some(above / below).filter(|ratio| !ratio.is_nan())
}
