//! The elimination tree, refined into a binary tree of joins with a link at each leaf.
//!
//! A vertex or variable is on the *boundary* of a subtree if it has links both inside and outside.
//! Each keeps one slot wherever it appears, and shares it only with those that it never meets. So
//! a row's masks mean the same in every table, and no join has to spread or narrow them.

use std::{cmp::Reverse, ops::Range};

use netrel_bdd::{Budget, LimitError};
use netrel_graph::VertexId;
use smallvec::SmallVec;

use super::{
    elimination::least_fill,
    input::{Input, Link},
    table::Boundary,
};

/// How many of a bucket's smallest subtrees are considered as partners.
const PARTNERS: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Child {
    Link(u32),
    Join(u32),
    /// Stands beside the last subtree, so that the root is a join with an empty boundary.
    Nothing,
}

#[derive(Debug)]
pub(super) struct Join {
    pub(super) children: [Child; 2],
    pub(super) boundary: Boundary,
    /// Its entries in [`Decomposition::bags`]: all that is on the boundary of either child.
    bag: Range<usize>,
    /// The most joins between it and a leaf.
    height: u32,
}

impl Join {
    /// The children that are joins themselves.
    pub(super) fn joined_children(&self) -> impl Iterator<Item = u32> + use<> {
        self.children.into_iter().filter_map(|child| match child {
            Child::Join(index) => Some(index),
            Child::Link(_) | Child::Nothing => None,
        })
    }
}

/// A vertex by its place in the elimination order, or after all of those a variable.
type Item = u32;

#[derive(Debug)]
pub(super) struct Decomposition {
    /// Children come before their parents, and the root last.
    pub(super) joins: Vec<Join>,
    /// The joins' indices, by height. Joins of one height do not depend on one another.
    pub(super) by_height: Vec<u32>,
    /// The most vertices in a bag.
    pub(super) width: usize,
    /// The items of each bag, and whether each is on the join's own boundary.
    bags: Vec<(Item, bool)>,
    ranks: Vec<u32>,
    slots: Vec<u8>,
}

/// A subtree that has no parent yet.
struct Subtree {
    root: Child,
    /// By increasing item, with the number of its links that are inside.
    items: SmallVec<[(Item, u32); 4]>,
}

impl Decomposition {
    /// `None` if a bag would hold more than `widest` vertices, or more variables than there are slots.
    pub(super) fn new(
        input: &Input,
        widest: usize,
        budget: &Budget,
    ) -> Result<Option<Self>, LimitError> {
        let edges = input.links.iter().filter_map(|link| {
            let mut ends = input.open_ends(link).map(|end| end.index() as u32);
            Some([ends.next()?, ends.next()?])
        });
        let Some(ranks) = least_fill(input.roles.len(), edges, widest as u32 - 1, budget)? else {
            return Ok(None);
        };
        let slots = vec![0; ranks.len() + input.variables.len()];
        let (joins, by_height, bags) = (Vec::new(), Vec::new(), Vec::new());
        let mut tree = Self { joins, by_height, width: 0, bags, ranks, slots };
        tree.join_buckets(input);
        tree.by_height = (0..tree.joins.len() as u32).collect();
        tree.by_height.sort_by_key(|&join| tree.joins[join as usize].height);
        Ok(tree.assign_slots().map(|()| tree))
    }

    /// Each subtree waits in the bucket of its first vertex to be eliminated.
    fn join_buckets(&mut self, input: &Input) {
        let last = self.ranks.len();
        let mut link_counts = vec![0; self.slots.len()];
        let mut buckets: Vec<Vec<Subtree>> = (0..=last).map(|_| Vec::new()).collect();
        let bucket_of = |subtree: &Subtree, from: usize| {
            let mut ranks = subtree.items.iter().map(|&(item, _)| item as usize);
            ranks.find(|&rank| rank >= from).map_or(last, |rank| rank.min(last))
        };
        for (index, link) in (0..).zip(&input.links) {
            let mut items: SmallVec<_> = self.items_of(input, link).map(|item| (item, 1)).collect();
            items.sort_unstable();
            for &(item, _) in &items {
                link_counts[item as usize] += 1;
            }
            let leaf = Subtree { root: Child::Link(index), items };
            buckets[bucket_of(&leaf, 0)].push(leaf);
        }
        let nothing = || Subtree { root: Child::Nothing, items: SmallVec::new() };
        for rank in 0..=last {
            match self.join_all(std::mem::take(&mut buckets[rank]), &link_counts) {
                whole if rank == last => {
                    self.add_join(&whole.unwrap_or_else(nothing), &nothing(), &link_counts);
                }
                Some(subtree) => buckets[bucket_of(&subtree, rank + 1)].push(subtree),
                None => {}
            }
        }
    }

    /// Small tables are joined first, so that a large one is gone through only once.
    fn join_all(&mut self, mut bucket: Vec<Subtree>, link_counts: &[u32]) -> Option<Subtree> {
        let key = |subtree: &Subtree| {
            Reverse((subtree.items.len(), subtree.items.last().map(|&(item, _)| item)))
        };
        bucket.sort_by_key(key);
        loop {
            let smallest = bucket.pop()?;
            let places = (0..bucket.len()).rev().take(PARTNERS);
            let bag_size = |&place: &usize| union(&smallest, &bucket[place]).count();
            let Some(place) = places.min_by_key(bag_size) else { return Some(smallest) };
            let joined = self.add_join(&smallest, &bucket.remove(place), link_counts);
            bucket.insert(bucket.partition_point(|other| key(other) <= key(&joined)), joined);
        }
    }

    fn add_join(&mut self, a: &Subtree, b: &Subtree, link_counts: &[u32]) -> Subtree {
        let (start, mut items) = (self.bags.len(), SmallVec::new());
        for (item, inside) in union(a, b) {
            let stays = inside < link_counts[item as usize];
            self.bags.push((item, stays));
            items.extend(stays.then_some((item, inside)));
        }
        let children = [a.root, b.root];
        let [left, right] = children.map(|child| match child {
            Child::Join(join) => self.joins[join as usize].height + 1,
            Child::Link(_) | Child::Nothing => 0,
        });
        let (boundary, bag) = (Boundary::default(), start..self.bags.len());
        self.joins.push(Join { children, boundary, bag, height: left.max(right) });
        Subtree { root: Child::Join(self.joins.len() as u32 - 1), items }
    }

    /// From the root down, an item takes the lowest slot that is free where it first appears.
    fn assign_slots(&mut self) -> Option<()> {
        for join in self.joins.iter_mut().rev() {
            let (bag, mut taken) = (&self.bags[join.bag.clone()], [0u64; 2]);
            let kind = |item: Item| usize::from(item as usize >= self.ranks.len());
            for &(item, _) in bag.iter().filter(|(_, stays)| *stays) {
                taken[kind(item)] |= 1 << self.slots[item as usize];
            }
            join.boundary = Boundary { vertices: taken[0], variables: taken[1] };
            for &(item, _) in bag.iter().filter(|(_, stays)| !stays) {
                let slot = taken[kind(item)].trailing_ones();
                taken[kind(item)] |= 1u64.checked_shl(slot)?;
                self.slots[item as usize] = slot as u8;
            }
            self.width = self.width.max(taken[0].count_ones() as usize);
        }
        Some(())
    }

    fn items_of(&self, input: &Input, link: &Link) -> impl Iterator<Item = Item> {
        let variables = link.variables.iter().map(|&variable| self.ranks.len() as u32 + variable);
        input.open_ends(link).map(|end| self.ranks[end.index()]).chain(variables)
    }

    /// The slot of a vertex that is no source, as a mask.
    pub(super) fn vertex_bit(&self, vertex: VertexId) -> u64 {
        1 << self.slots[self.ranks[vertex.index()] as usize]
    }

    pub(super) fn variable_slot(&self, variable: u32) -> usize {
        self.slots[self.ranks.len() + variable as usize].into()
    }

    /// The variables in a join's bag.
    pub(super) fn variables(&self, join: &Join) -> impl Iterator<Item = u32> {
        let first = self.ranks.len() as u32;
        self.bags[join.bag.clone()].iter().rev().map_while(move |(item, _)| item.checked_sub(first))
    }

    /// The joins, in groups of one height from the leaves up.
    pub(super) fn levels(&self) -> impl DoubleEndedIterator<Item = &[u32]> {
        let height = |join: &u32| self.joins[*join as usize].height;
        self.by_height.chunk_by(move |a, b| height(a) == height(b))
    }
}

/// The items of either subtree, each with its links in both.
fn union<'a>(a: &'a Subtree, b: &'a Subtree) -> impl Iterator<Item = (Item, u32)> + 'a {
    let mut sides = [a, b].map(|subtree| subtree.items.iter().peekable());
    std::iter::from_fn(move || {
        let item = sides.iter_mut().filter_map(|side| side.peek().map(|entry| entry.0)).min()?;
        let entries = sides.iter_mut().filter_map(|side| side.next_if(|entry| entry.0 == item));
        Some((item, entries.map(|entry| entry.1).sum()))
    })
}
