//! How long a network lasts: from an exact diagram if that is within reach, and otherwise sampled.

use netrel_bdd::Budget;

use super::super::{
    exact,
    job::{Job, unless_too_large},
    race::Race,
    refine::{Goal, Target},
    refiners::loss_sweep::{LossSweep, SharedOrder},
    sampled::{Accuracy, Sampled, refine_or_sample},
    tuning::{GROWTH, LOSS_STATE_COST, WIDE_FRONTIER},
};
use crate::{
    AnalysisError, Method, Options,
    engine::{
        ageing::Ageing,
        approach::{Algorithm, Approach},
        compiled::{Compiled, DiagramPlan, Layered},
        enclosure::Figure,
        ended::Ended,
        frontier::Grid,
        sampling::{LifeExperiment, Sample},
    },
};

/// The exact diagram. It is `None` if that is too dear, unless the options insist.
pub(crate) fn life_diagram(
    ageing: &Ageing,
    options: &Options,
    budget: &Budget,
) -> Result<Option<(Layered, Approach)>, AnalysisError> {
    let job = &mut Job::new(options, budget);
    let outcome = compile(ageing, job).and_then(|found| {
        found
            .map(|(compiled, approach)| Ok((Layered::new(compiled, budget)?, approach)))
            .transpose()
    });
    if options.exact { outcome } else { Ok(unless_too_large(outcome)?.flatten()) }
}

fn compile(
    ageing: &Ageing,
    job: &mut Job<'_>,
) -> Result<Option<(Compiled, Approach)>, AnalysisError> {
    let (problem, options, budget) = (&ageing.problem, job.options, job.budget);
    // One diagram answers for all times at once, so it is worth more work than one answer is.
    let states = GROWTH * exact::allowance(problem.graph.edge_count(), job);
    let Some(threshold) = ageing.threshold else {
        let can_fail = |own| ageing.hazards[own].is_some();
        let Some(plan) = DiagramPlan::within(problem, &can_fail, states, job)? else {
            return Ok(None);
        };
        return Ok(Some((plan.compile_unless_hopeless(budget)?, plan.approach())));
    };
    let order = SharedOrder::new();
    let sweep = LossSweep::new(problem, &order, threshold, false);
    let Some(frontier) = (if states > 0.0 { sweep.frontier(Grid::Exact, job)? } else { None })
    else {
        return if options.exact {
            Err(AnalysisError::TooWide { frontier: WIDE_FRONTIER + 1 })
        } else {
            Ok(None)
        };
    };
    let cap = states / LOSS_STATE_COST / GROWTH / frontier.variables.len() as f64;
    if !(options.exact || frontier.fits(cap as usize, budget)?) {
        return Ok(None);
    }
    let (diagram, approach) = (
        frontier.compile_heaviest(usize::MAX, budget)?.0,
        sweep.approach(&frontier, Algorithm::Bdd),
    );
    Ok(Some((Compiled { diagram, variables: frontier.variables }, approach)))
}

/// The estimate of the mean life, the scenarios behind it, how it was reached and why the work ended.
/// Hardly anything has failed by the first of `times`, and everything by the second.
pub(crate) fn mean_life(
    ageing: &Ageing,
    times: [f64; 2],
    options: &Options,
    budget: &Budget,
) -> Result<(Figure, u64, Approach, Ended), AnalysisError> {
    let options = options.clone().method(Method::Sample).max_states(usize::MAX);
    let job = &mut Job::new(&options, budget);
    let outcome = refine_or_sample(&mut MeanLife { ageing, times }, &mut Race::new(), job)?;
    let Some(sample) = outcome.sample else {
        return Err(job.stop.take().unwrap_or_else(|| budget.out_of_memory()).into());
    };
    Ok((figure(&sample), sample.scenarios(), Approach::REDUCTION.or_sampling(true), outcome.ended))
}

fn figure(sample: &Sample<LifeExperiment<'_>>) -> Figure {
    let (bounds, guess) = sample.mean_life();
    Figure::certified(bounds, false).estimated(guess)
}

/// Its bounds come with the sample, so no refiner serves it.
struct MeanLife<'a> {
    ageing: &'a Ageing,
    times: [f64; 2],
}

impl Goal for MeanLife<'_> {
    type Found = ();

    fn absorb(&mut self, (): (), _: &mut Job<'_>) -> Result<(), AnalysisError> {
        Ok(())
    }

    fn target(&self, _: &Job<'_>) -> Target {
        Target::Continue(0.0)
    }
}

impl<'a> Sampled for MeanLife<'a> {
    type Experiment = LifeExperiment<'a>;

    fn size(&self) -> usize {
        self.ageing.problem.graph.edge_count()
    }

    fn experiment(&self, job: &Job<'_>) -> Result<LifeExperiment<'a>, AnalysisError> {
        Ok(LifeExperiment::new(self.ageing, self.times, job.options.seed, job.budget)?)
    }

    fn accuracy(&self, sample: Option<&Sample<LifeExperiment<'a>>>) -> Accuracy {
        let unknown = Accuracy { gap: 1.0, imprecision: f64::INFINITY, is_estimated: false };
        sample.map_or(unknown, |own| Accuracy::of([figure(own)]))
    }
}
