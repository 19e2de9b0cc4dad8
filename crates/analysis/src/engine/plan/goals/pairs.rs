//! The outages from each of many sources.

use netrel_bdd::Budget;

use super::{
    super::{
        job::Job,
        parts::Batch,
        refine::{Goal, Target, refine},
        tuning::FIRST_SOURCE_EFFORT,
    },
    outages::{self, Aim},
};
use crate::{
    AnalysisError, Options,
    engine::{
        approach::Approach, enclosure::Interval, ended::Ended, outages::Outages, problem::Problem,
    },
};

/// What is kept of one source's outages.
pub(crate) struct Row {
    pub(crate) unreliabilities: Vec<Interval>,
    pub(crate) underflow: bool,
    pub(crate) ended: Ended,
}

struct Table {
    rows: Vec<Option<Row>>,
    /// That of the widest source.
    approach: Approach,
}

/// A row for each of `count` sources, whose problem is made when it is needed.
pub(crate) fn pairs(
    count: usize,
    problem: impl Fn(usize) -> Result<Problem, AnalysisError> + Sync,
    options: &Options,
    budget: &Budget,
) -> Result<(Vec<Row>, Approach, Ended), AnalysisError> {
    let mut sources = Batch::new(count, FIRST_SOURCE_EFFORT, |place, job| {
        job.budget.report("pairing", place, Some(count), 0)?;
        let mut found = outages::solve(problem(place)?, Aim::Each, job)?;
        // All rows are held at once, so only the first keeps what is as large as the network.
        (found.is_reachable, found.frequencies) = (Vec::new(), None);
        if place > 0 {
            found.approach.edge_order = Vec::new();
        }
        Ok((found, 0.0))
    });
    let mut table =
        Table { rows: (0..count).map(|_| None).collect(), approach: Approach::REDUCTION };
    let job = &mut Job::new(options, budget);
    let ended = refine(&mut table, &mut sources, job)?;
    let Some(rows) = table.rows.into_iter().collect::<Option<Vec<_>>>() else {
        return Err(job.stop.take().unwrap_or_else(|| budget.out_of_memory()).into());
    };
    let own = rows.iter().map(|row| row.ended.clone()).fold(Ended::Exact, Ended::or_worse);
    // A source that wanted more effort was kept from it by whatever ended the whole.
    let ended = if own == Ended::Effort { own.or_worse(ended) } else { own };
    Ok((rows, table.approach, ended))
}

impl Goal for Table {
    type Found = Vec<(usize, Outages)>;

    fn absorb(&mut self, found: Self::Found, _: &mut Job<'_>) -> Result<(), AnalysisError> {
        for (place, Outages { mut unreliabilities, underflow, approach, ended, .. }) in found {
            // A round that a limit cut short may know less than the one before.
            for earlier in self.rows[place].iter().filter(|_| ended != Ended::Exact) {
                unreliabilities
                    .iter_mut()
                    .zip(&earlier.unreliabilities)
                    .for_each(|(own, &other)| *own = own.within(other));
            }
            self.rows[place] = Some(Row { unreliabilities, underflow, ended });
            if approach.is_wider_than(&self.approach) {
                self.approach = approach;
            }
        }
        Ok(())
    }

    /// Each source has its own targets, and the batch has no round left once all are met.
    fn target(&self, _: &Job<'_>) -> Target {
        Target::Continue(0.0)
    }
}
