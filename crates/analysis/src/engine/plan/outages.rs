//! Every customer's unreliability: exactly where that is cheap, and otherwise in rounds.

use netrel_bdd::{Budget, LimitError};

use super::{
    exact::by_tree_alone,
    job::Job,
    staged_tree::{Round, StagedTree},
};
use crate::{
    AnalysisError, Options,
    engine::{
        approach::Approach,
        enclosure::{Enclosure, Interval, customer_bounds},
        problem::Problem,
        tree::Tree,
    },
};

/// Frequencies aim at this many times the tolerance, for at most this many times closer bounds.
const FREQUENCY_SLACK: f64 = 10.0;
const MOST_STRICTNESS: f64 = 1e4;
/// With more doubt than this a frequency would mislead.
const MOST_FREQUENCY_DOUBT: f64 = 0.1;

/// What is known of each of a problem's customers.
pub(crate) struct Outages {
    bounds: Vec<Enclosure>,
    /// From the round that left least open, unless that is still too much.
    pub(crate) frequencies: Option<Vec<f64>>,
    /// What that round left open.
    least_open: f64,
    pub(crate) approach: Approach,
    pub(crate) stopped: Option<LimitError>,
}

/// Every customer of `problem` can be supplied, and some have demand.
pub(crate) fn outages(
    problem: &Problem,
    options: &Options,
    budget: &Budget,
) -> Result<Outages, AnalysisError> {
    let mut job = Job::new(options, None, budget);
    let mut known = Outages {
        bounds: customer_bounds(problem),
        frequencies: problem.customers.is_empty().then(Vec::new),
        least_open: f64::INFINITY,
        approach: Approach::REDUCTION,
        stopped: None,
    };
    if !problem.customers.is_empty() {
        known.stopped = match known.tighten(problem, &mut job) {
            Ok(()) => job.out_of_memory,
            Err(AnalysisError::Limit(stop)) if !options.exact => Some(stop),
            Err(error) => return Err(error),
        };
        if known.frequency_doubt(problem) > MOST_FREQUENCY_DOUBT {
            known.frequencies = None;
        }
    }
    Ok(known)
}

impl Outages {
    pub(crate) fn is_exact(&self) -> bool {
        self.bounds.iter().all(|bounds| bounds.is_exact())
    }

    /// Each customer's. The ends coincide if the answer is exact.
    pub(crate) fn unreliabilities(&self) -> impl Iterator<Item = Interval> {
        let is_exact = self.is_exact();
        self.bounds
            .iter()
            .map(move |known| if is_exact { known.best.q().into() } else { known.bounds()[1] })
    }

    fn tighten(&mut self, problem: &Problem, job: &mut Job<'_>) -> Result<(), AnalysisError> {
        if let Some(found) = by_tree_alone(problem, &problem.chances, Tree::outages, job)? {
            return self.take(Round::exact(found));
        }
        let (tolerance, mut loss) = (job.options.tolerance, self.mean(problem)?);
        let mut tree = StagedTree::new(problem.clone(), problem.chances.clone(), loss);
        let mut strictness = 1.0;
        while tree.next_cost().is_some() {
            let goal = tree.bounds.spread_for(tolerance / strictness);
            let Some(round) = tree.round(Tree::outages, goal, job)? else { continue };
            self.take(round)?;
            loss = self.mean(problem)?;
            let [_, failing] = loss.bounds();
            job.budget.set_bounds(failing.low(), failing.high());
            let (open, excess) =
                (self.least_open / failing.high(), self.frequency_doubt(problem) / FREQUENCY_SLACK);
            let has_frequencies = excess <= tolerance || open * MOST_STRICTNESS <= tolerance;
            if failing.relative_width() <= tolerance && has_frequencies {
                break;
            }
            strictness = Some(excess / open)
                .filter(|ratio| ratio.is_normal())
                .map_or(1.0, |ratio| ratio.clamp(1.0, MOST_STRICTNESS));
        }
        Ok(())
    }

    /// About the relative error of the mean frequency. A state that was left out ends about as
    /// often as one of its components is repaired, so quick repairs weigh more here than in the loss.
    fn frequency_doubt(&self, problem: &Problem) -> f64 {
        let repairs =
            problem.rates.iter().filter(|&(_, rate)| rate > 0.0).map(|(component, rate)| {
                rate * problem.chances[component].p() / problem.chances[component].q()
            });
        let missed = self.least_open * repairs.fold(0.0, f64::max);
        let demands = problem.customers.iter().map(|customer| customer.demand);
        let found: f64 = demands
            .clone()
            .zip(self.frequencies.iter().flatten())
            .map(|(demand, f)| demand * f)
            .sum();
        if missed == 0.0 { 0.0 } else { missed * demands.sum::<f64>() / found }
    }

    fn take(
        &mut self,
        Round { found, error, customer_errors, approach }: Round,
    ) -> Result<(), AnalysisError> {
        let errors = customer_errors.each.into_iter().chain(std::iter::repeat(0.0));
        for ((known, outage), error) in self.bounds.iter_mut().zip(&found.outages).zip(errors) {
            *known = known.intersect(Enclosure::of(outage.masses)?.before_contraction(error)?);
        }
        let open = found.masses.undecided + error;
        if open <= self.least_open {
            self.frequencies = Some(found.outages.iter().map(|outage| outage.frequency).collect());
            (self.least_open, self.approach) = (open, approach);
        }
        Ok(())
    }

    fn mean(&self, problem: &Problem) -> Result<Enclosure, AnalysisError> {
        let demands = problem.customers.iter().map(|customer| customer.demand);
        Enclosure::mean(demands.zip(self.bounds.iter().copied()))
    }
}
