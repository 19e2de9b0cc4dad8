//! Passes over one elimination tree that drop ever less.

use std::{rc::Rc, sync::Arc};

use netrel_bdd::Lease;
use netrel_graph::{Probability, VertexId};

use super::super::{
    job::{Job, Work},
    refine::{Refiner, Round},
    staged::{Boxed, Staged},
    tuning::{
        DOWN_MARGIN, ELIMINATION_COST, FAST_GROWTH, FIRST_PAIRS, FIRST_THRESHOLD, GROWTH,
        LARGE_TABLE, MOST_GAIN, MOST_JOIN_PAIRS, NARROW_TREE, PAIR_COST, PAIRS_PER_ROW,
    },
};
use crate::{
    AnalysisError,
    engine::{
        approach::{Algorithm, Approach},
        contract::{Contraction, CustomerErrors, Proof, part_into_districts},
        enclosure::Enclosure,
        orders,
        problem::{Probabilities, Problem},
        tree::{Found, Passes, Pruning, Tree, WIDEST},
    },
};

/// What one round found.
pub(crate) struct Pass<T> {
    /// On the problem as it was before any contraction.
    pub(crate) bounds: Enclosure,
    /// `None` if the round only passed up, to see how much would be dropped.
    pub(crate) found: Option<Found<T>>,
    pub(crate) changes: Rc<Changes>,
    pub(crate) approach: Approach,
    /// What would make the same pass again.
    pub(crate) tree: Option<Box<(Arc<Tree>, Pruning)>>,
}

/// What was done to a problem before its tree was found.
#[derive(Default)]
pub(crate) struct Changes {
    /// Those of the contraction.
    pub(crate) error: f64,
    pub(crate) customer_errors: CustomerErrors,
    pub(crate) proof: Proof,
    merges: usize,
    /// Each vertex that is a copy, with its original.
    pub(crate) copies: Vec<[VertexId; 2]>,
}

/// How a goal goes over the tree.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Way {
    Up,
    UpAndDown,
    /// Passes down are dear, so they wait until a pass up is near the target.
    DownAtTarget,
}

pub(crate) struct TreeRefiner<T> {
    pub(crate) problem: Rc<Problem>,
    /// The chances by which thresholds weigh the components, if not the problem's own.
    weights: Option<Rc<Probabilities>>,
    passes: Passes<T>,
    way: Way,
    changes: Rc<Changes>,
    /// Whether dead ends are to be dropped, and districts parted, before the tree is found.
    is_untrimmed: bool,
    tree: Option<(Arc<Tree>, Lease)>,
    is_too_wide: bool,
    is_outsider: bool,
    /// The pairs of rows that a join may form in the next round, if there is to be one.
    pairs: Option<usize>,
    /// The least number of pairs that the memory did not hold.
    too_large: usize,
    /// The mass below which a pair is dropped, as a share of the spread aimed at for each pair.
    threshold: f64,
    next_cost: Work,
    /// The spread of the last round that finished, how it was pruned, and whether it passed down.
    last: Option<(f64, Pruning, bool)>,
}

impl<T> TreeRefiner<T> {
    pub(crate) fn new(
        problem: &Rc<Problem>,
        weights: Option<&Rc<Probabilities>>,
        passes: Passes<T>,
        way: Way,
    ) -> Self {
        Self {
            problem: Rc::clone(problem),
            weights: weights.cloned(),
            passes,
            way,
            changes: Rc::default(),
            is_untrimmed: false,
            tree: None,
            is_too_wide: false,
            is_outsider: false,
            pairs: Some(FIRST_PAIRS),
            too_large: usize::MAX,
            threshold: FIRST_THRESHOLD,
            next_cost: 2.0 * ELIMINATION_COST * problem.graph.edge_count() as f64,
            last: None,
        }
    }

    /// The same passes on contractions of the problem, whose bounds have this `spread` already.
    /// They are about every component, so the problem is not reduced or split into blocks.
    pub(crate) fn staged<'a, F: From<Pass<T>>>(self, spread: f64) -> Staged<'a, F>
    where
        T: 'a,
    {
        let Self { problem, weights, passes, way, .. } = self;
        // Weights that make a component fail more often keep it from being merged away for nothing.
        // Those that make it work more often would understate the error.
        let at_worst = weights.as_ref().map(|all| {
            all.map(|own, weight| {
                if weight.q() > problem.chances[own].q() { weight } else { problem.chances[own] }
            })
        });
        let trimmed = move |problem: &Rc<Problem>, changes: Changes| Self {
            changes: Rc::new(changes),
            is_untrimmed: true,
            ..Self::new(problem, weights.as_ref(), passes, way)
        };
        let whole = Box::new(trimmed(&problem, Changes::default()));
        let mut staged = Staged::new(problem, spread, whole, move |contraction, _| {
            let Contraction { problem, error, customer_errors, proof, merges, .. } = contraction;
            let changes = Changes { error, customer_errors, proof, merges, copies: Vec::new() };
            Ok(Box::new(trimmed(&Rc::new(problem), changes)) as Boxed<'a, F>)
        });
        staged.at_worst = at_worst;
        staged
    }

    pub(crate) fn passes_down(&self) -> bool {
        self.way != Way::Up
    }

    pub(crate) fn width(&self) -> Option<usize> {
        self.tree.as_ref().map(|(tree, _)| tree.width())
    }

    /// Lets the first round's joins form this many pairs.
    pub(crate) fn starting_with(mut self, pairs: usize) -> Self {
        // Few joins come near the limit, so the threshold need not fall with it.
        self.threshold *= (pairs / FIRST_PAIRS) as f64;
        Self { pairs: Some(pairs), ..self }
    }

    /// Finds the tree, and returns the pairs that an exact pass is forecast to join. `None` if a bag
    /// would have more than `widest` vertices, or the memory is too small.
    pub(crate) fn plant(
        &mut self,
        widest: usize,
        job: &mut Job<'_>,
    ) -> Result<Option<f64>, AnalysisError> {
        if std::mem::take(&mut self.is_untrimmed) {
            self.trim();
        }
        let Some(memory) = job.working_memory(self.problem.component_count())? else {
            return Ok(None);
        };
        self.next_cost = ELIMINATION_COST * self.problem.graph.edge_count() as f64;
        job.work += self.next_cost;
        let weights = self.weights.as_deref().unwrap_or(&self.problem.chances);
        self.tree = Tree::new(&self.problem, weights, widest, job.budget)?
            .map(|tree| (Arc::new(tree), memory));
        Ok(self.tree.as_ref().map(|(tree, _)| tree.forecast()))
    }

    fn trim(&mut self) {
        let (problem, given) = (Rc::make_mut(&mut self.problem), self.weights.as_deref());
        problem.drop_dead_ends();
        let mut weights = problem
            .chances
            .map(|c, own| given.map_or(own, |all| all.get(c).unwrap_or(Probability::ONE)));
        if let Some(changes) =
            Rc::get_mut(&mut self.changes).filter(|_| !problem.customers.is_empty())
        {
            changes.copies = part_into_districts(problem, &mut weights);
        }
        self.weights = Some(Rc::new(weights));
    }

    /// The exact answer, from a tree that has been found. It fails as if memory had run out if a join
    /// has more than `pairs`.
    pub(crate) fn exactly(
        &self,
        pairs: usize,
        job: &mut Job<'_>,
    ) -> Result<Pass<T>, AnalysisError> {
        let pruning = Pruning::Exact { pairs };
        let found = self.run(self.passes, pruning, job)?;
        self.pass(Enclosure::of(found.masses)?, Some(found), pruning)
    }

    fn run<U>(
        &self,
        passes: Passes<U>,
        pruning: Pruning,
        job: &mut Job<'_>,
    ) -> Result<Found<U>, AnalysisError> {
        let (tree, _) = self.tree.as_ref().ok_or(AnalysisError::TooWide { frontier: WIDEST })?;
        let found = passes(tree, pruning, job.budget)?;
        job.states += found.work;
        job.work += PAIR_COST * found.work as f64;
        Ok(found)
    }

    fn pass(
        &self,
        bounds: Enclosure,
        found: Option<Found<T>>,
        pruning: Pruning,
    ) -> Result<Pass<T>, AnalysisError> {
        let edges = self.tree.iter().flat_map(|(tree, _)| tree.edge_order());
        let edges = edges.filter_map(|edge| self.problem.origin(edge));
        let approach =
            Approach::new(Algorithm::Tree, self.width().unwrap_or(0), "least-fill", edges);
        let approach = Approach { merges: self.changes.merges, ..approach };
        let bounds = if self.changes.error > 0.0 {
            bounds.before_contraction(self.changes.error)?
        } else {
            bounds
        };
        let tree = self.tree.as_ref().map(|(tree, _)| Box::new((Arc::clone(tree), pruning)));
        Ok(Pass { bounds, found, changes: Rc::clone(&self.changes), approach, tree })
    }

    /// One pass up, and one down if that is due. Returns the bounds, and whether the limit on pairs
    /// dropped more than the threshold did.
    fn go_over(
        &self,
        pruning: Pruning,
        target: f64,
        job: &mut Job<'_>,
    ) -> Result<(Enclosure, bool, Option<Found<T>>), AnalysisError> {
        let mut scouted = None;
        if self.way == Way::DownAtTarget {
            let up = self.run(Tree::solve, pruning, job)?;
            let bounds = Enclosure::of(up.masses)?;
            if bounds.spread() > DOWN_MARGIN * target {
                return Ok((bounds, up.was_capped, None));
            }
            scouted = Some(up.was_capped);
        }
        let found = self.run(self.passes, pruning, job)?;
        Ok((Enclosure::of(found.masses)?, scouted.unwrap_or(found.was_capped), Some(found)))
    }
}

impl<T, F: From<Pass<T>>> Refiner<F> for TreeRefiner<T> {
    fn next_cost(&self, _: &Job<'_>) -> Option<Work> {
        self.pairs.map(|_| self.next_cost)
    }

    fn round(&mut self, target: f64, job: &mut Job<'_>) -> Result<Round<F>, AnalysisError> {
        let most = job.options.max_states.saturating_mul(PAIRS_PER_ROW).min(MOST_JOIN_PAIRS);
        let Some(pairs) = self.pairs.map(|pairs| pairs.min(most)) else { return Ok(Round::EMPTY) };
        if self.tree.is_none() {
            self.is_too_wide = self.plant(WIDEST, job)?.is_none();
            self.pairs.take_if(|_| self.is_too_wide);
            let width = self.width().filter(|&width| width > NARROW_TREE && !self.passes_down());
            self.is_outsider = width.map_or(Ok(false), |width| {
                orders::greedy_width(&self.problem.graph, &self.problem.terminals, job.budget)
                    .map(|own| own < width)
            })?;
            if self.is_too_wide || self.is_outsider {
                return Ok(Round::EMPTY);
            }
        }
        let aim = self.last.map_or(target, |(last, ..)| target.max(MOST_GAIN * last.min(1.0)));
        let (threshold, start) = (self.threshold * aim / pairs as f64, job.work);
        let pruning = Pruning::Lightest { threshold, pairs, rows: job.options.max_states };
        let outcome = self.go_over(pruning, target, job);
        let Some((bounds, was_capped, found)) = job.survive(outcome)? else {
            self.too_large = pairs;
            self.pairs =
                Some(pairs / GROWTH as usize).filter(|&fewer| fewer > 0 && self.last.is_none());
            return Ok(Round::EMPTY);
        };
        let spread = bounds.spread();
        let growth =
            if spread * MOST_GAIN > target && pairs < LARGE_TABLE { FAST_GROWTH } else { GROWTH };
        let more = Some((pairs * growth as usize).min(most))
            .filter(|&more| pairs < more && more < self.too_large);
        if !was_capped {
            // What is dropped falls a little more slowly than the threshold.
            let shortfall = if spread > aim { (spread / aim).min(MOST_GAIN.powi(-2)) } else { 1.0 };
            self.threshold /= shortfall * if more.is_some() { 1.0 } else { GROWTH };
        }
        self.pairs = more
            .or(Some(pairs).filter(|_| !was_capped && threshold > 0.0))
            .filter(|_| !bounds.is_exact());
        (self.last, self.next_cost) =
            (Some((spread, pruning, found.is_some())), 2.5 * (job.work - start));
        Ok(Round { found: Some(self.pass(bounds, found, pruning)?.into()), spread })
    }

    fn finish(&mut self, job: &mut Job<'_>) -> Result<Option<F>, AnalysisError> {
        let Some((_, pruning, false)) = self.last else { return Ok(None) };
        let found = self.run(self.passes, pruning, job)?;
        Ok(Some(self.pass(Enclosure::of(found.masses)?, Some(found), pruning)?.into()))
    }

    fn is_outsider(&self) -> bool {
        self.is_outsider
    }

    fn is_too_wide(&self) -> bool {
        self.is_too_wide
    }
}
