//! Both algorithms at work on one problem.

use netrel_graph::VertexId;

use super::{
    job::Job,
    order,
    race::{Entrant, Race},
    sweep_rounds::SweepRounds,
    tree_rounds::{TreeRounds, pairs_to_beat},
};
use crate::{
    AnalysisError,
    engine::{
        approach::Approach,
        enclosure::{Enclosure, linear_bounds},
        problem::Problem,
        tree::{Tree, WIDEST},
    },
};

/// An exact sweep of fewer states than this is over before other bounds would be of any use.
const INSTANT_STATES: f64 = 1e6;
/// Finding a tree and passing up it costs about as much for each edge as this many states.
const QUICK_STATES_PER_EDGE: f64 = 1024.0;
/// The shares of an exact sweep's time that go to bounds beforehand, in case a limit cuts it short.
const PREVIEW_SHARES: [f64; 2] = [1.0 / 512.0, 1.0 / 32.0];
/// No wider tree is cheap to solve exactly, nor one that is forecast to join more pairs in all,
/// and for each edge.
const CHEAP_TREE_WIDTH: usize = 9;
const CHEAP_PAIRS: f64 = 4e6;
const CHEAP_PAIRS_PER_EDGE: f64 = 128.0;
/// Up to this width a tree is quick enough that no sweep is worth comparing with it.
const NARROW_TREE: usize = 16;

/// A sweep of no more states than this is too quick to look for a tree.
pub(super) fn quick_states(problem: &Problem) -> f64 {
    INSTANT_STATES.max(QUICK_STATES_PER_EDGE * problem.graph.edge_count() as f64)
}

/// An exact tree that is forecast to join no more pairs than this is cheap.
pub(super) fn cheap_pairs(problem: &Problem) -> f64 {
    CHEAP_PAIRS.max(CHEAP_PAIRS_PER_EDGE * problem.graph.edge_count() as f64)
}

pub(super) struct Solver {
    pub(super) problem: Problem,
    /// What all rounds have certified together.
    pub(super) bounds: Enclosure,
    sweep: Option<SweepRounds>,
    tree: Option<TreeRounds>,
    /// Whether the tree is known to be too wide.
    pub(super) has_no_tree: bool,
    race: Race,
    /// The entrant whose own bounds were closest, and their spread.
    best: Option<(Entrant, f64)>,
}

impl Solver {
    pub(super) fn new(problem: Problem) -> Self {
        let (bounds, race) = (Enclosure::ANYTHING, Race::default());
        Self { problem, bounds, sweep: None, tree: None, has_no_tree: false, race, best: None }
    }

    /// Orders the edges now, unless that would be dear and is unlikely to make a sweep exact.
    pub(super) fn look_at(
        &mut self,
        root: Option<VertexId>,
        job: &mut Job<'_>,
    ) -> Result<(), AnalysisError> {
        let Problem { graph, terminals, .. } = &self.problem;
        if !(job.options.order.is_auto() && order::is_far_too_wide(graph, terminals, job.budget)?) {
            self.sweep = Some(SweepRounds::new(&self.problem, root, job)?);
        }
        Ok(())
    }

    /// Solves the problem exactly if a sweep is forecast to visit at most `states`.
    pub(super) fn solve_if_within(
        &mut self,
        states: f64,
        job: &mut Job<'_>,
    ) -> Result<(), AnalysisError> {
        if job.prefers_tree()
            || !self.sweep.as_ref().is_some_and(|sweep| sweep.exact_cost() <= states)
        {
            return Ok(());
        }
        self.sweep_exactly(job)
    }

    pub(super) fn add_linear_bounds(&mut self) {
        if self.bounds.is_exact() {
            return;
        }
        self.bounds = self.bounds.intersect(linear_bounds(&self.problem));
    }

    /// Rough bounds, for a small share of the time that [`solve_if_cheap`](Self::solve_if_cheap)
    /// is about to spend on an exact sweep.
    pub(super) fn preview(&mut self, job: &mut Job<'_>) -> Result<(), AnalysisError> {
        let cost = self.cheap_sweep_cost(job).filter(|&cost| cost > INSTANT_STATES);
        for work in cost.into_iter().flat_map(|cost| PREVIEW_SHARES.map(|share| share * cost)) {
            let (Some(sweep), mut found) = (&self.sweep, Enclosure::ANYTHING) else { break };
            let outcome = sweep.preview(&self.problem, work, &mut found, job);
            self.take(Entrant::Sweep, found);
            outcome?;
        }
        Ok(())
    }

    /// An exact answer is worth a moment, even where bounds would meet the tolerance sooner.
    pub(super) fn solve_if_cheap(&mut self, job: &mut Job<'_>) -> Result<(), AnalysisError> {
        let sweep_cost = self.cheap_sweep_cost(job);
        let is_slow = sweep_cost.is_none_or(|cost| cost > quick_states(&self.problem));
        if is_slow && job.may_use_tree() && !self.bounds.is_exact() {
            let cheap = cheap_pairs(&self.problem);
            let affordable = cheap.min(sweep_cost.map_or(cheap, pairs_to_beat));
            self.tree =
                TreeRounds::new(&self.problem, &self.problem.chances, CHEAP_TREE_WIDTH, job)?;
            if let Some(rounds) =
                self.tree.as_ref().filter(|rounds| rounds.tree.forecast() <= affordable)
            {
                // No table has more rows than its join has pairs.
                let pairs = (affordable as usize).min(job.options.max_states);
                if let Some(found) = rounds.try_exact(Tree::solve, pairs, job)? {
                    self.take(Entrant::Tree, Enclosure::of(found.masses)?);
                }
            }
        }
        if sweep_cost.is_some() && !self.bounds.is_exact() {
            self.sweep_exactly(job)
        } else {
            Ok(())
        }
    }

    fn cheap_sweep_cost(&self, job: &Job<'_>) -> Option<f64> {
        // A sweep that has had its round is not tried again.
        let sweep = self.sweep.as_ref().filter(|sweep| sweep.cap == 0 && sweep.is_cheap());
        sweep.filter(|_| !job.prefers_tree()).map(SweepRounds::exact_cost)
    }

    fn sweep_exactly(&mut self, job: &mut Job<'_>) -> Result<(), AnalysisError> {
        let (Some(sweep), mut found) = (&mut self.sweep, Enclosure::ANYTHING) else {
            return Ok(());
        };
        sweep.aim_for_exact(job);
        let outcome = sweep.round(&self.problem, &mut found, job);
        self.take(Entrant::Sweep, found);
        outcome
    }

    /// Takes what an entrant has certified, which holds even if a limit then stopped it.
    fn take(&mut self, entrant: Entrant, found: Enclosure) {
        self.bounds = self.bounds.intersect(found);
        let spread = found.spread();
        if found.is_exact() || self.best.map_or(found.gap() < 1.0, |(_, best)| spread < best) {
            self.best = Some((entrant, spread));
        }
    }

    /// Whether another [`round`](Self::round) could narrow the bounds.
    pub(super) fn can_improve(&self, job: &Job<'_>) -> bool {
        self.next_entrant(job).is_some()
    }

    fn next_entrant(&self, job: &Job<'_>) -> Option<Entrant> {
        let tree = self
            .tree
            .as_ref()
            .map_or(Some(TreeRounds::first_cost(&self.problem)), TreeRounds::next_cost);
        let sweep = self
            .sweep
            .as_ref()
            .map_or(Some(SweepRounds::first_cost(&self.problem)), SweepRounds::next_cost);
        let has_tree = job.may_use_tree() && !self.has_no_tree;
        let (tree, sweep) =
            (tree.filter(|_| has_tree), sweep.filter(|_| !(has_tree && job.prefers_tree())));
        // With time to spare, the one behind goes on when the leader can go no further.
        let left = || Entrant::any_left(tree, sweep);
        self.race.next(tree, sweep).or_else(left).filter(|_| !self.bounds.is_exact())
    }

    /// One round of whichever algorithm is due, which aims at a spread of `target`.
    pub(super) fn round(&mut self, target: f64, job: &mut Job<'_>) -> Result<(), AnalysisError> {
        if self.tree.is_none() && self.next_entrant(job) == Some(Entrant::Tree) {
            self.tree = TreeRounds::new(&self.problem, &self.problem.chances, WIDEST, job)?;
            self.has_no_tree = self.tree.is_none();
            let Some(rounds) = &self.tree else { return Ok(()) };
            self.race.is_sweep_narrower = rounds.tree.width() > NARROW_TREE
                && order::quick_width(&self.problem, job.budget)? < rounds.tree.width();
        }
        let Some(entrant) = self.next_entrant(job) else { return Ok(()) };
        let start = job.work;
        if entrant == Entrant::Sweep {
            self.sweep(job)?;
        }
        let mut found = Enclosure::ANYTHING;
        let outcome = match (entrant, &mut self.sweep, &mut self.tree) {
            (Entrant::Sweep, Some(sweep), _) => sweep.round(&self.problem, &mut found, job),
            (Entrant::Tree, _, Some(tree)) => tree
                .round(Tree::solve, target, job)
                .map(|round| found = round.map_or(found, |(bounds, _)| bounds)),
            _ => Ok(()),
        };
        self.take(entrant, found);
        self.race.record(entrant, job.work - start, found.spread());
        outcome
    }

    /// The sweep, which is put in order now if it was not before.
    pub(super) fn sweep(
        &mut self,
        job: &mut Job<'_>,
    ) -> Result<(&Problem, &SweepRounds), AnalysisError> {
        let sweep =
            self.sweep.take().map_or_else(|| SweepRounds::new(&self.problem, None, job), Ok)?;
        Ok((&self.problem, self.sweep.insert(sweep)))
    }

    /// The sweep, if it has been put in order.
    pub(super) fn ordered_sweep(&self) -> Option<&SweepRounds> {
        self.sweep.as_ref()
    }

    pub(super) fn width(&self) -> usize {
        match (self.best, &self.sweep, &self.tree) {
            (Some((Entrant::Sweep, _)), Some(sweep), _) => sweep.frontier.width(),
            (Some((Entrant::Tree, _)), _, Some(rounds)) => rounds.tree.width(),
            _ => 0,
        }
    }

    pub(super) fn approach(&self) -> Approach {
        match (self.best, &self.sweep, &self.tree) {
            (Some((Entrant::Sweep, _)), Some(sweep), _) => sweep.approach(&self.problem),
            (Some((Entrant::Tree, _)), _, Some(tree)) => tree.approach(&self.problem),
            _ => Approach::REDUCTION,
        }
    }
}
