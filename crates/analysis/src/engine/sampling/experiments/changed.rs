//! The loss of a network that has been changed, in the very scenarios of the network as it was.
//!
//! Today's components are drawn first and with today's chances, so a seed gives every changed network
//! the same draws of them. What is new is drawn after that. The difference between two choices then
//! holds only the scenarios in which they differ.

use netrel_bdd::Budget;
use netrel_graph::{Probability, VertexId};

use super::super::{
    circuit::{ALWAYS, Circuit},
    run::{Experiment, Observer, Sample},
    scenarios::{BATCH, Scenarios},
    spread::Spread,
};
use crate::{
    AnalysisError,
    engine::{
        by_component::ByComponent,
        problem::{Probabilities, Problem, probabilities},
        rewriting::Rewriting,
        risks::Risks,
    },
};

/// A batch's mean is counted in units of one over this: 2^52.
const SCALE: f64 = (1u64 << 52) as f64;

/// It has a count for each batch: the share of the demand that is lost, or of the scenarios that fail.
pub(crate) struct ChangedExperiment {
    circuit: Circuit,
    spread: Spread,
    source: VertexId,
    /// Each customer's share of the demand, or else the terminals.
    weights: Vec<(VertexId, f64)>,
    needs_all: bool,
    batches: usize,
}

impl ChangedExperiment {
    /// `problem` is that of the `rewriting`, whose network has the components of `today` and more edges.
    pub(crate) fn new(
        today: &Probabilities,
        rewriting: &Rewriting<'_>,
        problem: &Problem,
        scenarios: u64,
    ) -> Result<Self, AnalysisError> {
        let now = probabilities(rewriting.network)?;
        let mut drawn: Vec<_> = today.iter().map(|(_, chance)| chance).collect();
        // A second draw spares a renewed part from some of its failures, or adds more to a worse one.
        let mut seconds = now.map(|_, _| None);
        for (part, chance) in now.iter() {
            let before = today.get(part).unwrap_or(Probability::ONE);
            let is_better = chance.q() < before.q();
            if chance != before {
                seconds[part] = Some((drawn.len(), is_better));
                drawn.push(if is_better {
                    Probability::from_q(chance.q() / before.q())?
                } else {
                    Probability::from_p((chance.p() / before.p()).min(1.0))?
                });
            }
        }
        let mut circuit =
            Circuit::new(&ByComponent { edges: drawn, vertices: Vec::new() }, &Risks::default());
        let slots = circuit.up.edges.clone();
        let mut in_turn = slots.iter().copied();
        let firsts = today.map(|_, _| in_turn.next().unwrap_or(ALWAYS));
        let own = seconds.map(|part, second| match (firsts.get(part).unwrap_or(ALWAYS), second) {
            (first, None) => first,
            (first, Some((place, true))) => circuit.or_both(first, slots[place], ALWAYS),
            (first, Some((place, false))) => circuit.and(first, slots[place]),
        });
        let up = problem.chances.map(|variable, _| {
            rewriting
                .members(&variable)
                .iter()
                .fold(ALWAYS, |all, &member| circuit.and(all, own[member]))
        });
        circuit.wire(up, &problem.risks);
        let (total, needs_all) = (problem.demand(), problem.customers.is_empty());
        let customers = problem.customers.iter().map(|own| (own.vertex, own.demand / total));
        let terminals = problem.terminals.iter().filter(|_| needs_all).map(|&own| (own, 1.0));
        Ok(Self {
            spread: Spread::new(&problem.graph, &problem.terminals[..1], &mut circuit),
            circuit,
            source: problem.terminals[0],
            weights: customers.chain(terminals).collect(),
            needs_all,
            batches: scenarios.div_ceil(BATCH) as usize,
        })
    }
}

impl Experiment for ChangedExperiment {
    fn shape(&self) -> [usize; 2] {
        [self.batches, 0]
    }

    fn bytes(&self) -> usize {
        self.spread.bytes(&self.circuit)
    }

    fn observer<'a>(&'a self, _: &'a Budget) -> Observer<'a> {
        let Self { circuit, spread, weights, .. } = self;
        let (mut masks, mut supplied) = (circuit.masks(), spread.supplied());
        Box::new(move |batch, random, tally| {
            let operations =
                circuit.run(random, &mut masks) + spread.run(self.source, &masks, &mut supplied);
            let (mut failed, mut lost) = (Scenarios::NONE, 0.0);
            for &(vertex, weight) in weights {
                let cut_off = !supplied.by_place[spread.place(vertex)];
                (failed, lost) = (failed | cut_off, lost + weight * f64::from(cut_off.count()));
            }
            let lost = if self.needs_all { f64::from(failed.count()) } else { lost };
            tally.counts[batch as usize] = (lost / BATCH as f64 * SCALE) as u64;
            Ok(operations + weights.len())
        })
    }
}

impl Sample<ChangedExperiment> {
    /// The mean of each batch.
    pub(crate) fn means(&self) -> impl Iterator<Item = f64> {
        self.tally.counts.iter().map(|&count| count as f64 / SCALE)
    }
}
