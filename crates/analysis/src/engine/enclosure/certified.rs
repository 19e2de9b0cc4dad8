//! Bounds with the algorithm that they are credited to.

use super::Enclosure;
use crate::engine::approach::Approach;

/// Bounds on a reliability, and the algorithm that came closest by itself.
#[derive(Clone)]
pub(crate) struct Certified {
    pub(crate) bounds: Enclosure,
    pub(crate) approach: Approach,
    /// The gap of that algorithm's own bounds.
    closest: f64,
}

impl Certified {
    pub(crate) fn new(bounds: Enclosure, approach: Approach) -> Self {
        Self { bounds, approach, closest: bounds.gap() }
    }

    /// Bounds that any algorithm's take the credit from.
    pub(crate) fn at_first(bounds: Enclosure) -> Self {
        Self { closest: 1.0, ..Self::new(bounds, Approach::REDUCTION) }
    }

    pub(crate) fn narrow(&mut self, other: Self) {
        self.bounds = self.bounds.intersect(other.bounds);
        if other.bounds.is_exact() || other.closest < self.closest {
            (self.approach, self.closest) = (other.approach, other.closest);
        }
    }

    /// Both of two independent parts work.
    pub(crate) fn and(self, other: &Self) -> Self {
        let is_wider = other.approach.is_wider_than(&self.approach);
        Self::new(
            self.bounds.and(other.bounds),
            if is_wider { other.approach.clone() } else { self.approach },
        )
    }
}
