//! `netrel report`.

use std::path::{Path, PathBuf};

use netrel::{Limit, Report};
use serde_json::json;

use super::reliability::warn_of_shortfall;
use crate::{
    connection::ConnectionFlags,
    failure::Result,
    limits::LimitFlags,
    output::{self, Summary, json},
    question::{ProbabilityFlags, Source},
    search::AccuracyFlags,
};

/// One self-contained HTML page: the answer, a map, the weakest components and the likeliest cuts
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  netrel report backbone.gml --all --edge-p 0.999 --output backbone.html
  netrel report water.inp -t Reservoir -t Hospital --edge-q 1e-3 --title 'Hospital supply'")]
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
    limits: LimitFlags,
    #[command(flatten)]
    source: Source,
}

impl Args {
    pub(crate) fn run(self) -> Result {
        let mut loaded = self.source.load()?;
        let connection = self.connection.find(self.source.names.within(loaded.network()))?;
        self.probabilities.complete(&mut loaded, connection.terminals())?;
        let network = loaded.network();
        let report = Report::of_connection(
            network,
            &connection,
            &self.accuracy.apply(self.limits.start()?),
        )?;
        let answer = report.reliability();
        if answer.stopped().is_some_and(|stop| matches!(stop.limit(), Limit::Time(_))) {
            output::warning(
                "the answer's half of --time-limit ran out, so these are the best bounds so far",
            );
        } else {
            warn_of_shortfall(answer, &self.accuracy);
        }
        if !report.is_complete() {
            output::warning("parts of the page are left out; raise --time-limit or --memory");
        }

        let name = self.source.file.file_stem().filter(|&stem| stem != "-");
        let name = name.map_or("Network".into(), |stem| stem.to_string_lossy());
        let html = report.to_html(self.title.as_deref().unwrap_or(&name));
        if self.output == Path::new("-") {
            return output::print(html);
        }
        netrel::io::write_atomically(&self.output, |file| file.write_all(html.as_bytes()))?;
        let written = self.output.display().to_string();
        self.source.output.print(
            || {
                json::merged([
                    json::reliability(answer),
                    json!({ "output": written, "network": json::network(&loaded) }),
                ])
            },
            || {
                Summary::of(&loaded)
                    .connection(network, &connection)
                    .reliability(answer)
                    .row("Written to", &written)
            },
        )
    }
}
