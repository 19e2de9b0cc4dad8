//! The dense sweep as a problem's last round, where a count of its cells says that it pays.

use netrel_graph::{EdgeId, Probability, VertexId};

use super::super::{
    job::{Job, Work},
    order,
    tuning::{
        CELL_COST, CHEAP, COUNTING_SHARE, CURABLE_CROSSINGS, DENSE_ORDERING_SHARE, FREE_LAYOUT,
        GROWTH, HALF_COST, HOPELESS, LAYOUT_BYTES, LEAST_DENSE, LOOK_MARGIN, LOOKS_PER_ROOT,
        ORDERING_SHARE, STATE_BYTES,
    },
};
use crate::{
    AnalysisError, Method,
    engine::{
        approach::{Algorithm, Approach},
        dense::{Allowance, Excess, Layout, Program},
        enclosure::{Certified, Enclosure},
        orders,
        problem::{Problem, probability},
    },
};

/// What the hashed sweep is forecast to take.
#[derive(Clone, Copy)]
pub(super) struct Hashed<'a> {
    pub(super) order: &'a [EdgeId],
    pub(super) states: f64,
    pub(super) peak_states: f64,
    /// How many times more those are than with perfect vertices.
    pub(super) excess: f64,
}

#[derive(Default)]
pub(super) enum Dense {
    /// It does not apply, or has lost.
    #[default]
    Out,
    /// It may take about this much work.
    Uncounted(Work),
    Counted(Box<(Layout, Program)>),
}

/// What it takes to count and sweep this many cells, in full matrices.
fn cost(problem: &Problem, cells: f64) -> Work {
    CELL_COST * cells + HALF_COST * looks(problem, cells)
}

fn looks(problem: &Problem, cells: f64) -> f64 {
    LOOKS_PER_ROOT * (cells * problem.graph.edge_count() as f64).sqrt()
}

/// Whether it could solve a problem, and the caller has left the choice to the planner.
pub(super) fn applies(problem: &Problem, job: &Job<'_>) -> bool {
    let Problem { graph, terminals, chances, risks, .. } = problem;
    let fits = |own: &Probability| own.p().min(own.q()) >= Program::LEAST_CHANCE;
    job.options.method == Method::Auto
        && job.options.order.is_auto()
        && !job.is_capped()
        && !graph.is_directed()
        && risks.is_empty()
        && terminals.iter().all(|own| chances.vertices[own.index()].is_one())
        && chances.vertices.iter().all(|own| own.is_one() || fits(own))
        && chances.edges.iter().all(fits)
}

impl Dense {
    pub(super) fn new(problem: &Problem, hashed: Hashed<'_>, job: &Job<'_>) -> Self {
        // A caller who insists is owed a count, if only to be refused early.
        let margin = if job.options.exact { HOPELESS } else { GROWTH };
        let may_pay = hashed.states > LEAST_DENSE * problem.graph.edge_count().max(1) as f64
            && hashed.peak_states * STATE_BYTES <= margin * job.budget.available_memory() as f64;
        if may_pay && applies(problem, job) {
            Self::Uncounted(cost(problem, hashed.states))
        } else {
            Self::Out
        }
    }

    /// The work that is left to do, as far as that is known.
    pub(super) fn cost(&self) -> Work {
        match self {
            Self::Out => Work::INFINITY,
            Self::Uncounted(cost) => *cost,
            Self::Counted(counted) => CELL_COST * counted.1.cells as f64,
        }
    }

    /// Counts the cells, if the sweep may take less than the `most` work and than the hashed one.
    /// It is an error if the caller insists on an answer that neither has the memory for.
    pub(super) fn count(
        &mut self,
        problem: &Problem,
        hashed: Hashed<'_>,
        most: Work,
        job: &mut Job<'_>,
    ) -> Result<(), AnalysisError> {
        if !matches!(self, Self::Uncounted(cost) if *cost <= most) {
            return Ok(());
        }
        *self = Self::Out;
        let Some((layout, cells)) = best_layout(problem, hashed, job)? else { return Ok(()) };
        let spare = COUNTING_SHARE * hashed.states.min(most) / HALF_COST;
        // Many crossings do far less harm than each does alone, so only a count can tell.
        let likely = cells * layout.excess();
        let most_looks = if cost(problem, likely) < hashed.states {
            spare.max(LOOK_MARGIN * looks(problem, likely))
        } else {
            spare
        };
        if cost(problem, cells) > hashed.states || looks(problem, cells) > most_looks {
            return Ok(());
        }
        let allowance = Allowance { cells: hashed.states / CELL_COST, looks: most_looks };
        let (outcome, looks) = layout.count(allowance, job.budget);
        job.work += HALF_COST * looks as f64;
        let available = job.budget.available_memory() as f64;
        match outcome {
            Ok(program) => *self = Self::Counted(Box::new((layout, program))),
            Err(Excess::Limit(stop)) => return Err(stop.into()),
            // A hashed state takes several times a cell's bytes, and with no crossings most cells are states.
            Err(Excess::Memory(cells))
                if job.options.exact
                    && layout.crossings == 0
                    && cells.min(hashed.peak_states) * STATE_BYTES > available =>
            {
                return Err(job.budget.out_of_memory().into());
            }
            Err(_) => {}
        }
        Ok(())
    }

    /// The exact answer, if the cells have been counted. Either way it is then out.
    pub(super) fn solve(
        &mut self,
        problem: &Problem,
        job: &mut Job<'_>,
    ) -> Result<Option<Certified>, AnalysisError> {
        let Self::Counted(counted) = std::mem::take(self) else { return Ok(None) };
        let (layout, program) = *counted;
        job.work += CELL_COST * program.cells as f64;
        let odds = program.run(|own| problem.chances[own], job.budget)?;
        job.states += program.cells;
        let edges = layout.edges().filter_map(|edge| problem.origin(edge));
        let approach =
            Approach::new(Algorithm::DenseSweep, layout.width(), job.options.order.name(), edges);
        Ok(Some(Certified::new(Enclosure::of_factor(probability(odds)?, 0, 0), approach)))
    }
}

/// With the cells that it is forecast to visit if its matrices are full. Orders that are equally narrow
/// differ in their crossings, so a large problem tries several.
fn best_layout(
    problem: &Problem,
    hashed: Hashed<'_>,
    job: &Job<'_>,
) -> Result<Option<(Layout, f64)>, AnalysisError> {
    let (Problem { graph, terminals, chances, .. }, mut memory) = (problem, job.budget.lease());
    if memory.resize(graph.vertex_count().saturating_sub(FREE_LAYOUT) * LAYOUT_BYTES).is_err() {
        return Ok(None);
    }
    let can_fail = |own: VertexId| !chances.vertices[own.index()].is_one();
    let loops = graph.edges().filter(|(_, ends)| ends.is_loop()).map(|(edge, _)| edge);
    let mut best: Option<(Layout, f64)> = None;
    let size = |(layout, cells): &(Layout, f64)| cells * layout.excess();
    for seed in 0.. {
        let order = match seed {
            0 => hashed.order.to_vec(),
            _ => order::for_dense(problem, seed, job.budget)?,
        };
        for order in orders::both_ways(vec![order]) {
            let Some(layout) = Layout::new(graph, terminals, &can_fail, order.into_iter()) else {
                continue;
            };
            let edges: Vec<_> = layout.edges().chain(loops.clone()).collect();
            let found = (
                layout,
                hashed.excess * orders::forecast(graph, terminals, &edges)?.total_states(),
            );
            best = best.into_iter().chain([found]).min_by(|a, b| size(a).total_cmp(&size(b)));
        }
        let curable = best.as_ref().filter(|own| own.0.crossings <= CURABLE_CROSSINGS);
        let at_stake = curable.map_or(0.0, |own| (CELL_COST * size(own)).min(hashed.states));
        let spent = (seed + 1) as f64 * DENSE_ORDERING_SHARE * hashed.states;
        // Only an exact answer's first order has had a full search.
        let is_searched = seed > 0 || job.options.exact || hashed.states <= CHEAP;
        if is_searched && spent >= ORDERING_SHARE * at_stake {
            break;
        }
    }
    Ok(best)
}
