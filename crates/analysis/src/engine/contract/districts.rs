//! Parting a supplied network into districts that share nothing.
//!
//! A vertex with a perfect edge from the source is supplied whenever it is up, so nothing on one side
//! of it matters to a customer on another. Each side can have a copy of its own. That changes no
//! customer's chance of supply, and leaves the tree as narrow as if the vertex could not fail.

use netrel_graph::{Component, Ends, Graph, Probability, VertexId};

use crate::engine::problem::{Probabilities, Problem, reached};

/// Gives each district its own copy of every such vertex on its border, in the problem and in
/// `weights`. Returns each copy with its original.
pub(crate) fn part_into_districts(
    problem: &mut Problem,
    weights: &mut Probabilities,
) -> Vec<[VertexId; 2]> {
    let (graph, source) = (&problem.graph, problem.terminals[0]);
    let is_perfect = |component: Component| problem.risks.works(component, |c| weights[c].is_one());
    let certain = reached(graph, source, is_perfect);
    let mut is_fed = graph.flags(&certain);
    for &vertex in &certain {
        let steps = graph.incident(vertex).iter();
        for step in steps
            .filter(|step| is_perfect(step.edge.into()) && graph.ends(step.edge).leads_from(vertex))
        {
            is_fed[step.neighbour.index()] = true;
        }
    }
    let needs_copy = |vertex: VertexId| is_fed[vertex.index()] && !is_perfect(vertex.into());

    let mut ends: Vec<_> = graph.edges().map(|(_, ends)| ends).collect();
    let (mut copies, mut is_placed) = (Vec::<[VertexId; 2]>::new(), is_fed.clone());
    // The latest copy of each vertex.
    let mut latest: Vec<Option<usize>> = vec![None; graph.vertex_count()];
    for start in graph.vertices() {
        if std::mem::replace(&mut is_placed[start.index()], true) {
            continue;
        }
        let (first_copy, mut district) = (copies.len(), vec![start]);
        while let Some(vertex) = district.pop() {
            for step in graph.incident(vertex) {
                let other = step.neighbour;
                if needs_copy(other) {
                    let place = latest[other.index()]
                        .filter(|&place| place >= first_copy)
                        .unwrap_or_else(|| {
                            copies
                                .push([VertexId::new(graph.vertex_count() + copies.len()), other]);
                            copies.len() - 1
                        });
                    latest[other.index()] = Some(place);
                    ends[step.edge.index()] = graph
                        .ends(step.edge)
                        .map(|end| if end == other { copies[place][0] } else { end });
                } else if !std::mem::replace(&mut is_placed[other.index()], true) {
                    district.push(other);
                }
            }
        }
    }
    for (edge, both) in graph.edges() {
        if both.both().into_iter().all(needs_copy) {
            ends[edge.index()] = Ends::new(both.source(), both.source(), false);
        }
    }

    problem.rates.vertices.resize(graph.vertex_count(), 0.0);
    for &[copy, original] in &copies {
        ends.push(Ends::new(source, copy, false));
        for chances in [&mut problem.chances, &mut *weights] {
            chances.edges.push(Probability::ONE);
            chances.vertices.push(chances[original.into()]);
        }
        for risk in problem.risks.of(original.into()).to_vec() {
            problem.risks.add(copy.into(), risk);
        }
        problem.rates.vertices.push(problem.rates[original.into()]);
    }
    problem.graph = Graph::new(problem.chances.vertices.len(), ends);
    copies
}
