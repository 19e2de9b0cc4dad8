//! The assumptions themselves.

use crate::{Lifetime, Probability, Rates, VertexId};

/// Values for the parts of a network that have none of their own, as the command line's flags give them.
///
/// A part's own probability comes first. Next comes the one that follows from a failure rate and a
/// repair time, each its own or else assumed; a rate of its own, per km or not, displaces both assumed
/// rates. The assumed probability is for the rest. Each setter also takes `None`.
///
/// ```
/// use netrel::{Assumptions, EdgeId, Network, Remark};
///
/// let mut network = Network::from_edges([("well", "town"), ("town", "farm")])?;
/// network.set_failures_per_year(EdgeId::new(0), 2.0)?;
/// let duct = network.ensure_risk("duct")?;
/// network.add_to_risk(duct, EdgeId::new(0))?;
///
/// let assumed = Assumptions::new().edge_failures_per_year(0.5).edge_repair_hours(24.0);
/// let remarks = assumed.apply(&mut network)?;
/// assert!(matches!(remarks[0], Remark::RisksLeftOut { risks: 1, .. }));
/// assert!(remarks[1].to_string().starts_with("1 of 2 edges"));
/// assert_eq!(network.failures_per_year(EdgeId::new(1)), Some(0.5));
/// # Ok::<(), netrel::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct Assumptions {
    pub(super) edges: Defaults,
    pub(super) vertices: Defaults,
    pub(super) risk_probability: Option<Probability>,
    pub(super) switching_hours: Option<f64>,
    pub(super) candidate_probability: Option<Probability>,
    pub(super) candidate_length_km: Option<f64>,
    pub(super) perfect: Vec<VertexId>,
}

/// What is assumed of edges, or of vertices.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Defaults {
    pub(super) probability: Option<Probability>,
    pub(super) per_year: Option<f64>,
    pub(super) per_km_year: Option<f64>,
    pub(super) repair_hours: Option<f64>,
    pub(super) lifetime: Option<Lifetime>,
}

impl Defaults {
    pub(super) fn has_rate(&self) -> bool {
        self.per_year.or(self.per_km_year).is_some()
    }

    pub(super) fn has_rate_or_time(&self) -> bool {
        self.has_rate() || self.repair_hours.is_some()
    }

    pub(super) fn rates(&self) -> Rates {
        let rates = self.per_year.into_iter().fold(Rates::new(), Rates::failures_per_year);
        let rates = self.per_km_year.into_iter().fold(rates, Rates::failures_per_km_year);
        self.repair_hours.into_iter().fold(rates, Rates::repair_hours)
    }
}

impl Assumptions {
    /// Nothing is assumed. Applying that still checks a network, and remarks on it.
    pub fn new() -> Self {
        Self::default()
    }

    /// The chance that an edge works.
    pub fn edge_probability(mut self, value: impl Into<Option<Probability>>) -> Self {
        self.edges.probability = value.into();
        self
    }

    /// How often an edge fails, whatever its length.
    pub fn edge_failures_per_year(mut self, value: impl Into<Option<f64>>) -> Self {
        self.edges.per_year = value.into();
        self
    }

    /// What each km of its length adds to that.
    pub fn edge_failures_per_km_year(mut self, value: impl Into<Option<f64>>) -> Self {
        self.edges.per_km_year = value.into();
        self
    }

    /// The mean time to repair an edge.
    pub fn edge_repair_hours(mut self, value: impl Into<Option<f64>>) -> Self {
        self.edges.repair_hours = value.into();
        self
    }

    /// How long an edge lasts with no repair.
    pub fn edge_lifetime(mut self, value: impl Into<Option<Lifetime>>) -> Self {
        self.edges.lifetime = value.into();
        self
    }

    /// The chance that a vertex works. A vertex that is left without one never fails.
    pub fn vertex_probability(mut self, value: impl Into<Option<Probability>>) -> Self {
        self.vertices.probability = value.into();
        self
    }

    /// How often a vertex fails.
    pub fn vertex_failures_per_year(mut self, value: impl Into<Option<f64>>) -> Self {
        self.vertices.per_year = value.into();
        self
    }

    /// The mean time to repair a vertex.
    pub fn vertex_repair_hours(mut self, value: impl Into<Option<f64>>) -> Self {
        self.vertices.repair_hours = value.into();
        self
    }

    /// How long a vertex lasts with no repair.
    pub fn vertex_lifetime(mut self, value: impl Into<Option<Lifetime>>) -> Self {
        self.vertices.lifetime = value.into();
        self
    }

    /// The chance that a shared risk has not struck.
    pub fn risk_probability(mut self, value: impl Into<Option<Probability>>) -> Self {
        self.risk_probability = value.into();
        self
    }

    /// How long it takes to open a disconnector or to close a tie.
    pub fn switching_hours(mut self, value: impl Into<Option<f64>>) -> Self {
        self.switching_hours = value.into();
        self
    }

    /// The chance that a candidate link works, if it has no probability or rate of its own. It
    /// comes before what is assumed of edges.
    pub fn candidate_probability(mut self, value: impl Into<Option<Probability>>) -> Self {
        self.candidate_probability = value.into();
        self
    }

    /// The length of a candidate link that has none, nor ends with a longitude and a latitude.
    pub fn candidate_length_km(mut self, value: impl Into<Option<f64>>) -> Self {
        self.candidate_length_km = value.into();
        self
    }

    /// Has these vertices [never fail](crate::Network::set_perfect), whatever they have of their own.
    pub fn perfect(mut self, vertices: impl IntoIterator<Item = VertexId>) -> Self {
        self.perfect = vertices.into_iter().collect();
        self
    }
}
