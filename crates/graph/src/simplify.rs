//! The valid subnetwork: the part that can matter to a set of terminals.

use crate::{Blocks, Component, EdgeId, Graph, Network, NetworkError, Segments, VertexId};

/// A part of a graph, renumbered from 0, with the way back to the ids it had.
///
/// Vertices and edges keep their relative order.
#[derive(Clone, Debug)]
pub struct Subgraph {
    graph: Graph,
    vertices: Vec<VertexId>,
    edges: Vec<EdgeId>,
}

impl Subgraph {
    /// The part of `whole` made of `edges`, their ends and `extra_vertices`.
    pub(crate) fn new(whole: &Graph, mut edges: Vec<EdgeId>, extra_vertices: &[VertexId]) -> Self {
        edges.sort_unstable();
        let mut vertices = Vec::with_capacity(2 * edges.len() + extra_vertices.len());
        vertices.extend(edges.iter().flat_map(|&edge| whole.ends(edge).both()));
        vertices.extend_from_slice(extra_vertices);
        vertices.sort_unstable();
        vertices.dedup();
        let local = |vertex| VertexId::new(vertices.partition_point(|&other| other < vertex));
        let ends = edges.iter().map(|&edge| whole.ends(edge).map(local)).collect();
        Self { graph: Graph::new(vertices.len(), ends), vertices, edges }
    }

    /// All of a graph, with the ids it has.
    pub fn whole(graph: Graph) -> Self {
        let edges = graph.edges().map(|(edge, _)| edge).collect();
        Self { vertices: graph.vertices().collect(), edges, graph }
    }

    /// The terminals, and the edges that lie on some route between two of them, with directions
    /// ignored. There are no edges if the terminals are apart.
    ///
    /// # Panics
    /// If a terminal is not a vertex of `graph`.
    pub fn between(graph: &Graph, terminals: &[VertexId]) -> Self {
        let mut edges = Vec::new();
        visit_valid_blocks(graph, terminals, |_, block, _| edges.extend(block));
        Self::new(graph, edges, terminals)
    }

    /// The part, in its own ids.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// For each vertex of the part by index, its id in the whole.
    pub fn vertices(&self) -> &[VertexId] {
        &self.vertices
    }

    /// For each edge of the part by index, its id in the whole.
    pub fn edges(&self) -> &[EdgeId] {
        &self.edges
    }

    /// The id that a vertex of the whole has in the part, if it is there.
    pub fn local_vertex(&self, vertex: VertexId) -> Option<VertexId> {
        self.vertices.binary_search(&vertex).ok().map(VertexId::new)
    }

    /// The id that an edge of the whole has in the part, if it is there.
    pub fn local_edge(&self, edge: EdgeId) -> Option<EdgeId> {
        self.edges.binary_search(&edge).ok().map(EdgeId::new)
    }

    /// The part as a network of its own, with the names and probabilities it has in `whole`.
    ///
    /// # Errors
    /// If `whole` is smaller than the network that the part was taken from.
    pub fn to_network(&self, whole: &Network) -> Result<Network, NetworkError> {
        whole.extract(&self.vertices, &self.edges)
    }
}

impl Network {
    /// A copy with only the components to `keep`, and the map between its ids and these.
    /// A vertex that is left out takes its edges with it.
    ///
    /// ```
    /// use netrel_graph::{EdgeId, Network};
    ///
    /// let path = Network::from_edges([("a", "b"), ("b", "c"), ("c", "d")])?;
    /// let a = path.find("a")?;
    /// let (rest, ids) = path.filtered(|component| component != a.into());
    /// assert_eq!((rest.vertex_count(), rest.edge_count()), (3, 2));
    /// assert_eq!(ids.edges(), [1, 2].map(EdgeId::new));
    /// assert_eq!(ids.local_vertex(path.find("d")?), Some(rest.find("d")?));
    /// # Ok::<(), netrel_graph::NetworkError>(())
    /// ```
    #[expect(clippy::missing_panics_doc, reason = "the ids are this network's own")]
    pub fn filtered(&self, mut keep: impl FnMut(Component) -> bool) -> (Self, Subgraph) {
        let graph = self.graph();
        let vertices: Vec<_> = graph.vertices().filter(|&vertex| keep(vertex.into())).collect();
        let is_kept = graph.flags(&vertices);
        let edges =
            graph.edges().filter(|(_, ends)| ends.both().iter().all(|end| is_kept[end.index()]));
        let edges = edges.map(|(edge, _)| edge).filter(|&edge| keep(edge.into())).collect();
        let ids = Subgraph::new(&graph, edges, &vertices);
        (ids.to_network(self).expect("a part of a network is a network"), ids)
    }
}

/// A block that lies between terminals, with the vertices that it has to connect.
#[derive(Clone, Debug)]
pub struct ValidBlock {
    subgraph: Subgraph,
    terminals: Vec<VertexId>,
}

impl ValidBlock {
    /// The block.
    pub fn subgraph(&self) -> &Subgraph {
        &self.subgraph
    }

    /// The block's own terminals in its own ids: the true ones, and the articulation vertices
    /// that lead to others. The first is the one nearest the first true terminal.
    pub fn terminals(&self) -> &[VertexId] {
        &self.terminals
    }
}

/// Visits the valid blocks of the first terminal's component, each with its vertex nearest that
/// terminal and with `needed`, which by then is final for the block's vertices.
/// Returns whether all the terminals are in that component.
pub(crate) fn visit_valid_blocks(
    graph: &Graph,
    terminals: &[VertexId],
    mut visit: impl FnMut(VertexId, &[EdgeId], &[bool]),
) -> bool {
    let Some(&root) = terminals.first() else { return true };
    let blocks = Blocks::rooted(graph, [root]);
    let mut met = graph.flags(&[root]);
    for &edge in blocks.iter().flatten() {
        for end in graph.ends(edge).both() {
            met[end.index()] = true;
        }
    }
    if terminals.iter().any(|terminal| !met[terminal.index()]) {
        return false;
    }
    let mut needed = graph.flags(terminals);
    for (top, edges) in blocks.with_tops() {
        let mut ends = edges.iter().flat_map(|&edge| graph.ends(edge).both());
        if ends.any(|end| end != top && needed[end.index()]) {
            needed[top.index()] = true;
            visit(top, edges, &needed);
        }
    }
    true
}

impl ValidBlock {
    pub(crate) fn new(graph: &Graph, top: VertexId, edges: &[EdgeId], needed: &[bool]) -> Self {
        let subgraph = Subgraph::new(graph, edges.to_vec(), &[]);
        let others = subgraph.vertices.iter().enumerate();
        let others = others.filter(|&(_, &vertex)| vertex != top && needed[vertex.index()]);
        let terminals = subgraph.local_vertex(top).into_iter();
        let terminals = terminals.chain(others.map(|(index, _)| VertexId::new(index))).collect();
        Self { subgraph, terminals }
    }
}

/// Splits a connectivity question at its articulation vertices.
///
/// The terminals are connected exactly when every returned block connects its own terminals.
/// `None` means that no path joins the terminals, even with directions ignored.
///
/// # Panics
/// If a terminal is not a vertex of `graph`.
pub fn valid_blocks(graph: &Graph, terminals: &[VertexId]) -> Option<Vec<ValidBlock>> {
    let mut blocks = Vec::new();
    visit_valid_blocks(graph, terminals, |top, edges, needed| {
        blocks.push(ValidBlock::new(graph, top, edges, needed));
    })
    .then_some(blocks)
}

/// Hands each of the [`valid_blocks`] to `visit` in turn, so that they need not all be held at once.
/// Returns whether any path joins the terminals.
///
/// # Errors
/// The first error of `visit`, after which no block is visited.
///
/// # Panics
/// If a terminal is not a vertex of `graph`.
pub fn try_each_valid_block<E>(
    graph: &Graph,
    terminals: &[VertexId],
    mut visit: impl FnMut(ValidBlock) -> Result<(), E>,
) -> Result<bool, E> {
    let mut outcome = Ok(());
    let connected = visit_valid_blocks(graph, terminals, |top, edges, needed| {
        if outcome.is_ok() {
            outcome = visit(ValidBlock::new(graph, top, edges, needed));
        }
    });
    outcome.map(|()| connected)
}

/// What [`simplify`] found, in the ids of the network it was given.
#[derive(Clone, Debug)]
pub struct Simplification {
    valid: Subgraph,
    articulation_vertices: Vec<VertexId>,
    redundant_vertices: Vec<VertexId>,
    connected: bool,
}

impl Simplification {
    /// The terminals, and the edges that lie on some minimal tree that joins them all.
    pub fn valid(&self) -> &Subgraph {
        &self.valid
    }

    /// The articulation vertices of the whole network.
    pub fn articulation_vertices(&self) -> &[VertexId] {
        &self.articulation_vertices
    }

    /// The vertices outside the valid subnetwork.
    pub fn redundant_vertices(&self) -> &[VertexId] {
        &self.redundant_vertices
    }

    /// Whether any tree joins the terminals. If none does, no edge is valid.
    pub fn is_connected(&self) -> bool {
        self.connected
    }
}

/// Finds the valid subnetwork, which has the same reliability as the whole.
///
/// It drops self-loops, components without terminals, and blocks that lead to no terminal,
/// in one pass over the tree of blocks. Directions and probabilities are ignored. With devices,
/// [segments](Segments) are kept whole, since a fault in a dead end takes down the rest of its own.
///
/// ```
/// use netrel_graph::{Network, simplify};
///
/// let network = Network::from_edges([("a", "b"), ("b", "c"), ("b", "spur")])?;
/// let simplified = simplify(&network, &network.find_all(["a", "c"])?)?;
/// assert_eq!(simplified.redundant_vertices(), [network.find("spur")?]);
/// assert_eq!(simplified.valid().edges().len(), 2);
/// # Ok::<(), netrel_graph::NetworkError>(())
/// ```
///
/// # Errors
/// If a terminal is not a vertex of `network`.
pub fn simplify(network: &Network, terminals: &[VertexId]) -> Result<Simplification, NetworkError> {
    terminals.iter().try_for_each(|&terminal| network.check(terminal))?;
    let graph = network.graph();
    let mut edges = Vec::new();
    let connected = visit_valid_blocks(&graph, terminals, |_, block, _| edges.extend(block));
    if network.has_devices() {
        edges = with_whole_segments(network, &edges, terminals);
    }
    let valid = Subgraph::new(&graph, edges, terminals);
    let kept = graph.flags(valid.vertices());
    Ok(Simplification {
        articulation_vertices: Blocks::new(&graph).articulation_vertices().to_vec(),
        redundant_vertices: graph.vertices().filter(|vertex| !kept[vertex.index()]).collect(),
        valid,
        connected,
    })
}

/// The edges of every segment that holds a terminal, one of `edges` or one of their ends.
fn with_whole_segments(network: &Network, edges: &[EdgeId], terminals: &[VertexId]) -> Vec<EdgeId> {
    let segments = Segments::new(network);
    let ends = edges.iter().flat_map(|&edge| network[edge].ends.both());
    let vertices = ends.chain(terminals.iter().copied()).map(Component::from);
    let mut matters = vec![false; segments.count()];
    for member in vertices.chain(edges.iter().map(|&edge| edge.into())) {
        matters[segments.of(member).index()] = true;
    }
    let is_kept = |edge: EdgeId| matters[segments.of(edge).index()];
    let mut kept: Vec<_> = network.edges().map(|(id, _)| id).filter(|&id| is_kept(id)).collect();
    // A part with no device left would be read as one in which everything is isolated by itself.
    if !network.devices().any(|(edge, ..)| is_kept(edge)) {
        kept.extend(network.devices().next().map(|(edge, ..)| edge));
    }
    kept
}
