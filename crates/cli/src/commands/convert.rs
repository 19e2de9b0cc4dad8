//! `netrel convert`.

use std::path::{Path, PathBuf};

use netrel::io::{self, Format, WriteError};
use serde_json::json;

use crate::{
    failure::{Failure, Result},
    limits::LimitFlags,
    output::{Summary, json},
    question::{ProbabilityFlags, Source},
};

/// The network in another format, exactly as it was read
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  netrel convert town.inp --output town.graphml --edge-q 1e-4
  netrel convert backbone.gml --to csv")]
pub(crate) struct Args {
    /// Write here rather than to standard output, in the format that the ending names
    #[arg(id = "destination", short = 'o', long = "output", value_name = "FILE")]
    output: Option<PathBuf>,

    /// The format to write: csv, tsv, graphml, json, dot, gml or edge-list
    #[arg(long, value_name = "FORMAT")]
    to: Option<Format>,

    #[command(flatten)]
    probabilities: ProbabilityFlags,
    // Taken as by every command, though linear work has no need of them.
    #[command(flatten)]
    _limits: LimitFlags,
    #[command(flatten)]
    source: Source,
}

impl Args {
    pub(crate) fn run(self) -> Result {
        let mut loaded = self.source.load()?;
        self.probabilities.fill(&mut loaded, &[])?;
        let Some(path) = self.output.filter(|path| path != Path::new("-")) else {
            let format =
                self.to.ok_or_else(|| Failure::input("give --output FILE or --to FORMAT"))?;
            return match io::write(loaded.network(), format, std::io::stdout().lock()) {
                Err(WriteError::Io { error, .. }) => Err(error.into()),
                outcome => Ok(outcome?),
            };
        };
        io::write_path(loaded.network(), &path, self.to)?;
        self.source.output.print(
            || json!({ "output": path.to_string_lossy(), "network": json::network(&loaded) }),
            || Summary::of(&loaded).row("Written to", path.display()),
        )
    }
}
