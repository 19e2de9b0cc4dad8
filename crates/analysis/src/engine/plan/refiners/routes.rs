//! Bounds from disjoint routes, which take one round and work at any width.

use std::rc::Rc;

use super::super::{
    job::{Job, Work},
    refine::{Refiner, Round},
};
use crate::{
    AnalysisError,
    engine::{enclosure::Enclosure, first::disjoint_routes, problem::Problem},
};

/// Bounds for each customer or, if there are none, one for all terminals together.
pub(crate) struct RouteBounds(pub(crate) Vec<Enclosure>);

pub(crate) struct Routes {
    problem: Rc<Problem>,
    has_run: bool,
}

impl Routes {
    pub(crate) fn new(problem: &Rc<Problem>) -> Self {
        Self { problem: Rc::clone(problem), has_run: false }
    }
}

impl<F: From<RouteBounds>> Refiner<F> for Routes {
    /// Each vertex that is asked about takes a search of the network for each of its edges.
    fn next_cost(&self, job: &Job<'_>) -> Option<Work> {
        let Problem { graph, terminals, customers, .. } = &*self.problem;
        let ends = terminals[1..].iter().copied().chain(customers.iter().map(|own| own.vertex));
        let searches = ends.map(|end| graph.degree(end) as f64);
        let is_allowed = |&searches: &f64| searches <= job.options.max_states as f64;
        (!self.has_run)
            .then(|| searches.sum())
            .filter(is_allowed)
            .map(|searches| searches * graph.edge_count() as f64)
    }

    fn round(&mut self, target: f64, job: &mut Job<'_>) -> Result<Round<F>, AnalysisError> {
        self.has_run = true;
        let Some(_memory) = job.working_memory(self.problem.component_count())? else {
            return Ok(Round::EMPTY);
        };
        // The routes get half of the target, which leaves the rest to the lower bound.
        let (bounds, edges) = disjoint_routes(&self.problem, target / 2.0, job.budget)?;
        job.work += edges as f64;
        Ok(Round { found: Some(RouteBounds(bounds).into()), ..Round::EMPTY })
    }

    fn is_outsider(&self) -> bool {
        true
    }
}
