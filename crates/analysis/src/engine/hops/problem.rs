//! A question turned to face one way, with what cannot matter taken out.

use std::collections::HashMap;

use netrel_graph::{Ends, Graph, Network, Probability, ValidBlock, VertexId, valid_blocks};
use smallvec::SmallVec;

use super::routes::{Distance, FAR};
use crate::{
    AnalysisError,
    engine::{
        problem::{Probabilities, probabilities},
        risks::{refuse_devices, refuse_risks},
    },
};

/// Links are not merged into one whose `p` or `q` is below this, so that merging never underflows.
const SMALLEST_MERGED: f64 = 1e-100;
/// Each round of merging costs a pass over the network, and rounds after the first few find little.
const MERGING_ROUNDS: usize = 8;

/// An edge, or several that act as one. If it is directed, it leads away from the roots.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub(crate) ends: Ends,
    pub(crate) length: Distance,
    pub(crate) probability: Probability,
}

/// Vertices of which `k` must be reached.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Group {
    pub(crate) k: usize,
    pub(crate) members: Vec<VertexId>,
}

/// Routes are wanted from any root to enough members of each group.
#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub(crate) links: Vec<Link>,
    pub(crate) vertices: Vec<Probability>,
    pub(crate) roots: Vec<VertexId>,
    /// For each vertex, the groups that it is a member of.
    pub(crate) memberships: Vec<SmallVec<[u32; 2]>>,
    /// For each group, how many of its members must be reached.
    pub(crate) needs: Vec<u32>,
    /// The largest hop count that is an arrival. It is below [`FAR`].
    pub(crate) cap: Distance,
}

impl Problem {
    /// Where `groups_send`, messages go from the groups to the roots.
    pub(crate) fn new(
        network: &Network,
        mut roots: Vec<VertexId>,
        groups: &[Group],
        groups_send: bool,
        max_hops: Option<usize>,
        delays: Option<&[u32]>,
    ) -> Result<Self, AnalysisError> {
        refuse_risks(network, "hop counts cannot allow for shared risks")?;
        refuse_devices(network, "hop counts")?;
        let Probabilities { edges, vertices } = probabilities(network)?;
        let can_work = |vertex: VertexId| !vertices[vertex.index()].is_zero();
        roots.retain(|&root| can_work(root));
        let links = network.edges().zip(edges).map(|((id, edge), probability)| {
            let (from, to) = (edge.source(), edge.target());
            let (from, to) = if groups_send { (to, from) } else { (from, to) };
            Link {
                ends: Ends::new(from, to, edge.is_directed()),
                length: delays.map_or(1, |all| all[id.index()]),
                probability,
            }
        });
        let links = links
            .filter(|link| {
                !link.probability.is_zero() && link.ends.both().into_iter().all(can_work)
            })
            .collect();
        let mut memberships = vec![SmallVec::new(); vertices.len()];
        for (index, group) in (0..).zip(groups) {
            for member in &group.members {
                memberships[member.index()].push(index);
            }
        }
        let needs = groups.iter().map(|group| group.k as u32).collect();
        let cap = max_hops.unwrap_or(usize::MAX).min(FAR as usize - 1) as Distance;
        let mut problem = Self { links, vertices, roots, memberships, needs, cap };
        problem.drop_detours();
        problem.drop_unreachable();
        problem.drop_dead_ends();
        for _ in 0..MERGING_ROUNDS {
            problem.merge_parallel();
            if !problem.merge_series() {
                break;
            }
        }
        Ok(problem)
    }

    /// The graph whose edges are the links, by index.
    pub(crate) fn graph(&self) -> Graph {
        Graph::new(self.vertices.len(), self.links.iter().map(|link| link.ends).collect())
    }

    /// Problems whose hop counts add up to this one's: its blocks, if it has one root and one member.
    pub(super) fn blocks_in_series(&self) -> Vec<Self> {
        let (graph, members) = (self.graph(), self.members());
        let blocks = match (self.roots.as_slice(), members.as_slice()) {
            (&[root], &[member]) if self.needs == [1] && root != member => {
                valid_blocks(&graph, &[root, member])
            }
            _ => None,
        };
        let Some(blocks) = blocks else { return vec![self.clone()] };
        let mut ranks = vec![0; graph.vertex_count()];
        for (rank, vertex) in graph.breadth_first(&self.roots, |_, _| true).into_iter().enumerate()
        {
            ranks[vertex.index()] = rank;
        }
        let of_block = |block: &ValidBlock| {
            let (part, mut ends) = (block.subgraph(), block.terminals().to_vec());
            ends.sort_by_key(|end| ranks[part.vertices()[end.index()].index()]);
            let mut vertices: Vec<_> =
                part.vertices().iter().map(|vertex| self.vertices[vertex.index()]).collect();
            // The block before has counted the vertex that the two share.
            if part.vertices()[ends[0].index()] != self.roots[0] {
                vertices[ends[0].index()] = Probability::ONE;
            }
            let mut memberships = vec![SmallVec::new(); vertices.len()];
            memberships[ends[1].index()].push(0);
            let links = part.graph().edges().map(|(edge, ends)| Link {
                ends,
                ..self.links[part.edges()[edge.index()].index()]
            });
            Self {
                links: links.collect(),
                vertices,
                roots: vec![ends[0]],
                memberships,
                needs: vec![1],
                cap: self.cap,
            }
        };
        blocks.iter().map(of_block).collect()
    }

    /// The vertices that are in any group.
    pub(crate) fn members(&self) -> Vec<VertexId> {
        let indices = (0..self.vertices.len()).filter(|&index| !self.memberships[index].is_empty());
        indices.map(VertexId::new).collect()
    }

    /// Keeps the links that lie on a route within the cap. It counts each as one hop, which is
    /// the least that a delay can be.
    fn drop_detours(&mut self) {
        let graph = self.graph();
        let before = distances(&graph, &self.roots, Ends::leads_from);
        let after =
            distances(&graph, &self.members(), |ends, near| ends.leads_from(ends.other(near)));
        self.links.retain(|Link { ends, .. }| {
            let mut starts = ends.both().into_iter().filter(|&from| ends.leads_from(from));
            starts
                .any(|from| before[from.index()] + 1 + after[ends.other(from).index()] <= self.cap)
        });
    }

    /// Keeps what the roots lead to and what leads to a member.
    fn drop_unreachable(&mut self) {
        let graph = self.graph();
        let reached =
            graph.breadth_first(&self.roots, |from, step| graph.ends(step.edge).leads_from(from));
        let reached = graph.flags(&reached);
        for (groups, &reached) in self.memberships.iter_mut().zip(&reached) {
            groups.retain(|_| reached);
        }
        let useful = graph.flags(&graph.breadth_first(&self.members(), |_, step| {
            reached[step.neighbour.index()] && graph.ends(step.edge).leads_from(step.neighbour)
        }));
        self.roots.retain(|root| useful[root.index()]);
        self.links.retain(|link| link.ends.both().iter().all(|end| useful[end.index()]));
    }

    /// Keeps the blocks that lie between a root and a member.
    fn drop_dead_ends(&mut self) {
        let hub = VertexId::new(self.vertices.len());
        let spokes = self.roots.iter().map(|&root| Ends::new(hub, root, false));
        let ends = self.links.iter().map(|link| link.ends).chain(spokes).collect();
        let terminals = [vec![hub], self.members()].concat();
        let blocks = valid_blocks(&Graph::new(hub.index() + 1, ends), &terminals);
        let edges = blocks.iter().flatten().flat_map(|block| block.subgraph().edges());
        let mut edges: Vec<_> = edges.collect();
        edges.sort_unstable();
        self.links =
            edges.iter().filter_map(|edge| self.links.get(edge.index()).copied()).collect();
    }

    /// Merges links that have the same ends, direction and length.
    fn merge_parallel(&mut self) {
        let mut latest = HashMap::<_, usize>::new();
        for link in std::mem::take(&mut self.links) {
            let mut ends = link.ends.both();
            if !link.ends.is_directed() {
                ends.sort_unstable();
            }
            let key = (ends, link.ends.is_directed(), link.length);
            if let Some(twin) = latest.get(&key).map(|&index| &mut self.links[index].probability)
                && twin.q().min(link.probability.q()) >= SMALLEST_MERGED
            {
                *twin = twin.or(link.probability);
            } else {
                latest.insert(key, self.links.len());
                self.links.push(link);
            }
        }
    }

    /// Replaces the two links of each vertex that only relays by one. Returns whether any were.
    fn merge_series(&mut self) -> bool {
        let graph = self.graph();
        let is_end = graph.flags(&[self.roots.clone(), self.members()].concat());
        let mut incident: Vec<SmallVec<[usize; 2]>> = graph
            .vertices()
            .map(|vertex| graph.incident(vertex).iter().map(|step| step.edge.index()).collect())
            .collect();
        let mut links: Vec<_> = self.links.iter().copied().map(Some).collect();
        // Where each link went when it was merged, so that a hub's list is never searched.
        let mut merged_into: Vec<_> = (0..links.len()).collect();
        for relay in graph.vertices().filter(|vertex| !is_end[vertex.index()]) {
            let [first, second] = &mut incident[relay.index()][..] else { continue };
            for index in [&mut *first, &mut *second] {
                while merged_into[*index] != *index {
                    merged_into[*index] = merged_into[merged_into[*index]];
                    *index = merged_into[*index];
                }
            }
            let (Some(a), Some(b)) = (links[*first], links[*second]) else { continue };
            let probability = a.probability.and(b.probability).and(self.vertices[relay.index()]);
            if probability.p() >= SMALLEST_MERGED {
                let length = a.length + b.length;
                links[*first] =
                    through(a.ends, relay, b.ends).map(|ends| Link { ends, length, probability });
                links[*second] = None;
                merged_into[*second] = *first;
            }
        }
        self.links = links.into_iter().flatten().collect();
        self.links.len() < graph.edge_count()
    }
}

/// The hops from the nearest of `starts` to each vertex, over edges that are `open` from their near end.
fn distances(
    graph: &Graph,
    starts: &[VertexId],
    open: impl Fn(Ends, VertexId) -> bool,
) -> Vec<Distance> {
    let mut distances = vec![FAR; graph.vertex_count()];
    for start in starts {
        distances[start.index()] = 0;
    }
    for near in graph.breadth_first(starts, |near, step| open(graph.ends(step.edge), near)) {
        let onward = distances[near.index()] + 1;
        for step in graph.incident(near).iter().filter(|step| open(graph.ends(step.edge), near)) {
            let far = &mut distances[step.neighbour.index()];
            *far = onward.min(*far);
        }
    }
    distances
}

/// The edge that two edges make by way of `relay`, unless it leads nowhere.
fn through(a: Ends, relay: VertexId, b: Ends) -> Option<Ends> {
    let (u, v) = (a.other(relay), b.other(relay));
    match (a.leads_from(u) && b.leads_from(relay), b.leads_from(v) && a.leads_from(relay)) {
        _ if u == v => None,
        (true, back) => Some(Ends::new(u, v, !back)),
        (false, true) => Some(Ends::new(v, u, true)),
        (false, false) => None,
    }
}
