//! Whether each of many sites reaches each other.

use netrel_bdd::Budget;
use netrel_graph::VertexId;

use super::super::{
    circuit::Circuit,
    run::{Experiment, Observer, Sample},
    spread::Spread,
};
use crate::engine::{enclosure::Guess, problem::Problem};

/// It counts the scenarios in which each pair is apart. All pairs share the draws.
pub(crate) struct PairsExperiment<'a> {
    circuit: Circuit,
    spread: Spread,
    pairs: &'a [[VertexId; 2]],
}

impl<'a> PairsExperiment<'a> {
    /// The `pairs` with one source stand together.
    pub(crate) fn new(problem: &Problem, pairs: &'a [[VertexId; 2]]) -> Self {
        let mut circuit = Circuit::new(&problem.chances, &problem.risks);
        let sources: Vec<_> = pairs.chunk_by(|a, b| a[0] == b[0]).map(|own| own[0][0]).collect();
        Self { spread: Spread::new(&problem.graph, &sources, &mut circuit), circuit, pairs }
    }
}

impl Experiment for PairsExperiment<'_> {
    fn shape(&self) -> [usize; 2] {
        [self.pairs.len(), 0]
    }

    fn bytes(&self) -> usize {
        self.spread.bytes(&self.circuit) + self.pairs.len() * size_of::<u16>()
    }

    fn observer<'a>(&'a self, budget: &'a Budget) -> Observer<'a> {
        let Self { circuit, spread, pairs } = self;
        let (mut masks, mut supplied, mut apart) = (circuit.masks(), spread.supplied(), Vec::new());
        Box::new(move |_, random, tally| {
            let mut operations = circuit.run(random, &mut masks);
            for own in pairs.chunk_by(|a, b| a[0] == b[0]) {
                budget.check()?;
                operations += spread.run(own[0][0], &masks, &mut supplied) + 4 * own.len();
                let missed =
                    own.iter().map(|&[_, target]| !supplied.by_place[spread.place(target)]);
                apart.extend(missed.map(|scenarios| scenarios.count() as u16));
            }
            tally
                .counts
                .iter_mut()
                .zip(apart.drain(..))
                .for_each(|(count, own)| *count += u64::from(own));
            Ok(operations)
        })
    }
}

impl Sample<PairsExperiment<'_>> {
    pub(crate) fn unreliability(&self, place: usize) -> Guess {
        Guess::of_count(self.tally.counts[place], self.scenarios())
    }
}
