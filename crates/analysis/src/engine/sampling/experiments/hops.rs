//! Hop counts: a search that spreads one distance at a time, in all scenarios at once.

use std::collections::BTreeMap;

use netrel_bdd::Budget;
use netrel_graph::{Graph, VertexId};

use super::super::{
    circuit::{Circuit, Masks},
    run::{Experiment, Observer, Sample},
    scenarios::{BATCH, Scenarios},
};
use crate::engine::{
    by_component::ByComponent,
    hops::{Problem, SampledHops},
    risks::Risks,
};

/// Sending along an edge takes about as long as this many gates.
const STEP_OPERATIONS: usize = 3;

/// Its histogram counts the scenarios that arrive, by their hops.
pub(crate) struct HopsExperiment<'a> {
    problem: &'a Problem,
    graph: Graph,
    circuit: Circuit,
}

/// The memory of one search.
struct Search {
    reached: Vec<Scenarios>,
    /// The scenarios in which each vertex is reached at the distance in hand, and the vertices with any.
    fresh: Vec<Scenarios>,
    front: Vec<VertexId>,
    /// The messages on their way, by the distance at which they arrive.
    underway: BTreeMap<u32, Vec<(VertexId, Scenarios)>>,
    /// For each scenario, the members that each group still needs, and the groups that need any.
    needs: Vec<[u32; BATCH as usize]>,
    open_groups: [u32; BATCH as usize],
}

impl<'a> HopsExperiment<'a> {
    pub(crate) fn new(problem: &'a Problem) -> Self {
        let edges = problem.links.iter().map(|link| link.probability).collect();
        let chances = ByComponent { edges, vertices: problem.vertices.clone() };
        Self { problem, graph: problem.graph(), circuit: Circuit::new(&chances, &Risks::default()) }
    }
}

impl Experiment for HopsExperiment<'_> {
    fn shape(&self) -> [usize; 2] {
        [0, 0]
    }

    fn bytes(&self) -> usize {
        let sets =
            self.circuit.slot_count() + 2 * self.graph.vertex_count() + 4 * self.graph.edge_count();
        sets * size_of::<Scenarios>()
            + self.problem.needs.len() * size_of::<[u32; BATCH as usize]>()
    }

    fn observer<'a>(&'a self, _: &'a Budget) -> Observer<'a> {
        let (mut masks, none) =
            (self.circuit.masks(), vec![Scenarios::NONE; self.graph.vertex_count()]);
        let (front, underway, needs) = Default::default();
        let mut own = Search {
            reached: none.clone(),
            fresh: none,
            front,
            underway,
            needs,
            open_groups: [0; _],
        };
        Box::new(move |_, random, tally| {
            Ok(self.circuit.run(random, &mut masks)
                + search(self, &masks, &mut own, &mut tally.histogram))
        })
    }
}

vectorised! {
    fn search<'a>(
        experiment: &HopsExperiment<'a>,
        masks: &Masks,
        memory: &mut Search,
        arrivals: &mut BTreeMap<u32, u64>,
    ) -> usize {
        let HopsExperiment { problem, graph, circuit } = experiment;
        let Search { reached, fresh, front, underway, needs, open_groups } = memory;
        reached.fill(Scenarios::NONE);
        *needs = problem.needs.iter().map(|&k| [k; BATCH as usize]).collect();
        open_groups.fill(needs.len() as u32);
        *underway = [(0, problem.roots.iter().map(|&root| (root, Scenarios::ALL)).collect())].into();
        let (mut open, mut operations) = (Scenarios::ALL, reached.len());
        while let Some((distance, messages)) = underway.pop_first().filter(|_| open.any()) {
            let mut arrived = Scenarios::NONE;
            for (vertex, scenarios) in messages {
                let index = vertex.index();
                let gained = scenarios & open & masks[circuit.works.vertices[index]] & !reached[index];
                if gained.any() {
                    front.extend((!fresh[index].any()).then_some(vertex));
                    (fresh[index], reached[index]) = (fresh[index] | gained, reached[index] | gained);
                }
                operations += STEP_OPERATIONS;
            }
            for vertex in front.drain(..) {
                let gained = std::mem::replace(&mut fresh[vertex.index()], Scenarios::NONE);
                for &group in &problem.memberships[vertex.index()] {
                    operations += 16 + gained.count() as usize / 2;
                    gained.for_each(|scenario| {
                        let need = &mut needs[group as usize][scenario];
                        open_groups[scenario] -= u32::from(*need == 1);
                        *need = need.saturating_sub(1);
                        if open_groups[scenario] == 0 {
                            arrived.insert(scenario);
                        }
                    });
                }
                for step in graph.incident(vertex) {
                    let (link, works) = (&problem.links[step.edge.index()], circuit.works.edges[step.edge.index()]);
                    let (sent, due) = (gained & masks[works] & !reached[step.neighbour.index()], distance + link.length);
                    if link.ends.leads_from(vertex) && due <= problem.cap && sent.any() {
                        underway.entry(due).or_default().push((step.neighbour, sent));
                    }
                    operations += STEP_OPERATIONS;
                }
            }
            if arrived.any() {
                *arrivals.entry(distance).or_default() += u64::from(arrived.count());
                open = open & !arrived;
            }
        }
        operations
    }
}

impl Sample<HopsExperiment<'_>> {
    pub(crate) fn arrivals(&self) -> SampledHops {
        let arrived = self.tally.histogram.iter().map(|(&hops, &count)| (hops as usize, count));
        SampledHops { arrived: arrived.collect(), scenarios: self.scenarios() }
    }
}
