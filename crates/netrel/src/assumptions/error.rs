//! What a network can still lack.

use std::fmt;

use crate::{Cause, Component, Network, NetworkError, VertexId};

/// [`Assumptions`](crate::Assumptions) that leave a network without something that it needs.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum AssumptionError {
    /// An edge, a vertex or a risk lacks something.
    #[error("{subject} has {lack}")]
    #[non_exhaustive]
    Lacking {
        /// The first that does.
        cause: Cause,
        /// Whether it is one of the candidates' edges, and not the network's.
        is_candidate: bool,
        /// What people call it.
        subject: String,
        /// What it lacks.
        lack: Lack,
    },
    /// A repair time is assumed of vertices, and none has a failure rate.
    #[error(
        "no vertex has a failure rate to go with the repair time: assume one too, or leave the time out"
    )]
    NoVertexRate,
    /// A candidate ends at no vertex of the network, or at one of several.
    #[error("{error}")]
    #[non_exhaustive]
    UnknownEnd {
        /// That end, among the candidates' vertices.
        vertex: VertexId,
        /// Why it was not found.
        error: NetworkError,
    },
    /// An assumed value is out of range, or an id is of another network.
    #[error(transparent)]
    Network(#[from] NetworkError),
}

/// What a part of a network lacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Lack {
    /// A probability, or a rate for one to follow from.
    Probability,
    /// A repair time to go with its failure rate.
    RepairTime,
    /// A length to go with its failure rate per km.
    LengthForRate,
    /// A length for its delay to follow from.
    LengthForDelay,
}

impl fmt::Display for Lack {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Probability => "no probability: give it one, or assume one for all that have none",
            Self::RepairTime => "a failure rate but no repair time, and so no probability: give it one, or assume one",
            Self::LengthForRate => "a failure rate per km but no length, and so no probability: give it one",
            Self::LengthForDelay => "no length, and so no delay: give it one",
        })
    }
}

impl AssumptionError {
    pub(super) fn lacking(network: &Network, cause: impl Into<Cause>, lack: Lack) -> Self {
        let cause = cause.into();
        let subject = match cause {
            Cause::Risk(risk) => format!("the risk `{}`", network[risk].name()),
            Cause::Component(Component::Vertex(vertex)) => {
                format!("the vertex `{}`", network[vertex].name())
            }
            Cause::Component(Component::Edge(edge)) => {
                let [from, to] =
                    [network[edge].source(), network[edge].target()].map(|end| network[end].name());
                format!("the edge from `{from}` to `{to}`")
            }
        };
        Self::Lacking { cause, is_candidate: false, subject, lack }
    }

    /// Names the part that a rate gave no probability.
    pub(super) fn of_rates(network: &Network, error: NetworkError) -> Self {
        match error {
            NetworkError::MissingLength { edge, .. } => {
                Self::lacking(network, edge, Lack::LengthForRate)
            }
            NetworkError::MissingRepairTime { component, .. } => {
                Self::lacking(network, component, Lack::RepairTime)
            }
            other => other.into(),
        }
    }

    pub(super) fn of_candidate(mut self) -> Self {
        if let Self::Lacking { is_candidate, .. } = &mut self {
            *is_candidate = true;
        }
        self
    }
}
