//! Whether no more than some amount of demand is cut off, as a specification for the sweep.
//!
//! Demand that is not supplied yet *waits* on the frontier vertices that lead to it. It is lost when
//! the last of those leaves the frontier, and then comes out of what may still be lost.

use netrel_bdd::sweep::{Spec, State, Verdict, mix};
use netrel_graph::{Component, EdgeId, VertexId};
use smallvec::SmallVec;

use crate::engine::problem::Problem;

/// A set of slots.
type Slots = u32;

/// A vertex that takes a slot.
#[derive(Clone, Copy)]
struct Entry {
    slot: usize,
    is_source: bool,
    demand: u64,
}

#[derive(Clone)]
pub(super) struct Step {
    pub(super) component: Component,
    can_fail: bool,
    /// Vertices that enter first. They cannot fail, and so need no level of their own.
    perfect: SmallVec<[Entry; 2]>,
    action: Action,
    /// The slots that nothing leads into after this step, and those that it leaves vacant.
    closed: Slots,
    vacated: Slots,
    /// The demand of the vertices that have not entered by its end.
    remaining: u64,
}

#[derive(Clone, Copy)]
enum Action {
    Vertex(Entry),
    Edge { slots: [usize; 2], is_directed: bool },
}

pub(super) struct Losses {
    pub(super) steps: Vec<Step>,
    pub(super) width: usize,
    allowed: u64,
}

impl Losses {
    /// The `demands`, by vertex, and what is `allowed` are in whole units. The problem's one terminal
    /// is a root with perfect edges to the sources. `None` if the frontier is too wide.
    pub(super) fn new(
        problem: &Problem,
        order: &[EdgeId],
        demands: &[u64],
        allowed: u64,
        can_fail: impl Fn(Component) -> bool,
    ) -> Option<Self> {
        let (graph, root) = (&problem.graph, problem.terminals[0]);
        let sources: Vec<_> = graph.incident(root).iter().map(|step| step.neighbour).collect();
        let (is_source, mut remaining) = (graph.flags(&sources), demands.iter().sum::<u64>());
        let edges = order.iter().map(|&edge| (edge, graph.ends(edge)));
        let edges = edges.filter(|(_, ends)| !ends.is_loop() && !ends.both().contains(&root));
        // By vertex, the edges still to come, and those of them that lead into it.
        let mut left = vec![[0; 2]; graph.vertex_count()];
        for (end, ends) in edges.clone().flat_map(|(_, ends)| ends.both().map(|end| (end, ends))) {
            left[end.index()][0] += 1;
            left[end.index()][1] += usize::from(ends.leads_from(ends.other(end)));
        }
        let (mut this, mut slots) =
            (Self { steps: Vec::new(), width: 0, allowed }, vec![None; left.len()]);
        let (mut taken, mut perfect) = (0 as Slots, SmallVec::new());
        let lone: Vec<_> = graph
            .vertices()
            .filter(|own| left[own.index()][0] == 0 && demands[own.index()] > 0)
            .collect();
        for vertex in lone {
            let entry = Entry {
                slot: 0,
                is_source: is_source[vertex.index()],
                demand: demands[vertex.index()],
            };
            (remaining, this.width) = (remaining - entry.demand, 1);
            let (component, action) = (vertex.into(), Action::Vertex(entry));
            this.steps.push(Step {
                component,
                can_fail: can_fail(component),
                perfect: SmallVec::new(),
                action,
                closed: 1,
                vacated: 1,
                remaining,
            });
        }
        for (edge, ends) in edges {
            let mut step = |component,
                            action,
                            perfect: &mut SmallVec<_>,
                            [closed, vacated]: [Slots; 2],
                            remaining| {
                let (can_fail, perfect) = (can_fail(component), std::mem::take(perfect));
                this.steps.push(Step {
                    component,
                    can_fail,
                    perfect,
                    action,
                    closed,
                    vacated,
                    remaining,
                });
            };
            let (mut own, mut leaving) = ([0; 2], [0; 2]);
            for (side, end) in ends.both().into_iter().enumerate() {
                let index = VertexId::index(end);
                if slots[index].is_none() {
                    let slot =
                        Some(taken.trailing_ones()).filter(|&slot| slot < Slots::BITS)? as usize;
                    let entry = Entry { slot, is_source: is_source[index], demand: demands[index] };
                    (taken, slots[index], remaining) =
                        (taken | 1 << slot, Some(slot), remaining - entry.demand);
                    if can_fail(end.into()) {
                        step(end.into(), Action::Vertex(entry), &mut perfect, [0; 2], remaining);
                    } else {
                        perfect.push(entry);
                    }
                }
                own[side] = slots[index]?;
                left[index][0] -= 1;
                left[index][1] -= usize::from(ends.leads_from(ends.other(end)));
                leaving[0] |= Slots::from(left[index][1] == 0) << own[side];
                leaving[1] |= Slots::from(left[index][0] == 0) << own[side];
            }
            step(
                edge.into(),
                Action::Edge { slots: own, is_directed: ends.is_directed() },
                &mut perfect,
                leaving,
                remaining,
            );
            this.width = this.width.max((Slots::BITS - taken.leading_zeros()) as usize);
            taken &= !leaving[1];
        }
        Some(this)
    }
}

#[derive(Default, PartialEq, Eq)]
pub(super) struct Waiting {
    /// The demand that may still be lost.
    allowed: u64,
    supplied: Slots,
    failed: Slots,
    /// For each slot that is neither, the slots whose supply would reach it. It may be among them.
    feeders: SmallVec<[Slots; 8]>,
    /// The demand that waits on each such set, in order. More than is allowed is all alike.
    demands: SmallVec<[(Slots, u64); 4]>,
}

impl Clone for Waiting {
    fn clone(&self) -> Self {
        let (feeders, demands) =
            (SmallVec::from_slice(&self.feeders), SmallVec::from_slice(&self.demands));
        Self { feeders, demands, ..*self }
    }
}

impl State for Waiting {
    fn hash(&self) -> u64 {
        let start = mix(self.allowed, u64::from(self.supplied) << 32 | u64::from(self.failed));
        let pairs = self
            .feeders
            .chunks(2)
            .map(|own| u64::from(own[0]) << 32 | u64::from(own[own.len() - 1]));
        let demands =
            self.demands.iter().map(|&(set, demand)| demand.rotate_left(20) ^ u64::from(set));
        pairs.chain(demands).fold(start, mix)
    }

    fn heap_bytes(&self) -> usize {
        let Self { feeders, demands, .. } = self;
        usize::from(feeders.spilled()) * feeders.capacity() * size_of::<Slots>()
            + usize::from(demands.spilled()) * demands.capacity() * size_of::<(Slots, u64)>()
    }
}

impl Waiting {
    fn enter(&mut self, Entry { slot, is_source, demand }: Entry, is_up: bool) {
        let set = if is_up && !is_source { 1 << slot } else { 0 };
        self.feeders[slot] = set;
        self.failed |= Slots::from(!is_up) << slot;
        self.supplied |= Slots::from(is_up && is_source) << slot;
        if demand > 0 && !(is_up && is_source) {
            self.demands.push((set, demand));
        }
    }

    fn link(&mut self, from: usize, to: usize) {
        let (feeders, is_reached) = (self.feeders[from], |set: Slots| set >> to & 1 == 1);
        if self.supplied >> from & 1 == 1 {
            for (slot, set) in
                self.feeders.iter_mut().enumerate().filter(|(_, set)| is_reached(**set))
            {
                (*set, self.supplied) = (0, self.supplied | 1 << slot);
            }
            self.demands.retain(|&mut (set, _)| !is_reached(set));
        } else {
            let sets = self.feeders.iter_mut().chain(self.demands.iter_mut().map(|(set, _)| set));
            sets.filter(|set| is_reached(**set)).for_each(|set| *set |= feeders);
        }
    }

    fn decide(&mut self, step: &Step, is_up: bool) -> Verdict {
        step.perfect.iter().for_each(|&entry| self.enter(entry, true));
        match step.action {
            Action::Vertex(entry) => self.enter(entry, is_up),
            Action::Edge { slots: [a, b], is_directed }
                if is_up && self.failed & (1 << a | 1 << b) == 0 =>
            {
                self.link(a, b);
                if !is_directed {
                    self.link(b, a);
                }
            }
            Action::Edge { .. } => {}
        }
        for (slot, set) in self.feeders.iter_mut().enumerate() {
            *set = if step.vacated >> slot & 1 == 1 { 0 } else { *set & !step.closed };
        }
        (self.supplied, self.failed) = (self.supplied & !step.vacated, self.failed & !step.vacated);
        self.demands.iter_mut().for_each(|(set, _)| *set &= !step.closed);
        self.demands.sort_unstable_by_key(|&(set, _)| set);
        self.demands.dedup_by(|later, earlier| {
            earlier.1 += later.1 * u64::from(later.0 == earlier.0);
            later.0 == earlier.0
        });
        if let Some(&(0, lost)) = self.demands.first() {
            let Some(allowed) = self.allowed.checked_sub(lost) else { return Verdict::False };
            self.allowed = allowed;
            self.demands.remove(0);
        }
        let mut at_stake = step.remaining;
        for (_, demand) in &mut self.demands {
            *demand = (*demand).min(self.allowed + 1);
            at_stake += *demand;
        }
        if at_stake <= self.allowed { Verdict::True } else { Verdict::Open }
    }
}

impl Spec for Losses {
    type State = Waiting;
    type Level = Step;

    fn level_count(&self) -> usize {
        self.steps.len()
    }

    fn root(&self) -> Waiting {
        Waiting {
            allowed: self.allowed,
            feeders: SmallVec::from_elem(0, self.width),
            ..Waiting::default()
        }
    }

    fn level(&self, index: usize) -> Step {
        self.steps[index].clone()
    }

    fn decide(step: &Step, value: bool, states: &mut [Waiting], verdicts: &mut [Verdict]) {
        for (state, verdict) in states.iter_mut().zip(verdicts) {
            *verdict = state.decide(step, value || !step.can_fail);
        }
    }
}
