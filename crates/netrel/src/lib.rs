//! Exact network reliability, and certified bounds where exact is out of reach.

#[cfg(feature = "proptest")]
pub mod strategy;

pub use netrel_analysis::*;
pub use netrel_bdd::{Cancel, Limit, LimitError, Limits, Progress};
pub use netrel_graph::{
    Component, Edge, EdgeId, Lifetime, Network, NetworkError, Position, Probability,
    Simplification, Vertex, VertexId, generate, simplify,
};
pub use netrel_ordering::{Order, OrderError};

pub use netrel_bdd as bdd;
pub use netrel_graph as graph;
pub use netrel_io as io;
pub use netrel_ordering as ordering;
