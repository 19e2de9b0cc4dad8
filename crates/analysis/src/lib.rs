//! One function for each question that can be asked of a failing network.
//!
//! Each takes a [`Network`](netrel_graph::Network), what the question is about, and [`Options`].
//! Each answers in the caller's ids, or fails with an [`AnalysisError`].

mod compiled;
mod error;
mod expansion;
mod frontier;
mod hops;
mod options;
mod question;
mod reliability;
mod select;
mod study;

pub use error::AnalysisError;
pub use expansion::*;
pub use hops::*;
pub use options::{Method, Options};
pub use reliability::{Estimate, Interval, Reliability, reliability};
pub use select::*;
pub use study::*;
