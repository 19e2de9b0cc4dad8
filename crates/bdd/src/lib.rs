//! Reduced ordered binary decision diagrams. This crate knows nothing of graphs.
//!
//! There are two ways to build a function. A [`Manager`] combines functions with `ite` and the
//! usual operators. The [`sweep`] runs a state machine over the variables, level by level, and can
//! find a probability without keeping a diagram at all. Both give an immutable [`Diagram`],
//! and both work within [`Limits`].

mod budget;
mod dddmp;
mod diagram;
mod dot;
mod limits;
mod manager;
pub mod sweep;

pub use budget::{Budget, Lease};
pub use diagram::{Diagram, Node, NodeId, Odds};
pub use limits::{Cancel, Limit, LimitError, Limits, Progress};
pub use manager::{Function, Manager, ManagerError, ManagerStatistics};
