//! What is found about customers that have to be supplied.

use netrel_analysis::{
    AnalysisError, Interval, Options, Ranked, Supply, supply, supply_importance,
};
use netrel_graph::{Network, VertexId};

use super::{common::Common, timetable::Timetable};

#[derive(Clone, Debug)]
pub(crate) struct SupplyFindings<'a> {
    pub(crate) common: Common<'a>,
    pub(crate) supply: Supply,
    pub(crate) worst_served: Vec<Ranked<VertexId>>,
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
        Ok(Self { common, worst_served: today.worst_served(), supply: today })
    }

    /// The share of the demand that is without supply, on average.
    pub(crate) fn share_lost(&self) -> Interval {
        share_lost(&self.supply)
    }
}

fn share_lost(supply: &Supply) -> Interval {
    let (loss, total) = (supply.expected_loss_bounds(), supply.total_demand());
    let share = |loss: f64| if total > 0.0 { (loss / total).min(1.0) } else { 0.0 };
    Interval::spanning(share(loss.low()), share(loss.high()))
}
