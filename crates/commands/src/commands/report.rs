//! `netrel report`.

use std::path::Path;

use netrel::{Assumptions, Limit, Network, Report, ReportInputs, VertexId, io::Loaded};
use serde_json::{Value, json};

use super::supply;
use crate::{
    connection::ConnectionFlags,
    failure::Result,
    files::Destination,
    host::{Notice, Session},
    limits::LimitFlags,
    message::{Flag, say},
    output::{Summary, WithNetwork, sheet},
    question::{DemandFlags, ProbabilityFlags, Source},
    search::{AccuracyFlags, MethodFlag, tolerance_help},
};

/// One self-contained HTML page: the answer in words, a map, the weakest parts and what was assumed
///
/// With terminals it reports on their connection. With none, it reports on every customer's supply
/// from the sources.
#[derive(Debug, clap::Args)]
#[command(
    mut_arg("tolerance", tolerance_help("the answer", "1e-9, or 1e-4 for supply")),
    after_help = "\
Examples:
  netrel report town.inp --edge-failures-per-km-year 0.5 --edge-repair-time 24h
  netrel report backbone.gml --all --edge-p 0.999 --output backbone.html
  netrel report water.inp -t Reservoir -t Hospital --edge-q 1e-3 --title 'Hospital supply'"
)]
pub(crate) struct Args {
    /// Where to write the page, or - for standard output
    #[arg(short, long, value_name = "FILE", default_value = "report.html")]
    output: Destination,

    /// The page's heading [default: the file's name]
    #[arg(long)]
    title: Option<String>,

    #[command(flatten)]
    connection: ConnectionFlags,
    #[command(flatten)]
    probabilities: ProbabilityFlags,
    #[command(flatten)]
    accuracy: AccuracyFlags,
    #[command(flatten)]
    method: MethodFlag,
    #[command(flatten)]
    limits: LimitFlags,
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    demands: DemandFlags,
}

/// The page, and its answer for programs and for people.
type Made = (String, Value, Summary);

impl Args {
    pub(crate) fn run(self, session: &Session<'_>) -> Result {
        let mut loaded = self.connection.load(session, &self.source, &self.demands)?;
        let names = self.source.names(session, &loaded);
        let (html, answer, summary) = match self.connection.find_supply(names)? {
            Some(sources) => self.of_supply(session, &mut loaded, &sources)?,
            None => self.of_connection(session, &mut loaded)?,
        };
        if self.output.is_standard_output() {
            session.host.offer_summary(Box::new(|| summary.to_string()));
            return session.print(html);
        }
        netrel::io::write_atomically(&self.output, |file| file.write_all(html.as_bytes()))?;
        let written = self.output.display().to_string();
        let form =
            || WithNetwork::new(sheet::merged([answer, json!({ "output": written })]), &loaded);
        self.source.output.print(session, form, || summary.row("Written to", &written))
    }

    fn of_connection(&self, session: &Session<'_>, loaded: &mut Loaded) -> Result<Made> {
        let connection = self.connection.find(self.source.names(session, loaded))?;
        let inputs = self.complete(session, loaded, connection.terminals())?;
        let (network, options) =
            (loaded.network(), self.method.apply(self.accuracy.apply(self.limits.start(session)?)));
        let report = Report::of_connection(network, &connection, &options)?;
        let answer = report.reliability();
        if answer.stopped().is_some_and(|stop| matches!(stop.limit(), Limit::Time(_))) {
            session.warning(say![
                "the answer's half of ",
                Flag("--time-limit"),
                " ran out, so this is the best answer so far"
            ]);
        } else {
            self.accuracy.warn_if_short(session, answer);
        }
        let summary = Summary::of(loaded).connection(network, &connection).reliability(answer);
        let (answer, is_complete) = (json!(answer.named(network)), report.is_complete());
        let html = report.with_inputs(with_notices(session, inputs)).to_html(&self.title());
        warn_of_gaps(session, is_complete);
        Ok((html, answer, summary))
    }

    fn of_supply(
        &self,
        session: &Session<'_>,
        loaded: &mut Loaded,
        sources: &[VertexId],
    ) -> Result<Made> {
        let inputs = self.complete(session, loaded, sources)?;
        let (network, options) =
            (loaded.network(), self.method.apply(self.accuracy.apply(self.limits.start(session)?)));
        let report = netrel::supply_report(network, sources, &options)?;
        let answer = report.supply();
        supply::warn_of_shortfall(session, network, answer, &self.accuracy, true);
        let summary = supply::indices(session, Summary::of(loaded), network, answer);
        let (answer, is_complete) = (json!(answer.named(network).totals()), report.is_complete());
        let html = report.with_inputs(with_notices(session, inputs)).to_html(&self.title());
        warn_of_gaps(session, is_complete);
        Ok((html, answer, summary))
    }

    /// Gives the network its probabilities, and says how all of it came about.
    fn complete(
        &self,
        session: &Session<'_>,
        loaded: &mut Loaded,
        terminals: &[VertexId],
    ) -> Result<ReportInputs> {
        let as_read = loaded.clone();
        self.probabilities.complete(session, loaded, terminals)?;
        Ok(inputs(
            session,
            &self.source,
            &self.probabilities.assumptions(terminals),
            &as_read,
            loaded.network(),
        ))
    }

    fn title(&self) -> String {
        self.title.clone().unwrap_or_else(|| title(&self.source))
    }
}

/// How the `network` came about, from what was read and assumed.
pub(super) fn inputs(
    session: &Session<'_>,
    source: &Source,
    assumptions: &Assumptions,
    as_read: &Loaded,
    network: &Network,
) -> ReportInputs {
    let files = source.files().map(|file| match file {
        _ if file == Path::new("-") => format!("standard input ({})", as_read.format()),
        _ if *file == source.file => format!("{} ({})", file.display(), as_read.format()),
        _ => file.display().to_string(),
    });
    files.fold(
        assumptions.report_inputs(as_read, network).command(session.host.request()),
        ReportInputs::file,
    )
}

pub(super) fn title(source: &Source) -> String {
    let name = source.file.file_stem().filter(|&stem| stem != "-");
    name.map_or("Network".into(), |stem| stem.to_string_lossy()).into_owned()
}

pub(super) fn with_notices(session: &Session<'_>, inputs: ReportInputs) -> ReportInputs {
    session.notices.borrow().iter().fold(inputs, |inputs, Notice { is_warning, text }| {
        if *is_warning { inputs.warning(text) } else { inputs.note(text) }
    })
}

/// The page says so in the place of each.
pub(super) fn warn_of_gaps(session: &Session<'_>, is_complete: bool) {
    if !is_complete {
        session.warning(say![
            "parts of the page are left out; raise ",
            Flag("--time-limit"),
            " or ",
            Flag("--memory")
        ]);
    }
}
