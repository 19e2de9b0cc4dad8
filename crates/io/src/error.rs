//! Why a file cannot be read or written.

use std::{
    error::Error,
    fmt, io,
    path::{Path, PathBuf},
};

use netrel_graph::NetworkError;

use crate::{Format, Location, Setting, format, location::on_line, text::shown};

/// How deep lists, elements and subgraphs may nest. Real files stay below ten.
pub(crate) const MAX_DEPTH: usize = 100;

/// A file that cannot be read: where, and why.
///
/// ```
/// use netrel_io::{ReadOptions, read_bytes};
///
/// let options = ReadOptions::new().file_name("links.txt");
/// let error = read_bytes(b"a b 0.5\nb c 12.5\n", &options).unwrap_err();
/// assert!(error.to_string().starts_with("links.txt:2: `12.5`"));
/// ```
#[derive(Debug)]
pub struct ReadError(Box<(Location, ReadErrorKind)>);

impl ReadError {
    /// The cause.
    pub fn kind(&self) -> &ReadErrorKind {
        &self.0.1
    }

    /// The file, if the input has a name.
    pub fn file(&self) -> Option<&Path> {
        self.0.0.file()
    }

    /// The line, counting from 1, if the cause lies on one.
    pub fn line(&self) -> Option<usize> {
        self.0.0.line()
    }

    pub(crate) fn syntax(line: usize, problem: impl Into<String>) -> Self {
        ReadErrorKind::Syntax { problem: problem.into() }.at(line)
    }

    /// The cause with its line, to stand inside a note.
    pub(crate) fn cause(&self) -> (String, Option<usize>) {
        match self.file() {
            Some(_) => (self.to_string(), None),
            None => (self.kind().to_string(), self.line()),
        }
    }

    /// Names the file, unless one is named already.
    pub(crate) fn in_file(mut self, file: Option<&Path>) -> Self {
        self.0.0 = Location::new(self.file().or(file), self.line());
        self
    }
}

impl From<ReadErrorKind> for ReadError {
    fn from(kind: ReadErrorKind) -> Self {
        Self(Box::new((Location::new(None, None), kind)))
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.0.0, self.0.1)
    }
}

impl Error for ReadError {}

/// The cause of a [`ReadError`]. Texts from the file are cut to a length that suits a message.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReadErrorKind {
    /// The system could not read the input.
    #[error("cannot be read: {0}")]
    Io(io::Error),
    /// There is no vertex and no edge.
    #[error("holds no network: it needs at least one edge or vertex")]
    Empty,
    /// A kind of file that is recognised but not read.
    #[error("this is {what}: {way_out}")]
    #[non_exhaustive]
    ForeignFormat {
        /// What the file seems to be.
        what: &'static str,
        /// What to do instead.
        way_out: &'static str,
    },
    /// An encoding that is not known, or that the bytes do not follow.
    #[error("cannot be decoded as `{encoding}`: name its encoding, such as `windows-1250`")]
    #[non_exhaustive]
    Encoding {
        /// The encoding that was tried.
        encoding: String,
    },
    /// Text that breaks the rules of its format.
    #[error("{problem}")]
    #[non_exhaustive]
    Syntax {
        /// What is wrong, and what was expected.
        problem: String,
    },
    /// A row that does not fit its table.
    #[error("{problem}: mend the row, or name the delimiter")]
    #[non_exhaustive]
    Row {
        /// What is wrong.
        problem: String,
    },
    /// Rows that make sense under two delimiters.
    #[error("the names may be separated by spaces or by {delimiter:?}: name the delimiter")]
    #[non_exhaustive]
    AmbiguousDelimiter {
        /// The rival to white space.
        delimiter: char,
    },
    /// A first row that may be a header or an edge.
    #[error("`{row}` may be a header or an edge: say whether there is a header")]
    #[non_exhaustive]
    AmbiguousHeader {
        /// The row.
        row: String,
    },
    /// A number whose mark may be a decimal mark or may group thousands.
    #[error("`{value}` may have decimals or thousands: name the decimal mark")]
    #[non_exhaustive]
    AmbiguousNumber {
        /// The number as it is written.
        value: String,
    },
    /// No two columns are known to hold the ends of the edges.
    #[error("cannot tell which of {columns} hold the ends of an edge: name the two")]
    #[non_exhaustive]
    NoEndColumns {
        /// The columns there are.
        columns: String,
    },
    /// A column that the options name and the file lacks.
    #[error("there is no column or attribute `{name}`; {}", offer(columns))]
    #[non_exhaustive]
    NoSuchColumn {
        /// The name in the options.
        name: String,
        /// The columns there are.
        columns: String,
    },
    /// A sheet that the options name and the workbook lacks.
    #[error("there is no sheet `{name}`; {}", offer(sheets))]
    #[non_exhaustive]
    NoSuchSheet {
        /// The name in the options.
        name: String,
        /// The sheets there are.
        sheets: String,
    },
    /// A value that its column cannot take.
    #[error("`{value}` in {column} is not {expected}: correct it, or have those values ignored")]
    #[non_exhaustive]
    InvalidValue {
        /// The column.
        column: String,
        /// The value as it is written.
        value: String,
        /// What the column holds.
        expected: &'static str,
    },
    /// Two columns that cannot both hold.
    #[error("{first} and {second} {problem}: make them agree, or ignore one of them")]
    #[non_exhaustive]
    ConflictingColumns {
        /// One column.
        first: String,
        /// The other.
        second: String,
        /// How they conflict.
        problem: &'static str,
    },
    /// An edge whose end is missing from the file's vertices.
    #[error("`{name}` is not among the vertices: declare it, or correct the name")]
    #[non_exhaustive]
    UndeclaredVertex {
        /// The end's name.
        name: String,
    },
    /// A meaning in the options that no heading has.
    #[error(
        "`{meaning}` is no heading that is known: give one such as `source`, `id` or `repair time (h)`"
    )]
    #[non_exhaustive]
    UnknownMeaning {
        /// As it is in the options.
        meaning: String,
    },
    /// A table of edges or vertices that has no key, or two.
    #[error("{problem}")]
    #[non_exhaustive]
    NoKey {
        /// What was found, and the way out.
        problem: String,
    },
    /// A risk that its table lists twice.
    #[error("{}", self.worded(&on_line))]
    #[non_exhaustive]
    RepeatedRisk {
        /// The risk's name.
        name: String,
        /// The line of the earlier row.
        other_line: usize,
    },
    /// Two directions of a link that are to be merged, and differ.
    #[error("{}", self.worded(&on_line))]
    #[non_exhaustive]
    UnequalPair {
        /// The line of the earlier edge.
        other_line: usize,
    },
    /// A device on a link that the network lacks.
    #[error("no edge has the id `{link}`: {}", like(example.as_deref()))]
    #[non_exhaustive]
    UnknownLink {
        /// The id in the table of devices.
        link: String,
        /// An id that there is, if any edge has one.
        example: Option<String>,
    },
    /// A device on a link whose id several edges at its node share.
    #[error("several edges at `{node}` have the id `{link}`: give each an id of its own")]
    #[non_exhaustive]
    AmbiguousLink {
        /// The id.
        link: String,
        /// The node.
        node: String,
    },
    /// A device at a node that is not an end of its link.
    #[error("`{node}` is not an end of `{link}`: name `{}` or `{}`", ends[0], ends[1])]
    #[non_exhaustive]
    NotAnEnd {
        /// The link's id.
        link: String,
        /// The node in the table of devices.
        node: String,
        /// The link's ends.
        ends: [String; 2],
    },
    /// Two rows, or two directions of a link that are to be merged, that differ about one end.
    #[error("{}", self.worded(&on_line))]
    #[non_exhaustive]
    UnequalDevices {
        /// The earlier line.
        other_line: usize,
    },
    /// Something that a network cannot take, such as a second vertex of one name.
    #[error(transparent)]
    Network(NetworkError),
    /// More bytes than the limit.
    #[error(
        "{} than the limit of {limit} bytes: raise the limit",
        if *unpacked { "unpacks to more" } else { "is larger" }
    )]
    #[non_exhaustive]
    TooManyBytes {
        /// The limit.
        limit: usize,
        /// Whether only unpacking takes the file past it.
        unpacked: bool,
    },
    /// More vertices, edges or risks than the limit.
    #[error("has more vertices, edges or risks than the limit of {limit}: raise the limit")]
    #[non_exhaustive]
    TooManyComponents {
        /// The limit.
        limit: usize,
    },
    /// Lists, elements or subgraphs nested beyond the limit.
    #[error("nests more than {MAX_DEPTH} levels deep: flatten it")]
    TooDeep,
    /// Groups or defaults that stand for far more than the file's own size.
    #[error("groups and defaults expand beyond the limit: write the edges out one by one")]
    TooMuchExpansion,
}

impl ReadErrorKind {
    /// Its text for input that is no file. `place` gives what stands for `on line 7`, such as `in row 5`.
    pub fn worded(&self, place: &dyn Fn(usize) -> String) -> String {
        match self {
            Self::RepeatedRisk { name, other_line } => {
                format!(
                    "the risk `{name}` is {} too: keep one row, or rename one",
                    place(*other_line)
                )
            }
            Self::UnequalPair { other_line } => {
                format!(
                    "the opposite edge {} fails differently: make the two agree",
                    place(*other_line)
                )
            }
            Self::UnequalDevices { other_line } => format!(
                "the same end has another device or switching time {}: make the two agree",
                place(*other_line)
            ),
            other => other.to_string(),
        }
    }

    /// The option that settles the error, if one can.
    pub fn setting(&self) -> Option<Setting> {
        Some(match self {
            Self::Encoding { .. } => Setting::Encoding,
            Self::Row { .. } | Self::AmbiguousDelimiter { .. } => Setting::Delimiter,
            Self::AmbiguousHeader { .. } => Setting::Header,
            Self::AmbiguousNumber { .. } => Setting::Decimal,
            Self::NoEndColumns { .. } => Setting::EndColumns,
            Self::InvalidValue { .. } | Self::ConflictingColumns { .. } => Setting::IgnoreColumn,
            Self::NoSuchSheet { .. } => Setting::Sheet,
            Self::NoKey { .. } | Self::UnknownMeaning { .. } => Setting::Column,
            Self::TooManyBytes { .. } => Setting::MaxBytes,
            Self::TooManyComponents { .. } => Setting::MaxComponents,
            _ => return None,
        })
    }

    pub(crate) fn at(self, line: usize) -> ReadError {
        ReadError(Box::new((Location::new(None, Some(line)), self)))
    }

    /// Packed data that cannot be unpacked.
    #[cfg(any(feature = "gzip", feature = "xlsx"))]
    pub(crate) fn damaged(what: &str, error: &dyn Error) -> Self {
        let cause = shown(&error.to_string());
        Self::Syntax {
            problem: format!("{what} is damaged or cut short ({cause}): copy or save it again"),
        }
    }

    pub(crate) fn undeclared(name: &str) -> Self {
        Self::UndeclaredVertex { name: shown(name) }
    }
}

fn like(example: Option<&str>) -> String {
    example.map_or_else(
        || "give the edges their ids, in an `id` column".into(),
        |id| format!("correct it to an id such as `{id}`"),
    )
}

fn offer(columns: &str) -> String {
    if columns.is_empty() { "the input has none".into() } else { format!("choose from {columns}") }
}

/// A network or a file that cannot be written. No file is changed when one is returned.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// The system could not write the output.
    #[error("{}: cannot be written: {error}", path.as_deref().unwrap_or("output".as_ref()).display())]
    #[non_exhaustive]
    Io {
        /// The file, if the output is one.
        path: Option<PathBuf>,
        /// The system's error.
        error: io::Error,
    },
    /// A file whose ending stands for no format.
    #[error("{}: the ending names no format: use one such as .graphml, .csv or .json", path.display())]
    #[non_exhaustive]
    UnknownEnding {
        /// The file.
        path: PathBuf,
    },
    /// A format that is only read.
    #[error("{format} is only read: write one of {}", format::names(Format::is_writable))]
    #[non_exhaustive]
    ReadOnly {
        /// The format.
        format: Format,
    },
    /// Something in the network that the format would lose.
    #[error("{format} cannot hold {what}: write json, which holds every network")]
    #[non_exhaustive]
    Unrepresentable {
        /// The format.
        format: Format,
        /// What would be lost.
        what: String,
    },
}
