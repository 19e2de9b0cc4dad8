//! What all the steps of one call share.

use netrel_bdd::{Budget, Lease, Limit, LimitError};

pub(crate) use super::tuning::Work;
use super::tuning::{COMPONENT_BYTES, FREE_COMPONENTS};
use crate::{AnalysisError, Method, Options};

/// Claims room for tables that are linear in the network's size, but too large to leave uncounted.
pub(crate) fn working_memory(components: usize, budget: &Budget) -> Result<Lease, LimitError> {
    let mut lease = budget.lease();
    let bytes = components.saturating_sub(FREE_COMPONENTS) * COMPONENT_BYTES;
    if bytes > budget.available_memory() {
        budget.report("making working copies of the network", 0, None, 0)?;
    }
    lease.resize(bytes)?;
    Ok(lease)
}

/// An attempt that gives up for want of memory is no shortage that the caller need hear of.
pub(super) fn unless_too_large<T>(
    outcome: Result<T, AnalysisError>,
) -> Result<Option<T>, AnalysisError> {
    match outcome {
        Err(error) if error.is_out_of_memory() => Ok(None),
        outcome => outcome.map(Some),
    }
}

pub(crate) struct Job<'a> {
    pub(super) options: &'a Options,
    pub(super) budget: &'a Budget,
    /// The place of each of the caller's edges in an order that the caller listed.
    pub(super) ranks: Option<Vec<usize>>,
    /// The states that sweeps visited, and the pairs of rows that trees joined.
    pub(super) states: u64,
    pub(super) work: Work,
    /// No round is begun that would take the work past this. `wants_effort` says if one was not.
    pub(super) effort: Work,
    pub(super) wants_effort: bool,
    /// Whether scenarios are expected to give the precision, so that no dearer estimate is needed.
    pub(super) is_sampling_enough: bool,
    /// The last limit that was reached. Memory ends only a round, since a smaller one may fit.
    pub(super) stop: Option<LimitError>,
}

impl<'a> Job<'a> {
    pub(crate) fn new(options: &'a Options, budget: &'a Budget) -> Self {
        let (ranks, states, work, effort) = (None, 0, 0.0, Work::INFINITY);
        Self {
            options,
            budget,
            ranks,
            states,
            work,
            effort,
            wants_effort: false,
            is_sampling_enough: false,
            stop: None,
        }
    }

    /// A caller who names an edge order wants a sweep in that order.
    pub(super) fn may_use_tree(&self) -> bool {
        self.prefers_tree() || self.options.method == Method::Auto && self.options.order.is_auto()
    }

    /// Whether the caller wants no algorithm but the first bounds and sampling.
    pub(super) fn only_samples(&self) -> bool {
        self.options.method == Method::Sample
    }

    pub(super) fn prefers_tree(&self) -> bool {
        self.options.method == Method::Tree
    }

    pub(super) fn may_contract(&self) -> bool {
        self.options.simplify && self.options.order.is_auto()
    }

    /// Whether the caller has limited the states on a level.
    pub(super) fn is_capped(&self) -> bool {
        self.options.max_states != usize::MAX
    }

    /// Whether the clock or cancellation has ended all work.
    pub(super) fn is_halted(&self) -> bool {
        self.stop.as_ref().is_some_and(|stop| !matches!(stop.limit(), Limit::Memory(_)))
    }

    /// What a step gave, or `None` if it reached a limit. That is then noted in [`stop`](Self::stop).
    pub(crate) fn survive<T>(
        &mut self,
        outcome: Result<T, impl Into<AnalysisError>>,
    ) -> Result<Option<T>, AnalysisError> {
        match outcome.map_err(Into::into) {
            Err(AnalysisError::Limit(stop)) => {
                if !self.is_halted() {
                    self.stop = Some(stop);
                }
                Ok(None)
            }
            outcome => outcome.map(Some),
        }
    }

    /// Room for what contraction or a tree keeps of each component, unless the budget lacks it.
    pub(super) fn working_memory(
        &mut self,
        components: usize,
    ) -> Result<Option<Lease>, AnalysisError> {
        self.survive(working_memory(components, self.budget))
    }
}
