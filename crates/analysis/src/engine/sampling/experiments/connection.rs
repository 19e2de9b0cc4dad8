//! Whether all terminals are connected.

use netrel_bdd::Budget;
use netrel_graph::{Probability, VertexId};

use super::super::{
    circuit::{ALWAYS, Circuit, Slot},
    explained::WayOut,
    run::{Experiment, Observer, Sample},
    spread::Spread,
};
use crate::engine::{
    enclosure::{Estimate, Guess},
    first::SinglePoints,
    problem::Problem,
};

/// It counts the scenarios that have a way out of the source, and those of them that fail.
pub(crate) struct ConnectionExperiment {
    circuit: Circuit,
    spread: Spread,
    terminals: Vec<VertexId>,
    way_out: Slot,
    /// The chance of that way out, and of all single points of failure being up. Those are never drawn.
    given: Probability,
}

impl ConnectionExperiment {
    pub(crate) fn new(problem: &Problem) -> Self {
        let Problem { graph, terminals, risks, .. } = problem;
        let (points, mut chances) = (SinglePoints::new(problem, graph), problem.chances.clone());
        let causes = points.of_terminals(problem).unwrap_or_default();
        let given = causes.into_iter().fold(Probability::ONE, |all, cause| {
            all.and(std::mem::replace(&mut chances[cause], Probability::ONE))
        });
        let mut circuit = Circuit::new(&chances, risks);
        let way_out = WayOut::new(problem, &points, &mut circuit);
        let needed = terminals
            .iter()
            .map(|&terminal| way_out.to(terminal))
            .find(|&(slot, _)| slot != ALWAYS);
        let (way_out, chance) = needed.unwrap_or((ALWAYS, Probability::ONE));
        let spread = Spread::new(graph, &terminals[..1], &mut circuit);
        Self { circuit, spread, terminals: terminals.clone(), way_out, given: given.and(chance) }
    }
}

impl Experiment for ConnectionExperiment {
    fn shape(&self) -> [usize; 2] {
        [2, 0]
    }

    fn bytes(&self) -> usize {
        self.spread.bytes(&self.circuit)
    }

    fn observer<'a>(&'a self, _: &'a Budget) -> Observer<'a> {
        let Self { circuit, spread, terminals, .. } = self;
        let (mut masks, mut supplied) = (circuit.masks(), spread.supplied());
        Box::new(move |_, random, tally| {
            let operations =
                circuit.run(random, &mut masks) + spread.run(terminals[0], &masks, &mut supplied);
            let counted = masks[self.way_out];
            let connected = terminals
                .iter()
                .fold(counted, |all, &own| all & supplied.by_place[spread.place(own)]);
            tally.counts[0] += u64::from(counted.count());
            tally.counts[1] += u64::from(counted.count() - connected.count());
            Ok(operations + terminals.len())
        })
    }
}

impl Sample<ConnectionExperiment> {
    pub(crate) fn estimate(&self) -> Estimate {
        let (given, counts) = (self.experiment.given, &self.tally.counts);
        let working =
            Guess::of_count(counts[0] - counts[1], counts[0]).map(|share| given.p() * share);
        let failing =
            Guess::of_count(counts[1], counts[0]).map(|share| given.q() + given.p() * share);
        Estimate::of_scenarios(working, failing, self.scenarios(), self.tally.batches as usize)
    }
}
