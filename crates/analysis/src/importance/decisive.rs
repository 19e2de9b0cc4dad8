//! The components that would leave a network no way to fail, if they were perfect too.

use std::collections::HashMap;

use netrel_graph::{Component, Graph, VertexId};

use crate::engine::problem::{Probabilities, connects};

/// Answers for one component after another, with few searches of the network.
pub(super) struct Decisive<'a> {
    graph: &'a Graph,
    terminals: &'a [VertexId],
    chances: &'a Probabilities,
    /// What the source reaches through perfect components, and what so reaches one terminal that the
    /// source does not. A decisive component lies between the two.
    reached: Vec<bool>,
    reaching: Vec<bool>,
    /// The answers so far, by the vertex that a component leads to where that matters.
    known: HashMap<Option<VertexId>, bool>,
    directed: bool,
}

impl<'a> Decisive<'a> {
    /// The perfect components must not connect the terminals already.
    pub(super) fn new(
        graph: &'a Graph,
        terminals: &'a [VertexId],
        chances: &'a Probabilities,
    ) -> Self {
        let is_perfect = |component: Component| chances[component].is_one();
        let spread = |start: VertexId, forwards: bool| {
            graph.flags(&graph.breadth_first(&[start], |from, step| {
                let tail = if forwards { from } else { step.neighbour };
                is_perfect(from.into())
                    && is_perfect(step.edge.into())
                    && graph.ends(step.edge).leads_from(tail)
            }))
        };
        let reached = spread(terminals[0], true);
        let missed =
            terminals.iter().find(|&&end| !reached[end.index()] || !is_perfect(end.into()));
        let reaching = spread(*missed.unwrap_or(&terminals[0]), false);
        Self {
            graph,
            terminals,
            chances,
            reached,
            reaching,
            known: HashMap::new(),
            directed: graph.is_directed(),
        }
    }

    pub(super) fn contains(&mut self, component: Component) -> bool {
        let Self { graph, terminals, chances, .. } = *self;
        let is_perfect = |vertex: VertexId| chances[vertex.into()].is_one();
        let bridges = |tail: VertexId, head: VertexId| {
            self.reached[tail.index()] && self.reaching[head.index()]
        };
        let key = match component {
            _ if chances[component].is_one() => return false,
            Component::Vertex(vertex) if bridges(vertex, vertex) => Some(vertex),
            Component::Vertex(_) => return false,
            Component::Edge(edge) => {
                let ends = graph.ends(edge);
                let fits =
                    |&tail: &VertexId| ends.leads_from(tail) && bridges(tail, ends.other(tail));
                let tail = ends
                    .both()
                    .into_iter()
                    .find(fits)
                    .filter(|_| ends.both().into_iter().all(is_perfect));
                let Some(tail) = tail else { return false };
                // Without directions, all such edges join the same two sets.
                self.directed.then(|| ends.other(tail))
            }
        };
        *self.known.entry(key).or_insert_with(|| {
            connects(graph, terminals, |c| c == component || chances[c].is_one())
        })
    }
}

#[cfg(test)]
mod tests {
    use netrel_graph::Probability;
    use proptest::prelude::*;

    use super::*;
    use crate::{
        engine::problem::probabilities,
        support::{Case, cases, seeded},
    };

    proptest! {
        #![proptest_config(seeded(2000))]

        #[test]
        fn matches_one_search_for_each_component(Case { network, terminals } in cases(true)) {
            let graph = network.graph();
            let chances = probabilities(&network)?.map(|_, chance| if chance.p() > 0.4 { Probability::ONE } else { chance });
            let with = |up| connects(&graph, &terminals, |c| Some(c) == up || chances[c].is_one());
            let mut decisive = Decisive::new(&graph, &terminals, &chances);
            for (component, _) in chances.iter().filter(|_| !with(None)) {
                prop_assert_eq!(decisive.contains(component), with(Some(component)));
            }
        }
    }
}
