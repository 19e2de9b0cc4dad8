//! A question compiled into one diagram over the caller's components.

use netrel_bdd::{Budget, Diagram};
use netrel_graph::{Component, Network, Probability, Subgraph, VertexId, valid_blocks};
use netrel_ordering::Order;

use super::order;
use crate::{
    AnalysisError, Options,
    engine::{
        compiled::{Compiled, Layered},
        frontier::Frontier,
        problem::{Chances, Ordered, distinct_terminals},
    },
};

/// A part with no more slots than this has too few states to be worth a forecast or a cap.
const NARROW: usize = 4;
/// Fewer bytes than any state takes while it is compiled.
const STATE_BYTES: f64 = 16.0;
/// A forecast this many times the budget is beyond doubt, if a short trial bears it out.
const HOPELESS_EXCESS: f64 = 100.0;
const TRIAL_STATES: usize = 1 << 10;
/// The mass that truncation gives a state with one component too many. It is far from underflow.
const EXCESS_MASS: f64 = 1e-280;
const FIRST_CAP: usize = 64;

/// A question split into independent parts and ordered, ready to be compiled.
pub(crate) struct DiagramPlan {
    /// Each part's sweep, with the ids that its components have for the caller.
    parts: Vec<(Frontier, Subgraph)>,
    connected: bool,
    /// The states that the wide parts are forecast to visit.
    forecast: f64,
}

/// The exact diagram, laid out for passes. Components for which `can_fail` is false are taken to be up.
pub(crate) fn layered(
    network: &Network,
    terminals: &[VertexId],
    can_fail: &dyn Fn(Component) -> bool,
    options: &Options,
    budget: &Budget,
) -> Result<Layered, AnalysisError> {
    options.check(network)?;
    let plan = DiagramPlan::new(network, terminals, can_fail, options, budget)?;
    Ok(Layered::new(plan.compile_unless_hopeless(budget)?, budget)?)
}

impl DiagramPlan {
    /// Up to this size, [`compile_near`](Self::compile_near) truncates the diagram.
    pub(crate) const NEAR: usize = 12;

    /// The automatic order goes block by block. Any other is followed to the letter.
    pub(crate) fn new(
        network: &Network,
        terminals: &[VertexId],
        can_fail: &dyn Fn(Component) -> bool,
        options: &Options,
        budget: &Budget,
    ) -> Result<Self, AnalysisError> {
        let terminals = distinct_terminals(network, terminals)?;
        if !(options.simplify && options.order.is_auto()) || terminals.len() == 1 {
            let ordered = order::ordered(network, &terminals, options, budget)?;
            let forecast =
                order::forecast(ordered.part.graph(), &ordered.terminals, &ordered.order)?
                    .total_states();
            return Ok(Self { forecast, ..Self::of_ordered(ordered, can_fail) });
        }
        budget.report("ordering", 0, None, 0)?;
        let Some(blocks) = valid_blocks(&network.graph(), &terminals) else {
            return Ok(Self { parts: Vec::new(), connected: false, forecast: 0.0 });
        };
        let (mut parts, mut states) = (Vec::with_capacity(blocks.len()), 0.0);
        let mut decided = vec![false; network.vertex_count()];
        for block in blocks {
            let (part, terminals) = (block.subgraph(), block.terminals());
            let order = order::order(&Order::Auto, part.graph(), terminals, terminals[0], budget)?;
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
            parts.push((frontier, part.clone()));
        }
        Ok(Self { parts, connected: true, forecast: states })
    }

    pub(crate) fn of_ordered(ordered: Ordered, can_fail: &dyn Fn(Component) -> bool) -> Self {
        let Ordered { part, terminals, order, .. } = ordered;
        let frontier =
            Frontier::new(part.graph(), &terminals, &order, |c| can_fail(original(&part, c)));
        Self { parts: vec![(frontier, part)], connected: true, forecast: 0.0 }
    }

    /// The most vertices that any state holds.
    pub(crate) fn width(&self) -> usize {
        self.parts.iter().map(|(frontier, _)| frontier.width()).max().unwrap_or(0)
    }

    /// About how many states an exact compilation visits. Directions and failing vertices add more.
    pub(crate) fn forecast(&self) -> f64 {
        self.forecast
    }

    /// The levels on which states can be many.
    pub(crate) fn wide_levels(&self) -> usize {
        let wide = self.parts.iter().filter(|(frontier, _)| frontier.width() > NARROW);
        wide.map(|(frontier, _)| frontier.variables().len()).sum()
    }

    /// As [`compile`](Self::compile), but does not fill the memory to learn that it is too small.
    pub(crate) fn compile_unless_hopeless(
        &self,
        budget: &Budget,
    ) -> Result<Compiled, AnalysisError> {
        if self.forecast * STATE_BYTES <= HOPELESS_EXCESS * budget.available_memory() as f64 {
            return self.compile(budget);
        }
        let (even, widest) = (Probability::from_p(0.5)?, self.width());
        self.assemble(budget, |frontier, _| {
            let cap = if frontier.width() == widest { TRIAL_STATES } else { usize::MAX };
            match frontier.compile_heaviest(&|_| even, cap, budget)? {
                (diagram, None) => Ok(diagram),
                (_, Some(_)) => Err(budget.out_of_memory().into()),
            }
        })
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

fn original(part: &Subgraph, component: Component) -> Component {
    match component {
        Component::Edge(edge) => part.edges()[edge.index()].into(),
        Component::Vertex(vertex) => part.vertices()[vertex.index()].into(),
    }
}
