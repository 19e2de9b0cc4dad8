//! What would be gained by making each vertex a source, from one pass down the tree.
//!
//! It is the Birnbaum importance of an edge from the source that never works. Such edges do not
//! widen the tree, since the source takes no slot.

use netrel_bdd::Budget;
use netrel_graph::{Component, Ends, Graph, Probability, VertexId};

use super::{
    exact::{Attempt, by_tree_alone},
    job::Job,
    staged_tree::{Round, StagedTree},
};
use crate::{
    AnalysisError, Options,
    engine::{enclosure::Enclosure, problem::Problem, tree::Tree},
};

/// The gains only rule links out, so they need few digits and deserve little work.
const TOLERANCE: f64 = 1e-5;
const EFFORT: f64 = 6e7;
/// Covers the rounding of an exact pass.
const ROUNDING: f64 = 1.0 + 1e-9;

pub(crate) struct SourceGains {
    /// For each vertex, at least what the unreliability would fall by. With customers it is that of
    /// one who is drawn by demand.
    pub(crate) at_most: Vec<f64>,
    /// As a number of a sweep's states.
    pub(crate) work: f64,
}

/// Every customer of `problem` is joined to the source or to one of `vertices`.
pub(crate) fn source_gains(
    mut problem: Problem,
    vertices: &[VertexId],
    options: &Options,
    budget: &Budget,
) -> Result<SourceGains, AnalysisError> {
    let (source, first) = (problem.terminals[0], problem.graph.edge_count());
    let feeds = vertices.iter().map(|&vertex| Ends::new(source, vertex, false));
    let ends = problem.graph.edges().map(|(_, ends)| ends).chain(feeds).collect();
    problem.graph = Graph::new(problem.graph.vertex_count(), ends);
    problem.chances.edges.resize(first + vertices.len(), Probability::ZERO);

    let options = options.for_tree(TOLERANCE).exact(false);
    let mut job = Job::new(&options, None, budget);
    let mut at_most = vec![1.0; vertices.len()];
    let mut take = |Round { found, error, .. }: Round| {
        let mut gains = vec![found.masses.undecided + error; vertices.len()];
        for effect in &found.effects {
            if let Component::Edge(edge) = effect.component
                && let Some(gain) =
                    edge.index().checked_sub(first).and_then(|place| gains.get_mut(place))
            {
                *gain = effect.birnbaum + effect.undecided + error;
            }
        }
        at_most
            .iter_mut()
            .zip(gains)
            .for_each(|(most, gain): (&mut f64, _)| *most = most.min(ROUNDING * gain));
    };
    if let Attempt::Exact(found) =
        by_tree_alone(&problem, &problem.chances, Tree::effects, &mut job)?
    {
        take(Round::uncontracted(found));
    } else {
        let weights = problem.chances.clone();
        let mut tree = StagedTree::new(problem, weights, Enclosure::ANYTHING);
        while tree
            .next_cost()
            .is_some_and(|cost| tree.work() == 0.0 || tree.work() + cost <= EFFORT)
            && tree.bounds.bounds()[1].relative_width() > TOLERANCE
        {
            tree.round(Tree::effects, tree.bounds.spread_for(TOLERANCE), &mut job)?.map(&mut take);
        }
    }
    Ok(SourceGains { at_most, work: job.work })
}
