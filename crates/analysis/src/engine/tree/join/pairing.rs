//! Which cases and rows of two tables are heavy enough together to be joined.

use smallvec::SmallVec;

use super::{
    super::{
        mass::Mass,
        table::{Case, Row, Table},
    },
    Scope,
};

/// The search for a threshold ends when it is known to within this factor.
const THRESHOLD_RESOLUTION: f64 = 1.25;

/// Two cases that agree on the variables that they share.
#[derive(Clone, Copy)]
pub(super) struct CasePair<'a, M> {
    pub(super) a: &'a Case<M>,
    pub(super) b: &'a Case<M>,
    weight: f64,
}

impl<M> CasePair<'_, M> {
    pub(super) fn rare(&self) -> u64 {
        self.a.rare | self.b.rare
    }
}

pub(super) struct Pairing<'a, M> {
    a: &'a Table<M>,
    b: &'a Table<M>,
    shared: u64,
    /// The cases of `b` by their shared state, and then by the falling weight of the rest.
    partners: SmallVec<[(u64, f64, &'a Case<M>); 1]>,
}

impl<'a, M: Mass> Pairing<'a, M> {
    pub(super) fn new(a: &'a Table<M>, b: &'a Table<M>, scope: &Scope<M>) -> Self {
        let shared = a.variables & b.variables;
        let entry =
            |case: &'a Case<M>| (case.rare & shared, scope.weight(case.rare & !shared), case);
        let mut partners: SmallVec<[_; 1]> = b.cases.iter().map(entry).collect();
        partners.sort_by_key(|&(state, weight, _)| (state, !weight.to_bits()));
        Self { a, b, shared, partners }
    }

    /// The pairs of cases that weigh at least `threshold`.
    pub(super) fn cases(&self, threshold: f64) -> impl Iterator<Item = CasePair<'a, M>> {
        self.a.cases.iter().flat_map(move |a| {
            let state = a.rare & self.shared;
            let agreeing = &self.partners[self.partners.partition_point(|b| b.0 < state)..];
            agreeing.iter().map_while(move |&(other, rest, b)| {
                let weight = a.weight * rest;
                (other == state && weight >= threshold).then_some(CasePair { a, b, weight })
            })
        })
    }

    /// The first rows of `pair.a`, each with how many of `pair.b`'s it reaches `threshold` with.
    pub(super) fn rows(
        &self,
        pair: CasePair<'a, M>,
        threshold: f64,
    ) -> impl Iterator<Item = (&'a Row<M>, usize)> {
        let mut partners = self.b.rows_of(pair.b);
        self.a.rows_of(pair.a).iter().map_while(move |row| {
            let passes =
                |other: &Row<M>| pair.weight * row.mass.value() * other.mass.value() >= threshold;
            if !passes(partners.last()?) {
                partners = &partners[..partners.partition_point(passes)];
            }
            (!partners.is_empty()).then_some((row, partners.len()))
        })
    }

    /// Whether `threshold` lets at most `most` pairs of cases, and as many pairs of rows, through.
    pub(super) fn fits(&self, threshold: f64, most: usize) -> bool {
        let size = |table: &Table<M>| table.rows.len().max(table.cases.len());
        let mut row_pairs = 0;
        size(self.a).saturating_mul(size(self.b)) <= most
            || self.cases(threshold).enumerate().all(|(earlier, pair)| {
                row_pairs += self.rows(pair, threshold).map(|(_, count)| count).sum::<usize>();
                earlier < most && row_pairs <= most
            })
    }

    /// About the least threshold from `least` up that [`fits`](Self::fits).
    pub(super) fn threshold(&self, least: f64, most: usize) -> f64 {
        if self.fits(least, most) {
            return least;
        }
        // Nothing weighs more than 1.
        let (mut low, mut high) = (least.max(f64::MIN_POSITIVE), THRESHOLD_RESOLUTION);
        while high > low * THRESHOLD_RESOLUTION {
            let middle = low.sqrt() * high.sqrt();
            *(if self.fits(middle, most) { &mut high } else { &mut low }) = middle;
        }
        high
    }
}
