//! Effects from a diagram: the exact one, or one of the likeliest states.

use std::convert::Infallible;

use netrel_bdd::Budget;
use netrel_graph::{Component, Graph, Probability, VertexId, try_each_valid_block};

use super::{
    super::{DiagramPlan, job::Job, order, outwards::outwards},
    FlooredChances,
};
use crate::{
    AnalysisError,
    engine::{
        by_component::ByComponent,
        compiled::{Compiled, Layered, Sensitivity},
        problem::{Effects, Problem, probability},
    },
};

/// The exact diagram is tried up to this forecast of states, and given up at this much memory.
const EXACT_STATES: f64 = 3e7;
const EXACT_BYTES: usize = 1 << 30;
/// The states, on all levels together, of the largest truncated diagram.
const EFFORT: usize = 1 << 24;
const LEAST_CAP: usize = 64;
/// The ratio between one cap and the next.
const GROWTH: usize = 8;
/// Orders are compared at a cap this many times below that of the round.
const TRIAL_SHARE: usize = 8;
/// Each state of an order that is this many times wider costs too much.
const WIDER: usize = 4;
/// What compiling and measuring a state costs, as a number of a summing sweep's states.
const STATE_COST: f64 = 6.0;
/// What the first round costs for each edge, with its search for an order, likewise.
const FIRST_COST: f64 = 3e3;

/// The exact effects, unless they are out of proportion or the caller chose the effort.
pub(super) fn exact(problem: &Problem, job: &Job<'_>) -> Result<Option<Effects>, AnalysisError> {
    let (Problem { graph, terminals, chances, .. }, Job { options, budget, .. }) = (problem, job);
    if !options.exact
        && (options.max_states != usize::MAX
            || DiagramPlan::is_far_too_wide(graph, terminals, options, budget)?)
    {
        return Ok(None);
    }
    let mut relays = perfect_relays(graph, terminals, chances);
    if !problem.risks.is_empty() {
        relays.fill(false);
    }
    let tested = |c| !matches!(c, Component::Vertex(vertex) if relays[vertex.index()]);
    let plan = DiagramPlan::new(problem.topology(), &tested, options, budget)?;
    let compiled = if options.exact {
        plan.compile_unless_hopeless(budget)?
    } else if plan.forecast() <= EXACT_STATES {
        // Memory stands in for effort here: unlike time, it runs out at the same point on every run.
        let mut withheld = budget.lease();
        withheld.resize(budget.available_memory().saturating_sub(EXACT_BYTES))?;
        plan.compile(budget)?
    } else {
        return Ok(None);
    };
    measure(&plan, compiled, None, Some((graph, &relays)), chances, budget).map(Some)
}

/// Flags the perfect vertices that the terminals can do without. Their importance follows from
/// their edges', and leaving them out makes the diagram several times smaller.
fn perfect_relays(
    graph: &Graph,
    terminals: &[VertexId],
    chances: &ByComponent<Probability>,
) -> Vec<bool> {
    let mut relays: Vec<_> = chances.vertices.iter().map(|chance| chance.is_one()).collect();
    for terminal in terminals {
        relays[terminal.index()] = false;
    }
    if relays.contains(&true) {
        let Ok(_) = try_each_valid_block(graph, terminals, |block| {
            for needed in block.terminals() {
                relays[block.subgraph().vertices()[needed.index()].index()] = false;
            }
            Ok::<_, Infallible>(())
        });
    }
    relays
}

/// `relays` flags the vertices that the diagram takes to be up.
fn measure(
    plan: &DiagramPlan,
    compiled: Compiled,
    undecided: Option<f64>,
    relays: Option<(&Graph, &[bool])>,
    chances: &ByComponent<Probability>,
    budget: &Budget,
) -> Result<Effects, AnalysisError> {
    let diagram = Layered::new(compiled, budget)?;
    budget.report("measuring", 0, None, diagram.nodes.len())?;
    let (mut memory, mut sensitivity) = (budget.lease(), Sensitivity::default());
    memory.resize(Sensitivity::bytes(&diagram))?;
    let value = probability(sensitivity.run(&diagram, chances))?;
    if undecided.is_none() {
        sensitivity.refine(&diagram, chances, budget)?;
    }
    if let Some((graph, relays)) = relays.filter(|(_, relays)| relays.contains(&true)) {
        sensitivity.add_relays(&diagram, chances, graph, relays, budget)?;
    }
    let failing_if_up = sensitivity.failing_if_up(&diagram, chances);
    Ok(Effects {
        birnbaum: sensitivity.birnbaum,
        failing_if_up,
        value,
        undecided,
        local: [0.0; 2],
        doubt: 0.0,
        approach: plan.approach(),
    })
}

/// Diagrams of ever more of the likeliest states.
pub(super) struct DiagramEffects<'a> {
    problem: &'a Problem,
    floored: &'a FlooredChances,
    /// Everything in it can fail, or truncation would drop the states in which a relay is down.
    plan: Option<DiagramPlan>,
    /// One that works outwards from the terminals. The two change places when a trial says so.
    other: Option<DiagramPlan>,
    /// Whether the memory was too small even for a plan.
    has_no_plan: bool,
    /// The caps of the rounds to come, the last first.
    caps: Vec<usize>,
}

impl<'a> DiagramEffects<'a> {
    pub(super) fn new(problem: &'a Problem, floored: &'a FlooredChances) -> Self {
        Self { problem, floored, plan: None, other: None, has_no_plan: false, caps: Vec::new() }
    }

    pub(super) fn next_cost(&self) -> Option<f64> {
        match &self.plan {
            None if self.has_no_plan => None,
            None => Some(FIRST_COST * self.problem.graph.edge_count() as f64),
            Some(plan) => self.caps.last().map(|&cap| cost(plan, cap)),
        }
    }

    /// The next diagram's undecided mass and its effects, unless the memory is too small for it.
    pub(super) fn round(
        &mut self,
        job: &mut Job<'_>,
    ) -> Result<(f64, Option<Effects>), AnalysisError> {
        job.work += self.next_cost().unwrap_or(0.0);
        let plan = match self.plan.take().map_or_else(|| self.first_plan(job), Ok) {
            Err(AnalysisError::Limit(stop)) => {
                self.has_no_plan = true;
                return Ok(job.survive(stop).map(|()| (1.0, None))?);
            }
            plan => plan?,
        };
        let cap = self.caps.pop().unwrap_or(1);
        let plan = match self.other.take() {
            Some(other) if self.drops_far_less(&other, &plan, cap, job) => {
                self.other = Some(plan);
                other
            }
            other => {
                self.other = other;
                plan
            }
        };
        let plan = self.plan.insert(plan);
        let outcome = plan
            .compile_heaviest(&|c| self.floored.chances[c], cap, job.budget)
            .and_then(|(compiled, dropped)| {
                let undecided = dropped.map(|mass| (mass * self.floored.excess).min(1.0));
                measure(plan, compiled, undecided, None, &self.problem.chances, job.budget)
            });
        match outcome {
            Err(AnalysisError::Limit(stop)) => {
                self.caps.clear();
                Ok(job.survive(stop).map(|()| (1.0, None))?)
            }
            outcome => outcome.map(|effects| (effects.undecided.unwrap_or(0.0), Some(effects))),
        }
    }

    fn first_plan(&mut self, job: &Job<'_>) -> Result<DiagramPlan, AnalysisError> {
        let (terminals, Job { options, budget, .. }) = (&self.problem.terminals, job);
        let plan = DiagramPlan::for_truncation(self.problem.topology(), options, budget)?;
        let largest = match options.max_states {
            usize::MAX => (EFFORT / plan.wide_levels().max(1)).max(LEAST_CAP),
            chosen => chosen,
        };
        let smaller = |&cap: &usize| (cap > LEAST_CAP).then_some(cap / GROWTH);
        self.caps = std::iter::successors(Some(largest), smaller).collect();
        if options.order.is_auto() {
            let reordered = (*options).clone().edge_order(outwards(&self.problem.graph, terminals));
            let mut other =
                DiagramPlan::new(self.problem.topology(), &|_| true, &reordered, budget)?;
            other.order_name = order::OUTWARDS.into();
            self.other = Some(other).filter(|other| other.width() <= WIDER * plan.width());
        }
        Ok(plan)
    }

    /// A trial that meets a limit decides nothing.
    fn drops_far_less(
        &self,
        other: &DiagramPlan,
        plan: &DiagramPlan,
        cap: usize,
        job: &Job<'_>,
    ) -> bool {
        let [other, plan] = [other, plan].map(|plan| {
            let trial = plan.compile_heaviest(
                &|c| self.floored.chances[c],
                cap.div_ceil(TRIAL_SHARE),
                job.budget,
            );
            trial.map(|(_, mass)| mass.unwrap_or(0.0))
        });
        matches!((other, plan), (Ok(other), Ok(plan)) if other < plan / 2.0)
    }
}

fn cost(plan: &DiagramPlan, cap: usize) -> f64 {
    STATE_COST * cap as f64 * plan.wide_levels() as f64
}
