//! The KTR heuristic: growing a set by the weights of vertices and links.

use std::{cmp::Reverse, collections::BTreeMap};

use netrel_bdd::{Budget, LimitError};
use netrel_graph::{Graph, Probability, VertexId};

use super::{
    merit::{Merit, TIE},
    tournament::Tournament,
};

/// A network with its parallel edges merged, and its vertices weighed.
pub(super) struct Weights {
    /// For each vertex, its neighbours by increasing id, each with the chance of an edge to it.
    links: Vec<(VertexId, Probability)>,
    /// Where each vertex's links begin, and at last where they all end.
    starts: Vec<u32>,
    works: Vec<Probability>,
    attached: Vec<Probability>,
}

/// A sum of weights, kept with what they fall short of 1 by, which is the accurate part near 1.
#[derive(Clone, Copy, Default)]
struct Score {
    links: usize,
    sum: f64,
    shortfall: f64,
}

impl Score {
    fn with_link(self, weight: Probability) -> Self {
        Self { links: self.links + 1, ..self.plus(weight, 1.0) }
    }

    fn plus(self, weight: Probability, share: f64) -> Self {
        let (sum, shortfall) = (self.sum + share * weight.p(), self.shortfall + share * weight.q());
        Self { sum, shortfall, ..self }
    }

    fn beats(self, other: Self) -> bool {
        if self.links == other.links && self.shortfall < self.sum {
            self.shortfall * TIE < other.shortfall
        } else {
            self.sum > other.sum * TIE
        }
    }
}

impl Weights {
    /// With every vertex perfect in `works`, these are the paper's weights.
    pub(super) fn new(graph: &Graph, edges: &[Probability], works: Vec<Probability>) -> Self {
        let (mut links, mut starts) = (Vec::with_capacity(2 * graph.edge_count()), vec![0]);
        let mut attached = Vec::with_capacity(works.len());
        for vertex in graph.vertices() {
            let mut merged = BTreeMap::new();
            for step in graph.incident(vertex) {
                let link = merged.entry(step.neighbour).or_insert(Probability::ZERO);
                *link = link.or(edges[step.edge.index()]);
            }
            let any = merged.values().copied().fold(Probability::ZERO, Probability::or);
            attached.push(any.and(works[vertex.index()]));
            links.extend(merged);
            starts.push(links.len() as u32);
        }
        Self { links, starts, works, attached }
    }

    pub(super) fn vertices(&self) -> impl Iterator<Item = VertexId> + use<> {
        (0..self.works.len()).map(VertexId::new)
    }

    pub(super) fn links(&self, vertex: VertexId) -> &[(VertexId, Probability)] {
        &self.links[self.starts[vertex.index()] as usize..self.starts[vertex.index() + 1] as usize]
    }

    pub(super) fn works(&self, vertex: VertexId) -> Probability {
        self.works[vertex.index()]
    }

    /// The chance that a vertex works and has a working edge.
    pub(super) fn vertex(&self, vertex: VertexId) -> Probability {
        self.attached[vertex.index()]
    }

    fn direct(&self, u: VertexId, v: VertexId) -> Option<Probability> {
        let links = self.links(u);
        links.binary_search_by_key(&v, |&(neighbour, _)| neighbour).ok().map(|at| links[at].1)
    }

    /// The chance that two vertices work and are joined in one or two hops.
    fn link(&self, u: VertexId, v: VertexId) -> Probability {
        let (u, v) = if self.links(u).len() <= self.links(v).len() { (u, v) } else { (v, u) };
        let detours = self.links(u).iter().filter_map(|&(relay, first)| {
            Some(first.and(self.direct(v, relay)?).and(self.works(relay)))
        });
        let joined = detours.fold(self.direct(u, v).unwrap_or(Probability::ZERO), Probability::or);
        joined.and(self.works(u)).and(self.works(v))
    }

    /// The heaviest vertex of those whose component has room for `k`, or else of all.
    pub(super) fn start(&self, graph: &Graph, k: usize) -> VertexId {
        let mut seen = vec![false; graph.vertex_count()];
        let mut roomy = Vec::new();
        for first in graph.vertices() {
            let (mut stack, before) = (vec![first], roomy.len());
            while let Some(vertex) = stack.pop() {
                if !std::mem::replace(&mut seen[vertex.index()], true) {
                    roomy.push(vertex);
                    stack.extend(self.links(vertex).iter().map(|&(neighbour, _)| neighbour));
                }
            }
            if roomy.len() - before < k {
                roomy.truncate(before);
            }
        }
        let roomy = graph.flags(&roomy);
        let none = !roomy.contains(&true);
        likeliest(&self.attached, graph.vertices().filter(|vertex| none || roomy[vertex.index()]))
    }

    /// `k` vertices in the order of their choice, from `start` on.
    pub(super) fn grow(
        &self,
        start: VertexId,
        k: usize,
        budget: &Budget,
    ) -> Result<Vec<VertexId>, LimitError> {
        let mut is_chosen = vec![false; self.works.len()];
        let mut chosen = Vec::with_capacity(k);
        // Each vertex next to the set has a seat, with the weight of its links into the set.
        let (mut seats, mut adjacent) = (BTreeMap::new(), Vec::<(VertexId, Score)>::new());
        let (mut tournament, mut strangers) = (Tournament::new(k), None);
        let mut next = start;
        loop {
            chosen.push(next);
            if chosen.len() == k {
                return Ok(chosen);
            }
            budget.check()?;
            is_chosen[next.index()] = true;
            if let Some(&seat) = seats.get(&next) {
                tournament.update(seat, false);
            }
            for &(neighbour, _) in self.links(next).iter().filter(|(v, _)| !is_chosen[v.index()]) {
                let seat = *seats.entry(neighbour).or_insert_with(|| {
                    adjacent.push((neighbour, Score::default()));
                    adjacent.len() as u32 - 1
                });
                let score = &mut adjacent[seat as usize].1;
                *score = score.with_link(self.link(next, neighbour));
                tournament.update(seat, true);
            }
            let better = |[a, b]: [u32; 2], m| {
                if self.prefers(adjacent[a as usize], adjacent[b as usize], m) { a } else { b }
            };
            let best = if chosen.len() == 1 {
                let all = self.with_second_neighbours(start, adjacent.iter().copied().collect());
                all.into_iter().reduce(|a, b| if self.prefers(a, b, 1) { a } else { b })
            } else {
                tournament.winner(chosen.len(), &better).map(|seat| adjacent[seat as usize])
            };
            next = best.map_or_else(
                || {
                    let heaviest =
                        strangers.get_or_insert_with(|| self.heaviest_first().into_iter());
                    heaviest.find(|vertex| !is_chosen[vertex.index()]).unwrap_or(start)
                },
                |(vertex, _)| vertex,
            );
        }
    }

    fn heaviest_first(&self) -> Vec<VertexId> {
        let mut vertices: Vec<_> = self.vertices().collect();
        vertices.sort_by_key(|&vertex| Reverse(Merit::of(self.vertex(vertex))));
        vertices
    }

    /// Adds the vertices that share two or more neighbours with `start` to its own neighbours.
    fn with_second_neighbours(
        &self,
        start: VertexId,
        mut candidates: BTreeMap<VertexId, Score>,
    ) -> BTreeMap<VertexId, Score> {
        let beyond = self.links(start).iter().flat_map(|&(relay, _)| self.links(relay));
        let mut beyond: Vec<_> = beyond.map(|&(v, _)| v).filter(|&v| v != start).collect();
        beyond.sort_unstable();
        for shared in beyond.chunk_by(|a, b| a == b).filter(|shared| shared.len() >= 2) {
            let score = || Score::default().with_link(self.link(start, shared[0]));
            candidates.entry(shared[0]).or_insert_with(score);
        }
        candidates
    }

    /// Whether `a` adds more weight than `b` to a set of `m`. Of equals, the lower id is preferred.
    fn prefers(&self, a: (VertexId, Score), b: (VertexId, Score), m: usize) -> bool {
        // The paper's equation 5, multiplied through by the number of pairs.
        let share = m as f64 / (2 * (self.works.len() - 1)) as f64;
        let [x, y] = [a, b].map(|(vertex, score)| score.plus(self.vertex(vertex), share));
        if a.0 < b.0 { !y.beats(x) } else { x.beats(y) }
    }
}

/// The first of `vertices`, which must not be empty, with the highest of `chances`.
pub(super) fn likeliest(
    chances: &[Probability],
    vertices: impl Iterator<Item = VertexId>,
) -> VertexId {
    let merit = |vertex: VertexId| Merit::of(chances[vertex.index()]);
    let best =
        vertices.reduce(|best, next| if merit(next).beats(merit(best)) { next } else { best });
    best.unwrap_or(VertexId::new(0))
}
