//! What all the steps of one call share.

use netrel_bdd::{Budget, Limit, LimitError};

use crate::{Method, Options};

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

    /// Running out of memory ends only a round, since a smaller one may fit. Other limits end all.
    pub(super) fn survive(&mut self, stop: LimitError) -> Result<(), LimitError> {
        if !matches!(stop.limit(), Limit::Memory(_)) {
            return Err(stop);
        }
        self.out_of_memory = Some(stop);
        Ok(())
    }
}
