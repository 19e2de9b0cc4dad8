//! What the sweep remembers of the components that it has decided.

use multiversion::multiversion;

use super::{
    routes::{Distance, Distances, FAR, Member, ROOT, Routes, stride},
    schedule::{ORIGIN, Stage, Step},
};

/// The decided side of the frontier. Distances from the root, and the floor, are relative to an
/// offset that is kept with the probabilities.
#[derive(Clone, Debug)]
pub(super) struct State {
    /// Routes are joined up through perfect vertices of the frontier, and through no others.
    /// Each member stands for one.
    pub(super) routes: Routes,
    /// For each group, how many more members must be reached.
    pub(super) needs: Vec<u32>,
    /// The hop count cannot come out below this.
    pub(super) floor: Distance,
}

impl State {
    /// The state before anything is decided.
    pub(super) fn start(size: usize, needs: &[u32]) -> Self {
        let mut routes = Routes::new(size);
        routes.add(ROOT, ORIGIN, 0);
        Self { routes, needs: needs.to_vec(), floor: 0 }
    }

    /// Takes the steps of a stage, whose first component is `up` or down.
    pub(super) fn advance(&mut self, stage: &Stage, up: bool) {
        for (index, step) in stage.steps.iter().enumerate() {
            self.take(step, up || index > 0);
        }
    }

    fn take(&mut self, step: &Step, up: bool) {
        let routes = &mut self.routes;
        match *step {
            Step::Link { ends: [from, to], directed, length, perfect } if up => {
                routes.add(from, to, length);
                if !directed {
                    routes.add(to, from, length);
                }
                for (end, _) in [from, to].into_iter().zip(perfect).filter(|&(_, perfect)| perfect)
                {
                    routes.relay(end);
                }
            }
            Step::Leave { slot, ref groups } => {
                if up {
                    routes.relay(slot);
                    for &group in groups {
                        let from = Distances::from_slice(routes.to(slot));
                        routes.members.push(Member { group, from, count: 1 });
                    }
                }
                routes.clear(slot);
            }
            Step::Enter { .. } | Step::Link { .. } => {}
        }
    }

    /// Lowers the distances from the root until the least is 0, and returns by how much.
    pub(super) fn rebase(&mut self) -> Distance {
        let shift = self.root_distances().fold(FAR, |least, distance| least.min(*distance));
        self.root_distances().filter(|distance| **distance < FAR).for_each(|distance| {
            *distance -= shift;
        });
        shift
    }

    fn root_distances(&mut self) -> impl Iterator<Item = &mut Distance> {
        let Routes { size, between, members } = &mut self.routes;
        let members = members.iter_mut().map(|member| &mut member.from[ROOT]);
        between.iter_mut().step_by(stride(*size)).chain(members).chain([&mut self.floor])
    }

    /// Appends the state's key. Most routes are absent and most numbers small, so it is short.
    pub(super) fn encode(&self, key: &mut Vec<u8>) {
        write(key, self.floor);
        self.needs.iter().for_each(|&need| write(key, need));
        write_routes(key, &self.routes.between);
        for member in &self.routes.members {
            write(key, member.group);
            write_routes(key, &member.from);
        }
    }

    /// Becomes the state that has this key.
    pub(super) fn decode(&mut self, mut key: &[u8]) {
        let key = &mut key;
        self.floor = read(key);
        self.needs.fill_with(|| read(key));
        read_routes(key, &mut self.routes.between);
        self.routes.members.clear();
        while !key.is_empty() {
            let mut member = Member::new(read(key), self.routes.size);
            read_routes(key, &mut member.from);
            self.routes.members.push(member);
        }
    }
}

/// Writes each route as the gap since the one before and its length, and then a gap of 0.
#[multiversion(targets("x86_64+avx2"))]
fn write_routes(key: &mut Vec<u8>, routes: &[Distance]) {
    let mut last = 0;
    for (start, run) in (1..).step_by(32).zip(routes.chunks(32)) {
        // A mask spares a branch, which could not be predicted, for each absent route.
        let bits = run.iter().enumerate().map(|(bit, &length)| u32::from(length < FAR) << bit);
        let mut present = bits.fold(0, |mask, bit| mask | bit);
        while present != 0 {
            let bit = present.trailing_zeros();
            write(key, start + bit - last);
            write(key, run[bit as usize]);
            last = start + bit;
            present &= present - 1;
        }
    }
    write(key, 0);
}

fn read_routes(key: &mut &[u8], routes: &mut [Distance]) {
    routes.fill(FAR);
    let mut position = 0;
    while let gap @ 1.. = read(key) {
        position += gap as usize;
        routes[position - 1] = read(key);
    }
}

/// Writes seven bits to a byte, with the top bit set on all but the last.
#[inline]
fn write(key: &mut Vec<u8>, mut number: u32) {
    while number >= 0x80 {
        key.push(number as u8 | 0x80);
        number >>= 7;
    }
    key.push(number as u8);
}

#[inline]
fn read(key: &mut &[u8]) -> u32 {
    let (mut number, mut shift) = (0, 0);
    while let Some(&byte) = key.split_off_first() {
        number |= u32::from(byte & 0x7f) << shift;
        if byte < 0x80 {
            break;
        }
        shift += 7;
    }
    number
}
