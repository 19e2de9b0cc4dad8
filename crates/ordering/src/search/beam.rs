//! Beam search over vertex orders.
//!
//! A partial order is held as its frontier and the unplaced vertices next to it, never as the
//! whole placed set, so that a step costs the same however long the graph is.

use netrel_graph::VertexId;

use super::skeleton::Skeleton;
use crate::{OrderRequest, predict::StateModel};

/// The fixed work of extending one partial order, in units of looking at one edge.
pub(super) const WORK_PER_STEP: usize = 24;

/// Orders are ranked as if their frontier stayed as it is for this many more steps.
const STEPS_AHEAD: f32 = 2.0;

pub(super) struct Beam<'a> {
    pub(super) skeleton: &'a Skeleton<'a>,
    pub(super) model: &'a StateModel<'a>,
    pub(super) width: usize,
    pub(super) seed: u64,
}

/// A vertex on or next to the frontier.
#[derive(Clone, Copy)]
struct Border {
    vertex: VertexId,
    /// For a placed vertex, its unplaced neighbours; 0 for an unplaced one.
    waits_for: u32,
}

/// A partial order.
#[derive(Clone, Copy)]
struct Partial {
    /// A hash of the placed set.
    placed: u64,
    cost: f32,
    frontier: u32,
    terminals: u32,
    /// The vertex placed last, and the place in the previous generation of the order before that.
    last: VertexId,
    parent: u32,
}

#[derive(Default)]
struct Generation {
    partials: Vec<Partial>,
    borders: Vec<Border>,
    /// Where each partial order's border begins, and at last where they all end.
    starts: Vec<usize>,
}

impl Generation {
    fn border(&self, place: usize) -> &[Border] {
        &self.borders[self.starts[place]..self.starts[place + 1]]
    }
}

impl Beam<'_> {
    /// The best order found and the work done, unless that passes `max_work`, time or memory.
    pub(super) fn search(
        &self,
        starts: &[VertexId],
        max_work: f64,
        request: &OrderRequest<'_>,
    ) -> Option<(Vec<VertexId>, f64)> {
        let count = starts.len();
        let starts = &starts[..count.min(2 * self.width)];
        let empty =
            Partial { placed: 0, cost: 0.0, frontier: 0, terminals: 0, last: starts[0], parent: 0 };
        let mut current =
            Generation { partials: vec![empty], borders: Vec::new(), starts: vec![0, 0] };
        let (mut next, mut seen) = (Generation::default(), Vec::new());
        let mut waits_for = vec![0; count];
        let (mut trail, mut trail_starts) = (Vec::new(), Vec::with_capacity(count));
        trail.try_reserve_exact(count * self.width).ok()?;
        let (mut work, mut next_check) = (0, 0);
        for step in 0..count {
            next.partials.clear();
            if step == 0 {
                next.partials
                    .extend(starts.iter().map(|&start| self.place(&empty, 0, start, &waits_for)));
            }
            for parent in 0..current.partials.len() {
                work += self.extend(&current, parent, &mut waits_for, &mut next.partials);
            }
            if work >= next_check {
                next_check = work + (1 << 16);
                if work as f64 > max_work || request.should_stop() {
                    return None;
                }
            }
            self.select(&mut next.partials, &mut seen);
            self.draw_borders(&current, &mut next, &mut waits_for);
            trail_starts.push(trail.len());
            trail.extend(next.partials.iter().map(|partial| (partial.last, partial.parent)));
            std::mem::swap(&mut current, &mut next);
        }
        let mut place = 0;
        let backwards = trail_starts.iter().rev().map(|start| {
            let (vertex, parent) = trail[start + place];
            place = parent as usize;
            vertex
        });
        let mut order: Vec<_> = backwards.collect();
        order.reverse();
        Some((order, work as f64))
    }

    /// Adds the ways to extend one partial order by a vertex, and returns the work done.
    /// `waits_for` is all zeros before and after.
    fn extend(
        &self,
        current: &Generation,
        parent: usize,
        waits_for: &mut [u32],
        extensions: &mut Vec<Partial>,
    ) -> usize {
        let (partial, border) = (&current.partials[parent], current.border(parent));
        for entry in border {
            waits_for[entry.vertex.index()] = entry.waits_for;
        }
        let (first, mut work) = (extensions.len(), WORK_PER_STEP);
        for entry in border.iter().filter(|entry| entry.waits_for == 0) {
            work += self.skeleton.graph().degree(entry.vertex);
            let extension = self.place(partial, parent, entry.vertex, waits_for);
            // A step that narrows the frontier is never worse for being taken at once.
            if extension.frontier < partial.frontier && extension.terminals == partial.terminals {
                extensions.truncate(first);
                extensions.push(extension);
                break;
            }
            extensions.push(extension);
        }
        for entry in border {
            waits_for[entry.vertex.index()] = 0;
        }
        work
    }

    #[inline]
    fn place(
        &self,
        partial: &Partial,
        parent: usize,
        vertex: VertexId,
        waits_for: &[u32],
    ) -> Partial {
        let (mut freed, mut stays) = (0, false);
        for step in self.skeleton.graph().incident(vertex) {
            let waiting = waits_for[step.neighbour.index()];
            freed += u32::from(waiting == 1);
            stays |= waiting == 0;
        }
        let frontier = partial.frontier + u32::from(stays) - freed;
        let terminals = partial.terminals
            + u32::from(self.model.counts_terminals() && self.skeleton.is_terminal(vertex));
        Partial {
            placed: partial.placed ^ scramble(vertex.index() as u64 ^ self.seed << 32),
            cost: partial.cost + self.model.step_cost(frontier as usize, terminals as usize),
            frontier,
            terminals,
            last: vertex,
            parent: parent as u32,
        }
    }

    /// Keeps the cheapest order of each placed set, and of those the `width` cheapest.
    fn select(&self, partials: &mut Vec<Partial>, seen: &mut Vec<u32>) {
        let mask = (partials.len() * 2).next_power_of_two() - 1;
        seen.clear();
        seen.resize(mask + 1, u32::MAX);
        let mut kept = 0;
        for place in 0..partials.len() {
            let partial = partials[place];
            let mut slot = partial.placed as usize & mask;
            while partials
                .get(seen[slot] as usize)
                .is_some_and(|other| other.placed != partial.placed)
            {
                slot = (slot + 1) & mask;
            }
            match partials.get_mut(seen[slot] as usize) {
                Some(other) if partial.cost < other.cost => *other = partial,
                Some(_) => {}
                None => {
                    (seen[slot], partials[kept]) = (kept as u32, partial);
                    kept += 1;
                }
            }
        }
        partials.truncate(kept);
        // Costs are kept relative to the cheapest, so that long graphs lose no precision.
        let cheapest = partials.iter().map(|partial| partial.cost).fold(f32::INFINITY, f32::min);
        for partial in partials.iter_mut() {
            partial.cost -= cheapest;
        }
        if kept > self.width {
            partials.select_nth_unstable_by_key(self.width, |partial| {
                let ahead = STEPS_AHEAD
                    * self.model.step_cost(partial.frontier as usize, partial.terminals as usize);
                u64::from((partial.cost + ahead).to_bits()) << 32 | partial.placed >> 32
            });
            partials.truncate(self.width);
        }
    }

    /// Works out the border of each of `next`'s orders from its parent's.
    /// `adjacent` is all zeros before and after.
    fn draw_borders(&self, current: &Generation, next: &mut Generation, adjacent: &mut [u32]) {
        next.borders.clear();
        next.starts.clear();
        next.starts.push(0);
        for partial in &next.partials {
            let steps = self.skeleton.graph().incident(partial.last);
            for step in steps {
                adjacent[step.neighbour.index()] = 1;
            }
            let mut unplaced = steps.len() as u32;
            for &Border { vertex, waits_for } in current.border(partial.parent as usize) {
                let met = std::mem::take(&mut adjacent[vertex.index()]) & u32::from(waits_for > 0);
                unplaced -= met;
                if vertex != partial.last && (met, waits_for) != (1, 1) {
                    next.borders.push(Border { vertex, waits_for: waits_for - met });
                }
            }
            for step in steps {
                if std::mem::take(&mut adjacent[step.neighbour.index()]) == 1 {
                    next.borders.push(Border { vertex: step.neighbour, waits_for: 0 });
                }
            }
            if unplaced > 0 {
                next.borders.push(Border { vertex: partial.last, waits_for: unplaced });
            }
            next.starts.push(next.borders.len());
        }
    }
}

/// The finaliser of SplitMix64.
fn scramble(word: u64) -> u64 {
    let word = word.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let word = (word ^ word >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let word = (word ^ word >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    word ^ word >> 31
}
