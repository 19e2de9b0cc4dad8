//! The nodes, and the unique table that keeps them distinct.

use std::ops::Not;

use crate::{Budget, Lease, LimitError};

/// A node's index above one bit that says whether its function is negated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Edge(u32);

impl Edge {
    pub(super) const FALSE: Self = Self(0);
    pub(super) const TRUE: Self = Self(1);
    /// An edge to no node.
    pub(super) const NONE: Self = Self(u32::MAX);

    pub(super) fn to(index: usize) -> Self {
        Self((index as u32) << 1)
    }

    pub(super) fn index(self) -> usize {
        (self.0 >> 1) as usize
    }

    pub(super) fn bits(self) -> u32 {
        self.0
    }

    pub(super) fn is_constant(self) -> bool {
        self.0 < 2
    }

    pub(super) fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub(super) fn negated_if(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }
}

impl Not for Edge {
    type Output = Self;

    fn not(self) -> Self {
        self.negated_if(true)
    }
}

/// A function as its first variable, and what remains of it for each value of that variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Test {
    pub(super) variable: u32,
    pub(super) low: Edge,
    pub(super) high: Edge,
}

impl Test {
    /// The sink comes after every variable.
    const SINK: Self = Self { variable: u32::MAX, low: Edge::FALSE, high: Edge::FALSE };

    fn negated_if(self, negate: bool) -> Self {
        Self { low: self.low.negated_if(negate), high: self.high.negated_if(negate), ..self }
    }
}

#[derive(Clone, Copy, Debug)]
struct Slot {
    /// Its low edge is never negated, which leaves one way to store each function.
    test: Test,
    /// The node's two branches in the trie that holds it, and the root of the trie of its own
    /// parents. The sink is in no trie, so its index stands for an empty link.
    links: [u32; 3],
}

const PARENTS: usize = 2;
/// The index of [`Edge::NONE`], which no node may have.
const CAPACITY: usize = (u32::MAX >> 1) as usize;

/// The nodes in order of creation, so children come before their parents.
///
/// The unique table is not one large array, where every look-up would miss the processor's cache.
/// Each node is filed under its younger child, in a binary trie over the hash of its test.
/// That child has nearly always just been touched, most tries
/// are empty, and nothing is rehashed as the table grows.
#[derive(Debug)]
pub(super) struct Store {
    slots: Vec<Slot>,
    lease: Lease,
    budget: Budget,
}

impl Store {
    pub(super) fn new(budget: &Budget) -> Result<Self, LimitError> {
        let mut lease = budget.lease();
        let slots = lease.filled(1, Slot { test: Test::SINK, links: [0; 3] })?;
        Ok(Self { slots, lease, budget: budget.clone() })
    }

    /// The number of nodes, without the sink.
    pub(super) fn len(&self) -> usize {
        self.slots.len() - 1
    }

    /// The first test of the function that `edge` stands for.
    #[inline]
    pub(super) fn test(&self, edge: Edge) -> Test {
        self.slots[edge.index()].test.negated_if(edge.is_negated())
    }

    /// The one edge for the function that `test` describes.
    #[inline]
    pub(super) fn intern(&mut self, test: Test) -> Result<Edge, LimitError> {
        if test.low == test.high {
            return Ok(test.low);
        }
        let negate = test.low.is_negated();
        let test = test.negated_if(negate);
        let index = match self.find(test) {
            Ok(index) => index,
            Err(vacancy) => {
                if self.slots.len() == self.slots.capacity().min(CAPACITY) {
                    self.grow()?;
                }
                self.slots.push(Slot { test, links: [0; 3] });
                self.link(vacancy, self.len());
                self.len()
            }
        };
        Ok(Edge::to(index).negated_if(negate))
    }

    /// The index of the node with this test, or else the node and link to hang it from.
    #[inline]
    fn find(&self, test: Test) -> Result<usize, (usize, usize)> {
        let mut place = (test.low.max(test.high).index(), PARENTS);
        let mut path = mix(test.low.0, test.high.0, test.variable);
        loop {
            let index = self.slots[place.0].links[place.1] as usize;
            if index == 0 {
                return Err(place);
            }
            if self.slots[index].test == test {
                return Ok(index);
            }
            place = (index, (path >> 63) as usize);
            path <<= 1;
        }
    }

    #[inline]
    fn link(&mut self, (owner, link): (usize, usize), index: usize) {
        self.slots[owner].links[link] = index as u32;
    }

    #[cold]
    fn grow(&mut self) -> Result<(), LimitError> {
        if self.slots.len() == CAPACITY {
            return Err(self.budget.out_of_memory());
        }
        self.lease.reserve(&mut self.slots, 1)
    }

    /// Drops the nodes that no root leads to, closes the gaps, and redirects the roots.
    ///
    /// It allocates nothing, so it works when the memory has run out: the tries have to be rebuilt
    /// anyway, and meanwhile their links hold the marks and the new indices.
    pub(super) fn compact(&mut self, roots: &mut [Edge]) {
        const MARK: usize = 0;
        const LIVE: u32 = u32::MAX;
        for root in &*roots {
            self.slots[root.index()].links[MARK] = LIVE;
        }
        for index in (1..self.slots.len()).rev() {
            let Slot { test, links } = self.slots[index];
            if links[MARK] == LIVE {
                self.slots[test.low.index()].links[MARK] = LIVE;
                self.slots[test.high.index()].links[MARK] = LIVE;
            }
        }
        // Tests move down at once. Links stay where they are until every edge is redirected.
        self.slots[0].links = [0; 3];
        let mut len = 1;
        for index in 1..self.slots.len() {
            let Slot { test, links } = self.slots[index];
            if links[MARK] == LIVE {
                let (low, high) = (self.moved(test.low), self.moved(test.high));
                self.slots[len].test = Test { low, high, ..test };
                self.slots[index].links[PARENTS] = len as u32;
                len += 1;
            }
        }
        for root in roots {
            *root = self.moved(*root);
        }
        self.slots.truncate(len);
        for index in 1..len {
            self.slots[index].links = [0; 3];
            if let Err(vacancy) = self.find(self.slots[index].test) {
                self.link(vacancy, index);
            }
        }
    }

    fn moved(&self, edge: Edge) -> Edge {
        Edge::to(self.slots[edge.index()].links[PARENTS] as usize).negated_if(edge.is_negated())
    }
}

/// A hash whose high bits depend on all three words.
#[inline]
pub(super) fn mix(a: u32, b: u32, c: u32) -> u64 {
    u64::from(a)
        .wrapping_mul(0x9E37_79B9_7F4A_7C15)
        .wrapping_add(u64::from(b).wrapping_mul(0xC2B2_AE3D_27D4_EB4F))
        .wrapping_add(u64::from(c).wrapping_mul(0xD6E8_FEB8_6659_FD93))
}
