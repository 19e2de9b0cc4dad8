//! The flags that say how to read a network file.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use netrel::io::{self, Decimal, Format, Loaded, Quantity, ReadError, ReadOptions, Setting};

use crate::{
    failure::{Failure, Result},
    limits::parse_bytes,
    output,
};

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Reading the file")]
pub(crate) struct ReadFlags {
    /// edge-list, csv, tsv, gml, graphml, json, dot, matpower or epanet [default: detected]
    #[arg(long)]
    format: Option<Format>,

    /// A table of the vertices, to go with a table or list of edges
    #[arg(long, value_name = "FILE")]
    vertex_table: Option<PathBuf>,

    /// Every edge leads from its first end to its second only
    #[arg(long, conflicts_with = "undirected")]
    directed: bool,

    /// Every edge leads both ways, whatever the file says
    #[arg(long)]
    undirected: bool,

    /// An edge from a to b and one from b to a are a single link
    #[arg(long)]
    merge_pairs: bool,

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

    /// The size of the largest file to read [default: 512MiB]
    #[arg(long, value_name = "SIZE", value_parser = parse_bytes, hide_short_help = true)]
    max_file_size: Option<usize>,

    /// The most vertices, and the most edges, to read
    #[arg(long, value_name = "N", default_value_t = ReadOptions::DEFAULT_MAX_COMPONENTS, hide_short_help = true)]
    max_components: usize,

    #[command(flatten)]
    columns: ColumnFlags,
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Columns and attributes")]
struct ColumnFlags {
    /// The column with each edge's chance of working, if its name is not a usual one
    #[arg(long = "p-column", value_name = "NAME")]
    p: Option<String>,

    /// The column with each edge's chance of failing
    #[arg(long = "q-column", value_name = "NAME")]
    q: Option<String>,

    /// The column with each edge's failure rate
    #[arg(long = "rate-column", value_name = "NAME", hide_short_help = true)]
    rate: Option<String>,

    /// The column with each vertex's chance of working
    #[arg(long = "vertex-p-column", value_name = "NAME", hide_short_help = true)]
    p_of_vertices: Option<String>,

    /// The column with each vertex's chance of failing
    #[arg(long = "vertex-q-column", value_name = "NAME", hide_short_help = true)]
    q_of_vertices: Option<String>,

    /// The column with each vertex's failure rate
    #[arg(long = "vertex-rate-column", value_name = "NAME", hide_short_help = true)]
    rate_of_vertices: Option<String>,

    /// The column with each edge's first end, by name or number
    #[arg(
        long = "source-column",
        value_name = "NAME",
        requires = "second_end",
        hide_short_help = true
    )]
    first_end: Option<String>,

    /// The column with each edge's second end, by name or number
    #[arg(
        long = "target-column",
        value_name = "NAME",
        requires = "first_end",
        hide_short_help = true
    )]
    second_end: Option<String>,

    /// A column to pass over, by name or, with no header, by number; repeat it for each
    #[arg(long = "ignore-column", value_name = "NAME", hide_short_help = true)]
    ignored: Vec<String>,
}

impl ReadFlags {
    /// Reads a file, or standard input for `-`, and passes on the reader's notes.
    pub(crate) fn load(&self, file: &Path) -> Result<Loaded> {
        let loaded = if file == Path::new("-") {
            io::read(std::io::stdin().lock(), &self.options().file_name("stdin"))
        } else {
            io::read_path(file, &self.options())
        }?;
        for note in loaded.notes() {
            let message = format!("{note}{}", remedy(note.setting()));
            if note.is_warning() { output::warning(message) } else { output::note(message) }
        }
        Ok(loaded)
    }

    fn options(&self) -> ReadOptions {
        let directed = (self.directed || self.undirected).then_some(self.directed);
        let decimal = self.decimal.map(|comma| if comma { Decimal::Comma } else { Decimal::Point });
        let mut options = self.columns.options();
        options = set(options, self.format, ReadOptions::format);
        options = set(options, self.vertex_table.as_ref(), ReadOptions::vertex_table);
        options = set(options, directed, ReadOptions::directed);
        options = set(options, self.encoding.as_ref(), ReadOptions::encoding);
        options = set(options, self.delimiter, ReadOptions::delimiter);
        options = set(options, decimal, ReadOptions::decimal);
        options = set(options, self.header, ReadOptions::header);
        options = set(options, self.json_ends, ReadOptions::ends_by_position);
        options = set(options, self.max_file_size, ReadOptions::max_bytes);
        options.merge_pairs(self.merge_pairs).max_components(self.max_components)
    }
}

impl ColumnFlags {
    fn options(&self) -> ReadOptions {
        let mut options = self.ignored.iter().fold(ReadOptions::new(), ReadOptions::ignore_column);
        for (quantity, of_edges, of_vertices) in [
            (Quantity::Reliability, &self.p, &self.p_of_vertices),
            (Quantity::Unreliability, &self.q, &self.q_of_vertices),
            (Quantity::FailureRate, &self.rate, &self.rate_of_vertices),
        ] {
            options = set(options, of_edges.as_ref(), |o, name| o.edge_column(quantity, name));
            options = set(options, of_vertices.as_ref(), |o, name| o.vertex_column(quantity, name));
        }
        let ends = self.first_end.as_ref().zip(self.second_end.as_ref());
        set(options, ends, |options, (source, target)| options.end_columns(source, target))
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

fn delimiter(text: &str) -> std::result::Result<u8, &'static str> {
    match text.as_bytes() {
        b"tab" | b"\\t" => Ok(b'\t'),
        b"space" => Ok(b' '),
        &[byte] if !matches!(byte, b'"' | b'\n' | b'\r') => Ok(byte),
        _ => Err("give one ASCII character, tab or space"),
    }
}

/// The flag for a setting, to follow a message that it settles.
fn remedy(setting: Option<Setting>) -> &'static str {
    match setting {
        Some(Setting::Encoding) => " (--encoding)",
        Some(Setting::Delimiter) => " (--delimiter)",
        Some(Setting::Decimal) => " (--decimal point or --decimal comma)",
        Some(Setting::Header) => " (--header yes or --header no)",
        Some(Setting::EndColumns) => " (--source-column and --target-column)",
        Some(Setting::EdgeColumn) => " (--p-column or --q-column)",
        Some(Setting::VertexColumn) => " (--vertex-p-column or --vertex-q-column)",
        Some(Setting::IgnoreColumn) => " (--ignore-column)",
        Some(Setting::Directed) => " (--undirected overrules it)",
        Some(Setting::MergePairs) => " (--merge-pairs)",
        Some(Setting::EndsByPosition) => " (--json-ends ids or --json-ends positions)",
        Some(Setting::MaxBytes) => " (--max-file-size)",
        Some(Setting::MaxComponents) => " (--max-components)",
        _ => "",
    }
}

impl From<ReadError> for Failure {
    fn from(error: ReadError) -> Self {
        Self::input(format!("{error}{}", remedy(error.kind().setting())))
    }
}
