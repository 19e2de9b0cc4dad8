//! Choosing the merges: the safest first, until the allowance is spent.

use std::{cmp::Reverse, collections::VecDeque};

use netrel_bdd::{Budget, LimitError};
use smallvec::{SmallVec, smallvec};

use super::{
    clusters::Clusters,
    exposure::Exposure,
    paths::{PathFinder, Use},
};
use crate::engine::problem::{Probabilities, Problem};

/// Each round allows a merge this many times the error of the round before.
const GROWTH: f64 = 3.0;
/// The clusters that each one tries to merge with.
const PARTNERS: usize = 2;
/// Merges further off shorten paths too, so a bound within this factor of the limit is tried again.
const NEAR_MISS: f64 = 8.0;
/// The most vertices that can fail which start a cluster together, and the most that are tried.
const LARGEST_SEED: usize = 7;
const SEED_CANDIDATES: usize = 12;
/// Keeps the limit on a merge's error finite.
const LEAST_WEIGHT: f64 = 1e-6;
/// The clock is read once in this many exits looked at.
const CHECK_INTERVAL: u64 = 1 << 16;

/// Clusters that are to become one, the largest last.
struct Merge {
    clusters: SmallVec<[u32; LARGEST_SEED]>,
    error: f64,
    /// The components behind its bounds, if an [`Exposure`] needs them.
    used: Vec<Use>,
}

pub(super) struct Merger {
    pub(super) clusters: Clusters,
    pub(super) finder: PathFinder,
    /// For each cluster, about the least error of a merge, unless its neighbours have changed.
    least_errors: Vec<f64>,
    nearby: Vec<u32>,
    pub(super) exposure: Option<Exposure>,
    /// About the share of a merge's error that counts against the allowance.
    typical_weight: f64,
    allowance: f64,
    /// What has been counted against it.
    pub(super) spent: f64,
    /// The most error of a bound in this round.
    limit: f64,
    /// A bound this small is not worth another path.
    negligible: f64,
    pub(super) error: f64,
    pub(super) merges: usize,
    /// The paths behind each merge, if there are customers.
    pub(super) paths: Vec<Vec<Use>>,
}

impl Merger {
    pub(super) fn new(problem: &Problem, chances: &Probabilities, allowance: f64) -> Self {
        let (graph, exposure) = (&problem.graph, Exposure::new(problem, chances));
        let typical_weight =
            exposure.as_ref().map_or(1.0, Exposure::typical_weight).max(LEAST_WEIGHT);
        // At the first limit every vertex could be merged within the allowance.
        let limit = (allowance / typical_weight).min(1.0) / graph.vertex_count() as f64;
        Self {
            clusters: Clusters::new(problem, chances),
            finder: PathFinder::new(graph.vertex_count(), graph.edge_count()),
            least_errors: vec![0.0; graph.vertex_count()],
            nearby: Vec::new(),
            exposure,
            typical_weight,
            allowance,
            spent: 0.0,
            limit,
            negligible: limit / NEAR_MISS,
            error: 0.0,
            merges: 0,
            paths: Vec::new(),
        }
    }

    /// The rounds end where what is left would pay for only a few more merges.
    pub(super) fn run(&mut self, budget: &Budget) -> Result<(), LimitError> {
        let few = NEAR_MISS.min(self.least_errors.len() as f64);
        while self.limit > 0.0
            && self.limit <= ((self.allowance - self.spent) / self.typical_weight).min(1.0) / few
        {
            self.round(budget)?;
            self.limit *= GROWTH;
        }
        Ok(())
    }

    /// Makes the merges whose error is within the limit, and those that they bring within it.
    fn round(&mut self, budget: &Budget) -> Result<(), LimitError> {
        let count = self.least_errors.len();
        let mut queue: VecDeque<_> = (0..count as u32).collect();
        let (mut queued, mut next_report) = (vec![true; count], self.finder.work);
        while let Some(cluster) = queue.pop_front() {
            if self.finder.work >= next_report {
                next_report = self.finder.work + CHECK_INTERVAL;
                budget.report("contracting", self.merges, None, 0)?;
            }
            queued[cluster as usize] = false;
            let Some(Merge { mut clusters, error, used }) = self.find_merge(cluster) else {
                continue;
            };
            let weight = self.exposure.as_ref().map_or(1.0, |exposure| exposure.weight(&used));
            // A merge on the route of much demand waits for a later round.
            if weight > NEAR_MISS * self.typical_weight
                && weight * error > NEAR_MISS * self.typical_weight * self.limit
            {
                continue;
            }
            let spent = (self.spent + weight * error).next_up();
            let Some(largest) = clusters.pop().filter(|_| spent <= self.allowance) else { break };
            for small in clusters {
                let exits = &self.clusters.exits[small as usize];
                for other in exits.iter().map(|exit| self.clusters.beyond(exit)).chain([largest]) {
                    self.least_errors[other as usize] = 0.0;
                    if !std::mem::replace(&mut queued[other as usize], true) {
                        queue.push_back(other);
                    }
                }
                self.clusters.merge(small, largest);
                self.merges += 1;
            }
            (self.error, self.spent) = ((self.error + error).next_up(), spent);
            if let Some(exposure) = &mut self.exposure {
                exposure.add(&used, error);
                self.paths.push(used);
            }
        }
        Ok(())
    }

    /// A merge of `cluster` with others that are at least as large.
    fn find_merge(&mut self, cluster: u32) -> Option<Merge> {
        let Self { ref clusters, ref mut finder, ref least_errors, ref mut nearby, limit, .. } =
            *self;
        let index = cluster as usize;
        if clusters.of[index] != cluster
            || clusters.isolation[index] > limit
            || least_errors[index] > limit * NEAR_MISS
            || clusters.sizes[index] as usize > clusters.of.len() / 2
        {
            return None;
        }
        finder.nearby(clusters, cluster, nearby);
        nearby.retain(|&other| {
            clusters.isolation[other as usize] <= limit
                && clusters.sizes[other as usize] >= clusters.sizes[index]
        });
        // The largest has the most ways in.
        nearby.sort_by_key(|&other| Reverse(clusters.sizes[other as usize]));
        let mut least = f64::INFINITY;
        for place in 0..self.nearby.len().min(PARTNERS) {
            let other = self.nearby[place];
            let error = self.bound(cluster, other);
            least = least.min(error);
            self.least_errors[index] = least;
            if error <= limit {
                let mut merge =
                    Merge { clusters: smallvec![cluster, other], error, used: Vec::new() };
                self.note_paths(&mut merge.used);
                let is_fragile = |&member: &u32| self.clusters.is_fragile[member as usize];
                return (!merge.clusters.iter().all(is_fragile)
                    || self.seed(&mut merge, place + 1))
                .then_some(merge);
            }
        }
        None
    }

    /// Adds nearby vertices from `first` on to two that can both fail, and says whether they suffice.
    ///
    /// No two paths may share such a vertex, so a cluster of fewer members than a bound needs paths
    /// could never grow. Any members may be down, so each pair needs a bound of its own.
    fn seed(&mut self, merge: &mut Merge, first: usize) -> bool {
        let size = (self.finder.path_count + 1).min(LARGEST_SEED);
        for place in (first..self.nearby.len()).take(SEED_CANDIDATES) {
            let (other, limit) = (self.nearby[place], self.limit);
            if merge.clusters.len() >= size {
                break;
            }
            let (mut used, members) = (Vec::new(), merge.clusters.iter());
            let mut errors = members.map(|&member| {
                let error = self.bound(member, other);
                self.note_paths(&mut used);
                error
            });
            if let Some(sum) =
                errors.try_fold(0.0, |sum, error| (error <= limit).then_some(sum + error))
            {
                merge.clusters.push(other);
                merge.error += sum;
                merge.used.append(&mut used);
            }
        }
        merge.clusters.len() >= size
    }

    fn note_paths(&self, used: &mut Vec<Use>) {
        if self.exposure.is_some() {
            used.extend(&self.finder.used);
        }
    }

    fn bound(&mut self, a: u32, b: u32) -> f64 {
        self.finder.bound(&self.clusters, [a, b], self.limit, self.negligible)
    }
}
