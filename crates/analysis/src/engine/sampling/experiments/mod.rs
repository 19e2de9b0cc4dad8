//! What each question observes in a batch, and the estimates that it makes of that.

pub(super) mod changed;
pub(super) mod connection;
pub(super) mod effects;
pub(super) mod hops;
pub(super) mod life;
pub(super) mod losses;
pub(super) mod outages;
pub(super) mod pairs;
