//! Placing the frontier's vertices round a ring, so that edges pass over as few of them as possible.
//!
//! Matrices are full only if each half is one stretch of the frontier, in its order. One edge that
//! passes over a vertex makes halves that pair up with few others, and those never die out. Nothing here
//! knows of a drawing, but where the graph has one with no crossings, a beam search tends to find it.

use hashbrown::HashSet;
use netrel_graph::{Graph, VertexId};
use smallvec::SmallVec;

use super::half::{GROWTH, MOST_SLOTS};

/// The rings that are kept while later edges have yet to tell them apart, and how many times worse
/// than the best they may be.
const BEAM: usize = 32;
const MARGIN: f64 = 10.0;
/// A vertex that is passed over makes about this many times the cells.
pub(super) const CROSSING_GROWTH: f64 = 8.0;
/// The most vertices that may have come before their turn.
const MOST_EARLY: usize = 8;

pub(super) type Ring = SmallVec<[VertexId; 2 * MOST_SLOTS + 4]>;

/// A vertex joins the frontier, and its edges to those that came before are decided.
#[derive(Clone, Copy)]
pub(super) struct Visit {
    pub(super) vertex: VertexId,
    /// The vertex of the ring before which it goes.
    pub(super) successor: Option<VertexId>,
    /// How many of the ring it reaches by going forwards rather than backwards.
    pub(super) forwards: usize,
}

/// The visits, and how many vertices their edges pass over. Vertices keep their `order`, except
/// that those in a pocket come before the one that would shut them in.
pub(super) fn visits(graph: &Graph, order: &[VertexId]) -> Option<(Vec<Visit>, u32)> {
    let mut ranks = vec![0; graph.vertex_count()];
    order.iter().enumerate().for_each(|(rank, own)| ranks[own.index()] = rank);
    let search = Search { graph, order, ranks };
    let (mut beam, mut trail, mut seen) = (vec![Candidate::default()], Vec::new(), HashSet::new());
    for _ in order {
        let mut choices = Vec::new();
        for own in &beam {
            search.add_choices(own, &mut choices);
        }
        choices.sort_by(|a, b| a.size.total_cmp(&b.size));
        let most = choices.first()?.size + MARGIN.ln();
        seen.clear();
        let next = choices.into_iter().take_while(|own| own.size <= most).filter_map(|choice| {
            let own = search.after(&choice, trail.len());
            seen.insert(own.fingerprint()).then(|| {
                trail.push((choice.from.trail, choice.visit));
                own
            })
        });
        beam = next.take(BEAM).collect();
    }
    let choices = std::iter::successors(beam[0].trail, |&at| trail[at].0);
    let mut visits: Vec<_> = choices.map(|at| trail[at].1).collect();
    visits.reverse();
    Some((visits, beam[0].crossings))
}

struct Search<'a> {
    graph: &'a Graph,
    order: &'a [VertexId],
    ranks: Vec<usize>,
}

#[derive(Clone, Default)]
struct Candidate {
    /// Each vertex with the edges that it has left.
    ring: SmallVec<[(VertexId, u32); 16]>,
    /// It has met this many of the order, and the `early` ones.
    done: usize,
    early: SmallVec<[VertexId; MOST_EARLY]>,
    /// The sum over its visits of how the states grow with the width.
    states: f64,
    crossings: u32,
    /// Its last visit in the trail.
    trail: Option<usize>,
}

struct Choice<'a> {
    from: &'a Candidate,
    visit: Visit,
    states: f64,
    crossings: u32,
    /// The logarithm of a rough count of the cells, by which choices are ranked.
    size: f64,
}

impl Search<'_> {
    fn is_met(&self, by: &Candidate, vertex: VertexId) -> bool {
        self.ranks[vertex.index()] < by.done || by.early.contains(&vertex)
    }

    fn neighbours(&self, vertex: VertexId) -> impl Iterator<Item = VertexId> {
        self.graph
            .incident(vertex)
            .iter()
            .map(|own| own.neighbour)
            .filter(move |&own| own != vertex)
    }

    fn edges_between(&self, a: VertexId, b: VertexId) -> u32 {
        self.neighbours(a).map(|own| u32::from(own == b)).sum()
    }

    fn add_choices<'a>(&self, from: &'a Candidate, choices: &mut Vec<Choice<'a>>) {
        let vertex = self.order[from.done];
        let passed = self.add_places(from, vertex, choices);
        if passed != 0 && from.early.len() < MOST_EARLY {
            let shut_in =
                from.ring.iter().enumerate().filter(|(place, _)| passed >> place & 1 == 1);
            let beyond = shut_in.flat_map(|(_, own)| self.neighbours(own.0));
            let pocket = beyond.filter(|&own| own != vertex && !self.is_met(from, own));
            let direct = choices.len();
            pocket.take(MOST_EARLY).for_each(|own| _ = self.add_places(from, own, choices));
            // The crossing is only put off so far, and these must not crowd out those that have paid for it.
            choices[direct..]
                .iter_mut()
                .for_each(|own| own.size += f64::from(passed.count_ones()) * CROSSING_GROWTH.ln());
        }
    }

    /// Adds the places for a `vertex`. Returns a bit for each place of the ring that the best of them passes over.
    fn add_places<'a>(
        &self,
        from: &'a Candidate,
        vertex: VertexId,
        choices: &mut Vec<Choice<'a>>,
    ) -> u32 {
        let (width, mut joined, mut staying) = (from.ring.len(), 0u32, 0u32);
        for (place, &(other, left)) in from.ring.iter().enumerate() {
            let edges = self.edges_between(vertex, other);
            (joined, staying) = (
                joined | u32::from(edges > 0) << place,
                staying | u32::from(edges < left) << place,
            );
        }
        let states = from.states + GROWTH.powi(staying.count_ones().cast_signed() + 1);
        // Up to two vertices can be arranged in only one way, mirror images apart.
        let is_beside = |&place: &usize| {
            joined == 0 || (joined | joined << 1 | joined >> (width - 1)) >> place & 1 == 1
        };
        let places = (0..if width < 2 * MOST_SLOTS { width.max(1) } else { 0 })
            .filter(is_beside)
            .take(if width > 2 { width } else { 1 });
        let reaches: SmallVec<[_; 16]> =
            places.map(|place| (place, reach(width, place, joined, staying))).collect();
        let Some(least) = reaches.iter().map(|(_, own)| own.0).min_by_key(|own| own.count_ones())
        else {
            return 0;
        };
        for (place, (passed, forwards)) in reaches {
            let crossings = from.crossings + passed.count_ones();
            let size = states.ln() + f64::from(crossings) * CROSSING_GROWTH.ln();
            let visit =
                Visit { vertex, successor: from.ring.get(place).map(|own| own.0), forwards };
            choices.push(Choice { from, visit, states, crossings, size });
        }
        least
    }

    fn after(&self, choice: &Choice<'_>, trail: usize) -> Candidate {
        let &Choice { from, visit: Visit { vertex, successor, .. }, states, crossings, .. } =
            choice;
        let mut own = Candidate { states, crossings, trail: Some(trail), ..from.clone() };
        own.ring.iter_mut().for_each(|(other, left)| *left -= self.edges_between(vertex, *other));
        let place = own.ring.iter().position(|other| Some(other.0) == successor).unwrap_or(0);
        own.ring.insert(
            place,
            (
                vertex,
                self.neighbours(vertex).filter(|&other| !self.is_met(from, other)).count() as u32,
            ),
        );
        own.ring.retain(|other| other.1 > 0);
        own.early.push(vertex);
        while let Some(place) =
            own.early.iter().position(|other| self.ranks[other.index()] == own.done)
        {
            own.early.swap_remove(place);
            own.done += 1;
        }
        own
    }
}

/// For a vertex that goes before `place`, given a bit for each place that it is `joined` to and for each
/// that is `staying`: the bits of those that stay and are passed over, and how far it reaches forwards.
fn reach(width: usize, place: usize, joined: u32, staying: u32) -> (u32, usize) {
    // No edge passes over the stretch between two neighbours that follow one another.
    let (mut stretch, mut start, mut longest) = (0u32, 0, (0, 0, 0));
    for (steps, at) in (place..width).chain(0..place).enumerate() {
        stretch |= staying & 1 << at;
        if joined >> at & 1 == 1 {
            longest = longest.max((stretch.count_ones(), start, stretch));
            (stretch, start) = (staying & 1 << at, steps + 1);
        }
    }
    let (_, forwards, spared) = longest.max((stretch.count_ones(), start, stretch));
    (staying & !spared, forwards)
}

impl Candidate {
    /// The same however its ring is turned or mirrored, and seldom for another candidate.
    fn fingerprint(&self) -> u64 {
        let scrambled = |own: VertexId| {
            (own.index() as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29)
        };
        let neighbours = self.ring.iter().zip(self.ring.iter().cycle().skip(1));
        let terms = neighbours.map(|(a, b)| scrambled(a.0).wrapping_mul(scrambled(b.0)));
        terms.chain(self.early.iter().copied().map(scrambled)).fold(0, u64::wrapping_add)
    }
}
