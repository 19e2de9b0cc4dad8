//! What is known of the supply of each of a problem's customers.

use netrel_graph::Probability;

use super::{
    approach::Approach,
    enclosure::{Certified, Enclosure, Figure, Guess, SMALLEST_ACCURATE},
    ended::Ended,
    first::FirstBounds,
    problem::Problem,
    sampling::{OutageExperiment, Sample},
    tree::{Found, Outage},
};
use crate::AnalysisError;

/// These many halvings find a share to far better than it is known.
const BISECTIONS: usize = 24;

/// The answer for each of a problem's customers.
pub(crate) struct Outages {
    /// The ends coincide if the answer is exact and did not underflow.
    pub(crate) unreliabilities: Vec<Figure>,
    pub(crate) is_reachable: Vec<bool>,
    /// `None` if so much was left open that they may be a tenth off.
    pub(crate) frequencies: Option<Vec<f64>>,
    pub(crate) underflow: bool,
    pub(crate) approach: Approach,
    pub(crate) ended: Ended,
    pub(crate) sampled: Option<SampledMeans>,
}

/// Estimates of the means over the open customers, by demand and by count.
pub(crate) struct SampledMeans {
    pub(crate) unreliabilities: [Guess; 2],
    /// `None` unless the frequencies are estimates too.
    pub(crate) frequencies: Option<[Guess; 2]>,
    pub(crate) scenarios: u64,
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
        let (customers, missed) =
            (&self.problem.customers, self.undecided * self.problem.fastest_repair());
        let found: f64 =
            customers.iter().zip(&self.frequencies).map(|(own, f)| own.demand * f).sum();
        if missed > 0.0 { missed * self.problem.demand() / found.abs() } else { 0.0 }
    }

    /// The unreliability of a customer who is drawn by demand.
    pub(crate) fn mean_figure(&self, sample: Option<&Sample<OutageExperiment<'_>>>) -> Figure {
        let certified = Figure::certified(self.mean.bounds()[1], false);
        sample.map_or(certified, |own| certified.estimated(own.mean_unreliabilities()[0]))
    }

    /// Each open customer's unreliability.
    ///
    /// An estimate that falls below its bounds is raised to them, and over many customers that would add
    /// up. So all move by one share of their own uncertainty, until they have the mean that was estimated.
    fn figures(
        &self,
        is_exact: bool,
        sample: Option<&Sample<OutageExperiment<'_>>>,
    ) -> Vec<Figure> {
        let certified = self.bounds.iter().map(|own| own.failing_figure(is_exact));
        let Some(sample) = sample else { return certified.collect() };
        let guesses = (0..self.bounds.len()).map(|place| sample.unreliability(place));
        let rows: Vec<_> =
            certified.zip(guesses).map(|(own, guess)| (own.estimated(guess), guess)).collect();
        let moved = |share: f64| {
            rows.iter().map(move |(own, guess)| {
                own.moved_to(guess.value + share * (guess.value - guess.low))
            })
        };
        let (wanted, mut shares) =
            (self.mean_figure(Some(sample)).value() * self.problem.demand(), [-1.0, 1f64]);
        for _ in 0..BISECTIONS {
            let middle = shares[0].midpoint(shares[1]);
            let loss: f64 = moved(middle)
                .zip(&self.problem.customers)
                .map(|(own, customer)| own.value() * customer.demand)
                .sum();
            shares[usize::from(loss > wanted)] = middle;
        }
        moved(shares[0].midpoint(shares[1])).collect()
    }

    /// The answer for all customers, with frequencies unless their doubt is above `most_doubt`.
    pub(crate) fn into_outages(
        self,
        OpenCustomers { places, is_reachable }: OpenCustomers,
        most_doubt: f64,
        sample: Option<&Sample<OutageExperiment<'_>>>,
        ended: Ended,
    ) -> Outages {
        let certain = |&ever: &bool| Figure::certified(f64::from(!ever).into(), true);
        let (mut unreliabilities, mut frequencies): (Vec<_>, _) =
            (is_reachable.iter().map(certain).collect(), vec![0.0; is_reachable.len()]);
        let sampled = sample
            .and_then(Sample::frequencies)
            .filter(|(_, means)| means[0].imprecision() < self.frequency_doubt());
        let (each, doubt) = sampled
            .as_ref()
            .map_or((&self.frequencies, self.frequency_doubt()), |(each, means)| {
                (each, means[0].imprecision())
            });
        let figures = self.figures(ended == Ended::Exact, sample);
        let underflow = figures.iter().any(|own| own.bounds().high() == SMALLEST_ACCURATE);
        for ((&place, figure), &frequency) in places.iter().zip(figures).zip(each) {
            (unreliabilities[place], frequencies[place]) = (figure, frequency);
        }
        Outages {
            unreliabilities,
            is_reachable,
            frequencies: (doubt <= most_doubt).then_some(frequencies),
            underflow,
            approach: self.approach.or_sampling(sample.is_some()),
            ended,
            sampled: sample.map(|own| SampledMeans {
                unreliabilities: own.mean_unreliabilities(),
                frequencies: sampled.map(|(_, means)| means),
                scenarios: own.scenarios(),
            }),
        }
    }
}
