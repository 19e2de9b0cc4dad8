//! The shortest route, and the two routes that share least and are shortest together.
//!
//! The second is Suurballe's method: one more search, which may undo steps of the shortest route. What
//! two routes cannot help sharing is just what lies on every route, so only that may be used twice.

use std::{cmp::Reverse, collections::BinaryHeap};

use netrel_bdd::{Budget, LimitError};
use netrel_graph::{EdgeId, Graph, Incidence, VertexId};
use smallvec::SmallVec;

use crate::engine::dominators::Dominators;

/// Edges, from the source to the target.
pub(crate) type Route = Box<[EdgeId]>;

/// The routes from a `source` to each of some `targets`: none, one, or two if they are `protected`.
pub(crate) fn routes(
    graph: &Graph,
    lengths: &[f64],
    source: VertexId,
    targets: impl Iterator<Item = VertexId>,
    protected: bool,
    budget: &Budget,
) -> Result<Vec<Vec<Route>>, LimitError> {
    let shortest = Shortest::new(graph, lengths, source);
    let mut detours = protected.then(|| Detours::new(&shortest));
    let to = |target: VertexId| {
        budget.check()?;
        Ok(match &mut detours {
            _ if shortest.distances[target.index()].is_infinite() => Vec::new(),
            Some(detours) => detours.pair(target).into(),
            None => {
                let mut route: Route = shortest.back_from(target).map(|own| own.1.edge).collect();
                route.reverse();
                vec![route]
            }
        })
    };
    targets.map(to).collect()
}

#[derive(Clone, Copy)]
struct Step {
    edge: EdgeId,
    neighbour: VertexId,
}

/// Dijkstra's queue. The bits of lengths are in the order of their values.
type Queue = BinaryHeap<Reverse<(u64, u32)>>;

struct Shortest<'a> {
    graph: &'a Graph,
    lengths: &'a [f64],
    source: VertexId,
    distances: Vec<f64>,
    /// The step back towards the source.
    previous: Vec<Option<Step>>,
}

impl<'a> Shortest<'a> {
    fn new(graph: &'a Graph, lengths: &'a [f64], source: VertexId) -> Self {
        let count = graph.vertex_count();
        let (mut distances, mut previous) = (vec![f64::INFINITY; count], vec![None; count]);
        let mut queue = Queue::from([Reverse((0, source.index() as u32))]);
        distances[source.index()] = 0.0;
        while let Some(Reverse((bits, index))) = queue.pop() {
            let (vertex, distance) = (VertexId::new(index as usize), f64::from_bits(bits));
            let steps =
                graph.incident(vertex).iter().filter(|own| graph.ends(own.edge).leads_from(vertex));
            for &Incidence { edge, neighbour, .. } in steps {
                let further = distance + lengths[edge.index()];
                if further < distances[neighbour.index()] {
                    distances[neighbour.index()] = further;
                    previous[neighbour.index()] = Some(Step { edge, neighbour: vertex });
                    queue.push(Reverse((further.to_bits(), neighbour.index() as u32)));
                }
            }
        }
        Self { graph, lengths, source, distances, previous }
    }

    /// Each vertex of the route to `target` but the source, with its step back.
    fn back_from(&self, target: VertexId) -> impl Iterator<Item = (VertexId, Step)> {
        let step = |vertex: VertexId| Some((vertex, self.previous[vertex.index()]?));
        std::iter::successors(step(target), move |own| step(own.1.neighbour))
    }
}

/// A vertex is entered and then left, so that passing through it is a step which only one route may
/// take. Off the first route nothing limits that, and a vertex has only its exit.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Gate(u32);

impl Gate {
    fn entry(vertex: VertexId) -> Self {
        Self(2 * vertex.index() as u32)
    }

    fn exit(vertex: VertexId) -> Self {
        Self(2 * vertex.index() as u32 + 1)
    }

    fn vertex(self) -> VertexId {
        VertexId::new(self.0 as usize / 2)
    }
}

/// How the second route goes on from a gate.
#[derive(Clone, Copy)]
struct Onwards {
    /// What it adds to the shortest way to the target.
    excess: f64,
    next: Gate,
    edge: Option<EdgeId>,
}

const UNSEEN: Onwards = Onwards { excess: f64::INFINITY, next: Gate(0), edge: None };

/// A search from the target backwards, which sees only what lies near the first route.
struct Detours<'a> {
    shortest: &'a Shortest<'a>,
    dominators: Dominators,
    /// By vertex, the steps that the routes take from it.
    taken: Vec<SmallVec<[Step; 2]>>,
    /// By gate, and the gates that have been seen.
    onwards: Vec<Onwards>,
    seen: Vec<Gate>,
    queue: Queue,
}

impl<'a> Detours<'a> {
    fn new(shortest: &'a Shortest<'a>) -> Self {
        let count = shortest.graph.vertex_count();
        Self {
            shortest,
            dominators: Dominators::new(shortest.graph, shortest.source),
            taken: vec![SmallVec::new(); count],
            onwards: vec![UNSEEN; 2 * count],
            seen: Vec::new(),
            queue: Queue::new(),
        }
    }

    fn pair(&mut self, target: VertexId) -> [Route; 2] {
        let shortest = self.shortest;
        for (vertex, Step { edge, neighbour }) in shortest.back_from(target) {
            self.taken[neighbour.index()].push(Step { edge, neighbour: vertex });
        }
        let mut gate = Gate::exit(shortest.source);
        if target != shortest.source {
            self.search(target);
        }
        while gate.vertex() != target {
            let Onwards { next, edge, .. } = self.onwards[gate.0 as usize];
            let [from, to] = [gate.vertex(), next.vertex()];
            match edge {
                Some(edge) if gate == Gate::exit(from) => {
                    self.taken[from.index()].push(Step { edge, neighbour: to });
                }
                Some(edge) => self.taken[to.index()].retain(|own| own.edge != edge),
                None => {}
            }
            gate = next;
        }
        let routes = self.untangled(target);
        // Steps that neither route took can be left in a circle of length 0.
        shortest.back_from(target).for_each(|own| self.taken[own.1.neighbour.index()].clear());
        for gate in self.seen.drain(..) {
            self.onwards[gate.0 as usize] = UNSEEN;
            self.taken[gate.vertex().index()].clear();
        }
        routes
    }

    fn search(&mut self, target: VertexId) {
        let Shortest { graph, lengths, source, distances, previous } = self.shortest;
        self.queue.clear();
        self.offer(Gate::entry(target), Onwards { excess: 0.0, ..UNSEEN });
        while let Some(Reverse((bits, index))) = self.queue.pop() {
            let (gate, excess) = (Gate(index), f64::from_bits(bits));
            let (vertex, free) = (gate.vertex(), Onwards { excess, next: gate, edge: None });
            if vertex == *source {
                return;
            } else if excess > self.onwards[index as usize].excess {
                continue;
            }
            let first = self.taken[vertex.index()].first().copied();
            if let Some(step) = first.filter(|_| gate == Gate::exit(vertex)) {
                self.offer(Gate::entry(step.neighbour), Onwards { edge: Some(step.edge), ..free });
                if self.dominators.dominates(vertex, target) {
                    self.offer(Gate::entry(vertex), free);
                }
                continue;
            } else if first.is_some() {
                self.offer(Gate::exit(vertex), free);
            }
            let is_on_first = first.is_some() || vertex == target;
            let arrival = previous[vertex.index()].filter(|_| is_on_first).map(|own| own.edge);
            let may_share = self.dominators.only_feed(vertex).is_some()
                && self.dominators.dominates(vertex, target);
            for &Incidence { edge, neighbour, .. } in graph.incident(vertex) {
                let is_taken = Some(edge) == arrival && !may_share
                    || first.is_some_and(|own| own.edge == edge);
                if !is_taken && neighbour != target && graph.ends(edge).leads_from(neighbour) {
                    let detour = distances[neighbour.index()] + lengths[edge.index()]
                        - distances[vertex.index()];
                    self.offer(
                        Gate::exit(neighbour),
                        Onwards { excess: excess + detour, next: gate, edge: Some(edge) },
                    );
                }
            }
        }
    }

    fn offer(&mut self, gate: Gate, onwards: Onwards) {
        let known = &mut self.onwards[gate.0 as usize];
        if onwards.excess < known.excess {
            *known = onwards;
            self.seen.push(gate);
            self.queue.push(Reverse((onwards.excess.to_bits(), gate.0)));
        }
    }

    /// The steps that are taken, as two routes. Between two vertices that they share, the first has the shorter way.
    fn untangled(&mut self, target: VertexId) -> [Route; 2] {
        let (mut routes, mut start) = ([Vec::new(), Vec::new()], self.shortest.source);
        while start != target {
            let (done, mut end) = (routes.each_ref().map(Vec::len), target);
            for route in &mut routes {
                let mut at = start;
                while let Some(step) = self.taken[at.index()].pop() {
                    route.push(step.edge);
                    at = step.neighbour;
                    if self.dominators.dominates(at, target) {
                        end = at;
                        break;
                    }
                }
            }
            let length = |side: usize| {
                routes[side][done[side]..]
                    .iter()
                    .map(|own| self.shortest.lengths[own.index()])
                    .sum::<f64>()
            };
            if length(1) <= length(0) {
                let [first, second] = [0, 1].map(|side| routes[side].split_off(done[side]));
                routes[0].extend(second);
                routes[1].extend(first);
            }
            start = end;
        }
        routes.map(Route::from)
    }
}
