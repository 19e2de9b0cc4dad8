//! How likely, and how often, more than each of some amounts of demand is cut off at once.

use netrel_bdd::Budget;

use super::{
    super::{
        exact,
        job::{Job, Work},
        race::Race,
        refine::{Goal, Refiner, Round, Target},
        refiners::loss_sweep::{LossSweep, SharedOrder, Within},
        sampled::{Accuracy, Sampled, refine_or_sample},
        tuning::{QUICK_SEARCH_EDGES, SLACK, WIDE_FRONTIER},
    },
    reliability::prepare,
};
use crate::{
    AnalysisError, Options,
    engine::{
        approach::Approach,
        enclosure::{Certified, Figure},
        ended::Ended,
        first::{LargeCuts, Series},
        frontier::Grid,
        problem::{Problem, distinct},
        sampling::{LossExperiment, Sample},
    },
};

/// A frequency that may be further off than this share of itself is withheld.
const MOST_DOUBT: f64 = 0.1;
/// Demands with no more distinct values than this have few sums, and need no grid.
const FEW_DEMANDS: usize = 4;

/// The answer for each threshold.
pub(crate) struct Exceedance {
    /// Each probability, with its frequency unless that is in too much doubt.
    pub(crate) points: Vec<(Figure, Option<f64>)>,
    pub(crate) samples: Option<u64>,
    pub(crate) approach: Approach,
    pub(crate) ended: Ended,
}

/// Each of the problem's customers has demand, and may or may not be supplied. The `thresholds` are at
/// least 0, and below their demand. If they are only `suggested`, the hard ones get a brief effort.
pub(crate) fn shortfall(
    problem: &Problem,
    thresholds: &[f64],
    are_suggested: bool,
    options: &Options,
    budget: &Budget,
) -> Result<Exceedance, AnalysisError> {
    let (job, cuts, order) =
        (&mut Job::new(options, budget), LargeCuts::new(problem), SharedOrder::new());
    if are_suggested && !(options.has_tolerance || options.exact) {
        job.effort = 2.0 * exact::cheap(problem.graph.edge_count());
    }
    let mut each = Each { problem, points: Vec::new() };
    for &threshold in thresholds {
        let (best, race) = begin(problem, &cuts, &order, threshold, job)?;
        each.points.push((best, race, 0.0));
    }
    let mut goal = Points { problem, cuts: &cuts, thresholds, best: each.found() };
    let outcome = refine_or_sample(&mut goal, &mut each, job)?;
    let sample = outcome.sample.as_ref();
    let frequency = |place: usize| {
        let (own, guess) = (&goal.best[place], sample.map(|own| own.frequency(place)));
        let certain = (doubt(own, problem), own.frequency);
        let (doubt, value) = guess
            .map(|own| (own.imprecision(), own.value))
            .filter(|own| own.0 < certain.0)
            .unwrap_or(certain);
        (doubt <= MOST_DOUBT).then_some(value)
    };
    let approaches = goal.best.iter().map(|own| own.known.approach.clone());
    Ok(Exceedance {
        points: goal.figures(sample).zip((0..thresholds.len()).map(frequency)).collect(),
        samples: sample.map(Sample::scenarios),
        approach: approaches
            .fold(Approach::REDUCTION, Approach::or_wider)
            .or_sampling(sample.is_some()),
        ended: outcome.ended,
    })
}

/// What is known of one threshold at once, and the refiners that can add to it.
fn begin<'a>(
    problem: &'a Problem,
    cuts: &LargeCuts,
    order: &'a SharedOrder,
    threshold: f64,
    job: &mut Job<'_>,
) -> Result<(Within, Race<'a, Within>), AnalysisError> {
    let sweep = |on_grid| LossSweep::new(problem, order, threshold, on_grid);
    if job.options.exact {
        let found = sweep(false).sweep(Grid::Exact, usize::MAX, job)?;
        return Ok((
            found.ok_or(AnalysisError::TooWide { frontier: WIDE_FRONTIER + 1 })?,
            Race::new(),
        ));
    }
    let alone = Series::of(cuts.beyond(threshold), problem, &problem.chances);
    let known = Certified::at_first(cuts.bounds(threshold, problem));
    let mut best =
        Within { known, frequency: alone.works.p() * alone.rate, counted: alone.works.q() };
    let mut demands: Vec<_> = problem.customers.iter().map(|own| own.demand.to_bits()).collect();
    demands.sort_unstable();
    demands.dedup();
    let has_sums = demands.len() > FEW_DEMANDS && !cuts.is_any_beyond(threshold);
    let race = Race::new().with(sweep(false)).with_if(has_sums, sweep(true));
    if !cuts.is_any_beyond(threshold) || problem.graph.edge_count() <= QUICK_SEARCH_EDGES {
        return Ok((best, race));
    }
    // To lose nothing is to have all customers connected, which reductions and the tree can bound too.
    let all =
        problem.terminals.iter().copied().chain(problem.customers.iter().map(|own| own.vertex));
    let terminals = distinct(all, problem.graph.vertex_count());
    let outcome =
        prepare(&Problem { terminals, customers: Vec::new(), ..problem.clone() }, None, job);
    let Some((product, _)) = job.survive(outcome)? else { return Ok((best, race)) };
    best.known.narrow(product.known());
    Ok((best, race.with(product)))
}

/// About the relative error of a frequency. A state that was not counted ends about as often as one of
/// its components is repaired.
fn doubt(own: &Within, problem: &Problem) -> f64 {
    let bounds = own.known.bounds;
    let open = bounds.worst.q() - own.counted - SLACK * bounds.rounding_margin();
    let missed = open * problem.fastest_repair();
    if missed > 0.0 { missed / own.frequency.abs() } else { 0.0 }
}

/// The spread to aim at for one threshold, or why it needs no more work.
fn target(own: &Within, problem: &Problem, job: &Job<'_>) -> Target {
    let (bounds, tolerance) = (own.known.bounds, job.options.tolerance);
    match bounds.bounds()[1].relative_width() {
        _ if doubt(own, problem) > MOST_DOUBT / SLACK && !job.options.exact => {
            Target::Continue(bounds.spread() / SLACK)
        }
        _ if bounds.is_exact() => Target::Break(Ended::Exact),
        gap if gap <= tolerance => Target::Break(Ended::Met),
        _ if tolerance > 0.0 && bounds.is_down_to_rounding() => Target::Break(Ended::Rounding),
        _ => Target::Continue(bounds.spread_for(tolerance)),
    }
}

/// Gives each round to the open threshold that would have had the least work after it.
struct Each<'a> {
    problem: &'a Problem,
    points: Vec<(Within, Race<'a, Within>, Work)>,
}

impl Each<'_> {
    fn found(&self) -> Vec<Within> {
        self.points.iter().map(|own| own.0.clone()).collect()
    }

    /// Its place, its target, and what the round would cost.
    fn next(&self, job: &Job<'_>) -> Option<(usize, f64, Work)> {
        let open = self.points.iter().enumerate().filter_map(|(place, (best, race, _))| {
            Some((place, target(best, self.problem, job).continue_value()?, race.next_cost(job)?))
        });
        open.min_by(|a, b| (self.points[a.0].2 + a.2).total_cmp(&(self.points[b.0].2 + b.2)))
    }
}

impl Refiner<Vec<Within>> for Each<'_> {
    fn next_cost(&self, job: &Job<'_>) -> Option<Work> {
        self.next(job).map(|(.., cost)| cost)
    }

    fn round(&mut self, _: f64, job: &mut Job<'_>) -> Result<Round<Vec<Within>>, AnalysisError> {
        let (Some((place, target, _)), start) = (self.next(job), job.work) else {
            return Ok(Round::EMPTY);
        };
        let (best, race, work) = &mut self.points[place];
        if let Some(found) = race.round(target, job)?.found {
            best.known.narrow(found.known);
            if found.counted >= best.counted {
                (best.frequency, best.counted) = (found.frequency, found.counted);
            }
        }
        *work += job.work - start;
        Ok(Round { found: Some(self.found()), ..Round::EMPTY })
    }
}

struct Points<'a> {
    problem: &'a Problem,
    cuts: &'a LargeCuts,
    thresholds: &'a [f64],
    best: Vec<Within>,
}

impl Points<'_> {
    fn figures(&self, sample: Option<&Sample<LossExperiment<'_>>>) -> impl Iterator<Item = Figure> {
        self.best.iter().enumerate().map(move |(place, own)| {
            let is_exact = own.known.bounds.is_exact();
            let certified = own.known.bounds.failing_figure(is_exact);
            sample
                .filter(|_| !is_exact)
                .map_or(certified, |own| certified.estimated(own.probability(place)))
        })
    }
}

impl Goal for Points<'_> {
    type Found = Vec<Within>;

    fn absorb(&mut self, found: Vec<Within>, _: &mut Job<'_>) -> Result<(), AnalysisError> {
        self.best = found;
        Ok(())
    }

    fn target(&self, job: &Job<'_>) -> Target {
        let mut all = Ended::Exact;
        for own in &self.best {
            match target(own, self.problem, job) {
                Target::Break(ended) => all = all.or_worse(ended),
                open @ Target::Continue(_) => return open,
            }
        }
        Target::Break(all)
    }
}

impl<'a> Sampled for Points<'a> {
    type Experiment = LossExperiment<'a>;

    fn size(&self) -> usize {
        self.problem.graph.edge_count()
    }

    fn experiment(&self, _: &Job<'_>) -> Result<LossExperiment<'a>, AnalysisError> {
        Ok(LossExperiment::new(self.problem, self.cuts, self.thresholds))
    }

    fn accuracy(&self, sample: Option<&Sample<LossExperiment<'a>>>) -> Accuracy {
        let doubts = self.best.iter().map(|own| doubt(own, self.problem)).enumerate();
        doubts.fold(Accuracy::of(self.figures(sample)), |all, (place, doubt)| {
            all.with_frequency(doubt, sample.map(|own| own.frequency(place)))
        })
    }
}
