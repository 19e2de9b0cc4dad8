//! What several vertices and edges cut off when they are all removed at once.

use netrel_graph::{Component, Graph, Incidence, VertexId};

use super::Dominators;

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Reached,
    Removed,
    /// Its usual route is broken, and no other has been found yet.
    Stranded,
}

/// Answers for one set after another. Most sets cut off just what each of their members does alone,
/// which the dominator tree knows. The others take a search of what lies behind them.
pub(crate) struct Removal<'a> {
    graph: &'a Graph,
    tree: &'a Dominators,
    /// Whether a route can pass through what each vertex dominates, and go on to something else.
    has_way_on: Vec<bool>,
    /// The last step of a shortest route to each vertex, seen from that vertex.
    usual_feeds: Vec<Option<Incidence>>,
    /// Between two sets, all are reached and no edge is removed.
    states: Vec<State>,
    is_removed: Vec<bool>,
    /// The vertices that searches may still visit. After that, answers may leave something out.
    pub(crate) searches_left: usize,
}

impl<'a> Removal<'a> {
    pub(crate) fn new(graph: &'a Graph, tree: &'a Dominators) -> Self {
        let (count, start) = (graph.vertex_count(), |vertex: VertexId| tree.span(vertex).start);
        let mut usual_feeds = vec![None; count];
        // For each vertex, the start of the highest dominator above a vertex that it leads to.
        let mut highest = vec![u32::MAX; count];
        let all = graph.breadth_first(&[tree.order[0]], |from, mut step| {
            let (to, leads) = (step.neighbour, graph.ends(step.edge).leads_from(from));
            step.neighbour = from;
            usual_feeds[to.index()] = leads.then_some(step);
            leads
        });
        for (vertex, parent) in all.iter().filter_map(|&at| Some((at, tree.parent(at)?))) {
            for feed in tree.feeds(graph, vertex) {
                let own = &mut highest[feed.neighbour.index()];
                *own = start(parent).min(*own);
            }
        }
        let mut has_way_on = vec![false; count];
        for [parent, child] in tree.outwards().rev() {
            has_way_on[child.index()] = highest[child.index()] < start(child);
            highest[parent.index()] = highest[parent.index()].min(highest[child.index()]);
        }
        let (states, is_removed) = (vec![State::Reached; count], vec![false; graph.edge_count()]);
        Self { graph, tree, has_way_on, usual_feeds, states, is_removed, searches_left: usize::MAX }
    }

    /// Vertices of which none dominates another, and which together dominate all that the root no
    /// longer reaches without `removed`.
    pub(crate) fn heads(&mut self, removed: impl Iterator<Item = Component>) -> Vec<VertexId> {
        let (graph, tree) = (self.graph, self.tree);
        let (mut heads, mut edges) = (Vec::new(), Vec::new());
        for component in removed {
            match component {
                Component::Vertex(vertex) => heads.extend(tree.reaches(vertex).then_some(vertex)),
                Component::Edge(edge) => {
                    let mut ends = graph.ends(edge).both().into_iter();
                    match ends.find(|&end| tree.only_feed(end) == Some(edge)) {
                        Some(beyond) => heads.push(beyond),
                        None => edges.push(edge),
                    }
                }
            }
        }
        heads.sort_unstable_by_key(|&head| tree.span(head).start);
        heads.dedup_by(|&mut later, &mut earlier| tree.dominates(earlier, later));
        let passable = edges.len() + heads.iter().filter(|at| self.has_way_on[at.index()]).count();
        if passable < 2 || self.searches_left == 0 {
            return heads;
        }
        for head in &heads {
            self.states[head.index()] = State::Removed;
        }
        let mut lost = heads;
        for &edge in &edges {
            self.is_removed[edge.index()] = true;
            for end in graph.ends(edge).both() {
                self.strand_if(end, |feed| feed.edge == edge, &mut lost);
            }
        }
        self.search(&mut lost);
        let is_reached = |at: VertexId| self.states[at.index()] == State::Reached;
        let is_head = |&at: &VertexId| !is_reached(at) && tree.parent(at).is_none_or(is_reached);
        let heads = lost.iter().copied().filter(is_head).collect();
        for at in &lost {
            self.states[at.index()] = State::Reached;
        }
        for edge in &edges {
            self.is_removed[edge.index()] = false;
        }
        self.searches_left = self.searches_left.saturating_sub(lost.len());
        heads
    }

    fn strand_if(
        &mut self,
        at: VertexId,
        is_broken: impl Fn(Incidence) -> bool,
        lost: &mut Vec<VertexId>,
    ) {
        let state = &mut self.states[at.index()];
        if *state == State::Reached && self.usual_feeds[at.index()].is_some_and(is_broken) {
            *state = State::Stranded;
            lost.push(at);
        }
    }

    /// Strands all whose usual route passes a lost vertex, and then frees those with another route.
    fn search(&mut self, lost: &mut Vec<VertexId>) {
        let (graph, mut next) = (self.graph, 0);
        while let Some(&at) = lost.get(next) {
            next += 1;
            for step in graph.incident(at) {
                self.strand_if(step.neighbour, |feed| feed.neighbour == at, lost);
            }
        }
        let is_intact = |step: &Incidence| !self.is_removed[step.edge.index()];
        let has_other_feed = |&&at: &&VertexId| {
            let mut feeds = self.tree.feeds(graph, at).filter(is_intact);
            feeds.any(|feed| self.states[feed.neighbour.index()] == State::Reached)
        };
        let mut fed: Vec<_> = lost.iter().filter(has_other_feed).copied().collect();
        while let Some(at) = fed.pop() {
            if self.states[at.index()] == State::Stranded {
                self.states[at.index()] = State::Reached;
                let steps = graph.incident(at).iter().copied().filter(is_intact);
                let onwards = steps.filter(|step| graph.ends(step.edge).leads_from(at));
                fed.extend(onwards.map(|step| step.neighbour));
            }
        }
    }
}
