//! Eliminating vertices by least fill: the fewest new edges that make the neighbours a clique.

use std::{cmp::Reverse, collections::BinaryHeap};

use hashbrown::HashTable;
use netrel_bdd::{Budget, LimitError, sweep::mix};

/// The clock is read once in this many eliminations.
const CHECK_INTERVAL: usize = 256;

/// Each vertex's place in the order, unless some vertex would have over `widest` neighbours left.
pub(super) fn least_fill(
    vertex_count: usize,
    edges: impl Iterator<Item = [u32; 2]>,
    widest: u32,
    budget: &Budget,
) -> Result<Option<Vec<u32>>, LimitError> {
    let mut graph = FillGraph::new(vertex_count);
    for [a, b] in edges {
        graph.connect(a, b);
    }
    let (mut ranks, mut queue) = (vec![0; vertex_count], BinaryHeap::new());
    graph.changed = (0..vertex_count as u32).collect();
    for rank in 0..vertex_count {
        if rank % CHECK_INTERVAL == 0 {
            budget.check()?;
        }
        graph.changed.sort_unstable();
        graph.changed.dedup();
        let eligible = graph.changed.iter().filter_map(|&vertex| graph.score(vertex, widest));
        queue.extend(eligible.map(Reverse));
        graph.changed.clear();
        let mut queued = std::iter::from_fn(|| queue.pop());
        let is_current =
            |&Reverse(score): &Reverse<Score>| graph.score(score.2, widest) == Some(score);
        let Some(Reverse((_, _, vertex))) = queued.find(is_current) else { return Ok(None) };
        ranks[vertex as usize] = rank as u32;
        graph.eliminate(vertex);
    }
    Ok(Some(ranks))
}

/// A vertex's fill, its degree, and the vertex.
type Score = (u32, u32, u32);

#[derive(Clone, Default)]
struct Vertex {
    /// Some of them may be eliminated.
    neighbours: Vec<u32>,
    degree: u32,
    /// The edges among its neighbours.
    triangles: u64,
    eliminated: bool,
}

/// A simple graph that keeps count of its triangles, so that no fill is ever counted afresh.
struct FillGraph {
    vertices: Vec<Vertex>,
    edges: HashTable<[u32; 2]>,
    /// The vertices whose scores are out of date.
    changed: Vec<u32>,
}

impl FillGraph {
    fn new(vertex_count: usize) -> Self {
        let vertices = vec![Vertex::default(); vertex_count];
        Self { vertices, edges: HashTable::new(), changed: Vec::new() }
    }

    fn score(&self, vertex: u32, widest: u32) -> Option<Score> {
        let Vertex { degree, triangles, eliminated, .. } = self.vertices[vertex as usize];
        (!eliminated && degree <= widest)
            .then(|| (degree * degree.saturating_sub(1) / 2 - triangles as u32, degree, vertex))
    }

    fn has_edge(&self, a: u32, b: u32) -> bool {
        let key = [a.min(b), a.max(b)];
        self.edges.find(hash(key), |&edge| edge == key).is_some()
    }

    fn take_neighbours(&mut self, vertex: u32) -> Vec<u32> {
        let mut neighbours = std::mem::take(&mut self.vertices[vertex as usize].neighbours);
        neighbours.retain(|&other| !self.vertices[other as usize].eliminated);
        neighbours
    }

    fn connect(&mut self, a: u32, b: u32) {
        if self.has_edge(a, b) {
            return;
        }
        let degree = |vertex: u32| self.vertices[vertex as usize].degree;
        let (sparse, dense) = if degree(a) <= degree(b) { (a, b) } else { (b, a) };
        let (neighbours, mut common) = (self.take_neighbours(sparse), 0);
        for &third in &neighbours {
            if self.has_edge(dense, third) {
                self.vertices[third as usize].triangles += 1;
                self.changed.push(third);
                common += 1;
            }
        }
        self.vertices[sparse as usize].neighbours = neighbours;
        for (end, other) in [(a, b), (b, a)] {
            let end = &mut self.vertices[end as usize];
            end.neighbours.push(other);
            end.degree += 1;
            end.triangles += common;
        }
        let key = [a.min(b), a.max(b)];
        self.edges.insert_unique(hash(key), key, |&edge| hash(edge));
    }

    fn eliminate(&mut self, vertex: u32) {
        let clique = self.take_neighbours(vertex);
        for (place, &a) in clique.iter().enumerate() {
            for &b in &clique[..place] {
                self.connect(a, b);
            }
        }
        for &member in &clique {
            let member = &mut self.vertices[member as usize];
            member.degree -= 1;
            member.triangles -= clique.len() as u64 - 1;
        }
        self.vertices[vertex as usize].eliminated = true;
        self.changed.extend(clique);
    }
}

fn hash([a, b]: [u32; 2]) -> u64 {
    mix(u64::from(a) << 32 | u64::from(b), 0)
}
