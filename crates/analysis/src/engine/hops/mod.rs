//! Expected hop count by augmented OBDD, after Herrmann, Soh, Rai and West (2010).
//!
//! Every question is first turned to face one way ([`problem`]): routes lead from *roots* to the
//! *members* of groups. A [`schedule`] then decides one component on each level. A [`state`] holds the
//! shortest [`routes`] through what is decided, and [`prune`] strips it of all that cannot change
//! the answer. States that differ only by a constant number of hops share a node of their
//! [`level`], which keeps a probability for each such offset.
//!
//! Where that sweep is too wide, [`factoring`] gives bounds.

mod answer;
mod bounds;
mod factoring;
mod forecast;
mod level;
mod outcomes;
mod problem;
mod prune;
mod routes;
mod schedule;
mod state;
mod sweep;
#[cfg(test)]
mod tests;
mod witness;

pub use answer::Hops;
pub use bounds::HopBounds;
pub(super) use bounds::SampledHops;
pub(super) use factoring::Factoring;
pub(crate) use problem::{Group, Problem};
pub(super) use schedule::Schedule;
pub(super) use sweep::Sweep;
