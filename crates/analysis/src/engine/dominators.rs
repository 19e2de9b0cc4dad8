//! Single points of failure: the vertices that lie on every route from a root to another.
//!
//! This is Lengauer and Tarjan's algorithm. The simpler one that crates offer is quadratic on a long
//! ring, which is what a feeder with a tie is.

use netrel_graph::{Graph, VertexId};

const NONE: u32 = u32::MAX;

/// The tree in which each vertex hangs from the nearest one that lies on all of its routes.
pub(crate) struct Dominators {
    /// The vertices that the root reaches, each after its parent in the tree.
    order: Vec<VertexId>,
    /// Each vertex's place in that order.
    places: Vec<u32>,
    /// By place, the place of the parent. The root is its own.
    parents: Vec<u32>,
}

impl Dominators {
    /// Routes follow the edges' directions. The time is O(m log n).
    pub(crate) fn new(graph: &Graph, root: VertexId) -> Self {
        let mut this = Self::depth_first(graph, root);
        let count = this.order.len();
        let walked = std::mem::replace(&mut this.parents, vec![0; count]);
        let mut forest = Forest::new(count);
        // A list for each place, of those whose semidominator it is.
        let (mut first_waiting, mut next_waiting) = (vec![NONE; count], vec![NONE; count]);
        for place in (1..count).rev() {
            let vertex = this.order[place];
            for step in graph.incident(vertex) {
                let from = this.places[step.neighbour.index()];
                if from != NONE && graph.ends(step.edge).leads_from(step.neighbour) {
                    let least = forest.least(from as usize);
                    forest.semis[place] = forest.semis[place].min(forest.semis[least]);
                }
            }
            let semi = forest.semis[place] as usize;
            next_waiting[place] = std::mem::replace(&mut first_waiting[semi], place as u32);
            let parent = walked[place];
            forest.ancestors[place] = parent;
            let mut waiting = std::mem::replace(&mut first_waiting[parent as usize], NONE);
            while waiting != NONE {
                let (own, least) = (waiting as usize, forest.least(waiting as usize));
                this.parents[own] =
                    if forest.semis[least] < forest.semis[own] { least as u32 } else { parent };
                waiting = next_waiting[own];
            }
        }
        for place in 1..count {
            if this.parents[place] != forest.semis[place] {
                this.parents[place] = this.parents[this.parents[place] as usize];
            }
        }
        this
    }

    /// The tree of a depth-first search.
    fn depth_first(graph: &Graph, root: VertexId) -> Self {
        let places = vec![NONE; graph.vertex_count()];
        let mut tree = Self { order: Vec::new(), places, parents: Vec::new() };
        let mut open = vec![(root, 0)];
        while let Some((vertex, parent)) = open.pop() {
            if tree.reaches(vertex) {
                continue;
            }
            let place = tree.order.len() as u32;
            tree.places[vertex.index()] = place;
            tree.order.push(vertex);
            tree.parents.push(parent);
            let steps = graph.incident(vertex).iter();
            let onwards = steps.filter(|step| graph.ends(step.edge).leads_from(vertex));
            open.extend(onwards.map(|step| (step.neighbour, place)));
        }
        tree
    }

    pub(crate) fn reaches(&self, vertex: VertexId) -> bool {
        self.places[vertex.index()] != NONE
    }

    /// The nearest other vertex on all routes to `vertex`, unless that is the root or has no route.
    pub(crate) fn parent(&self, vertex: VertexId) -> Option<VertexId> {
        let place = Some(self.places[vertex.index()]).filter(|&at| at != NONE && at > 0)?;
        Some(self.order[self.parents[place as usize] as usize])
    }

    /// Each vertex after its parent, as `[parent, vertex]`, from the root outwards.
    pub(crate) fn outwards(&self) -> impl DoubleEndedIterator<Item = [VertexId; 2]> {
        let below_root = self.parents.iter().zip(&self.order).skip(1);
        below_root.map(|(&parent, &vertex)| [self.order[parent as usize], vertex])
    }
}

/// The part of the depth-first tree that has been processed, with its paths compressed.
struct Forest {
    /// The earliest place from which a route leads to each, through later places only.
    semis: Vec<u32>,
    ancestors: Vec<u32>,
    /// For each place, the one with the earliest semidominator between it and its ancestor.
    best: Vec<u32>,
    path: Vec<usize>,
}

impl Forest {
    fn new(count: usize) -> Self {
        let own: Vec<_> = (0..count as u32).collect();
        Self { semis: own.clone(), ancestors: vec![NONE; count], best: own, path: Vec::new() }
    }

    /// The place with the earliest semidominator on the way up from `place`, the top left out.
    fn least(&mut self, place: usize) -> usize {
        let mut at = place;
        while self.ancestors[at] != NONE && self.ancestors[self.ancestors[at] as usize] != NONE {
            self.path.push(at);
            at = self.ancestors[at] as usize;
        }
        while let Some(below) = self.path.pop() {
            let above = self.ancestors[below] as usize;
            if self.semis[self.best[above] as usize] < self.semis[self.best[below] as usize] {
                self.best[below] = self.best[above];
            }
            self.ancestors[below] = self.ancestors[above];
        }
        self.best[place] as usize
    }
}

#[cfg(test)]
mod tests {
    use netrel_graph::Ends;
    use proptest::prelude::*;

    use super::*;
    use crate::{engine::problem::reached, support::seeded};

    proptest! {
        #![proptest_config(seeded(1000))]

        #[test]
        fn ancestors_are_the_vertices_whose_loss_cuts_off(
            edges in prop::collection::vec((0..14usize, 0..14usize, prop::bool::weighted(0.8)), 0..36),
        ) {
            let ends = edges.iter().map(|&(u, v, one_way)| Ends::new(VertexId::new(u), VertexId::new(v), one_way));
            let (graph, root) = (Graph::new(14, ends.collect()), VertexId::new(0));
            let (tree, all) = (Dominators::new(&graph, root), reached(&graph, root, |_| true));
            prop_assert!(graph.vertices().all(|vertex| tree.reaches(vertex) == all.contains(&vertex)));
            for &lost in &all[1..] {
                let left = reached(&graph, root, |component| component != lost.into());
                for &vertex in &all {
                    let mut above = std::iter::successors(Some(vertex), |&at| tree.parent(at));
                    prop_assert_eq!(above.any(|at| at == lost), !left.contains(&vertex));
                }
            }
        }
    }
}
