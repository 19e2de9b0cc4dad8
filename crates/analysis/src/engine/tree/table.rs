//! The ways in which some links can join their boundary, each with its probability.

use std::ops::Range;

use netrel_bdd::{Budget, Lease, LimitError};
use smallvec::SmallVec;

use super::mass::{Mass, Total};

/// The slots of the vertices and of the variables that a table speaks of.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Boundary {
    pub(super) vertices: u64,
    pub(super) variables: u64,
}

/// One state of the variables on the boundary. Its masses are conditional on that state and sum to
/// 1, so a variable's own chance is counted once, by the join that takes it off the boundary.
#[derive(Clone, Debug)]
pub(super) struct Case<M> {
    /// The variables that are in their rare state.
    pub(super) rare: u64,
    /// How likely this state is beside the usual one, for thresholds only.
    pub(super) weight: f64,
    /// The mass in which a terminal is cut off for good.
    pub(super) failed: M,
    /// In a table with a customer, the mass in which that is supplied for good.
    pub(super) served: M,
    /// The mass that a threshold dropped.
    pub(super) undecided: f64,
    /// Its rows, heaviest first.
    pub(super) rows: Range<usize>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Row<M> {
    pub(super) mass: M,
    /// The mass of this row and of all later ones in its case.
    tail: M,
    start: u32,
    end: u32,
}

/// A case that is missing was dropped, and is wholly undecided.
#[derive(Debug)]
pub(super) struct Table<M> {
    /// The slots of its variables.
    pub(super) variables: u64,
    /// If above 0, the table's one terminal is a customer, drawn from among so much demand.
    pub(super) demand: f64,
    pub(super) cases: SmallVec<[Case<M>; 1]>,
    pub(super) rows: Vec<Row<M>>,
    words: Vec<u64>,
    _memory: Lease,
}

impl<M: Mass> Table<M> {
    /// Each row comes with the index of its case, in order of case and then of falling mass.
    pub(super) fn new<'a>(
        variables: u64,
        demand: f64,
        mut cases: SmallVec<[Case<M>; 1]>,
        entries: impl ExactSizeIterator<Item = (u32, M, &'a [u64])> + Clone,
        budget: &Budget,
    ) -> Result<Self, LimitError> {
        let word_count: usize = entries.clone().map(|(_, _, words)| words.len()).sum();
        let mut memory = budget.lease();
        memory.resize(
            size_of::<Self>()
                + cases.capacity() * size_of::<Case<M>>()
                + entries.len() * size_of::<Row<M>>()
                + word_count * size_of::<u64>(),
        )?;
        let (mut rows, mut words) = (Vec::<Row<M>>::new(), Vec::new());
        let fits = u32::try_from(word_count).is_ok()
            && rows.try_reserve_exact(entries.len()).is_ok()
            && words.try_reserve_exact(word_count).is_ok();
        if !fits {
            return Err(budget.out_of_memory());
        }
        for (case, mass, row) in entries {
            let (range, start) = (&mut cases[case as usize].rows, words.len() as u32);
            *range = rows.len() - range.len()..rows.len() + 1;
            words.extend_from_slice(row);
            rows.push(Row { mass, tail: M::default(), start, end: words.len() as u32 });
        }
        for case in &cases {
            let mut tail = Total::default();
            for row in rows[case.rows.clone()].iter_mut().rev() {
                tail.add(row.mass);
                row.tail = tail.total();
            }
        }
        Ok(Self { variables, demand, cases, rows, words, _memory: memory })
    }

    #[inline]
    pub(super) fn rows_of(&self, case: &Case<M>) -> &[Row<M>] {
        &self.rows[case.rows.clone()]
    }

    #[inline]
    pub(super) fn words(&self, row: &Row<M>) -> &[u64] {
        &self.words[row.start as usize..row.end as usize]
    }

    /// The weighted mass of the heaviest row, with the served mass taken as one.
    pub(super) fn heaviest(&self) -> f64 {
        let first = |case: &Case<M>| self.rows_of(case).first().map_or(0.0, |row| row.mass.value());
        let weighted =
            self.cases.iter().map(|case| case.weight * first(case).max(case.served.value()));
        weighted.fold(0.0, f64::max)
    }
}

/// The mass of a case's last few rows.
#[inline]
pub(super) fn mass_of<M: Mass>(last_rows: &[Row<M>]) -> M {
    last_rows.first().map_or_else(M::default, |row| row.tail)
}
