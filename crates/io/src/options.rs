//! What a caller can say about a file.

use std::path::PathBuf;

use crate::{
    Format, LengthUnit,
    text::{folded, same_name},
};

/// The mark between the whole part of a number and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Decimal {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

/// What a column or attribute says about an edge or a vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Quantity {
    /// The chance of working.
    Reliability,
    /// The chance of failing.
    Unreliability,
    /// A constant failure rate.
    FailureRate,
    /// The length of an edge.
    Length,
    /// What a vertex draws from the network.
    Demand,
}

/// The part of [`ReadOptions`] that settles an error or a note, so that a program can point to
/// its own flag or field for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Setting {
    /// [`ReadOptions::encoding`]
    Encoding,
    /// [`ReadOptions::delimiter`]
    Delimiter,
    /// [`ReadOptions::decimal`]
    Decimal,
    /// [`ReadOptions::header`]
    Header,
    /// [`ReadOptions::end_columns`]
    EndColumns,
    /// [`ReadOptions::edge_column`]
    EdgeColumn,
    /// [`ReadOptions::vertex_column`]
    VertexColumn,
    /// [`ReadOptions::ignore_column`]
    IgnoreColumn,
    /// [`ReadOptions::directed`]
    Directed,
    /// [`ReadOptions::merge_pairs`]
    MergePairs,
    /// [`ReadOptions::ends_by_position`]
    EndsByPosition,
    /// [`ReadOptions::max_bytes`]
    MaxBytes,
    /// [`ReadOptions::max_components`]
    MaxComponents,
    /// [`ReadOptions::length_unit`]
    LengthUnit,
    /// [`ReadOptions::one_way`]
    OneWay,
    /// [`ReadOptions::keep_out_of_service`]
    OutOfService,
    /// [`ReadOptions::sheet`] and [`ReadOptions::vertex_sheet`]
    Sheet,
    /// [`ReadOptions::risk_table`]
    RiskTable,
    /// [`ReadOptions::column`]
    Column,
}

/// How a file is read. By default everything is detected.
///
/// A *column* is a table's column or, in the other formats, an attribute. Its name is matched
/// whatever its letter case and spacing.
///
/// ```
/// use netrel_io::{Quantity, ReadOptions, read_bytes};
///
/// let options = ReadOptions::new().edge_column(Quantity::Unreliability, "risk");
/// let loaded = read_bytes(b"from,to,Risk\na,b,1e-9\n", &options)?;
/// assert_eq!(loaded.edge_probability_columns(), ["Risk"]);
/// # Ok::<(), netrel_io::ReadError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
#[expect(clippy::struct_excessive_bools, reason = "each is an option")]
pub struct ReadOptions {
    pub(crate) format: Option<Format>,
    pub(crate) file_name: Option<PathBuf>,
    pub(crate) sheet: Option<String>,
    pub(crate) vertex_sheet: Option<String>,
    pub(crate) encoding: Option<String>,
    pub(crate) delimiter: Option<u8>,
    pub(crate) decimal: Option<Decimal>,
    pub(crate) header: Option<bool>,
    pub(crate) end_columns: Option<[String; 2]>,
    pub(crate) edge_columns: Vec<(Quantity, String)>,
    pub(crate) vertex_columns: Vec<(Quantity, String)>,
    pub(crate) ignored_columns: Vec<String>,
    /// Headings, each with the one that it is read as.
    pub(crate) meanings: Vec<(String, String)>,
    pub(crate) edge_table: Option<SideTable>,
    pub(crate) vertex_table: Option<SideTable>,
    pub(crate) risk_table: Option<SideTable>,
    pub(crate) device_table: Option<SideTable>,
    pub(crate) device_links: Vec<String>,
    pub(crate) ignore_devices: bool,
    pub(crate) directed: Option<bool>,
    pub(crate) merge_pairs: bool,
    pub(crate) ends_by_position: Option<bool>,
    pub(crate) length_unit: Option<LengthUnit>,
    pub(crate) edge_length: Option<f64>,
    pub(crate) require_demands: bool,
    pub(crate) one_way: bool,
    pub(crate) keep_out_of_service: Option<bool>,
    pub(crate) max_bytes: usize,
    pub(crate) max_components: usize,
}

/// Where a table beside the network is.
#[derive(Clone, Debug)]
pub(crate) enum SideTable {
    Path(PathBuf),
    Bytes(Vec<u8>),
}

impl ReadOptions {
    /// The [`max_bytes`](Self::max_bytes) unless another is set: 512 MiB.
    pub const DEFAULT_MAX_BYTES: usize = 512 << 20;
    /// The [`max_components`](Self::max_components) unless another is set.
    pub const DEFAULT_MAX_COMPONENTS: usize = 10_000_000;

    /// The default options.
    pub fn new() -> Self {
        Self {
            format: None,
            file_name: None,
            sheet: None,
            vertex_sheet: None,
            encoding: None,
            delimiter: None,
            decimal: None,
            header: None,
            end_columns: None,
            edge_columns: Vec::new(),
            vertex_columns: Vec::new(),
            ignored_columns: Vec::new(),
            meanings: Vec::new(),
            edge_table: None,
            vertex_table: None,
            risk_table: None,
            device_table: None,
            device_links: Vec::new(),
            ignore_devices: false,
            directed: None,
            merge_pairs: false,
            ends_by_position: None,
            length_unit: None,
            edge_length: None,
            require_demands: false,
            one_way: false,
            keep_out_of_service: None,
            max_bytes: Self::DEFAULT_MAX_BYTES,
            max_components: Self::DEFAULT_MAX_COMPONENTS,
        }
    }

    /// The format, whatever the file's ending and content suggest.
    pub fn format(mut self, format: Format) -> Self {
        self.format = Some(format);
        self
    }

    /// What to call a stream or bytes in messages. Its ending helps to detect the format.
    pub fn file_name(mut self, name: impl Into<PathBuf>) -> Self {
        self.file_name = Some(name.into());
        self
    }

    /// The sheet of a workbook that holds the edges, by name or by number, counting from 1.
    /// By default it is the first visible sheet whose header names two ends. Beside a network in
    /// another format, it is the sheet of the [`edge_table`](Self::edge_table).
    pub fn sheet(mut self, name: impl Into<String>) -> Self {
        self.sheet = Some(name.into());
        self
    }

    /// The sheet that holds the vertices: one of the [`vertex_table`](Self::vertex_table), or
    /// without that, of the workbook that holds the edges.
    pub fn vertex_sheet(mut self, name: impl Into<String>) -> Self {
        self.vertex_sheet = Some(name.into());
        self
    }

    /// The encoding of a file with no byte-order mark, such as `windows-1250` or `shift_jis`:
    /// any label of the WHATWG Encoding Standard, or a DOS or Windows code page such as `cp850`.
    pub fn encoding(mut self, label: impl Into<String>) -> Self {
        self.encoding = Some(label.into());
        self
    }

    /// The ASCII character between a table's cells. A space stands for any run of white space.
    pub fn delimiter(mut self, delimiter: u8) -> Self {
        self.delimiter = Some(delimiter);
        self
    }

    /// The decimal mark, which settles numbers such as `8,760`.
    pub fn decimal(mut self, decimal: Decimal) -> Self {
        self.decimal = Some(decimal);
        self
    }

    /// Whether the table of edges has a row that names its columns.
    pub fn header(mut self, header: bool) -> Self {
        self.header = Some(header);
        self
    }

    /// The columns of a table, or the keys in JSON or GeoJSON, that hold the two ends of each edge.
    /// The columns of a table may also be given by number, counting from 1.
    pub fn end_columns(mut self, source: impl Into<String>, target: impl Into<String>) -> Self {
        self.end_columns = Some([source.into(), target.into()]);
        self
    }

    /// The column that gives a quantity for edges, in place of those with well-known names.
    /// The columns of a table with no header are named `1`, `2`, `3` and so on.
    pub fn edge_column(mut self, quantity: Quantity, name: impl Into<String>) -> Self {
        self.edge_columns.push((quantity, name.into()));
        self
    }

    /// The column that gives a quantity for vertices, in place of those with well-known names.
    pub fn vertex_column(mut self, quantity: Quantity, name: impl Into<String>) -> Self {
        self.vertex_columns.push((quantity, name.into()));
        self
    }

    /// Passes over a column whose name misleads, such as a `P` that is power. It can be repeated.
    pub fn ignore_column(mut self, name: impl Into<String>) -> Self {
        self.ignored_columns.push(name.into());
        self
    }

    /// Reads a column as if it were headed `meaning`, in the network's file and in every table
    /// beside it. `source` and `target` name the ends, and `id` a table's key. It can be repeated.
    ///
    /// ```
    /// use netrel_io::{ReadOptions, read_bytes};
    ///
    /// let options = ReadOptions::new().column("Ausfall", "q");
    /// let loaded = read_bytes(b"from,to,Ausfall\na,b,1e-9\n", &options)?;
    /// assert_eq!(loaded.edge_probability_columns(), ["Ausfall"]);
    /// # Ok::<(), netrel_io::ReadError>(())
    /// ```
    pub fn column(mut self, heading: impl Into<String>, meaning: impl Into<String>) -> Self {
        let (heading, meaning) = (heading.into(), meaning.into());
        let end = match &*folded(&meaning) {
            "source" => Some((0, "target")),
            "target" => Some((1, "source")),
            "from" => Some((0, "to")),
            "to" => Some((1, "from")),
            _ => None,
        };
        match end {
            Some((side, other)) => {
                self.end_columns.get_or_insert_with(|| [other, other].map(Into::into))[side] =
                    heading;
            }
            None => self.meanings.push((heading, meaning)),
        }
        self
    }

    /// A file with a table of attributes for the edges of a network in any format. Its key is the
    /// column whose values are the edges' ids. Its filled cells overrule the network's file.
    ///
    /// ```
    /// use netrel_io::{ReadOptions, read_bytes};
    ///
    /// let options = ReadOptions::new().edge_table_bytes("Pipe,q\nP1,0.01\n");
    /// let loaded = read_bytes(b"id,from,to\nP1,well,town\n", &options)?;
    /// assert_eq!(loaded.edge_probability_columns(), ["q"]);
    /// # Ok::<(), netrel_io::ReadError>(())
    /// ```
    pub fn edge_table(mut self, path: impl Into<PathBuf>) -> Self {
        self.edge_table = Some(SideTable::Path(path.into()));
        self
    }

    /// The same as [`edge_table`](Self::edge_table), for a table in memory.
    pub fn edge_table_bytes(mut self, bytes: impl Into<Vec<u8>>) -> Self {
        self.edge_table = Some(SideTable::Bytes(bytes.into()));
        self
    }

    /// A file with a table of the vertices. Beside a table or list of edges it gives their order
    /// and must list every one. Beside any other format it is joined as an
    /// [`edge_table`](Self::edge_table) is.
    pub fn vertex_table(mut self, path: impl Into<PathBuf>) -> Self {
        self.vertex_table = Some(SideTable::Path(path.into()));
        self
    }

    /// The same as [`vertex_table`](Self::vertex_table), for a table in memory.
    pub fn vertex_table_bytes(mut self, bytes: impl Into<Vec<u8>>) -> Self {
        self.vertex_table = Some(SideTable::Bytes(bytes.into()));
        self
    }

    /// A file with a table of the shared risks that an `srlg` column names, to go with any format.
    /// Beside its `risk` column it has a probability, or a failure rate and a repair time.
    ///
    /// Its risks are numbered first, and the others as they appear. Those have no probability.
    pub fn risk_table(mut self, path: impl Into<PathBuf>) -> Self {
        self.risk_table = Some(SideTable::Path(path.into()));
        self
    }

    /// The same as [`risk_table`](Self::risk_table), for a table in memory.
    pub fn risk_table_bytes(mut self, bytes: impl Into<Vec<u8>>) -> Self {
        self.risk_table = Some(SideTable::Bytes(bytes.into()));
        self
    }

    /// A file with a row for each [device](netrel_graph::Device), to go with any format: `link`
    /// (an edge's id), `node`, and optionally `device` (by default a valve) and
    /// `switching time (h)`. A row overrules what the edge's own columns say of that end.
    ///
    /// ```
    /// use netrel_io::{ReadOptions, read_bytes};
    ///
    /// let options = ReadOptions::new().device_table_bytes("link,node\nP1,town\n");
    /// let loaded = read_bytes(b"id,from,to\nP1,well,town\n", &options)?;
    /// assert_eq!(loaded.network().devices().count(), 1);
    /// # Ok::<(), netrel_io::ReadError>(())
    /// ```
    pub fn device_table(mut self, path: impl Into<PathBuf>) -> Self {
        self.device_table = Some(SideTable::Path(path.into()));
        self
    }

    /// The same as [`device_table`](Self::device_table), for a table in memory.
    pub fn device_table_bytes(mut self, bytes: impl Into<Vec<u8>>) -> Self {
        self.device_table = Some(SideTable::Bytes(bytes.into()));
        self
    }

    /// Gives every edge of this kind, such as `valve` or `LBS`, that device at both ends. A switch
    /// whose status is open becomes a tie, and is in service. It can be repeated.
    /// Reading fails if the kind is no word for a [device](netrel_graph::Device).
    pub fn device_links(mut self, kind: impl Into<String>) -> Self {
        self.device_links.push(kind.into());
        self
    }

    /// Reads no device and no switching time, whatever the file and the other options say.
    pub fn ignore_devices(mut self, ignore: bool) -> Self {
        self.ignore_devices = ignore;
        self
    }

    /// Makes every edge directed, or every edge undirected, whatever the file says.
    pub fn directed(mut self, directed: bool) -> Self {
        self.directed = Some(directed);
        self
    }

    /// Reads an edge from `a` to `b` and one from `b` to `a` as a single undirected edge.
    pub fn merge_pairs(mut self, merge: bool) -> Self {
        self.merge_pairs = merge;
        self
    }

    /// Whether the ends of edges in JSON are positions in the list of nodes, rather than ids.
    pub fn ends_by_position(mut self, by_position: bool) -> Self {
        self.ends_by_position = Some(by_position);
        self
    }

    /// The unit of lengths whose column and format state none, and of
    /// [`edge_length`](Self::edge_length). By default it is km.
    pub fn length_unit(mut self, unit: LengthUnit) -> Self {
        self.length_unit = Some(unit);
        self
    }

    /// The length of edges that have neither a length nor ends with a longitude and a latitude.
    /// Reading fails if it is negative or not finite and an edge takes it.
    pub fn edge_length(mut self, length: f64) -> Self {
        self.edge_length = Some(length);
        self
    }

    /// Refuses a file with a faulty demand. By default that demand is left out with a warning,
    /// since most questions have no use for it.
    pub fn require_demands(mut self, require: bool) -> Self {
        self.require_demands = require;
        self
    }

    /// Directs the links that carry flow one way only: EPANET's pumps, check-valve pipes, PRVs and
    /// PSVs, and those that a `oneway` column marks. [`directed`](Self::directed) overrules it.
    pub fn one_way(mut self, one_way: bool) -> Self {
        self.one_way = one_way;
        self
    }

    /// Whether links that are closed or switched off, and links and vertices that are marked out
    /// of service, are in the network.
    /// By default those of a MATPOWER case do not, and all others do.
    pub fn keep_out_of_service(mut self, keep: bool) -> Self {
        self.keep_out_of_service = Some(keep);
        self
    }

    /// The size of the largest file that is read. A workbook or a gzip file counts as unpacked.
    pub fn max_bytes(mut self, bytes: usize) -> Self {
        self.max_bytes = bytes;
        self
    }

    /// The most vertices, the most edges and the most risks that are read.
    pub fn max_components(mut self, count: usize) -> Self {
        self.max_components = count;
        self
    }

    /// What a column is read as if it were headed.
    pub(crate) fn heading<'a>(&'a self, name: &'a str) -> &'a str {
        let found = self.meanings.iter().rev().find(|(heading, _)| same_name(heading, name));
        found.map_or(name, |(_, meaning)| meaning)
    }

    pub(crate) fn ignores(&self, name: &str) -> bool {
        self.ignored_columns.iter().any(|ignored| same_name(ignored, name))
    }

    /// Whether the options ask to leave out the links that are out of service.
    pub(crate) fn drops_out_of_service(&self) -> bool {
        self.keep_out_of_service == Some(false)
    }
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self::new()
    }
}
