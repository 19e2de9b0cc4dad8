//! Components that fail for good, each by its lifetime.

use std::cell::Cell;

use netrel_graph::{Lifetime, Network, Probability};

use super::{
    by_component::ByComponent,
    enclosure::Interval,
    first::{FirstBounds, LargeCuts},
    problem::{Problem, end_names},
    rewriting::Rewriting,
};
use crate::AnalysisError;

/// At this cumulative hazard, the chance of survival is 0 as a float.
pub(crate) const FATAL_HAZARD: f64 = 750.0;

/// A question about a network that is never repaired.
pub(crate) struct Ageing {
    /// Its chances only tell what can fail from what cannot.
    pub(crate) problem: Problem,
    /// `None` for a component that never fails.
    pub(crate) hazards: ByComponent<Option<Hazard>>,
    /// The most demand that the problem's customers may lose. If there is none, its terminals count.
    pub(crate) threshold: Option<f64>,
}

impl Ageing {
    /// The network has no devices, and no risk that can strike.
    pub(crate) fn new(rewriting: &Rewriting<'_>) -> Result<Self, AnalysisError> {
        let (graph, mut hazards) = (rewriting.graph(), hazards(rewriting.network)?);
        hazards.edges.resize(graph.edge_count(), None);
        hazards.vertices.resize(graph.vertex_count(), None);
        let even = Probability::from_p(0.5)?;
        let chances = hazards.map(|_, own| own.map_or(Probability::ONE, |_| even));
        let mut problem = Problem::whole(graph, rewriting.terminals.clone(), chances);
        problem.origins.truncate(rewriting.network.edge_count());
        Ok(Self { problem, hazards, threshold: None })
    }

    /// The question whether the network still works at a `time`.
    pub(crate) fn at(&self, time: f64) -> Problem {
        let moment = Moment::new(time.ln());
        Problem { chances: self.hazards.map(|_, own| moment.survival(own)), ..self.problem.clone() }
    }

    /// On the chance that it does.
    pub(crate) fn first_bounds(&self, time: f64) -> Interval {
        let problem = self.at(time);
        let bounds = match self.threshold {
            Some(threshold) => LargeCuts::new(&problem).bounds(threshold, &problem),
            None => FirstBounds::new(&problem).of_terminals(),
        };
        bounds.bounds()[0]
    }

    /// Whether it works when all that can fail is up, or else down.
    pub(crate) fn works_with_all(&self, up: bool) -> bool {
        let problem = &self.problem;
        let Some(threshold) = self.threshold else {
            return problem.connects(|own| up || self.hazards[own].is_none());
        };
        let supplied = problem.supplied(|chance| up || chance.is_one());
        let cut_off = problem.customers.iter().filter(|own| !supplied[own.vertex.index()]);
        cut_off.map(|own| own.demand).sum::<f64>() <= threshold
    }
}

fn hazards(network: &Network) -> Result<ByComponent<Option<Hazard>>, AnalysisError> {
    let edges = network.edges().map(|(id, edge)| {
        let missing = || AnalysisError::MissingLifetime { edge: id, ends: end_names(network, id) };
        edge.lifetime().map(Hazard::of).ok_or_else(missing)
    });
    let vertices = network.vertices().map(|(_, vertex)| vertex.lifetime().and_then(Hazard::of));
    Ok(ByComponent { edges: edges.collect::<Result<_, _>>()?, vertices: vertices.collect() })
}

/// A finite lifetime in log time, where no ratio of a time to a scale can overflow.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Hazard {
    log_scale: f64,
    shape: f64,
}

impl Hazard {
    fn of(lifetime: Lifetime) -> Option<Self> {
        let log_scale = lifetime.scale().ln();
        log_scale.is_finite().then_some(Self { log_scale, shape: lifetime.shape() })
    }

    fn survival(self, log_time: f64) -> Probability {
        let hazard = (self.shape * (log_time - self.log_scale)).exp();
        Probability::from_ratio((-hazard).exp(), -(-hazard).exp_m1()).unwrap_or(Probability::ZERO)
    }

    /// The log time at which the cumulative hazard is `hazard`.
    pub(crate) fn reaches(self, hazard: f64) -> f64 {
        self.log_scale + hazard.ln() / self.shape
    }
}

/// A time, with the last survival that was worked out for it: components often share a lifetime,
/// and on a narrow network the exponentials would cost far more than the pass.
pub(crate) struct Moment {
    log_time: f64,
    last: Cell<(Option<Hazard>, Probability)>,
}

impl Moment {
    pub(crate) fn new(log_time: f64) -> Self {
        Self { log_time, last: Cell::new((None, Probability::ONE)) }
    }

    pub(crate) fn survival(&self, hazard: Option<Hazard>) -> Probability {
        if self.last.get().0 != hazard {
            let survival = hazard.map_or(Probability::ONE, |hazard| hazard.survival(self.log_time));
            self.last.set((hazard, survival));
        }
        self.last.get().1
    }
}
