//! What would be gained by making each vertex a source, from one pass down the tree.
//!
//! It is the Birnbaum importance of an edge from the source that never works. Such edges do not
//! widen the tree, since the source takes no slot.

use std::rc::Rc;

use netrel_bdd::Budget;
use netrel_graph::{Component, EdgeId, Ends, Graph, Probability, VertexId};

use super::super::{
    exact,
    job::{Job, Work},
    refine::{Goal, Target, refine},
    refiners::tree::{Pass, TreeRefiner, Way},
    tuning::{GAINS_TOLERANCE, IMPORTANCE_EFFORT, OPERATION_COST},
};
use crate::{
    AnalysisError, Method, Options,
    engine::{
        enclosure::Enclosure,
        ended::Ended,
        problem::Problem,
        sampling::{EffectsExperiment, Sample},
        tree::{Effect, Tree},
    },
};

struct Gains {
    /// The first of the edges that never work.
    first: usize,
    at_most: Vec<f64>,
    bounds: Enclosure,
}

/// For each of `vertices`, at least what the unreliability would fall by; and the work that took. With
/// customers it is that of one who is drawn by demand, and each is joined to the source or to those vertices.
/// Options that ask for samples get estimates instead.
pub(crate) fn source_gains(
    mut problem: Problem,
    vertices: &[VertexId],
    options: &Options,
    budget: &Budget,
) -> Result<(Vec<f64>, Work), AnalysisError> {
    let (source, first) = (problem.terminals[0], problem.graph.edge_count());
    let feeds = vertices.iter().map(|&vertex| Ends::new(source, vertex, false));
    let ends = problem.graph.edges().map(|(_, ends)| ends).chain(feeds).collect();
    problem.graph = Graph::new(problem.graph.vertex_count(), ends);
    problem.chances.edges.resize(first + vertices.len(), Probability::ZERO);

    if let Some(scenarios) = options.samples.filter(|_| options.method == Method::Sample) {
        let mut sample = Sample::new(EffectsExperiment::new(&problem));
        sample.grow_to(scenarios, options.seed, budget)?;
        let gains = (first..)
            .take(vertices.len())
            .map(|edge| sample.birnbaum(EdgeId::new(edge).into()).value);
        return Ok((gains.collect(), OPERATION_COST * sample.operations() as f64));
    }
    let options = options.for_customers(GAINS_TOLERANCE).exact(false);
    let job = &mut Job { effort: IMPORTANCE_EFFORT / 2.0, ..Job::new(&options, budget) };
    let mut gains =
        Gains { first, at_most: vec![1.0; vertices.len()], bounds: Enclosure::ANYTHING };
    let mut tree = TreeRefiner::new(&Rc::new(problem), None, Tree::effects, Way::UpAndDown);
    match exact::by_tree(&mut tree, |_, _| Ok(None), job)? {
        Some(pass) => gains.absorb(pass, job)?,
        None => _ = refine(&mut gains, &mut tree.staged(f64::INFINITY), job)?,
    }
    job.stop
        .take()
        .filter(|_| budget.check().is_err())
        .map_or(Ok((gains.at_most, job.work)), |stop| Err(stop.into()))
}

impl Goal for Gains {
    type Found = Pass<Vec<Effect>>;

    fn absorb(&mut self, pass: Self::Found, _: &mut Job<'_>) -> Result<(), AnalysisError> {
        let Pass { bounds, found: Some(found), changes, .. } = pass else { return Ok(()) };
        self.bounds = self.bounds.intersect(bounds);
        let mut gains = vec![found.masses.undecided; self.at_most.len()];
        for effect in found.output {
            if let Component::Edge(edge) = effect.component
                && let Some(gain) =
                    edge.index().checked_sub(self.first).and_then(|place| gains.get_mut(place))
            {
                *gain = effect.birnbaum + effect.undecided;
            }
        }
        for (most, gain) in self.at_most.iter_mut().zip(gains) {
            // The margin covers the rounding of an exact pass.
            *most = most.min((gain + changes.error) * (1.0 + Options::DEFAULT_TOLERANCE));
        }
        Ok(())
    }

    fn target(&self, _: &Job<'_>) -> Target {
        let is_met = self.bounds.bounds()[1].relative_width() <= GAINS_TOLERANCE
            || self.bounds.is_down_to_rounding();
        if is_met {
            Target::Break(Ended::Met)
        } else {
            Target::Continue(self.bounds.spread_for(GAINS_TOLERANCE))
        }
    }
}
