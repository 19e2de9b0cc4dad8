//! The answer if links failed more or less often than they do.

use netrel_analysis::{AnalysisError, Interval, Options};
use netrel_bdd::Budget;
use netrel_graph::{Component, Network, Probability};

use super::timetable::{Shortage, Timetable, optional};

/// The multiples of today's failure rates, the nearest to today first.
const FACTORS: [f64; 6] = [0.5, 2.0, 0.2, 5.0, 0.1, 10.0];
/// Finer than a chart can show.
const TOLERANCE: f64 = 0.01;
const STATES: usize = 1 << 12;
/// The curve works on a copy of the network, which beyond a small size counts against the budget.
const FREE_COMPONENTS: usize = 1 << 14;
const COMPONENT_BYTES: usize = 160;

#[derive(Clone, Debug)]
pub(crate) struct Curve {
    /// Each factor with its answer, in rising order. Today's factor is 1.
    pub(crate) points: Vec<(f64, Interval)>,
    /// It is the vertices that vary where no link can fail.
    pub(crate) varies_links: bool,
    /// What kept some points out.
    pub(crate) shortage: Option<Shortage>,
}

impl Curve {
    pub(super) fn new(
        network: &Network,
        today: Interval,
        timetable: &Timetable<'_>,
        solve: impl Fn(&Network, &Options) -> Result<Interval, AnalysisError>,
    ) -> Result<Self, AnalysisError> {
        let failing = |component: Component| {
            Some((component, network.probability(component).filter(|chance| !chance.is_one())?))
        };
        let mut varied: Vec<_> = network.edges().filter_map(|(id, _)| failing(id.into())).collect();
        let mut curve =
            Self { points: vec![(1.0, today)], varies_links: !varied.is_empty(), shortage: None };
        if varied.is_empty() {
            varied.extend(network.vertices().filter_map(|(id, _)| failing(id.into())));
        }
        if varied.is_empty() {
            return Ok(curve);
        }

        let size = network.edge_count() + network.vertex_count();
        let budget = Budget::start(timetable.share(1).get_limits()).available_memory();
        let Some(memory) =
            budget.checked_sub(size.saturating_sub(FREE_COMPONENTS) * COMPONENT_BYTES)
        else {
            return Ok(Self { shortage: Some(Shortage::Memory), ..curve });
        };
        let mut copy = network.clone();
        // Only switching needs the rates to follow, and finding frequencies takes time.
        let has_switching = network.devices().any(|(.., device)| device.is_switched());
        for factor in FACTORS {
            // The odds of being down are in proportion to the failure rate.
            for &(component, chance) in &varied {
                let scaled = Probability::from_ratio(chance.p(), chance.q() * factor)?;
                copy.set_probability(component, scaled)?;
                if let Some(rate) = network.failures_per_year(component).filter(|_| has_switching) {
                    copy.set_failures_per_year(component, (rate * factor).min(f64::MAX))?;
                }
            }
            let options = timetable.share(4).tolerance(TOLERANCE).max_states(STATES);
            let limits = options.get_limits().clone().memory(memory);
            match optional(solve(&copy, &options.limits(limits)))? {
                Ok(bounds) => curve.points.push((factor, bounds)),
                Err(shortage) => curve.shortage = Some(shortage),
            }
        }
        curve.points.sort_by(|a, b| a.0.total_cmp(&b.0));
        curve.narrow();
        Ok(curve)
    }

    /// More failures never help, so each point's bounds also bound those on one side of it.
    fn narrow(&mut self) {
        let all = self.points.clone();
        for (index, (_, bounds)) in self.points.iter_mut().enumerate() {
            let low = all[..=index].iter().map(|(_, other)| other.low()).fold(0.0, f64::max);
            let high = all[index..].iter().map(|(_, other)| other.high()).fold(1.0, f64::min);
            *bounds = Interval::spanning(low, high);
        }
    }
}
