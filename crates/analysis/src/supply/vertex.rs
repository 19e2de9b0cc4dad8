//! One vertex's supply.

use netrel_graph::HOURS_A_YEAR;

use crate::{Figure, Interval};

/// How one vertex is supplied.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct VertexSupply {
    pub(super) demand: f64,
    pub(super) customers: Option<f64>,
    pub(super) figure: Figure,
    /// The part of the unreliability that switching adds.
    pub(super) while_switching: f64,
    pub(super) frequency: Option<f64>,
    pub(super) is_reachable: bool,
}

impl VertexSupply {
    /// Its [demand](netrel_graph::Vertex::demand): 0 if it has none, or 1 if no vertex has any.
    pub fn demand(&self) -> f64 {
        self.demand
    }

    /// Its number of [customers](netrel_graph::Vertex::customers): 0 if it has none, or `None` if
    /// no vertex has any.
    pub fn customers(&self) -> Option<f64> {
        self.customers
    }

    /// The chance that it is without supply: exact, an estimate, or else the middle of its
    /// [bounds](Self::unreliability_bounds).
    pub fn unreliability(&self) -> f64 {
        self.figure.value()
    }

    /// The unreliability with all that is known of it.
    pub fn unreliability_figure(&self) -> Figure {
        self.figure
    }

    /// Bounds that are certain to hold the unreliability. The tolerance is for the expected loss,
    /// so those of a very well supplied vertex can be far apart for their size.
    pub fn unreliability_bounds(&self) -> Interval {
        self.figure.bounds()
    }

    /// The [unreliability](Self::unreliability) as hours in a year of 365 days.
    pub fn hours_per_year(&self) -> f64 {
        HOURS_A_YEAR * self.unreliability()
    }

    /// How often in a year it loses supply: the sum, over the components that can fail, of the
    /// failure rate times the chance of working times the Birnbaum importance to this vertex,
    /// and the rates of the faults after which it waits for switching.
    ///
    /// It is `None` unless each of those has a failure rate. Unless the answer
    /// [is exact](crate::Supply::is_exact) it is an estimate, or leaves out what the lower bound
    /// does. It is then also `None` if the [mean](crate::Supply::saifi) may be off by over a tenth.
    pub fn frequency(&self) -> Option<f64> {
        self.frequency
    }

    /// Whether a source can ever reach it. If not, that usually means a fault in the data.
    pub fn is_reachable(&self) -> bool {
        self.is_reachable
    }
}
