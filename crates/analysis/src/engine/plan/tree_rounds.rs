//! Passes over one elimination tree that drop ever less.

use netrel_bdd::{Lease, LimitError};

use super::job::Job;
use crate::{
    AnalysisError,
    engine::{
        approach::{Algorithm, Approach},
        enclosure::Enclosure,
        problem::{Probabilities, Problem},
        tree::{Found, Passes, Pruning, Tree},
    },
};

/// What a pair of rows costs, as a number of a sweep's states.
const PAIR_COST: f64 = 3.0;
/// The tree's forecast is less sure than a sweep's, so it has to promise this many times less work.
const HANDICAP: f64 = 4.0;
/// What finding the tree costs for each edge, likewise.
const ELIMINATION_COST: f64 = 100.0;
/// The pairs of rows that a join may form in the first round.
const FIRST_PAIRS: usize = 1 << 10;
/// From here on the limit grows gently.
const LARGE_PAIRS: usize = 1 << 16;
const MOST_PAIRS: usize = 1 << 28;
/// About the pairs that it takes to make one distinct row.
const PAIRS_PER_ROW: usize = 4;
/// A pass drops about the threshold times ten times the pairs of its largest join. This is the first
/// guess at the threshold, as a share of the spread aimed at for each pair.
const FIRST_THRESHOLD: f64 = 1.0 / 32.0;
/// A round aims at no less than this share of the last one's spread. A lower threshold would only
/// slow down the joins that the limit on pairs does not reach.
const MOST_GAIN: f64 = 1e-3;

pub(super) struct TreeRounds {
    pub(super) tree: Tree,
    _memory: Lease,
    /// The next threshold, as a share of the spread aimed at for each pair.
    threshold: f64,
    last_spread: Option<f64>,
    /// The pairs that a join may form in the next round, if there is to be one.
    pairs: Option<usize>,
    /// The least number of pairs that the memory did not hold.
    too_large: usize,
    next_cost: f64,
    /// How the last round that finished was pruned.
    pub(super) last: Option<Pruning>,
}

impl TreeRounds {
    /// What it costs to find a problem's tree and pass up it for the first time.
    pub(super) fn first_cost(problem: &Problem) -> f64 {
        2.0 * ELIMINATION_COST * problem.graph.edge_count() as f64
    }

    /// `None` if a bag would have more than `widest` vertices, or the memory is too small.
    pub(super) fn new(
        problem: &Problem,
        weights: &Probabilities,
        widest: usize,
        job: &mut Job<'_>,
    ) -> Result<Option<Self>, LimitError> {
        let Some(memory) = job.working_memory(problem.component_count()) else { return Ok(None) };
        let next_cost = ELIMINATION_COST * problem.graph.edge_count() as f64;
        job.work += next_cost;
        Ok(Tree::new(problem, weights, widest, job.budget)?.map(|tree| Self {
            tree,
            _memory: memory,
            threshold: FIRST_THRESHOLD,
            pairs: Some(FIRST_PAIRS.min(most_pairs(job))),
            last_spread: None,
            too_large: usize::MAX,
            next_cost,
            last: None,
        }))
    }

    /// Lets the first round's joins form this many pairs.
    pub(super) fn start_with(&mut self, pairs: usize, job: &Job<'_>) {
        let pairs = pairs.min(most_pairs(job));
        // Few joins come near the limit, so the threshold need not fall with it.
        self.threshold *= (pairs / FIRST_PAIRS).max(1) as f64;
        self.pairs = Some(pairs);
    }

    pub(super) fn next_cost(&self) -> Option<f64> {
        self.pairs.map(|_| self.next_cost)
    }

    /// One round of `passes` that aims at a spread of `target`, unless none is left or fits the memory.
    pub(super) fn round(
        &mut self,
        passes: Passes,
        target: f64,
        job: &mut Job<'_>,
    ) -> Result<Option<(Enclosure, Found)>, AnalysisError> {
        let Some(pairs) = self.pairs else { return Ok(None) };
        let aim = self.last_spread.map_or(target, |last| target.max(MOST_GAIN * last.min(1.0)));
        let (threshold, rows) = (self.threshold * aim / pairs as f64, job.options.max_states);
        let pruning = Pruning::Lightest { threshold, pairs, rows };
        let Some(found) = counted(passes(&self.tree, pruning, job.budget), job)? else {
            self.too_large = pairs;
            self.pairs = Some(pairs / 4).filter(|&fewer| fewer > 0 && self.last.is_none());
            return Ok(None);
        };
        let enclosure = Enclosure::of(found.masses)?;
        self.last = Some(pruning);
        let (work, excess) = (PAIR_COST * found.work as f64, enclosure.spread() / target);
        self.last_spread = Some(enclosure.spread());
        let growth = if excess > 1e3 && pairs < LARGE_PAIRS { 8 } else { 4 };
        let more = Some((pairs * growth).min(most_pairs(job)))
            .filter(|&more| pairs < more && more < self.too_large);
        if found.was_capped {
            self.pairs = more;
        } else {
            // What is dropped falls a little more slowly than the threshold.
            let shortfall =
                if enclosure.spread() > aim { (enclosure.spread() / aim).min(1e6) } else { 1.0 };
            self.threshold /= shortfall * if more.is_some() { 1.0 } else { 4.0 };
            self.pairs = more.or(self.pairs.filter(|_| threshold > 0.0));
        }
        self.next_cost = 2.5 * work;
        Ok(Some((enclosure, found)))
    }

    /// The exact answer, unless a join has more than `pairs` or memory runs out.
    pub(super) fn try_exact(
        &self,
        passes: Passes,
        pairs: usize,
        job: &mut Job<'_>,
    ) -> Result<Option<Found>, LimitError> {
        // Giving up is no shortage of memory that the caller need hear of.
        let earlier = job.out_of_memory.take();
        let found = counted(passes(&self.tree, Pruning::Exact { pairs }, job.budget), job)?;
        job.out_of_memory = earlier;
        Ok(found)
    }

    pub(super) fn approach(&self, problem: &Problem) -> Approach {
        let edges = self.tree.edge_order().filter_map(|edge| problem.origin(edge));
        Approach::new(Algorithm::Tree, self.tree.width(), "least-fill", edges)
    }
}

/// The most pairs that an exact tree may be forecast to join, if it is to replace a sweep.
pub(super) fn pairs_to_beat(sweep_cost: f64) -> f64 {
    sweep_cost / PAIR_COST / HANDICAP
}

fn most_pairs(job: &Job<'_>) -> usize {
    job.options.max_states.saturating_mul(PAIRS_PER_ROW).min(MOST_PAIRS)
}

/// Adds a pass to the job's work. `None` if the memory was too small for it.
pub(super) fn counted(
    outcome: Result<Found, LimitError>,
    job: &mut Job<'_>,
) -> Result<Option<Found>, LimitError> {
    match outcome {
        Ok(found) => {
            job.states += found.work;
            job.work += PAIR_COST * found.work as f64;
            Ok(Some(found))
        }
        Err(stop) => job.survive(stop).map(|()| None),
    }
}
