//! Effects from a pass down the tree.

use netrel_graph::Probability;

use super::super::{
    job::Job,
    staged_tree::{Round, StagedTree},
};
use crate::{
    AnalysisError,
    engine::{
        enclosure::{Enclosure, customer_bounds},
        problem::{Effects, Probabilities, Problem},
        tree::Tree,
    },
};

pub(super) struct TreeEffects<'a> {
    original: &'a Problem,
    /// Its terminals are perfect. Their effects are known without a pass, and they can be merged.
    tree: StagedTree,
}

impl<'a> TreeEffects<'a> {
    pub(super) fn new(original: &'a Problem, floored: &Probabilities) -> Self {
        let (mut problem, mut weights) = (original.clone(), floored.clone());
        for &terminal in &original.terminals {
            problem.chances[terminal.into()] = Probability::ONE;
            weights[terminal.into()] = Probability::ONE;
        }
        let demands = problem.customers.iter().map(|customer| customer.demand);
        let known =
            Enclosure::mean(demands.zip(customer_bounds(&problem))).unwrap_or(Enclosure::ANYTHING);
        Self { original, tree: StagedTree::new(problem, weights, known) }
    }

    pub(super) fn next_cost(&self, effort: f64, job: &Job<'_>) -> Option<f64> {
        let is_unlimited = job.options.max_states != usize::MAX || self.tree.work() == 0.0;
        self.tree
            .next_cost()
            .filter(|_| !self.tree.is_down_to_rounding())
            .filter(|cost| is_unlimited || self.tree.work() + cost <= effort)
    }

    /// One pass up, and one down if it ends a stage. Returns the mass left undecided, too.
    pub(super) fn round(
        &mut self,
        tolerance: f64,
        job: &mut Job<'_>,
    ) -> Result<(f64, Option<Effects>), AnalysisError> {
        let all = self.tree.bounds.and(Enclosure::of_factor(terminals_up(self.original), 0, 0));
        // The passes down drop more than the pass up.
        let round = self.tree.round(Tree::solve, all.spread_for(tolerance) / 2.0, job)?;
        let ends_stage = round.is_some() && self.tree.shortfall().is_none();
        let effects = if ends_stage { self.measure(job)? } else { None };
        Ok((self.tree.bounds.gap(), effects))
    }

    /// The effects of a stage that fell short of its target, if they leave less than `to_beat` open.
    pub(super) fn finish(
        &mut self,
        to_beat: f64,
        job: &mut Job<'_>,
    ) -> Result<Option<Effects>, AnalysisError> {
        let is_better = self.tree.shortfall().is_some_and(|open| open < to_beat / 2.0);
        if is_better { self.measure(job) } else { Ok(None) }
    }

    fn measure(&mut self, job: &mut Job<'_>) -> Result<Option<Effects>, AnalysisError> {
        self.tree
            .repeat(Tree::effects, job)?
            .map(|round| effects_of(round, self.original))
            .transpose()
    }
}

fn terminals_up(Problem { terminals, chances, .. }: &Problem) -> Probability {
    terminals.iter().fold(Probability::ONE, |all, &terminal| all.and(chances[terminal.into()]))
}

/// The effects in a problem, from those of a round in which its terminals were perfect.
pub(super) fn effects_of(round: Round, problem: &Problem) -> Result<Effects, AnalysisError> {
    let (Round { found, error, customer_errors, approach }, Problem { terminals, chances, .. }) =
        (round, problem);
    let (value, up) = (Enclosure::of(found.masses)?.best, terminals_up(problem));
    let whole = up.and(value);
    let (mut birnbaum, mut failing_if_up) =
        (chances.map(|_, _| 0.0), chances.map(|_, _| whole.q()));
    let (mut undecided, mut if_fixed) = (found.masses.undecided, 0f64);
    for effect in found.effects.iter().filter(|effect| chances.get(effect.component).is_some()) {
        birnbaum[effect.component] = up.p() * effect.birnbaum;
        failing_if_up[effect.component] = up.q() + up.p() * effect.failing_if_up;
        undecided = undecided.max(effect.undecided);
        if_fixed = if_fixed.max(effect.undecided_if_fixed);
    }
    // A terminal decides whenever all else works: those before it, those after, and the links.
    let mut after = vec![value; terminals.len()];
    for place in (1..terminals.len()).rev() {
        after[place - 1] = after[place].and(chances[terminals[place].into()]);
    }
    let mut before = Probability::ONE;
    for (&terminal, after) in terminals.iter().zip(after) {
        let others = before.and(after);
        (birnbaum[terminal.into()], failing_if_up[terminal.into()]) = (others.p(), others.q());
        before = before.and(chances[terminal.into()]);
    }
    // A vertex's effect comes from a subtraction, so even a whole tree's are not called exact.
    let rounding = found.masses.rounding * value.p().min(value.q());
    let (error, local) = if problem.customers.is_empty() {
        (error * value.p(), [0.0; 2])
    } else {
        (error, [undecided + error, if_fixed + error + customer_errors.if_down])
    };
    let undecided = Some((undecided + error + rounding).min(1.0));
    Ok(Effects { birnbaum, failing_if_up, value: whole, undecided, local, doubt: 0.0, approach })
}
