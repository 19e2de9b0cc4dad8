//! A question compiled into one diagram over the caller's components.

use std::borrow::Cow;

use netrel_bdd::{Budget, Diagram, Lease};
use netrel_graph::{
    Component, EdgeId, Graph, Network, Probability, Subgraph, VertexId, try_each_valid_block,
};
use netrel_ordering::Order;

use super::{
    exact::{Need, refuse_if_hopeless},
    order,
};
use crate::{
    AnalysisError, Options,
    engine::{
        approach::{Algorithm, Approach},
        compiled::{Compiled, Layered},
        frontier::Frontier,
        problem::{Chances, Ordered, Topology},
        rewriting::Rewriting,
        risks::Risks,
    },
};

/// A part with no more slots than this has too few states to be worth a forecast or a cap.
const NARROW: usize = 4;
/// About what a part takes besides its edges, and how many parts fit into what the program may take.
const BLOCK_BYTES: usize = 800;
const FREE_BLOCKS: usize = 1 << 12;
/// The mass that truncation gives a state with one component too many. It is far from underflow.
const EXCESS_MASS: f64 = 1e-280;
const FIRST_CAP: usize = 64;

/// Orders the edges of a block with these terminals.
type Search<'a> = dyn Fn(&Graph, &[VertexId]) -> Result<Vec<EdgeId>, AnalysisError> + 'a;

/// A question split into independent parts and ordered, ready to be compiled.
pub(crate) struct DiagramPlan {
    /// Each part's sweep, with the ids that its components have for the caller.
    parts: Vec<(Frontier, Subgraph)>,
    _memory: Option<Lease>,
    connected: bool,
    /// The states that the wide parts are forecast to visit.
    forecast: f64,
    pub(super) order_name: Cow<'static, str>,
}

/// The exact diagram, laid out for passes. Components for which `can_fail` is false are taken to be up.
pub(crate) fn layered(
    network: &Network,
    terminals: &[VertexId],
    can_fail: &dyn Fn(Component) -> bool,
    options: &Options,
    budget: &Budget,
) -> Result<Layered, AnalysisError> {
    let rewriting = Rewriting::between(network, terminals)?;
    let plan = DiagramPlan::of_rewriting(&rewriting, can_fail, options, budget)?;
    Ok(Layered::of_members(plan.compile_unless_hopeless(budget)?, &rewriting, can_fail, budget)?)
}

impl DiagramPlan {
    /// Up to this size, [`compile_near`](Self::compile_near) truncates the diagram.
    pub(crate) const NEAR: usize = 12;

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
            order::order(&Order::Auto, graph, terminals, terminals[0], budget)
        };
        Self::searched(topology, can_fail, &search, options, budget)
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
    pub(super) fn is_far_too_wide(
        graph: &Graph,
        terminals: &[VertexId],
        options: &Options,
        budget: &Budget,
    ) -> Result<bool, AnalysisError> {
        if !options.order.is_auto() || graph.edge_count() <= order::FEW_EDGES {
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
                order::forecast(ordered.part.graph(), &ordered.terminals, &ordered.order)?;
            let plan = Self::of_ordered(ordered, can_fail, &risks);
            let forecast = forecast.total_states() * plan.parts[0].0.risk_factor();
            return Ok(Self { forecast, order_name, ..plan });
        }
        budget.report("ordering", 0, None, 0)?;
        let (mut parts, mut states, mut memory) = (Vec::new(), 0.0, budget.lease());
        let mut decided = vec![false; graph.vertex_count()];
        let connected = try_each_valid_block(graph, terminals, |block| {
            let (part, terminals) = (block.subgraph(), block.terminals());
            let order = search(part.graph(), terminals)?;
            // A vertex that blocks share is a variable of the first of them only.
            let frontier =
                Frontier::new(part.graph(), terminals, &order, |component| {
                    match original(part, component) {
                        Component::Vertex(vertex) if decided[vertex.index()] => false,
                        component => can_fail(component),
                    }
                });
            for terminal in terminals {
                decided[part.vertices()[terminal.index()].index()] = true;
            }
            if frontier.width() > NARROW {
                states += order::forecast(part.graph(), terminals, &order)?.total_states();
            }
            // Many small blocks take far more for each edge than the network itself does.
            memory
                .resize(memory.bytes() + if parts.len() < FREE_BLOCKS { 0 } else { BLOCK_BYTES })?;
            parts.push((frontier, part.clone()));
            Ok::<_, AnalysisError>(())
        })?;
        Ok(Self { parts, _memory: Some(memory), connected, forecast: states, order_name })
    }

    pub(crate) fn of_ordered(
        ordered: Ordered,
        can_fail: &dyn Fn(Component) -> bool,
        risks: &Risks,
    ) -> Self {
        let Ordered { part, terminals, order, .. } = ordered;
        let local = |stand_in: &VertexId| VertexId::new(part.vertices().len() + stand_in.index());
        let risks_of = |c| risks.of(original(&part, c)).iter().map(local).collect();
        let frontier = Frontier::with_risks(
            part.graph(),
            &terminals,
            &order,
            |c| can_fail(original(&part, c)),
            risks_of,
        );
        Self {
            _memory: None,
            parts: vec![(frontier, part)],
            connected: true,
            forecast: 0.0,
            order_name: "listed".into(),
        }
    }

    fn widest(&self) -> Option<&(Frontier, Subgraph)> {
        self.parts.iter().max_by_key(|(frontier, _)| frontier.width())
    }

    pub(super) fn approach(&self) -> Approach {
        let tested = self
            .widest()
            .into_iter()
            .flat_map(|(frontier, part)| frontier.variables().map(|c| original(part, c)));
        let edges = tested.filter_map(|component| match component {
            Component::Edge(edge) => Some(edge),
            Component::Vertex(_) => None,
        });
        Approach::new(Algorithm::Bdd, self.width(), self.order_name.clone(), edges)
    }

    /// The most vertices that any state holds.
    pub(crate) fn width(&self) -> usize {
        self.widest().map_or(0, |(frontier, _)| frontier.width())
    }

    /// About how many states an exact compilation visits. Directions and failing vertices add more.
    pub(crate) fn forecast(&self) -> f64 {
        self.forecast
    }

    /// The levels on which states can be many.
    pub(crate) fn wide_levels(&self) -> usize {
        let wide = self
            .parts
            .iter()
            .filter(|(frontier, _)| frontier.width() > NARROW || frontier.risk_factor() > 1.0);
        wide.map(|(frontier, _)| frontier.variables().len()).sum()
    }

    /// As [`compile`](Self::compile), but does not fill the memory to learn that it is too small.
    pub(crate) fn compile_unless_hopeless(
        &self,
        budget: &Budget,
    ) -> Result<Compiled, AnalysisError> {
        if let Some((widest, _)) = self.widest() {
            let even = Probability::from_p(0.5)?;
            refuse_if_hopeless(Need::Diagram(self.forecast), widest, &|_| even, budget)?;
        }
        self.compile(budget)
    }

    pub(crate) fn compile(&self, budget: &Budget) -> Result<Compiled, AnalysisError> {
        self.assemble(budget, |frontier, _| Ok(frontier.compile(budget)?))
    }

    /// Keeps only the `cap` likeliest states of each level, and counts the others as working.
    /// If any were dropped, it also returns a limit on the probability of all of them.
    pub(crate) fn compile_heaviest(
        &self,
        chances: &Chances<'_>,
        cap: usize,
        budget: &Budget,
    ) -> Result<(Compiled, Option<f64>), AnalysisError> {
        let mut undecided = None;
        let compiled = self.assemble(budget, |frontier, part| {
            let (diagram, dropped) =
                frontier.compile_heaviest(&|c| chances(original(part, c)), cap, budget)?;
            if let Some(dropped) = dropped {
                undecided = Some(f64::min(undecided.unwrap_or(0.0) + dropped, 1.0));
            }
            Ok(diagram)
        })?;
        Ok((compiled, undecided))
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
        let mut cap = FIRST_CAP;
        loop {
            let (compiled, dropped) = self.compile_heaviest(&|_| chance, cap, budget)?;
            if dropped.is_none_or(|mass| mass < lightest) {
                return Ok(compiled);
            }
            cap = cap.saturating_mul(4);
        }
    }

    fn assemble(
        &self,
        budget: &Budget,
        mut compile: impl FnMut(&Frontier, &Subgraph) -> Result<Diagram, AnalysisError>,
    ) -> Result<Compiled, AnalysisError> {
        let (mut diagrams, mut variables, mut lease) = (Vec::new(), Vec::new(), budget.lease());
        for (frontier, part) in &self.parts {
            let diagram = compile(frontier, part)?;
            lease.resize(lease.bytes() + diagram.node_count() * size_of::<netrel_bdd::Node>())?;
            diagrams.push(diagram);
            variables.extend(frontier.variables().map(|component| original(part, component)));
        }
        let diagram = match diagrams.len() {
            0 => Diagram::constant(self.connected, 0),
            1 => diagrams.swap_remove(0),
            _ => Diagram::conjunction(&diagrams, budget)?,
        };
        Ok(Compiled { diagram, variables })
    }
}

/// Beyond the part's own vertices come the stand-ins of risks.
fn original(part: &Subgraph, component: Component) -> Component {
    match component {
        Component::Edge(edge) => part.edges()[edge.index()].into(),
        Component::Vertex(vertex) => match vertex.index().checked_sub(part.vertices().len()) {
            Some(stand_in) => VertexId::new(stand_in).into(),
            None => part.vertices()[vertex.index()].into(),
        },
    }
}
