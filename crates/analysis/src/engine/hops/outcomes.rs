//! Where factoring has sent the probability.

use std::collections::BTreeMap;

use super::routes::Distance;
use crate::engine::sum::Sum;

type Masses = BTreeMap<Distance, Sum>;

#[derive(Clone, Debug, Default)]
pub(crate) struct Outcomes {
    arrived: Masses,
    /// By the least hop count that it can have, if it arrives at all.
    undecided: Masses,
    failed: Sum,
}

fn entries(masses: &Masses) -> impl Iterator<Item = (Distance, f64)> + Clone {
    masses.iter().map(|(&length, mass)| (length, mass.total()))
}

fn put(masses: &mut Masses, length: Distance, mass: f64) {
    if mass > 0.0 {
        masses.entry(length).or_default().add(mass);
    }
}

impl Outcomes {
    /// A certain arrival after no hops.
    pub(super) fn at_once() -> Self {
        let mut outcomes = Self::default();
        outcomes.arrive(0, 1.0);
        outcomes
    }

    pub(super) fn arrive(&mut self, length: Distance, mass: f64) {
        put(&mut self.arrived, length, mass);
    }

    pub(super) fn leave(&mut self, least: Distance, mass: f64) {
        put(&mut self.undecided, least, mass);
    }

    pub(super) fn fail(&mut self, mass: f64) {
        self.failed.add(mass);
    }

    pub(crate) fn arrived(&self) -> impl Iterator<Item = (Distance, f64)> + Clone {
        entries(&self.arrived)
    }

    pub(crate) fn undecided(&self) -> impl Iterator<Item = (Distance, f64)> + Clone {
        entries(&self.undecided)
    }

    pub(crate) fn failed(&self) -> f64 {
        self.failed.total()
    }

    /// Takes in those of other branches.
    pub(super) fn add(&mut self, other: &Self) {
        other.arrived().for_each(|(length, mass)| self.arrive(length, mass));
        other.undecided().for_each(|(least, mass)| self.leave(least, mass));
        self.fail(other.failed());
    }

    /// Those of two independent legs of a route, which may take `cap` hops together.
    pub(super) fn followed_by(&self, next: &Self, cap: Distance) -> Self {
        let flagged = |outcomes: &Self| {
            let arrived = outcomes.arrived().map(|(length, mass)| (length, mass, true));
            arrived
                .chain(outcomes.undecided().map(|(least, mass)| (least, mass, false)))
                .collect::<Vec<_>>()
        };
        let (mut both, later) = (Self { failed: self.failed, ..Self::default() }, flagged(next));
        for (first, mass, has_arrived) in flagged(self) {
            both.fail(mass * next.failed());
            for &(second, share, arrives) in &later {
                match first + second {
                    length if length > cap => both.fail(mass * share),
                    length if has_arrived && arrives => both.arrive(length, mass * share),
                    least => both.leave(least, mass * share),
                }
            }
        }
        both
    }
}
