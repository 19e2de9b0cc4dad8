//! `netrel convert`.

use netrel::{
    Network,
    io::{self, Format, WriteError},
};
use serde_json::json;

use crate::{
    failure::{Failure, Result},
    files::Destination,
    host::Session,
    limits::LimitFlags,
    output::layer::note_places,
    question::{DemandFlags, ProbabilityFlags, Source},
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
    output: Option<Destination>,

    /// The format to write: csv, tsv, graphml, json, dot, gml, geojson, edge-list or pace
    #[arg(long, value_name = "FORMAT", value_parser = writable)]
    to: Option<Format>,

    #[command(flatten)]
    probabilities: ProbabilityFlags,
    #[command(flatten)]
    demands: DemandFlags,
    // Taken as by every command, though linear work has no need of them.
    #[command(flatten)]
    _limits: LimitFlags,
    #[command(flatten)]
    source: Source,
}

impl Args {
    pub(crate) fn run(self, session: &Session<'_>) -> Result {
        let mut loaded = self.demands.load(session, &self.source, false)?;
        let network = loaded.network();
        // Lengths are written in km, so what was assumed about them has an effect here too.
        if network.edges().any(|(_, edge)| edge.length_km().is_some()) {
            self.probabilities.show_length_notes(session, &loaded);
        }
        self.probabilities.fill(session, &mut loaded, &[])?;
        let path = self.output.filter(|path| !path.is_standard_output());
        let format = self.to.or_else(|| Format::from_path(path.as_ref()?));
        note_losses(session, loaded.network(), format);
        let is_map = format == Some(Format::GeoJson);
        if is_map {
            note_places(session, &loaded);
        }
        let Some(path) = path else {
            let format =
                format.ok_or_else(|| Failure::input("give --output FILE or --to FORMAT"))?;
            if is_map {
                return session.write(|out| Ok(loaded.map().write(out)?));
            }
            return session.write(|out| match io::write(loaded.network(), format, out) {
                Err(WriteError::Io { error, .. }) => Err(error.into()),
                outcome => Ok(outcome?),
            });
        };
        if is_map {
            io::write_atomically(&path, |out| loaded.map().write(out))?;
        } else {
            io::write_path(loaded.network(), &path, format)?;
        }
        self.source.print(
            session,
            &loaded,
            json!({ "output": path.to_string_lossy() }),
            |summary| summary.row("Written to", path.display()),
        )
    }
}

fn writable(name: &str) -> std::result::Result<Format, String> {
    let all = Format::ALL.iter().chain([&Format::Pace]).filter(|own| own.is_writable());
    let names = all.map(|own| own.name()).collect::<Vec<_>>().join(", ");
    match name.parse::<Format>() {
        Ok(format) if format.is_writable() => Ok(format),
        Ok(format) => Err(format!("{format} is only read: write one of {names}")),
        Err(_) => Err(format!("choose from {names}")),
    }
}

/// Says what a format does not keep of a network that it can hold.
pub(super) fn note_losses(session: &Session<'_>, network: &Network, format: Option<Format>) {
    if format == Some(Format::Pace) {
        return session.note("a PACE graph numbers the vertices from 1 in file order, and keeps only which are joined");
    }
    if network.risks().any(|(_, risk)| risk.probability().is_some()) {
        session.note(
            "`srlg` names the shared risks, but their probabilities are not written: \
             give the same --risk-table or --risk-q with the new file",
        );
    }
    if format != Some(Format::EdgeList) {
        return;
    }
    if network.vertices().any(|(_, vertex)| vertex.is_source() || vertex.demand().is_some()) {
        session.note("an edge list keeps no sources or demands: write csv or json for those");
    }
    if network.vertices().any(|(_, vertex)| vertex.customers().is_some()) {
        session.note("an edge list keeps no numbers of customers: write csv or json for those");
    }
    if let Some((_, vertex)) = network.vertices().find(|(_, vertex)| vertex.name().contains('#')) {
        let name = vertex.name();
        session.warning(format!(
            "NetworkX and others cut a line short at the `#` in `{name}`: write csv or graphml for them"
        ));
    }
}
