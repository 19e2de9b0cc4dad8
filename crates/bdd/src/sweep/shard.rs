//! The states that share a range of hashes, with their masses.

use super::{
    State,
    mass::Mass,
    post::{Outbox, PageQueue, shard_of},
    table::Table,
};
use crate::{Budget, LimitError, Odds};

pub(super) struct Shard<S, M> {
    pub(super) table: Table<S, M>,
    /// What the last scan sent to the sinks.
    pub(super) settled: Odds,
}

impl<S: State, M: Mass> Shard<S, M> {
    pub(super) fn new(budget: &Budget) -> Self {
        Self { table: Table::new(budget), settled: Odds::default() }
    }

    /// Removes the states that have no mass, if they are many.
    pub(super) fn tidy(&mut self) -> Result<(), LimitError> {
        let dead = self.table.values().iter().filter(|mass| mass.total() == 0.0).count();
        self.table.tidy(dead, |mass| mass.total() > 0.0)
    }

    /// The `count` shards, of a new `total`, that cover the same hashes as `old`.
    pub(super) fn redivide(
        old: Vec<Self>,
        count: usize,
        total: usize,
        budget: &Budget,
    ) -> Result<Vec<Self>, LimitError> {
        budget.check()?;
        let tables = old.into_iter().map(|shard| shard.table).collect();
        let number_of = |state: &S| shard_of(state, total) & (count - 1);
        let tables = Table::deal(tables, |mass| mass.total() > 0.0, count, number_of, budget)?;
        Ok(tables.into_iter().map(|table| Self { table, settled: Odds::default() }).collect())
    }

    /// Takes in the post, and leaves its pages with `outbox` to be used again.
    pub(super) fn receive(
        &mut self,
        inbox: &mut [PageQueue<S>],
        outbox: &mut Outbox<S>,
    ) -> Result<(), LimitError> {
        let mut pages = inbox.iter_mut().flat_map(PageQueue::take_pages).peekable();
        while let Some(mut page) = pages.next() {
            self.table.add_all(&mut page, pages.peek().map_or(&[], Vec::as_slice), M::add)?;
            outbox.recycle(page);
        }
        Ok(())
    }
}
