//! What is found about terminals that have to stay connected.

use netrel_analysis::{AnalysisError, Connection, MinimalSet, Options, Reliability};
use netrel_graph::{Network, Simplification, VertexId, simplify};

use super::{
    common::{Common, distinct},
    timetable::{Part, Timetable, optional},
};

const CUTS: usize = 10;

#[derive(Clone, Debug)]
pub(crate) struct ConnectionFindings<'a> {
    pub(crate) common: Common<'a>,
    /// Without repeats.
    pub(crate) terminals: Vec<VertexId>,
    pub(crate) simplification: Simplification,
    pub(crate) reliability: Reliability,
    pub(crate) cuts: Part<Vec<MinimalSet>>,
}

impl<'a> ConnectionFindings<'a> {
    pub(crate) fn new(
        network: &'a Network,
        connection: &Connection,
        options: &Options,
    ) -> Result<Self, AnalysisError> {
        let timetable = Timetable::start(options);
        let reliability = connection.reliability(network, &timetable.share(2))?;
        let common = Common::new(
            network,
            connection.sources(),
            &timetable,
            reliability.unreliability_figure().interval(),
            |options| connection.importance(network, options),
            |varied, options| {
                Ok(connection.reliability(varied, options)?.unreliability_figure().interval())
            },
        )?;
        let terminals = distinct(network, connection.terminals());
        let simplification = simplify(network, &[&common.sources[..], &terminals].concat())?;
        let cuts = optional(connection.likeliest_cuts(network, CUTS, &timetable.share(1)))?;
        Ok(Self { common, terminals, simplification, reliability, cuts })
    }

    pub(crate) fn is_all_terminal(&self) -> bool {
        self.terminals.len() == self.common.network.vertex_count()
    }
}
