//! Every analysis against brute force. One binary, so that the suite links once.
#![allow(clippy::unwrap_used)]

mod bounds;
mod expansion;
mod hops;
mod reliability;
mod select;
mod study;
mod support;
