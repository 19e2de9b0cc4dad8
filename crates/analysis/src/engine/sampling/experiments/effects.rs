//! Each component's Birnbaum importance: what hangs on it in a scenario, whatever its own state.
//!
//! It is observed in every scenario in which the component is down, through its repair. That is cheap,
//! and sees most of those that cause most. The reliable ones are observed through their failure, in a
//! few scenarios of each batch.

use netrel_bdd::Budget;
use netrel_graph::Component;

use super::super::{
    circuit::Circuit,
    decisive::{Repairs, for_each_failure},
    run::{Experiment, Observer, Sample},
    scenarios::{BATCH, Scenarios},
    spread::Spread,
};
use crate::engine::{enclosure::Guess, problem::Problem};

/// The scenarios of each batch in which failures are tried. Each takes about half as long as the batch.
const FAILURE_SCENARIOS: usize = 2;

/// It counts the scenarios that fail, for terminals. Its moments are those of the edges, of the vertices,
/// and last of the share of the demand that is lost.
pub(crate) struct EffectsExperiment<'a> {
    problem: &'a Problem,
    circuit: Circuit,
    spread: Spread,
    /// By vertex, its share of the demand, or 1 for a terminal.
    weights: Vec<f64>,
}

impl<'a> EffectsExperiment<'a> {
    pub(crate) fn new(problem: &'a Problem) -> Self {
        let Problem { graph, terminals, chances, risks, customers, .. } = problem;
        let (mut circuit, mut weights) =
            (Circuit::new(chances, risks), vec![0.0; graph.vertex_count()]);
        let total = problem.demand();
        for own in customers {
            weights[own.vertex.index()] += own.demand / total;
        }
        terminals
            .iter()
            .filter(|_| customers.is_empty())
            .for_each(|own| weights[own.index()] = 1.0);
        Self {
            problem,
            spread: Spread::new(graph, &terminals[..1], &mut circuit),
            circuit,
            weights,
        }
    }

    fn place(&self, component: Component) -> usize {
        match component {
            Component::Edge(edge) => edge.index(),
            Component::Vertex(vertex) => self.problem.graph.edge_count() + vertex.index(),
        }
    }

    /// In how many scenarios of a batch a component is observed, on average.
    fn observations(&self, component: Component) -> f64 {
        let chance = self.problem.chances[component];
        chance.q() * BATCH as f64 + chance.p() * FAILURE_SCENARIOS as f64
    }
}

impl Experiment for EffectsExperiment<'_> {
    fn shape(&self) -> [usize; 2] {
        [1, self.problem.component_count() + 1]
    }

    fn bytes(&self) -> usize {
        self.spread.bytes(&self.circuit) + 2 * Repairs::bytes(self.problem)
    }

    fn least_batches(&self) -> u64 {
        16
    }

    fn observer<'a>(&'a self, budget: &'a Budget) -> Observer<'a> {
        let Self { problem, circuit, spread, weights } = self;
        let (mut masks, mut supplied) = (circuit.masks(), spread.supplied());
        let (mut repairs, mut sums) =
            (Repairs::new(problem, circuit, spread), problem.chances.map(|_, _| 0.0));
        let (needs_all, mut counts) = (problem.customers.is_empty(), [0u32; BATCH as usize]);
        Box::new(move |_, random, tally| {
            let mut operations = circuit.run(random, &mut masks)
                + spread.run(problem.terminals[0], &masks, &mut supplied);
            let (mut missing, mut failed, mut lost) =
                ([0u32; BATCH as usize], Scenarios::NONE, 0.0);
            for vertex in problem.graph.vertices().filter(|own| weights[own.index()] > 0.0) {
                let cut_off = !supplied.by_place[spread.place(vertex)];
                (failed, lost) =
                    (failed | cut_off, lost + weights[vertex.index()] * f64::from(cut_off.count()));
                if needs_all {
                    cut_off.for_each(|scenario| missing[scenario] += 1);
                }
            }
            operations += repairs.for_each(&masks, &mut supplied, budget, |variable, gains| {
                let weighty = gains.iter().filter(|(vertex, _)| weights[vertex.index()] > 0.0);
                if needs_all {
                    let mut helped = Scenarios::NONE;
                    for &(_, gained) in weighty {
                        gained.for_each(|scenario| counts[scenario] += 1);
                        helped = helped | gained;
                    }
                    helped.for_each(|scenario| {
                        sums[variable] +=
                            f64::from(std::mem::take(&mut counts[scenario]) == missing[scenario]);
                    });
                } else {
                    sums[variable] = weighty
                        .map(|&(vertex, gained)| {
                            weights[vertex.index()] * f64::from(gained.count())
                        })
                        .sum();
                }
            })?;
            for scenario in (0..FAILURE_SCENARIOS).filter(|&own| !(needs_all && failed.has(own))) {
                let is_working = |part| masks[circuit.works[part]].has(scenario);
                operations += for_each_failure(problem, is_working, weights, |own, weight| {
                    sums[own] += weight.min(1.0);
                });
            }
            for (component, _) in circuit.up.iter() {
                tally.moments[self.place(component)]
                    .add(std::mem::take(&mut sums[component]) / BATCH as f64);
            }
            tally.counts[0] += u64::from(failed.count());
            tally.moments[problem.component_count()].add(if needs_all {
                0.0
            } else {
                lost / BATCH as f64
            });
            Ok(operations + 4 * problem.component_count())
        })
    }
}

impl Sample<EffectsExperiment<'_>> {
    /// That of the terminals, or of a customer who is drawn by demand.
    pub(crate) fn unreliability(&self) -> Guess {
        let (problem, tally) = (self.experiment.problem, &self.tally);
        if problem.customers.is_empty() {
            Guess::of_count(tally.counts[0], self.scenarios())
        } else {
            tally.moments[problem.component_count()].guess(tally.batches, self.scenarios() as f64)
        }
    }

    pub(crate) fn birnbaum(&self, component: Component) -> Guess {
        let moments = self.tally.moments[self.experiment.place(component)];
        let scale = BATCH as f64 / self.experiment.observations(component);
        moments
            .guess(self.tally.batches, self.scenarios() as f64)
            .map(|mean| (scale * mean).min(1.0))
    }
}
