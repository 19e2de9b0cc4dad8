//! `netrel supply`.

mod indices;
mod records;
mod summary;

use std::time::Instant;

use netrel::{Importance, Limit, Network, Options, Supply, VertexId};

pub(super) use indices::{assumptions, indices, weighting};

use super::importance;
use crate::{
    connection::SourceFlags,
    failure::Result,
    host::Session,
    limits::{LimitFlags, time_left},
    message::{Flag, say},
    output::{Isolation, count, layer::LayerFlags, vertex_names},
    question::{DemandFlags, ProbabilityFlags, Source},
    search::{AccuracyFlags, MethodFlag, tolerance_help, warn_of_underflow},
};

/// How often, and for how long, each customer loses supply, and what to mend first
///
/// A vertex is supplied when it works and a working source reaches it. With valves, breakers, fuses
/// and switches, a fault takes out everything up to the nearest of them, and switching takes time.
/// Connection is not capacity: pressure and power flow are not modelled.
#[derive(Debug, clap::Args)]
#[command(
    mut_arg("tolerance", tolerance_help("the expected loss", "1e-4")),
    mut_arg("perfect_terminals", |arg| arg.help("Sources never fail, whatever the file and the flags say")),
    after_help = "\
Connection is not capacity: pressure and power flow are not modelled.

Examples:
  netrel supply town.inp --device-table valves.csv --edge-q 0.001 --importance
  netrel supply town.inp --edge-failures-per-km-year 0.5 --edge-repair-time 24h
  netrel supply feeder.csv --vertex-table sites.csv --switching-time 1h
  netrel supply grid.m --edge-q 0.001 --csv buses.csv
  netrel supply links.csv --vertex-table sites.csv --source Oslo --source Rome --edge-p 0.999"
)]
pub(crate) struct Args {
    #[command(flatten)]
    sources: SourceFlags,

    /// Also find how much of the loss each edge and vertex causes
    #[arg(long)]
    importance: bool,

    /// How many customers and components the summary lists; --json and --csv have all of them
    #[arg(long, value_name = "N", default_value_t = 10)]
    top: usize,

    #[command(flatten)]
    probabilities: ProbabilityFlags,
    #[command(flatten)]
    accuracy: AccuracyFlags,
    #[command(flatten)]
    method: MethodFlag,
    #[command(flatten)]
    limits: LimitFlags,
    #[command(flatten)]
    layer: LayerFlags,
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    demands: DemandFlags,
}

/// All that the command found.
struct Findings<'a> {
    isolation: Isolation<'a>,
    supply: Supply,
    importance: Option<Importance>,
}

impl Args {
    pub(crate) fn run(self, session: &Session<'_>) -> Result {
        let mut loaded = self.demands.load(session, &self.source, true)?;
        self.layer.check(session, &loaded, self.source.output.json)?;
        let sources = self.sources.find(self.source.names(session, &loaded))?;
        self.probabilities.complete(session, &mut loaded, &sources)?;
        let network = loaded.network();
        let vertices = || network.vertices().map(|(_, vertex)| vertex);
        if vertices().any(|own| own.customers().is_some())
            && vertices().all(|own| own.demand().is_none())
        {
            session.note(
                say!["no vertex has a demand, so the loss and the rankings count each alike: to weight them by customers too, give ", Flag("--demand-column customers")]
            );
        }
        let findings = self.find(
            session,
            network,
            &sources,
            &self.method.apply(self.accuracy.apply(self.limits.start(session)?)),
        )?;
        // The summary says so itself.
        if self.source.output.json && findings.supply.counts_momentary() {
            session.note(indices::MOMENTARY);
        }
        if self.layer.write(
            session,
            &loaded,
            &records::columns(&findings),
            records::rows(network, &findings),
        )? {
            return Ok(());
        }
        let form = findings.supply.named(network).with_importance(findings.importance.as_ref());
        self.source.print(session, &loaded, form, |summary| {
            summary::summarise(session, summary, network, &findings, self.top)
        })
    }

    fn find<'a>(
        &self,
        session: &Session<'_>,
        network: &'a Network,
        sources: &[VertexId],
        options: &Options,
    ) -> Result<Findings<'a>> {
        let (start, limits) = (Instant::now(), options.get_limits());
        // Bounds take all the time that they are given, and must leave some for the importance.
        let parts = if self.importance && !self.accuracy.exact { 2 } else { 1 };
        let first = options.clone().limits(limits.clone().time(limits.get_time() / parts));
        let supply = netrel::supply(network, sources, &first)
            .map_err(|error| self.accuracy.explain(error))?;
        warn_of_shortfall(session, network, &supply, &self.accuracy, parts == 2);
        let importance = self
            .importance
            .then(|| netrel::supply_importance(network, sources, &time_left(options, start)));
        let importance = importance::as_second_question(session, importance, &self.accuracy)?;
        Ok(Findings { isolation: Isolation::new(network), supply, importance })
    }
}

/// The supply `had_half` of the time limit, or else all of it.
pub(super) fn warn_of_shortfall(
    session: &Session<'_>,
    network: &Network,
    answer: &Supply,
    accuracy: &AccuracyFlags,
    had_half: bool,
) {
    let unreachable = answer.unreachable().len();
    if unreachable > 0 {
        session.warning(format!(
            "no source can ever reach {}, which usually means a missing link or source in the data",
            count(unreachable, "vertex", "vertices"),
        ));
    }
    if let tied @ [_, ..] = answer.fed_only_by_ties() {
        session.warning(format!(
            "only a normally open tie feeds {}, so every fault counts as an interruption there; \
             a tie is probably marked in the wrong place: {}",
            count(tied.len(), "vertex", "vertices"),
            vertex_names(network, tied),
        ));
    }
    if answer.omits_switching() {
        session.warning(
            "switching is left out, so the figures are too low: it needs a failure rate and a \
             repair time for everything that can fail",
        );
    }
    if had_half && answer.stopped().is_some_and(|stop| matches!(stop.limit(), Limit::Time(_))) {
        warn_of_underflow(session, answer);
        session.warning(say![
            "the supply's half of ",
            Flag("--time-limit"),
            " ran out, so this is the best answer so far"
        ]);
    } else {
        accuracy.warn_if_short(session, answer);
    }
}
