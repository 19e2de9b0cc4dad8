//! Replacing a vertex by links between its neighbours, which work when the way through it does.
//!
//! This is Gaussian elimination with `and` and `or`. It is exact in every scenario, whatever the links
//! share. It turns chains and trees, along which supply would creep, into a few gates.

use std::collections::{HashMap, VecDeque};

use netrel_graph::{Graph, VertexId};
use smallvec::SmallVec;

use crate::engine::sampling::circuit::{ALWAYS, Circuit, NEVER, Slot};

/// A vertex with more neighbours would leave more links than it takes away.
const MOST_NEIGHBOURS: usize = 4;

/// A vertex's neighbours, each with where the link from that neighbour works.
pub(super) type Inputs = SmallVec<[(VertexId, Slot); 4]>;

struct Links {
    /// Those that have been eliminated are removed only when the list is next read.
    neighbours: Vec<SmallVec<[VertexId; 6]>>,
    degrees: Vec<usize>,
    is_eliminated: Vec<bool>,
    /// By the two ends in rising order, where the link works forwards and backwards.
    works: HashMap<[VertexId; 2], [Slot; 2]>,
}

/// All vertices, the core first and breadth first from the sources; the size of the core; and by
/// vertex, its inputs. Those of an eliminated vertex come before it.
pub(super) fn eliminate(
    graph: &Graph,
    sources: &[VertexId],
    circuit: &mut Circuit,
) -> (Vec<VertexId>, usize, Vec<Inputs>) {
    let count = graph.vertex_count();
    let mut links = Links {
        neighbours: vec![SmallVec::new(); count],
        degrees: vec![0; count],
        is_eliminated: vec![false; count],
        works: HashMap::default(),
    };
    for (edge, ends) in graph.edges().filter(|(_, ends)| !ends.is_loop()) {
        let works = circuit.works[edge.into()];
        let back = if ends.is_directed() { NEVER } else { works };
        links.add(ends.both(), [[works, ALWAYS], [back, ALWAYS]], circuit);
    }
    let (is_source, mut inputs, mut eliminated) =
        (graph.flags(sources), vec![Inputs::new(); count], Vec::new());
    for most in 1..=MOST_NEIGHBOURS {
        let mut open: VecDeque<_> = graph.vertices().collect();
        while let Some(vertex) = open.pop_front() {
            let index = vertex.index();
            if links.degrees[index] <= most && !(is_source[index] || links.is_eliminated[index]) {
                inputs[index] = links.bypass(vertex, circuit);
                open.extend(inputs[index].iter().map(|&(neighbour, _)| neighbour));
                eliminated.push(vertex);
            }
        }
    }
    let (mut order, mut is_placed, mut next) = (Vec::new(), links.is_eliminated.clone(), 0);
    for start in sources.iter().copied().chain(graph.vertices()) {
        order.extend((!std::mem::replace(&mut is_placed[start.index()], true)).then_some(start));
        while let Some(&vertex) = order.get(next) {
            inputs[vertex.index()] = links.inputs(vertex);
            let neighbours = inputs[vertex.index()].iter().map(|&(neighbour, _)| neighbour);
            order.extend(
                neighbours.filter(|at| !std::mem::replace(&mut is_placed[at.index()], true)),
            );
            next += 1;
        }
    }
    order.extend(eliminated.into_iter().rev());
    (order, next, inputs)
}

impl Links {
    /// Adds a way between two vertices. In each direction it works where two slots both do.
    fn add(&mut self, mut ends: [VertexId; 2], mut ways: [[Slot; 2]; 2], circuit: &mut Circuit) {
        if ends[0] > ends[1] {
            ends.reverse();
            ways.reverse();
        }
        let works = self.works.entry(ends).or_insert_with(|| {
            for [from, to] in [ends, [ends[1], ends[0]]] {
                self.neighbours[from.index()].push(to);
                self.degrees[from.index()] += 1;
            }
            [NEVER; 2]
        });
        let [[a, b], [c, d]] = ways;
        let forwards = circuit.or_both(works[0], a, b);
        let is_symmetric = works[0] == works[1] && [a, b] == [c, d];
        *works = [forwards, if is_symmetric { forwards } else { circuit.or_both(works[1], c, d) }];
    }

    fn works(&self, from: VertexId, to: VertexId) -> Slot {
        self.works[&[from.min(to), from.max(to)]][usize::from(from > to)]
    }

    fn inputs(&self, vertex: VertexId) -> Inputs {
        let neighbours = self.neighbours[vertex.index()].iter();
        let left = neighbours.filter(|other| !self.is_eliminated[other.index()]);
        left.map(|&other| (other, self.works(other, vertex))).collect()
    }

    /// Eliminates a vertex, and returns its inputs.
    fn bypass(&mut self, vertex: VertexId, circuit: &mut Circuit) -> Inputs {
        let (inputs, own) = (self.inputs(vertex), circuit.works[vertex.into()]);
        self.is_eliminated[vertex.index()] = true;
        for (place, &(near, inwards)) in inputs.iter().enumerate() {
            self.degrees[near.index()] -= 1;
            if place + 1 == inputs.len() {
                break;
            }
            let (entering, outwards) = (circuit.and(inwards, own), self.works(vertex, near));
            let leaving = if outwards == inwards { entering } else { circuit.and(outwards, own) };
            for &(far, back) in &inputs[place + 1..] {
                let ways = [[entering, self.works(vertex, far)], [leaving, back]];
                self.add([near, far], ways, circuit);
            }
        }
        inputs
    }
}
