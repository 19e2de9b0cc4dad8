//! A network's vertices and edges, and what they carry.

use crate::{Ends, Lifetime, NetworkError, Probability, VertexId};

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
}
