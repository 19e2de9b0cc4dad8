//! The only place that chooses an algorithm, an order and an effort.
//!
//! A question is first solved [exactly](exact), if that is cheap. Otherwise it becomes a [goal](goals),
//! and [one loop](refine) runs [refiners] for it, in rounds of growing effort, until it is met.
//! Refiners can be combined: several in a [race], one on ever finer contractions in [stages](staged),
//! and one for each of many independent [parts]. Where bounds close too slowly, a goal is [sampled].
//!
//! A new algorithm is one file in `refiners`, and one line in each goal that it can serve.

mod diagram;
mod exact;
mod goals;
mod job;
mod kept;
mod order;
mod parts;
mod race;
mod refine;
mod refiners;
mod sampled;
mod staged;
mod trial;
mod tuning;

pub(crate) use super::sampling::BATCH;
pub(crate) use diagram::layered;
pub(crate) use goals::{
    choices::{Purpose, assess, for_comparing, sample_changed, uninterrupted},
    effects::effects,
    expansion::expand,
    gains::source_gains,
    hops::{hop_bounds, hops},
    life::{life_diagram, mean_life},
    outages::{outages, plan_outages},
    pairs::{Paired, pairs},
    reliability::{reliability, reliability_of},
    shortfall::{Exceedance, shortfall},
};
pub(crate) use job::{Job, Work, working_memory};
pub(crate) use kept::KeptPlan;
pub(crate) use order::ordered_network;
pub(crate) use refine::{Goal, Refiner, Round, Target, refine};
pub(crate) use tuning::{SEARCH_EFFORT, SETUP_COST};
