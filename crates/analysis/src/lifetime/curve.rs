//! A diagram's reliability over time, and the integral of that.

use netrel_bdd::Budget;
use netrel_graph::Probability;
use rayon::prelude::*;

use super::quadrature;
use crate::{
    AnalysisError,
    engine::{
        ageing::{FATAL_HAZARD, Hazard, Moment},
        by_component::ByComponent,
        compiled::{LANES, Lanes, Program},
    },
};

/// The error allowed to the coarser of the quadrature's two rules. The finer is far closer.
const TOLERANCE: f64 = 1e-10;
/// Times this far below a lower bound on the mean, as a logarithm, add less than 1e-13 to it.
const HEAD_START: f64 = 30.0;
/// The logarithms of the times that floats can hold, with room for sums.
const LOG_TIMES: [f64; 2] = [-745.0, 705.0];
/// The logarithm of a unit of time in which the shortest lives are ordinary numbers.
const SMALL_LOG_UNIT: f64 = -200.0;

/// Reliability as a function of log time.
pub(super) struct Curve<'a> {
    pub(super) program: Program,
    pub(super) hazards: &'a ByComponent<Option<Hazard>>,
    pub(super) budget: &'a Budget,
}

impl Curve<'_> {
    pub(super) fn at(&self, log_times: &[f64]) -> Result<Vec<Probability>, AnalysisError> {
        let bytes = self.program.lane_bytes();
        let threads =
            rayon::current_num_threads().min(self.budget.available_memory() / bytes).max(1);
        let mut memory = self.budget.lease();
        memory.resize(threads * bytes)?;
        let share = log_times.len().div_ceil(threads).max(1).next_multiple_of(LANES);
        let shares = log_times.par_chunks(share).map(|share| self.on_this_thread(share));
        Ok(shares.collect::<Result<Vec<_>, _>>()?.concat())
    }

    fn on_this_thread(&self, log_times: &[f64]) -> Result<Vec<Probability>, AnalysisError> {
        let moments: Vec<_> = log_times.iter().copied().map(Moment::new).collect();
        let survival = |moment: &Moment, component| moment.survival(self.hazards[component]);
        let (mut lanes, mut values) = (Lanes::default(), Vec::with_capacity(log_times.len()));
        for group in moments.chunks(LANES) {
            self.budget.report("integrating", 0, None, self.program.diagram.nodes.len())?;
            self.program.run_lanes(&mut lanes, group, survival, &mut values)?;
        }
        Ok(values)
    }

    pub(super) fn mean(&self) -> Result<f64, AnalysisError> {
        let diagram = &self.program.diagram;
        if diagram.levels.is_empty() {
            return Ok(if diagram.works(|_| true) { f64::INFINITY } else { 0.0 });
        }
        let count = diagram.levels.len() as f64;
        let [early, late] =
            log_span(diagram.levels.iter().filter_map(|level| self.hazards[level.component]), 1.0)?;
        let in_unit = |log_unit: f64| -> Result<f64, AnalysisError> {
            let ends = [
                (early - HEAD_START - log_unit).max(LOG_TIMES[0]),
                (late - log_unit).min(LOG_TIMES[1]),
            ];
            // Each level's rounding is noise that no rule can get below.
            let mean =
                quadrature::integrate(ends, TOLERANCE + count * f64::EPSILON, |log_times| {
                    let log_times: Vec<_> = log_times.iter().map(|time| time + log_unit).collect();
                    Ok(self.at(&log_times)?.into_iter().map(Probability::p).collect())
                })?;
            Ok(mean * log_unit.exp())
        };
        // A mean near the least float loses digits, and is found again in a smaller unit of time.
        match in_unit(0.0)? {
            mean if mean < (SMALL_LOG_UNIT * 3.0).exp() => in_unit(SMALL_LOG_UNIT),
            mean => Ok(mean),
        }
    }
}

/// The log time until which the `hazards` sum to at most `early`, and that by which all have failed.
pub(super) fn log_span(
    hazards: impl Iterator<Item = Hazard> + Clone,
    early: f64,
) -> Result<[f64; 2], AnalysisError> {
    let each = early / hazards.clone().count() as f64;
    let first = hazards.clone().map(|hazard| hazard.reaches(each)).fold(f64::MAX, f64::min);
    let last = hazards.map(|hazard| hazard.reaches(FATAL_HAZARD)).fold(LOG_TIMES[0], f64::max);
    if last > LOG_TIMES[1] {
        return Err(AnalysisError::Unsupported {
            what: "a component can outlast 1e306 units of time",
            instead: "give it a larger shape or a smaller scale, or a rate of 0 if it never fails",
        });
    }
    Ok([first, last])
}
