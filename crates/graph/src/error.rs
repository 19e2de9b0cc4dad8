//! What can go wrong in building or addressing a network.

use crate::{Component, EdgeId};

/// A value or a name that a network cannot take.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum NetworkError {
    /// A probability outside 0 to 1, or not a number.
    #[error("`{value}` is not a probability: give a number from 0 to 1")]
    #[non_exhaustive]
    InvalidProbability {
        /// The value as it was given.
        value: String,
    },
    /// A probability that is not 0 but would be rounded to it.
    #[error("`{value}` is too close to 0 or 1: keep it at least 1e-307 away, or give 0 or 1")]
    #[non_exhaustive]
    ProbabilityUnderflow {
        /// The value as it was given.
        value: String,
    },
    /// A rate, coordinate or size outside its range.
    #[error("{value} is not a valid {parameter}: give {expected}")]
    #[non_exhaustive]
    InvalidParameter {
        /// What the value was meant to be.
        parameter: &'static str,
        /// The value as it was given.
        value: f64,
        /// The values that are allowed.
        expected: &'static str,
    },
    /// A second vertex with the name of an earlier one.
    #[error("there is already a vertex named `{name}`: give each vertex a name of its own")]
    #[non_exhaustive]
    DuplicateVertex {
        /// The repeated name.
        name: String,
    },
    /// A name that is neither a vertex's name nor a label.
    #[error("no vertex is named or labelled `{name}`{}", suggestion(nearest.as_deref()))]
    #[non_exhaustive]
    UnknownVertex {
        /// The name that was asked for.
        name: String,
        /// The most similar name or label, if the network has any vertex.
        nearest: Option<String>,
    },
    /// A label that several vertices carry.
    #[error("several vertices are labelled `{label}`: use one of the ids {}", names.join(", "))]
    #[non_exhaustive]
    AmbiguousLabel {
        /// The label that was asked for.
        label: String,
        /// The names of the vertices that carry it.
        names: Vec<String>,
    },
    /// A failure rate that gives no probability, since nothing says how long a repair takes.
    #[error("{component} has a failure rate but no repair time: give it one")]
    #[non_exhaustive]
    MissingRepairTime {
        /// The edge or the vertex.
        component: Component,
    },
    /// A failure rate per km on an edge of unknown length.
    #[error(
        "{} has a failure rate per km but no length: give it one, or its ends a longitude and a latitude",
        Component::Edge(*edge)
    )]
    #[non_exhaustive]
    MissingLength {
        /// The edge.
        edge: EdgeId,
    },
    /// A word that names no kind of device.
    #[error(
        "`{}` is not a device: give breaker, fuse, valve, disconnector or open",
        name.escape_debug()
    )]
    #[non_exhaustive]
    UnknownDevice {
        /// The word as it was given.
        name: String,
    },
    /// An id that belongs to another, larger network.
    #[error("the network has no {0}: use only ids that this network gave out")]
    UnknownComponent(Component),
    /// A risk's id that is not of this network.
    #[error("the network has no risk {0}: use an id that this network gave")]
    UnknownRisk(crate::RiskId),
    /// More vertices or edges than ids can number.
    #[error("a network holds at most {} vertices and as many edges", crate::network::CAPACITY)]
    TooLarge,
}

impl NetworkError {
    /// Passes `value` on if `valid`, and otherwise says what was expected of it.
    pub(crate) fn require(
        valid: bool,
        parameter: &'static str,
        value: f64,
        expected: &'static str,
    ) -> Result<f64, Self> {
        if valid { Ok(value) } else { Err(Self::InvalidParameter { parameter, value, expected }) }
    }

    /// Passes on a length, a rate, a time or a demand, with no sign on a zero.
    pub(crate) fn amount(parameter: &'static str, value: f64) -> Result<f64, Self> {
        let valid = value >= 0.0 && value.is_finite();
        Self::require(valid, parameter, value, "a finite number, 0 or more").map(f64::abs)
    }
}

fn suggestion(nearest: Option<&str>) -> String {
    nearest.map_or_else(String::new, |name| format!(": the nearest is `{name}`"))
}
