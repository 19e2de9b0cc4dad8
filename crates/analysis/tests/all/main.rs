//! Every analysis against brute force. One binary, so that the suite links once.
#![allow(clippy::unwrap_used)]

mod bounds;
mod corners;
mod cuts;
mod devices;
mod endings;
mod expansion;
mod hops;
mod importance;
mod investing;
mod lifetime;
mod model;
mod planner;
mod planning;
mod polynomial;
mod reliability;
mod risks;
mod sampling;
mod select;
mod shortfall;
mod sources;
mod study;
mod supply;
mod support;
mod switching;
mod traffic;
