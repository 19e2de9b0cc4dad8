//! Certified contraction: merging vertices that are almost never apart.
//!
//! The dense cores that make a network wide are also its most reliable parts. Merging can only
//! help, so the contracted network's reliability R' is at least the true R. The two differ only
//! where all the paths behind some merge are broken, which has a chance of at most E, the sum of the
//! merges' bounds. Working and having no such break are both more likely with each component that
//! is up, so by Harris's inequality R is at least R'(1 - E).

mod clusters;
mod districts;
mod exposure;
mod merger;
mod paths;
mod proof;
#[cfg(test)]
mod tests;

use netrel_bdd::{Budget, LimitError};
use netrel_graph::{Ends, Graph, Probability, VertexId};

use clusters::Clusters;
pub(crate) use districts::part_into_districts;
pub(crate) use exposure::CustomerErrors;
use merger::Merger;
pub(crate) use proof::Proof;

use super::problem::{Customer, Probabilities, Problem, distinct};

/// A smaller problem that is at least as reliable.
pub(crate) struct Contraction {
    /// Its components keep their ids, and some perfect ones follow them. An edge within a merged
    /// set has become a self-loop.
    pub(crate) problem: Problem,
    /// E, in the module's terms. With customers, it is the mean by demand of what falls on each.
    pub(crate) error: f64,
    pub(crate) customer_errors: CustomerErrors,
    pub(crate) proof: Proof,
    pub(crate) merges: usize,
    /// The edges that have become self-loops.
    pub(crate) absorbed_edges: usize,
    /// The edges looked at.
    pub(crate) work: u64,
}

/// Merges along two-way edges, the safest merges first, for an error of at most `allowance`.
///
/// Nothing fails more often in the problem than by `chances`, and a vertex that is perfect by them
/// may lose its identity.
pub(crate) fn contract(
    problem: &Problem,
    chances: &Probabilities,
    allowance: f64,
    budget: &Budget,
) -> Result<Contraction, LimitError> {
    let mut merger = Merger::new(problem, chances, allowance);
    merger.run(budget)?;
    let errors = merger
        .exposure
        .as_ref()
        .map(|exposure| exposure.customer_errors(problem, merger.error.min(1.0)));
    let (error, customer_errors, merges) =
        (merger.spent, errors.unwrap_or_default(), merger.merges);
    let (problem, absorbed_edges) = merged(problem, &merger.clusters);
    let work = merger.finder.work + problem.graph.edge_count() as u64;
    let proof = Proof(merger.paths.into());
    Ok(Contraction { problem, error, customer_errors, proof, merges, absorbed_edges, work })
}

/// The problem in which each cluster is one perfect *hub*, and the edges that this absorbs.
/// A member that can fail keeps its place and its outside edges, and gets a perfect edge to the hub.
fn merged(problem: &Problem, clusters: &Clusters) -> (Problem, usize) {
    let (graph, mut chances) = (&problem.graph, problem.chances.clone());
    let cluster = |vertex: VertexId| clusters.of[vertex.index()] as usize;
    let is_perfect = |vertex: VertexId| clusters.vertex_q[vertex.index()] == 0.0;
    let mut hubs = vec![None; graph.vertex_count()];
    for vertex in graph.vertices().filter(|&vertex| is_perfect(vertex)) {
        hubs[cluster(vertex)].get_or_insert(vertex);
    }
    let image = |vertex| hubs[cluster(vertex)].filter(|_| is_perfect(vertex)).unwrap_or(vertex);
    let mut absorbed = 0;
    let mut edges: Vec<_> = graph
        .edges()
        .map(|(_, ends)| {
            let is_inside = cluster(ends.source()) == cluster(ends.target());
            absorbed += usize::from(is_inside && !ends.is_loop());
            if is_inside { Ends::new(ends.source(), ends.source(), false) } else { ends.map(image) }
        })
        .collect();
    let images = problem.terminals.iter().map(|&terminal| image(terminal));
    let terminals = distinct(images, graph.vertex_count());
    let moved = |&customer: &Customer| Customer { vertex: image(customer.vertex), ..customer };
    let customers = problem.customers.iter().map(moved).collect();
    for vertex in graph.vertices().filter(|&v| !is_perfect(v) && clusters.sizes[cluster(v)] > 1) {
        let hub = *hubs[cluster(vertex)].get_or_insert_with(|| {
            chances.vertices.push(Probability::ONE);
            VertexId::new(chances.vertices.len() - 1)
        });
        edges.push(Ends::new(hub, vertex, false));
        chances.edges.push(Probability::ONE);
    }
    let graph = Graph::new(chances.vertices.len(), edges);
    let (origins, rates, risks) =
        (problem.origins.clone(), problem.rates.clone(), problem.risks.clone());
    let whole = Problem::whole(graph, terminals, chances);
    (Problem { risks, origins, customers, rates, ..whole }, absorbed)
}
