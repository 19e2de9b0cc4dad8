//! The algorithms behind every question. Nothing here imports a question.
//!
//! A question states a [`problem`] and hands it to [`plan`], which alone chooses the algorithm,
//! the order and the effort.

pub(crate) mod ageing;
pub(crate) mod approach;
pub(crate) mod by_component;
pub(crate) mod compiled;
pub(crate) mod connection;
mod contract;
pub(crate) mod count;
pub(crate) mod customers;
mod dense;
pub(crate) mod dominators;
mod double;
pub(crate) mod effects;
pub(crate) mod enclosure;
pub(crate) mod ended;
pub(crate) mod expansion;
mod first;
mod floored;
mod frontier;
pub(crate) mod hops;
mod orders;
pub(crate) mod outages;
pub(crate) mod parallel;
pub(crate) mod plan;
pub(crate) mod problem;
pub(crate) mod ranking;
mod reduction;
pub(crate) mod rewriting;
pub(crate) mod risks;
mod routes;
pub(crate) mod routing;
mod sampling;
pub(crate) mod sum;
pub(crate) mod switching;
pub(crate) mod threshold;
mod tree;
