//! Outages whose chance is known exactly, so that sampling need only estimate the rest.
//!
//! They are the commonest of the rare events that cut off much, which a plain sample sees too seldom:
//! a single point of failure is down, or supply cannot get out of the surroundings of the source.

use netrel_graph::{Component, Probability, VertexId};

use super::{
    circuit::{ALWAYS, Circuit, NEVER, Slot},
    scenarios::{BATCH, Scenarios},
};
use crate::engine::{first::SinglePoints, problem::Problem};

/// The surroundings have at most so many vertices, and so many variables, whose every state is tried.
const MOST_VERTICES: usize = 24;
const MOST_VARIABLES: usize = 14;

/// By vertex, where all of its single points of failure are up.
pub(super) fn single_points_up(
    points: &SinglePoints,
    vertex_count: usize,
    circuit: &mut Circuit,
) -> Vec<Slot> {
    let mut slots = vec![NEVER; vertex_count];
    for vertex in points.tree.reached() {
        let above = points.tree.parent(vertex).map_or(ALWAYS, |parent| slots[parent.index()]);
        slots[vertex.index()] = points
            .causes(vertex)
            .into_iter()
            .fold(above, |all, own| circuit.and(all, circuit.up[own]));
    }
    slots
}

/// The event that supply gets out of the vertices nearest to the source.
pub(super) struct WayOut {
    inside: Vec<VertexId>,
    slot: Slot,
    chance: Probability,
}

impl WayOut {
    /// It takes risks and single points of failure to be up, and so is independent of them.
    pub(super) fn new(problem: &Problem, points: &SinglePoints, circuit: &mut Circuit) -> Self {
        let Problem { graph, terminals, .. } = problem;
        let is_single_point = |part| match part {
            Component::Vertex(_) => true,
            Component::Edge(edge) => {
                graph.ends(edge).both().iter().any(|&end| points.tree.only_feed(end) == Some(edge))
            }
        };
        let exits = |from: VertexId| {
            let steps = graph.incident(from).iter();
            steps.filter(move |step| {
                step.neighbour != from && graph.ends(step.edge).leads_from(from)
            })
        };
        let (mut inside, mut variables) = (Vec::new(), Vec::new());
        let nearest = graph
            .breadth_first(&terminals[..1], |from, step| graph.ends(step.edge).leads_from(from));
        for vertex in nearest.into_iter().take(MOST_VERTICES) {
            let edges = exits(vertex).map(|step| Component::from(step.edge));
            let fresh: Vec<_> = edges
                .filter(|&edge| {
                    circuit.up[edge] > NEVER && !is_single_point(edge) && !variables.contains(&edge)
                })
                .collect();
            if variables.len() + fresh.len() > MOST_VARIABLES {
                break;
            }
            variables.extend(fresh);
            inside.push(vertex);
        }
        // The last row and column stand for all that is outside.
        let (first, outside) = (circuit.slot_count(), inside.len());
        let mut ways = vec![vec![NEVER; outside + 1]; outside + 1];
        for (from, &vertex) in inside.iter().enumerate() {
            for step in exits(vertex) {
                let to = inside.iter().position(|&own| own == step.neighbour).unwrap_or(outside);
                let edge = Component::from(step.edge);
                let up = if is_single_point(edge) { ALWAYS } else { circuit.up[edge] };
                ways[from][to] = circuit.or_both(ways[from][to], up, ALWAYS);
            }
        }
        for via in 1..outside {
            for from in [0].into_iter().chain(via + 1..outside) {
                for to in (via + 1..=outside).filter(|&to| to != from) {
                    ways[from][to] =
                        circuit.or_both(ways[from][to], ways[from][via], ways[via][to]);
                }
            }
        }
        let slot = if inside.is_empty() { ALWAYS } else { ways[0][outside] };
        Self { inside, slot, chance: chance_of(slot, first, &variables, problem, circuit) }
    }

    /// Where it holds and how likely it is, if `vertex` needs it.
    pub(super) fn to(&self, vertex: VertexId) -> (Slot, Probability) {
        if self.inside.contains(&vertex) {
            (ALWAYS, Probability::ONE)
        } else {
            (self.slot, self.chance)
        }
    }
}

/// The chance of a `slot` that depends only on these `variables`, through the gates from `first` on.
fn chance_of(
    slot: Slot,
    first: usize,
    variables: &[Component],
    problem: &Problem,
    circuit: &Circuit,
) -> Probability {
    let mut masses = vec![1.0];
    for chance in variables.iter().map(|&own| problem.chances[own]) {
        let given = |side: f64| masses.iter().map(move |mass| mass * side);
        masses = given(chance.q()).chain(given(chance.p())).collect();
    }
    let (mut masks, mut sums) = (circuit.masks(), [0.0; 2]);
    for (batch, masses) in masses.chunks(BATCH as usize).enumerate() {
        for (bit, &variable) in variables.iter().enumerate() {
            let mut up = Scenarios::NONE;
            let is_up = |scenario: &usize| (batch * BATCH as usize + scenario) >> bit & 1 == 1;
            (0..masses.len()).filter(is_up).for_each(|scenario| up.insert(scenario));
            masks.set(circuit.up[variable], up);
        }
        circuit.fill(first..circuit.slot_count(), &mut masks);
        for (scenario, mass) in masses.iter().enumerate() {
            sums[usize::from(masks[slot].has(scenario))] += mass;
        }
    }
    // The two add up to 1, so their ratio is valid.
    Probability::from_ratio(sums[1], sums[0]).unwrap_or(Probability::ONE)
}
