//! A tree on a contraction that is refined in stages, for answers that need a pass down.
//!
//! Such answers are about every component, so the problem is not reduced or split into blocks.

use netrel_graph::{Component, Probability, VertexId};

use super::{
    job::Job,
    part::worthwhile_contraction,
    stages::Stages,
    tree_rounds::{TreeRounds, counted},
};
use crate::{
    AnalysisError,
    engine::{
        approach::Approach,
        contract::{CustomerErrors, part_into_districts},
        enclosure::Enclosure,
        problem::{Probabilities, Problem},
        tree::{Effect, Found, Passes, WIDEST},
    },
};

pub(super) struct StagedTree {
    problem: Problem,
    /// The chances by which contraction and thresholds weigh the components.
    weights: Probabilities,
    stages: Stages,
    stage: Option<Stage>,
    /// What all stages have certified of the problem.
    pub(super) bounds: Enclosure,
    is_available: bool,
}

struct Stage {
    /// The contraction, without the blocks that cannot matter.
    problem: Problem,
    error: f64,
    customer_errors: CustomerErrors,
    merges: usize,
    /// Each vertex that is a copy, with its original.
    copies: Vec<[VertexId; 2]>,
    rounds: TreeRounds,
    /// What its rounds have certified of the contraction.
    bounds: Enclosure,
    is_at_target: bool,
}

/// What passes found on a contraction.
pub(super) struct Round {
    pub(super) found: Found,
    /// That of the contraction.
    pub(super) error: f64,
    pub(super) customer_errors: CustomerErrors,
    pub(super) approach: Approach,
}

impl Round {
    pub(super) fn uncontracted((found, approach): (Found, Approach)) -> Self {
        Self { found, error: 0.0, customer_errors: CustomerErrors::default(), approach }
    }
}

impl StagedTree {
    /// `bounds` are those that are known already.
    pub(super) fn new(problem: Problem, weights: Probabilities, bounds: Enclosure) -> Self {
        Self { problem, weights, stages: Stages::new(), stage: None, bounds, is_available: true }
    }

    /// What the next round would cost, if there is one.
    pub(super) fn next_cost(&self) -> Option<f64> {
        match &self.stage {
            _ if !self.is_available => None,
            Some(stage) if !stage.is_at_target => stage.rounds.next_cost(),
            Some(_) if self.bounds.is_exact() => None,
            _ => Some(TreeRounds::first_cost(&self.problem)),
        }
    }

    /// Whether a stage has ended with bounds that more work could no longer narrow noticeably.
    pub(super) fn is_down_to_rounding(&self) -> bool {
        self.stage.as_ref().is_some_and(|stage| stage.is_at_target)
            && self.bounds.is_down_to_rounding()
    }

    pub(super) fn work(&self) -> f64 {
        self.stages.total_work()
    }

    /// What the last round left open, with its contraction's error, if it fell short of its target.
    pub(super) fn shortfall(&self) -> Option<f64> {
        let stage = self.stage.as_ref().filter(|stage| !stage.is_at_target)?;
        Some(stage.bounds.gap() + stage.error)
    }

    /// One more round of `passes` towards a spread of `goal`, in a new stage if one is due.
    pub(super) fn round(
        &mut self,
        passes: Passes,
        goal: f64,
        job: &mut Job<'_>,
    ) -> Result<Option<Round>, AnalysisError> {
        let start = job.work;
        self.advance(goal, job)?;
        let Some(stage) = &mut self.stage else {
            self.is_available = false;
            return Ok(None);
        };
        let target = self.stages.target(goal, stage.error);
        let round = stage.rounds.round(passes, target, job)?;
        self.stages.add_work(job.work - start);
        let Some((bounds, found)) = round else { return Ok(None) };
        stage.bounds = stage.bounds.intersect(bounds);
        stage.is_at_target = stage.bounds.spread() <= target;
        self.bounds = self.bounds.intersect(stage.bounds.before_contraction(stage.error)?);
        Ok(Some(stage.round_of(found)))
    }

    /// Other `passes`, which drop what the last round did.
    pub(super) fn repeat(
        &mut self,
        passes: Passes,
        job: &mut Job<'_>,
    ) -> Result<Option<Round>, AnalysisError> {
        let Some(stage) = &self.stage else { return Ok(None) };
        let Some(pruning) = stage.rounds.last else { return Ok(None) };
        let found = counted(passes(&stage.rounds.tree, pruning, job.budget), job)?;
        self.is_available &= found.is_some();
        Ok(found.map(|found| stage.round_of(found)))
    }

    /// Begins a stage if one is due, and ever coarser ones while they are too wide for a tree.
    fn advance(&mut self, goal: f64, job: &mut Job<'_>) -> Result<(), AnalysisError> {
        let (reached, error) = match &self.stage {
            Some(stage) if !stage.is_at_target => (stage.bounds.spread(), stage.error),
            _ => (0.0, 0.0),
        };
        let spread = self.bounds.spread();
        let mut next = self.stages.advance(spread, reached, goal, error);
        while let Some(allowance) = next.take() {
            self.stage = self.begin_stage(allowance, job)?;
            if self.stage.is_none() && job.may_contract() {
                self.stages.lose_patience();
                next = self.stages.advance(spread, f64::INFINITY, goal, 0.0);
            }
        }
        Ok(())
    }

    fn begin_stage(
        &self,
        allowance: f64,
        job: &mut Job<'_>,
    ) -> Result<Option<Stage>, AnalysisError> {
        // A floor on failing keeps perfect components from being merged away for nothing.
        // A floor on working would understate the error.
        let at_worst = self.weights.map(|component, weight| {
            let chance = self.problem.chances[component];
            if weight.q() > chance.q() { weight } else { chance }
        });
        let contraction = job
            .may_contract()
            .then(|| worthwhile_contraction(&self.problem, &at_worst, allowance, job));
        let (mut problem, error, customer_errors, merges) =
            contraction.transpose()?.flatten().map_or_else(
                || (self.problem.clone(), 0.0, CustomerErrors::default(), 0),
                |found| (found.problem, found.error, found.customer_errors, found.merges),
            );
        problem.drop_dead_ends();
        let mut weights =
            problem.chances.map(|c, _| self.weights.get(c).unwrap_or(Probability::ONE));
        let copies = if problem.customers.is_empty() {
            Vec::new()
        } else {
            part_into_districts(&mut problem, &mut weights)
        };
        let (rounds, bounds) =
            (TreeRounds::new(&problem, &weights, WIDEST, job)?, Enclosure::ANYTHING);
        Ok(rounds.map(|rounds| Stage {
            problem,
            error,
            customer_errors,
            merges,
            copies,
            rounds,
            bounds,
            is_at_target: false,
        }))
    }
}

impl Stage {
    /// Each customer depends on at most one of a vertex and its copies, so their effects add up.
    fn add_up_copies(&self, found: &mut Found) {
        if found.effects.is_empty() || self.copies.is_empty() {
            return;
        }
        let mut sums: Vec<Option<Effect>> = vec![None; self.problem.graph.vertex_count()];
        let mut originals: Vec<_> = self.problem.graph.vertices().collect();
        for &[copy, original] in &self.copies {
            originals[copy.index()] = original;
        }
        found.effects.retain(|effect| {
            let Component::Vertex(vertex) = effect.component else { return true };
            let original = originals[vertex.index()];
            match &mut sums[original.index()] {
                Some(sum) => {
                    let blame = self.problem.chances[effect.component].q() * effect.birnbaum;
                    sum.birnbaum += effect.birnbaum;
                    sum.failing_if_up = (sum.failing_if_up - blame).max(0.0);
                    sum.undecided_if_fixed += effect.undecided_if_fixed;
                    sum.undecided = sum.undecided.max(effect.undecided);
                }
                first => *first = Some(Effect { component: original.into(), ..*effect }),
            }
            false
        });
        found.effects.extend(sums.into_iter().flatten());
    }

    fn round_of(&self, mut found: Found) -> Round {
        self.add_up_copies(&mut found);
        let approach = Approach { merges: self.merges, ..self.rounds.approach(&self.problem) };
        Round { found, error: self.error, customer_errors: self.customer_errors.clone(), approach }
    }
}
