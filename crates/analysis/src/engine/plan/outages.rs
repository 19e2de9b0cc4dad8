//! Every customer's unreliability: exactly where that is cheap, and otherwise in rounds.

use netrel_bdd::{Budget, LimitError};
use netrel_graph::Probability;

use super::{
    exact::{Attempt, by_tree_alone},
    job::Job,
    staged_tree::{Round, StagedTree},
    tree_rounds::TreeRounds,
};
use crate::{
    AnalysisError, Options,
    engine::{
        approach::Approach,
        enclosure::{Enclosure, Interval, SMALLEST_ACCURATE, customer_bounds},
        problem::Problem,
        tree::Tree,
    },
};

/// Frequencies aim at this many times the tolerance, for at most this many times closer bounds.
const FREQUENCY_SLACK: f64 = 10.0;
const MOST_STRICTNESS: f64 = 1e4;
/// With more doubt than this a frequency would mislead.
const MOST_FREQUENCY_DOUBT: f64 = 0.1;

/// A tree of up to this width is not contracted for one of many sources, and its joins may at once
/// form this many pairs.
const NARROW: usize = 12;
const NARROW_PAIRS: usize = 1 << 15;

/// What the tolerance applies to.
#[derive(Clone, Copy)]
pub(crate) enum Aim {
    /// The mean by demand.
    Loss,
    /// Each customer, unless that takes more than this much work, as a number of a sweep's states.
    Each { effort: f64 },
}

/// What is known of each of a problem's customers.
pub(crate) struct Outages {
    /// The ends coincide if the answer is exact and did not underflow.
    pub(crate) unreliabilities: Vec<Interval>,
    pub(crate) is_reachable: Vec<bool>,
    /// `None` if too much was left open for them.
    pub(crate) frequencies: Option<Vec<f64>>,
    pub(crate) is_exact: bool,
    pub(crate) underflow: bool,
    pub(crate) approach: Approach,
    pub(crate) stopped: Option<LimitError>,
    /// Whether more effort could narrow the bounds.
    pub(crate) wants_effort: bool,
}

/// How the terminal of `problem`, which is perfect, supplies each customer.
pub(crate) fn outages(
    mut problem: Problem,
    aim: Aim,
    options: &Options,
    budget: &Budget,
) -> Result<Outages, AnalysisError> {
    // The customers whose fate is certain stay out of the work, and so out of its tolerance.
    let (ever, always) =
        (problem.supplied(|chance| !chance.is_zero()), problem.supplied(Probability::is_one));
    let is_reachable: Vec<_> =
        problem.customers.iter().map(|customer| ever[customer.vertex.index()]).collect();
    let is_open =
        |&place: &usize| is_reachable[place] && !always[problem.customers[place].vertex.index()];
    let open: Vec<_> = (0..is_reachable.len()).filter(is_open).collect();
    problem.customers = open.iter().map(|&place| problem.customers[place]).collect();
    if problem.customers.iter().all(|customer| customer.demand == 0.0) {
        problem.customers.iter_mut().for_each(|customer| customer.demand = 1.0);
    }

    let (mut known, mut job) = (Known::new(&problem), Job::new(options, None, budget));
    let (wants_effort, stopped) = match known.tighten(aim, &mut job) {
        Ok(wants_effort) => (wants_effort, job.out_of_memory),
        Err(AnalysisError::Limit(stop)) if !options.exact => (false, Some(stop)),
        Err(error) => return Err(error),
    };

    let is_exact = known.bounds.iter().all(|bounds| bounds.is_exact());
    let certain = |&is_reachable: &bool| Interval::from(if is_reachable { 0.0 } else { 1.0 });
    let (mut unreliabilities, mut underflow) =
        (is_reachable.iter().map(certain).collect::<Vec<_>>(), false);
    for (&place, known) in open.iter().zip(&known.bounds) {
        let bounds = if is_exact { known.best.q().into() } else { known.bounds()[1] };
        let is_lost = bounds.high() < SMALLEST_ACCURATE;
        underflow |= is_lost;
        unreliabilities[place] =
            if is_lost { Interval::new(0.0, SMALLEST_ACCURATE) } else { bounds };
    }
    let frequencies = (known.frequency_doubt() <= MOST_FREQUENCY_DOUBT).then(|| {
        let mut all = vec![0.0; is_reachable.len()];
        open.iter().zip(&known.frequencies).for_each(|(&place, &frequency)| all[place] = frequency);
        all
    });
    let approach = known.approach;
    Ok(Outages {
        unreliabilities,
        is_reachable,
        frequencies,
        is_exact,
        underflow,
        approach,
        stopped,
        wants_effort,
    })
}

/// What the rounds so far have certified.
struct Known<'a> {
    problem: &'a Problem,
    bounds: Vec<Enclosure>,
    /// From the round that left least open, with what that left.
    frequencies: Vec<f64>,
    least_open: f64,
    approach: Approach,
}

impl<'a> Known<'a> {
    fn new(problem: &'a Problem) -> Self {
        let least_open = if problem.customers.is_empty() { 0.0 } else { f64::MAX };
        Self {
            problem,
            bounds: customer_bounds(problem),
            frequencies: Vec::new(),
            least_open,
            approach: Approach::REDUCTION,
        }
    }

    /// Returns whether the effort ran out.
    fn tighten(&mut self, aim: Aim, job: &mut Job<'_>) -> Result<bool, AnalysisError> {
        let problem = self.problem;
        if problem.customers.is_empty() {
            return Ok(false);
        }
        let rounds = match by_tree_alone(problem, &problem.chances, Tree::outages, job)? {
            Attempt::Exact(found) => return self.take(Round::uncontracted(found)).map(|()| false),
            Attempt::TooDear(rounds) => rounds,
        };
        match (aim, rounds) {
            (Aim::Loss, _) => self.tighten_loss(job).map(|()| false),
            (Aim::Each { effort }, Some(rounds)) if rounds.tree.width() <= NARROW => {
                self.tighten_each_as_it_is(*rounds, effort, job)
            }
            (Aim::Each { effort }, _) => self.tighten_each(effort, job),
        }
    }

    fn tighten_loss(&mut self, job: &mut Job<'_>) -> Result<(), AnalysisError> {
        let (mut tree, tolerance, mut strictness) =
            (self.staged_tree()?, job.options.tolerance, 1.0);
        while tree.next_cost().is_some() && !tree.is_down_to_rounding() {
            let goal = tree.bounds.spread_for(tolerance / strictness);
            let Some(round) = tree.round(Tree::outages, goal, job)? else { continue };
            self.take(round)?;
            let [_, failing] = self.mean()?.bounds();
            job.budget.set_bounds(failing.low(), failing.high());
            let (open, excess) =
                (self.least_open / failing.high(), self.frequency_doubt() / FREQUENCY_SLACK);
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

    fn tighten_each(&mut self, effort: f64, job: &mut Job<'_>) -> Result<bool, AnalysisError> {
        let mut tree = self.staged_tree()?;
        while let Some((goal, cost)) = self.goal_for_each(job).zip(tree.next_cost()) {
            if tree.work() + cost > effort {
                return Ok(true);
            }
            tree.round(Tree::outages, goal, job)?.map_or(Ok(()), |round| self.take(round))?;
        }
        Ok(false)
    }

    /// On a narrow tree, contracting costs more than it saves, and the first round mostly suffices.
    fn tighten_each_as_it_is(
        &mut self,
        mut rounds: TreeRounds,
        effort: f64,
        job: &mut Job<'_>,
    ) -> Result<bool, AnalysisError> {
        rounds.start_with(NARROW_PAIRS, job);
        while let Some((goal, cost)) = self.goal_for_each(job).zip(rounds.next_cost()) {
            if job.work + cost > effort {
                return Ok(true);
            }
            if let Some((_, found)) = rounds.round(Tree::outages, goal, job)? {
                self.take(Round::uncontracted((found, Approach::REDUCTION)))?;
            }
        }
        Ok(false)
    }

    /// The spread that the most demanding customer needs, unless all meet the tolerance.
    fn goal_for_each(&self, job: &Job<'_>) -> Option<f64> {
        let wide = self.bounds.iter().filter(|&&known| !meets(known, job.options.tolerance));
        wide.map(|known| known.spread_for(job.options.tolerance)).reduce(f64::min)
    }

    fn staged_tree(&self) -> Result<StagedTree, AnalysisError> {
        Ok(StagedTree::new(self.problem.clone(), self.problem.chances.clone(), self.mean()?))
    }

    /// About the relative error of the mean frequency. A state that was left out ends about as
    /// often as one of its components is repaired, so quick repairs weigh more here than in the loss.
    fn frequency_doubt(&self) -> f64 {
        let Problem { rates, chances, customers, .. } = self.problem;
        let rated = rates.iter().filter(|&(_, rate)| rate > 0.0);
        let repairs =
            rated.map(|(component, rate)| rate * chances[component].p() / chances[component].q());
        let missed = self.least_open * repairs.fold(0.0, f64::max);
        let demands = customers.iter().map(|customer| customer.demand);
        let found: f64 = demands.clone().zip(&self.frequencies).map(|(demand, f)| demand * f).sum();
        if missed > 0.0 { missed * demands.sum::<f64>() / found.abs() } else { 0.0 }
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
            self.frequencies = found.outages.iter().map(|outage| outage.frequency).collect();
            (self.least_open, self.approach) = (open, approach);
        }
        Ok(())
    }

    fn mean(&self) -> Result<Enclosure, AnalysisError> {
        let demands = self.problem.customers.iter().map(|customer| customer.demand);
        Enclosure::mean(demands.zip(self.bounds.iter().copied()))
    }
}

fn meets(known: Enclosure, tolerance: f64) -> bool {
    known.bounds()[1].relative_width() <= tolerance || known.is_down_to_rounding()
}
