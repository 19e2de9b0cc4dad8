//! The mean time to failure, as the integral of the reliability over time.
//!
//! Time is cut into spans, finest where the reliability falls fastest. Each batch looks at a random
//! moment of one span, so the estimate has no bias however the spans lie.

use netrel_bdd::{Budget, LimitError};
use netrel_graph::Probability;

use super::{
    super::{
        circuit::{Circuit, Masks},
        draw::{Draw, Random},
        run::{Experiment, Observer, Sample},
        scenarios::{BATCH, Scenarios},
        spread::{Spread, Supplied},
    },
    losses::{beyond, sum_losses},
};
use crate::engine::{
    ageing::{Ageing, Moment},
    enclosure::{Guess, Interval},
};

const SPANS: usize = 48;
/// The share of a batch that a span is taken to hide, when the spans are cut.
const HIDDEN: f64 = 1e-4;

/// For each span, it counts the batches, and has the moments of the share that still works.
pub(crate) struct LifeExperiment<'a> {
    ageing: &'a Ageing,
    circuit: Circuit,
    spread: Spread,
    /// The times between the spans, from 0 on, each with certified bounds on the reliability.
    times: Vec<(f64, Interval)>,
}

impl<'a> LifeExperiment<'a> {
    /// All has failed by the last of `times`, and hardly anything by the first.
    pub(crate) fn new(
        ageing: &'a Ageing,
        times: [f64; 2],
        seed: u64,
        budget: &Budget,
    ) -> Result<Self, LimitError> {
        let problem = &ageing.problem;
        let mut circuit = Circuit::new(&problem.chances, &problem.risks);
        let spread = Spread::new(&problem.graph, &problem.terminals[..1], &mut circuit);
        let mut this = Self { ageing, circuit, spread, times: Vec::new() };
        let mut memory = budget.lease();
        memory.resize(this.bytes())?;
        // No batch of the sample has this number.
        let (mut own, mut random) = (this.memory(), Random::new(seed, u64::MAX));
        let mut probe = |time: f64| {
            budget.check()?;
            let (share, bounds) =
                (this.working_share(time, &mut random, &mut own).0, ageing.first_bounds(time));
            Ok::<_, LimitError>((time, share, bounds))
        };
        let mut probes = vec![probe(0.0)?, probe(times[0])?, probe(times[1])?];
        while probes.len() <= SPANS {
            let doubt = |place: &usize| {
                let ((from, early, bounds), (to, late, _)) = (probes[place - 1], probes[*place]);
                (to - from) * ((early - late).abs() + bounds.high().min(HIDDEN))
            };
            let place = (2..probes.len()).max_by(|a, b| doubt(a).total_cmp(&doubt(b))).unwrap_or(2);
            probes.insert(place, probe(probes[place - 1].0.sqrt() * probes[place].0.sqrt())?);
        }
        this.times = probes.into_iter().map(|(time, _, bounds)| (time, bounds)).collect();
        Ok(this)
    }

    fn memory(&self) -> (Masks, Supplied) {
        (self.circuit.masks(), self.spread.supplied())
    }

    /// The share of one batch that works at a `time`, and the operations that took.
    fn working_share(
        &self,
        time: f64,
        random: &mut Random,
        (masks, supplied): &mut (Masks, Supplied),
    ) -> (f64, usize) {
        let (Self { ageing, circuit, spread, .. }, moment) = (self, Moment::new(time.ln()));
        let (problem, mut last) =
            (&ageing.problem, (Probability::ONE, Draw::new(Probability::ONE)));
        let draws = circuit.variables.iter().map(|&own| {
            let chance = moment.survival(ageing.hazards[own]);
            last = if chance == last.0 { last } else { (chance, Draw::new(chance)) };
            last.1
        });
        let mut operations = circuit.run_with(&draws.collect::<Vec<_>>(), random, masks)
            + spread.run(problem.terminals[0], masks, supplied);
        let working = if let Some(threshold) = ageing.threshold {
            let mut losses = [0.0; _];
            operations += sum_losses(problem, spread, supplied, &mut losses);
            !beyond(&losses, threshold)
        } else {
            problem
                .terminals
                .iter()
                .fold(Scenarios::ALL, |all, &own| all & supplied.by_place[spread.place(own)])
        };
        (f64::from(working.count()) / BATCH as f64, operations)
    }
}

impl Experiment for LifeExperiment<'_> {
    fn shape(&self) -> [usize; 2] {
        [SPANS; 2]
    }

    fn bytes(&self) -> usize {
        self.spread.bytes(&self.circuit) + self.circuit.variables.len() * size_of::<Draw>()
    }

    fn least_batches(&self) -> u64 {
        4 * SPANS as u64
    }

    fn observer<'a>(&'a self, _: &'a Budget) -> Observer<'a> {
        let mut memory = self.memory();
        Box::new(move |batch, random, tally| {
            let span = batch as usize % SPANS;
            let (from, to) = (self.times[span].0, self.times[span + 1].0);
            let (share, operations) =
                self.working_share(from + (to - from) * random.uniform(), random, &mut memory);
            tally.counts[span] += 1;
            tally.moments[span].add(share);
            Ok(operations)
        })
    }
}

impl Sample<LifeExperiment<'_>> {
    /// Certified bounds on the mean life, and its estimate.
    pub(crate) fn mean_life(&self) -> (Interval, Guess) {
        let (tally, times) = (&self.tally, &self.experiment.times);
        // In this unit, no square can overflow.
        let unit = times[SPANS / 2].0;
        let ([mut low, mut high], [mut mean, mut variance], mut unseen) =
            ([0.0; 2], [0.0; 2], [0.0; 2]);
        for ((ends, moments), &batches) in times.windows(2).zip(&tally.moments).zip(&tally.counts) {
            let (length, [share, own]) =
                ((ends[1].0 - ends[0].0) / unit, moments.mean_and_variance(batches));
            let (least, most, one) =
                (ends[1].1.low(), ends[0].1.high(), ((BATCH * batches) as f64).recip());
            (low, high) = (low + length * least, high + length * most);
            (mean, variance) = (mean + length * share, variance + (length * own.sqrt()).powi(2));
            // One scenario that fails early, or lasts long, shows in every span on its way.
            unseen[0] += length * one.min(1.0 - least) * f64::from(share == 1.0);
            unseen[1] += length * one.min(most) * f64::from(share == 0.0);
        }
        let guess =
            Guess::of_mean(mean, variance, unseen, tally.batches / 4).map(|mean| mean * unit);
        let rounding = 4.0 * SPANS as f64 * f64::EPSILON;
        (Interval::new(low * unit * (1.0 - rounding), high * unit * (1.0 + rounding)), guess)
    }
}
