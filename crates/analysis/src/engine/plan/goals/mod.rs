//! What each question wants to know, when it knows enough, and which refiners can serve it.

pub(super) mod choices;
pub(super) mod effects;
pub(super) mod expansion;
pub(super) mod gains;
pub(super) mod hops;
pub(super) mod life;
pub(super) mod outages;
pub(super) mod pairs;
pub(super) mod reliability;
pub(super) mod shortfall;
