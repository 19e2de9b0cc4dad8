//! Why a question got no answer.

use netrel_bdd::LimitError;
use netrel_graph::{EdgeId, NetworkError};
use netrel_ordering::OrderError;

/// A question that cannot be answered as it was asked, or within its limits.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum AnalysisError {
    /// The memory budget, the deadline or cancellation stopped the work.
    #[error(transparent)]
    Limit(#[from] LimitError),
    /// An exact answer was asked for, and would need far more memory than the budget has.
    #[error(
        "an exact answer is out of reach: a frontier of {frontier} vertices needs over a \
         hundred times the memory budget; ask a smaller question"
    )]
    #[non_exhaustive]
    TooWide {
        /// The largest frontier of the order that was found or given.
        frontier: usize,
    },
    /// The question names something that the network does not have.
    #[error(transparent)]
    Network(#[from] NetworkError),
    /// An edge order is not a list of every edge.
    #[error(transparent)]
    Order(#[from] OrderError),
    /// The list of terminals is empty.
    #[error("there are no terminals: name at least one vertex")]
    NoTerminals,
    /// The list of sources is empty.
    #[error("there are no sources: name at least one vertex that supplies the network")]
    NoSources,
    /// An edge has no probability, and the analysis needs one.
    #[error("edge {edge} (`{}` to `{}`) has no probability: give every edge one", ends[0], ends[1])]
    #[non_exhaustive]
    MissingProbability {
        /// The first such edge.
        edge: EdgeId,
        /// The names of its ends.
        ends: [String; 2],
    },
    /// A shared risk has no probability, though others have.
    #[error("the risk `{name}` has no probability: give every risk one, or none")]
    #[non_exhaustive]
    MissingRiskProbability {
        /// The first such risk.
        name: String,
    },
    /// A disconnector or a tie has no switching time, and the analysis needs one.
    #[error(
        "edge {edge} (`{}` to `{}`) has a disconnector or a tie with no switching time: give each one",
        ends[0], ends[1]
    )]
    #[non_exhaustive]
    MissingSwitchingTime {
        /// The first such edge.
        edge: EdgeId,
        /// The names of its ends.
        ends: [String; 2],
    },
    /// The network has devices, and the analysis takes every component to be isolated by itself.
    #[error(
        "{question} cannot allow for the segments that valves, breakers and switches make: \
         ask for reliability, importance, supply or cuts, or leave the devices out"
    )]
    #[non_exhaustive]
    HasDevices {
        /// What was asked for.
        question: &'static str,
    },
    /// An edge has no lifetime, and the analysis needs one.
    #[error("edge {edge} (`{}` to `{}`) has no lifetime: give every edge one", ends[0], ends[1])]
    #[non_exhaustive]
    MissingLifetime {
        /// The first such edge.
        edge: EdgeId,
        /// The names of its ends.
        ends: [String; 2],
    },
    /// An edge has no length, and its ends no places, and routes are chosen by length.
    #[error(
        "edge {edge} (`{}` to `{}`) has no length, and routes are chosen by length: give every edge one",
        ends[0], ends[1]
    )]
    #[non_exhaustive]
    MissingLength {
        /// The first such edge.
        edge: EdgeId,
        /// The names of its ends.
        ends: [String; 2],
    },
    /// A scenario is of another network than the model that it was given to.
    #[error(
        "the scenario has {} vertices and {} edges, but the model {} and {}: \
         make both from the same network",
        scenario[0], scenario[1], model[0], model[1]
    )]
    #[non_exhaustive]
    ScenarioMismatch {
        /// The scenario's numbers of vertices and of edges.
        scenario: [usize; 2],
        /// The model's numbers of vertices and of edges.
        model: [usize; 2],
    },
    /// A number in the question or the options is outside its range.
    #[error("{parameter} cannot be {value}: give {expected}")]
    #[non_exhaustive]
    InvalidParameter {
        /// The name of the number.
        parameter: &'static str,
        /// The value as it was given.
        value: String,
        /// The values that are allowed.
        expected: String,
    },
    /// The analysis is not defined for this kind of network or question.
    #[error("{what}: {instead}")]
    #[non_exhaustive]
    Unsupported {
        /// What cannot be done.
        what: &'static str,
        /// What to do instead.
        instead: &'static str,
    },
}

impl AnalysisError {
    /// Whether the memory ran out, so that a smaller attempt may still succeed.
    pub(crate) fn is_out_of_memory(&self) -> bool {
        matches!(self, Self::Limit(stop) if matches!(stop.limit(), netrel_bdd::Limit::Memory(_)))
    }

    pub(crate) fn invalid(
        parameter: &'static str,
        value: impl std::fmt::Display,
        expected: impl Into<String>,
    ) -> Self {
        Self::InvalidParameter { parameter, value: value.to_string(), expected: expected.into() }
    }
}
