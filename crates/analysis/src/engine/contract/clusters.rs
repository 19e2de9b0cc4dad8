//! Sets of vertices that are taken to be connected, and the two-way edges between them.

use netrel_graph::Component;

use crate::engine::{
    problem::{Probabilities, Problem},
    risks::Risks,
};

/// A cluster with more exits than this is taken never to be cut off, rather than gone through.
pub(super) const FEW_EXITS: usize = 32;

/// A two-way edge, as seen from one end.
#[derive(Clone, Copy)]
pub(super) struct Exit {
    pub(super) near: u32,
    pub(super) far: u32,
    pub(super) edge: u32,
    /// The edge's chance of failing, by itself or by a risk.
    pub(super) q: f64,
}

/// Each cluster is known by one of its vertices.
pub(super) struct Clusters {
    /// Each vertex's cluster.
    pub(super) of: Vec<u32>,
    /// The members of each cluster, as a ring.
    next_member: Vec<u32>,
    pub(super) sizes: Vec<u32>,
    /// The edges that leave each cluster, and some that no longer do.
    pub(super) exits: Vec<Vec<Exit>>,
    /// About the chance that all of a cluster's exits fail. No merge with it has a smaller error.
    pub(super) isolation: Vec<f64>,
    pub(super) risks: Risks,
    /// Each vertex's chance of failing, by itself or by a risk.
    pub(super) vertex_q: Vec<f64>,
    pub(super) vertices_fail: bool,
    /// Whether each cluster is one vertex that can fail.
    pub(super) is_fragile: Vec<bool>,
}

impl Clusters {
    /// Every vertex on its own.
    pub(super) fn new(problem: &Problem, chances: &Probabilities) -> Self {
        let (graph, failing) =
            (&problem.graph, |part: Component| problem.risks.working(part, chances).q());
        let vertex_q: Vec<_> = graph.vertices().map(|vertex| failing(vertex.into())).collect();
        let exits = graph.vertices().map(|vertex| {
            let steps = graph.incident(vertex).iter();
            let two_way = steps.filter(|step| !graph.ends(step.edge).is_directed());
            let exits = two_way.map(|step| Exit {
                near: vertex.index() as u32,
                far: step.neighbour.index() as u32,
                edge: step.edge.index() as u32,
                q: failing(step.edge.into()),
            });
            exits.collect()
        });
        let count = graph.vertex_count();
        let mut clusters = Self {
            of: (0..count as u32).collect(),
            next_member: (0..count as u32).collect(),
            sizes: vec![1; count],
            exits: exits.collect(),
            isolation: vec![0.0; count],
            risks: problem.risks.clone(),
            is_fragile: vertex_q.iter().map(|&q| q > 0.0).collect(),
            vertices_fail: graph
                .vertices()
                .any(|vertex| vertex_q[vertex.index()] > 0.0 && graph.degree(vertex) > 0),
            vertex_q,
        };
        (0..count as u32).for_each(|cluster| clusters.refresh(cluster));
        clusters
    }

    /// The cluster at the far end of an exit.
    #[inline]
    pub(super) fn beyond(&self, exit: &Exit) -> u32 {
        self.of[exit.far as usize]
    }

    /// About the least chance of breaking that a path by way of `exit` has.
    #[inline]
    pub(super) fn least_breaking(&self, exit: &Exit) -> f64 {
        (exit.q + self.vertex_q[exit.far as usize]).min(1.0)
    }

    /// Drops the exits that no longer leave a cluster, and works out its isolation.
    pub(super) fn refresh(&mut self, cluster: u32) {
        self.exits[cluster as usize].retain(|exit| self.of[exit.far as usize] != cluster);
        let exits = self.exits[cluster as usize].iter();
        self.isolation[cluster as usize] = exits.map(|exit| self.least_breaking(exit)).product();
    }

    /// Moves all of `small` into `large`.
    pub(super) fn merge(&mut self, small: u32, large: u32) {
        let mut member = small;
        while std::mem::replace(&mut self.of[member as usize], large) == small {
            member = self.next_member[member as usize];
        }
        self.is_fragile[large as usize] = false;
        self.next_member.swap(small as usize, large as usize);
        self.sizes[large as usize] += self.sizes[small as usize];
        let mut moved = std::mem::take(&mut self.exits[small as usize]);
        moved.retain(|exit| self.beyond(exit) != large);
        self.exits[large as usize].append(&mut moved);
        self.isolation[large as usize] = 0.0;
        // At doubling sizes, so that a cluster that grows by single vertices stays cheap.
        let size = self.sizes[large as usize];
        let has_doubled = size.ilog2() > (size - self.sizes[small as usize]).ilog2();
        if has_doubled || self.exits[large as usize].len() <= FEW_EXITS {
            self.refresh(large);
        }
    }
}
