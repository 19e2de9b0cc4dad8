//! What can be wrong with an order or a request for one.

use netrel_graph::{EdgeId, VertexId};

use crate::names::NAMES;

/// An order that cannot be used, or cannot be made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum OrderError {
    /// A name that no built-in order has.
    #[error("there is no order `{0}`: choose one of {names}", names = NAMES.join(", "))]
    UnknownName(String),
    /// A root or terminal that the graph does not have.
    #[error("the graph has no vertex {0}: give a root and terminals from the graph being ordered")]
    UnknownVertex(VertexId),
    /// An order that lists an edge the graph does not have.
    #[error("the order lists edge {0}, which the network does not have: edges count from 0")]
    UnknownEdge(EdgeId),
    /// An order that lists an edge twice.
    #[error("the order lists edge {0} twice: list every edge once")]
    RepeatedEdge(EdgeId),
    /// An order that leaves an edge out.
    #[error("the order leaves out edge {0}: list every edge once")]
    MissingEdge(EdgeId),
}
