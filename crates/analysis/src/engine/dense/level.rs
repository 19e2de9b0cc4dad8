//! The classes of a frontier with their lists of halves, and the blocks that a step makes of them.

use hashbrown::HashMap;

use super::{
    half::{Change, Edit, Half, Renaming, Shape, Signal},
    layout::Slot,
    program::{Block, Fate, Map},
};

#[derive(Default)]
struct Halves {
    list: Vec<Half>,
    places: HashMap<Half, u32>,
}

impl Halves {
    #[inline]
    fn place(&mut self, half: Half) -> u32 {
        *self.places.entry(half).or_insert_with(|| {
            self.list.push(half);
            self.list.len() as u32 - 1
        })
    }
}

#[derive(Default)]
struct Class {
    shape: Shape,
    halves: [Halves; 2],
}

/// The lists of all maps, and how many halves have been looked at to make them.
#[derive(Default)]
pub(super) struct Lists {
    pub(super) all: Vec<Vec<[u32; 2]>>,
    pub(super) looks: u64,
}

impl Lists {
    fn add(&mut self, list: Vec<[u32; 2]>) -> Map {
        let len = list.len() as u32;
        self.looks += u64::from(len);
        if (0..).zip(&list).all(|(place, pair)| *pair == [place; 2]) {
            return Map { list: None, len };
        }
        self.all.push(list);
        Map { list: Some(self.all.len() as u32 - 1), len }
    }
}

/// A class and a side, with the class that its halves go to and how they are renamed.
type Following = (u32, usize, u32, Renaming);

#[derive(Default)]
pub(super) struct Level {
    classes: Vec<Class>,
    by_shape: HashMap<Shape, u32>,
    /// How the idle side follows a step on the other. Many steps share each such list.
    followings: HashMap<Following, u32>,
}

/// The halves of one class that a step treats alike, each with its place.
struct Group {
    from: u32,
    fate: Fate,
    change: Change,
    halves: Vec<(u32, Half)>,
}

impl Level {
    /// That of a frontier with no vertex.
    pub(super) fn first() -> Self {
        let mut level = Self::default();
        level.class(Shape::default());
        level.classes[0].halves.iter_mut().for_each(|own| _ = own.place(Half::default()));
        level
    }

    pub(super) fn sizes(&self) -> Vec<[u32; 2]> {
        self.classes
            .iter()
            .map(|own| own.halves.each_ref().map(|side| side.list.len() as u32))
            .collect()
    }

    fn class(&mut self, shape: Shape) -> u32 {
        *self.by_shape.entry(shape).or_insert_with(|| {
            self.classes.push(Class { shape, ..Class::default() });
            self.classes.len() as u32 - 1
        })
    }

    /// A new vertex changes every half of its side, and moves no mass.
    pub(super) fn enter(&mut self, Slot { side, place }: Slot, is_marked: bool, lists: &mut Lists) {
        self.by_shape.clear();
        for (index, class) in (0..).zip(&mut self.classes) {
            class.shape.marked_locals[side] += u8::from(is_marked);
            self.by_shape.insert(class.shape, index);
            let Halves { list, places } = &mut class.halves[side];
            places.clear();
            for (own, half) in (0..).zip(list.iter_mut()) {
                *half = half.entered(place, is_marked);
                places.insert(*half, own);
            }
            lists.looks += list.len() as u64;
        }
    }

    /// Sorts the halves of a `side` by what `edit` makes of them. `settle` gives the fate of a whole
    /// class, if it has one, and of its closed groups.
    fn groups(
        &self,
        side: usize,
        edit: impl Fn(Half) -> Edit,
        settle: impl Fn(Shape) -> (Option<Fate>, Fate),
    ) -> Vec<Group> {
        let (mut groups, mut by_change) = (Vec::<Group>::new(), HashMap::<_, usize>::default());
        for (from, class) in (0..).zip(&self.classes) {
            let (of_all, if_closed) = settle(class.shape);
            by_change.clear();
            for (place, &half) in (0..).zip(&class.halves[side].list) {
                let (fate, half, change) = match (of_all, edit(half)) {
                    (Some(fate), _) => (fate, half, Change::default()),
                    (_, Edit::Same) => (Fate::Stays, half, Change::default()),
                    (_, Edit::Closed) => (if_closed, half, Change::default()),
                    (_, Edit::Changed(half, change)) => (Fate::Moves, half, change),
                };
                let group = *by_change.entry((fate as u8, change)).or_insert_with(|| {
                    let halves = Vec::with_capacity((class.halves[side].list.len() / 4).max(8));
                    groups.push(Group { from, fate, change, halves });
                    groups.len() - 1
                });
                groups[group].halves.push((place, half));
            }
        }
        groups.sort_by_key(|own| own.fate);
        groups
    }

    /// The blocks of a step on one `side`, which adds to this level's lists.
    pub(super) fn decide(
        &mut self,
        side: usize,
        edit: impl Fn(Half) -> Edit,
        if_closed: impl Fn(Shape) -> Fate,
        lists: &mut Lists,
    ) -> Vec<Block> {
        let (groups, sizes) =
            (self.groups(side, edit, |shape| (None, if_closed(shape))), self.sizes());
        let block = |group: Group| {
            let (from, idle) = (group.from, 1 - side);
            let len = sizes[from as usize][idle];
            let (to, renaming, active) =
                self.receive(self.classes[from as usize].shape, &group, side, from, lists);
            let followed = if to == from && renaming == Renaming::NONE {
                Map { list: None, len }
            } else {
                let list =
                    *self.followings.entry((from, idle, to, renaming)).or_insert_with(|| {
                        lists.all.push(Vec::with_capacity(len as usize));
                        lists.all.len() as u32 - 1
                    });
                for place in lists.all[list as usize].len() as u32..len {
                    let half = self.classes[from as usize].halves[idle].list[place as usize]
                        .renamed(renaming);
                    lists.all[list as usize]
                        .push([place, self.classes[to as usize].halves[idle].place(half)]);
                    lists.looks += 1;
                }
                Map { list: Some(list), len }
            };
            Block { fate: group.fate, from, to, maps: by_side(side, active, followed) }
        };
        groups.into_iter().map(block).collect()
    }

    /// Lists the halves of a group of a class of this `shape`. Those that do not move keep the class `unmoved`.
    fn receive(
        &mut self,
        shape: Shape,
        group: &Group,
        side: usize,
        unmoved: u32,
        lists: &mut Lists,
    ) -> (u32, Renaming, Map) {
        if group.fate != Fate::Moves {
            return (
                unmoved,
                Renaming::NONE,
                lists.add(group.halves.iter().map(|own| [own.0; 2]).collect()),
            );
        }
        let (shape, renaming) = shape.after(group.change, side);
        let to = self.class(shape);
        (to, renaming, self.list(to, side, group.halves.iter().copied(), renaming, lists))
    }

    fn list(
        &mut self,
        to: u32,
        side: usize,
        halves: impl Iterator<Item = (u32, Half)>,
        renaming: Renaming,
        lists: &mut Lists,
    ) -> Map {
        let known = &mut self.classes[to as usize].halves[side];
        if known.list.is_empty() {
            known.list.reserve(halves.size_hint().0);
            known.places.reserve(halves.size_hint().0);
        }
        lists
            .add(halves.map(|(place, half)| [place, known.place(half.renamed(renaming))]).collect())
    }

    /// The level without a vertex that leaves one `side`, and the blocks that lead to it.
    pub(super) fn depart(
        &self,
        side: usize,
        edit: impl Fn(Half) -> Edit,
        settle: impl Fn(Shape) -> (Option<Fate>, Fate),
        lists: &mut Lists,
    ) -> (Self, Vec<Block>) {
        let (mut groups, mut next, idle) =
            (self.groups(side, edit, settle), Self::default(), 1 - side);
        // Where the idle halves stay as they are they then keep their places too, and whole rows can be added.
        let is_renamed = |own: &Group| {
            self.classes[own.from as usize].shape.after(own.change, side).1 != Renaming::NONE
        };
        groups.sort_by_cached_key(|own| (own.fate, own.fate == Fate::Moves && is_renamed(own)));
        let block = |group: Group| {
            let (from, class) = (group.from, &self.classes[group.from as usize]);
            let (to, renaming, active) = next.receive(class.shape, &group, side, from, lists);
            let halves = &class.halves[idle].list;
            let followed = match group.fate {
                Fate::Moves => {
                    next.list(to, idle, (0..).zip(halves.iter().copied()), renaming, lists)
                }
                _ => Map { list: None, len: halves.len() as u32 },
            };
            Block { fate: group.fate, from, to, maps: by_side(side, active, followed) }
        };
        let blocks = groups.into_iter().map(block).collect();
        (next, blocks)
    }

    /// The blocks of an edge across the cut, between these `places` of the two sides.
    pub(super) fn cross(&mut self, places: [usize; 2], lists: &mut Lists) -> Vec<Block> {
        let sort = |class: &Class, side: usize| {
            let mut all: Vec<(Signal, Vec<(u32, Half)>)> = Vec::new();
            for (place, half) in (0..).zip(&class.halves[side].list) {
                let (signal, half) = half.signal(places[side], side);
                match all.iter_mut().find(|own| own.0 == signal) {
                    Some((_, halves)) => halves.push((place, half)),
                    None => all.push((signal, vec![(place, half)])),
                }
            }
            all
        };
        let sorted: Vec<_> =
            self.classes.iter().map(|class| [0, 1].map(|side| sort(class, side))).collect();
        let mut blocks = Vec::new();
        for (from, [lefts, rights]) in (0..).zip(&sorted) {
            for pair in lefts.iter().flat_map(|left| rights.iter().map(move |right| [left, right]))
            {
                let signals = pair.map(|own| own.0);
                blocks.push(
                    if signals.contains(&Signal::Down)
                        || matches!(signals, [Signal::Spanning(a), Signal::Spanning(b)] if a == b)
                    {
                        let maps = pair.map(|(_, halves)| {
                            lists.add(halves.iter().map(|own| [own.0; 2]).collect())
                        });
                        Block { fate: Fate::Stays, from, to: from, maps }
                    } else {
                        let (shape, renaming) =
                            self.classes[from as usize].shape.after_crossing(signals);
                        let to = self.class(shape);
                        let maps = [0, 1].map(|side| {
                            self.list(to, side, pair[side].1.iter().copied(), renaming, lists)
                        });
                        Block { fate: Fate::Moves, from, to, maps }
                    },
                );
            }
        }
        blocks.sort_by_key(|own| own.fate);
        blocks
    }
}

fn by_side(side: usize, active: Map, idle: Map) -> [Map; 2] {
    if side == 0 { [active, idle] } else { [idle, active] }
}
