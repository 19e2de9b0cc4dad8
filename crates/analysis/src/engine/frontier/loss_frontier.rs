//! The sweep for the size of an outage, with its risks.

use netrel_bdd::{
    Budget, Diagram, LimitError,
    sweep::{self, Tally},
};
use netrel_graph::{Component, EdgeId};

use super::{
    losses::Losses,
    shared::{RiskSchedule, Shared},
};
use crate::engine::problem::{Problem, odds};

/// Exact demands are counted in units of about 2^-40 of the threshold, which a sum of millions cannot overflow.
const EXACT_BITS: i32 = 40;

/// How demands become whole units.
#[derive(Clone, Copy)]
pub(crate) enum Grid {
    /// So finely that no sum moves by 1e-9 of the threshold.
    Exact,
    /// With so many units to the threshold. Rounding down makes a loss beyond it rarer, and up commoner.
    Down(f64),
    Up(f64),
}

/// Whether the customers that are cut off have no more than some demand.
pub(crate) struct LossFrontier<'a> {
    problem: &'a Problem,
    losses: Losses,
    risks: Option<RiskSchedule>,
    pub(crate) variables: Vec<Component>,
}

/// Evaluates `$work` with `$spec` bound to the specification, and `$odds` to each level's.
macro_rules! with_spec {
    ($this:expr, |$spec:ident, $odds:ident| $work:expr) => {{
        let $odds = |level: usize| odds($this.problem.chances[$this.variables[level]]);
        if let Some(schedule) = &$this.risks {
            let $spec = &Shared { inner: &$this.losses, schedule };
            $work
        } else {
            let $spec = &$this.losses;
            $work
        }
    }};
}

impl<'a> LossFrontier<'a> {
    /// The `threshold` is at least 0, and below the customers' demand. `None` if the order is too wide.
    pub(crate) fn new(
        problem: &'a Problem,
        order: &[EdgeId],
        threshold: f64,
        grid: Grid,
    ) -> Option<Self> {
        let demands = problem.demands();
        let least = demands.iter().copied().filter(|&own| own > 0.0).fold(f64::MAX, f64::min);
        // Below the least demand all thresholds are alike. A power of two keeps whole demands whole.
        let scale = threshold.max(least / 2.0);
        let (unit, round): (f64, fn(f64) -> f64) = match grid {
            Grid::Exact => ((scale.log2().ceil() - f64::from(EXACT_BITS)).exp2(), f64::round),
            Grid::Down(units) => ((scale / units).log2().floor().exp2(), f64::floor),
            Grid::Up(units) => ((scale / units).log2().floor().exp2(), f64::ceil),
        };
        let allowed = (scale / unit) as u64;
        let demands: Vec<_> =
            demands.iter().map(|&own| (round(own / unit) as u64).min(allowed + 1)).collect();
        let (can_fail, risks_of) =
            (|own| !problem.chances[own].is_one(), |own| problem.risks.of(own));
        let losses = Losses::new(problem, order, &demands, allowed, |own| {
            can_fail(own) || !risks_of(own).is_empty()
        })?;
        let members: Vec<_> = losses
            .steps
            .iter()
            .map(|step| (step.component, risks_of(step.component).to_vec()))
            .collect();
        let risks = RiskSchedule::new(&members, can_fail);
        let variables = risks.variables.clone();
        Some(Self { problem, losses, risks: (risks.slot_count > 0).then_some(risks), variables })
    }

    pub(crate) fn width(&self) -> usize {
        self.losses.width
    }

    /// Whether no level holds more than `cap` states.
    pub(crate) fn fits(&self, cap: usize, budget: &Budget) -> Result<bool, LimitError> {
        Ok(with_spec!(self, |spec, odds| sweep::sum_within(spec, odds, cap, budget))?.is_some())
    }

    pub(crate) fn bound(&self, cap: usize, budget: &Budget) -> Tally {
        with_spec!(self, |spec, odds| sweep::bound(spec, odds, cap, budget))
    }

    /// As [`sweep::compile_heaviest`].
    pub(crate) fn compile_heaviest(
        &self,
        cap: usize,
        budget: &Budget,
    ) -> Result<(Diagram, Option<f64>), LimitError> {
        with_spec!(self, |spec, odds| sweep::compile_heaviest(spec, odds, cap, budget))
    }
}
