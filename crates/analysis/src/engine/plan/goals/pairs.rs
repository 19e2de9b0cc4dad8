//! The outages from each of many sources.

use std::cell::OnceCell;

use netrel_bdd::Budget;
use netrel_graph::VertexId;

use super::{
    super::{
        job::Job,
        parts::Batch,
        refine::{Goal, Refiner, Target},
        sampled::{Accuracy, Sampled, refine_or_sample},
        tuning::FIRST_SOURCE_EFFORT,
    },
    outages::{self, Aim},
};
use crate::{
    AnalysisError, Options,
    engine::{
        approach::Approach,
        enclosure::{Figure, Interval},
        ended::Ended,
        outages::Outages,
        problem::Problem,
        sampling::{PairsExperiment, Sample},
    },
};

/// The unreliabilities of all pairs, source by source.
pub(crate) struct Paired {
    pub(crate) unreliabilities: Vec<Figure>,
    pub(crate) underflow: bool,
    pub(crate) samples: Option<u64>,
    pub(crate) approach: Approach,
    pub(crate) ended: Ended,
}

/// What is kept of one source's outages.
struct Row {
    unreliabilities: Vec<Interval>,
    underflow: bool,
    ended: Ended,
}

/// The network with no source of its own, and the two ends of each pair.
type Whole = (Problem, Vec<[VertexId; 2]>);

struct Table<'a> {
    rows: Vec<Option<Row>>,
    /// That of the widest source.
    approach: Approach,
    edges: usize,
    whole: &'a OnceCell<Whole>,
    make_whole: &'a dyn Fn() -> Result<Whole, AnalysisError>,
}

/// The `problem` of each of `count` sources is made when it is needed, and so is the `whole` that they
/// are sampled in. They have this many `edges`.
pub(crate) fn pairs(
    [count, edges]: [usize; 2],
    problem: impl Fn(usize) -> Result<Problem, AnalysisError> + Sync,
    whole: impl Fn() -> Result<Whole, AnalysisError>,
    options: &Options,
    budget: &Budget,
) -> Result<Paired, AnalysisError> {
    let mut sources = Batch::new(count, FIRST_SOURCE_EFFORT, |place, job| {
        job.budget.report("pairing", place, Some(count), 0)?;
        let found = outages::solve(problem(place)?, Aim::Each, None, job)?;
        let Outages { unreliabilities, underflow, mut approach, ended, .. } = found;
        // All rows are held at once, so only the first keeps what is as large as the network.
        if place > 0 {
            approach = approach.without_edges();
        }
        let unreliabilities = unreliabilities.iter().map(|own| own.bounds()).collect();
        Ok(((Row { unreliabilities, underflow, ended }, approach), 0.0))
    });
    let (job, made, rows) =
        (&mut Job::new(options, budget), OnceCell::new(), (0..count).map(|_| None).collect());
    let mut table =
        Table { rows, approach: Approach::REDUCTION, edges, whole: &made, make_whole: &whole };
    // Every pair needs bounds, whatever follows.
    if let Some(found) = sources.round(0.0, job)?.found {
        table.absorb(found, job)?;
    }
    if table.rows.iter().any(Option::is_none) {
        return Err(job.stop.take().unwrap_or_else(|| budget.out_of_memory()).into());
    }
    let outcome = refine_or_sample(&mut table, &mut sources, job)?;
    let (sample, own) = (outcome.sample.as_ref(), table.ended());
    Ok(Paired {
        unreliabilities: table.figures(sample).collect(),
        underflow: table.rows.iter().flatten().any(|row| row.underflow),
        samples: sample.map(Sample::scenarios),
        approach: table.approach.or_sampling(sample.is_some()),
        ended: if outcome.ended == Ended::NoAlgorithm { own } else { outcome.ended },
    })
}

impl Table<'_> {
    fn ended(&self) -> Ended {
        self.rows.iter().flatten().map(|row| row.ended.clone()).fold(Ended::Exact, Ended::or_worse)
    }

    fn figures(
        &self,
        sample: Option<&Sample<PairsExperiment<'_>>>,
    ) -> impl Iterator<Item = Figure> {
        let certified = self.rows.iter().flatten().flat_map(|row| {
            row.unreliabilities.iter().map(|&own| Figure::certified(own, row.ended == Ended::Exact))
        });
        certified.enumerate().map(move |(place, own)| {
            sample.map_or(own, |all| own.estimated(all.unreliability(place)))
        })
    }
}

impl Goal for Table<'_> {
    type Found = Vec<(usize, (Row, Approach))>;

    fn absorb(&mut self, found: Self::Found, _: &mut Job<'_>) -> Result<(), AnalysisError> {
        for (place, (mut row, approach)) in found {
            // A round that a limit cut short may know less than the one before.
            for earlier in self.rows[place].iter().filter(|_| row.ended != Ended::Exact) {
                let both = row.unreliabilities.iter_mut().zip(&earlier.unreliabilities);
                both.for_each(|(own, &other)| *own = own.within(other));
            }
            self.rows[place] = Some(row);
            if approach.is_wider_than(&self.approach) {
                self.approach = approach;
            }
        }
        Ok(())
    }

    /// Each source has its own targets.
    fn target(&self, _: &Job<'_>) -> Target {
        match self.ended() {
            ended @ (Ended::Exact | Ended::Met | Ended::Rounding) => Target::Break(ended),
            _ => Target::Continue(0.0),
        }
    }
}

impl<'a> Sampled for Table<'a> {
    type Experiment = PairsExperiment<'a>;

    fn size(&self) -> usize {
        self.edges * self.rows.len().div_ceil(4)
    }

    fn experiment(&self, _: &Job<'_>) -> Result<PairsExperiment<'a>, AnalysisError> {
        let made = (self.make_whole)()?;
        let (problem, pairs) = self.whole.get_or_init(|| made);
        Ok(PairsExperiment::new(problem, pairs))
    }

    /// The main figure is the worst pair that has a route. The others are known about as closely, in
    /// absolute terms.
    fn accuracy(&self, sample: Option<&Sample<PairsExperiment<'a>>>) -> Accuracy {
        let open = || self.figures(sample).filter(|own| own.bounds().low() < 1.0);
        let (all, worst) = (Accuracy::of(open()), open().map(Figure::value).fold(0.0, f64::max));
        let margin =
            open().map(|own| own.interval().high() - own.interval().low()).fold(0.0, f64::max)
                / 2.0;
        Accuracy { imprecision: margin / worst, ..all }
    }
}
