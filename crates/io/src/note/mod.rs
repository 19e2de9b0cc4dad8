//! What a reader has to say about a file that it did read.

mod message;

use crate::{LengthUnit, Location, ReadError, Setting};

/// A part of a file that few questions use. What was assumed about it is kept apart, in
/// [`Loaded::notes_on`](crate::Loaded::notes_on).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Topic {
    /// The lengths of the edges.
    Lengths,
    /// Failure rates and repair times that gave no probability by themselves.
    Rates,
    /// The demands of the vertices.
    Demands,
    /// The lifetimes of edges and vertices.
    Lifetimes,
    /// The costs of the edges.
    Costs,
}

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
    /// A row above the header was passed over, though it ends in what may be a probability.
    #[non_exhaustive]
    SkippedValues {
        /// The first such line.
        line: usize,
    },
    /// The first row of a table was read as an edge, though no other row has its names.
    #[non_exhaustive]
    PossibleHeader {
        /// The row.
        row: String,
    },
    /// The first row of a table was read as its header, though its names are like those below.
    #[non_exhaustive]
    PossibleEdge {
        /// The row.
        row: String,
    },
    /// A comment that is not a header suggests that a column does not hold reliabilities.
    #[non_exhaustive]
    UnusedComment {
        /// The line of the comment.
        line: usize,
        /// What it speaks of.
        name: String,
    },
    /// Two pairs of columns have names that suit the ends of the edges.
    #[non_exhaustive]
    RivalEnds {
        /// The columns that were read.
        taken: [String; 2],
        /// The other two.
        rivals: [String; 2],
    },
    /// A row that was read as an edge looks like something else.
    #[non_exhaustive]
    OddRow {
        /// Its line.
        line: usize,
        /// Its two names.
        row: String,
        /// What it looks like.
        resembles: &'static str,
    },
    /// The name of a vertex in a table of edges looks like something else.
    #[non_exhaustive]
    OddName {
        /// The first line that has it.
        line: usize,
        /// The name.
        name: String,
        /// What it looks like.
        resembles: &'static str,
    },
    /// Values, names or rows may have been meant otherwise than they were read.
    #[non_exhaustive]
    DoubtfulValues {
        /// Where they stand.
        column: String,
        /// What is odd about them, and the way out.
        doubt: &'static str,
    },
    /// A column such as `status` or `oneway` has no effect, since the options do not ask for it.
    #[non_exhaustive]
    UnusedState {
        /// The column.
        column: String,
        /// Whether it says which way edges lead, rather than which are in service.
        one_way: bool,
    },
    /// No lifetime was read, because some are faulty, conflict or have unlike units.
    #[non_exhaustive]
    LifetimesLeftOut {
        /// What is wrong, and the way out.
        cause: String,
        /// The line of that fault, if it has one.
        line: Option<usize>,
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
    /// Two vertices have names that differ only in case, spacing, punctuation or notation.
    #[non_exhaustive]
    SimilarNames {
        /// The earlier name.
        first: String,
        /// The later name.
        second: String,
    },
    /// Many links are listed once in each direction, and so count twice.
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
    /// A comment or a type suggests that edges are directed, and nothing settles it.
    #[non_exhaustive]
    DoubtfulDirection {
        /// The first such line.
        line: usize,
        /// The word that suggests it.
        clue: String,
        /// Whether the edges were read as directed.
        directed: bool,
    },
    /// Edges of a graph that is marked as directed are drawn without a direction, and have none.
    #[non_exhaustive]
    ArrowlessEdges {
        /// How many edges.
        edges: usize,
    },
    /// What a DOT file makes invisible only steers its layout, and was left out.
    #[non_exhaustive]
    SkippedInvisible {
        /// How many edges.
        edges: usize,
        /// How many nodes. One with a visible edge is kept.
        nodes: usize,
    },
    /// Ditto marks in a table were read as the cells above them.
    #[non_exhaustive]
    DittoMarks {
        /// The first row that has one.
        location: Location,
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
    /// One sheet of a workbook was read, and others have cells too.
    #[non_exhaustive]
    ChosenSheet {
        /// The sheet that was read.
        sheet: String,
        /// The others.
        others: String,
        /// Whether their headers leave the choice open.
        doubtful: bool,
    },
    /// A sheet has formulas whose results were never stored.
    #[non_exhaustive]
    UncalculatedFormulas {
        /// The first such row.
        line: usize,
    },
    /// Lines on a map that do not name their ends were joined where their end points meet.
    #[non_exhaustive]
    EndsByPlace {
        /// The name of one such vertex.
        example: String,
    },
    /// A line on a map ends on or beside another, but shares no end point with it.
    #[non_exhaustive]
    UnjoinedLines {
        /// The line of the file with the first.
        line: usize,
        /// That with the other.
        other_line: usize,
    },
    /// A feature of a map has parts that make no single run, and each became an edge.
    #[non_exhaustive]
    SplitFeature {
        /// The first such line.
        line: usize,
    },
    /// Features of a map that are neither lines nor points at their ends were left out.
    #[non_exhaustive]
    SkippedFeatures {
        /// How many.
        features: usize,
        /// The first such line.
        line: usize,
    },
    /// Branches of a MATPOWER case that are out of service were left out.
    #[non_exhaustive]
    OutOfService {
        /// How many branches.
        branches: usize,
    },
    /// Buses of a MATPOWER case have the type "isolated", and were left out as MATPOWER leaves them.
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
    /// A MATPOWER case has tables of other links than branches, such as `branchdc` or `switch`.
    #[non_exhaustive]
    SkippedTables {
        /// Their names.
        tables: String,
    },
    /// Links of an EPANET model that do not carry flow both ways at the start, and were read as
    /// if they did.
    #[non_exhaustive]
    LinkStatusIgnored {
        /// How many links start closed.
        closed: usize,
        /// How many are pumps, check valves, or valves that stop reverse flow.
        one_way: usize,
    },
    /// Links that are out of service were left out, as the options ask.
    #[non_exhaustive]
    DroppedLinks {
        /// How many links. It may be 0.
        links: usize,
    },
    /// One-way links became directed edges, as the options ask.
    #[non_exhaustive]
    OneWayLinks {
        /// How many edges are directed. It may be 0.
        links: usize,
    },
    /// Lengths, rates, times, costs, demands, customers or sources were left out where they are faulty.
    #[non_exhaustive]
    FaultyValues {
        /// Which of those they are.
        what: &'static str,
        /// The first fault, and the way out.
        cause: String,
        /// The line of that fault.
        line: Option<usize>,
        /// The option that settles it.
        setting: Option<Setting>,
    },
    /// A failure rate or a repair time gives no probability, since its unit is not known.
    #[non_exhaustive]
    MissingUnit {
        /// The column.
        column: String,
    },
    /// A probability contradicts the failure rate and the repair time beside it, and overrules them.
    #[non_exhaustive]
    OverruledRate {
        /// The first such line.
        line: usize,
    },
    /// Lengths with no unit were taken to be in km.
    #[non_exhaustive]
    LengthsInKm {
        /// The column.
        column: String,
        /// The length of the whole network that this gives.
        total_metres: u64,
    },
    /// Lengths have a unit of their own, which is not the one in the options.
    #[non_exhaustive]
    LengthUnitKept {
        /// The column.
        column: String,
        /// Its unit.
        unit: LengthUnit,
    },
    /// Some edges have no length in the file.
    #[non_exhaustive]
    LengthsFilled {
        /// How many take the great circle between their ends.
        great_circles: usize,
        /// How many take the length in the options.
        defaults: usize,
    },
    /// Negative demands, which stand for what a vertex feeds in, were read as 0.
    #[non_exhaustive]
    NegativeDemands {
        /// How many vertices have one.
        vertices: usize,
    },
    /// No shared risk has a probability. Analyses leave them all out until they are given one.
    #[non_exhaustive]
    RisksLeftOut {
        /// How many risks.
        risks: usize,
    },
    /// The table of risks has one that no edge or vertex names. Each such risk gets a note.
    #[non_exhaustive]
    UnusedRisk {
        /// Its whole name.
        name: String,
        /// Its row.
        location: Location,
    },
    /// The options make devices of a kind of link that the network does not have.
    #[non_exhaustive]
    NoSuchKind {
        /// The kind in the options.
        kind: String,
        /// The kinds there are.
        kinds: String,
    },
    /// Columns were not read, because their names say nothing that is known.
    #[non_exhaustive]
    PassedOver {
        /// The table that has them, unless they are in the network's own file.
        table: Option<Location>,
        /// The first of them.
        columns: String,
        /// How many there are.
        count: usize,
        /// Whether one sounds as if it would change an answer.
        doubtful: bool,
    },
    /// The rows of a table were matched to the network's edges or vertices.
    #[non_exhaustive]
    JoinedRows {
        /// The table.
        table: Location,
        /// The column that holds their ids.
        key: String,
        /// Another that holds ids too, and would join differently.
        rival: Option<String>,
        /// How many rows matched.
        rows: usize,
        /// How many edges or vertices have no row.
        others: usize,
        /// Whether they are vertices rather than edges.
        of_vertices: bool,
    },
    /// Rows of a table match no edge or vertex, and were left out.
    #[non_exhaustive]
    UnmatchedRows {
        /// The first of them.
        location: Location,
        /// Its key.
        id: String,
        /// How many there are.
        rows: usize,
    },
}

impl Note {
    pub(crate) fn faulty(what: &'static str, fault: &ReadError) -> Self {
        let (cause, line) = fault.cause();
        Self::FaultyValues { what, cause, line, setting: fault.kind().setting() }
    }

    /// Whether the network may differ from the one that was meant.
    pub fn is_warning(&self) -> bool {
        matches!(
            self,
            Self::GuessedEncoding
                | Self::PossibleHeader { .. }
                | Self::PossibleEdge { .. }
                | Self::UnusedComment { .. }
                | Self::RivalEnds { .. }
                | Self::OddRow { .. }
                | Self::OddName { .. }
                | Self::DoubtfulValues { .. }
                | Self::LifetimesLeftOut { .. }
                | Self::SkippedValues { .. }
                | Self::HashRow { .. }
                | Self::SimilarNames { .. }
                | Self::BothDirections { .. }
                | Self::DoubtfulDirection { .. }
                | Self::DittoMarks { .. }
                | Self::EndsByPosition { doubtful: true }
                | Self::EndsById
                | Self::ChosenSheet { doubtful: true, .. }
                | Self::UncalculatedFormulas { .. }
                | Self::UnjoinedLines { .. }
                | Self::SplitFeature { .. }
                | Self::SkippedFeatures { .. }
                | Self::IsolatedBuses { .. }
                | Self::SkippedDcLines { .. }
                | Self::SkippedTables { .. }
                | Self::FaultyValues { .. }
                | Self::MissingUnit { .. }
                | Self::OverruledRate { .. }
                | Self::LengthsInKm { .. }
                | Self::LengthUnitKept { .. }
                | Self::RisksLeftOut { .. }
                | Self::UnusedRisk { .. }
                | Self::NoSuchKind { .. }
                | Self::PassedOver { doubtful: true, .. }
                | Self::JoinedRows { rival: Some(_), .. }
                | Self::UnmatchedRows { .. }
        )
    }

    /// The option that overrides what was assumed, if one does.
    pub fn setting(&self) -> Option<Setting> {
        Some(match self {
            Self::GuessedEncoding => Setting::Encoding,
            Self::PossibleHeader { .. } | Self::PossibleEdge { .. } => Setting::Header,
            Self::GuessedEnds { .. } | Self::RivalEnds { .. } | Self::EndsByPlace { .. } => {
                Setting::EndColumns
            }
            Self::BothDirections { .. } => Setting::MergePairs,
            Self::DirectedEdges { .. }
            | Self::DoubtfulDirection { .. }
            | Self::ArrowlessEdges { .. } => Setting::Directed,
            Self::UnusedColumn { of_vertices: false, .. } | Self::UnusedComment { .. } => {
                Setting::EdgeColumn
            }
            Self::UnusedColumn { of_vertices: true, .. } => Setting::VertexColumn,
            Self::ChosenSheet { .. } => Setting::Sheet,
            Self::GuessedLifetimes { .. } => Setting::IgnoreColumn,
            Self::EndsByPosition { .. } | Self::EndsById => Setting::EndsByPosition,
            Self::UnusedState { one_way: true, .. } | Self::LinkStatusIgnored { closed: 0, .. } => {
                Setting::OneWay
            }
            Self::UnusedState { .. }
            | Self::LinkStatusIgnored { .. }
            | Self::IsolatedBuses { .. }
            | Self::OutOfService { .. } => Setting::OutOfService,
            Self::LengthsInKm { .. } | Self::LengthUnitKept { .. } => Setting::LengthUnit,
            Self::RisksLeftOut { .. } => Setting::RiskTable,
            Self::PassedOver { .. } | Self::JoinedRows { rival: Some(_), .. } => Setting::Column,
            Self::FaultyValues { setting, .. } => return *setting,
            _ => return None,
        })
    }
}
