//! How often each demand is cut off, and how much traffic that loses.

use netrel_bdd::LimitError;
use netrel_graph::{Probability, VertexId};

use crate::{
    Approach, Basis, Ended, Figure, Interval, Protection, Ranked, Routing,
    engine::{
        effects::ACCURACY,
        ranking::{ranked, ranking_keys},
        sum::Sum,
    },
};

/// Two sites, and the chance that the first does not reach the second.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pair {
    pub(super) source: VertexId,
    pub(super) target: VertexId,
    pub(super) demand: f64,
    pub(super) figure: Figure,
}

impl Pair {
    /// The first site.
    pub fn source(&self) -> VertexId {
        self.source
    }

    /// The second site.
    pub fn target(&self) -> VertexId {
        self.target
    }

    /// The traffic between them. It is 1 unless the demands were listed.
    pub fn demand(&self) -> f64 {
        self.demand
    }

    /// Whether its availability is below a `target`, by more than rounding. It goes by the
    /// [`unreliability`](Self::unreliability), so it may be wrong unless that is exact.
    pub fn misses(&self, target: Probability) -> bool {
        exceeds(self.unreliability(), target)
    }

    /// The chance that a site is down or that they are apart: exact, an estimate, or else the middle
    /// of its bounds.
    pub fn unreliability(&self) -> f64 {
        self.figure.value()
    }

    /// Bounds that are certain to hold the unreliability.
    pub fn unreliability_bounds(&self) -> Interval {
        self.figure.bounds()
    }

    /// The unreliability with all that is known of it.
    pub fn unreliability_figure(&self) -> Figure {
        self.figure
    }
}

fn exceeds(unreliability: f64, target: Probability) -> bool {
    unreliability > target.q() * (1.0 + ACCURACY)
}

/// Every pair of some sites as [`pairs`](crate::pairs()) finds them, or every demand as
/// [`traffic`](crate::traffic) does.
#[derive(Clone, Debug, PartialEq)]
pub struct Pairs {
    pub(super) all: Vec<Pair>,
    pub(super) protection: Protection,
    pub(super) routings: Vec<Routing>,
    pub(super) underflow: bool,
    pub(super) samples: Option<u64>,
    pub(super) approach: Approach,
    pub(super) ended: Ended,
}

impl Pairs {
    /// The demands as they were listed. For sites it is each pair once, by the id of the first site
    /// and then of the second. If any edge is directed, the two orders of such a pair are listed apart.
    pub fn all(&self) -> &[Pair] {
        &self.all
    }

    /// The routes that the traffic may take.
    pub fn protection(&self) -> Protection {
        self.protection
    }

    /// The fixed routes of each of [`all`](Self::all). It is empty if any route may serve.
    pub fn routings(&self) -> &[Routing] {
        &self.routings
    }

    /// The sum of the demands.
    pub fn total_demand(&self) -> f64 {
        self.all.iter().map(Pair::demand).collect::<Sum>().total()
    }

    /// The traffic that is lost on average: the sum of each demand times its unreliability.
    pub fn expected_loss(&self) -> Figure {
        Figure::total(self.all.iter().map(|own| own.figure.scaled(own.demand)))
    }

    /// How many pairs [miss](Pair::misses) a `target` availability.
    pub fn missed(&self, target: Probability) -> usize {
        self.all.iter().filter(|own| own.misses(target)).count()
    }

    /// How many are certain to miss it, and how many may, by their bounds.
    pub fn missed_bounds(&self, target: Probability) -> [usize; 2] {
        [Interval::low, Interval::high].map(|end| {
            self.all.iter().filter(|own| exceeds(end(own.figure.bounds()), target)).count()
        })
    }

    /// Places in [`all`](Self::all), the least reliable first. Those that cannot be told apart share a rank.
    pub fn worst_first(&self) -> Vec<Ranked<usize>> {
        ranked(0..self.all.len(), |place| ranking_keys(self.all[place].figure, 0.0))
    }

    /// Whether nothing was left out. Each unreliability is then accurate to 1e-9 of itself, unless
    /// it [underflowed](Self::underflowed).
    pub fn is_exact(&self) -> bool {
        self.ended == Ended::Exact
    }

    /// What the answer rests on. Some of its pairs may be known better.
    pub fn basis(&self) -> Basis {
        Basis::new(self.is_exact(), self.samples.is_some())
    }

    /// The scenarios behind an estimate.
    pub fn samples(&self) -> Option<u64> {
        self.samples
    }

    /// The smallest tolerance that every pair meets.
    pub fn relative_gap(&self) -> f64 {
        self.all.iter().map(|pair| pair.figure.bounds().relative_width()).fold(0.0, f64::max)
    }

    /// The limit that kept some pair's bounds from meeting the tolerance.
    pub fn stopped(&self) -> Option<&LimitError> {
        self.ended.limit()
    }

    /// Why the work ended.
    pub fn ended(&self) -> &Ended {
        &self.ended
    }

    /// How the answer was reached, for the site that took the widest tables.
    pub fn approach(&self) -> &Approach {
        &self.approach
    }

    /// Whether some unreliability is above 0 but below 1e-300. Its bounds are then those.
    pub fn underflowed(&self) -> bool {
        self.underflow
    }
}
