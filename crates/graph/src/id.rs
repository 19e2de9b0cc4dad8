//! Typed indices of a network's parts.

use std::fmt;

/// A map for keys made of small ids.
///
/// The hash is fast and weak: never key it by a user's text or by a packed integer.
pub(crate) type IdMap<K, V> = hashbrown::HashMap<K, V, fxhash::FxBuildHasher>;

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
        pub struct $name(u32);

        impl $name {
            /// The id at `index`. No network holds an index beyond `u32::MAX - 1`, so larger
            /// ones all become one id that every network refuses.
            #[inline]
            pub const fn new(index: usize) -> Self {
                Self(if index > u32::MAX as usize { u32::MAX } else { index as u32 })
            }

            /// The position in the network, counting from 0.
            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }

        /// As the expression that makes it, on one line.
        impl fmt::Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "{}::new({})", stringify!($name), self.0)
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.fmt(f)
            }
        }
    };
}

id! {
    /// A vertex, numbered from 0 in the order the vertices were added.
    VertexId
}

id! {
    /// An edge, numbered from 0 in the order the edges were added.
    EdgeId
}

id! {
    /// A shared risk, numbered from 0 in the order the risks were added.
    RiskId
}

id! {
    /// One of a network's [`Segments`](crate::Segments), numbered from 0.
    SegmentId
}

/// Anything in the topology that can fail: an edge or a vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "lowercase")
)]
pub enum Component {
    /// An edge.
    Edge(EdgeId),
    /// A vertex.
    Vertex(VertexId),
}

impl From<EdgeId> for Component {
    fn from(edge: EdgeId) -> Self {
        Self::Edge(edge)
    }
}

impl From<VertexId> for Component {
    fn from(vertex: VertexId) -> Self {
        Self::Vertex(vertex)
    }
}

impl fmt::Display for Component {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Edge(edge) => write!(f, "edge {edge}"),
            Self::Vertex(vertex) => write!(f, "vertex {vertex}"),
        }
    }
}

/// Anything that fails by itself: a component, or a risk that several share.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(from = "StoredCause", into = "StoredCause")
)]
pub enum Cause {
    /// An edge's or a vertex's own failure.
    Component(Component),
    /// A shared risk.
    Risk(RiskId),
}

impl<T: Into<Component>> From<T> for Cause {
    fn from(component: T) -> Self {
        Self::Component(component.into())
    }
}

impl From<RiskId> for Cause {
    fn from(risk: RiskId) -> Self {
        Self::Risk(risk)
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Component(component) => component.fmt(f),
            Self::Risk(risk) => write!(f, "risk {risk}"),
        }
    }
}

/// One level, so that a component has the same form as a cause and by itself.
#[cfg(feature = "serde")]
#[derive(serde::Serialize, serde::Deserialize)]
#[serde(rename = "Cause", rename_all = "lowercase")]
enum StoredCause {
    Edge(EdgeId),
    Vertex(VertexId),
    Risk(RiskId),
}

#[cfg(feature = "serde")]
impl From<Cause> for StoredCause {
    fn from(cause: Cause) -> Self {
        match cause {
            Cause::Component(Component::Edge(edge)) => Self::Edge(edge),
            Cause::Component(Component::Vertex(vertex)) => Self::Vertex(vertex),
            Cause::Risk(risk) => Self::Risk(risk),
        }
    }
}

#[cfg(feature = "serde")]
impl From<StoredCause> for Cause {
    fn from(stored: StoredCause) -> Self {
        match stored {
            StoredCause::Edge(edge) => edge.into(),
            StoredCause::Vertex(vertex) => vertex.into(),
            StoredCause::Risk(risk) => risk.into(),
        }
    }
}
