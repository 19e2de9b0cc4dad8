//! One function for each question that can be asked of a failing network.
//!
//! Each takes a [`Network`](netrel_graph::Network), what the question is about, and [`Options`].
//! Each answers in the caller's ids, or fails with an [`AnalysisError`].

mod compiled;
mod cuts;
mod error;
mod expansion;
mod frontier;
mod hops;
mod importance;
mod lifetime;
mod model;
mod options;
mod polynomial;
mod question;
mod reliability;
mod select;
mod study;
mod trial;

pub use cuts::*;
pub use error::AnalysisError;
pub use expansion::*;
pub use hops::*;
pub use importance::*;
pub use lifetime::*;
pub use model::*;
pub use options::{Method, Options};
pub use polynomial::*;
pub use reliability::{Estimate, Interval, Reliability, reliability};
pub use select::*;
pub use study::*;
