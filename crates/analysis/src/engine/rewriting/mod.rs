//! The caller's network as the algorithms take it, and the way back to the caller's ids.
//!
//! The algorithms know one source, and *variables*: edges and vertices that fail independently.
//! Three things have to be rewritten for them. The caller's edges and vertices keep their ids, and
//! what is added follows them, in this order:
//!
//! - Each shared risk gets a [stand-in](super::risks).
//! - Each [segment](merging) becomes one variable, which is up when all of its members are.
//! - Several sources become one more vertex, the *root*, with a perfect edge to each.

mod merging;

use std::borrow::Cow;

use netrel_graph::{Component, EdgeId, Ends, Graph, Network, Probability, VertexId};

use merging::Merging;

use super::{
    approach::Approach,
    by_component::ByComponent,
    connection::Connection,
    customers::{distinct_sources, rates},
    double::Double,
    problem::{
        Customer, Problem, distinct, distinct_terminals, ends, others_working, probabilities,
    },
    risks::{Risks, risk_count},
};
use crate::{AnalysisError, Options, options::OrderSource};

pub(crate) struct Rewriting<'a> {
    pub(crate) network: &'a Network,
    /// The caller's vertices and the risks' stand-ins, counted together.
    own_vertices: usize,
    /// `None` if the network has no devices.
    merging: Option<Merging>,
    /// The vertices that the root feeds. If there are none, there is no root.
    fed: Vec<VertexId>,
    /// Distinct. The first has to reach the others.
    pub(crate) terminals: Vec<VertexId>,
}

impl<'a> Rewriting<'a> {
    fn new(network: &'a Network) -> Self {
        let own_vertices = network.vertex_count() + risk_count(network);
        let merging = network.has_devices().then(|| Merging::new(network, own_vertices));
        Self { network, own_vertices, merging, fed: Vec::new(), terminals: Vec::new() }
    }

    /// For the question whether the first of `terminals` reaches the others.
    pub(crate) fn between(
        network: &'a Network,
        terminals: &[VertexId],
    ) -> Result<Self, AnalysisError> {
        let this = Self::new(network);
        Ok(Self { terminals: this.images(distinct_terminals(network, terminals)?), ..this })
    }

    /// For the question what `sources` supply. The root is its only terminal.
    pub(crate) fn fed_by(
        network: &'a Network,
        sources: &[VertexId],
    ) -> Result<Self, AnalysisError> {
        let mut this = Self::new(network);
        this.terminals = vec![VertexId::new(this.vertex_count())];
        this.fed = this.images(distinct_sources(network, sources)?);
        Ok(this)
    }

    pub(crate) fn of_connection(
        network: &'a Network,
        connection: &Connection,
    ) -> Result<Self, AnalysisError> {
        let Some(sources) = &connection.sources else {
            return Self::between(network, connection.terminals());
        };
        let terminals = distinct_terminals(network, connection.terminals())?;
        let mut this = Self::fed_by(network, sources)?;
        if this.fed.len() == 1 {
            this.terminals = std::mem::take(&mut this.fed);
        }
        let all = this.terminals.iter().copied().chain(this.images(terminals));
        this.terminals = distinct(all, this.vertex_count());
        Ok(this)
    }

    fn vertex_count(&self) -> usize {
        let added = self.merging.as_ref().map_or(0, Merging::stand_ins);
        self.own_vertices + added + usize::from(!self.fed.is_empty())
    }

    /// The vertex that is supplied just when the caller's `vertex` is.
    pub(crate) fn image(&self, vertex: VertexId) -> VertexId {
        self.merging.as_ref().map_or(vertex, |merging| merging.image(vertex))
    }

    /// Those of some distinct vertices, without repeats.
    fn images(&self, vertices: Vec<VertexId>) -> Vec<VertexId> {
        let Some(merging) = &self.merging else { return vertices };
        distinct(vertices.into_iter().map(|vertex| merging.image(vertex)), self.own_vertices)
    }

    pub(crate) fn customer(&self, vertex: VertexId, demand: f64) -> Customer {
        Customer { vertex: self.image(vertex), demand, count: 0.0 }
    }

    pub(crate) fn graph(&self) -> Graph {
        let merged = |ends: Ends| match ends.map(|end| self.image(end)) {
            inside if inside.is_loop() && !ends.is_loop() => {
                Ends::new(inside.source(), inside.source(), false)
            }
            ends => ends,
        };
        // Whatever reaches the root is supplied already, so its edges need no direction.
        let feeds = self.fed.iter().map(|&source| Ends::new(self.terminals[0], source, false));
        Graph::new(self.vertex_count(), ends(self.network).map(merged).chain(feeds).collect())
    }

    pub(crate) fn risks(&self) -> Risks {
        let mut risks = self.merging.as_ref().map(Merging::risks).unwrap_or_default();
        let first = self.network.vertex_count();
        for (id, risk) in self.network.risks().take(self.own_vertices - first) {
            let stand_in = VertexId::new(first + id.index());
            match &self.merging {
                None => risk.members().for_each(|member| risks.add(member, stand_in)),
                Some(merging) => {
                    merging.struck(risk.members()).for_each(|part| risks.add(part, stand_in));
                }
            }
        }
        risks
    }

    /// The question with the network's own probabilities. It has no customers or rates yet.
    pub(crate) fn problem(&self) -> Result<Problem, AnalysisError> {
        let chances = self.gather(probabilities(self.network)?, Probability::ONE, all_working);
        let mut problem = Problem::whole(self.graph(), self.terminals.clone(), chances);
        problem.origins.truncate(self.network.edge_count());
        if self.merging.is_some() || !self.fed.is_empty() {
            let all = problem.chances.iter().map(|(component, _)| component);
            problem.constants = all.filter(|c| self.members(c).is_empty()).collect();
        }
        Ok(Problem { risks: self.risks(), ..problem })
    }

    /// Each variable's failures in a year, if everything that can fail has a rate.
    pub(crate) fn rates(&self) -> Option<ByComponent<f64>> {
        Some(self.gather(rates(self.network)?, 0.0, |rates| rates.sum()))
    }

    /// Which variables can fail, if just these of the caller's components and risks can.
    pub(crate) fn fallible(&self, can_fail: &dyn Fn(Component) -> bool) -> ByComponent<bool> {
        let mut own = ByComponent::default();
        own.reset([self.own_vertices, self.network.edge_count()], false);
        self.gather(own.map(|c, _| can_fail(c)), false, |flags| flags.fold(false, |a, b| a | b))
    }

    /// A value for each variable, from those of its members. What has no members gets `neutral`.
    fn gather<T: Copy>(
        &self,
        mut values: ByComponent<T>,
        neutral: T,
        combine: impl Fn(&mut dyn Iterator<Item = T>) -> T,
    ) -> ByComponent<T> {
        values.vertices.resize(self.vertex_count(), neutral);
        values.edges.resize(self.network.edge_count() + self.fed.len(), neutral);
        if self.merging.is_none() {
            return values;
        }
        values.map(|variable, _| match self.members(&variable) {
            [] => neutral,
            &[only] => values[only],
            members => combine(&mut members.iter().map(|&member| values[member])),
        })
    }

    pub(crate) fn has_segments(&self) -> bool {
        self.merging.is_some()
    }

    /// The caller's components, or the risk's stand-in, that are all up when `variable` is.
    pub(crate) fn members<'s>(&'s self, variable: &'s Component) -> &'s [Component] {
        let is_own = self.network.check(*variable).is_ok();
        let is_risk = matches!(variable, Component::Vertex(vertex)
            if (self.network.vertex_count()..self.own_vertices).contains(&vertex.index()));
        match &self.merging {
            Some(merging) if !is_risk => merging.members(*variable),
            _ if is_own || is_risk => std::slice::from_ref(variable),
            _ => &[],
        }
    }

    /// A value for each of the caller's components and risks, from that of its variable.
    /// `share` also gets the member's own chance of working, and that of all the other members.
    pub(crate) fn lift<T: Copy>(
        &self,
        mut values: ByComponent<T>,
        share: impl Fn(T, [Probability; 2]) -> T,
    ) -> Result<ByComponent<T>, AnalysisError> {
        if self.merging.is_some() {
            let chances = probabilities(self.network)?;
            for (variable, value) in values.clone().iter() {
                let members = self.members(&variable);
                let others = others_working(members.iter().map(|&member| chances[member]));
                for (&member, others) in members.iter().zip(others) {
                    values[member] = share(value, [chances[member], others]);
                }
            }
        }
        values.truncate([self.own_vertices, self.network.edge_count()]);
        Ok(values)
    }

    /// The caller's options, checked, with their root and listed order rewritten too.
    pub(crate) fn options<'o>(
        &self,
        options: &'o Options,
    ) -> Result<Cow<'o, Options>, AnalysisError> {
        options.check(self.network)?;
        let mut rewritten = options.showing(self.network);
        if let Some(root) = options.root.filter(|_| self.merging.is_some()) {
            rewritten.to_mut().root = Some(self.image(root));
        }
        if let (OrderSource::Listed(edges), false) = (&options.order, self.fed.is_empty()) {
            options.order.ranks(&self.network.graph())?;
            let feeds = (self.network.edge_count()..).take(self.fed.len()).map(EdgeId::new);
            rewritten.to_mut().order = OrderSource::Listed(feeds.chain(edges.to_vec()).collect());
        }
        Ok(rewritten)
    }

    /// Leaves only the caller's edges in an order.
    pub(crate) fn restore(&self, approach: &mut Approach) {
        approach.keep_edges_below(self.network.edge_count());
    }
}

/// The chance that independent parts all work. It is found with twice the digits, so that certified
/// bounds can count one rounding for a segment of any size.
fn all_working(chances: &mut dyn Iterator<Item = Probability>) -> Probability {
    let (mut working, mut failing) = (Double::ONE, Double::ZERO);
    for chance in chances {
        let [p, q] = if chance.q() <= chance.p() {
            [Double::complement_of(chance.q()), chance.q().into()]
        } else {
            [chance.p().into(), Double::complement_of(chance.p())]
        };
        (working, failing) = (working * p, failing + working * q);
    }
    // The two add up to 1, so their ratio is valid.
    Probability::from_ratio(working.head, failing.head).unwrap_or(Probability::ZERO)
}
