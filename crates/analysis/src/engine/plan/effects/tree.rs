//! Effects from a pass down the tree, after a contraction that is refined in stages.

use netrel_graph::{Ends, Graph, Probability};

use super::super::{
    job::Job,
    part::worthwhile_contraction,
    stages::Stages,
    tree_rounds::{TreeRounds, counted},
};
use crate::{
    AnalysisError,
    engine::{
        approach::Approach,
        enclosure::Enclosure,
        problem::{Effects, Probabilities, Problem, on_routes},
        tree::WIDEST,
    },
};

/// The work that the passes up may take together, as a number of a sweep's states.
const EFFORT: f64 = 6e7;

pub(super) struct TreeEffects<'a> {
    original: &'a Problem,
    /// With perfect terminals. Their effects are known without a pass, and they can then be merged.
    problem: Problem,
    /// The chances by which contraction and thresholds weigh the components.
    weights: Probabilities,
    /// The chance that all terminals are up.
    terminals_up: Probability,
    stages: Stages,
    stage: Option<Stage>,
    /// What all stages have certified of `problem`.
    bounds: Enclosure,
    is_available: bool,
}

struct Stage {
    /// The contraction, without the blocks that cannot matter.
    problem: Problem,
    error: f64,
    merges: usize,
    rounds: TreeRounds,
    /// What the last pass up certified of the contraction.
    bounds: Enclosure,
    /// Whether a pass down has followed it.
    is_measured: bool,
}

impl<'a> TreeEffects<'a> {
    pub(super) fn new(original: &'a Problem, floored: &Probabilities, job: &Job<'_>) -> Self {
        let mut problem = original.clone();
        let mut weights = floored.clone();
        let mut terminals_up = Probability::ONE;
        for &terminal in &original.terminals {
            terminals_up = terminals_up.and(original.chances[terminal.into()]);
            (problem.chances[terminal.into()], weights[terminal.into()]) =
                (Probability::ONE, Probability::ONE);
        }
        let (stages, bounds, is_available) =
            (Stages::new(), Enclosure::ANYTHING, job.may_use_tree());
        Self { original, problem, weights, terminals_up, stages, stage: None, bounds, is_available }
    }

    fn goal(&self, job: &Job<'_>) -> f64 {
        let all = self.bounds.and(Enclosure::of_factor(self.terminals_up, 0, 0));
        // The passes down drop more than the pass up.
        all.spread_for(job.options.tolerance) / 2.0
    }

    pub(super) fn next_cost(&self, job: &Job<'_>) -> Option<f64> {
        let cost = match &self.stage {
            _ if !self.is_available => None,
            Some(stage) if !stage.is_measured => stage.rounds.next_cost(),
            Some(_) if self.bounds.is_down_to_rounding() => None,
            _ => Some(TreeRounds::first_cost(&self.problem)),
        };
        let is_unlimited = job.options.max_states != usize::MAX || self.stage.is_none();
        cost.filter(|cost| is_unlimited || self.stages.total_work() + cost <= EFFORT)
    }

    /// One pass up, and one down if it ends a stage. Returns the mass left undecided, too.
    pub(super) fn round(
        &mut self,
        job: &mut Job<'_>,
    ) -> Result<(f64, Option<Effects>), AnalysisError> {
        let (start, goal) = (job.work, self.goal(job));
        let (reached, error) = match &self.stage {
            Some(stage) if !stage.is_measured => (stage.bounds.spread(), stage.error),
            _ => (0.0, 0.0),
        };
        if let Some(allowance) = self.stages.advance(self.bounds.spread(), reached, goal, error) {
            self.stage = self.begin_stage(allowance, job)?;
            while self.stage.is_none() && job.may_contract() {
                self.stages.lose_patience();
                let Some(coarser) =
                    self.stages.advance(self.bounds.spread(), f64::INFINITY, goal, 0.0)
                else {
                    break;
                };
                self.stage = self.begin_stage(coarser, job)?;
            }
        }
        let Some(stage) = &mut self.stage else {
            self.is_available = false;
            return Ok((self.bounds.gap(), None));
        };
        let target = self.stages.target(goal, stage.error);
        stage.bounds = stage.bounds.intersect(stage.rounds.round(target, job)?);
        self.bounds = self.bounds.intersect(stage.bounds.before_contraction(stage.error)?);
        self.stages.add_work(job.work - start);
        let effects = if stage.bounds.spread() <= target { self.measure(job)? } else { None };
        Ok((self.bounds.gap(), effects))
    }

    /// The effects of a stage that fell short of its target, if they leave less than `to_beat` open.
    pub(super) fn finish(
        &mut self,
        to_beat: f64,
        job: &mut Job<'_>,
    ) -> Result<Option<Effects>, AnalysisError> {
        match &self.stage {
            Some(stage)
                if !stage.is_measured && stage.bounds.gap() + stage.error < to_beat / 2.0 =>
            {
                self.measure(job)
            }
            _ => Ok(None),
        }
    }

    fn begin_stage(
        &self,
        allowance: f64,
        job: &mut Job<'_>,
    ) -> Result<Option<Stage>, AnalysisError> {
        // The floor on failing keeps perfect components from being merged away for nothing.
        // The floor on working would understate the error.
        let at_worst = self.weights.map(|c, floored| {
            if floored.q() > self.problem.chances[c].q() {
                floored
            } else {
                self.problem.chances[c]
            }
        });
        let contraction = job
            .may_contract()
            .then(|| worthwhile_contraction(&self.problem, &at_worst, allowance, job));
        let contraction = contraction.transpose()?.flatten();
        let (mut problem, error, merges) = contraction.map_or_else(
            || (self.problem.clone(), 0.0, 0),
            |found| (found.problem, found.error, found.merges),
        );
        problem.graph = relevant(&problem);
        let mut weights = self.weights.clone();
        weights.vertices.resize(problem.graph.vertex_count(), Probability::ONE);
        let rounds = TreeRounds::new(&problem, &weights, WIDEST, job)?;
        let bounds = Enclosure::ANYTHING;
        Ok(rounds.map(|rounds| Stage {
            problem,
            error,
            merges,
            rounds,
            bounds,
            is_measured: false,
        }))
    }

    fn measure(&mut self, job: &mut Job<'_>) -> Result<Option<Effects>, AnalysisError> {
        let Some(stage) = &mut self.stage else { return Ok(None) };
        let Some(pruning) = stage.rounds.last else { return Ok(None) };
        stage.is_measured = true;
        let Some(found) = counted(stage.rounds.tree.effects(pruning, job.budget), job)? else {
            self.is_available = false;
            return Ok(None);
        };
        let (value, up) = (Enclosure::of(found.masses)?.best, self.terminals_up);
        let Problem { terminals, chances, .. } = self.original;
        let whole = up.and(value);
        let (mut birnbaum, mut failing_if_up) =
            (chances.map(|_, _| 0.0), chances.map(|_, _| whole.q()));
        let mut undecided = found.masses.undecided;
        for effect in found.effects.iter().filter(|effect| chances.get(effect.component).is_some())
        {
            birnbaum[effect.component] = up.p() * effect.birnbaum;
            failing_if_up[effect.component] = up.q() + up.p() * effect.failing_if_up;
            undecided = undecided.max(effect.undecided);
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
        Ok(Some(Effects {
            birnbaum,
            failing_if_up,
            value: whole,
            undecided: Some((undecided + stage.error * value.p() + rounding).min(1.0)),
            doubt: 0.0,
            approach: Approach { merges: stage.merges, ..stage.rounds.approach(&stage.problem) },
        }))
    }
}

/// The problem's graph, in which each edge that lies on no route between terminals is a self-loop.
fn relevant(Problem { graph, terminals, .. }: &Problem) -> Graph {
    let matters = on_routes(graph, terminals);
    let edges = graph.edges().map(|(edge, ends)| {
        if matters[edge.into()] { ends } else { Ends::new(ends.source(), ends.source(), false) }
    });
    Graph::new(graph.vertex_count(), edges.collect())
}
