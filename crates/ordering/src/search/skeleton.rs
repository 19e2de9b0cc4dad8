//! Setting aside the parts of a graph whose order needs no search.

use netrel_graph::{EdgeId, Ends, Graph, Incidence, VertexId};

/// A graph with no loops and no parallel edges, each of whose edges stands for a bundle of items.
struct Bundled<T> {
    graph: Graph,
    items: Vec<T>,
    /// Where each edge's items begin, and at last where they all end.
    starts: Vec<usize>,
}

impl<T: Copy + Ord> Bundled<T> {
    fn new(vertex_count: usize, links: impl Iterator<Item = ([VertexId; 2], T)>) -> Self {
        let mut links: Vec<_> = links.map(|([u, v], item)| (u.min(v), u.max(v), item)).collect();
        links.sort_unstable();
        let (mut edges, mut starts) = (Vec::with_capacity(links.len()), vec![0]);
        for bundle in links.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            edges.push(Ends::new(bundle[0].0, bundle[0].1, false));
            starts.push(starts[starts.len() - 1] + bundle.len());
        }
        let items = links.into_iter().map(|link| link.2).collect();
        Self { graph: Graph::new(vertex_count, edges), items, starts }
    }

    fn bundle(&self, edge: EdgeId) -> &[T] {
        &self.items[self.starts[edge.index()]..self.starts[edge.index() + 1]]
    }
}

/// What remains of a graph once its trees are cut off, and what they hang from.
struct Core {
    /// The vertices in and below each vertex's tree.
    tree_sizes: Vec<u32>,
    in_tree: Vec<bool>,
    degrees: Vec<u32>,
    /// Whether a vertex or its tree holds a terminal.
    terminal: Vec<bool>,
}

impl Core {
    fn new(graph: &Graph, terminals: &[VertexId]) -> Self {
        let mut core = Self {
            tree_sizes: vec![1; graph.vertex_count()],
            in_tree: vec![false; graph.vertex_count()],
            degrees: graph.vertices().map(|vertex| graph.degree(vertex) as u32).collect(),
            terminal: graph.flags(terminals),
        };
        for mut leaf in graph.vertices() {
            while core.degrees[leaf.index()] == 1 && !core.in_tree[leaf.index()] {
                let Some(step) = core.steps(graph, leaf).next() else { break };
                let parent = step.neighbour.index();
                core.in_tree[leaf.index()] = true;
                core.degrees[parent] -= 1;
                core.tree_sizes[parent] += core.tree_sizes[leaf.index()];
                core.terminal[parent] |= core.terminal[leaf.index()];
                leaf = step.neighbour;
            }
        }
        core
    }

    fn steps(&self, graph: &Graph, vertex: VertexId) -> impl Iterator<Item = Incidence> {
        graph.incident(vertex).iter().copied().filter(|step| !self.in_tree[step.neighbour.index()])
    }
}

/// A path between junctions, as the places of its first and last edge in the list of all chains.
type Chain = (u32, u32);

/// The junctions of a graph, joined wherever a chain of other vertices joins them.
///
/// It is connected: the graph's components are tied together by edges that stand for nothing.
pub(super) struct Skeleton<'a> {
    whole: &'a Graph,
    simple: Bundled<EdgeId>,
    core: Core,
    junctions: Vec<VertexId>,
    /// The edges of `simple`, chain after chain, each from its lower junction.
    chain_edges: Vec<EdgeId>,
    /// Chains that return to the junction they left, by junction.
    cycles: Vec<(VertexId, Chain)>,
    chains: Bundled<Option<Chain>>,
    terminal: Vec<bool>,
}

impl<'a> Skeleton<'a> {
    pub(super) fn new(whole: &'a Graph, terminals: &[VertexId]) -> Self {
        let proper = whole.edges().filter(|(_, ends)| !ends.is_loop());
        let simple = Bundled::new(whole.vertex_count(), proper.map(|(id, ends)| (ends.both(), id)));
        let graph = &simple.graph;
        let core = Core::new(graph, terminals);

        let mut numbers = vec![None; graph.vertex_count()];
        let mut walked = vec![false; graph.edge_count()];
        let (mut junctions, mut terminal, mut links) = (Vec::new(), Vec::new(), Vec::new());
        let (mut chain_edges, mut cycles) = (Vec::new(), Vec::new());
        let mut met = core.in_tree.clone();
        let is_junction = |vertex: &VertexId| core.degrees[vertex.index()] != 2;
        // A component that is one cycle has no junction, so any vertex of it is made one.
        for seed in graph.vertices().filter(is_junction).chain(graph.vertices()) {
            if std::mem::replace(&mut met[seed.index()], true) {
                continue;
            }
            let mut next = junctions.len();
            if let Some(previous) = next.checked_sub(1) {
                links.push(([previous, next].map(VertexId::new), None));
            }
            numbers[seed.index()] = Some(VertexId::new(next));
            junctions.push(seed);
            terminal.push(core.terminal[seed.index()]);
            while let Some(&junction) = junctions.get(next) {
                for mut step in core.steps(graph, junction) {
                    if walked[step.edge.index()] {
                        continue;
                    }
                    let first = chain_edges.len() as u32;
                    loop {
                        let at = step.neighbour;
                        chain_edges.push(step.edge);
                        walked[step.edge.index()] = true;
                        met[at.index()] = true;
                        if is_junction(&at) || at == seed {
                            break;
                        }
                        terminal[next] |= core.terminal[at.index()];
                        let onward = core.steps(graph, at).find(|onward| onward.edge != step.edge);
                        step = onward.unwrap_or(step);
                    }
                    let end = *numbers[step.neighbour.index()].get_or_insert_with(|| {
                        junctions.push(step.neighbour);
                        terminal.push(core.terminal[step.neighbour.index()]);
                        VertexId::new(junctions.len() - 1)
                    });
                    let chain = (first, chain_edges.len() as u32 - 1);
                    if end.index() == next {
                        cycles.push((end, chain));
                    } else {
                        links.push(([VertexId::new(next), end], Some(chain)));
                    }
                }
                next += 1;
            }
        }
        let chains = Bundled::new(junctions.len(), links.into_iter());
        Self { whole, simple, core, junctions, chain_edges, cycles, chains, terminal }
    }

    pub(super) fn graph(&self) -> &Graph {
        &self.chains.graph
    }

    /// Whether a terminal is at or near a junction.
    pub(super) fn is_terminal(&self, junction: VertexId) -> bool {
        self.terminal[junction.index()]
    }

    /// All edges of the whole graph, given an order of the junctions.
    pub(super) fn edge_order(&self, junctions: &[VertexId]) -> Vec<EdgeId> {
        let graph = self.graph();
        let mut order = Vec::with_capacity(self.whole.edge_count());
        let mut undecided: Vec<_> = graph.vertices().map(|vertex| graph.degree(vertex)).collect();
        let (mut placed, mut back) = (vec![false; graph.vertex_count()], Vec::new());
        for &junction in junctions {
            back.clear();
            back.extend(
                graph.incident(junction).iter().filter(|step| placed[step.neighbour.index()]),
            );
            // Edges that take a vertex off the frontier go first.
            back.sort_by_key(|step: &Incidence| undecided[step.neighbour.index()]);
            for step in &back {
                undecided[step.neighbour.index()] -= 1;
                undecided[junction.index()] -= 1;
                for &chain in self.chains.bundle(step.edge).iter().flatten() {
                    self.emit_chain(chain, step.neighbour, junction, &mut order);
                }
            }
            placed[junction.index()] = true;
            let cycles = &self.cycles[self.cycles.partition_point(|cycle| cycle.0 < junction)..];
            for &(_, chain) in cycles.iter().take_while(|cycle| cycle.0 == junction) {
                self.emit_chain(chain, junction, junction, &mut order);
            }
            self.emit_tree(self.junctions[junction.index()], &mut order);
        }
        order.extend(self.whole.edges().filter(|(_, ends)| ends.is_loop()).map(|(id, _)| id));
        order
    }

    fn emit_chain(
        &self,
        (first, last): Chain,
        from: VertexId,
        to: VertexId,
        order: &mut Vec<EdgeId>,
    ) {
        let mut at = self.junctions[from.index()];
        for step in 0..=last - first {
            let place = if from <= to { first + step } else { last - step };
            let edge = self.chain_edges[place as usize];
            order.extend_from_slice(self.simple.bundle(edge));
            at = self.simple.graph.ends(edge).other(at);
            if step < last - first {
                self.emit_tree(at, order);
            }
        }
    }

    /// Depth first with the largest subtree last, which keeps the frontier logarithmic.
    fn emit_tree(&self, root: VertexId, order: &mut Vec<EdgeId>) {
        let size = |vertex: VertexId| self.core.tree_sizes[vertex.index()];
        if size(root) == 1 {
            return;
        }
        let (mut pending, mut at) = (Vec::<Incidence>::new(), root);
        loop {
            let start = pending.len();
            pending.extend(self.simple.graph.incident(at).iter().filter(|step| {
                self.core.in_tree[step.neighbour.index()] && size(step.neighbour) < size(at)
            }));
            pending[start..].sort_by_key(|step| std::cmp::Reverse(size(step.neighbour)));
            let Some(step) = pending.pop() else { return };
            order.extend_from_slice(self.simple.bundle(step.edge));
            at = step.neighbour;
        }
    }
}
