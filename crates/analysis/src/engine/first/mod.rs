//! Bounds that take about linear time, and so hold a place for networks of any width.
//!
//! A vertex is cut off at least when one of its [single points of failure](single_points) is down, or
//! all of its ways in are. It is cut off at most when its likeliest route is broken. If all that can fail
//! on that route is a single point of failure, as on a tree, the two meet and the answer is exact.
//! [`disjoint_routes`] lowers the upper bound further, for more work.

mod bounds;
mod disjoint;
mod large_cuts;
mod single_points;

pub(super) use bounds::FirstBounds;
pub(super) use disjoint::disjoint_routes;
pub(super) use large_cuts::LargeCuts;
pub(super) use single_points::{Series, SinglePoints};

#[cfg(test)]
mod tests;
