#![doc = include_str!("guide.md")]

mod assumptions;
mod error;
mod renewals;
#[cfg(feature = "proptest")]
pub mod strategy;

pub use assumptions::{Assumption, AssumptionError, Assumptions, Lack, Remark};
pub use error::{Error, Result};
#[doc(inline)]
pub use netrel_analysis::*;
pub use netrel_bdd::{Cancel, Limit, LimitError, Limits, Progress};
pub use netrel_graph::{
    Cause, Component, Device, Edge, EdgeId, End, HOURS_A_YEAR, Lifetime, Network, NetworkError,
    Position, Probability, Rates, Risk, RiskId, SegmentId, Segments, Simplification, Vertex,
    VertexId, generate, simplify,
};
pub use netrel_ordering::{Order, OrderError};
pub use netrel_report::{
    Report, ReportInputs, SupplyReport, performance_profile, report, supply_report,
};
pub use renewals::read_renewals;

#[doc(inline)]
pub use {netrel_bdd as bdd, netrel_graph as graph, netrel_io as io, netrel_ordering as ordering};

#[cfg(doctest)]
#[doc = include_str!(concat!("../", env!("CARGO_PKG_README")))]
struct ReadmeExamples;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/planning.md")]
struct PlanningExamples;
