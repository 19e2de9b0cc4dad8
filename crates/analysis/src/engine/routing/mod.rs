//! Traffic between pairs of sites: its demands, their fixed routes, and how those fail.

mod failure;
mod fixed;
mod query;
mod search;

pub(crate) use failure::{Failing, effects};
pub use fixed::Routing;
pub(crate) use query::Listing;
pub use query::{Protection, TrafficQuery};
