//! The Birnbaum importance of perfect vertices that a diagram does not test.
//!
//! Losing a vertex that is no terminal is losing all its edges. Take them away one at a time, in
//! the diagram's order: each step costs that edge's chance of working, times its importance with
//! the earlier ones down. The earlier ones change only how nodes are reached, so the gains stay
//! those of the one pass up, and the sum has no negative term.

use netrel_bdd::{Budget, LimitError};
use netrel_graph::{Component, Graph, Probability, VertexId};

use super::{
    ByComponent, Layered, Sensitivity,
    gain::{Gains, Pairs},
    layered::Level,
    sensitivity::pass_down,
};

impl Sensitivity {
    /// Fills in the vertices that `relays` flags, after a [`run`](Self::run) on an exact diagram.
    ///
    /// Each level is passed once more for every relay on its frontier.
    pub(crate) fn add_relays(
        &mut self,
        diagram: &Layered,
        chances: &ByComponent<Probability>,
        graph: &Graph,
        relays: &[bool],
        budget: &Budget,
    ) -> Result<(), LimitError> {
        let mut lowest = vec![None; graph.vertex_count()];
        for (place, level) in diagram.levels.iter().enumerate() {
            for end in ends(graph, level).filter(|end| relays[end.index()]) {
                lowest[end.index()].get_or_insert(place);
            }
        }
        let mut pairs = Pairs::new(Gains::new(diagram, chances, &self.outlooks), budget);
        let (mut memory, mut terms) = (budget.lease(), Vec::new());
        let mut reach = memory.filled(diagram.nodes.len(), 0.0)?;
        let mut cut_off = memory.filled(diagram.nodes.len(), 0.0)?;
        reach[diagram.root as usize] = 1.0;
        for (top, first) in diagram.levels.iter().enumerate().rev() {
            for relay in ends(graph, first) {
                let Some(bottom) = lowest[relay.index()].take() else { continue };
                budget.check()?;
                // So far, these nodes have just what comes from above the relay's first edge.
                let span = diagram.levels[bottom].nodes.start..first.nodes.end;
                cut_off[span.clone()].copy_from_slice(&reach[span]);
                terms.clear();
                for level in diagram.levels[bottom..=top].iter().rev() {
                    let mut chance = chances[level.component];
                    if ends(graph, level).any(|end| end == relay) {
                        memory.reserve(&mut terms, level.nodes.len())?;
                        let reached = level.nodes.clone().filter(|&node| cut_off[node] > 0.0);
                        terms
                            .extend(reached.map(|node| {
                                (chance.p() * cut_off[node], diagram.nodes[node].next)
                            }));
                        chance = Probability::ZERO;
                    }
                    pass_down(diagram, level, chance, &mut cut_off);
                }
                self.birnbaum[relay.into()] = pairs.sum(&mut terms)?;
            }
            pass_down(diagram, first, chances[first.component], &mut reach);
        }
        Ok(())
    }
}

/// The ends of the edge that a level tests, if it tests one.
fn ends(graph: &Graph, level: &Level) -> impl Iterator<Item = VertexId> {
    let ends = match level.component {
        Component::Edge(edge) => Some(graph.ends(edge).both()),
        Component::Vertex(_) => None,
    };
    ends.into_iter().flatten()
}
