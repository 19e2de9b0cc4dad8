//! What all the steps of one call share.

use netrel_bdd::{Budget, Lease, Limit, LimitError};

use crate::{Method, Options};

/// About what contraction, a tree, a hop count or a selection keeps for each component, and how many components fit into what
/// the program may take outside the budget.
const COMPONENT_BYTES: usize = 256;
const FREE_COMPONENTS: usize = 1 << 14;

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

pub(super) struct Job<'a> {
    pub(super) options: &'a Options,
    pub(super) budget: &'a Budget,
    /// The place of each of the caller's edges in an order that the caller listed.
    pub(super) ranks: Option<Vec<usize>>,
    /// The states that sweeps visited, and the pairs of rows that trees joined.
    pub(super) states: u64,
    /// All the effort so far, in units of the time that a sweep takes for one state. Every choice
    /// goes by this and never by the clock, so that it is the same on every run.
    pub(super) work: f64,
    /// The last time that memory was too small for a round.
    pub(super) out_of_memory: Option<LimitError>,
}

impl<'a> Job<'a> {
    pub(super) fn new(options: &'a Options, ranks: Option<Vec<usize>>, budget: &'a Budget) -> Self {
        Self { options, budget, ranks, states: 0, work: 0.0, out_of_memory: None }
    }

    /// A caller who names an edge order wants a sweep in that order.
    pub(super) fn may_use_tree(&self) -> bool {
        match self.options.method {
            Method::Auto => self.options.order.is_auto(),
            method => method == Method::Tree,
        }
    }

    pub(super) fn prefers_tree(&self) -> bool {
        self.options.method == Method::Tree
    }

    pub(super) fn may_contract(&self) -> bool {
        self.options.simplify && self.options.order.is_auto()
    }

    /// Room for what contraction or a tree keeps of each component, unless the budget lacks it.
    pub(super) fn working_memory(&mut self, components: usize) -> Option<Lease> {
        working_memory(components, self.budget).map_err(|stop| self.out_of_memory = Some(stop)).ok()
    }

    /// Running out of memory ends only a round, since a smaller one may fit. Other limits end all.
    pub(super) fn survive(&mut self, stop: LimitError) -> Result<(), LimitError> {
        if !matches!(stop.limit(), Limit::Memory(_)) {
            return Err(stop);
        }
        self.out_of_memory = Some(stop);
        Ok(())
    }
}
