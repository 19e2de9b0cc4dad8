//! The unreliability of each of a problem's customers.

use std::rc::Rc;

use netrel_bdd::Budget;

use super::{
    super::{
        exact,
        job::{Job, Work},
        kept::KeptPlan,
        parts::Batch,
        race::Race,
        refine::{Goal, Target, refine},
        refiners::{
            routes::{RouteBounds, Routes},
            sweep::SweepRefiner,
            tree::{Pass, TreeRefiner, Way},
        },
        sampled::{Accuracy, Outcome, Sampled, refine_or_sample},
        tuning::{HEADROOM, LARGE_TABLE, SLACK, STAGE_RATIO, UNCONTRACTED_WIDTH},
    },
    reliability,
};
use crate::{
    AnalysisError, Options,
    engine::{
        enclosure::Certified,
        ended::Ended,
        outages::{Known, OpenCustomers, Outages},
        problem::Problem,
        sampling::{OutageExperiment, Sample},
        tree::{Outage, Tree, WIDEST},
    },
};

/// What the tolerance applies to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Aim {
    /// The mean by demand.
    Loss,
    /// Each customer.
    Each,
}

/// How the terminal of `problem`, which is perfect, supplies each customer, and the work that took. The planner sets to
/// work only if a `kept` plan does not meet the tolerance.
pub(crate) fn outages(
    problem: Problem,
    kept: Option<&KeptPlan>,
    options: &Options,
    budget: &Budget,
) -> Result<(Outages, Work), AnalysisError> {
    let job = &mut Job::new(options, budget);
    Ok((solve(problem, Aim::Loss, kept, job)?, job.work))
}

pub(super) fn solve(
    mut problem: Problem,
    aim: Aim,
    kept: Option<&KeptPlan>,
    job: &mut Job<'_>,
) -> Result<Outages, AnalysisError> {
    let open = OpenCustomers::keep(&mut problem);
    let problem = Rc::new(problem);
    let mut goal = Customers { known: Known::new(&problem)?, aim, keeps_plan: false, plan: None };
    let mut settled = None;
    if let Some(plan) = kept.filter(|plan| plan.fits(&problem))
        && job.survive(plan.narrow(&mut goal.known, job.budget))?.is_some()
    {
        settled =
            goal.target(job).break_value().filter(|own| !job.options.exact || *own == Ended::Exact);
    }
    let Outcome { ended, sample, .. } =
        settled.map_or_else(|| goal.tighten(&problem, job), |ended| Ok(ended.into()))?;
    Ok(goal.known.into_outages(open, SLACK.recip(), sample.as_ref(), ended))
}

/// A plan with room for other probabilities, if one tree meets the tolerance.
pub(crate) fn plan_outages(
    mut problem: Problem,
    options: &Options,
    budget: &Budget,
) -> Result<Option<KeptPlan>, AnalysisError> {
    OpenCustomers::keep(&mut problem);
    let problem = Rc::new(problem);
    let known = Known::new(&problem)?;
    let mut goal = Customers { known, aim: Aim::Loss, keeps_plan: true, plan: None };
    let closer = Options { tolerance: options.tolerance / HEADROOM, ..options.clone() };
    goal.tighten(&problem, &mut Job::new(&closer, budget))?;
    let enough = goal.known.mean.spread_for(options.tolerance);
    Ok(goal.plan.filter(|&(spread, _)| spread <= enough).map(|(_, plan)| plan))
}

enum Found {
    Tree(Pass<Vec<Outage>>),
    /// Bounds on some customers, by their places.
    Some(Vec<(usize, Certified)>),
}

impl From<Pass<Vec<Outage>>> for Found {
    fn from(pass: Pass<Vec<Outage>>) -> Self {
        Self::Tree(pass)
    }
}

impl From<Vec<(usize, Certified)>> for Found {
    fn from(bounds: Vec<(usize, Certified)>) -> Self {
        Self::Some(bounds)
    }
}

impl From<RouteBounds> for Found {
    fn from(RouteBounds(bounds): RouteBounds) -> Self {
        Self::Some(bounds.into_iter().map(Certified::at_first).enumerate().collect())
    }
}

struct Customers<'a> {
    known: Known<'a>,
    aim: Aim,
    keeps_plan: bool,
    /// That of the closest pass so far, with its spread.
    plan: Option<(f64, KeptPlan)>,
}

impl<'a> Customers<'a> {
    fn tighten(
        &mut self,
        shared: &Rc<Problem>,
        job: &mut Job<'_>,
    ) -> Result<Outcome<OutageExperiment<'a>>, AnalysisError> {
        let (problem, edges) = (self.known.problem, self.known.problem.graph.edge_count());
        let mut tree = TreeRefiner::new(shared, None, Tree::outages, Way::UpAndDown);
        if !self.known.is_exact() {
            // A pass that will be made many times is worth being exact only if it takes no time.
            let most = self.keeps_plan.then(|| exact::instant(edges));
            let outcome = exact::by_tree(&mut tree, |_, _| Ok(most), job);
            let found = if job.options.exact { outcome? } else { job.survive(outcome)?.flatten() };
            found.map_or(Ok(()), |pass| self.absorb(pass.into(), job))?;
        }
        if self.known.is_exact() {
            return Ok(Ended::Exact.into());
        }
        if job.options.exact {
            // One customer at a time may be within reach where all at once are not, but has no frequency.
            if !problem.rates.edges.is_empty() {
                return Err(job.stop.take().map_or(
                    AnalysisError::TooWide { frontier: tree.width().unwrap_or(WIDEST) },
                    Into::into,
                ));
            }
            let each = (0..self.known.bounds.len())
                .map(|place| Ok((place, reliability::bounds(&problem.for_customer(place), job)?)));
            let each = each.collect::<Result<_, AnalysisError>>()?;
            return self.absorb(Found::Some(each), job).map(|()| Ended::Exact.into());
        }
        let mut one_by_one =
            Batch::new(self.known.bounds.len(), SweepRefiner::first_cost(edges), |place, job| {
                reliability::bounds(&problem.for_customer(place), job)
                    .map(|found| (found.clone(), found.bounds.spread()))
            });
        one_by_one.most_work = job.options.max_states as f64 * edges as f64;
        // For one of many sources, contracting a narrow tree costs more than it saves.
        let race = if self.aim == Aim::Each
            && tree.width().is_some_and(|width| width <= UNCONTRACTED_WIDTH)
        {
            Race::new().with(tree.starting_with(LARGE_TABLE / 2))
        } else {
            Race::new().with(tree.staged(self.known.mean.spread()))
        };
        let mut race = race.with(Routes::new(shared)).with(one_by_one);
        match self.aim {
            Aim::Loss => refine_or_sample(self, &mut race, job),
            // Many sources share one sample, so none takes its own.
            Aim::Each if job.only_samples() => Ok(Ended::Effort.into()),
            Aim::Each => refine(self, &mut race, job).map(Outcome::from),
        }
    }

    fn target_for_loss(&self, tolerance: f64) -> Target {
        let [_, failing] = self.known.mean.bounds();
        // Customers with no demand count too, if less strictly.
        let [gaps, highs] = self.known.bounds.iter().fold([0.0; 2], |[gaps, highs], own| {
            [gaps + own.gap(), highs + own.worst.q().max(failing.high())]
        });
        let has_bounds = failing.relative_width() <= tolerance && gaps <= SLACK * tolerance * highs;
        // Frequencies aim at several times the tolerance, and may ask for much closer bounds to get there.
        let (open, excess) =
            (self.known.undecided / failing.high(), self.known.frequency_doubt() / SLACK);
        if has_bounds && (excess <= tolerance || open <= STAGE_RATIO * tolerance) {
            return Target::Break(Ended::Met);
        }
        if self.known.mean.is_down_to_rounding()
            && self.known.bounds.iter().all(|own| {
                own.gap() <= SLACK * self.known.mean.rounding_margin() || own.is_down_to_rounding()
            })
        {
            return Target::Break(if failing.relative_width() <= tolerance {
                Ended::Met
            } else {
                Ended::Rounding
            });
        }
        let ease = Some(open / excess)
            .filter(|ratio| ratio.is_normal())
            .map_or(1.0, |ratio| ratio.clamp(STAGE_RATIO, 1.0));
        Target::Continue(self.known.mean.spread_for(ease * tolerance))
    }
}

impl Goal for Customers<'_> {
    type Found = Found;

    fn absorb(&mut self, found: Found, job: &mut Job<'_>) -> Result<(), AnalysisError> {
        if let (true, Found::Tree(pass)) = (self.keeps_plan, &found)
            && self.plan.as_ref().is_none_or(|&(spread, _)| pass.bounds.spread() <= spread)
        {
            self.plan =
                KeptPlan::new(self.known.problem, pass).map(|own| (pass.bounds.spread(), own));
        }
        match found {
            Found::Tree(Pass { found: None, .. }) => {}
            Found::Tree(Pass { found: Some(found), changes, approach, .. }) => {
                self.known.narrow_all(
                    &found,
                    changes.error,
                    &changes.customer_errors.each,
                    approach,
                )?;
            }
            Found::Some(found) => self.known.narrow_some(found)?,
        }
        let [_, failing] = self.known.mean.bounds();
        job.budget.set_bounds(failing.low(), failing.high());
        Ok(())
    }

    fn target(&self, job: &Job<'_>) -> Target {
        let tolerance = job.options.tolerance;
        if self.known.is_exact() && self.known.frequency_doubt() == 0.0 {
            return Target::Break(Ended::Exact);
        }
        if self.aim == Aim::Loss {
            return self.target_for_loss(tolerance);
        }
        let mut wide = self
            .known
            .bounds
            .iter()
            .filter(|own| own.bounds()[1].relative_width() > tolerance)
            .peekable();
        let ended = if wide.peek().is_some() { Ended::Rounding } else { Ended::Met };
        let targets =
            wide.filter(|own| !own.is_down_to_rounding()).map(|own| own.spread_for(tolerance));
        targets.reduce(f64::min).map_or(Target::Break(ended), Target::Continue)
    }
}

impl<'a> Sampled for Customers<'a> {
    type Experiment = OutageExperiment<'a>;

    fn size(&self) -> usize {
        self.known.problem.graph.edge_count()
    }

    fn experiment(&self, _: &Job<'_>) -> Result<OutageExperiment<'a>, AnalysisError> {
        Ok(OutageExperiment::new(self.known.problem))
    }

    fn accuracy(&self, sample: Option<&Sample<OutageExperiment<'a>>>) -> Accuracy {
        let frequency = sample.and_then(Sample::frequencies).map(|(_, means)| means[0]);
        Accuracy::of([self.known.mean_figure(sample)])
            .with_frequency(self.known.frequency_doubt(), frequency)
    }
}
