//! Every analysis against brute force. One binary, so that the suite links once.
#![allow(clippy::unwrap_used)]

mod expansion;
mod hops;
mod select;
mod study;
mod support;
