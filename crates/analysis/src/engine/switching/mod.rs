//! The interruptions that last until switches have been opened and ties closed.
//!
//! Faults are counted one at a time. As time passes after one, more devices have acted, so its dead
//! zone shrinks and more ties can feed around it. The network therefore has a [`Phase`] for each
//! distinct switching time. A fault interrupts the vertices that it cuts off in the first phase. The
//! segments have counted those that it still cuts off in the last, so they are taken off again.

mod phase;
mod splits;

use std::ops::AddAssign;

use netrel_bdd::Budget;
use netrel_graph::{Cause, Component, Device, End, HOURS_A_YEAR, Network, Probability, VertexId};

use phase::Phase;
pub(crate) use splits::{Spared, device_gains};

use super::{
    by_component::ByComponent,
    customers::rates,
    problem::{end_names, probabilities},
    risks::cause_of,
    sum::Sum,
};
use crate::AnalysisError;

/// IEEE 1366 calls an interruption of less than five minutes momentary.
const MOMENTARY_HOURS: f64 = 5.0 / 60.0;

/// What switching adds to the outages that the segments cause.
#[derive(Default)]
pub(crate) struct Switching {
    /// By vertex. It is empty if nothing is added.
    vertices: Vec<Burden>,
    /// The expected loss that each component's and risk's faults add. It may be empty too.
    pub(crate) losses: ByComponent<f64>,
    /// Whether there is switching to count, but no rates to count it by.
    pub(crate) is_left_out: bool,
    /// Whether switching ends some interruption within five minutes.
    pub(crate) has_momentary: bool,
}

/// What some faults do to a vertex in a year.
#[derive(Clone, Copy, Default)]
pub(crate) struct Burden {
    /// Their number tells exactly whether two sums hold the same faults, which rounding would blur.
    faults: usize,
    pub(crate) frequency: f64,
    pub(crate) hours: f64,
}

impl AddAssign for Burden {
    fn add_assign(&mut self, other: Self) {
        self.faults += other.faults;
        self.frequency += other.frequency;
        self.hours += other.hours;
    }
}

/// A component or a risk that can fail.
struct Fault {
    /// The component, or the risk's stand-in.
    variable: Component,
    cause: Cause,
    rate: f64,
    repair_hours: f64,
}

impl Fault {
    /// What it does to a vertex that is cut off from `start` to `end` hours after it, or until repair.
    fn burden(&self, [start, end]: [f64; 2]) -> Burden {
        let hours = end.min(self.repair_hours) - start.min(self.repair_hours);
        Burden { faults: 1, frequency: self.rate, hours: self.rate * hours }
    }
}

impl Switching {
    /// The time is about linear for each distinct switching time. `sources` are of this network.
    pub(crate) fn new(
        network: &Network,
        sources: &[VertexId],
        demands: &[f64],
        budget: &Budget,
    ) -> Result<Self, AnalysisError> {
        let switched = network.devices().filter(|&(.., device)| device.is_switched());
        let hours = switched.map(|(edge, end, _)| network[edge].switching_hours(end));
        if hours.clone().all(|hours| hours == Some(0.0)) {
            return Ok(Self::default());
        }
        let chances = probabilities(network)?;
        let Some(rates) = rates(network) else {
            return Ok(Self { is_left_out: true, ..Self::default() });
        };
        if let Some((edge, _)) = network.untimed_devices().next() {
            return Err(AnalysisError::MissingSwitchingTime {
                edge,
                ends: end_names(network, edge),
            });
        }
        let mut times: Vec<_> = hours.flatten().chain([0.0]).collect();
        times.sort_unstable_by(f64::total_cmp);
        times.dedup();
        let faults = rates.iter().filter(|&(_, rate)| rate > 0.0).map(|(variable, rate)| {
            let cause = cause_of(network.vertex_count(), variable);
            let repair_hours = hours_down(network, cause, rate, chances[variable]);
            Fault { variable, cause, rate, repair_hours }
        });
        let faults: Vec<_> = faults.collect();
        let mut this = Self { losses: rates.map(|_, _| 0.0), ..Self::default() };
        let in_phase = |place: usize, span: [f64; 2]| {
            budget.report("switching", place, Some(times.len()), 0)?;
            let phase = Phase::new(network, sources, demands, times[place]);
            phase.outcome(&faults, |fault| fault.burden(span), budget)
        };

        let last = times.len() - 1;
        let lasting = in_phase(last, [0.0, times[last]])?;
        let mut sums: Vec<Burden> = Vec::new();
        for place in 0..last {
            let span = [times[place], times[place + 1]];
            let now = in_phase(place, span)?;
            for ((fault, now), lasting) in faults.iter().zip(&now.by_fault).zip(&lasting.by_fault) {
                let share_of_year = fault.burden(span).hours / HOURS_A_YEAR;
                this.losses[fault.variable] += share_of_year * now.demand_beyond(*lasting);
            }
            if place == 0 {
                sums = now.by_vertex;
            } else {
                this.watch_for_momentary(times[place], &sums, &now.by_vertex);
                sums.iter_mut().zip(now.by_vertex).for_each(|(sum, now)| sum.hours += now.hours);
            }
        }
        this.watch_for_momentary(times[last], &sums, &lasting.by_vertex);
        let added = |(sum, lasting): (Burden, Burden)| match sum.faults - lasting.faults {
            0 => Burden::default(),
            faults => Burden {
                faults,
                frequency: (sum.frequency - lasting.frequency).max(0.0),
                hours: (sum.hours - lasting.hours).max(0.0),
            },
        };
        this.vertices = sums.into_iter().zip(lasting.by_vertex).map(added).collect();
        Ok(this)
    }

    /// Compares the faults that cut each vertex off at `first` with those that still do after `hours`.
    fn watch_for_momentary(&mut self, hours: f64, first: &[Burden], now: &[Burden]) {
        self.has_momentary |=
            hours < MOMENTARY_HOURS && first.iter().zip(now).any(|(a, b)| a.faults > b.faults);
    }

    /// The expected loss that it adds.
    pub(crate) fn loss(&self) -> f64 {
        self.losses.iter().map(|(_, loss)| loss).collect::<Sum>().total()
    }

    pub(crate) fn of(&self, vertex: VertexId) -> Burden {
        self.vertices.get(vertex.index()).copied().unwrap_or_default()
    }
}

/// The repair time, or else the one that fits the rate and the probability.
fn hours_down(network: &Network, cause: Cause, rate: f64, chance: Probability) -> f64 {
    network.repair_hours(cause).unwrap_or(HOURS_A_YEAR * chance.q() / (chance.p() * rate))
}

/// Whether something that can fail is repaired within five minutes.
pub(crate) fn has_momentary_repairs(network: &Network) -> bool {
    let is_brief = |(variable, rate): (Component, f64)| {
        let hours = network.repair_hours(cause_of(network.vertex_count(), variable));
        rate > 0.0 && hours.is_some_and(|hours| hours < MOMENTARY_HOURS)
    };
    rates(network).is_some_and(|rates| rates.iter().any(is_brief))
}

/// The vertices that `sources` reach through an open tie, and in no other way.
pub(crate) fn fed_only_by_ties(network: &Network, sources: &[VertexId]) -> Vec<VertexId> {
    if network.devices().all(|(.., device)| device != Device::Tie) {
        return Vec::new();
    }
    let graph = network.graph();
    let [normally, ever] = [false, true].map(|ties_close| {
        graph.flags(&graph.breadth_first(sources, |from, step| {
            let is_tie = End::BOTH.map(|end| network[step.edge].device(end));
            graph.ends(step.edge).leads_from(from)
                && (ties_close || !is_tie.contains(&Some(Device::Tie)))
        }))
    });
    graph.vertices().filter(|vertex| ever[vertex.index()] && !normally[vertex.index()]).collect()
}
