//! One function for each question that can be asked of a failing network.
//!
//! Each takes a [`Network`](netrel_graph::Network), what the question is about, and [`Options`].
//! Each answers in the caller's ids, or fails with an [`AnalysisError`].

mod answer;
mod cuts;
mod engine;
mod error;
mod expansion;
mod hops;
mod importance;
mod lifetime;
mod model;
mod options;
mod pairs;
mod polynomial;
mod reliability;
mod select;
mod shortfall;
mod study;
mod supply;
mod upgrade;

pub use answer::Answer;
#[cfg(feature = "serde")]
pub use answer::Named;
pub use cuts::{
    MinimalSet, MinimalSets, SetIter, SetListing, SetQuery, likeliest_cuts, minimal_cuts,
    minimal_paths,
};
pub use engine::{
    approach::{Algorithm, Approach},
    compiled::NetworkDiagram,
    connection::Connection,
    count::Count,
    enclosure::{Basis, Estimate, Figure, Interval, Reliability},
    ended::Ended,
    expansion::{Expansion, ExpansionResult},
    hops::{HopBounds, Hops},
    ranking::Ranked,
    routing::{Protection, Routing, TrafficQuery},
    threshold::Threshold,
};
pub use error::AnalysisError;
pub use expansion::expand;
pub use hops::{HopQuery, hop_bounds, hops};
pub use importance::{
    Importance, Measure, Measures, importance, supply_importance, traffic_importance,
};
pub use lifetime::{Life, Mission, Survival, lifetime};
pub use model::{Gradient, Model, Scenario, Tracker, Workspace};
pub use options::{Method, Options};
pub use pairs::{Pair, Pairs, pairs, traffic};
pub use polynomial::{Polynomial, polynomial};
pub use reliability::reliability;
pub use select::{SelectMethod, Selection, select};
pub use shortfall::{Shortfall, ShortfallPoint, shortfall};
pub use study::{Construction, Contender, Roots, Run, RunStatus, Score, Standings, Study, Subject};
pub use supply::{Indices, Supply, SupplyModel, VertexSupply, supply};
pub use upgrade::{AddedLink, Change, Investment, Renewal, Upgrade, UpgradeQuery, upgrade};

/// The networks and the brute force of the public tests serve those of the engine too.
#[cfg(test)]
#[expect(dead_code)]
#[path = "../tests/all/support.rs"]
mod support;
