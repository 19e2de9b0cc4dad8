//! A problem as a known factor times independent parts.

use netrel_graph::{Probability, VertexId, reduce};

use super::{enclosure::Enclosure, problem::Problem};

type Parts<'a> = Box<dyn Iterator<Item = (Problem, Option<VertexId>)> + 'a>;

/// A factor, and the parts whose reliabilities it multiplies, each with `root` if it holds that.
///
/// Reductions and blocks assume independence. So with shared risks only the dead ends go.
pub(super) fn independent_parts(
    problem: &Problem,
    components: usize,
    root: Option<VertexId>,
) -> (Enclosure, Parts<'_>) {
    if !problem.risks.is_empty() {
        let mut whole = problem.clone();
        whole.drop_dead_ends();
        return (
            Enclosure::of_factor(Probability::ONE, 0, components),
            Box::new([(whole, root)].into_iter()),
        );
    }
    let reduction = reduce(&problem.graph, &problem.terminals, |c| problem.chances[c]);
    let factor = Enclosure::of_reduction(&reduction, components);
    let parts = (0..reduction.pieces().len()).map(move |index| {
        let piece = &reduction.pieces()[index];
        let is_root = |&vertex: &VertexId| Some(piece.original_vertex(vertex)) == root;
        (problem.piece(piece), piece.graph().vertices().find(is_root))
    });
    (factor, Box::new(parts))
}
