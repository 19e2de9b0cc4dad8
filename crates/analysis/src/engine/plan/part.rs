//! An independent part of a question, put in order for the sweep.

use netrel_bdd::{Budget, sweep::Tally};
use netrel_graph::{EdgeId, Graph, Piece, VertexId};
use netrel_ordering::{BeamSearch, FrontierProfile, Heuristic, Order};

use super::{
    order,
    outwards::{CENTRES, outwards},
};
use crate::{
    AnalysisError, Options,
    engine::{
        enclosure::{Enclosure, linear_bounds},
        frontier::Frontier,
        problem::{Chances, Probabilities},
    },
    options::OrderSource,
};

/// The search for an order may take this share of the sweep's predicted time.
const SEARCH_EFFORT: f64 = 0.25;
/// What the first search assumes that bounds will keep on a level.
const FIRST_SEARCH_STATES: usize = 1 << 12;
/// Fewer bytes than any state takes in a table.
const STATE_BYTES: f64 = 32.0;
/// A forecast this many times the budget is beyond doubt, if a short trial bears it out.
const HOPELESS_EXCESS: f64 = 1e3;
const TRIAL_STATES: usize = 1 << 16;
/// The work that a state takes whatever its size, as a number of bytes.
const STATE_OVERHEAD: usize = 32;

pub(super) struct Part<'a> {
    graph: &'a Graph,
    terminals: &'a [VertexId],
    chances: Box<Chances<'a>>,
    /// Whether the order is ours to choose.
    free: bool,
    first_state_bytes: usize,
    pub(super) order: Vec<EdgeId>,
    pub(super) frontier: Frontier,
}

impl<'a> Part<'a> {
    /// `ranks` has the place of each of the caller's edges in an order that the caller listed.
    pub(super) fn of_piece(
        piece: &'a Piece,
        options: &Options,
        ranks: Option<&[usize]>,
        budget: &Budget,
    ) -> Result<Self, AnalysisError> {
        let (graph, terminals) = (piece.graph(), piece.terminals());
        let root =
            graph.vertices().find(|&vertex| Some(piece.original_vertex(vertex)) == options.root);
        let rank = |edge| ranks.map_or(0, |ranks| ranks[piece.original_edge(edge).index()]);
        let order = first_order(graph, terminals, root, rank, options, budget)?;
        Ok(Self::new(graph, terminals, Box::new(|c| piece.probability(c)), order, options))
    }

    pub(super) fn whole(
        graph: &'a Graph,
        terminals: &'a [VertexId],
        probabilities: &'a Probabilities,
        options: &Options,
        budget: &Budget,
    ) -> Result<Self, AnalysisError> {
        let ranks = options.order.ranks(graph)?;
        let rank = |edge: EdgeId| ranks.as_ref().map_or(0, |ranks| ranks[edge.index()]);
        let order = first_order(graph, terminals, options.root, rank, options, budget)?;
        Ok(Self::new(graph, terminals, Box::new(|c| probabilities[c]), order, options))
    }

    fn new(
        graph: &'a Graph,
        terminals: &'a [VertexId],
        chances: Box<Chances<'a>>,
        order: Vec<EdgeId>,
        options: &Options,
    ) -> Self {
        let frontier = Frontier::new(graph, terminals, &order, |c| !chances(c).is_one());
        Self {
            graph,
            terminals,
            chances,
            free: options.order.is_auto(),
            first_state_bytes: frontier.state_bytes(),
            order,
            frontier,
        }
    }

    pub(super) fn chances(&self) -> &Chances<'a> {
        self.chances.as_ref()
    }

    pub(super) fn linear_bounds(&self) -> Enclosure {
        linear_bounds(self.graph, self.terminals, self.chances())
    }

    pub(super) fn frontier_of(&self, order: &[EdgeId]) -> Frontier {
        Frontier::new(self.graph, self.terminals, order, |c| !(self.chances)(c).is_one())
    }

    /// The orders worth trying for a sweep that keeps `cap` states. None, if the caller chose one.
    pub(super) fn candidates(
        &self,
        cap: usize,
        budget: &Budget,
    ) -> Result<Vec<Vec<EdgeId>>, AnalysisError> {
        if !self.free {
            return Ok(Vec::new());
        }
        let search = BeamSearch::new().effort(SEARCH_EFFORT).max_states(cap).seed(cap as u64);
        let found = order::order(&search, self.graph, self.terminals, self.terminals[0], budget)?;
        let reversed = |order: &[_]| order.iter().rev().copied().collect();
        let mut orders = vec![self.order.clone(), reversed(&self.order)];
        if !orders.contains(&found) {
            orders.extend([reversed(&found), found]);
        }
        orders.extend(
            (self.terminals.len() <= CENTRES).then(|| outwards(self.graph, self.terminals)),
        );
        Ok(orders)
    }

    /// The states of `frontier` that take as long to sweep as `cap` of the first order's.
    pub(super) fn equivalent(&self, cap: usize, frontier: &Frontier) -> usize {
        let slowdown =
            (frontier.state_bytes() + STATE_OVERHEAD) / (self.first_state_bytes + STATE_OVERHEAD);
        cap.div_ceil(slowdown.max(1))
    }

    /// The states that an exact sweep is expected to hold: in all, and at most at once.
    pub(super) fn forecast(&self) -> Result<(f64, f64), AnalysisError> {
        let forecast = order::forecast(self.graph, self.terminals, &self.order)?;
        Ok((forecast.total_states(), forecast.peak_states()))
    }

    /// How many times more states than forecast to expect, for directions and failing vertices.
    pub(super) fn excess(&self) -> f64 {
        let vertices_fail = self.graph.vertices().any(|v| !(self.chances)(v.into()).is_one());
        let per_slot = if self.graph.is_directed() { 3.0 } else { 1.0 }
            * if vertices_fail { 1.25 } else { 1.0 };
        f64::powf(per_slot, self.frontier.width() as f64)
    }

    /// The exact answer.
    pub(super) fn sum(&self, budget: &Budget) -> Result<Tally, AnalysisError> {
        if self.forecast()?.1 * STATE_BYTES > HOPELESS_EXCESS * budget.available_memory() as f64 {
            let trial = self.frontier.sum_within(self.chances(), TRIAL_STATES, budget)?;
            let frontier = FrontierProfile::new(self.graph, &self.order)?.max();
            return trial.ok_or(AnalysisError::TooWide { frontier });
        }
        Ok(self.frontier.sum(self.chances(), budget)?)
    }
}

fn first_order(
    graph: &Graph,
    terminals: &[VertexId],
    root: Option<VertexId>,
    rank: impl Fn(EdgeId) -> usize,
    options: &Options,
    budget: &Budget,
) -> Result<Vec<EdgeId>, AnalysisError> {
    let run = |heuristic: &dyn Heuristic| {
        order::order(heuristic, graph, terminals, root.unwrap_or(terminals[0]), budget)
    };
    match &options.order {
        OrderSource::BuiltIn(Order::Auto) => {
            let cap = if options.exact {
                usize::MAX
            } else {
                FIRST_SEARCH_STATES.min(options.max_states)
            };
            run(&BeamSearch::new().effort(SEARCH_EFFORT).max_states(cap))
        }
        OrderSource::BuiltIn(order) => run(order),
        OrderSource::Heuristic(heuristic) => {
            let order = run(heuristic.as_ref())?;
            FrontierProfile::new(graph, &order)?;
            Ok(order)
        }
        OrderSource::Listed(_) => {
            let mut order = run(&Order::Given)?;
            order.sort_by_key(|&edge| rank(edge));
            Ok(order)
        }
    }
}
