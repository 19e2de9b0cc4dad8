//! How the vertices on one side of the cut are grouped, and what a step makes of that.

/// The most vertices on one side.
pub(super) const MOST_SLOTS: usize = 14;
/// One more vertex makes about this many times the halves, or the states.
pub(super) const GROWTH: f64 = 3.5;
pub(super) const LEFT: usize = 0;
pub(super) const RIGHT: usize = 1;

/// The label of a local group that is about to span the cut.
const PROMOTED: u8 = 15;
const FIRST_LOCAL: u8 = 16;
/// The label of a vertex that has just come, until the half is renamed.
const NEWCOMER: u8 = 31;
/// Added to the label of a local group that holds a terminal.
const MARK: u8 = 32;
/// In a [`Renaming`], a group that no longer spans the cut.
const TO_LOCAL: u8 = 128;

/// A label for each slot, and then zeros. Groups that span the cut are numbered from 1, in the order in
/// which the right half has them. The others are *local*, and numbered as they first appear.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Half(u128);

/// The new label of each spanning group, by its old one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Renaming(u128);

/// What all states of a class share. Where every vertex is a terminal, nothing is marked.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Shape {
    spanning: u8,
    /// A bit for each spanning group that holds a terminal, by its label.
    marks: u16,
    /// On each side, how many local groups hold one.
    pub(super) marked_locals: [u8; 2],
}

/// What a step on one side does to the spanning groups and to the marks.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Change {
    /// On the right, the spanning groups in their new order: four bits for each, the last one lowest.
    order: u64,
    /// A spanning group that is gone from this side, and the one that it has joined, or 0.
    gone: u8,
    into: u8,
    /// A spanning group that has taken in a terminal.
    marked: u8,
    loses_marked_local: bool,
}

/// The branch of a step that can change a half.
pub(super) enum Edit {
    /// It changes nothing.
    Same,
    /// A group that has to be connected has left the frontier.
    Closed,
    /// The half still has to be [renamed](Half::renamed).
    Changed(Half, Change),
}

/// What the other side needs to know of the group at one end of an edge that crosses the cut.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Signal {
    Spanning(u8),
    /// On the right, with the number of spanning groups that come before it.
    Local {
        is_marked: bool,
        after: u8,
    },
}

impl Half {
    fn labels(self) -> [u8; 16] {
        self.0.to_le_bytes()
    }

    fn at(self, slot: usize) -> u8 {
        self.labels()[slot % 16]
    }

    fn relabelled(self, change: impl Fn(u8) -> u8) -> Self {
        Self(u128::from_le_bytes(self.labels().map(change)))
    }

    /// The slots before `slot`, and the others in their places.
    fn split(self, slot: usize) -> [u128; 2] {
        let before = self.0 & ((1 << (8 * slot)) - 1);
        [before, self.0 - before]
    }

    /// With a vertex on its own at `slot`, before those that were there.
    pub(super) fn entered(self, slot: usize, is_marked: bool) -> Self {
        let ([before, after], label) =
            (self.split(slot), NEWCOMER | if is_marked { MARK } else { 0 });
        Self(before | u128::from(label) << (8 * slot) | after << 8).renamed(Renaming::NONE)
    }

    pub(super) fn renamed(self, renaming: Renaming) -> Self {
        let mut names = [TO_LOCAL; 64];
        names[..16].copy_from_slice(&renaming.0.to_le_bytes());
        let (mut rest, mut renamed, mut shift, mut next) = (self.0, 0, 0, FIRST_LOCAL);
        while rest != 0 {
            let label = rest as u8 % 64;
            let name = &mut names[usize::from(label)];
            let is_new = *name >= TO_LOCAL;
            *name = if is_new { next | (*name | label) & MARK } else { *name };
            renamed |= u128::from(*name) << shift;
            (rest, shift, next) = (rest >> 8, shift + 8, next + u8::from(is_new));
        }
        Self(renamed)
    }

    /// An edge between two of its slots works.
    pub(super) fn joined(self, [a, b]: [usize; 2], side: usize) -> Edit {
        let (x, y) = (self.at(a).min(self.at(b)), self.at(a).max(self.at(b)));
        let (is_marked, mut change) = (y & MARK != 0, Change::default());
        let label = if x >= FIRST_LOCAL { x | y & MARK } else { x };
        if x == y {
            return Edit::Same;
        } else if y < FIRST_LOCAL {
            (change.gone, change.into) = (y, x);
        } else if x < FIRST_LOCAL && is_marked {
            (change.marked, change.loses_marked_local) = (x, true);
        } else {
            change.loses_marked_local = is_marked && x & MARK != 0;
        }
        self.relabelled(|own| if own == x || own == y { label } else { own }).changed(change, side)
    }

    /// The vertex at `slot` leaves. If it is `replaced`, a new one on its own takes the slot.
    pub(super) fn left(self, slot: usize, replaced: bool, side: usize, needs_all: bool) -> Edit {
        let label = self.at(slot);
        let is_alone = self.labels().iter().map(|&own| u8::from(own == label)).sum::<u8>() == 1;
        match is_alone && label >= FIRST_LOCAL {
            true if needs_all || label & MARK != 0 => return Edit::Closed,
            true if replaced => return Edit::Same,
            _ => {}
        }
        let ([before, _], [_, after]) = (self.split(slot), self.split(slot + 1));
        let rest = if replaced { u128::from(NEWCOMER) << (8 * slot) | after } else { after >> 8 };
        let gone = if is_alone && label < FIRST_LOCAL { label } else { 0 };
        Self(before | rest).changed(Change { gone, ..Change::default() }, side)
    }

    fn changed(self, mut change: Change, side: usize) -> Edit {
        let (mut rest, mut seen) = (if side == RIGHT { self.0 } else { 0 }, !0u64 << FIRST_LOCAL);
        while rest != 0 {
            let label = rest as u8 % 64;
            change.order = if seen >> label & 1 == 0 {
                change.order << 4 | u64::from(label)
            } else {
                change.order
            };
            (rest, seen) = (rest >> 8, seen | 1 << label);
        }
        Edit::Changed(self, change)
    }

    /// The signal at `slot`, and the half with that group ready to span the cut.
    pub(super) fn signal(self, slot: usize, side: usize) -> (Signal, Self) {
        let label = self.at(slot);
        if label < FIRST_LOCAL {
            return (Signal::Spanning(label), self);
        }
        let before = self.labels().into_iter().take_while(|&own| side == RIGHT && own != label);
        let after = before.filter(|&own| own < FIRST_LOCAL).max().unwrap_or(0);
        let promoted = self.relabelled(|own| if own == label { PROMOTED } else { own });
        (Signal::Local { is_marked: label & MARK != 0, after }, promoted)
    }
}

impl Renaming {
    pub(super) const NONE: Self =
        Self(u128::from_le_bytes([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]));
}

impl Shape {
    /// How many groups hold a terminal.
    pub(super) fn marked_groups(self) -> u32 {
        self.marks.count_ones() + u32::from(self.marked_locals[LEFT] + self.marked_locals[RIGHT])
    }

    /// After a `change` on one `side`.
    pub(super) fn after(mut self, change: Change, side: usize) -> (Self, Renaming) {
        let Change { order, gone, into, marked, loses_marked_local } = change;
        self.marks |= u16::from(marked > 0) << marked;
        self.marked_locals[side] -= u8::from(loses_marked_local);
        let is_gone_marked = self.marks >> gone & 1 == 1;
        self.marked_locals[1 - side] += u8::from(is_gone_marked && into == 0);
        let count = self.spanning - u8::from(gone > 0);
        let on_right = (0..count).rev().map(|place| (order >> (4 * place)) as u8 % 16);
        let on_left = (1..=self.spanning).filter(|&own| own != gone);
        let mut names = if side == RIGHT { numbered(on_right) } else { numbered(on_left) };
        if gone > 0 {
            names[usize::from(gone)] = if into > 0 {
                names[usize::from(into)]
            } else {
                TO_LOCAL | (u8::from(is_gone_marked) * MARK)
            };
        }
        self.renamed(names, count)
    }

    /// After an edge across the cut has joined the groups with these `signals`.
    pub(super) fn after_crossing(mut self, signals: [Signal; 2]) -> (Self, Renaming) {
        let mut labels = [PROMOTED; 2];
        // Twice its place in the right half's order.
        let mut place = u8::MAX;
        for (side, signal) in signals.into_iter().enumerate() {
            match signal {
                Signal::Spanning(label) => (labels[side], place) = (label, place.min(2 * label)),
                Signal::Local { is_marked, after } => {
                    self.marks |= u16::from(is_marked) << PROMOTED;
                    self.marked_locals[side] -= u8::from(is_marked);
                    place = if side == RIGHT { place.min(2 * after + 1) } else { place };
                }
            }
        }
        let others = (1..=self.spanning).filter(|own| !labels.contains(own));
        let (before, after) = (
            others.clone().filter(|own| 2 * own < place),
            others.clone().filter(|own| 2 * own > place),
        );
        let mut names = numbered(before.chain([labels[LEFT]]).chain(after));
        names[usize::from(labels[RIGHT])] = names[usize::from(labels[LEFT])];
        self.renamed(names, others.count() as u8 + 1)
    }

    fn renamed(self, names: [u8; 16], spanning: u8) -> (Self, Renaming) {
        let marked = names
            .iter()
            .enumerate()
            .filter(|&(old, &new)| self.marks >> old & 1 == 1 && new < TO_LOCAL);
        let marks = marked.fold(0, |all, (_, &new)| all | 1 << new);
        (Self { spanning, marks, ..self }, Renaming(u128::from_le_bytes(names)))
    }
}

/// Numbers some labels from 1, and leaves the others as they are.
fn numbered(labels: impl Iterator<Item = u8>) -> [u8; 16] {
    let mut names = Renaming::NONE.0.to_le_bytes();
    labels.zip(1..).for_each(|(label, number)| names[usize::from(label)] = number);
    names
}
