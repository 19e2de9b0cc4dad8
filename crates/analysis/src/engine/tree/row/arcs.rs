//! Rows with directions: who reaches whom.

use multiversion::multiversion;

use super::{Encoding, Ports, slots};

/// The words are the supplied vertices; the *tails*, which reach some other vertex; what each tail
/// reaches; and then the *needs*, in increasing order. A need is all the vertices that reach some
/// terminal, so one of them has to be supplied. No need contains another.
pub(in crate::engine::tree) struct Arcs;

const HEAD: usize = 2;
/// The slots that one vector of AVX2 holds.
const LANES: usize = 4;

impl Encoding for Arcs {
    fn link(ports: Ports, works: bool, row: &mut Vec<u64>) {
        let mut apart = vec![if works { ports.supplied() } else { 0 }, 0];
        apart.extend(slots(ports.terminals).map(|slot| 1 << slot));
        let (from, to) = (ports.from, ports.to);
        let arcs: &[u64] = match (works && ports.is_between_slots(), ports.directed) {
            (false, _) => &[0, 0],
            (true, true) => &[0, from, to],
            (true, false) => &[0, from | to, from.max(to), from.min(to)],
        };
        Self::join(&apart, arcs, u64::MAX, row);
    }

    fn join(a: &[u64], b: &[u64], keep: u64, row: &mut Vec<u64>) {
        let mut reach = [0; 64];
        let [(touched_a, needs_a), (touched_b, needs_b)] = [a, b].map(|row| {
            let (reached, needs) = row[HEAD..].split_at(row[1].count_ones() as usize);
            for (tail, heads) in slots(row[1]).zip(reached) {
                reach[tail] |= heads;
            }
            (reached.iter().fold(row[1], |all, heads| all | heads), needs)
        });
        let tails = a[1] | b[1];
        // Each row is closed already, so a new route changes rows only where both have arcs.
        close(&mut reach, tails, touched_a & touched_b);
        let supplied = slots(a[0] | b[0]).fold(a[0] | b[0], |all, slot| all | reach[slot]);

        row.clear();
        row.extend([supplied & keep, 0]);
        let open = keep & !supplied;
        for tail in slots(tails & open) {
            let heads = reach[tail] & open & !(1 << tail);
            if heads != 0 {
                row[1] |= 1 << tail;
                row.push(heads);
            }
        }
        let first_need = row.len();
        for &need in needs_a.iter().chain(needs_b).filter(|&need| need & supplied == 0) {
            let reaches = |tail: usize| u64::from(reach[tail] & need != 0) << tail;
            match slots(tails).fold(need, |all, tail| all | reaches(tail)) & keep {
                0 => return row.clear(),
                need => row.push(need),
            }
        }
        // A subset is the smaller number, so it comes before all that it makes redundant.
        row[first_need..].sort_unstable();
        let mut end = first_need;
        for place in first_need..row.len() {
            let need = row[place];
            if row[first_need..end].iter().all(|smaller| smaller & !need != 0) {
                row[end] = need;
                end += 1;
            }
        }
        row.truncate(end);
    }

    fn has_need(row: &[u64]) -> bool {
        row.len() > HEAD + row[1].count_ones() as usize
    }
}

/// Warshall's transitive closure by way of `pivots`, on several tails at once.
#[multiversion(targets("x86_64+avx2"))]
fn close(reach: &mut [u64; 64], tails: u64, pivots: u64) {
    let used = ((u64::BITS - tails.leading_zeros()) as usize).next_multiple_of(LANES);
    for pivot in slots(pivots & tails) {
        let onward = reach[pivot];
        for vector in reach[..used].as_chunks_mut::<LANES>().0 {
            *vector = vector.map(|heads| heads | onward & (heads >> pivot & 1).wrapping_neg());
        }
    }
}
