//! The distribution of a hop count, to a tolerance on its mean.

use netrel_bdd::Budget;

use super::{
    super::{
        exact,
        job::{Job, unless_too_large},
        race::Race,
        refine::{Goal, Refiner, Target},
        refiners::{
            factoring::FactoringRefiner,
            hop_sweep::{HopSweep, most_promising},
        },
        sampled::{Accuracy, Sampled, refine_or_sample},
        tuning::{FAR, FAST_GROWTH, FIRST_ESTIMATE_CAP, LOOSE_HOPS, NARROW_HOPS, SLACK},
    },
    reliability,
};
use crate::{
    AnalysisError, Method, Options,
    engine::{
        enclosure::Interval,
        ended::Ended,
        hops::{Factoring, HopBounds, Hops, Problem},
        orders,
        rewriting::Rewriting,
        sampling::{HopsExperiment, Sample},
    },
};

/// The exact answer, or none.
pub(crate) fn hops(problem: &Problem, budget: &Budget) -> Result<Hops, AnalysisError> {
    Ok(most_promising(problem, true, budget)?.finish(budget)?)
}

/// The exact answer where that is cheap, and otherwise bounds. The problem was made of this many
/// `components`. If there is a `connection`, it holds just when the messages arrive.
pub(crate) fn hop_bounds<'a>(
    problem: &Problem,
    components: usize,
    connection: impl FnOnce() -> Result<Option<Rewriting<'a>>, AnalysisError>,
    options: &Options,
    budget: &Budget,
) -> Result<HopBounds, AnalysisError> {
    if options.exact {
        return hops(problem, budget).map(Into::into);
    }
    let (factoring, rounding) = (Factoring::new(problem), Factoring::rounding(components));
    if !factoring.has_route() {
        return Ok(Hops::never().into());
    }
    let (job, mut sweep) = (&mut Job::new(options, budget), HopSweep::new(problem));
    let mut factoring = FactoringRefiner::new(factoring, rounding);
    // One round comes first, so that any limit leaves bounds.
    let Some(best) = factoring.round(options.tolerance, job)?.found else {
        return Ok(Hops::never().into());
    };
    let mut goal = Mean { problem, best, rounding };
    let outcome = unless_too_large(sweep_if_cheap(&mut sweep, problem, job));
    if let Some(answer) = job.survive(outcome)?.flatten().flatten() {
        return Ok(answer);
    }
    // Whether there is a route at all is a far easier question, so it gets its answer first.
    if goal.best.unreliability_bounds().relative_width() > options.tolerance
        && let Some(connection) = connection()?
    {
        let method = if job.only_samples() { Method::Sample } else { Method::Auto };
        let options = Options::new()
            .tolerance(options.tolerance)
            .method(method)
            .max_states(FIRST_ESTIMATE_CAP);
        let brief =
            &mut Job { effort: exact::cheap(components) / 2.0, ..Job::new(&options, budget) };
        let outcome = reliability::bounds(&connection.problem()?.without_idle_risks(), brief);
        if let Some([working, failing]) = job.survive(outcome)?.map(|found| found.bounds.bounds()) {
            goal.best.narrow(working, failing);
        }
    }
    let outcome = refine_or_sample(&mut goal, &mut Race::new().with(factoring).with(sweep), job)?;
    goal.best.ended = outcome.ended;
    Ok(goal.best.with_sample(outcome.sample.as_ref().map(Sample::arrivals)))
}

fn sweep_if_cheap(
    sweep: &mut HopSweep<'_>,
    problem: &Problem,
    job: &mut Job<'_>,
) -> Result<Option<HopBounds>, AnalysisError> {
    if job.only_samples()
        || !problem.roots.is_empty()
            && orders::greedy_width(&problem.graph(), &problem.roots, job.budget)? > NARROW_HOPS
    {
        return Ok(None);
    }
    // Factoring reaches a loose tolerance in milliseconds, so an exact answer is then worth less.
    let is_loose = job.options.tolerance >= LOOSE_HOPS;
    let allowance = exact::allowance(0, job) / if is_loose { FAR } else { 1.0 };
    let mut cost = sweep.choose(false, job.budget)?;
    // Even a forecast that is too high gets the better order that a proper trial finds.
    if !is_loose && (allowance / SLACK..=allowance * SLACK).contains(&cost) {
        cost = sweep.choose(true, job.budget)?;
    }
    if cost <= allowance { sweep.advance(2.0 * allowance, job) } else { Ok(None) }
}

struct Mean<'a> {
    problem: &'a Problem,
    best: HopBounds,
    rounding: f64,
}

impl Goal for Mean<'_> {
    type Found = HopBounds;

    fn absorb(&mut self, mut found: HopBounds, _: &mut Job<'_>) -> Result<(), AnalysisError> {
        if found.exact().is_none() {
            found.narrow(self.best.reliability_bounds(), self.best.unreliability_bounds());
        }
        self.best = found;
        Ok(())
    }

    fn target(&self, job: &Job<'_>) -> Target {
        match (self.best.mean_bounds().map_or(0.0, Interval::relative_width), job.options.tolerance)
        {
            _ if self.best.exact().is_some() => Target::Break(Ended::Exact),
            (gap, tolerance) if gap <= tolerance => Target::Break(Ended::Met),
            (gap, tolerance) if tolerance > 0.0 && gap <= FAST_GROWTH * self.rounding => {
                Target::Break(Ended::Rounding)
            }
            (_, tolerance) => Target::Continue(tolerance),
        }
    }
}

impl<'a> Sampled for Mean<'a> {
    type Experiment = HopsExperiment<'a>;

    fn size(&self) -> usize {
        self.problem.links.len()
    }

    fn experiment(&self, _: &Job<'_>) -> Result<HopsExperiment<'a>, AnalysisError> {
        Ok(HopsExperiment::new(self.problem))
    }

    /// The main figures are the mean, and the chance of arriving.
    fn accuracy(&self, sample: Option<&Sample<HopsExperiment<'a>>>) -> Accuracy {
        let known = self.best.with_sample(sample.map(Sample::arrivals));
        Accuracy::of(known.mean_figure().into_iter().chain([known.reliability_figure()]))
    }
}
