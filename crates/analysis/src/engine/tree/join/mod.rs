//! The one operation on tables: join two that share no link, and keep part of their boundary.

mod collector;
mod mixture;
mod pairing;
mod product;
mod scope;
mod tabulate;

use std::ops::AddAssign;

use netrel_bdd::{Budget, LimitError};

pub(super) use mixture::mixture;
use pairing::{CasePair, Pairing};
use product::{Run, pair_count, product};
pub(super) use scope::Scope;
use tabulate::{Outcome, Settled};

use super::{
    mass::Mass,
    row::Encoding,
    table::{Boundary, Table, mass_of},
};

/// What a join costs however small it is, in pairs of rows.
pub(super) const OVERHEAD: usize = 16;

/// What a join may leave undecided.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Pruning {
    /// Nothing. A join of more pairs of rows than this fails as if memory had run out.
    Exact { pairs: usize },
    /// The pairs of rows that are lighter than `threshold` times the heaviest, and as many more as
    /// it takes to form at most `pairs` of them and to keep at most `rows`.
    Lightest { threshold: f64, pairs: usize, rows: usize },
}

impl Pruning {
    fn most_rows(self) -> usize {
        match self {
            Self::Exact { .. } => usize::MAX,
            Self::Lightest { rows, .. } => rows,
        }
    }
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

/// The table of both tables' links on the boundary `keep`. At most one of them has a customer.
pub(super) fn join<E: Encoding, M: Mass>(
    [a, b]: [&Table<M>; 2],
    keep: Boundary,
    scope: &Scope<M>,
    pruning: Pruning,
    budget: &Budget,
) -> Result<(Table<M>, Effort), LimitError> {
    // The smaller table is gone through for each row of the larger, and so stays in the cache.
    let (a, b) = if a.rows.len() >= b.rows.len() { (a, b) } else { (b, a) };
    let mut memory = budget.lease();
    memory.resize(size_of_val(&*b.cases))?;
    let pairing = Pairing::new(a, b, scope);
    let (least, threshold) = match pruning {
        Pruning::Exact { pairs } if pairing.fits(0.0, pairs) => (0.0, 0.0),
        Pruning::Exact { .. } => return Err(budget.out_of_memory()),
        Pruning::Lightest { threshold, pairs, .. } => {
            let least = threshold * a.heaviest() * b.heaviest();
            (least, pairing.threshold(least, pairs))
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
            case.failed.add(chance * (x.failed + (open_a + x.undecided.into()) * y.failed));
            case.served.add(chance * (x.served + y.served));
            let (share, open_a, open_b) = (chance.value(), open_a.value(), open_b.value());
            case.undecided
                .add(share * (x.undecided * (open_b + y.undecided) + open_a * y.undecided));
            for (row, count) in pairing.rows(pair, threshold).take_while(|_| share > 0.0) {
                let (mass, (partners, lighter)) = (chance * row.mass, partners.split_at(count));
                case.undecided.add(mass.value() * mass_of(lighter).value());
                let run = Run { case: cases.len() as u32, mass, words: a.words(row), partners };
                memory.push(&mut runs, run)?;
                unpaired = &unpaired[1..];
            }
            case.undecided.add(share * mass_of(unpaired).value() * open_b);
        }
        memory.push(&mut cases, case)?;
    }
    let collectors = product::<E, M>(&runs, b, keep.vertices, budget)?;
    let work = (pair_count(&runs) + pairs.len() + OVERHEAD) as u64;
    memory.release(runs);
    let outcome = Outcome {
        variables: kept,
        demand: a.demand + b.demand,
        cases: &mut cases,
        collectors: &collectors,
    };
    let table = outcome.tabulate::<E>(pruning.most_rows(), scope, budget)?;
    let was_capped = threshold > least || table.rows.len() == pruning.most_rows();
    Ok((table, Effort { work, was_capped }))
}
