//! An answer's table as points and lines, for a GIS.

use std::io::Write;

use netrel::{
    Cause, EdgeId, Network, RiskId, VertexId,
    io::{Loaded, Subject},
};
use serde_json::{Map, Value};

use super::{count, sheet::SheetFlags};
use crate::{
    failure::{Failure, Result},
    files::Destination,
    host::Session,
    message::{Flag, say},
};

// For a table whose rows are about vertices, edges, risks or pairs.
#[derive(Debug, clap::Args)]
#[command(next_help_heading = None)]
pub(crate) struct LayerFlags {
    #[command(flatten)]
    sheet: SheetFlags,

    /// Also write the whole table as points and lines for a GIS, or with - print that
    #[arg(long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    geojson: Option<Destination>,
}

impl LayerFlags {
    /// Refuses, before any work, a map that would mix with JSON or show nothing.
    pub(crate) fn check(
        &self,
        session: &Session<'_>,
        loaded: &Loaded,
        prints_json: bool,
    ) -> Result {
        self.sheet.check(prints_json)?;
        let Some(file) = &self.geojson else { return Ok(()) };
        if prints_json && file.is_standard_output() {
            return Err(Failure::input(say![
                Flag("--geojson"),
                " cannot be printed beside the answer: give a file's name"
            ]));
        }
        if loaded.network().vertices().all(|(_, vertex)| vertex.position().is_none()) {
            return Err(Failure::input(say![
                "no vertex has a place for ",
                Flag("--geojson"),
                ": give a `longitude` and a `latitude`, or an `x` and a `y`, in ",
                Flag("--vertex-table")
            ]));
        }
        note_places(session, loaded);
        Ok(())
    }

    /// Writes these keys of each record, as far as that was asked for. Says whether it was to standard output.
    pub(crate) fn write(
        &self,
        session: &Session<'_>,
        loaded: &Loaded,
        columns: &[&str],
        records: impl Iterator<Item = Value>,
    ) -> Result<bool> {
        let Some(file) = &self.geojson else { return self.sheet.write(session, columns, records) };
        let mut kept = Vec::new();
        let features = records.map(|record| {
            let properties: Map<_, _> =
                columns.iter().map(|&key| (key.to_owned(), record[key].clone())).collect();
            let subject = subject(loaded.network(), &record);
            kept.extend(self.sheet.is_wanted().then_some(record));
            (subject, properties)
        });
        let fill = |out: &mut dyn Write| loaded.map().write_table(out, features);
        if file.is_standard_output() {
            session.write(|out| Ok(fill(out)?))?;
        } else {
            netrel::io::write_atomically(file, fill)?;
        }
        Ok(self.sheet.write(session, columns, kept.into_iter())? || file.is_standard_output())
    }
}

/// Says what a GIS will not be able to place.
pub(crate) fn note_places(session: &Session<'_>, loaded: &Loaded) {
    let unplaced = loaded.network().vertices().filter(|(_, own)| own.position().is_none()).count();
    if unplaced > 0 {
        session.warning(format!(
            "{} no place, and will not show on the map",
            count(unplaced, "vertex has", "vertices have")
        ));
    }
    if !loaded.map().is_georeferenced() {
        session.note("the coordinates are not known to be degrees, and are written as they are: set their coordinate system in the GIS");
    }
}

/// What a record is about, by the keys that [`component`](super::sheet::component) gives it, or else by its
/// `vertex`, its `edge` or its ends.
fn subject(network: &Network, record: &Value) -> Option<Subject> {
    let index = record["index"].as_u64().map(|index| index as usize);
    let end = |key: &str| network.vertex_named(record[key].as_str()?);
    let part: Cause = match record["component"].as_str() {
        Some("vertex") => VertexId::new(index?).into(),
        Some("edge") => EdgeId::new(index?).into(),
        Some(_) => RiskId::new(index?).into(),
        None => match (end("vertex"), record["edge"].as_u64()) {
            (Some(vertex), _) => vertex.into(),
            (_, Some(edge)) => EdgeId::new(edge as usize).into(),
            _ => return Some(Subject::Between(end("source")?, end("target")?)),
        },
    };
    Some(Subject::Part(part))
}
