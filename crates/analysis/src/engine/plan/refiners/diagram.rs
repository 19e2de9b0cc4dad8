//! Effects from diagrams that keep ever more of the likeliest states.

use super::super::{
    job::{Job, Work},
    refine::{Refiner, Round},
    refiners::sweep::SweepRefiner,
    trial,
    tuning::{DIAGRAM_STATE_COST, FAST_GROWTH, FIRST_DIAGRAM_CAP, GROWTH, IMPORTANCE_EFFORT},
};
use crate::{
    AnalysisError,
    engine::{
        compiled::{self, Compiled, DiagramPlan},
        effects::Effects,
        floored::FlooredChances,
        orders,
        problem::Problem,
    },
};

pub(crate) struct DiagramRefiner<'a> {
    problem: &'a Problem,
    floored: &'a FlooredChances,
    /// The best first. In each, everything can fail, so that a perfect vertex has states in which it is down.
    plans: Vec<DiagramPlan>,
    /// The caps of the rounds to come, the last first.
    caps: Vec<usize>,
}

impl<'a> DiagramRefiner<'a> {
    pub(crate) fn new(problem: &'a Problem, floored: &'a FlooredChances) -> Self {
        Self { problem, floored, plans: Vec::new(), caps: Vec::new() }
    }

    /// One plan with a narrow frontier, and one that works outwards from the terminals.
    fn plan(&mut self, job: &Job<'_>) -> Result<(), AnalysisError> {
        let (topology, Job { options, budget, .. }) = (self.problem.topology(), job);
        let narrow = DiagramPlan::for_truncation(topology, options, budget)?;
        // The last round takes half of the effort, which leaves enough for all before it.
        let affordable = (IMPORTANCE_EFFORT / 2.0 / cost(&narrow, 1).max(1.0)) as usize;
        let largest =
            if job.is_capped() { options.max_states } else { affordable.max(FIRST_DIAGRAM_CAP) };
        let smaller =
            |&cap: &usize| (cap > FIRST_DIAGRAM_CAP).then_some(cap / FAST_GROWTH as usize);
        self.caps = std::iter::successors(Some(largest), smaller).collect();
        let widest = GROWTH as usize * narrow.width();
        self.plans.push(narrow);
        if options.order.is_auto() {
            let reordered =
                (*options).clone().edge_order(orders::outwards(topology.graph, topology.terminals));
            let mut outwards = DiagramPlan::new(topology, &|_| true, &reordered, budget)?;
            outwards.order_name = orders::OUTWARDS.into();
            self.plans.extend(Some(outwards).filter(|plan| plan.width() <= widest));
        }
        Ok(())
    }
}

impl<F: From<Effects>> Refiner<F> for DiagramRefiner<'_> {
    fn next_cost(&self, _: &Job<'_>) -> Option<Work> {
        match self.plans.first() {
            Some(plan) => self.caps.last().map(|&cap| cost(plan, cap)),
            // There are two orders to find and to try.
            None => Some(3.0 * SweepRefiner::first_cost(self.problem.graph.edge_count())),
        }
    }

    fn round(&mut self, _: f64, job: &mut Job<'_>) -> Result<Round<F>, AnalysisError> {
        job.work += Refiner::<F>::next_cost(self, job).unwrap_or(0.0);
        if self.plans.is_empty() {
            self.plan(job)?;
        }
        let (cap, FlooredChances { chances, excess }) =
            (self.caps.pop().unwrap_or(1), self.floored);
        let compile = |plan: &DiagramPlan, cap| -> Result<(Compiled, Option<f64>), _> {
            plan.compile_heaviest(&|c| chances[c], cap, job.budget)
        };
        if self.plans.len() > 1 {
            let few = cap.div_ceil(FAST_GROWTH as usize);
            trial::rank(&mut self.plans, |plan| Ok(compile(plan, few)?.1.unwrap_or(0.0)))?;
        }
        let (compiled, dropped) = compile(&self.plans[0], cap)?;
        let undecided = dropped.map(|mass| (mass * excess).min(1.0));
        let effects = compiled::effects(compiled, self.problem, &[], undecided, job.budget)?;
        let open = undecided.unwrap_or(0.0);
        let spread = (open / (effects.value.p() - open).max(0.0)).ln_1p();
        Ok(Round {
            found: Some(Effects { approach: self.plans[0].approach(), ..effects }.into()),
            spread,
        })
    }
}

fn cost(plan: &DiagramPlan, cap: usize) -> Work {
    DIAGRAM_STATE_COST * cap as f64 * plan.wide_levels() as f64
}
