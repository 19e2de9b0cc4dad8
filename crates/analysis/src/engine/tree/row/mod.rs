//! One way in which some links join the vertices on their boundary, as a few masks of slots.
//!
//! A row is canonical: equal ways have equal words. Its first word is always the vertices that a
//! source reaches, which are then left out of all the other words.

mod arcs;
mod groups;

pub(super) use arcs::Arcs;
pub(super) use groups::Groups;

/// A link as rows see it. A source has no slot, and so an empty mask.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Ports {
    pub(super) from: u64,
    pub(super) to: u64,
    pub(super) directed: bool,
    /// The ends that are terminals.
    pub(super) terminals: u64,
}

impl Ports {
    /// The end that a working link supplies by itself.
    fn supplied(self) -> u64 {
        match (self.from, self.to) {
            (0, end) => end,
            (end, 0) if !self.directed => end,
            _ => 0,
        }
    }

    /// Whether the link lies between two slots.
    fn is_between_slots(self) -> bool {
        self.from != 0 && self.to != 0 && self.from != self.to
    }
}

/// What the words of a row mean.
pub(super) trait Encoding {
    /// Replaces `row` by that of one link.
    fn link(ports: Ports, works: bool, row: &mut Vec<u64>);

    /// Replaces `row` by what `a` and `b` make together of the vertices in `keep`.
    /// It is left empty if a terminal can no longer be reached.
    fn join(a: &[u64], b: &[u64], keep: u64, row: &mut Vec<u64>);

    /// Whether some terminal still waits for a source.
    fn has_need(row: &[u64]) -> bool;
}

/// The slots of a mask, lowest first.
#[inline]
pub(super) fn slots(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let slot = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        slot
    })
}
