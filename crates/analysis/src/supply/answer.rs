//! Every vertex's supply.

use netrel_bdd::LimitError;
use netrel_graph::{HOURS_A_YEAR, VertexId};

use super::{
    indices::{Indices, Sums, WEIGHTS, weighted},
    vertex::VertexSupply,
};
use crate::{
    Approach, Basis, Ended, Figure, Interval, Ranked,
    engine::ranking::{ranked, ranking_keys},
};

/// How every vertex is supplied, as [`supply`](crate::supply()) finds it.
///
/// Its own indices are weighted by demand, which for a load makes them IEEE 1366's ASIDI and ASIFI.
/// That standard's SAIDI and SAIFI are those [by customers](Self::by_customers).
#[derive(Clone, Debug, PartialEq)]
pub struct Supply {
    pub(super) vertices: Vec<VertexSupply>,
    pub(super) sources: Vec<VertexId>,
    /// By demand, and by customers.
    pub(super) sums: [Sums; 2],
    pub(super) samples: Option<u64>,
    pub(super) fed_only_by_ties: Vec<VertexId>,
    pub(super) caveats: Caveats,
    pub(super) underflow: bool,
    pub(super) approach: Approach,
    pub(super) ended: Ended,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Caveats {
    pub(super) omits_switching: bool,
    pub(super) counts_momentary: bool,
}

impl Supply {
    /// Every vertex, by index.
    pub fn vertices(&self) -> &[VertexSupply] {
        &self.vertices
    }

    /// One vertex, unless the id is not of this network.
    pub fn vertex(&self, id: VertexId) -> Option<&VertexSupply> {
        self.vertices.get(id.index())
    }

    /// The sources, without repeats.
    pub fn sources(&self) -> &[VertexId] {
        &self.sources
    }

    /// The vertices that have demand, can be reached and can lose supply, the least reliable
    /// first. Those that cannot be told apart share a rank, and go by estimate or else by demand.
    pub fn worst_served(&self) -> Vec<Ranked<VertexId>> {
        let is_listed =
            |v: &VertexSupply| v.is_reachable && v.demand > 0.0 && v.figure.bounds().high() > 0.0;
        let listed = (0..self.vertices.len()).filter(|&index| is_listed(&self.vertices[index]));
        let keys = |vertex: VertexId| {
            let vertex = &self.vertices[vertex.index()];
            ranking_keys(vertex.figure, vertex.demand)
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

    /// The vertices that are supplied only if a normally open tie is closed, which is a fault in
    /// the data. They count as interrupted by every fault, until that tie's switching time.
    pub fn fed_only_by_ties(&self) -> &[VertexId] {
        &self.fed_only_by_ties
    }

    /// Whether the network has disconnectors or ties, but something that can fail has no rate. The
    /// figures then take all switching to be instant, and are too low.
    pub fn omits_switching(&self) -> bool {
        self.caveats.omits_switching
    }

    /// Whether a switching time or a repair time is under five minutes, and the frequencies count
    /// such interruptions. IEEE 1366 calls them momentary, and leaves them out of its indices.
    pub fn counts_momentary(&self) -> bool {
        self.caveats.counts_momentary
    }

    /// Whether nothing was left out. Each figure is then accurate to 1e-9 of itself, unless it
    /// [underflowed](Self::underflowed).
    pub fn is_exact(&self) -> bool {
        self.ended == Ended::Exact
    }

    /// What the answer rests on. Some of its vertices may be known better.
    pub fn basis(&self) -> Basis {
        Basis::new(self.is_exact(), self.samples.is_some())
    }

    /// The scenarios behind an estimate.
    pub fn samples(&self) -> Option<u64> {
        self.samples
    }

    /// The demand of all vertices.
    pub fn total_demand(&self) -> f64 {
        self.weighted(|_| 1.0)
    }

    /// The demand that is without supply, on average: the sum of demand times unreliability. The
    /// vertices that no source can reach count too.
    pub fn expected_loss(&self) -> f64 {
        self.sums[0].loss.value()
    }

    /// Bounds that are certain to hold the expected loss. They coincide if the answer is exact.
    pub fn expected_loss_bounds(&self) -> Interval {
        self.sums[0].loss.bounds()
    }

    /// The expected loss with all that is known of it.
    pub fn expected_loss_figure(&self) -> Figure {
        self.sums[0].loss
    }

    /// The part of the [expected loss](Self::expected_loss) that passes before disconnectors have
    /// been opened and ties closed.
    pub fn switching_loss(&self) -> f64 {
        self.weighted(|vertex| vertex.while_switching)
    }

    /// The [expected loss](Self::expected_loss) times the hours of a year: `MWh` for demands in `MW`.
    pub fn energy_not_supplied(&self) -> f64 {
        HOURS_A_YEAR * self.expected_loss()
    }

    /// The indices as means by demand. `None` if there is no demand.
    pub fn by_demand(&self) -> Option<Indices> {
        Indices::new(&self.vertices, WEIGHTS[0], &self.sums[0])
    }

    /// The indices as means over the customers. `None` if no vertex has any.
    pub fn by_customers(&self) -> Option<Indices> {
        Indices::new(&self.vertices, WEIGHTS[1], &self.sums[1])
    }

    /// [`Indices::saidi`] by demand. `None` if there is no demand.
    pub fn saidi(&self) -> Option<f64> {
        Some(self.by_demand()?.saidi())
    }

    /// [`Indices::saifi`] by demand. `None` if there is no demand, or no
    /// [frequency](VertexSupply::frequency).
    pub fn saifi(&self) -> Option<f64> {
        self.by_demand()?.saifi()
    }

    /// [`saidi`](Self::saidi) over [`saifi`](Self::saifi). `None` if both are 0 or either is unknown.
    ///
    /// Vertices that are never supplied add hours but no interruptions, and inflate it.
    /// [`Indices::caidi`] leaves them out.
    pub fn caidi(&self) -> Option<f64> {
        Some(self.saidi()? / self.saifi()?).filter(|ratio| !ratio.is_nan())
    }

    /// The limit that kept the bounds from meeting the tolerance.
    pub fn stopped(&self) -> Option<&LimitError> {
        self.ended.limit()
    }

    /// Why the work ended.
    pub fn ended(&self) -> &Ended {
        &self.ended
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
        weighted(&self.vertices, VertexSupply::demand, value)
    }
}
