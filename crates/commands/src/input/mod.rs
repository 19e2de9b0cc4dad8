//! The flags that say how to read a network file.

mod columns;
mod notes;

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use netrel::{
    Device, NetworkError, Renewal,
    io::{Decimal, Format, LengthUnit, Loaded, Note, ReadError, ReadOptions, Topic, Traffic},
};

use crate::{
    failure::{Failure, Result},
    host::Session,
    limits::parse_bytes,
    message::{Flag, Message, say},
    output::count,
};
use columns::ColumnFlags;
pub(crate) use notes::{show_candidate_notes, show_notes, show_unused_risks};

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Reading the file")]
#[expect(clippy::struct_excessive_bools, reason = "each is a flag")]
pub(crate) struct ReadFlags {
    /// edge-list, csv, tsv, gml, graphml, json, dot, matpower, epanet, xlsx, geojson, sndlib or pace
    /// [default: detected]
    #[arg(long)]
    format: Option<Format>,

    /// A table of rates, lengths and the like, joined to the edges by their ids; it overrules the file
    #[arg(long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    edge_table: Option<PathBuf>,

    /// The same for the vertices. Beside a table of edges, it must list every one
    #[arg(long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    vertex_table: Option<PathBuf>,

    /// A table of the shared risks that `srlg` names, each with a probability, or a rate and a repair time
    #[arg(long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    risk_table: Option<PathBuf>,

    /// A table of valves, breakers, fuses and switches: `link`, `node`, and optionally `device`
    /// and `switching time (h)`
    #[arg(long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    device_table: Option<PathBuf>,

    /// Every edge of this kind, such as valve, has that device at both ends; repeat it for each
    #[arg(long, value_name = "KIND", value_parser = device_kind)]
    device_links: Vec<String>,

    /// Read no devices, so that every edge and vertex is isolated by itself
    #[arg(long, hide_short_help = true)]
    ignore_devices: bool,

    /// The sheet of a workbook that holds the edges, or of --edge-table, by name or number [default: detected]
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,

    /// The sheet that holds the vertices, in the same workbook or in --vertex-table
    #[arg(long, value_name = "NAME", hide_short_help = true)]
    vertex_sheet: Option<String>,

    /// Every edge leads from its first end to its second only
    #[arg(long, conflicts_with = "undirected")]
    directed: bool,

    /// Every edge leads both ways, whatever the file says
    #[arg(long)]
    undirected: bool,

    /// An edge from a to b and one from b to a are a single link
    #[arg(long)]
    merge_pairs: bool,

    /// Pumps, check valves, PRVs, PSVs and links marked `oneway` carry flow one way only
    #[arg(long, conflicts_with_all = ["directed", "undirected"])]
    one_way: bool,

    /// What becomes of links and vertices that are closed, switched off or marked out of service
    /// [default: drop for MATPOWER, otherwise keep]
    #[arg(long, value_name = "CHOICE", value_parser = either("keep", "drop"))]
    out_of_service: Option<bool>,

    /// The unit of lengths that the file gives without one, and of --edge-length [default: km]
    #[arg(long, value_name = "UNIT", value_enum)]
    length_unit: Option<UnitName>,

    /// The length of edges that have none, nor ends with a longitude and a latitude
    #[arg(long, value_name = "L", allow_negative_numbers = true, value_parser = parse_amount)]
    edge_length: Option<f64>,

    /// The encoding, such as windows-1250 or gbk [default: detected]
    #[arg(long, value_name = "NAME", hide_short_help = true)]
    encoding: Option<String>,

    /// What separates cells: one character, tab or space [default: detected]
    #[arg(long, value_name = "CHAR", value_parser = delimiter, hide_short_help = true)]
    delimiter: Option<u8>,

    /// The decimal mark [default: detected]
    #[arg(long, value_name = "MARK", value_parser = either("comma", "point"), hide_short_help = true)]
    decimal: Option<bool>,

    /// Whether a row names the columns [default: detected]
    #[arg(long, value_name = "ANSWER", value_parser = either("yes", "no"), hide_short_help = true)]
    header: Option<bool>,

    /// What the ends of edges in JSON refer to [default: detected]
    #[arg(long, value_name = "KIND", value_parser = either("positions", "ids"), hide_short_help = true)]
    json_ends: Option<bool>,

    /// The size of the largest file to read, once unpacked [default: 512MiB]
    #[arg(long, value_name = "SIZE", value_parser = parse_bytes, hide_short_help = true)]
    max_file_size: Option<usize>,

    /// The most vertices, the most edges and the most risks to read
    #[arg(long, value_name = "N", default_value_t = ReadOptions::DEFAULT_MAX_COMPONENTS, hide_short_help = true)]
    max_components: usize,

    #[command(flatten)]
    columns: ColumnFlags,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum UnitName {
    Km,
    M,
    Mi,
    Ft,
}

impl From<UnitName> for LengthUnit {
    fn from(name: UnitName) -> Self {
        match name {
            UnitName::Km => Self::Kilometre,
            UnitName::M => Self::Metre,
            UnitName::Mi => Self::Mile,
            UnitName::Ft => Self::Foot,
        }
    }
}

impl ReadFlags {
    /// Reads a file, or standard input for `-`, and passes on the reader's notes. `extend` adds
    /// the options that only some commands have.
    pub(crate) fn load(
        &self,
        session: &Session<'_>,
        file: &Path,
        extend: impl FnOnce(ReadOptions) -> ReadOptions,
    ) -> Result<Loaded> {
        let loaded = session.host.read(file, session.host.with_tables(extend(self.options())))?;
        show_notes(
            session,
            &loaded,
            loaded.notes().iter().filter(|note| !notes::is_on_risks(note)),
        );
        Ok(loaded)
    }

    /// Reads the links that could be added to a network. The flags that describe the layout of the
    /// network's own file do not apply.
    pub(crate) fn load_candidates(&self, session: &Session<'_>, file: &Path) -> Result<Loaded> {
        // A candidate is not in service yet, and may well be marked so.
        let options = self.with_conventions(ReadOptions::new()).keep_out_of_service(true);
        let offers = session.host.read(file, options).map_err(of_second_file)?;
        show_candidate_notes(
            session,
            &offers,
            offers.notes().iter().chain(offers.notes_on(Topic::Costs)),
        );
        Ok(offers)
    }

    /// Reads the renewals on offer for a network. A `budget` needs their costs.
    pub(crate) fn load_renewals(
        &self,
        session: &Session<'_>,
        file: &Path,
        loaded: &Loaded,
        has_budget: bool,
    ) -> Result<Vec<Renewal>> {
        let options = self.with_conventions(ReadOptions::new()).ignore_devices(true).one_way(false);
        let (renewals, notes) =
            netrel::read_renewals(loaded.network(), &session.host.with_renewals(file, options))
                .map_err(of_second_file)?;
        show_second_notes(session, file, &notes);
        if renewals.is_empty() {
            return Err(Failure::input(format!(
                "{}: no row says how its edge would fail: give a `failure rate (1/km/yr)`, a `repair time (h)` or a `q`",
                file.display()
            )));
        }
        let unpriced = renewals.iter().filter(|own| own.get_cost().is_none()).count();
        if has_budget && unpriced > 0 {
            session.warning(format!(
                "{} no cost, and each counts as 1",
                count(unpriced, "renewal has", "renewals have")
            ));
        }
        Ok(renewals)
    }

    pub(crate) fn load_traffic(&self, session: &Session<'_>, file: &Path) -> Result<Traffic> {
        if file == Path::new("-") {
            return Err(Failure::input(say![
                Flag("--traffic"),
                " cannot be standard input: give a file's name"
            ]));
        }
        let traffic = session
            .host
            .read_traffic(file, self.with_conventions(ReadOptions::new()))
            .map_err(of_second_file)?;
        show_second_notes(session, file, traffic.notes());
        Ok(traffic)
    }

    pub(crate) fn edge_length_km(&self) -> Option<f64> {
        let unit = self.length_unit.map_or(LengthUnit::Kilometre, Into::into);
        self.edge_length.map(|length| unit.to_km(length))
    }

    /// The other files that are read with the network.
    pub(crate) fn tables(&self) -> impl Iterator<Item = &PathBuf> {
        [&self.edge_table, &self.vertex_table, &self.risk_table, &self.device_table]
            .into_iter()
            .flatten()
    }

    fn options(&self) -> ReadOptions {
        let mut options = self.with_conventions(self.columns.options());
        options = set(options, self.format, ReadOptions::format);
        options = set(options, self.edge_table.as_ref(), ReadOptions::edge_table);
        options = set(options, self.vertex_table.as_ref(), ReadOptions::vertex_table);
        options = set(options, self.risk_table.as_ref(), ReadOptions::risk_table);
        options = set(options, self.device_table.as_ref(), ReadOptions::device_table);
        options = set(options, self.sheet.as_ref(), ReadOptions::sheet);
        options = set(options, self.vertex_sheet.as_ref(), ReadOptions::vertex_sheet);
        options = set(options, self.delimiter, ReadOptions::delimiter);
        options = set(options, self.header, ReadOptions::header);
        options = set(options, self.json_ends, ReadOptions::ends_by_position);
        options = set(options, self.out_of_service, ReadOptions::keep_out_of_service);
        options = set(options, self.edge_length, ReadOptions::edge_length);
        options.merge_pairs(self.merge_pairs)
    }

    /// Adds what holds for all of a user's files, whatever their layout.
    fn with_conventions(&self, mut options: ReadOptions) -> ReadOptions {
        let directed = (self.directed || self.undirected).then_some(self.directed);
        let decimal = self.decimal.map(|comma| if comma { Decimal::Comma } else { Decimal::Point });
        options = set(options, directed, ReadOptions::directed);
        options = set(options, self.encoding.as_ref(), ReadOptions::encoding);
        options = set(options, decimal, ReadOptions::decimal);
        options = set(options, self.max_file_size, ReadOptions::max_bytes);
        options = set(options, self.length_unit.map(Into::into), ReadOptions::length_unit);
        options = self.device_links.iter().fold(options, ReadOptions::device_links);
        options
            .ignore_devices(self.ignore_devices)
            .one_way(self.one_way)
            .max_components(self.max_components)
    }
}

/// Only the flags that hold for all of a user's files can settle it.
fn of_second_file(error: ReadError) -> Failure {
    let flags = notes::shared_remedy(error.kind().setting());
    Failure::input(say![error].settled_by(flags))
}

fn show_second_notes(session: &Session<'_>, file: &Path, notes: &[Note]) {
    for note in notes {
        let message = Message::of_note(note, file).settled_by(notes::shared_remedy(note.setting()));
        session.notify(note.is_warning(), &message);
    }
}

fn set<T>(
    options: ReadOptions,
    value: Option<T>,
    setter: impl FnOnce(ReadOptions, T) -> ReadOptions,
) -> ReadOptions {
    match value {
        Some(value) => setter(options, value),
        None => options,
    }
}

/// Takes one of two words, and gives whether it is the first.
fn either(first: &'static str, second: &'static str) -> impl TypedValueParser<Value = bool> {
    PossibleValuesParser::new([first, second]).map(move |word| word == first)
}

/// A length or a rate.
pub(crate) fn parse_amount(text: &str) -> std::result::Result<f64, &'static str> {
    let amount = text.parse().ok().filter(|amount: &f64| amount.is_finite() && *amount >= 0.0);
    amount.ok_or("give a number, 0 or more, with no unit")
}

fn device_kind(text: &str) -> std::result::Result<String, NetworkError> {
    text.parse::<Device>().map(|_| text.to_owned())
}

fn delimiter(text: &str) -> std::result::Result<u8, &'static str> {
    match text.as_bytes() {
        b"tab" | b"\\t" => Ok(b'\t'),
        b"space" => Ok(b' '),
        &[byte] if !matches!(byte, b'"' | b'\n' | b'\r') => Ok(byte),
        _ => Err("give one ASCII character, tab or space"),
    }
}
