//! The shortest routes that settle a hop count, through what is not known to be down.

use std::{cmp::Reverse, collections::BinaryHeap};

use netrel_graph::{Graph, VertexId};

use super::{
    problem::Problem,
    routes::{Distance, FAR},
};

/// A cost is a length in its upper bits and a number of undecided variables in the lower. So of
/// equally short routes the one is taken that leaves least to branch on.
const LENGTH_SHIFT: u32 = 32;

/// What is known of a variable: a link by its index, or after all of those a vertex.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Status {
    Undecided,
    Up,
    Down,
}

/// What all searches in one problem share.
pub(super) struct Map {
    pub(super) problem: Problem,
    graph: Graph,
    /// From each vertex to the nearest member while all works. It steers the search (A*).
    to_go: Vec<Distance>,
}

impl Map {
    pub(super) fn new(problem: Problem) -> Self {
        let graph = problem.graph();
        let mut to_go = vec![FAR; graph.vertex_count()];
        let mut queue: BinaryHeap<_> =
            problem.members().into_iter().map(|member| Reverse((0, member))).collect();
        while let Some(Reverse((distance, vertex))) = queue.pop() {
            if distance < to_go[vertex.index()] {
                to_go[vertex.index()] = distance;
                let ways_in = graph
                    .incident(vertex)
                    .iter()
                    .filter(|step| graph.ends(step.edge).leads_from(step.neighbour));
                queue.extend(ways_in.map(|step| {
                    Reverse((distance + problem.links[step.edge.index()].length, step.neighbour))
                }));
            }
        }
        Self { problem, graph, to_go }
    }

    /// No route is longer.
    pub(super) fn longest(&self) -> Distance {
        let mut lengths: Vec<_> = self.problem.links.iter().map(|link| link.length).collect();
        lengths.sort_unstable_by_key(|&length| Reverse(length));
        let vertices =
            self.graph.vertices().filter(|&vertex| self.graph.degree(vertex) > 0).count();
        lengths.iter().take(vertices.saturating_sub(1)).sum()
    }
}

#[derive(Clone, Copy, Default)]
struct Label {
    /// The last search that reached the vertex, and the last that put it on a route.
    search: u64,
    traced: u64,
    cost: u64,
    link: Option<u32>,
}

/// Memory for one search after another.
pub(super) struct Finder<'a> {
    map: &'a Map,
    labels: Vec<Label>,
    search: u64,
    queue: BinaryHeap<Reverse<(u64, VertexId)>>,
    needs: Vec<u32>,
    /// The vertices that searches have gone through.
    pub(super) work: u64,
}

impl<'a> Finder<'a> {
    pub(super) fn new(map: &'a Map) -> Self {
        let labels = vec![Label::default(); map.graph.vertex_count()];
        Self { map, labels, search: 0, queue: BinaryHeap::new(), needs: Vec::new(), work: 0 }
    }

    /// The hop count if all that is undecided works, unless that is no arrival. The undecided
    /// variables that suffice for it are added to `witness`.
    pub(super) fn find(&mut self, statuses: &[Status], witness: &mut Vec<u32>) -> Option<Distance> {
        let Map { problem, graph, to_go } = self.map;
        let of_vertex = |vertex: VertexId| statuses[problem.links.len() + vertex.index()];
        let undecided = |status| u64::from(status == Status::Undecided);
        self.search += 1;
        self.queue.clear();
        self.needs.clone_from(&problem.needs);
        let (mut open_groups, start) = (self.needs.len(), witness.len());
        for &root in problem.roots.iter().filter(|&&root| of_vertex(root) != Status::Down) {
            self.reach(root, undecided(of_vertex(root)), None);
        }
        while let Some(Reverse((key, vertex))) = self.queue.pop() {
            let cost = self.labels[vertex.index()].cost;
            if key != cost + (u64::from(to_go[vertex.index()]) << LENGTH_SHIFT) {
                continue;
            }
            self.work += 1;
            for &group in &problem.memberships[vertex.index()] {
                let Some(left) = self.needs[group as usize].checked_sub(1) else { continue };
                self.needs[group as usize] = left;
                open_groups -= usize::from(left == 0);
                self.trace(vertex, statuses, witness);
            }
            if open_groups == 0 {
                return Some((cost >> LENGTH_SHIFT) as Distance);
            }
            for step in graph.incident(vertex) {
                let (link, far) = (&problem.links[step.edge.index()], step.neighbour);
                let both = [statuses[step.edge.index()], of_vertex(far)];
                if !both.contains(&Status::Down) && link.ends.leads_from(vertex) {
                    let further = cost
                        + (u64::from(link.length) << LENGTH_SHIFT)
                        + undecided(both[0])
                        + undecided(both[1]);
                    self.reach(far, further, Some(step.edge.index() as u32));
                }
            }
        }
        witness.truncate(start);
        None
    }

    #[inline]
    fn reach(&mut self, vertex: VertexId, cost: u64, link: Option<u32>) {
        let label = &mut self.labels[vertex.index()];
        let key = cost + (u64::from(self.map.to_go[vertex.index()]) << LENGTH_SHIFT);
        if (label.search != self.search || cost < label.cost)
            && key >> LENGTH_SHIFT <= self.map.problem.cap.into()
        {
            *label = Label { search: self.search, cost, link, ..*label };
            self.queue.push(Reverse((key, vertex)));
        }
    }

    /// Adds the route to `vertex`, as far back as it is new.
    fn trace(&mut self, mut vertex: VertexId, statuses: &[Status], witness: &mut Vec<u32>) {
        let links = &self.map.problem.links;
        while std::mem::replace(&mut self.labels[vertex.index()].traced, self.search) != self.search
        {
            let link = self.labels[vertex.index()].link;
            let variables = [(links.len() + vertex.index()) as u32].into_iter().chain(link);
            witness.extend(
                variables.filter(|&variable| statuses[variable as usize] == Status::Undecided),
            );
            vertex = link.map_or(vertex, |link| links[link as usize].ends.other(vertex));
        }
    }
}
