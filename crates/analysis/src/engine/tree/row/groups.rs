//! Rows without directions: which vertices are joined into groups.

use super::{Encoding, Ports};

/// The words are the supplied vertices; those whose group holds a terminal; and then each group of
/// two or more, in increasing order.
pub(in crate::engine::tree) struct Groups;

const HEAD: usize = 2;

impl Encoding for Groups {
    fn link(ports: Ports, works: bool, row: &mut Vec<u64>) {
        row.clear();
        if works && ports.is_between_slots() {
            let both = ports.from | ports.to;
            row.extend([0, if ports.terminals == 0 { 0 } else { both }, both]);
        } else {
            let supplied = if works { ports.supplied() } else { 0 };
            row.extend([supplied, ports.terminals & !supplied]);
        }
    }

    // Only inlined does it get the instructions that its caller finds at run time.
    #[expect(clippy::inline_always)]
    #[inline(always)]
    fn join(a: &[u64], b: &[u64], keep: u64, row: &mut Vec<u64>) {
        let (mut supplied, mut waiting) = (a[0] | b[0], a[1] | b[1]);
        row.clear();
        // Rows are too short for a call of `memcpy` to pay.
        a.iter().chain(&b[HEAD..]).for_each(|&word| row.push(word));
        // Each of `b`'s groups takes in those before it that it meets, and leaves them empty.
        let groups = &mut row[HEAD..];
        for last in a.len() - HEAD..groups.len() {
            let (own, mut merged) = (groups[last], 0);
            for group in &mut groups[..last] {
                let taken = only_if(*group & own != 0, *group);
                merged |= taken;
                *group ^= taken;
            }
            groups[last] |= merged;
        }
        let (mut count, mut still_open) = (0, keep);
        for place in 0..groups.len() {
            let (group, rest) = (groups[place], groups[place] & keep);
            let is_supplied = group & supplied != 0;
            supplied |= only_if(is_supplied, group);
            waiting |= only_if(group & waiting != 0, group);
            still_open |= only_if(rest != 0, group);
            groups[count] = rest;
            count += usize::from(!is_supplied & (rest & rest.wrapping_sub(1) != 0));
        }
        waiting &= !supplied;
        if waiting & !still_open != 0 {
            return row.clear();
        }
        // An insertion sort with no branch on the values.
        for last in 1..count {
            for place in (0..last).rev() {
                let (x, y) = (groups[place], groups[place + 1]);
                (groups[place], groups[place + 1]) = (x.min(y), x.max(y));
            }
        }
        row.truncate(HEAD + count);
        (row[0], row[1]) = (supplied & keep, waiting & keep);
    }

    fn has_need(row: &[u64]) -> bool {
        row[1] != 0
    }
}

/// `mask` or nothing, without a branch that the processor would have to guess.
#[inline]
fn only_if(condition: bool, mask: u64) -> u64 {
    std::hint::select_unpredictable(condition, mask, 0)
}
