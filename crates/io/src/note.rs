//! What a reader has to say about a file that it did read.

use std::fmt;

use crate::Setting;

/// Something that was assumed or left out in reading a file.
///
/// A [warning](Self::is_warning) means that the network may not be the one its author meant.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Note {
    /// The file is not Unicode and does not name its encoding.
    GuessedEncoding,
    /// Rows above the header were passed over.
    #[non_exhaustive]
    SkippedTitle {
        /// The line of the header.
        line: usize,
    },
    /// The first row of a table was read as an edge, though no other row has its names.
    #[non_exhaustive]
    PossibleHeader {
        /// The row.
        row: String,
    },
    /// The ends of the edges were taken from columns with unfamiliar names.
    #[non_exhaustive]
    GuessedEnds {
        /// The column of the first ends.
        from: String,
        /// The column of the second ends.
        to: String,
    },
    /// A row of a table begins with `#`, and has the cells of an edge.
    #[non_exhaustive]
    HashRow {
        /// The first such line.
        line: usize,
    },
    /// Two vertices have names that differ only in letter case or spacing.
    #[non_exhaustive]
    SimilarNames {
        /// The earlier name.
        first: String,
        /// The later name.
        second: String,
    },
    /// All or nearly all links are listed once in each direction, and so count twice.
    #[non_exhaustive]
    BothDirections {
        /// How many links.
        pairs: usize,
    },
    /// Opposite edges were merged, as the options ask.
    #[non_exhaustive]
    MergedPairs {
        /// How many pairs.
        pairs: usize,
    },
    /// The file makes edges one-way, which some editors do unasked.
    #[non_exhaustive]
    DirectedEdges {
        /// How many edges.
        edges: usize,
    },
    /// Some vertices have a probability and others have none.
    #[non_exhaustive]
    VerticesWithoutProbability {
        /// How many vertices.
        vertices: usize,
    },
    /// A column that may hold probabilities was not read, because its name does not say so.
    #[non_exhaustive]
    UnusedColumn {
        /// The column.
        column: String,
        /// Whether it describes vertices rather than edges.
        of_vertices: bool,
    },
    /// Lifetimes were taken from a column whose name has other meanings too.
    #[non_exhaustive]
    GuessedLifetimes {
        /// The column.
        column: String,
    },
    /// Coordinates that are not numbers were left out. They change no result.
    #[non_exhaustive]
    InvalidCoordinates {
        /// The first such line.
        line: usize,
    },
    /// Nodes that only group others, and have no edge, were left out.
    #[non_exhaustive]
    SkippedGroups {
        /// How many nodes.
        groups: usize,
    },
    /// The ends of edges in JSON were read as positions in the list of nodes.
    #[non_exhaustive]
    EndsByPosition {
        /// Whether some of them are also ids.
        doubtful: bool,
    },
    /// The ends of edges in JSON were read as ids, and would give another network as positions.
    EndsById,
    /// Branches of a MATPOWER case that are out of service were left out.
    #[non_exhaustive]
    OutOfService {
        /// How many branches.
        branches: usize,
    },
    /// Buses of a MATPOWER case have the type "isolated", and so are vertices with no edge.
    #[non_exhaustive]
    IsolatedBuses {
        /// How many buses.
        buses: usize,
    },
    /// A MATPOWER case has DC lines, which are not branches.
    #[non_exhaustive]
    SkippedDcLines {
        /// How many lines.
        lines: usize,
    },
    /// Links of an EPANET model that do not carry flow both ways at the start.
    #[non_exhaustive]
    LinkStatusIgnored {
        /// How many links start closed.
        closed: usize,
        /// How many are pumps, check valves, or valves that stop reverse flow.
        one_way: usize,
    },
}

impl Note {
    /// Whether the network may differ from the one that was meant.
    pub fn is_warning(&self) -> bool {
        matches!(
            self,
            Self::GuessedEncoding
                | Self::PossibleHeader { .. }
                | Self::HashRow { .. }
                | Self::SimilarNames { .. }
                | Self::BothDirections { .. }
                | Self::EndsByPosition { doubtful: true }
                | Self::EndsById
                | Self::IsolatedBuses { .. }
                | Self::SkippedDcLines { .. }
        )
    }

    /// The option that overrides what was assumed, if one does.
    pub fn setting(&self) -> Option<Setting> {
        Some(match self {
            Self::GuessedEncoding => Setting::Encoding,
            Self::PossibleHeader { .. } => Setting::Header,
            Self::GuessedEnds { .. } => Setting::EndColumns,
            Self::BothDirections { .. } => Setting::MergePairs,
            Self::DirectedEdges { .. } => Setting::Directed,
            Self::UnusedColumn { of_vertices: false, .. } => Setting::EdgeColumn,
            Self::UnusedColumn { of_vertices: true, .. } => Setting::VertexColumn,
            Self::GuessedLifetimes { .. } => Setting::IgnoreColumn,
            Self::EndsByPosition { .. } | Self::EndsById => Setting::EndsByPosition,
            _ => return None,
        })
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::GuessedEncoding => write!(
                f,
                "the file is not UTF-8 and was read as Windows-1252: if names look wrong, name its encoding"
            ),
            Self::SkippedTitle { line } => {
                write!(f, "the header is on line {line}; what is above it was skipped")
            }
            Self::PossibleHeader { row } => write!(
                f,
                "`{row}` was read as an edge, but no other edge meets it: say so if it is a header"
            ),
            Self::GuessedEnds { from, to } => {
                write!(f, "the ends of the edges were taken from `{from}` and `{to}`")
            }
            Self::HashRow { line } => write!(
                f,
                "line {line} begins with `#` but was read as an edge: delete it if it is a comment"
            ),
            Self::SimilarNames { first, second } => write!(
                f,
                "`{first}` and `{second}` were read as two vertices: spell them alike if they are one"
            ),
            Self::BothDirections { pairs } => write!(
                f,
                "{} listed in both directions, and each direction fails on its own: merge the pairs if each is one link",
                count(*pairs, "link is", "links are")
            ),
            Self::MergedPairs { pairs } => write!(
                f,
                "{} merged",
                count(*pairs, "pair of opposite edges was", "pairs of opposite edges were")
            ),
            Self::DirectedEdges { edges } => {
                write!(f, "the file makes {} directed", count(*edges, "edge", "edges"))
            }
            Self::VerticesWithoutProbability { vertices } => write!(
                f,
                "{} no probability in the file, though others have one",
                count(*vertices, "vertex has", "vertices have")
            ),
            Self::UnusedColumn { column, of_vertices } => write!(
                f,
                "`{column}` of the {} was not taken for a probability: name it if it is one",
                if *of_vertices { "vertices" } else { "edges" }
            ),
            Self::GuessedLifetimes { column } => write!(
                f,
                "lifetimes were taken from `{column}`: ignore the column if it means something else"
            ),
            Self::InvalidCoordinates { line } => {
                write!(f, "coordinates that are not numbers were left out, first on line {line}")
            }
            Self::SkippedGroups { groups } => write!(
                f,
                "{} left out",
                count(
                    *groups,
                    "node that only groups others was",
                    "nodes that only group others were"
                )
            ),
            Self::EndsByPosition { doubtful } => write!(
                f,
                "the ends of the edges were read as positions in the list of nodes{}",
                if *doubtful { ", though some match ids" } else { "" }
            ),
            Self::EndsById => write!(
                f,
                "the ends of the edges were read as ids: say so if they are positions in the list of nodes"
            ),
            Self::OutOfService { branches } => write!(
                f,
                "{} left out",
                count(
                    *branches,
                    "branch is out of service and was",
                    "branches are out of service and were"
                )
            ),
            Self::IsolatedBuses { buses } => write!(
                f,
                "{} marked as isolated, which nothing can reach",
                count(*buses, "bus is", "buses are")
            ),
            Self::SkippedDcLines { lines } => write!(
                f,
                "{} left out: only branches become edges",
                count(*lines, "DC line was", "DC lines were")
            ),
            Self::LinkStatusIgnored { closed, one_way } => write!(
                f,
                "every link was read as a two-way edge, though {} closed and {} one-way",
                count(*closed, "starts", "start"),
                count(*one_way, "is", "are")
            ),
        }
    }
}

fn count(n: usize, one: &'static str, many: &'static str) -> impl fmt::Display {
    fmt::from_fn(move |f| write!(f, "{n} {}", if n == 1 { one } else { many }))
}
