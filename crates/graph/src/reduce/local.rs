//! Series, parallel, degree-one and degree-two reductions of one block.

use super::{Piece, certain::Uncertain};
use crate::{EdgeId, Ends, Graph, IdMap, Probability, VertexId};

const END_OF_LIST: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Link {
    ends: Ends,
    probability: Probability,
    original: EdgeId,
    alive: bool,
    /// The next link at the source and at the target.
    next: [u32; 2],
}

impl Link {
    fn side(&self, end: VertexId) -> usize {
        usize::from(self.ends.target() == end)
    }
}

#[derive(Clone, Copy)]
struct BlockVertex {
    first_link: u32,
    degree: u32,
    terminal: bool,
}

const UNUSED: BlockVertex = BlockVertex { first_link: END_OF_LIST, degree: 0, terminal: false };

/// Reduces one block after another, reusing its memory so that small blocks stay cheap.
pub(super) struct Reducer<'a> {
    question: &'a Uncertain,
    /// By the caller's vertex ids. Only the current block's are meaningful.
    vertices: Vec<BlockVertex>,
    members: Vec<VertexId>,
    links: Vec<Link>,
    by_ends: IdMap<Ends, u32>,
    /// Vertices to which a rule may apply.
    pending: Vec<VertexId>,
    source: VertexId,
    terminals: usize,
    directed_links: usize,
    factor: Probability,
}

impl<'a> Reducer<'a> {
    pub(super) fn new(question: &'a Uncertain) -> Self {
        Self {
            question,
            vertices: vec![UNUSED; question.graph.vertex_count()],
            members: Vec::new(),
            links: Vec::new(),
            by_ends: IdMap::default(),
            pending: Vec::new(),
            source: VertexId::new(0),
            terminals: 0,
            directed_links: 0,
            factor: Probability::ONE,
        }
    }

    /// The reliability of a block that is entered at `top`, as a factor and perhaps a piece.
    /// The factor includes the block's needed vertices other than `top`.
    pub(super) fn reduce(
        &mut self,
        top: VertexId,
        edges: &[EdgeId],
        needed: &[bool],
    ) -> (Probability, Option<Piece>) {
        self.load(top, edges, needed);
        while let Some(vertex) = self.pending.pop() {
            if self.terminals == 1 || self.factor.is_zero() {
                break;
            }
            self.apply_rules(vertex);
        }
        let solved = self.terminals == 1 || self.factor.is_zero();
        (self.factor, (!solved).then(|| self.piece()))
    }

    fn load(&mut self, top: VertexId, edges: &[EdgeId], needed: &[bool]) {
        let Uncertain { graph, edges: probabilities, .. } = self.question;
        self.links.clear();
        self.pending.clear();
        // Clearing takes time in proportion to capacity, which a large block leaves behind.
        if self.by_ends.capacity() > 64 * edges.len() {
            self.by_ends = IdMap::default();
        }
        self.by_ends.clear();
        self.members.clear();
        self.members.extend(edges.iter().flat_map(|&edge| graph.ends(edge).both()));
        self.members.sort_unstable();
        self.members.dedup();
        (self.source, self.terminals, self.directed_links) = (top, 1, 0);
        self.factor = Probability::ONE;
        for place in 0..self.members.len() {
            let vertex = self.members[place];
            self.vertices[vertex.index()] = BlockVertex { terminal: vertex == top, ..UNUSED };
            if needed[vertex.index()] {
                self.require(vertex);
            }
        }
        // Each rule that adds a link removes a vertex.
        self.links.reserve_exact(edges.len() + self.members.len());
        for &edge in edges {
            self.add(graph.ends(edge), probabilities[edge.index()], edge);
        }
        self.pending.clone_from(&self.members);
    }

    /// Makes a vertex a terminal, and moves its chance of working into the factor.
    fn require(&mut self, vertex: VertexId) {
        if !std::mem::replace(&mut self.vertices[vertex.index()].terminal, true) {
            self.terminals += 1;
            self.factor = self.factor.and(self.question.vertices[vertex.index()]);
        }
    }

    fn apply_rules(&mut self, vertex: VertexId) {
        let BlockVertex { degree, terminal, .. } = self.vertices[vertex.index()];
        if degree > 2 {
            return;
        }
        match (self.links_at(vertex), terminal) {
            ([Some(a), Some(b)], false) => self.series(vertex, a, b),
            ([Some(a), Some(b)], true) => self.bypass_terminal(vertex, a, b),
            ([Some(only), _], false) => drop(self.remove(only)),
            ([Some(only), _], true) => self.retract_terminal(vertex, only),
            ([None, _], true) => self.factor = Probability::ZERO,
            ([None, _], false) => {}
        }
    }

    /// A vertex that is no terminal matters only as a way from one neighbour to the other.
    fn series(&mut self, vertex: VertexId, a: u32, b: u32) {
        let (a, b) = (self.remove(a), self.remove(b));
        let (u, w) = (a.ends.other(vertex), b.ends.other(vertex));
        let forwards = a.ends.leads_from(u) && b.ends.leads_from(vertex);
        let backwards = b.ends.leads_from(w) && a.ends.leads_from(vertex);
        if u != w && (forwards || backwards) {
            let ends = if forwards { Ends::new(u, w, !backwards) } else { Ends::new(w, u, true) };
            let through = a.probability.and(self.question.vertices[vertex.index()]);
            self.add(ends, through.and(b.probability), a.original.min(b.original));
        }
    }

    /// A terminal between two others needs one of its links, and joins those two if it has both.
    fn bypass_terminal(&mut self, vertex: VertexId, a: u32, b: u32) {
        let ends = [a, b].map(|link| self.links[link as usize].ends);
        let [u, w] = ends.map(|ends| ends.other(vertex));
        let applies = ends.iter().all(|ends| !ends.is_directed())
            && self.vertices[u.index()].terminal
            && self.vertices[w.index()].terminal
            && (vertex != self.source || self.directed_links == 0);
        if !applies {
            return;
        }
        let (a, b) = (self.remove(a), self.remove(b));
        self.release(vertex, u);
        let (x, y) = (a.probability, b.probability);
        let either = x.or(y);
        self.factor = self.factor.and(either);
        if !either.is_zero() {
            // Dividing first keeps the products from underflowing.
            let (x_share, y_share) = (x.p() / either.p(), y.p() / either.p());
            let both = Probability::balanced(x_share * y.p(), x_share * y.q() + y_share * x.q());
            self.add(Ends::new(u, w, false), both, a.original.min(b.original));
        }
    }

    /// A terminal with one link needs that link, and its neighbour takes its place.
    fn retract_terminal(&mut self, vertex: VertexId, link: u32) {
        let link = self.remove(link);
        let neighbour = link.ends.other(vertex);
        let usable = link.ends.leads_from(if vertex == self.source { vertex } else { neighbour });
        self.factor = self.factor.and(if usable { link.probability } else { Probability::ZERO });
        self.require(neighbour);
        self.release(vertex, neighbour);
    }

    fn release(&mut self, terminal: VertexId, heir: VertexId) {
        self.vertices[terminal.index()].terminal = false;
        self.terminals -= 1;
        if self.source == terminal {
            self.source = heir;
        }
    }

    /// Adds a link, merging it with a parallel one.
    fn add(&mut self, ends: Ends, probability: Probability, original: EdgeId) {
        let [u, v] = ends.both();
        if ends.is_directed() && v == self.source {
            return;
        }
        // No route enters the source, so a link that leaves it may as well go both ways.
        let directed = ends.is_directed() && u != self.source;
        let undirected = Ends::new(u.min(v), u.max(v), false);
        let ends = if directed { ends } else { undirected };
        if let Some(twin) = self.find(ends) {
            let twin = self.remove(twin);
            return self.add(ends, probability.or(twin.probability), original.min(twin.original));
        }
        // A search from the source looks at only one of two opposite arcs, so if they are equally
        // reliable they act as one undirected link.
        let opposite = directed.then(|| self.find(Ends::new(v, u, true))).flatten();
        if let Some(twin) =
            opposite.filter(|&twin| self.links[twin as usize].probability == probability)
        {
            let twin = self.remove(twin);
            return self.add(undirected, probability, original.min(twin.original));
        }
        let id = self.links.len() as u32;
        let next = ends.both().map(|end| {
            let entry = &mut self.vertices[end.index()];
            entry.degree += 1;
            std::mem::replace(&mut entry.first_link, id)
        });
        self.links.push(Link { ends, probability, original, alive: true, next });
        self.by_ends.insert(ends, id);
        self.directed_links += usize::from(directed);
    }

    fn find(&self, ends: Ends) -> Option<u32> {
        self.by_ends.get(&ends).copied()
    }

    fn remove(&mut self, id: u32) -> Link {
        self.links[id as usize].alive = false;
        let link = self.links[id as usize];
        self.by_ends.remove(&link.ends);
        self.directed_links -= usize::from(link.ends.is_directed());
        for end in link.ends.both() {
            self.vertices[end.index()].degree -= 1;
            if self.vertices[end.index()].degree <= 2 {
                self.pending.push(end);
            }
        }
        link
    }

    /// The links of a vertex that has at most two. Removed ones are dropped from its list here.
    fn links_at(&mut self, vertex: VertexId) -> [Option<u32>; 2] {
        let mut found = [None; 2];
        let mut at = std::mem::replace(&mut self.vertices[vertex.index()].first_link, END_OF_LIST);
        while let Some(link) = self.links.get_mut(at as usize) {
            let side = link.side(vertex);
            let following = link.next[side];
            if link.alive {
                found = [Some(at), found[0]];
                link.next[side] =
                    std::mem::replace(&mut self.vertices[vertex.index()].first_link, at);
            }
            at = following;
        }
        found
    }

    fn piece(&mut self) -> Piece {
        let vertices = &self.vertices;
        self.members.retain(|vertex| {
            vertices[vertex.index()].degree > 0 || vertices[vertex.index()].terminal
        });
        let members = &self.members;
        let local = |vertex| VertexId::new(members.partition_point(|&other| other < vertex));
        self.links.retain(|link| link.alive);
        self.links.sort_unstable_by_key(|link| link.original);

        let others = members.iter().filter(|&&v| vertices[v.index()].terminal && v != self.source);
        let probability = |vertex: VertexId| {
            if vertices[vertex.index()].terminal {
                Probability::ONE
            } else {
                self.question.vertices[vertex.index()]
            }
        };
        Piece {
            graph: Graph::new(
                members.len(),
                self.links.iter().map(|link| link.ends.map(local)).collect(),
            ),
            terminals: [&self.source]
                .into_iter()
                .chain(others)
                .map(|&vertex| local(vertex))
                .collect(),
            edges: self.links.iter().map(|link| (link.original, link.probability)).collect(),
            vertices: members.iter().map(|&vertex| (vertex, probability(vertex))).collect(),
        }
    }
}
