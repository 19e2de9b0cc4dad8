//! A network's vertices and edges, and what they carry.

use crate::{
    Ends, Lifetime, NetworkError, Probability, VertexId,
    record::{Amount, Asset, BLANK},
};

/// How far, as a share, a stated chance of failing may lie from the one that a rate gives. Tables
/// round it to three digits, or take λr for λr / (1 + λr).
const RATE_AGREEMENT: f64 = 0.01;

/// Where a vertex is drawn. On a map, `x` is the longitude and `y` the latitude.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Position {
    x: f64,
    y: f64,
}

impl Position {
    /// The point `(x, y)`, with `y` growing upwards.
    ///
    /// # Errors
    /// If a coordinate is not finite.
    pub fn new(x: f64, y: f64) -> Result<Self, NetworkError> {
        let finite = |value: f64| {
            NetworkError::require(value.is_finite(), "coordinate", value, "a finite number")
        };
        Ok(Self { x: finite(x)?, y: finite(y)? })
    }

    /// The horizontal coordinate.
    pub const fn x(self) -> f64 {
        self.x
    }

    /// The vertical coordinate.
    pub const fn y(self) -> f64 {
        self.y
    }
}

/// What edges and vertices both carry.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Attributes {
    pub(crate) label: Option<Box<str>>,
    pub(crate) probability: Option<Probability>,
    pub(crate) lifetime: Option<Lifetime>,
    /// Boxed, since the largest networks have none of it. Never blank, so that equality holds.
    asset: Option<Box<Asset>>,
}

impl Attributes {
    pub(crate) fn asset(&self) -> &Asset {
        self.asset.as_deref().unwrap_or(&BLANK)
    }

    /// The failure rate, unless the probability contradicts it. Since it is judged here and not
    /// in the setters, their order does not matter.
    fn failures_per_year(&self) -> Option<f64> {
        let rate = self.asset().failures_per_year()?;
        let Some(stated) = self.probability else { return Some(rate) };
        let agrees = match self.asset().availability() {
            Some(derived) => (derived.q() - stated.q()).abs() <= RATE_AGREEMENT * stated.q(),
            // Some repair time makes any rate fit, unless only one of the two says "never fails".
            None => (rate == 0.0) == stated.is_one(),
        };
        agrees.then_some(rate)
    }

    pub(crate) fn update_asset(&mut self, change: impl FnOnce(&mut Asset)) {
        if let Some(asset) = &mut self.asset {
            change(asset);
            self.asset.take_if(|asset| **asset == BLANK);
        } else {
            let mut asset = BLANK.clone();
            change(&mut asset);
            self.asset = (asset != BLANK).then(|| Box::new(asset));
        }
    }
}

/// A vertex of a [`Network`](crate::Network).
#[derive(Clone, Debug, PartialEq)]
pub struct Vertex {
    pub(crate) name: Box<str>,
    pub(crate) position: Option<Position>,
    pub(crate) attributes: Attributes,
}

impl Vertex {
    /// The name, unique in its network: the vertex's id in a file.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// A text for people, which need not be unique.
    pub fn label(&self) -> Option<&str> {
        self.attributes.label.as_deref()
    }

    /// Where the vertex is drawn.
    pub fn position(&self) -> Option<Position> {
        self.position
    }

    /// The chance that the vertex works. Analyses take a vertex without one as perfect.
    pub fn probability(&self) -> Option<Probability> {
        self.attributes.probability
    }

    /// How long the vertex lasts. A vertex without a lifetime lasts for ever.
    pub fn lifetime(&self) -> Option<Lifetime> {
        self.attributes.lifetime
    }

    /// Whether the position is known to be a longitude and a latitude.
    pub fn is_geographic(&self) -> bool {
        self.attributes.asset().is_geographic
    }

    /// What the vertex is, such as `junction` or `tank`.
    pub fn kind(&self) -> Option<&str> {
        self.attributes.asset().kind.as_deref()
    }

    /// How often the vertex fails in a year of working. It is unknown if the probability
    /// contradicts it, as for an [edge](Edge::failures_per_year).
    pub fn failures_per_year(&self) -> Option<f64> {
        self.attributes.failures_per_year()
    }

    /// The rate as it was set, even if the probability contradicts it.
    pub fn fixed_failures_per_year(&self) -> Option<f64> {
        self.attributes.asset().fixed_failures_per_year.map(Amount::get)
    }

    /// The mean time to repair the vertex.
    pub fn repair_hours(&self) -> Option<f64> {
        self.attributes.asset().repair_hours.map(Amount::get)
    }

    /// What the vertex draws, in the [`demand_unit`](crate::Network::demand_unit): a finite
    /// number, 0 or more.
    pub fn demand(&self) -> Option<f64> {
        self.attributes.asset().size.map(Amount::get)
    }

    /// How many customers the vertex serves.
    pub fn customers(&self) -> Option<f64> {
        self.attributes.asset().customers.map(Amount::get)
    }

    /// Whether the vertex supplies the network, as a reservoir or a generator does.
    pub fn is_source(&self) -> bool {
        self.attributes.asset().is_source
    }
}

/// An edge of a [`Network`](crate::Network).
#[derive(Clone, Debug, PartialEq)]
pub struct Edge {
    pub(crate) ends: Ends,
    pub(crate) attributes: Attributes,
}

impl Edge {
    /// The first end: the tail, if the edge is directed.
    pub fn source(&self) -> VertexId {
        self.ends.source()
    }

    /// The second end: the head, if the edge is directed.
    pub fn target(&self) -> VertexId {
        self.ends.target()
    }

    /// Whether the edge leads from its source to its target only.
    pub fn is_directed(&self) -> bool {
        self.ends.is_directed()
    }

    /// A text for people, such as a pipe's name.
    pub fn label(&self) -> Option<&str> {
        self.attributes.label.as_deref()
    }

    /// The chance that the edge works. Analyses that need it refuse an edge without one.
    pub fn probability(&self) -> Option<Probability> {
        self.attributes.probability
    }

    /// How long the edge lasts.
    pub fn lifetime(&self) -> Option<Lifetime> {
        self.attributes.lifetime
    }

    /// The edge's own id in its owner's records, such as `P-17`. It need not be unique.
    pub fn name(&self) -> Option<&str> {
        self.attributes.asset().name.as_deref()
    }

    /// What the edge is, such as `pipe` or `transformer`.
    pub fn kind(&self) -> Option<&str> {
        self.attributes.asset().kind.as_deref()
    }

    /// How long the edge is.
    pub fn length_km(&self) -> Option<f64> {
        self.attributes.asset().size.map(Amount::get)
    }

    /// How often the edge fails in a year of working: its fixed rate, and its rate per km times
    /// its length. It is unknown while a rate per km lacks a length.
    ///
    /// It is also unknown if the probability contradicts it: if the rate and the repair time give
    /// a chance of failing that is over 1% off, or if only one of the two says that it never fails.
    pub fn failures_per_year(&self) -> Option<f64> {
        self.attributes.failures_per_year()
    }

    /// The part of [`failures_per_year`](Self::failures_per_year) that is the same at any length.
    pub fn fixed_failures_per_year(&self) -> Option<f64> {
        self.attributes.asset().fixed_failures_per_year.map(Amount::get)
    }

    /// What each km adds to [`failures_per_year`](Self::failures_per_year).
    pub fn failures_per_km_year(&self) -> Option<f64> {
        self.attributes.asset().failures_per_km_year.map(Amount::get)
    }

    /// The mean time to repair the edge.
    pub fn repair_hours(&self) -> Option<f64> {
        self.attributes.asset().repair_hours.map(Amount::get)
    }
}
