//! Predicting how many states a sweep will hold.

use std::{f64::consts::LN_2, sync::LazyLock};

use netrel_graph::{EdgeId, Graph};

use crate::{FrontierProfile, OrderError, OrderRequest, profile::frontier_steps};

/// Frontiers up to this size are looked up; beyond it the logarithm of the states is a line.
const TABULATED_WIDTHS: usize = 64;
/// More passed terminals than this add few states.
const TABULATED_TERMINALS: usize = 6;

/// The states on one level.
#[derive(Clone, Copy)]
struct Level {
    states: f64,
    log_states: f64,
    search_cost: f32,
}

/// By passed terminals and frontier size. A planar frontier of `w` vertices can be joined in
/// Catalan(`w`) ways, into about `(w + 1) / 2` groups, of which the terminals mark a few.
static LEVELS: LazyLock<[[Level; TABULATED_WIDTHS]; TABULATED_TERMINALS]> = LazyLock::new(|| {
    std::array::from_fn(|terminals| {
        let mut catalan = 1.0;
        std::array::from_fn(|width| {
            let w = width as f64;
            if width > 0 {
                catalan *= (4.0 * w - 2.0) / (w + 1.0);
            }
            let (mut choices, mut markings) = (1.0, 0.0);
            for marked in 0..terminals {
                choices *= (f64::midpoint(w, 1.0) - marked as f64).max(0.0) / (marked + 1) as f64;
                markings += choices;
            }
            let states = catalan * f64::max(markings, 1.0);
            Level { states, log_states: states.ln(), search_cost: search_cost(states.ln()) }
        })
    })
});

/// What the beam adds up. It grows far slower than the states do, or the beam would look no
/// further than the widest level so far.
fn search_cost(log_states: f64) -> f32 {
    (log_states as f32 + 3.0).powi(2)
}

/// The states of one question's levels, as a function of the frontier and the terminals passed.
pub(crate) struct StateModel<'a> {
    graph: &'a Graph,
    /// Empty if nearly every vertex is a terminal: then every group is marked, in one way only.
    terminal: Vec<bool>,
    levels: &'static [[Level; TABULATED_WIDTHS]; TABULATED_TERMINALS],
}

impl<'a> StateModel<'a> {
    pub(crate) fn new(request: &OrderRequest<'a>) -> Self {
        let (graph, terminals) = (request.graph(), request.terminals());
        let nearly_all = terminals.len() * 10 > graph.vertex_count() * 9;
        let terminal = if nearly_all { Vec::new() } else { graph.flags(terminals) };
        Self { graph, terminal, levels: &LEVELS }
    }

    pub(crate) fn counts_terminals(&self) -> bool {
        !self.terminal.is_empty()
    }

    #[inline]
    fn level(&self, width: usize, terminals: usize) -> Level {
        let row = &self.levels[terminals.min(TABULATED_TERMINALS - 1)];
        row.get(width).copied().unwrap_or_else(|| {
            let beyond = (width + 1 - TABULATED_WIDTHS) as f64;
            let log_states = row[TABULATED_WIDTHS - 1].log_states + beyond * 4f64.ln();
            Level { states: log_states.exp(), log_states, search_cost: search_cost(log_states) }
        })
    }

    #[inline]
    pub(crate) fn step_cost(&self, width: usize, terminals: usize) -> f32 {
        self.level(width, terminals).search_cost
    }

    fn levels(&self, order: &[EdgeId]) -> impl Iterator<Item = Level> {
        let (mut terminals, mut last) = (0, self.level(0, 0));
        frontier_steps(self.graph, order).map(move |step| {
            let entered = step.entered.into_iter().flatten();
            terminals += entered.filter(|v| self.terminal.get(v.index()) == Some(&true)).count();
            // One decision can at most double the states.
            let doubled =
                Level { states: 2.0 * last.states, log_states: last.log_states + LN_2, ..last };
            let full = self.level(step.width, terminals);
            last = if doubled.log_states < full.log_states { doubled } else { full };
            last
        })
    }

    /// The logarithm of the states on all levels, and their number if no level passes `cap`.
    pub(crate) fn total(&self, order: &[EdgeId], cap: f64) -> (f64, f64) {
        let (mut states, mut capped, mut log_peak) = (0.0, 0.0, 0f64);
        for level in self.levels(order) {
            states += level.states;
            capped += level.states.min(cap);
            log_peak = log_peak.max(level.log_states);
        }
        (if states.is_finite() { states.ln() } else { log_peak + 1e3 }, capped)
    }
}

/// A rough forecast of an exact sweep's size, from the frontier and the terminals.
///
/// It is close for planar networks with perfect vertices. Crossings, failing vertices and
/// directions add states; tree-like parts and perfect edges take them away.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Forecast {
    total_states: f64,
    peak_states: f64,
}

impl Forecast {
    /// The forecast for sweeping the request's graph in `order`.
    ///
    /// # Errors
    /// Unless `order` lists every edge of the graph exactly once.
    pub fn new(request: &OrderRequest<'_>, order: &[EdgeId]) -> Result<Self, OrderError> {
        FrontierProfile::check(request.graph(), order)?;
        let model = StateModel::new(request);
        let (total_states, peak_states) =
            model.levels(order).fold((0.0, 0f64), |(total, peak), level| {
                (total + level.states, peak.max(level.states))
            });
        Ok(Self { total_states, peak_states })
    }

    /// The states on all levels together, which time follows.
    pub fn total_states(self) -> f64 {
        self.total_states
    }

    /// The states on the largest level, which memory follows.
    pub fn peak_states(self) -> f64 {
        self.peak_states
    }
}
