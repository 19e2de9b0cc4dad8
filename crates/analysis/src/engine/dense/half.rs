//! How the vertices on one side of the cut are grouped, and what a step makes of that.

use std::hash::{Hash, Hasher};

use wide::u8x16;

/// The most vertices on one side.
pub(super) const MOST_SLOTS: usize = 14;
/// One more vertex makes about this many times the halves, or the states.
pub(super) const GROWTH: f64 = 3.5;
pub(super) const LEFT: usize = 0;
pub(super) const RIGHT: usize = 1;

/// The label of a vertex that is down, and of the slots that are not in use.
const DOWN: u8 = 0;
/// The label of a local group that is about to span the cut.
const PROMOTED: u8 = 15;
/// A local group's label is this plus the first slot that it has.
const FIRST_LOCAL: u8 = 16;
/// Added to the label of a local group that holds a terminal.
const MARK: u8 = 32;
/// In a [`Renaming`], a group that no longer spans the cut.
const TO_LOCAL: u8 = 128;

/// A label for each slot. Groups that span the cut are numbered from 1, in the order in
/// which the right half has them. The others are *local*.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Half([u8; 16]);

impl Hash for Half {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u128(u128::from_le_bytes(self.0));
    }
}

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
    /// Its spanning groups still have to be [renamed](Half::renamed).
    Changed(Half, Change),
}

/// What takes a slot.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Next {
    Alone,
    Down,
    Nothing,
}

/// What the other side needs to know of the group at one end of an edge that crosses the cut.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Signal {
    Down,
    Spanning(u8),
    /// On the right, with the number of spanning groups that come before it.
    Local {
        is_marked: bool,
        after: u8,
    },
}

impl Half {
    fn at(self, slot: usize) -> u8 {
        self.0[slot % 16]
    }

    fn labels(self) -> u8x16 {
        u8x16::from_array(self.0)
    }

    /// All ones in the slots that have a `label`.
    fn group(self, label: u8) -> u8x16 {
        self.labels().simd_eq(u8x16::splat(label))
    }

    /// All ones in the slots whose label, less its mark, is at least this.
    fn at_least(self, label: u8) -> u8x16 {
        let unmarked = self.labels() & u8x16::splat(MARK - 1);
        unmarked.max(u8x16::splat(label)).simd_eq(unmarked)
    }

    fn with(self, slots: u8x16, label: u8) -> Self {
        Self((self.labels() ^ (self.labels() ^ u8x16::splat(label)) & slots).to_array())
    }

    /// The slots before `slot`, and the others in their places.
    fn split(labels: u8x16, slot: usize) -> [u128; 2] {
        let all = u128::from_le_bytes(labels.to_array());
        let before = all & ((1 << (8 * slot)) - 1);
        [before, all - before]
    }

    /// With a vertex on its own at `slot`, before those that were there.
    pub(super) fn entered(self, slot: usize, is_marked: bool) -> Self {
        let label = FIRST_LOCAL + slot as u8;
        // All ones is -1.
        let [before, after] = Self::split(self.labels() - self.at_least(label), slot);
        let label = u128::from(label | if is_marked { MARK } else { 0 });
        Self((before | label << (8 * slot) | after << 8).to_le_bytes())
    }

    pub(super) fn renamed(self, renaming: Renaming) -> Self {
        let [names, old] = [renaming, Renaming::NONE].map(|own| Self(own.0.to_le_bytes()));
        let (mut changed, mut renamed) =
            (names.labels().simd_eq(old.labels()).to_bitmask() ^ 0xffff, self);
        while changed != 0 {
            let label = changed.trailing_zeros();
            let (name, slots) = (names.at(label as usize), self.group(label as u8));
            let name =
                if name >= TO_LOCAL { local(slots.to_bitmask()) | name & MARK } else { name };
            (renamed, changed) = (renamed.with(slots, name), changed & (changed - 1));
        }
        renamed
    }

    /// An edge between two of its slots works.
    pub(super) fn joined(self, [a, b]: [usize; 2], side: usize) -> Edit {
        let (x, y) = (self.at(a).min(self.at(b)), self.at(a).max(self.at(b)));
        if x == y || x == DOWN {
            return Edit::Same;
        }
        let (is_marked, spans) = (y & MARK != 0, x < FIRST_LOCAL);
        let [gone, into] = if y < FIRST_LOCAL { [y, x] } else { [0; 2] };
        let marked = if spans && is_marked { x } else { 0 };
        let loses_marked_local = is_marked && (spans || x & MARK != 0);
        let label = if spans { x } else { (x & !MARK).min(y & !MARK) | y & MARK };
        let change = Change { order: 0, gone, into, marked, loses_marked_local };
        self.with(self.group(x) | self.group(y), label).changed(change, side)
    }

    /// The vertex at `slot` leaves its group, and `next` takes the slot.
    pub(super) fn left(self, slot: usize, next: Next, side: usize, needs_all: bool) -> Edit {
        let (label, own) = (self.at(slot), FIRST_LOCAL + slot as u8);
        let (group, is_local) = (self.group(label), label >= FIRST_LOCAL);
        let others = group.to_bitmask() & !(1 << slot);
        match (others == 0 && is_local, next) {
            (true, _) if needs_all || label & MARK != 0 => return Edit::Closed,
            (true, Next::Alone) => return Edit::Same,
            (_, Next::Down) if label == DOWN => return Edit::Same,
            _ => {}
        }
        let rest = self.with(group, if is_local { local(others) | label & MARK } else { label });
        let labels = rest.labels()
            + if next == Next::Nothing { rest.at_least(own) } else { u8x16::splat(0) };
        let ([before, _], [_, after]) = (Self::split(labels, slot), Self::split(labels, slot + 1));
        let after = match next {
            Next::Alone => u128::from(own) << (8 * slot) | after,
            Next::Down => after,
            Next::Nothing => after >> 8,
        };
        let gone = if others == 0 && !is_local { label } else { 0 };
        Self((before | after).to_le_bytes()).changed(Change { gone, ..Change::default() }, side)
    }

    /// If the vertex at `slot` is down, it becomes one on its own.
    pub(super) fn forgotten(self, slot: usize, side: usize) -> Edit {
        if self.at(slot) == DOWN { self.left(slot, Next::Alone, side, false) } else { Edit::Same }
    }

    /// The spanning groups that come before `slot`, in order.
    fn spanning(self, slot: u32) -> impl Iterator<Item = u8> {
        let mut rest =
            (self.at_least(1) ^ self.at_least(FIRST_LOCAL)).to_bitmask() & ((1 << slot) - 1);
        std::iter::from_fn(move || {
            let label = (rest != 0).then(|| self.at(rest.trailing_zeros() as usize))?;
            rest &= !self.group(label).to_bitmask();
            Some(label)
        })
    }

    fn changed(self, change: Change, side: usize) -> Edit {
        let labels = self.spanning(if side == RIGHT { 16 } else { 0 });
        let order = labels.fold(0, |order, label| order << 4 | u64::from(label));
        Edit::Changed(self, Change { order, ..change })
    }

    /// The signal at `slot`, and the half with that group ready to span the cut.
    pub(super) fn signal(self, slot: usize, side: usize) -> (Signal, Self) {
        let label = self.at(slot);
        if label < FIRST_LOCAL {
            return (if label == DOWN { Signal::Down } else { Signal::Spanning(label) }, self);
        }
        let first = if side == RIGHT { label % FIRST_LOCAL } else { 0 };
        let after = self.spanning(first.into()).count() as u8;
        (
            Signal::Local { is_marked: label & MARK != 0, after },
            self.with(self.group(label), PROMOTED),
        )
    }
}

/// The label of a local group, given a bit for each of its slots.
fn local(slots: u32) -> u8 {
    FIRST_LOCAL + (slots.trailing_zeros() % 16) as u8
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
                Signal::Down => {}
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
