//! What is found about customers that have to be supplied.

use netrel_analysis::{
    AnalysisError, Indices, Interval, Method, Options, Ranked, Shortfall, Supply, shortfall,
    supply, supply_importance,
};
use netrel_graph::{HOURS_A_YEAR, Network, VertexId};

use super::{
    common::Common,
    timetable::{Part, Timetable, optional},
};

/// The sizes of outages are for a chart, and get little effort: sweeps of so many states on a network of
/// up to so many edges, and on a larger one scenarios with so many edges in all.
const STATES: usize = 1 << 9;
const SWEPT_EDGES: usize = 256;
const SAMPLED_EDGES: usize = 1 << 27;

#[derive(Clone, Debug)]
pub(crate) struct SupplyFindings<'a> {
    pub(crate) common: Common<'a>,
    pub(crate) supply: Supply,
    pub(crate) worst_served: Vec<Ranked<VertexId>>,
    pub(crate) sizes: Part<Shortfall>,
}

impl<'a> SupplyFindings<'a> {
    pub(crate) fn new(
        network: &'a Network,
        sources: &[VertexId],
        options: &Options,
    ) -> Result<Self, AnalysisError> {
        let timetable = Timetable::start(options);
        let today = supply(network, sources, &timetable.share(2))?;
        let common = Common::new(
            network,
            sources,
            &timetable,
            share_lost(&today),
            |options| supply_importance(network, sources, options),
            |varied, options| Ok(share_lost(&supply(varied, sources, options)?)),
        )?;
        let brief = timetable.share(1).exact(false).tolerance(0.01).max_states(STATES);
        let edges = network.edge_count().max(SWEPT_EDGES);
        let brief = brief.samples((SAMPLED_EDGES / edges) as u64 + 1);
        let brief = if edges > SWEPT_EDGES { brief.method(Method::Sample) } else { brief };
        let sizes = optional(shortfall(network, sources, &[], &brief))?;
        Ok(Self { common, worst_served: today.worst_served(), supply: today, sizes })
    }

    pub(crate) fn indices(&self) -> Option<Indices> {
        leading(&self.supply)
    }

    /// The share of the time that the average customer is without supply.
    pub(crate) fn share_lost(&self) -> Interval {
        share_lost(&self.supply)
    }
}

/// The indices that the page leads with: by customers, where they are counted.
fn leading(supply: &Supply) -> Option<Indices> {
    supply.by_customers().or_else(|| supply.by_demand())
}

fn share_lost(supply: &Supply) -> Interval {
    let hours = leading(supply).map_or(0.0.into(), |indices| indices.saidi_figure().interval());
    let share = |hours: f64| (hours / HOURS_A_YEAR).min(1.0);
    Interval::spanning(share(hours.low()), share(hours.high()))
}
