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

pub use cuts::{MinimalSet, MinimalSets, SetIter, likeliest_cuts, minimal_cuts, minimal_paths};
pub use error::AnalysisError;
pub use expansion::{Expansion, ExpansionResult, expand};
pub use hops::{HopQuery, Hops, hops};
pub use importance::{Importance, Measure, Measures, importance};
pub use lifetime::{Survival, lifetime};
pub use model::{Gradient, Model, Scenario, Workspace};
pub use options::{Method, Options};
pub use polynomial::{Count, Polynomial, polynomial};
pub use reliability::{Estimate, Interval, Reliability, reliability};
pub use select::{SelectMethod, Selection, select};
pub use study::{Construction, Roots, Run, Study, Subject};
