//! From collected rows to a table.

use netrel_bdd::{Budget, LimitError};
use rayon::prelude::*;
use smallvec::SmallVec;

use super::{
    super::{
        mass::{Mass, Total},
        row::Encoding,
        table::{Case, Table},
    },
    Scope,
    collector::Collector,
};
use crate::engine::sum::Sum;

/// From this many rows on, sorting is shared among threads.
const PARALLEL_SORT: usize = 1 << 13;

/// What a case holds besides its rows.
#[derive(Clone, Copy, Default)]
pub(super) struct Settled<M: Mass> {
    pub(super) rare: u64,
    pub(super) failed: Total<M>,
    pub(super) served: Total<M>,
    pub(super) undecided: Sum,
}

/// Where a row is. It sorts by case, and then by falling mass.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Place {
    case: u32,
    /// The complement of the mass's bits, which are in the order of its values.
    lightness: u64,
    collector: u32,
    entry: u32,
}

impl Place {
    fn mass(self) -> f64 {
        f64::from_bits(!self.lightness)
    }
}

/// A table whose rows are not yet in order.
pub(super) struct Outcome<'a, M: Mass> {
    pub(super) variables: u64,
    pub(super) demand: f64,
    pub(super) cases: &'a mut [Settled<M>],
    pub(super) collectors: &'a [Collector<'a, M>],
}

impl<M: Mass> Outcome<'_, M> {
    /// Sorts the heaviest `most_rows` of the collected rows into their cases.
    pub(super) fn tabulate<E: Encoding>(
        self,
        most_rows: usize,
        scope: &Scope<M>,
        budget: &Budget,
    ) -> Result<Table<M>, LimitError> {
        let Self { variables, demand, cases, collectors } = self;
        let (mut memory, mut places) = (budget.lease(), Vec::new());
        memory.reserve(&mut places, collectors.iter().map(|rows| rows.entries.len()).sum())?;
        for (collector, rows) in (0..).zip(collectors) {
            for (entry, found) in (0..).zip(&rows.entries) {
                let (case, mass, words) = (found.case, found.mass.total(), rows.words(found));
                if words.is_empty() {
                    cases[case as usize].failed.add(mass);
                } else if demand > 0.0 && !E::has_need(words) {
                    cases[case as usize].served.add(mass);
                } else if mass.value() > 0.0 {
                    places.push(Place {
                        case,
                        lightness: !mass.value().to_bits(),
                        collector,
                        entry,
                    });
                }
            }
        }
        if places.len() > most_rows {
            let weight =
                |place: &Place| scope.weight(cases[place.case as usize].rare) * place.mass();
            places
                .select_nth_unstable_by_key(most_rows, |place| (!weight(place).to_bits(), *place));
            for place in places.drain(most_rows..) {
                cases[place.case as usize].undecided.add(place.mass());
            }
        }
        if places.len() < PARALLEL_SORT {
            places.sort_unstable();
        } else {
            places.par_sort_unstable();
        }
        let cases: SmallVec<_> = cases
            .iter()
            .map(|&Settled { rare, failed, served, undecided }| {
                let (failed, served, undecided) =
                    (failed.total(), served.total(), undecided.total());
                Case { rare, weight: scope.weight(rare), failed, served, undecided, rows: 0..0 }
            })
            .collect();
        let rows = places.iter().map(|place| {
            let rows = &collectors[place.collector as usize];
            let entry = &rows.entries[place.entry as usize];
            (place.case, entry.mass.total(), rows.words(entry))
        });
        Table::new(variables, demand, cases, rows, budget)
    }
}
