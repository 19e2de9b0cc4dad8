//! The steps of a dense sweep, and the side of the cut on which each vertex lies.

use netrel_graph::{Component, EdgeId, Graph, VertexId};

use super::{
    half::{GROWTH, LEFT, MOST_SLOTS, RIGHT},
    ring::{self, Ring, Visit},
};

/// A step across the cut looks at each half about this many times.
const CROSSING_LOOKS: f64 = 5.0;

/// `At` names a vertex: first by its place in the ring, and then by its side and slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Action<At> {
    Enter {
        at: At,
        is_marked: bool,
    },
    /// The last edge of a vertex is the first of the next, which takes its place.
    Replace(At),
    /// A vertex that has just come may be down.
    Fail(At),
    /// One that is down and about to be replaced is as good as one on its own.
    Forget(At),
    Join([At; 2]),
    Leave(At),
}

impl<At> Action<At> {
    fn map<To>(self, mut change: impl FnMut(At) -> To) -> Action<To> {
        match self {
            Self::Enter { at, is_marked } => Action::Enter { at: change(at), is_marked },
            Self::Replace(at) => Action::Replace(change(at)),
            Self::Fail(at) => Action::Fail(change(at)),
            Self::Forget(at) => Action::Forget(change(at)),
            Self::Join(ends) => Action::Join(ends.map(change)),
            Self::Leave(at) => Action::Leave(change(at)),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Slot {
    pub(super) side: usize,
    pub(super) place: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Step<At = Slot> {
    pub(super) action: Action<At>,
    pub(super) variable: Option<Component>,
    /// Whether every terminal has been met, and how many vertices the frontier has before it.
    pub(super) all_met: bool,
    pub(super) width: usize,
}

pub(crate) struct Layout {
    pub(super) steps: Vec<Step>,
    /// Whether every vertex is a terminal.
    pub(super) needs_all: bool,
    /// The vertices that edges pass over. With none, the matrices tend to be full.
    pub(crate) crossings: u32,
}

impl Layout {
    /// The vertices come as `order` first meets them. There is none if the frontier is too wide, or
    /// a terminal has no edge.
    pub(crate) fn new(
        graph: &Graph,
        terminals: &[VertexId],
        can_fail: &dyn Fn(VertexId) -> bool,
        order: impl Iterator<Item = EdgeId>,
    ) -> Option<Self> {
        let needs_all = terminals.len() == graph.vertex_count();
        let mut is_met = vec![false; graph.vertex_count()];
        let vertices = order.flat_map(|edge| graph.ends(edge).both());
        let order: Vec<_> =
            vertices.filter(|own| !std::mem::replace(&mut is_met[own.index()], true)).collect();
        let (visits, crossings) = ring::visits(graph, &order)?;
        let undecided = graph
            .vertices()
            .map(|own| graph.incident(own).iter().filter(|link| link.neighbour != own).count())
            .collect();
        let mut walk = Walk {
            graph,
            can_fail,
            undecided,
            ring: Ring::new(),
            steps: Vec::new(),
            unmet: terminals.len(),
        };
        let is_terminal = graph.flags(terminals);
        for visit in visits {
            walk.unmet -= usize::from(is_terminal[visit.vertex.index()]);
            walk.visit(visit, is_terminal[visit.vertex.index()] && !needs_all);
        }
        let steps = sided(&walk.steps, &cheapest_cut(&walk.steps)?);
        (walk.unmet == 0).then_some(Self { steps, needs_all, crossings })
    }

    pub(crate) fn width(&self) -> usize {
        self.steps.iter().map(|own| own.width).max().unwrap_or(0)
    }

    /// About how many cells there are for each state, if the crossings are few.
    pub(crate) fn excess(&self) -> f64 {
        ring::CROSSING_GROWTH.powf(self.crossings.into())
    }

    pub(crate) fn edges(&self) -> impl Iterator<Item = EdgeId> {
        self.steps.iter().filter_map(|own| match own.variable? {
            Component::Edge(edge) => Some(edge),
            Component::Vertex(_) => None,
        })
    }
}

/// The steps so far, by place.
struct Walk<'a> {
    graph: &'a Graph,
    can_fail: &'a dyn Fn(VertexId) -> bool,
    /// The edges that each vertex has left.
    undecided: Vec<usize>,
    ring: Ring,
    steps: Vec<Step<usize>>,
    unmet: usize,
}

impl Walk<'_> {
    fn push(&mut self, action: Action<usize>, variable: Option<Component>) {
        self.steps.push(Step {
            action,
            variable,
            all_met: self.unmet == 0,
            width: self.ring.len(),
        });
    }

    fn place(&self, vertex: VertexId) -> usize {
        self.ring.iter().take_while(|&&own| own != vertex).count()
    }

    /// Decides the edges to the nearest vertices first, so that those have left before others pass over them.
    fn visit(&mut self, Visit { vertex, successor, forwards }: Visit, is_marked: bool) {
        let (graph, place) = (self.graph, successor.map_or(0, |own| self.place(own)));
        let edges = |other| {
            graph
                .incident(vertex)
                .iter()
                .filter(move |own| own.neighbour == other && other != vertex)
                .map(|own| Component::from(own.edge))
        };
        let mut others: Ring =
            self.ring[place..].iter().chain(&self.ring[..place]).copied().collect();
        let can_replace = |&&other: &&VertexId| {
            !is_marked && self.undecided[other.index()] == 1 && edges(other).count() == 1
        };
        let replaced = others.first().into_iter().chain(others.last()).find(can_replace).copied();
        if let Some(other) = replaced {
            let at = self.place(other);
            if (self.can_fail)(other) {
                self.push(Action::Forget(at), None);
            }
            self.push(Action::Replace(at), edges(other).next());
            self.undecided[vertex.index()] -= 1;
            self.ring[at] = vertex;
        } else {
            self.push(Action::Enter { at: place, is_marked }, None);
            self.ring.insert(place, vertex);
        }
        if (self.can_fail)(vertex) {
            self.push(Action::Fail(self.place(vertex)), Some(vertex.into()));
        }
        others[forwards..].reverse();
        for other in others.into_iter().filter(|&own| Some(own) != replaced).chain([vertex]) {
            for edge in edges(other) {
                self.push(Action::Join([other, vertex].map(|own| self.place(own))), Some(edge));
                self.undecided[other.index()] -= 1;
                self.undecided[vertex.index()] -= 1;
            }
            if self.undecided[other.index()] == 0 {
                let at = self.place(other);
                self.push(Action::Leave(at), None);
                self.ring.remove(at);
            }
        }
    }
}

/// One way to cut the ring in two stretches.
#[derive(Clone, Copy)]
struct Cut {
    /// A bit for each place on the right.
    right: u32,
    cost: f64,
    /// Its last choice in the trail.
    trail: usize,
}

/// The side of each vertex that enters, for the cut that keeps the lists of halves shortest. No vertex
/// changes sides, so the cut moves only as vertices come and go beside it.
fn cheapest_cut(steps: &[Step<usize>]) -> Option<Vec<usize>> {
    let halves: [f64; 2 * MOST_SLOTS + 1] = std::array::from_fn(|count| GROWTH.powf(count as f64));
    let out_of_order: f64 = steps.iter().map(|own| halves[own.width]).sum();
    let (mut cuts, mut trail) = (vec![Cut { right: 0, cost: 0.0, trail: 0 }], vec![(0, LEFT)]);
    for &Step { action, width, .. } in steps {
        let side = |cut: &Cut, place: usize| (cut.right >> (place % width.max(1)) & 1) as usize;
        let counts =
            |cut: &Cut| [width - cut.right.count_ones() as usize, cut.right.count_ones() as usize];
        for cut in &mut cuts {
            let is_dear = matches!(action, Action::Leave(_))
                || matches!(action, Action::Join([a, b]) if side(cut, a) != side(cut, b));
            cut.cost += counts(cut).map(|count| halves[count]).iter().sum::<f64>()
                * if is_dear { CROSSING_LOOKS } else { 1.0 };
        }
        match action {
            Action::Enter { at, .. } => {
                for cut in std::mem::take(&mut cuts) {
                    let is_open = |&own: &usize| match counts(&cut) {
                        [0, _] => own == LEFT,
                        [_, 0] => own == RIGHT,
                        counts => {
                            counts[own] < MOST_SLOTS
                                && [at, at + width - 1]
                                    .iter()
                                    .any(|&place| side(&cut, place) == own)
                        }
                    };
                    for own in [LEFT, RIGHT].into_iter().filter(is_open) {
                        // An empty side may open amid the other, whose slots then no longer follow the ring.
                        let penalty =
                            if width > 1 && counts(&cut).contains(&0) { out_of_order } else { 0.0 };
                        trail.push((cut.trail, own));
                        let right =
                            (cut.right % (1 << at)) | ((cut.right >> at << 1 | own as u32) << at);
                        cuts.push(Cut { right, cost: cut.cost + penalty, trail: trail.len() - 1 });
                    }
                }
            }
            Action::Leave(at) => cuts.iter_mut().for_each(|cut| {
                cut.right = (cut.right % (1 << at)) | (cut.right >> (at + 1) << at);
            }),
            _ => continue,
        }
        cuts.sort_unstable_by(|a, b| a.right.cmp(&b.right).then(a.cost.total_cmp(&b.cost)));
        cuts.dedup_by_key(|own| own.right);
    }
    let choices = std::iter::successors(Some(cuts.first()?.trail), |&at| Some(trail[at].0));
    let mut sides: Vec<_> = choices.take_while(|&at| at > 0).map(|at| trail[at].1).collect();
    sides.reverse();
    Some(sides)
}

/// The steps by side and slot. Slots follow the ring, from where their side begins.
fn sided(steps: &[Step<usize>], sides: &[usize]) -> Vec<Step> {
    let (mut slots, mut sides) = (Vec::<Slot>::new(), sides.iter().copied());
    let step = |&Step { action, variable, all_met, width }: &Step<usize>| {
        if let Action::Enter { at, .. } = action {
            let side = sides.next().unwrap_or(LEFT);
            let before =
                slots.get((at + width.max(1) - 1) % width.max(1)).filter(|own| own.side == side);
            let place = before.map_or(0, |own| own.place + 1);
            slots
                .iter_mut()
                .filter(|own| own.side == side && own.place >= place)
                .for_each(|own| own.place += 1);
            slots.insert(at, Slot { side, place });
        }
        let step = Step { action: action.map(|place| slots[place]), variable, all_met, width };
        if let Action::Leave(at) = action {
            let Slot { side, place } = slots.remove(at);
            slots
                .iter_mut()
                .filter(|own| own.side == side && own.place > place)
                .for_each(|own| own.place -= 1);
        }
        step
    };
    steps.iter().map(step).collect()
}
