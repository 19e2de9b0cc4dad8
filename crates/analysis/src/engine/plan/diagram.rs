//! How a question is split and ordered for a diagram, and how much of that is compiled.

use netrel_bdd::Budget;
use netrel_graph::{Component, EdgeId, Graph, Probability, VertexId, try_each_valid_block};
use netrel_ordering::Order;

use super::{
    job::Job,
    order,
    refiners::sweep::refuse_if_hopeless,
    tuning::{
        BLOCK_BYTES, DIAGRAM_STATE_COST, EXCESS_MASS, FIRST_DIAGRAM_CAP, FREE_COMPONENTS, GROWTH,
        NEAR_SIZE, QUICK_SEARCH_EDGES, SLIM_FRONTIER,
    },
};
use crate::{
    AnalysisError, Options,
    engine::{
        approach::Approach,
        compiled::{Compiled, DiagramPlan, Layered},
        frontier::Frontier,
        orders,
        problem::{Problem, Topology},
        rewriting::Rewriting,
    },
};

/// Orders the edges of a block with these terminals.
type Search<'a> = dyn Fn(&Graph, &[VertexId]) -> Result<Vec<EdgeId>, AnalysisError> + 'a;

/// The exact diagram, laid out for passes. Components for which `can_fail` is false are taken to be up.
pub(crate) fn layered(
    rewriting: &Rewriting<'_>,
    can_fail: &dyn Fn(Component) -> bool,
    options: &Options,
    budget: &Budget,
) -> Result<(Layered, Approach), AnalysisError> {
    let plan = DiagramPlan::of_rewriting(rewriting, can_fail, options, budget)?;
    let compiled = plan.compile_unless_hopeless(budget)?;
    Ok((Layered::of_members(compiled, rewriting, can_fail, budget)?, plan.approach()))
}

impl DiagramPlan {
    /// Up to this size, [`compile_near`](Self::compile_near) truncates the diagram.
    pub(crate) const NEAR: usize = NEAR_SIZE;

    /// `can_fail` is asked about the caller's components and the stand-ins of the caller's risks.
    pub(crate) fn of_rewriting(
        rewriting: &Rewriting<'_>,
        can_fail: &dyn Fn(Component) -> bool,
        options: &Options,
        budget: &Budget,
    ) -> Result<Self, AnalysisError> {
        let (graph, risks) = (&rewriting.graph(), &rewriting.risks());
        let topology = Topology { graph, terminals: &rewriting.terminals, risks };
        let fallible = rewriting.fallible(can_fail);
        Self::new(topology, &|c| fallible[c], &*rewriting.options(options)?, budget)
    }

    /// The automatic order goes block by block. Any other is followed to the letter.
    pub(super) fn new(
        topology: Topology<'_>,
        can_fail: &dyn Fn(Component) -> bool,
        options: &Options,
        budget: &Budget,
    ) -> Result<Self, AnalysisError> {
        let search = |graph: &Graph, terminals: &[VertexId]| {
            orders::order(&Order::Auto, graph, terminals, terminals[0], budget)
        };
        Self::searched(topology, can_fail, &search, options, budget)
    }

    /// The plan, unless it would have more than so many `states`.
    pub(super) fn within(
        problem: &Problem,
        can_fail: &dyn Fn(Component) -> bool,
        states: f64,
        Job { options, budget, .. }: &Job<'_>,
    ) -> Result<Option<Self>, AnalysisError> {
        let (graph, insists) = (&problem.graph, states.is_infinite());
        if states == 0.0
            || !insists && Self::is_far_too_wide(graph, &problem.terminals, options, budget)?
        {
            return Ok(None);
        }
        let (plan, even) =
            (Self::new(problem.topology(), can_fail, options, budget)?, Probability::from_p(0.5)?);
        // No forecast holds for one-way edges, so a sweep that stops at its cap has to tell.
        let is_doubtful =
            |own: &&Frontier| plan.forecast * own.excess(graph.is_directed(), false) > states;
        for frontier in plan.sweeps().filter(is_doubtful).filter(|_| plan.forecast <= states) {
            let cap = states / DIAGRAM_STATE_COST / frontier.variables().len() as f64;
            if frontier.sum_within(&|_| even, cap as usize, budget)?.is_none() {
                return Ok(None);
            }
        }
        Ok((plan.forecast <= states).then_some(plan))
    }

    /// A plan in which everything can fail, with no more search than a truncated diagram is worth.
    pub(super) fn for_truncation(
        topology: Topology<'_>,
        options: &Options,
        budget: &Budget,
    ) -> Result<Self, AnalysisError> {
        let search =
            |graph: &Graph, terminals: &[VertexId]| order::for_truncation(graph, terminals, budget);
        Self::searched(topology, &|_| true, &search, options, budget)
    }

    /// Whether some block is so wide that no search would bring the exact diagram within reach.
    fn is_far_too_wide(
        graph: &Graph,
        terminals: &[VertexId],
        options: &Options,
        budget: &Budget,
    ) -> Result<bool, AnalysisError> {
        if !options.order.is_auto() || graph.edge_count() <= QUICK_SEARCH_EDGES {
            return Ok(false);
        }
        let mut is_too_wide = false;
        try_each_valid_block(graph, terminals, |block| {
            is_too_wide = is_too_wide
                || order::is_far_too_wide(block.subgraph().graph(), block.terminals(), budget)?;
            Ok::<_, AnalysisError>(())
        })?;
        Ok(is_too_wide)
    }

    fn searched(
        Topology { graph, terminals, risks }: Topology<'_>,
        can_fail: &dyn Fn(Component) -> bool,
        search: &Search<'_>,
        options: &Options,
        budget: &Budget,
    ) -> Result<Self, AnalysisError> {
        let order_name = options.order.name();
        // Blocks that share a risk are not independent.
        let risks = risks.only(can_fail);
        if !(options.simplify && options.order.is_auto() && risks.is_empty())
            || terminals.len() == 1
        {
            let ordered = order::ordered(graph, terminals, options, budget)?;
            let forecast =
                orders::forecast(ordered.part.graph(), &ordered.terminals, &ordered.order)?;
            let mut plan = Self::of_ordered(ordered, can_fail, &risks);
            let excess: f64 = plan.sweeps().map(Frontier::risk_factor).product();
            (plan.forecast, plan.order_name) = (forecast.total_states() * excess, order_name);
            return Ok(plan);
        }
        budget.report("ordering", 0, None, 0)?;
        let (mut plan, mut memory) = (Self::empty(order_name), budget.lease());
        let mut decided = vec![false; graph.vertex_count()];
        plan.is_connected = try_each_valid_block(graph, terminals, |block| {
            let (part, terminals) = (block.subgraph(), block.terminals());
            let order = search(part.graph(), terminals)?;
            if plan.add_block(part, terminals, &order, can_fail, &mut decided) > SLIM_FRONTIER {
                plan.forecast += orders::forecast(part.graph(), terminals, &order)?.total_states();
            }
            // Many small blocks take far more for each edge than the network itself does.
            let bytes = plan.sweeps().len().saturating_sub(FREE_COMPONENTS / 4) * BLOCK_BYTES;
            Ok::<_, AnalysisError>(memory.resize(bytes)?)
        })?;
        plan.memory = Some(memory);
        Ok(plan)
    }

    /// The levels on which states can be many.
    pub(crate) fn wide_levels(&self) -> usize {
        let wide = self
            .sweeps()
            .filter(|frontier| frontier.width() > SLIM_FRONTIER || frontier.risk_factor() > 1.0);
        wide.map(|frontier| frontier.variables().len()).sum()
    }

    /// As [`compile`](Self::compile), but does not fill the memory to learn that it is too small.
    pub(crate) fn compile_unless_hopeless(
        &self,
        budget: &Budget,
    ) -> Result<Compiled, AnalysisError> {
        if let Some(widest) = self.sweeps().max_by_key(|frontier| frontier.width()) {
            let even = Probability::from_p(0.5)?;
            refuse_if_hopeless(self.forecast, widest, &|_| even, budget)?;
        }
        self.compile(budget)
    }

    /// A diagram that is right for every state that differs in at most `max_size` components from
    /// the one in which all are `up`, or all are down.
    ///
    /// Differing is made so rare that each such state outweighs all larger ones together.
    /// If less than the mass of one was dropped, then none of them was.
    pub(crate) fn compile_near(
        &self,
        up: bool,
        max_size: usize,
        budget: &Budget,
    ) -> Result<Compiled, AnalysisError> {
        if max_size > Self::NEAR {
            return self.compile_unless_hopeless(budget);
        }
        let rare = EXCESS_MASS.powf(1.0 / (max_size + 1) as f64);
        let chance = if up { Probability::from_q(rare) } else { Probability::from_p(rare) }?;
        let lightest = 0.5 * rare.powf(max_size as f64);
        let mut cap = FIRST_DIAGRAM_CAP;
        loop {
            let (compiled, dropped) = self.compile_heaviest(&|_| chance, cap, budget)?;
            if dropped.is_none_or(|mass| mass < lightest) {
                return Ok(compiled);
            }
            cap = cap.saturating_mul(GROWTH as usize);
        }
    }
}
