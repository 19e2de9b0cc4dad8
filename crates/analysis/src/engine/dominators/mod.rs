//! Single points of failure: the vertices that lie on every route from a root to another.
//!
//! This is Lengauer and Tarjan's algorithm. The simpler one that crates offer is quadratic on a long
//! ring, which is what a feeder with a tie is.

mod removal;

use std::ops::Range;

use netrel_graph::{EdgeId, Graph, Incidence, VertexId};

pub(crate) use removal::Removal;

const NONE: u32 = u32::MAX;

/// The tree in which each vertex hangs from the nearest one that lies on all of its routes.
pub(crate) struct Dominators {
    /// The vertices that the root reaches, each after its parent in the tree.
    order: Vec<VertexId>,
    /// Each vertex's place in that order.
    places: Vec<u32>,
    /// By place, the place of the parent. The root is its own.
    parents: Vec<u32>,
    /// By place: a range that holds the ranges of all that it dominates, and meets no other.
    spans: Vec<Range<u32>>,
    /// By vertex.
    only_feeds: Vec<Option<EdgeId>>,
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
        this.spans = nested_spans(&this.parents);
        let only_feed = |vertex| {
            let mut feeds = this.feeds(graph, vertex);
            feeds.next().filter(|_| feeds.next().is_none()).map(|feed| feed.edge)
        };
        this.only_feeds = graph.vertices().map(only_feed).collect();
        this
    }

    /// The tree of a depth-first search.
    fn depth_first(graph: &Graph, root: VertexId) -> Self {
        let places = vec![NONE; graph.vertex_count()];
        let (order, parents, spans, only_feeds) = Default::default();
        let mut tree = Self { order, places, parents, spans, only_feeds };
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

    fn span(&self, vertex: VertexId) -> &Range<u32> {
        self.spans.get(self.places[vertex.index()] as usize).unwrap_or(&(NONE..NONE))
    }

    /// Whether `above` lies on every route to `below`, or is the same. The root must reach both.
    pub(crate) fn dominates(&self, above: VertexId, below: VertexId) -> bool {
        self.span(above).contains(&self.span(below).start)
    }

    /// The nearest vertex that dominates both. It takes a step for each that lies above `a` alone.
    pub(crate) fn common(&self, a: VertexId, b: VertexId) -> Option<VertexId> {
        let mut above = std::iter::successors(Some(a), |&at| self.parent(at));
        above.find(|&at| self.dominates(at, b))
    }

    /// A key that sorts each vertex just before all that it dominates.
    pub(crate) fn preorder(&self, vertex: VertexId) -> u32 {
        self.span(vertex).start
    }

    /// The edges by which a route can first come to `vertex`.
    pub(crate) fn feeds(&self, graph: &Graph, vertex: VertexId) -> impl Iterator<Item = Incidence> {
        graph.incident(vertex).iter().copied().filter(move |step| {
            graph.ends(step.edge).leads_from(step.neighbour)
                && self.reaches(step.neighbour)
                && !self.dominates(vertex, step.neighbour)
        })
    }

    /// The edge that every route to `vertex` ends with, if there is one.
    pub(crate) fn only_feed(&self, vertex: VertexId) -> Option<EdgeId> {
        self.only_feeds[vertex.index()]
    }

    /// The vertices that the root reaches, each after its parent.
    pub(crate) fn reached(&self) -> impl Iterator<Item = VertexId> {
        self.order.iter().copied()
    }

    /// Some vertices with all their dominators, each after its parent. `None` if one has no route.
    pub(crate) fn with_dominators(
        &self,
        ends: impl Iterator<Item = VertexId>,
    ) -> Option<Vec<VertexId>> {
        let mut is_needed = vec![false; self.order.len()];
        for end in ends {
            *is_needed.get_mut(self.places[end.index()] as usize)? = true;
        }
        for place in (1..self.order.len()).rev() {
            is_needed[self.parents[place] as usize] |= is_needed[place];
        }
        Some(
            self.reached().zip(is_needed).filter(|&(_, needed)| needed).map(|(at, _)| at).collect(),
        )
    }

    /// Each vertex after its parent, as `[parent, vertex]`, from the root outwards.
    pub(crate) fn outwards(&self) -> impl DoubleEndedIterator<Item = [VertexId; 2]> {
        let below_root = self.parents.iter().zip(&self.order).skip(1);
        below_root.map(|(&parent, &vertex)| [self.order[parent as usize], vertex])
    }
}

/// Numbers a tree so that each subtree takes a range. Each parent comes before its children.
fn nested_spans(parents: &[u32]) -> Vec<Range<u32>> {
    let mut sizes = vec![1; parents.len()];
    for place in (1..parents.len()).rev() {
        sizes[parents[place] as usize] += sizes[place];
    }
    // Each range grows as its children take their places.
    let mut spans = vec![0..1; parents.len()];
    for place in 1..parents.len() {
        let parent = &mut spans[parents[place] as usize];
        let start = parent.end;
        parent.end += sizes[place];
        spans[place] = start..start + 1;
    }
    spans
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
    use netrel_graph::{Component, Ends};
    use proptest::prelude::*;

    use super::*;
    use crate::{engine::problem::reached, support::seeded};

    proptest! {
        #![proptest_config(seeded(1000))]

        #[test]
        fn a_search_without_what_is_lost_agrees(
            edges in prop::collection::vec((0..14usize, 0..14usize, prop::bool::weighted(0.8)), 0..36),
            sets in prop::collection::vec(prop::collection::vec(0..49usize, 1..6), 4),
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
            let mut removal = Removal::new(&graph, &tree);
            for set in sets {
                let pick = |&number: &usize| match number.checked_sub(13) {
                    Some(edge) => (edge < edges.len()).then(|| Component::from(EdgeId::new(edge))),
                    None => Some(VertexId::new(number + 1).into()),
                };
                let set: Vec<_> = set.iter().filter_map(pick).collect();
                let (heads, left) = (removal.heads(set.iter().copied()), reached(&graph, root, |c| !set.contains(&c)));
                for &vertex in &all {
                    let above = heads.iter().filter(|&&head| tree.dominates(head, vertex));
                    prop_assert_eq!(above.count(), usize::from(!left.contains(&vertex)));
                }
            }
        }
    }
}
