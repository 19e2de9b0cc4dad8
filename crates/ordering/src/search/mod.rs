//! The automatic order: a search whose effort follows the cost of the sweep that it saves.

mod beam;
mod greedy;
mod skeleton;

use netrel_graph::{EdgeId, Graph, VertexId};

use crate::{Heuristic, OrderRequest, predict::StateModel};
use beam::Beam;
use skeleton::Skeleton;

/// Sweeping this many states takes as long as one unit of the beam's work.
const STATES_PER_WORK: f64 = 2.0;
/// The most work that one beam may do: about a second.
const MAX_WORK: f64 = 1.5e8;
/// The most steps that one beam may remember, and the most work that it may do on one step.
/// Together they hold its memory to about 12 MiB.
const MAX_TRAIL: usize = 1 << 20;
const MAX_STEP_WORK: f64 = 1.5e5;

/// If a beam this wide has not saved about a tenth of the greedy order's states, the graph is
/// likely to be regular, and wider beams get much less time.
const FAIR_WIDTH: usize = 32;
const FAIR_GAIN: f64 = 0.1;

/// The search behind [`Order::Auto`](crate::Order::Auto), with its settings laid open.
///
/// Trees and chains are set aside, and the remaining vertices are ordered greedily. Then ever
/// wider beams look for an order with fewer predicted states, for as long as the next beam would
/// cost less than the sweep. Time is linear in the size of a graph whose frontier is bounded.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct BeamSearch {
    effort: f64,
    max_states: f64,
    seed: u64,
}

impl BeamSearch {
    /// The settings with which [`Order::Auto`](crate::Order::Auto) orders a graph as a [`Heuristic`].
    /// They suit compiling a diagram. An analysis that is left to choose its own order spends less
    /// on the search, and tries other orders too.
    pub fn new() -> Self {
        Self { effort: 16.0, max_states: f64::INFINITY, seed: 0 }
    }

    /// How long the search may take, in units of the predicted time of one summing sweep.
    /// By default, 16.
    pub fn effort(self, effort: f64) -> Self {
        Self { effort, ..self }
    }

    /// Tells the search that the sweep will keep at most this many states on a level.
    pub fn max_states(self, states: usize) -> Self {
        Self { max_states: states as f64, ..self }
    }

    /// Breaks ties differently, to get other orders that are about as good. By default, 0.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }
}

impl Default for BeamSearch {
    fn default() -> Self {
        Self::new()
    }
}

/// An order with its predicted cost.
struct Candidate {
    edges: Vec<EdgeId>,
    /// The logarithm of the predicted states, which on wide graphs overflow a float.
    log_states: f64,
    /// The predicted states, where no level keeps more than the cap.
    capped_states: f64,
}

impl Candidate {
    fn or_better(self, other: Self) -> Self {
        if other.log_states < self.log_states { other } else { self }
    }
}

impl Heuristic for BeamSearch {
    fn name(&self) -> &'static str {
        "auto"
    }

    fn order(&self, request: &OrderRequest<'_>) -> Vec<EdgeId> {
        let graph = request.graph();
        let model = StateModel::new(request);
        let skeleton = Skeleton::new(graph, request.terminals());
        if skeleton.graph().vertex_count() <= 3 {
            return skeleton.edge_order(&skeleton.graph().vertices().collect::<Vec<_>>());
        }
        let rate = |edges: Vec<EdgeId>| {
            let (log_states, capped_states) = model.total(&edges, self.max_states);
            Candidate { edges, log_states, capped_states }
        };
        // Backwards, an order has the same frontiers but meets the terminals, and fills, otherwise.
        let better_way = |vertices: &[VertexId]| {
            let edges = skeleton.edge_order(vertices);
            rate(edges.iter().rev().copied().collect()).or_better(rate(edges))
        };
        let starts = outermost_first(skeleton.graph());
        let first = greedy::order(skeleton.graph(), starts[0]);
        let mut best = better_way(&first.vertices);
        let mut work_per_width = first.beam_work as f64;
        let (mut width, greedy_log_states) = (1, best.log_states);
        loop {
            let fruitless = width >= FAIR_WIDTH && best.log_states > greedy_log_states - FAIR_GAIN;
            let effort = if fruitless { self.effort / 16.0 } else { self.effort };
            let affordable = (effort * best.capped_states / STATES_PER_WORK)
                .min(MAX_WORK)
                .min(MAX_STEP_WORK * starts.len() as f64);
            let widest = ((affordable / work_per_width) as usize).min(MAX_TRAIL / starts.len());
            if widest < 2 * width || request.should_stop() {
                return best.edges;
            }
            width = widest.min(8 * width);
            let beam = Beam { skeleton: &skeleton, model: &model, width, seed: self.seed };
            let Some((vertices, work)) = beam.search(&starts, 2.0 * affordable, request) else {
                return best.edges;
            };
            best = best.or_better(better_way(&vertices));
            work_per_width = work / width as f64;
            // A small graph has few partial orders, and wider beams would find the same.
            if width.ilog2() as usize >= starts.len() {
                return best.edges;
            }
        }
    }
}

/// The vertices of a connected graph, those nearest the two ends of a long path first.
fn outermost_first(graph: &Graph) -> Vec<VertexId> {
    let from = |start| graph.breadth_first(&[start], |_, _| true);
    let last = |visit: &[VertexId]| visit[visit.len() - 1];
    let there = from(last(&from(VertexId::new(0))));
    let back = from(last(&there));
    let mut taken = vec![false; graph.vertex_count()];
    let alternating = there.into_iter().rev().zip(back.into_iter().rev()).flat_map(<[_; 2]>::from);
    alternating.filter(|vertex| !std::mem::replace(&mut taken[vertex.index()], true)).collect()
}
