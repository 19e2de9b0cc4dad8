//! How likely, and how often, more than each of some amounts of demand is cut off at once.

use netrel_bdd::Budget;
use netrel_graph::Probability;

use super::super::{
    circuit::{ALWAYS, Circuit, Slot},
    decisive::Repairs,
    run::{Experiment, Observer, Sample},
    scenarios::{BATCH, Scenarios},
    spread::{Spread, Supplied},
};
use crate::engine::{
    enclosure::Guess,
    first::{LargeCuts, Series},
    problem::Problem,
};

pub(super) type Losses = [f64; BATCH as usize];

/// For each threshold, it counts the scenarios beyond it that no single point of failure explains. Its
/// moments are the rates of the repairs that would end those.
pub(crate) struct LossExperiment<'a> {
    problem: &'a Problem,
    circuit: Circuit,
    spread: Spread,
    points: Vec<Point>,
    /// The highest repair rate, which is the unit of the tally's frequencies. It is 0 if none are wanted.
    fastest: f64,
}

struct Point {
    threshold: f64,
    /// All that cuts off more than that by itself, and where all of it is up.
    series: Series,
    given: Slot,
}

impl<'a> LossExperiment<'a> {
    pub(crate) fn new(problem: &'a Problem, cuts: &LargeCuts, thresholds: &[f64]) -> Self {
        let mut circuit = Circuit::new(&problem.chances, &problem.risks);
        // By number, where so many of the largest cuts are all up.
        let mut all_up = vec![ALWAYS];
        let most = thresholds.iter().map(|&own| cuts.beyond(own).count()).max().unwrap_or(0);
        for cause in cuts.beyond(f64::MIN).take(most) {
            all_up.push(circuit.and(all_up[all_up.len() - 1], circuit.up[cause]));
        }
        let points = thresholds.iter().map(|&threshold| Point {
            threshold,
            series: Series::of(cuts.beyond(threshold), problem, &problem.chances),
            given: all_up[cuts.beyond(threshold).count()],
        });
        let spread = Spread::new(&problem.graph, &problem.terminals, &mut circuit);
        Self {
            problem,
            points: points.collect(),
            circuit,
            spread,
            fastest: problem.fastest_repair(),
        }
    }
}

impl Experiment for LossExperiment<'_> {
    fn shape(&self) -> [usize; 2] {
        [self.points.len(); 2]
    }

    fn bytes(&self) -> usize {
        self.spread.bytes(&self.circuit)
            + if self.fastest > 0.0 { Repairs::bytes(self.problem) } else { 0 }
    }

    fn observer<'a>(&'a self, budget: &'a Budget) -> Observer<'a> {
        let Self { problem, circuit, spread, points, fastest } = self;
        let (mut masks, mut supplied) = (circuit.masks(), spread.supplied());
        let mut repairs =
            (*fastest > 0.0).then(|| (Repairs::new(problem, circuit, spread), problem.demands()));
        let (mut losses, mut regained) = ([0.0; BATCH as usize], [0.0; BATCH as usize]);
        Box::new(move |_, random, tally| {
            let mut operations = circuit.run(random, &mut masks)
                + spread.run(problem.terminals[0], &masks, &mut supplied);
            operations += sum_losses(problem, spread, &supplied, &mut losses);
            let beyond: Vec<_> = points
                .iter()
                .map(|own| masks[own.given] & beyond(&losses, own.threshold))
                .collect();
            let any_beyond = beyond.iter().fold(Scenarios::NONE, |any, &own| any | own);
            if let Some((repairs, demands)) = repairs.as_mut().filter(|_| any_beyond.any()) {
                let mut rates = vec![0.0; points.len()];
                operations +=
                    repairs.for_each(&masks, &mut supplied, budget, |variable, gains| {
                        let (rate, mut helped) =
                            (problem.repair_rate(variable) / fastest, Scenarios::NONE);
                        for &(vertex, gained) in gains {
                            (gained & any_beyond)
                                .for_each(|scenario| regained[scenario] += demands[vertex.index()]);
                            helped = helped | gained & any_beyond;
                        }
                        helped.for_each(|scenario| {
                            let left = losses[scenario] - std::mem::take(&mut regained[scenario]);
                            for ((sum, point), beyond) in rates.iter_mut().zip(points).zip(&beyond)
                            {
                                *sum += rate
                                    * f64::from(beyond.has(scenario) && left <= point.threshold);
                            }
                        });
                    })?;
                tally
                    .moments
                    .iter_mut()
                    .zip(rates)
                    .for_each(|(own, sum)| own.add(sum / BATCH as f64));
            }
            tally
                .counts
                .iter_mut()
                .zip(beyond)
                .for_each(|(count, own)| *count += u64::from(own.count()));
            Ok(operations + 64 * points.len())
        })
    }
}

vectorised! {
    /// Finds the demand that is cut off in each scenario, and returns the operations that took.
    pub(super) fn sum_losses(problem: &Problem, spread: &Spread, supplied: &Supplied, losses: &mut Losses) -> usize {
        let mut operations = problem.customers.len();
        losses.fill(0.0);
        for customer in &problem.customers {
            let cut_off = !supplied.by_place[spread.place(customer.vertex)];
            if cut_off.any() {
                cut_off.for_each(|scenario| losses[scenario] += customer.demand);
                operations += 16 + cut_off.count() as usize / 2;
            }
        }
        operations
    }
}

pub(super) fn beyond(losses: &Losses, threshold: f64) -> Scenarios {
    Scenarios::from_fn(|word| {
        let own = losses[64 * word..][..64].iter().enumerate();
        own.fold(0, |bits, (bit, &loss)| bits | u64::from(loss > threshold) << bit)
    })
}

impl Sample<LossExperiment<'_>> {
    /// That of a loss beyond the threshold at some place.
    pub(crate) fn probability(&self, place: usize) -> Guess {
        let explained: Probability = self.experiment.points[place].series.works;
        Guess::of_count(self.tally.counts[place], self.scenarios()).map(|rest| explained.q() + rest)
    }

    pub(crate) fn frequency(&self, place: usize) -> Guess {
        let (rate, probability) =
            (self.experiment.points[place].series.rate, self.probability(place));
        let rest = self.tally.moments[place].guess(self.tally.batches, self.scenarios() as f64);
        let known = rate * (1.0 - probability.value).max(0.0);
        rest.map(|rest| known + self.experiment.fastest * rest).widened(rate * probability.margin())
    }
}
