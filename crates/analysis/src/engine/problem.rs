//! Checking what a caller asks, and laying it out for the algorithms.

use std::convert::Infallible;

use netrel_bdd::Odds;
use netrel_graph::{
    Component, EdgeId, Ends, Graph, Network, Piece, Probability, Subgraph, VertexId,
    try_each_valid_block,
};
use netrel_ordering::FrontierProfile;
use smallvec::SmallVec;

use super::{
    by_component::ByComponent,
    risks::{Risks, risk_probabilities},
};
use crate::AnalysisError;

/// Whether the first terminal reaches all the others: the input of every algorithm for bounds.
#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub(crate) graph: Graph,
    /// Distinct.
    pub(crate) terminals: Vec<VertexId>,
    pub(crate) chances: Probabilities,
    pub(crate) risks: Risks,
    /// The caller's edge behind each edge. The engine's own edges have none, and may be left off.
    pub(crate) origins: Vec<Option<EdgeId>>,
    /// The caller's vertex behind each vertex. It is empty while they have the same ids.
    pub(crate) vertex_origins: Vec<VertexId>,
    /// The perfect components that stand for nothing of the caller's, so that their effect is not sought.
    pub(crate) constants: Vec<Component>,
    /// If there are any, the question is how the one terminal supplies each, and only a tree answers it.
    pub(crate) customers: Vec<Customer>,
    /// The failures in a year, if frequencies are wanted. The engine's own components are left off.
    pub(crate) rates: ByComponent<f64>,
}

/// A problem without its probabilities, which is all that a diagram needs.
#[derive(Clone, Copy)]
pub(crate) struct Topology<'a> {
    pub(crate) graph: &'a Graph,
    pub(crate) terminals: &'a [VertexId],
    pub(crate) risks: &'a Risks,
}

/// A vertex whose supply is asked about.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Customer {
    pub(crate) vertex: VertexId,
    pub(crate) demand: f64,
    /// How many of the owner's customers it stands for, if they are counted.
    pub(crate) count: f64,
}

impl Problem {
    /// Leaves out the risks that never strike, for a question that does not ask what if they did.
    pub(crate) fn without_idle_risks(self) -> Self {
        Self { risks: self.risks.only(|stand_in| !self.chances[stand_in].is_one()), ..self }
    }

    pub(crate) fn topology(&self) -> Topology<'_> {
        Topology { graph: &self.graph, terminals: &self.terminals, risks: &self.risks }
    }

    /// Flags the vertices that are supplied when just the components with such chances work.
    pub(crate) fn supplied(&self, is_up: impl Fn(Probability) -> bool) -> Vec<bool> {
        self.graph.flags(&reached(&self.graph, self.terminals[0], |component| {
            self.risks.works(component, |c| is_up(self.chances[c]))
        }))
    }

    /// Whether the first terminal reaches all of them when just what is `up` is.
    pub(crate) fn connects(&self, up: impl Fn(Component) -> bool) -> bool {
        connects(&self.graph, &self.terminals, |component| self.risks.works(component, &up))
    }

    /// Makes a self-loop of each edge that lies on no route between terminals and customers.
    pub(crate) fn drop_dead_ends(&mut self) {
        let (graph, customers) =
            (&self.graph, self.customers.iter().map(|customer| customer.vertex));
        let matters = on_routes(
            graph,
            &distinct(self.terminals.iter().copied().chain(customers), graph.vertex_count()),
        );
        let edges = graph.edges().map(|(edge, ends)| {
            if matters[edge.into()] { ends } else { Ends::new(ends.source(), ends.source(), false) }
        });
        self.graph = Graph::new(graph.vertex_count(), edges.collect());
    }

    /// A graph whose components fail independently.
    pub(crate) fn whole(graph: Graph, terminals: Vec<VertexId>, chances: Probabilities) -> Self {
        let origins = graph.edges().map(|(edge, _)| Some(edge)).collect();
        Self {
            graph,
            terminals,
            chances,
            origins,
            vertex_origins: Vec::new(),
            risks: Risks::default(),
            constants: Vec::new(),
            customers: Vec::new(),
            rates: ByComponent::default(),
        }
    }

    /// A piece of this problem's reduction.
    pub(crate) fn piece(&self, piece: &Piece) -> Self {
        let graph = piece.graph().clone();
        let chances = ByComponent {
            edges: graph.edges().map(|(edge, _)| piece.probability(edge.into())).collect(),
            vertices: graph.vertices().map(|vertex| piece.probability(vertex.into())).collect(),
        };
        let origins =
            graph.edges().map(|(edge, _)| self.origin(piece.original_edge(edge))).collect();
        let vertex_origins =
            graph.vertices().map(|own| self.vertex_origin(piece.original_vertex(own))).collect();
        Self { origins, vertex_origins, ..Self::whole(graph, piece.terminals().to_vec(), chances) }
    }

    pub(crate) fn origin(&self, edge: EdgeId) -> Option<EdgeId> {
        *self.origins.get(edge.index())?
    }

    fn vertex_origin(&self, vertex: VertexId) -> VertexId {
        self.vertex_origins.get(vertex.index()).copied().unwrap_or(vertex)
    }

    /// The caller's edge or vertex. It holds for a problem that has not been contracted.
    pub(crate) fn origin_of(&self, component: Component) -> Option<Component> {
        match component {
            Component::Edge(edge) => self.origin(edge).map(Into::into),
            Component::Vertex(vertex) => Some(self.vertex_origin(vertex).into()),
        }
    }

    /// That of all customers.
    pub(crate) fn demand(&self) -> f64 {
        self.customers.iter().map(|customer| customer.demand).sum()
    }

    /// The demand at each vertex.
    pub(crate) fn demands(&self) -> Vec<f64> {
        let mut demands = vec![0.0; self.graph.vertex_count()];
        self.customers.iter().for_each(|own| demands[own.vertex.index()] += own.demand);
        demands
    }

    /// Keeps the customers that have demand and are neither always nor never supplied. Returns the
    /// demand of those that never are.
    pub(crate) fn keep_open_demand(&mut self) -> f64 {
        let (ever, always) =
            (self.supplied(|chance| !chance.is_zero()), self.supplied(Probability::is_one));
        let never = self
            .customers
            .extract_if(.., |own| !ever[own.vertex.index()])
            .map(|own| own.demand)
            .sum();
        self.customers.retain(|own| own.demand > 0.0 && !always[own.vertex.index()]);
        never
    }

    /// How often in a year a component would be repaired while it is down, or 0 if it has no rate.
    pub(crate) fn repair_rate(&self, component: Component) -> f64 {
        let (rate, chance) = (self.rates.get(component).unwrap_or(0.0), self.chances[component]);
        if rate > 0.0 && chance.q() > 0.0 { rate * chance.p() / chance.q() } else { 0.0 }
    }

    pub(crate) fn fastest_repair(&self) -> f64 {
        self.rates.iter().map(|(own, _)| self.repair_rate(own)).fold(0.0, f64::max)
    }

    /// The question whether one of its customers is supplied.
    pub(crate) fn for_customer(&self, place: usize) -> Self {
        let terminals = vec![self.terminals[0], self.customers[place].vertex];
        Self { terminals, customers: Vec::new(), ..self.clone() }
    }

    /// The chance that all terminals are up themselves.
    pub(crate) fn terminals_up(&self) -> Probability {
        self.terminals.iter().fold(Probability::ONE, |all, &own| all.and(self.chances[own.into()]))
    }

    pub(crate) fn with_terminals_up(&self) -> Self {
        let mut problem = self.clone();
        self.terminals.iter().for_each(|&own| problem.chances[own.into()] = Probability::ONE);
        problem
    }

    pub(crate) fn component_count(&self) -> usize {
        self.graph.edge_count() + self.graph.vertex_count()
    }
}

/// The terminals in their order, without repeats.
pub(crate) fn distinct_terminals(
    network: &Network,
    terminals: &[VertexId],
) -> Result<Vec<VertexId>, AnalysisError> {
    terminals.iter().try_for_each(|&terminal| network.check(terminal))?;
    let terminals = distinct(terminals.iter().copied(), network.vertex_count());
    if terminals.is_empty() { Err(AnalysisError::NoTerminals) } else { Ok(terminals) }
}

/// Some of `count` vertices in their order, without repeats.
pub(crate) fn distinct(vertices: impl Iterator<Item = VertexId>, count: usize) -> Vec<VertexId> {
    let mut seen = vec![false; count];
    vertices.filter(|vertex| !std::mem::replace(&mut seen[vertex.index()], true)).collect()
}

/// The chance that each component works.
pub(crate) type Chances<'a> = dyn Fn(Component) -> Probability + Sync + 'a;

/// The probability of every edge and vertex.
pub(crate) type Probabilities = ByComponent<Probability>;

pub(crate) fn ends(network: &Network) -> impl Iterator<Item = Ends> {
    network.edges().map(|(_, edge)| Ends::new(edge.source(), edge.target(), edge.is_directed()))
}

/// Reads the probabilities of a network, where only vertices may go without. The risks' stand-ins
/// follow the vertices.
pub(crate) fn probabilities(network: &Network) -> Result<Probabilities, AnalysisError> {
    let edges = network
        .edges()
        .map(|(id, edge)| edge.probability().ok_or_else(|| missing_probability(network, id)));
    let vertices = network.vertices().map(|(_, v)| v.probability().unwrap_or(Probability::ONE));
    Ok(ByComponent {
        edges: edges.collect::<Result<_, _>>()?,
        vertices: vertices.chain(risk_probabilities(network)?).collect(),
    })
}

pub(crate) fn missing_probability(network: &Network, edge: EdgeId) -> AnalysisError {
    AnalysisError::MissingProbability { edge, ends: end_names(network, edge) }
}

pub(crate) fn end_names(network: &Network, edge: EdgeId) -> [String; 2] {
    [network[edge].source(), network[edge].target()].map(|end| network[end].name().to_owned())
}

pub(crate) fn odds(probability: Probability) -> Odds {
    Odds { p: probability.p(), q: probability.q() }
}

/// The part of a network that is worked on, in the edge order that the options ask for.
#[derive(Clone, Debug)]
pub(crate) struct Ordered {
    /// The valid subnetwork, or all of the network if simplification is off.
    pub(crate) part: Subgraph,
    /// The distinct terminals, in the part's ids.
    pub(crate) terminals: Vec<VertexId>,
    /// Where the traversal started, in the part's ids.
    pub(crate) root: VertexId,
    /// The part's edges, in the part's ids.
    pub(crate) order: Vec<EdgeId>,
    pub(crate) profile: FrontierProfile,
}

pub(crate) fn probability(odds: Odds) -> Result<Probability, AnalysisError> {
    Ok(Probability::from_ratio(odds.p, odds.q)?)
}

/// Whether the first terminal reaches all of them when just the components that are `up` work.
pub(crate) fn connects(
    graph: &Graph,
    terminals: &[VertexId],
    up: impl Fn(Component) -> bool,
) -> bool {
    let reached = graph.flags(&reached(graph, terminals[0], &up));
    terminals.iter().all(|&terminal| reached[terminal.index()] && up(terminal.into()))
}

/// What `source` reaches when just the components that are `up` work, if it is taken to be up itself.
pub(crate) fn reached(
    graph: &Graph,
    source: VertexId,
    up: impl Fn(Component) -> bool,
) -> Vec<VertexId> {
    graph.breadth_first(&[source], |from, step| {
        up(step.edge.into()) && up(step.neighbour.into()) && graph.ends(step.edge).leads_from(from)
    })
}

/// Whether each component lies on some route between terminals, with directions ignored.
pub(crate) fn on_routes(graph: &Graph, terminals: &[VertexId]) -> ByComponent<bool> {
    let mut flags =
        ByComponent { edges: vec![false; graph.edge_count()], vertices: graph.flags(terminals) };
    let Ok(_) = try_each_valid_block(graph, terminals, |block| {
        let (edges, vertices) =
            (block.subgraph().edges().iter(), block.subgraph().vertices().iter());
        for component in
            edges.map(|&edge| Component::from(edge)).chain(vertices.map(|&vertex| vertex.into()))
        {
            flags[component] = true;
        }
        Ok::<_, Infallible>(())
    });
    flags
}

/// For each of some independent parts, the chance that all the others work.
pub(crate) fn others_working(
    chances: impl DoubleEndedIterator<Item = Probability> + Clone,
) -> SmallVec<[Probability; 4]> {
    let running = |all: &mut Probability, own| Some(std::mem::replace(all, all.and(own)));
    let mut others: SmallVec<[Probability; 4]> =
        chances.clone().scan(Probability::ONE, running).collect();
    for (before, after) in
        others.iter_mut().rev().zip(chances.rev().scan(Probability::ONE, running))
    {
        *before = before.and(after);
    }
    others
}
