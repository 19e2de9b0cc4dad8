//! Expected hop count by augmented OBDD, after Herrmann, Soh, Rai and West (2010).
//!
//! Every question is first turned to face one way ([`problem`]): routes lead from *roots* to the
//! *members* of groups. A [`schedule`] then decides one component on each level. A [`state`] holds the
//! shortest [`routes`] through what is decided, and [`prune`] strips it of all that cannot change
//! the answer. States that differ only by a constant number of hops share a node of their
//! [`level`], which keeps a probability for each such offset.

mod answer;
mod level;
mod problem;
mod prune;
mod routes;
mod schedule;
mod state;
mod sweep;

pub use answer::Hops;
pub(crate) use problem::{Group, Problem};
pub(super) use schedule::{ORIGIN, Schedule, Step};
pub(super) use sweep::Sweep;
