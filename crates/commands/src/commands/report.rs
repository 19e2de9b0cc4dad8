//! `netrel report`.

use std::path::{Path, PathBuf};

use netrel::{Limit, Network, Report, ReportInputs, VertexId, io::Loaded};
use serde_json::{Value, json};

use super::{reliability::warn_of_shortfall, supply};
use crate::{
    connection::ConnectionFlags,
    failure::Result,
    host::{Remark, host, remarks},
    limits::LimitFlags,
    output::{self, Summary, json},
    question::{DemandFlags, ProbabilityFlags, Source, state_origins},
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
    output: PathBuf,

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
    pub(crate) fn run(self) -> Result {
        let mut loaded = self.connection.load(&self.source, &self.demands)?;
        let names = self.source.names.within(loaded.network());
        let (html, answer, summary) = match self.connection.find_supply(names)? {
            Some(sources) => self.of_supply(&mut loaded, &sources)?,
            None => self.of_connection(&mut loaded)?,
        };
        if self.output == Path::new("-") {
            host().offer_summary(Box::new(|| summary.to_string()));
            return output::print(html);
        }
        netrel::io::write_atomically(&self.output, |file| file.write_all(html.as_bytes()))?;
        let written = self.output.display().to_string();
        self.source.output.print(
            || {
                json::merged([
                    answer,
                    json!({ "output": written, "network": json::network(&loaded) }),
                ])
            },
            || summary.row("Written to", &written),
        )
    }

    fn of_connection(&self, loaded: &mut Loaded) -> Result<Made> {
        let connection = self.connection.find(self.source.names.within(loaded.network()))?;
        let inputs = self.complete(loaded, connection.terminals())?;
        let (network, options) =
            (loaded.network(), self.method.apply(self.accuracy.apply(self.limits.start()?)));
        let report = Report::of_connection(network, &connection, &options)?;
        let answer = report.reliability();
        if answer.stopped().is_some_and(|stop| matches!(stop.limit(), Limit::Time(_))) {
            output::warning(
                "the answer's half of --time-limit ran out, so this is the best answer so far",
            );
        } else {
            warn_of_shortfall(answer, &self.accuracy);
        }
        let summary = Summary::of(loaded).connection(network, &connection).reliability(answer);
        let (answer, is_complete) = (json::reliability(answer), report.is_complete());
        let html = report.with_inputs(with_remarks(inputs)).to_html(&self.title());
        warn_of_gaps(is_complete);
        Ok((html, answer, summary))
    }

    fn of_supply(&self, loaded: &mut Loaded, sources: &[VertexId]) -> Result<Made> {
        let inputs = self.complete(loaded, sources)?;
        let (network, options) =
            (loaded.network(), self.method.apply(self.accuracy.apply(self.limits.start()?)));
        let report = netrel::supply_report(network, sources, &options)?;
        let answer = report.supply();
        supply::warn_of_shortfall(network, answer, &self.accuracy, true);
        let summary = supply::indices(Summary::of(loaded), network, sources, answer);
        let (answer, is_complete) = (supply::totals(loaded, sources, answer), report.is_complete());
        let html = report.with_inputs(with_remarks(inputs)).to_html(&self.title());
        warn_of_gaps(is_complete);
        Ok((html, answer, summary))
    }

    /// Gives the network its probabilities, and says how all of it came about.
    fn complete(&self, loaded: &mut Loaded, terminals: &[VertexId]) -> Result<ReportInputs> {
        let as_read: Network = loaded.network().clone();
        self.probabilities.complete(loaded, terminals)?;
        let files = self.source.files().map(|file| match file {
            _ if file == Path::new("-") => format!("standard input ({})", loaded.format()),
            _ if *file == self.source.file => format!("{} ({})", file.display(), loaded.format()),
            _ => file.display().to_string(),
        });
        let inputs = files.fold(ReportInputs::new().command(host().request()), ReportInputs::file);
        let perfect = if self.probabilities.perfect_terminals { terminals } else { &[] };
        Ok(state_origins(inputs, &as_read, loaded, perfect))
    }

    fn title(&self) -> String {
        let name = self.source.file.file_stem().filter(|&stem| stem != "-");
        let name = name.map_or("Network".into(), |stem| stem.to_string_lossy());
        self.title.clone().unwrap_or_else(|| name.into_owned())
    }
}

fn with_remarks(inputs: ReportInputs) -> ReportInputs {
    remarks().into_iter().fold(inputs, |inputs, Remark { is_warning, text }| {
        if is_warning { inputs.warning(text) } else { inputs.note(text) }
    })
}

/// The page says so in the place of each.
fn warn_of_gaps(is_complete: bool) {
    if !is_complete {
        output::warning("parts of the page are left out; raise --time-limit or --memory");
    }
}
