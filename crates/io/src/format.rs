//! The formats, by name and by file ending.

use std::{fmt, path::Path, str::FromStr};

/// A way of writing a network down.
///
/// ```
/// use netrel_io::Format;
///
/// assert_eq!("GML".parse(), Ok(Format::Gml));
/// assert_eq!(Format::from_path("links.csv"), Some(Format::Csv));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Two names a line, then a probability or one of NetworkX's attribute dictionaries.
    EdgeList,
    /// A table whose cells are separated by commas, semicolons or another character.
    Csv,
    /// A table whose cells are separated by tabs.
    Tsv,
    /// The Graph Modelling Language.
    Gml,
    /// GraphML.
    GraphMl,
    /// Node-link JSON, as NetworkX and D3 write it.
    Json,
    /// Graphviz's language.
    Dot,
    /// A MATPOWER case. It is only read.
    Matpower,
    /// An EPANET input file. It is only read.
    Epanet,
    /// A table on a sheet of an Excel workbook. It is only read, with the feature `xlsx`.
    Xlsx,
    /// The lines and points of a map. It is read with the feature `geojson`.
    GeoJson,
    /// A network of SNDlib, native or in XML. It is only read, with the feature `sndlib`.
    Sndlib,
    /// No file, but [`Records`](crate::Records) in memory. It is not among [`ALL`](Self::ALL).
    Records,
    /// A graph of the PACE challenge, for treewidth solvers. It keeps no name, direction or
    /// probability, and is therefore not among [`ALL`](Self::ALL).
    Pace,
}

impl Format {
    /// Every format of a file that can hold a network with its names.
    pub const ALL: &'static [Self] = &[
        Self::EdgeList,
        Self::Csv,
        Self::Tsv,
        Self::Gml,
        Self::GraphMl,
        Self::Json,
        Self::Dot,
        Self::Matpower,
        Self::Epanet,
        Self::Xlsx,
        Self::GeoJson,
        Self::Sndlib,
    ];

    /// The name that is shown and parsed.
    pub const fn name(self) -> &'static str {
        match self {
            Self::EdgeList => "edge-list",
            Self::Csv => "csv",
            Self::Tsv => "tsv",
            Self::Gml => "gml",
            Self::GraphMl => "graphml",
            Self::Json => "json",
            Self::Dot => "dot",
            Self::Matpower => "matpower",
            Self::Epanet => "epanet",
            Self::Xlsx => "xlsx",
            Self::GeoJson => "geojson",
            Self::Sndlib => "sndlib",
            Self::Records => "in memory",
            Self::Pace => "pace",
        }
    }

    /// Whether [`write`](fn@crate::write) can produce the format.
    pub const fn is_writable(self) -> bool {
        !matches!(self, Self::Matpower | Self::Epanet | Self::Xlsx | Self::Sndlib | Self::Records)
    }

    /// Whether it is a table or a list of edges, which leaves its vertices to a table of their own.
    pub(crate) const fn is_table(self) -> bool {
        matches!(self, Self::EdgeList | Self::Csv | Self::Tsv | Self::Xlsx)
    }

    /// The format that a file's ending stands for, in any letter case.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        Self::from_ending(&path.as_ref().extension()?.to_str()?.to_ascii_lowercase())
    }

    fn from_ending(ending: &str) -> Option<Self> {
        Some(match ending {
            "txt" | "edges" | "edgelist" | "el" => Self::EdgeList,
            "csv" => Self::Csv,
            "tsv" | "tab" => Self::Tsv,
            "gml" => Self::Gml,
            "graphml" => Self::GraphMl,
            "json" => Self::Json,
            "dot" | "gv" => Self::Dot,
            "m" => Self::Matpower,
            "inp" => Self::Epanet,
            "xlsx" | "xlsm" => Self::Xlsx,
            "geojson" | "geojsonl" | "geojsons" => Self::GeoJson,
            "gr" | "pace" => Self::Pace,
            _ => return None,
        })
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// Takes a format's name or one of its file endings, in any letter case.
impl FromStr for Format {
    type Err = UnknownFormat;

    fn from_str(text: &str) -> Result<Self, UnknownFormat> {
        let name = text.to_ascii_lowercase();
        let named = Self::ALL.iter().copied().find(|format| format.name() == name);
        named.or_else(|| Self::from_ending(&name)).ok_or(UnknownFormat { name })
    }
}

/// A name that is not a [`Format`]'s.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{name}` is not a format: choose from {}", names(|_| true))]
pub struct UnknownFormat {
    name: String,
}

/// The names of some formats, for a message.
pub(crate) fn names(wanted: fn(Format) -> bool) -> String {
    let formats =
        Format::ALL.iter().copied().chain([Format::Pace]).filter(|&format| wanted(format));
    formats.map(Format::name).collect::<Vec<_>>().join(", ")
}
