//! Drawing a customer from either of two sets.

use netrel_bdd::{Budget, LimitError};

use super::{
    super::{mass::Mass, row::Encoding, table::Table},
    Pruning, Scope,
    collector::{Collector, hash},
    tabulate::{Outcome, Settled},
};

/// The mean of two tables of the same links, weighted by the demand behind each one's customer.
pub(in crate::engine::tree) fn mixture<E: Encoding, M: Mass>(
    tables: [&Table<M>; 2],
    scope: &Scope<M>,
    pruning: Pruning,
    budget: &Budget,
) -> Result<Table<M>, LimitError> {
    let mut states: Vec<_> =
        tables.iter().flat_map(|table| &table.cases).map(|case| case.rare).collect();
    states.sort_unstable();
    states.dedup();
    let mut cases: Vec<_> =
        states.into_iter().map(|rare| Settled { rare, ..Settled::default() }).collect();
    let demand = tables[0].demand + tables[1].demand;
    let mut collector = Collector::new(tables[0].rows.len().max(tables[1].rows.len()), budget)?;
    for table in tables {
        // A join leaves its cases in order.
        let (share, mut own) = (M::from(table.demand / demand), table.cases.iter().peekable());
        for (index, mean) in (0..).zip(&mut cases) {
            let Some(case) = own.next_if(|case| case.rare == mean.rare) else {
                mean.undecided.add(share.value());
                continue;
            };
            mean.failed.add(share * case.failed);
            mean.served.add(share * case.served);
            mean.undecided.add(share.value() * case.undecided);
            for row in table.rows_of(case) {
                let words = table.words(row);
                collector.add(hash(index, words), index, words, share * row.mass)?;
            }
        }
    }
    let outcome = Outcome {
        variables: tables[0].variables,
        demand,
        cases: &mut cases,
        collectors: &[collector],
    };
    outcome.tabulate::<E>(pruning.most_rows(), scope, budget)
}
