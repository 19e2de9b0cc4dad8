//! Connectivity and reachability as specifications for the sweep.

mod connectivity;
mod groups;
mod labels;
mod loss_frontier;
mod losses;
mod reachability;
mod schedule;
mod shared;
mod sliced;

use netrel_bdd::{
    Budget, Diagram, LimitError, Odds,
    sweep::{self, Tally},
};
use netrel_graph::{Component, EdgeId, Graph, VertexId};

use crate::engine::problem::{Chances, odds};
use connectivity::Connectivity;
use labels::{Packed, Unpacked};
pub(crate) use loss_frontier::{Grid, LossFrontier};
use reachability::Reachability;
use schedule::Schedule;
use shared::{RiskSchedule, Shared};
use sliced::{Marked, Unmarked};

/// What risks add to a state.
const RISK_BYTES: usize = 48;

/// Whether the first terminal reaches the others, as a function of one component on each level.
pub(crate) struct Frontier {
    schedule: Schedule,
    directed: bool,
    risks: Option<RiskSchedule>,
}

/// Evaluates `$work` with `$spec` bound to the narrowest specification that fits.
macro_rules! with_spec {
    ($frontier:expr, |$spec:ident| $work:expr) => {{
        let schedule = &$frontier.schedule;
        match schedule.slot_count() {
            slots if let Some(risks) = &$frontier.risks => {
                if $frontier.directed {
                    let $spec = &Shared { inner: &Reachability::new(schedule), schedule: risks };
                    $work
                } else if slots <= 32 {
                    let $spec = &Shared {
                        inner: &Connectivity::<Packed<2>>::new(schedule),
                        schedule: risks,
                    };
                    $work
                } else {
                    let $spec = &Shared {
                        inner: &Connectivity::<Unpacked>::new(schedule),
                        schedule: risks,
                    };
                    $work
                }
            }
            _ if $frontier.directed => {
                let $spec = &Reachability::new(schedule);
                $work
            }
            ..=Unmarked::SLOTS if !schedule.has_relays() => {
                let $spec = &Connectivity::<Unmarked>::new(schedule);
                $work
            }
            ..=Marked::SLOTS => {
                let $spec = &Connectivity::<Marked>::new(schedule);
                $work
            }
            ..=16 => {
                let $spec = &Connectivity::<Packed<1>>::new(schedule);
                $work
            }
            17..=32 => {
                let $spec = &Connectivity::<Packed<2>>::new(schedule);
                $work
            }
            33..=64 => {
                let $spec = &Connectivity::<Packed<4>>::new(schedule);
                $work
            }
            65..=127 => {
                let $spec = &Connectivity::<Packed<8>>::new(schedule);
                $work
            }
            _ => {
                let $spec = &Connectivity::<Unpacked>::new(schedule);
                $work
            }
        }
    }};
}

impl Frontier {
    /// The terminals are distinct, and `order` lists every edge once. Components for which
    /// `can_fail` is false are taken to be up.
    pub(crate) fn new(
        graph: &Graph,
        terminals: &[VertexId],
        order: &[EdgeId],
        can_fail: impl Fn(Component) -> bool,
    ) -> Self {
        let directed = graph.is_directed();
        Self {
            schedule: Schedule::new(graph, terminals, order, &can_fail, !directed),
            directed,
            risks: None,
        }
    }

    /// As [`new`](Self::new), where `risks_of` gives the stand-ins of a component's risks.
    pub(crate) fn with_risks(
        graph: &Graph,
        terminals: &[VertexId],
        order: &[EdgeId],
        can_fail: impl Fn(Component) -> bool,
        risks_of: impl Fn(Component) -> Vec<VertexId>,
    ) -> Self {
        let frontier =
            Self::new(graph, terminals, order, |c| can_fail(c) || !risks_of(c).is_empty());
        if frontier.variables().all(|component| risks_of(component).is_empty()) {
            return frontier;
        }
        let members: Vec<_> =
            frontier.variables().map(|component| (component, risks_of(component))).collect();
        Self { risks: Some(RiskSchedule::new(&members, can_fail)), ..frontier }
    }

    /// The component that each level decides. Those that cannot fail may be among them,
    /// but no node tests them.
    pub(crate) fn variables(&self) -> impl ExactSizeIterator<Item = Component> {
        let count =
            self.risks.as_ref().map_or(self.schedule.steps().len(), |risks| risks.variables.len());
        (0..count).map(|level| self.variable(level))
    }

    fn variable(&self, level: usize) -> Component {
        self.risks
            .as_ref()
            .map_or_else(|| self.schedule.steps()[level].component, |risks| risks.variables[level])
    }

    /// At most how many times more states there are for the risks.
    pub(crate) fn risk_factor(&self) -> f64 {
        self.risks.as_ref().map_or(1.0, |risks| (risks.slot_count as f64).exp2())
    }

    /// How many times more states to expect than for two-way edges and perfect vertices with no risks.
    pub(crate) fn excess(&self, is_directed: bool, vertices_fail: bool) -> f64 {
        let per_slot: f64 =
            if is_directed { 3.0 } else { 1.0 } * if vertices_fail { 1.25 } else { 1.0 };
        per_slot.powf(self.width() as f64) * self.risk_factor()
    }

    /// The most vertices that a state holds at once.
    pub(crate) fn width(&self) -> usize {
        self.schedule.slot_count()
    }

    /// About how many bytes one state takes.
    pub(crate) fn state_bytes(&self) -> usize {
        let own = match self.width() {
            slots if self.directed => Reachability::state_bytes(slots),
            slots @ ..128 => slots.next_power_of_two().max(16),
            slots => labels::allocation_bytes(slots),
        };
        own + if self.risks.is_some() { RISK_BYTES } else { 0 }
    }

    fn odds(&self, probability: &Chances<'_>) -> impl Fn(usize) -> Odds + Sync {
        |level| odds(probability(self.variable(level)))
    }

    pub(crate) fn sum(
        &self,
        probability: &Chances<'_>,
        budget: &Budget,
    ) -> Result<Tally, LimitError> {
        with_spec!(self, |spec| sweep::sum(spec, self.odds(probability), budget))
    }

    /// The exact sum, or `None` as soon as a level holds more than `cap` states.
    pub(crate) fn sum_within(
        &self,
        probability: &Chances<'_>,
        cap: usize,
        budget: &Budget,
    ) -> Result<Option<Tally>, LimitError> {
        with_spec!(self, |spec| sweep::sum_within(spec, self.odds(probability), cap, budget))
    }

    pub(crate) fn bound(&self, probability: &Chances<'_>, cap: usize, budget: &Budget) -> Tally {
        with_spec!(self, |spec| sweep::bound(spec, self.odds(probability), cap, budget))
    }

    pub(crate) fn sample(
        &self,
        probability: &Chances<'_>,
        cap: usize,
        seed: u64,
        budget: &Budget,
    ) -> Result<Tally, LimitError> {
        with_spec!(self, |spec| sweep::sample(spec, self.odds(probability), cap, seed, budget))
    }

    pub(crate) fn compile(&self, budget: &Budget) -> Result<Diagram, LimitError> {
        with_spec!(self, |spec| sweep::compile(spec, budget))
    }

    /// As [`sweep::compile_heaviest`].
    pub(crate) fn compile_heaviest(
        &self,
        probability: &Chances<'_>,
        cap: usize,
        budget: &Budget,
    ) -> Result<(Diagram, Option<f64>), LimitError> {
        with_spec!(self, |spec| sweep::compile_heaviest(spec, self.odds(probability), cap, budget))
    }
}
