//! From a choice to a plan: the loss after each of its steps, and what each gains.

use netrel_bdd::LimitError;
use netrel_graph::{Device, Network};

use super::{
    candidates::{Action, Candidate},
    objective::Objective,
    value::Value,
};
use crate::{AnalysisError, Figure, Interval, engine::plan::SEARCH_EFFORT};

pub(super) struct Steps {
    /// Before the first step, and after each.
    pub(super) values: Vec<Figure>,
    pub(super) gains: Vec<Figure>,
    /// What kept some from being solved for.
    pub(super) stop: Option<LimitError>,
    pub(super) are_all_solved: bool,
}

impl Steps {
    /// The ends are solved first, and then ever more of the steps between them. One that a limit or
    /// the effort leaves unsolved lies between its neighbours.
    pub(super) fn new(
        objective: &mut Objective<'_>,
        taken: &[Candidate],
    ) -> Result<Self, AnalysisError> {
        let mut values: Vec<_> =
            (0..=taken.len()).map(|count| objective.known(&taken[..count]).cloned()).collect();
        let mut order: Vec<_> = (0..=taken.len()).collect();
        order.sort_by_key(|&count| {
            (count != 0 && count != taken.len(), std::cmp::Reverse(count.trailing_zeros()))
        });
        let (effort, mut stop) = (objective.work + 2.0 * SEARCH_EFFORT, None);
        let is_sampled = objective.samples().is_some();
        let mut fresh = if is_sampled { vec![None; values.len()] } else { values.clone() };
        objective.redraw();
        for count in order {
            if fresh[count].is_none() && (objective.work <= effort || objective.options.exact) {
                match objective.evaluate(&taken[..count]) {
                    Ok(value) => fresh[count] = Some(value),
                    Err(AnalysisError::Limit(limit)) => {
                        stop = Some(limit);
                        break;
                    }
                    Err(error) => return Err(error),
                }
            }
        }
        // Samples from other scenarios would not pair.
        if fresh.iter().flatten().count() >= values.iter().flatten().count() && fresh[0].is_some() {
            values = fresh;
        }
        let harms = harms(objective.network, taken);
        let mut bounds: Vec<_> = values
            .iter()
            .map(|own| {
                own.as_ref().map_or([0.0, objective.total], |own| {
                    [own.figure.bounds().low(), own.figure.bounds().high()]
                })
            })
            .collect();
        for step in (0..taken.len()).filter(|&step| !harms[step]) {
            bounds[step + 1][1] = bounds[step + 1][1].min(bounds[step][1]);
        }
        for step in (0..taken.len()).rev().filter(|&step| !harms[step]) {
            bounds[step][0] = bounds[step][0].max(bounds[step + 1][0]);
        }
        let are_all_solved = values.iter().all(Option::is_some);
        let between =
            |[low, high]: [f64; 2]| Value::certified(Interval::spanning(low, high).into());
        let values: Vec<_> = values
            .into_iter()
            .zip(bounds)
            .map(|(own, bounds)| own.unwrap_or_else(|| between(bounds)))
            .collect();
        let gains = values
            .array_windows()
            .zip(harms)
            .map(|([before, after], can_harm)| before.gain(after, can_harm));
        Ok(Self {
            gains: gains.collect(),
            values: values.iter().map(|own| own.figure).collect(),
            stop,
            are_all_solved,
        })
    }
}

/// For each step, whether it could raise the loss. Switching is counted one fault at a time, so
/// beside it even a source can, by a hair.
fn harms(network: &Network, taken: &[Candidate]) -> Vec<bool> {
    let adds = |is_meant: fn(Device) -> bool| {
        taken
            .iter()
            .any(|own| matches!(own.action, Action::Device { device, .. } if is_meant(device)))
    };
    let has_devices = network.has_devices();
    let is_switched =
        adds(Device::is_switched) || network.devices().any(|(.., own)| own.is_switched());
    let has_segments = has_devices || adds(|_| true);
    let can_harm = |own: &Candidate| match own.action {
        Action::Link(_) => has_segments,
        Action::Renewal { today, renewed, .. } => {
            renewed.chance.q() > today.chance.q()
                || is_switched && (renewed.rate > today.rate || renewed.hours > today.hours)
        }
        Action::Device { .. } => is_switched || !has_devices,
        Action::Source(_) => is_switched,
    };
    taken.iter().map(can_harm).collect()
}
