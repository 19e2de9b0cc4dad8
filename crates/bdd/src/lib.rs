//! Reduced ordered binary decision diagrams. This crate knows nothing of graphs.
//!
//! A finished function is an immutable [`Diagram`]. All work runs under [`Limits`].

mod budget;
mod diagram;
mod dot;
mod limits;
mod manager;
pub mod sweep;

pub use budget::{Budget, Lease};
pub use diagram::{Diagram, Node, NodeId, Odds};
pub use limits::{Cancel, Limit, LimitError, Limits, Progress};
pub use manager::*;
