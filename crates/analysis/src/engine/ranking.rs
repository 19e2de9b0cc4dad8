//! Rankings in which equal values tie, whatever rounding did to them.

use super::enclosure::{Basis, Figure, Interval};

/// Values this close, relative to their size, are equal: exact answers promise no more.
const TIE: f64 = 1e-9;

/// Something with its place in a ranking.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ranked<T> {
    item: T,
    rank: usize,
    is_tied: bool,
}

impl<T: Copy> Ranked<T> {
    /// What is ranked.
    pub fn item(&self) -> T {
        self.item
    }

    /// One more than the number that come strictly before it. So ties share a rank: 1, 2, 2, 4.
    pub fn rank(&self) -> usize {
        self.rank
    }

    /// Whether another has the same rank.
    pub fn is_tied(&self) -> bool {
        self.is_tied
    }
}

/// Ranks items by what is known of a value, the largest first. Those that cannot be told from the
/// first of their run tie with it. Ties go by a second value, and then keep their order.
pub(crate) fn ranked<T: Copy>(
    items: impl Iterator<Item = T>,
    keys: impl Fn(T) -> [Interval; 2],
) -> Vec<Ranked<T>> {
    let mut entries: Vec<_> =
        items.enumerate().map(|(place, item)| (keys(item), place, item)).collect();
    let mut ranking = Vec::with_capacity(entries.len());
    for_each_tie(
        &mut entries,
        |entry| entry.0[0],
        |tie| {
            let (rank, is_tied) = (ranking.len() + 1, tie.len() > 1);
            for_each_tie(
                tie,
                |entry| entry.0[1],
                |alike| {
                    alike.sort_unstable_by_key(|&(_, place, _)| place);
                    ranking.extend(alike.iter().map(|&(.., item)| Ranked { item, rank, is_tied }));
                },
            );
        },
    );
    ranking
}

/// Estimates that tie go by their values, and other figures by a `second` key.
pub(crate) fn ranking_keys(figure: Figure, second: f64) -> [Interval; 2] {
    [
        figure.interval(),
        if figure.basis() == Basis::Estimate { figure.value() } else { second }.into(),
    ]
}

/// Sorts by falling `key`, and visits each run that ties with its own first.
fn for_each_tie<T>(
    mut entries: &mut [T],
    key: impl Fn(&T) -> Interval,
    mut visit: impl FnMut(&mut [T]),
) {
    entries.sort_by(|a, b| key(b).middle().total_cmp(&key(a).middle()));
    while let Some(least) = entries.first().map(|first| key(first).low() * (1.0 - TIE)) {
        let count = 1 + entries[1..].iter().take_while(|entry| key(entry).high() >= least).count();
        let (tie, rest) = entries.split_at_mut(count);
        visit(tie);
        entries = rest;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_neither_breaks_a_tie_nor_orders_it() {
        let keys =
            [[0.3, 1.0], [0.1 + 0.2, 1.0 + 1e-15], [f64::INFINITY, 0.0], [0.3, 2.0], [0.0, 0.0]];
        let ranking = ranked(0..keys.len(), |index| keys[index].map(Interval::from));
        let seen: Vec<_> = ranking.iter().map(|r| (r.item(), r.rank(), r.is_tied())).collect();
        assert_eq!(seen, [(2, 1, false), (3, 2, true), (0, 2, true), (1, 2, true), (4, 5, false)]);
    }
}
