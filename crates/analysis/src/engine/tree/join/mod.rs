//! The one operation on tables: join two that share no link, and keep part of their boundary.

mod collector;
mod pairing;
mod product;
mod scope;

use std::ops::AddAssign;

use netrel_bdd::{Budget, LimitError};
use rayon::prelude::*;
use smallvec::SmallVec;

use collector::Collector;
use pairing::{CasePair, Pairing};
use product::{Run, pair_count, product};
pub(super) use scope::Scope;

use super::{
    row::Encoding,
    table::{Boundary, Case, Table, mass_of},
};
use crate::engine::sum::Sum;

/// What a join costs however small it is, in pairs of rows.
pub(super) const OVERHEAD: usize = 16;
/// From this many rows on, sorting is shared among threads.
const PARALLEL_SORT: usize = 1 << 13;

/// What a join may leave undecided.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Pruning {
    /// Nothing. A join of more pairs of rows than this fails as if memory had run out.
    Exact { pairs: usize },
    /// The pairs of rows that are lighter than `threshold` times the heaviest, and as many more as
    /// it takes to form at most `pairs` of them and to keep at most `rows`.
    Lightest { threshold: f64, pairs: usize, rows: usize },
}

/// What some joins took.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Effort {
    /// The pairs of rows and of cases, with each join's overhead.
    pub(super) work: u64,
    /// Whether the limit on pairs or rows dropped more than the threshold did.
    pub(super) was_capped: bool,
}

impl AddAssign for Effort {
    fn add_assign(&mut self, other: Self) {
        self.work += other.work;
        self.was_capped |= other.was_capped;
    }
}

/// What a case of the result holds besides its rows.
#[derive(Clone, Copy, Default)]
struct Settled {
    rare: u64,
    failed: Sum,
    undecided: Sum,
}

/// Where a row of the result is. It sorts by case, and then by falling mass.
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

/// The table of both tables' links on the boundary `keep`.
pub(super) fn join<E: Encoding>(
    [a, b]: [&Table; 2],
    keep: Boundary,
    scope: &Scope,
    pruning: Pruning,
    budget: &Budget,
) -> Result<(Table, Effort), LimitError> {
    // The smaller table is gone through for each row of the larger, and so stays in the cache.
    let (a, b) = if a.rows.len() >= b.rows.len() { (a, b) } else { (b, a) };
    let mut memory = budget.lease();
    memory.resize(size_of_val(&*b.cases))?;
    let pairing = Pairing::new(a, b, scope);
    let (least, threshold, most_rows) = match pruning {
        Pruning::Exact { pairs } if pairing.fits(0.0, pairs) => (0.0, 0.0, usize::MAX),
        Pruning::Exact { .. } => return Err(budget.out_of_memory()),
        Pruning::Lightest { threshold, pairs, rows } => {
            let least = threshold * a.heaviest() * b.heaviest();
            (least, pairing.threshold(least, pairs), rows)
        }
    };
    let kept = (a.variables | b.variables) & keep.variables;
    let forgotten = (a.variables | b.variables) & !kept;
    let mut pairs = Vec::new();
    for pair in pairing.cases(threshold) {
        memory.push(&mut pairs, pair)?;
    }
    pairs.sort_unstable_by_key(|pair| (pair.rare() & kept, pair.rare()));

    let (mut cases, mut runs) = (Vec::new(), Vec::new());
    for alike in pairs.chunk_by(|x, y| (x.rare() ^ y.rare()) & kept == 0) {
        let mut case = Settled { rare: alike[0].rare() & kept, ..Settled::default() };
        case.undecided.add(scope.chance_of_others(forgotten, alike, CasePair::rare));
        for &pair in alike {
            let chance = scope.chance(forgotten, pair.rare());
            let (mut unpaired, partners) = (a.rows_of(pair.a), b.rows_of(pair.b));
            let (open_a, open_b) = (mass_of(unpaired), mass_of(partners));
            // A failure on either side is final, even where the other side is undecided.
            let (x, y) = (pair.a, pair.b);
            case.failed.add(chance * (x.failed + (open_a + x.undecided) * y.failed));
            case.undecided
                .add(chance * (x.undecided * (open_b + y.undecided) + open_a * y.undecided));
            for (row, count) in pairing.rows(pair, threshold).take_while(|_| chance > 0.0) {
                let (mass, (partners, lighter)) = (chance * row.mass, partners.split_at(count));
                case.undecided.add(mass * mass_of(lighter));
                let run = Run { case: cases.len() as u32, mass, words: a.words(row), partners };
                memory.push(&mut runs, run)?;
                unpaired = &unpaired[1..];
            }
            case.undecided.add(chance * mass_of(unpaired) * open_b);
        }
        memory.push(&mut cases, case)?;
    }
    let collectors = product::<E>(&runs, b, keep.vertices, budget)?;
    let work = (pair_count(&runs) + pairs.len() + OVERHEAD) as u64;
    memory.release(runs);
    let table = tabulate(kept, &mut cases, &collectors, most_rows, scope, budget)?;
    let was_capped = threshold > least || table.rows.len() == most_rows;
    Ok((table, Effort { work, was_capped }))
}

/// Sorts the heaviest `most_rows` of the collected rows into their cases.
fn tabulate(
    variables: u64,
    cases: &mut [Settled],
    collectors: &[Collector<'_>],
    most_rows: usize,
    scope: &Scope,
    budget: &Budget,
) -> Result<Table, LimitError> {
    let (mut memory, mut places) = (budget.lease(), Vec::new());
    memory.reserve(&mut places, collectors.iter().map(|rows| rows.entries.len()).sum())?;
    for (collector, rows) in (0..).zip(collectors) {
        for (entry, found) in (0..).zip(&rows.entries) {
            let (case, mass) = (found.case, found.mass.total());
            if rows.words(found).is_empty() {
                cases[case as usize].failed.add(mass);
            } else if mass > 0.0 {
                places.push(Place { case, lightness: !mass.to_bits(), collector, entry });
            }
        }
    }
    if places.len() > most_rows {
        let weight = |place: &Place| scope.weight(cases[place.case as usize].rare) * place.mass();
        places.select_nth_unstable_by_key(most_rows, |place| (!weight(place).to_bits(), *place));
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
        .map(|&Settled { rare, failed, undecided }| {
            let (failed, undecided) = (failed.total(), undecided.total());
            Case { rare, weight: scope.weight(rare), failed, undecided, rows: 0..0 }
        })
        .collect();
    let rows = places.iter().map(|place| {
        let rows = &collectors[place.collector as usize];
        (place.case, place.mass(), rows.words(&rows.entries[place.entry as usize]))
    });
    Table::new(variables, cases, rows, budget)
}
