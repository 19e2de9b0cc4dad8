//! One diagram over the caller's components, from a sweep of each independent block.

use std::borrow::Cow;

use netrel_bdd::{Budget, Diagram, Lease};
use netrel_graph::{Component, EdgeId, Subgraph, VertexId};

use super::layered::Compiled;
use crate::{
    AnalysisError,
    engine::{
        approach::{Algorithm, Approach},
        frontier::Frontier,
        problem::{Chances, Ordered},
        risks::Risks,
    },
};

/// A question split into independent parts and ordered, ready to be compiled.
pub(crate) struct DiagramPlan {
    /// Each part's sweep, with the ids that its components have for the caller.
    parts: Vec<(Frontier, Subgraph)>,
    pub(crate) memory: Option<Lease>,
    pub(crate) is_connected: bool,
    /// About how many states an exact compilation visits. Directions and failing vertices add more.
    pub(crate) forecast: f64,
    pub(crate) order_name: Cow<'static, str>,
}

impl DiagramPlan {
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
        Self { parts: vec![(frontier, part)], ..Self::empty("listed".into()) }
    }

    pub(crate) fn empty(order_name: Cow<'static, str>) -> Self {
        Self { parts: Vec::new(), memory: None, is_connected: true, forecast: 0.0, order_name }
    }

    /// Adds a block, and returns its width. A vertex that blocks share is a variable of the first of
    /// them only, which marks it as `decided`.
    pub(crate) fn add_block(
        &mut self,
        part: &Subgraph,
        terminals: &[VertexId],
        order: &[EdgeId],
        can_fail: &dyn Fn(Component) -> bool,
        decided: &mut [bool],
    ) -> usize {
        let is_variable = |component| match original(part, component) {
            Component::Vertex(vertex) if decided[vertex.index()] => false,
            component => can_fail(component),
        };
        let frontier = Frontier::new(part.graph(), terminals, order, is_variable);
        for terminal in terminals {
            decided[part.vertices()[terminal.index()].index()] = true;
        }
        let width = frontier.width();
        self.parts.push((frontier, part.clone()));
        width
    }

    pub(crate) fn sweeps(&self) -> impl ExactSizeIterator<Item = &Frontier> {
        self.parts.iter().map(|(frontier, _)| frontier)
    }

    fn widest(&self) -> Option<&(Frontier, Subgraph)> {
        self.parts.iter().max_by_key(|(frontier, _)| frontier.width())
    }

    pub(crate) fn approach(&self) -> Approach {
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
            0 => Diagram::constant(self.is_connected, 0),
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
