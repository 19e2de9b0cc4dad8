//! Shortest routes through one side of the frontier.

use smallvec::{SmallVec, smallvec};

/// A number of hops.
pub(crate) type Distance = u32;

/// The distance where there is no route. Three of them add up without overflow.
pub(crate) const FAR: Distance = 1 << 30;

/// A place on the frontier. Slots are numbered from 1, and a vertex that leaves frees its own.
pub(crate) type Slot = usize;

/// Stands for the roots where a slot could be: routes start there, and none ends there.
pub(crate) const ROOT: Slot = 0;

/// Rows of distances are padded to a multiple of this, so that they are whole vector registers.
const LANES: usize = 8;

/// One distance for the root and for each slot, and padding.
pub(crate) type Distances = SmallVec<[Distance; 16]>;

/// Members of a group that are off the frontier.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Member {
    pub(crate) group: u32,
    /// How far it is from the root and from each slot.
    pub(crate) from: Distances,
    /// How many members this stands for.
    pub(crate) count: u32,
}

impl Member {
    /// A member with no route to it.
    pub(crate) fn new(group: u32, size: usize) -> Self {
        Self { group, from: smallvec![FAR; stride(size)], count: 1 }
    }

    /// Takes each of `other`'s routes that is shorter than its own.
    pub(crate) fn absorb(&mut self, other: &Self) {
        shorten(&mut self.from, &other.from, 0);
    }
}

/// The shortest routes from the root and the slots to the slots and the members.
///
/// A route says nothing of whether the vertices at its ends work.
#[derive(Clone, Debug)]
pub(crate) struct Routes {
    /// The number of slots, and one for the root.
    pub(crate) size: usize,
    /// The routes into each slot in turn. Those from a slot to itself stay [`FAR`].
    pub(crate) between: Vec<Distance>,
    pub(crate) members: Vec<Member>,
}

impl Routes {
    pub(crate) fn new(size: usize) -> Self {
        Self { size, between: vec![FAR; size * stride(size)], members: Vec::new() }
    }

    /// The routes that end at `slot`, by where they start.
    #[inline]
    pub(crate) fn to(&self, slot: Slot) -> &[Distance] {
        &self.between[slot * stride(self.size)..][..stride(self.size)]
    }

    #[inline]
    pub(crate) fn to_mut(&mut self, slot: Slot) -> &mut [Distance] {
        &mut self.between[slot * stride(self.size)..][..stride(self.size)]
    }

    pub(crate) fn add(&mut self, from: Slot, to: Slot, length: Distance) {
        let route = &mut self.to_mut(to)[from];
        *route = length.min(*route);
    }

    /// Adds the routes that pass through `slot`.
    pub(crate) fn relay(&mut self, slot: Slot) {
        let inward = Distances::from_slice(self.to(slot));
        for (to, routes) in self.between.chunks_exact_mut(stride(self.size)).enumerate() {
            if routes[slot] < FAR {
                shorten(routes, &inward, routes[slot]);
                routes[to] = FAR;
            }
        }
        for member in &mut self.members {
            let onward = member.from[slot];
            shorten(&mut member.from, &inward, onward);
        }
    }

    /// Forgets the routes that start or end at `slot`.
    pub(crate) fn clear(&mut self, slot: Slot) {
        self.to_mut(slot).fill(FAR);
        self.between.chunks_exact_mut(stride(self.size)).for_each(|routes| routes[slot] = FAR);
        self.members.iter_mut().for_each(|member| member.from[slot] = FAR);
    }

    /// The bytes that it holds, at most.
    pub(crate) fn bytes(&self) -> usize {
        let row = stride(self.size) * size_of::<Distance>();
        self.size * row + self.members.len() * (size_of::<Member>() + row)
    }
}

/// The length of a row of distances.
#[inline]
pub(crate) fn stride(size: usize) -> usize {
    size.next_multiple_of(LANES)
}

/// Replaces each distance of `row` by `combine` of it and its counterpart in `other`.
#[inline]
pub(crate) fn update(
    row: &mut [Distance],
    other: &[Distance],
    combine: impl Fn(Distance, Distance) -> Distance,
) {
    for (own, other) in row.as_chunks_mut::<LANES>().0.iter_mut().zip(other.as_chunks::<LANES>().0)
    {
        *own = std::array::from_fn(|lane| combine(own[lane], other[lane]));
    }
}

#[inline]
fn shorten(routes: &mut [Distance], others: &[Distance], extra: Distance) {
    update(routes, others, |route, other| route.min(other + extra));
}

/// The earliest arrival over any of `routes`, given when each start is reached.
#[inline]
pub(crate) fn arrival(starts: &[Distance], routes: &[Distance]) -> Distance {
    let mut best = [FAR; LANES];
    for (starts, routes) in starts.as_chunks::<LANES>().0.iter().zip(routes.as_chunks::<LANES>().0)
    {
        best = std::array::from_fn(|lane| best[lane].min(starts[lane] + routes[lane]));
    }
    best.into_iter().fold(FAR, Distance::min)
}
