//! The scenarios in which a source supplies each vertex.
//!
//! Vertices with few neighbours are [eliminated](elimination) once, for all batches. Supply spreads
//! through the *core* that is left, outwards and inwards by turns, until nothing changes. One more
//! pass then gives the eliminated vertices.

mod elimination;

use netrel_graph::{Graph, VertexId};

use super::{
    circuit::{Circuit, Masks, Slot},
    scenarios::Scenarios,
};

/// Looking at a vertex takes about as long as this many of its feeds.
const VISIT_OPERATIONS: usize = 6;

pub(super) struct Spread {
    /// Each vertex's place. The core comes first, and each other vertex after all that feed it.
    places: Vec<u32>,
    core: usize,
    /// By place, where the vertex works.
    works: Vec<Slot>,
    /// By place, where its feeds begin, and one more for the end of all.
    starts: Vec<u32>,
    /// In the core every neighbour is listed, even one that no edge leads from.
    feeds: Vec<Feed>,
}

#[derive(Clone, Copy)]
struct Feed {
    from: u32,
    works: Slot,
}

/// The result for one batch, in memory that the next reuses.
pub(super) struct Supplied {
    /// By [place](Spread::place).
    pub(super) by_place: Vec<Scenarios>,
    /// A bit for each vertex of the core that has a neighbour with news.
    is_stale: Vec<u64>,
}

impl Spread {
    /// Only the `sources` can be [run](Self::run) from.
    pub(super) fn new(graph: &Graph, sources: &[VertexId], circuit: &mut Circuit) -> Self {
        let (order, core, inputs) = elimination::eliminate(graph, sources, circuit);
        let mut places = vec![0; order.len()];
        (0..).zip(&order).for_each(|(place, vertex)| places[vertex.index()] = place);
        let (mut starts, mut feeds) = (vec![0], Vec::new());
        for vertex in &order {
            let own = inputs[vertex.index()].iter();
            feeds.extend(own.map(|&(from, works)| Feed { from: places[from.index()], works }));
            starts.push(feeds.len() as u32);
        }
        let works = order.iter().map(|&vertex| circuit.works[vertex.into()]).collect();
        Self { places, core, works, starts, feeds }
    }

    pub(super) fn place(&self, vertex: VertexId) -> usize {
        self.places[vertex.index()] as usize
    }

    /// The memory that a batch takes, with its circuit.
    pub(super) fn bytes(&self, circuit: &Circuit) -> usize {
        (circuit.slot_count() + self.places.len()) * size_of::<Scenarios>()
    }

    pub(super) fn supplied(&self) -> Supplied {
        Supplied {
            by_place: vec![Scenarios::NONE; self.places.len()],
            is_stale: vec![0; self.core.div_ceil(64)],
        }
    }

    /// Returns the operations that it took.
    pub(super) fn run(&self, source: VertexId, masks: &Masks, supplied: &mut Supplied) -> usize {
        spread(self, self.place(source), masks, supplied)
    }

    #[inline]
    fn feeds(&self, place: usize) -> &[Feed] {
        &self.feeds[self.starts[place] as usize..self.starts[place + 1] as usize]
    }
}

vectorised! {
    fn spread(plan: &Spread, source: usize, masks: &Masks, supplied: &mut Supplied) -> usize {
        let (by_place, is_stale) = (&mut supplied.by_place[..], &mut supplied.is_stale[..]);
        let mark = |feeds: &[Feed], is_stale: &mut [u64]| {
            for feed in feeds { is_stale[feed.from as usize / 64] |= 1 << (feed.from % 64); }
        };
        by_place[..plan.core].fill(Scenarios::NONE);
        by_place[source] = masks[plan.works[source]];
        mark(plan.feeds(source), is_stale);
        let (mut is_outwards, mut operations) = (true, 0);
        while is_stale.iter().any(|&word| word != 0) {
            for step in 0..is_stale.len() {
                let word = if is_outwards { step } else { is_stale.len() - 1 - step };
                // What goes stale behind this pass waits for the next, and gathers more news meanwhile.
                let mut ahead = !0u64;
                while let stale @ 1.. = is_stale[word] & ahead {
                    let bit = if is_outwards { stale.trailing_zeros() } else { stale.ilog2() };
                    ahead = if is_outwards { !1 << bit } else { (1 << bit) - 1 };
                    is_stale[word] &= !(1 << bit);
                    let place = 64 * word + bit as usize;
                    let (feeds, mut fed) = (plan.feeds(place), Scenarios::NONE);
                    for feed in feeds {
                        fed = fed | by_place[feed.from as usize] & masks[feed.works];
                    }
                    let gained = fed & masks[plan.works[place]] & !by_place[place];
                    if gained.any() {
                        by_place[place] = by_place[place] | gained;
                        mark(feeds, is_stale);
                    }
                    operations += VISIT_OPERATIONS + feeds.len();
                }
            }
            is_outwards = !is_outwards;
        }
        for place in plan.core..by_place.len() {
            let mut fed = Scenarios::NONE;
            for feed in plan.feeds(place) {
                fed = fed | by_place[feed.from as usize] & masks[feed.works];
            }
            by_place[place] = fed & masks[plan.works[place]];
        }
        operations + VISIT_OPERATIONS * (by_place.len() - plan.core)
    }
}
