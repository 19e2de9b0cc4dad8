//! Bounding the chance that two clusters are apart, by paths between them that share nothing.

use std::{cmp::Reverse, collections::BinaryHeap};

use netrel_graph::{Component, EdgeId, VertexId};

use super::clusters::{Clusters, Exit, FEW_EXITS};

/// The exits that the search for one path may look at, beyond those of its start.
const SEARCH_EXITS: usize = 2000;
/// The exits that the search for partners may look at, likewise.
const NEARBY_EXITS: usize = 200;
/// A path within this factor of the shortest will do, and spares the widest ring of the search.
const DETOUR: f64 = 1.5;
/// More paths than this help only where edges fail often, and there no merge is worth its error.
const MOST_PATHS: usize = 24;
/// Covers the rounding of a bound: some thousand operations of half an epsilon each.
pub(super) const ROUNDING: f64 = 1.0 + 1e-9;

/// A component on a path, with the path's chance of breaking.
#[derive(Clone, Copy)]
pub(super) struct Use {
    pub(super) component: Component,
    pub(super) breaking: f64,
    /// Numbers that tell its path from others, and the set of paths behind one bound from other sets.
    pub(super) path: u32,
    pub(super) set: u32,
}

/// How a search got to a cluster.
#[derive(Clone, Copy, Default)]
struct Label {
    search: u64,
    /// The sum of the chances of failing along the way, which bounds the chance that any does.
    breaking: f64,
    /// The cluster before, and the place of the exit that was taken from it.
    from: (u32, u32),
}

/// Memory that all searches share. Its marks are told apart by number, and never cleared.
pub(super) struct PathFinder {
    /// For each cluster, from either end.
    labels: Vec<[Label; 2]>,
    search: u64,
    /// For each edge and each vertex, the last set of paths that used it.
    edge_sets: Vec<u64>,
    vertex_sets: Vec<u64>,
    set: u64,
    queues: [BinaryHeap<Reverse<u64>>; 2],
    /// The paths behind the last bound.
    pub(super) path_count: usize,
    /// The components on those paths that can break them.
    pub(super) used: Vec<Use>,
    /// The exits looked at so far.
    pub(super) work: u64,
}

impl PathFinder {
    pub(super) fn new(vertex_count: usize, edge_count: usize) -> Self {
        Self {
            labels: vec![Default::default(); vertex_count],
            search: 0,
            edge_sets: vec![0; edge_count],
            vertex_sets: vec![0; vertex_count],
            set: 0,
            queues: Default::default(),
            path_count: 0,
            used: Vec::new(),
            work: 0,
        }
    }

    /// Replaces `found` by some clusters around `start`, the nearest first.
    pub(super) fn nearby(&mut self, clusters: &Clusters, start: u32, found: &mut Vec<u32>) {
        self.search += 1;
        self.labels[start as usize][0].search = self.search;
        found.clear();
        let mut allowed = NEARBY_EXITS + clusters.exits[start as usize].len();
        for next in 0.. {
            let Some(&cluster) = (if next == 0 { Some(&start) } else { found.get(next - 1) })
            else {
                break;
            };
            let exits = &clusters.exits[cluster as usize];
            let Some(left) = allowed.checked_sub(exits.len()) else { continue };
            allowed = left;
            self.work += exits.len() as u64;
            for other in exits.iter().map(|exit| clusters.beyond(exit)) {
                if std::mem::replace(&mut self.labels[other as usize][0].search, self.search)
                    != self.search
                {
                    found.push(other);
                }
            }
        }
    }

    /// A bound on the chance that the two clusters have members that are up, yet no path joins them.
    ///
    /// Paths that share nothing break independently, so the bound is the product over them. It stops
    /// adding paths once that is below `enough`. If it cannot get below `required`, the result is
    /// only a guess at the least that it could be.
    pub(super) fn bound(
        &mut self,
        clusters: &Clusters,
        ends: [u32; 2],
        required: f64,
        enough: f64,
    ) -> f64 {
        self.set += 1;
        self.used.clear();
        let mut all_break = ROUNDING;
        for count in 1..=MOST_PATHS {
            let Some(breaking) = self.shortest_path(clusters, ends) else { break };
            self.path_count = count;
            // The floor keeps an underflow from passing for certainty.
            all_break = (all_break * breaking).max(f64::MIN_POSITIVE);
            let [first, second] = ends.map(|end| self.unused_isolation(clusters, end));
            let at_best = all_break * first.max(second);
            if at_best > required {
                return at_best;
            }
            if all_break <= enough || at_best == all_break {
                break;
            }
        }
        all_break
    }

    /// About the chance that all exits of a cluster fail that no path has taken.
    fn unused_isolation(&self, clusters: &Clusters, cluster: u32) -> f64 {
        let exits = &clusters.exits[cluster as usize];
        if exits.len() > FEW_EXITS {
            return 0.0;
        }
        let unused = exits.iter().filter(|exit| self.edge_sets[exit.edge as usize] != self.set);
        unused.map(|exit| clusters.least_breaking(exit)).product()
    }

    /// Takes a short path out of what this set of paths has left, and bounds its chance of breaking.
    ///
    /// It searches from both ends, always on the side that is cheaper to go on with. So a large
    /// cluster is seldom gone through, and a small cut around either end shows at once.
    fn shortest_path(&mut self, clusters: &Clusters, ends: [u32; 2]) -> Option<f64> {
        self.search += 1;
        for (side, end) in ends.into_iter().enumerate() {
            self.labels[end as usize][side] =
                Label { search: self.search, breaking: 0.0, from: (end, 0) };
            self.queues[side].clear();
            self.queues[side].push(Reverse(end.into()));
        }
        let (mut looked_at, mut best) = ([0; 2], None);
        let allowed = SEARCH_EXITS + clusters.exits[ends[0] as usize].len();
        while let [Some(&Reverse(first)), Some(&Reverse(second))] =
            self.queues.each_ref().map(BinaryHeap::peek)
        {
            let next = [first as u32, second as u32];
            let so_far = [0, 1].map(|side| self.labels[next[side] as usize][side].breaking);
            let after =
                [0, 1].map(|side| looked_at[side] + clusters.exits[next[side] as usize].len());
            let side = usize::from(after[1] < after[0]);
            let is_short = |(breaking, _)| breaking <= DETOUR * (so_far[0] + so_far[1]);
            if best.is_some_and(is_short) || after[side] + looked_at[1 - side] > allowed {
                break;
            }
            self.queues[side].pop();
            looked_at[side] = after[side];
            self.go_through(clusters, ends, side, next[side], &mut best);
        }
        self.work += (looked_at[0] + looked_at[1]) as u64;
        let (breaking, meeting) = best?;
        self.take_path(clusters, ends, meeting, breaking);
        Some(breaking)
    }

    /// Labels what one side reaches from `cluster`. `best` is the shortest path, and where it meets.
    #[inline]
    fn go_through(
        &mut self,
        clusters: &Clusters,
        ends: [u32; 2],
        side: usize,
        cluster: u32,
        best: &mut Option<(f64, u32)>,
    ) {
        let so_far = self.labels[cluster as usize][side].breaking;
        for (place, exit) in (0..).zip(&clusters.exits[cluster as usize]) {
            let (other, mut breaking) = (clusters.beyond(exit), so_far + exit.q);
            let mut is_free = self.edge_sets[exit.edge as usize] != self.set;
            if clusters.vertices_fail {
                for (vertex, q) in needed_vertices(clusters, exit, ends) {
                    breaking += q;
                    is_free &= self.vertex_sets[vertex] != self.set;
                }
            }
            if !clusters.risks.is_empty() {
                is_free &= needed_risks(clusters, exit, ends)
                    .all(|risk| self.vertex_sets[risk] != self.set);
            }
            let labels = &mut self.labels[other as usize];
            if is_free && (labels[side].search != self.search || breaking < labels[side].breaking) {
                labels[side] = Label { search: self.search, breaking, from: (cluster, place) };
                let whole = breaking + labels[1 - side].breaking;
                if labels[1 - side].search == self.search && whole < best.map_or(1.0, |best| best.0)
                {
                    *best = Some((whole, other));
                }
                // The upper half of a float's bits orders it finely enough.
                self.queues[side].push(Reverse(breaking.to_bits() >> 32 << 32 | u64::from(other)));
            }
        }
    }

    fn take_path(&mut self, clusters: &Clusters, ends: [u32; 2], meeting: u32, breaking: f64) {
        let (path, set) = (self.search as u32, self.set as u32);
        let on_path = |component| Use { component, breaking, path, set };
        for (side, end) in ends.into_iter().enumerate() {
            let mut at = meeting;
            while at != end {
                let (before, place) = self.labels[at as usize][side].from;
                let exit = &clusters.exits[before as usize][place as usize];
                self.edge_sets[exit.edge as usize] = self.set;
                self.used.extend(
                    (exit.q > 0.0).then(|| on_path(EdgeId::new(exit.edge as usize).into())),
                );
                let vertices = needed_vertices(clusters, exit, ends).map(|(vertex, _)| vertex);
                for vertex in vertices.chain(needed_risks(clusters, exit, ends)) {
                    if std::mem::replace(&mut self.vertex_sets[vertex], self.set) != self.set {
                        self.used.push(on_path(VertexId::new(vertex).into()));
                    }
                }
                at = before;
            }
        }
    }
}

/// The vertices of an exit that a path between two clusters needs and that can fail, each with what
/// it adds to the path's chance of breaking.
///
/// A path passes through a lone vertex by two exits, and each counts half of its chance. A lone
/// vertex at an end counts nothing, since it has to be connected only when it is up.
#[inline]
fn needed_vertices(
    clusters: &Clusters,
    exit: &Exit,
    ends: [u32; 2],
) -> impl Iterator<Item = (usize, f64)> {
    [exit.near, exit.far].into_iter().filter_map(move |vertex| {
        let (index, q) = (vertex as usize, clusters.vertex_q[vertex as usize]);
        let is_lone = clusters.sizes[clusters.of[index] as usize] == 1;
        (q > 0.0 && !(is_lone && ends.contains(&vertex)))
            .then_some((index, if is_lone { q / 2.0 } else { q }))
    })
}

/// The stand-ins of the risks that can break a path at an exit. No two paths may share one.
#[inline]
fn needed_risks(clusters: &Clusters, exit: &Exit, ends: [u32; 2]) -> impl Iterator<Item = usize> {
    let vertices =
        needed_vertices(clusters, exit, ends).map(|(vertex, _)| VertexId::new(vertex).into());
    let parts = vertices.chain([Component::from(EdgeId::new(exit.edge as usize))]);
    parts.flat_map(|part| clusters.risks.of(part)).map(|risk| risk.index())
}
