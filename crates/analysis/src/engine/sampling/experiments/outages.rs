//! How likely each customer is to be without supply, and how often it loses it.
//!
//! Outages end as often as they begin. So their frequency is the mean, over all scenarios, of the
//! repair rates of the components whose repair would bring the supply back.

use std::array;

use netrel_bdd::Budget;
use netrel_graph::Probability;

use super::super::{
    circuit::{Circuit, Masks, Slot},
    decisive::Repairs,
    explained::{WayOut, single_points_up},
    run::{Experiment, Observer, Sample},
    scenarios::{Scenarios, WORDS},
    spread::Spread,
};
use crate::engine::{enclosure::Guess, first::SinglePoints, problem::Problem};

/// The tally's moments: the mean outage by demand and by count, the same for the frequency, and then
/// each customer's frequency. Its counts are each customer's outages that are not explained.
const FREQUENCIES: usize = 2;
const ROWS: usize = 4;

pub(crate) struct OutageExperiment<'a> {
    problem: &'a Problem,
    circuit: Circuit,
    spread: Spread,
    rows: Vec<Row>,
    /// By vertex, where all of its single points of failure are up.
    points_up: Vec<Slot>,
    /// The highest repair rate, which is the unit of the tally's frequencies. It is 0 if none are wanted.
    fastest: f64,
}

/// One customer.
struct Row {
    place: usize,
    /// Its shares of the demand, and of the count of customers.
    shares: [f64; 2],
    /// Where its single points of failure are up, and where it has a way out of the source.
    given: [Slot; 2],
    /// The chance of both, and how often in a year one of those points fails.
    chance: Probability,
    rate: f64,
}

impl<'a> OutageExperiment<'a> {
    pub(crate) fn new(problem: &'a Problem) -> Self {
        let Problem { graph, terminals, chances, risks, customers, .. } = problem;
        let (points, mut circuit) =
            (SinglePoints::new(problem, graph), Circuit::new(chances, risks));
        let way_out = WayOut::new(problem, &points, &mut circuit);
        let points_up = single_points_up(&points, graph.vertex_count(), &mut circuit);
        let (series, spread) =
            (points.of_each(problem, chances), Spread::new(graph, terminals, &mut circuit));
        let (demand, count) =
            (problem.demand(), customers.iter().map(|own| own.count).sum::<f64>());
        let rows = customers.iter().map(|own| {
            let (series, (slot, chance)) = (series[own.vertex.index()], way_out.to(own.vertex));
            Row {
                place: spread.place(own.vertex),
                shares: [own.demand / demand, own.count / count.max(f64::MIN_POSITIVE)],
                given: [points_up[own.vertex.index()], slot],
                chance: series.works.and(chance),
                rate: series.rate,
            }
        });
        Self {
            problem,
            rows: rows.collect(),
            circuit,
            spread,
            points_up,
            fastest: problem.fastest_repair(),
        }
    }
}

impl Experiment for OutageExperiment<'_> {
    fn shape(&self) -> [usize; 2] {
        [self.rows.len(), ROWS + if self.fastest > 0.0 { self.rows.len() } else { 0 }]
    }

    fn bytes(&self) -> usize {
        let sums = self.points_up.len() * size_of::<[f64; WORDS]>();
        self.spread.bytes(&self.circuit)
            + if self.fastest > 0.0 { Repairs::bytes(self.problem) + sums } else { 0 }
    }

    fn observer<'a>(&'a self, budget: &'a Budget) -> Observer<'a> {
        let Self { problem, circuit, spread, rows, points_up, fastest } = self;
        let (mut masks, mut supplied) = (circuit.masks(), spread.supplied());
        let mut repairs = (*fastest > 0.0)
            .then(|| (Repairs::new(problem, circuit, spread), vec![[0.0; WORDS]; points_up.len()]));
        Box::new(move |_, random, tally| {
            let mut operations = circuit.run(random, &mut masks)
                + spread.run(problem.terminals[0], &masks, &mut supplied);
            if let Some((repairs, by_place)) = &mut repairs {
                by_place.fill([0.0; WORDS]);
                operations +=
                    repairs.for_each(&masks, &mut supplied, budget, |variable, gains| {
                        let rate = problem.repair_rate(variable) / fastest / 64.0;
                        for &(vertex, gained) in gains {
                            let sums = &mut by_place[spread.place(vertex)];
                            add_counts(sums, rate, gained & masks[points_up[vertex.index()]]);
                        }
                    })?;
                for (weighting, mean) in tally.moments[FREQUENCIES..ROWS].iter_mut().enumerate() {
                    let words = rows.iter().fold([0.0; WORDS], |sums, row| {
                        array::from_fn(|i| sums[i] + row.shares[weighting] * by_place[row.place][i])
                    });
                    for sum in words {
                        mean.add(sum);
                    }
                }
                for (own, row) in tally.moments[ROWS..].iter_mut().zip(rows) {
                    own.add(by_place[row.place].iter().sum::<f64>() / WORDS as f64);
                }
            }
            for (mean, words) in tally.moments.iter_mut().zip(count_outages(
                rows,
                &masks,
                &supplied.by_place,
                &mut tally.counts,
            )) {
                for sum in words {
                    mean.add(sum / 64.0);
                }
            }
            Ok(operations + 4 * rows.len())
        })
    }
}

vectorised! {
    /// Adds `weight` for each of the `scenarios` to the sum of its word.
    fn add_counts(sums: &mut [f64; WORDS], weight: f64, scenarios: Scenarios) {
        for (sum, word) in sums.iter_mut().zip(scenarios.0) {
            *sum += weight * f64::from(word.count_ones());
        }
    }
}

vectorised! {
    /// Adds the outages that are not explained to `counts`. Returns their sums by demand and by count,
    /// for each word. The variance comes from those, which is far cheaper than from each scenario's.
    fn count_outages(rows: &[Row], masks: &Masks, supplied: &[Scenarios], counts: &mut [u64]) -> [[f64; WORDS]; 2] {
        let mut sums = [[0.0; WORDS]; 2];
        for (row, count) in rows.iter().zip(counts) {
            let lost = masks[row.given[0]] & masks[row.given[1]] & !supplied[row.place];
            if lost.any() {
                let by_word = lost.0.map(u64::count_ones);
                *count += u64::from(by_word.iter().sum::<u32>());
                for (sums, share) in sums.iter_mut().zip(row.shares) {
                    sums.iter_mut().zip(by_word).for_each(|(sum, own)| *sum += share * f64::from(own));
                }
            }
        }
        sums
    }
}

impl Sample<OutageExperiment<'_>> {
    /// That of the customer at some place.
    pub(crate) fn unreliability(&self, place: usize) -> Guess {
        let explained = self.experiment.rows[place].chance.q();
        Guess::of_count(self.tally.counts[place], self.scenarios()).map(|rest| explained + rest)
    }

    /// The means by demand and by count.
    pub(crate) fn mean_unreliabilities(&self) -> [Guess; 2] {
        [0, 1].map(|weighting| {
            let explained: f64 =
                self.experiment.rows.iter().map(|row| row.shares[weighting] * row.chance.q()).sum();
            let rest = self.tally.moments[weighting]
                .guess(self.tally.batches * WORDS as u64, self.scenarios() as f64);
            rest.map(|rest| explained + rest)
        })
    }

    /// Each customer's, and their means by demand and by count. `None` if nothing has a rate.
    pub(crate) fn frequencies(&self) -> Option<(Vec<f64>, [Guess; 2])> {
        let (OutageExperiment { rows, fastest, .. }, tally) = (&self.experiment, &self.tally);
        let others = tally.moments.get(ROWS..).filter(|_| *fastest > 0.0)?;
        // A customer that is supplied loses that whenever one of its single points fails.
        let by_points =
            |place: usize| rows[place].rate * (1.0 - self.unreliability(place).value).max(0.0);
        let each = others.iter().enumerate().map(|(place, own)| {
            by_points(place) + fastest * own.mean_and_variance(tally.batches)[0]
        });
        let means = [0, 1].map(|weighting| {
            let weighed = |value: &dyn Fn(usize) -> f64| -> f64 {
                rows.iter()
                    .enumerate()
                    .map(|(place, row)| row.shares[weighting] * value(place))
                    .sum()
            };
            let error = |place: usize| rows[place].rate * self.unreliability(place).margin();
            let (known, margin) = (weighed(&by_points), weighed(&error));
            let rest = tally.moments[FREQUENCIES + weighting]
                .guess(tally.batches * WORDS as u64, self.scenarios() as f64);
            rest.map(|rest| known + fastest * rest).widened(margin)
        });
        Some((each.collect(), means))
    }
}
