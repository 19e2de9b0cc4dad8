//! What is known of the supply of each of a problem's customers.

use netrel_graph::Probability;

use super::{
    approach::Approach,
    enclosure::{Certified, Enclosure, Interval, SMALLEST_ACCURATE},
    ended::Ended,
    first::FirstBounds,
    problem::Problem,
    tree::{Found, Outage},
};
use crate::AnalysisError;

/// The answer for each of a problem's customers.
pub(crate) struct Outages {
    /// The ends coincide if the answer is exact and did not underflow.
    pub(crate) unreliabilities: Vec<Interval>,
    pub(crate) is_reachable: Vec<bool>,
    /// `None` if so much was left open that they may be a tenth off.
    pub(crate) frequencies: Option<Vec<f64>>,
    pub(crate) underflow: bool,
    pub(crate) approach: Approach,
    pub(crate) ended: Ended,
}

/// Which customers are neither always nor never supplied. Only they count towards a tolerance.
pub(crate) struct OpenCustomers {
    places: Vec<usize>,
    is_reachable: Vec<bool>,
}

impl OpenCustomers {
    /// Takes the other customers out of `problem`.
    pub(crate) fn keep(problem: &mut Problem) -> Self {
        let (ever, always) =
            (problem.supplied(|chance| !chance.is_zero()), problem.supplied(Probability::is_one));
        let is_reachable: Vec<_> =
            problem.customers.iter().map(|own| ever[own.vertex.index()]).collect();
        let is_open = |&place: &usize| {
            is_reachable[place] && !always[problem.customers[place].vertex.index()]
        };
        let places: Vec<_> = (0..is_reachable.len()).filter(is_open).collect();
        problem.customers = places.iter().map(|&place| problem.customers[place]).collect();
        if problem.demand() == 0.0 {
            problem.customers.iter_mut().for_each(|customer| customer.demand = 1.0);
        }
        Self { places, is_reachable }
    }
}

/// The closest bounds so far on each open customer.
pub(crate) struct Known<'a> {
    pub(crate) problem: &'a Problem,
    pub(crate) bounds: Vec<Enclosure>,
    /// Their mean by demand.
    pub(crate) mean: Enclosure,
    /// From the round that left least undecided, with what that left.
    frequencies: Vec<f64>,
    pub(crate) undecided: f64,
    approach: Approach,
}

impl<'a> Known<'a> {
    /// Begins with the first bounds.
    pub(crate) fn new(problem: &'a Problem) -> Result<Self, AnalysisError> {
        let (mut first, mut mean) = (Vec::new(), Enclosure::ANYTHING);
        if !problem.customers.is_empty() {
            first = FirstBounds::new(problem).of_customers();
        }
        let bounds: Vec<_> = first.iter().map(|own| own.bounds).collect();
        if !bounds.is_empty() {
            mean = Enclosure::by_demand(&bounds, problem)?;
        }
        let open = problem
            .customers
            .iter()
            .zip(&first)
            .map(|(customer, own)| customer.demand * own.undecided);
        let undecided = open.sum::<f64>() / problem.demand();
        let frequencies = first.iter().map(|own| own.frequency).collect();
        Ok(Self { problem, bounds, mean, frequencies, undecided, approach: Approach::REDUCTION })
    }

    pub(crate) fn is_exact(&self) -> bool {
        self.bounds.iter().all(|bounds| bounds.is_exact())
    }

    /// Takes in the passes over a contraction that has this `error`, and these `errors` for each customer.
    pub(crate) fn narrow_all(
        &mut self,
        found: &Found<Vec<Outage>>,
        error: f64,
        errors: &[f64],
        approach: Approach,
    ) -> Result<(), AnalysisError> {
        let errors = errors.iter().copied().chain(std::iter::repeat(0.0));
        for ((known, outage), error) in self.bounds.iter_mut().zip(&found.output).zip(errors) {
            *known = known.intersect(Enclosure::of(outage.masses)?.before_contraction(error)?);
        }
        if found.masses.undecided + error <= self.undecided {
            self.frequencies = found.output.iter().map(|outage| outage.frequency).collect();
            self.undecided = found.masses.undecided + error;
        }
        self.update_mean(approach)
    }

    /// Takes in bounds on some customers, by their places.
    pub(crate) fn narrow_some(
        &mut self,
        found: Vec<(usize, Certified)>,
    ) -> Result<(), AnalysisError> {
        let widest = found.into_iter().fold(Approach::REDUCTION, |widest, (place, own)| {
            self.bounds[place] = self.bounds[place].intersect(own.bounds);
            widest.or_wider(own.approach)
        });
        self.update_mean(widest)
    }

    /// An `approach` takes the credit if it has halved the gap.
    fn update_mean(&mut self, approach: Approach) -> Result<(), AnalysisError> {
        let before = self.mean.gap();
        self.mean = Enclosure::by_demand(&self.bounds, self.problem)?;
        if self.mean.gap() <= before / 2.0 || self.approach == Approach::REDUCTION {
            self.approach = approach;
        }
        Ok(())
    }

    /// About the relative error of the mean frequency. A state that was left out ends about as
    /// often as one of its components is repaired, so quick repairs weigh more here than in the loss.
    pub(crate) fn frequency_doubt(&self) -> f64 {
        let Problem { rates, chances, customers, .. } = self.problem;
        let rated = rates.iter().filter(|&(_, rate)| rate > 0.0);
        let repairs = rated.map(|(own, rate)| rate * chances[own].p() / chances[own].q());
        let missed = self.undecided * repairs.fold(0.0, f64::max);
        let found: f64 =
            customers.iter().zip(&self.frequencies).map(|(own, f)| own.demand * f).sum();
        if missed > 0.0 { missed * self.problem.demand() / found.abs() } else { 0.0 }
    }

    /// The answer for all customers, with frequencies unless their doubt is above `most_doubt`.
    pub(crate) fn into_outages(
        self,
        open: OpenCustomers,
        most_doubt: f64,
        ended: Ended,
    ) -> Outages {
        let OpenCustomers { places, is_reachable } = open;
        let mut unreliabilities: Vec<_> =
            is_reachable.iter().map(|&ever| Interval::from(f64::from(!ever))).collect();
        let (mut frequencies, mut underflow) = (vec![0.0; is_reachable.len()], false);
        for ((&place, own), &frequency) in places.iter().zip(&self.bounds).zip(&self.frequencies) {
            let bounds = if ended == Ended::Exact { own.best.q().into() } else { own.bounds()[1] };
            let is_lost = bounds.high() < SMALLEST_ACCURATE;
            unreliabilities[place] =
                if is_lost { Interval::new(0.0, SMALLEST_ACCURATE) } else { bounds };
            (frequencies[place], underflow) = (frequency, underflow || is_lost);
        }
        let frequencies = (self.frequency_doubt() <= most_doubt).then_some(frequencies);
        Outages {
            unreliabilities,
            is_reachable,
            frequencies,
            underflow,
            approach: self.approach,
            ended,
        }
    }
}
