//! The wording of each note.

use std::fmt;

use super::Note;
use crate::{
    location::on_line,
    text::{LISTED_NAMES, shown},
};

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, "the file", &on_line)
    }
}

impl Note {
    /// The same text for input that is no file. `input` stands for `the file`, and `place` gives
    /// what stands for `on line 7`, such as `in row 5`.
    pub fn worded(&self, input: &str, place: &dyn Fn(usize) -> String) -> String {
        fmt::from_fn(|f| self.write(f, input, place)).to_string()
    }

    #[expect(clippy::too_many_lines, reason = "one short arm for each note")]
    fn write(
        &self,
        f: &mut fmt::Formatter<'_>,
        input: &str,
        place: &dyn Fn(usize) -> String,
    ) -> fmt::Result {
        let at_start = |line: Option<usize>| line.map(|own| place(own) + ", ").unwrap_or_default();
        match self {
            Self::GuessedEncoding => write!(
                f,
                "the file is not UTF-8 and was read as Windows-1252: if names look wrong, name its encoding"
            ),
            Self::SkippedTitle { line } => {
                write!(f, "the header is on line {line}; what is above it was skipped")
            }
            Self::SkippedValues { line } => write!(
                f,
                "line {line} may hold a probability, but is above the header and was skipped: keep one table to a file"
            ),
            Self::PossibleHeader { row } => write!(
                f,
                "`{row}` was read as an edge, but no other edge meets it: say so if it is a header"
            ),
            Self::PossibleEdge { row } => write!(
                f,
                "`{row}` was read as the header, but is like the rows below: say so if it is an edge"
            ),
            Self::UnusedComment { line, name } => write!(
                f,
                "line {line} speaks of `{name}`, but the numbers were read as chances of working: say by its number what the column holds"
            ),
            Self::RivalEnds { taken: [from, to], rivals: [first, second] } => write!(
                f,
                "the ends of the edges were taken from `{from}` and `{to}`, not `{first}` and `{second}`: name the two that are meant"
            ),
            Self::OddRow { line, row, resembles } => {
                let at = place(*line);
                write!(
                    f,
                    "`{row}` {at} was read as an edge, but looks like {resembles}: delete what is not an edge"
                )
            }
            Self::OddName { line, name, resembles } => {
                let at = place(*line);
                write!(
                    f,
                    "`{name}` {at} was read as a vertex, but looks like {resembles}: each row must name the two ends of an edge"
                )
            }
            Self::DoubtfulValues { column, doubt } => write!(f, "{column} {doubt}"),
            Self::UnusedState { column, one_way } => write!(
                f,
                "`{column}` {} unless asked to",
                if *one_way { "makes no edge one-way" } else { "removes no edge" }
            ),
            Self::LifetimesLeftOut { cause, line } => {
                write!(f, "no lifetime was read: {}{cause}", at_start(*line))
            }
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
                write!(f, "{input} makes {} directed", count(*edges, "edge", "edges"))
            }
            Self::DoubtfulDirection { line, clue, directed: true } => {
                let at = place(*line);
                write!(
                    f,
                    "`{clue}` {at} was taken to mean that the edge is directed: say whether the edges are"
                )
            }
            Self::DoubtfulDirection { line, clue, directed: false } => {
                let at = place(*line);
                write!(
                    f,
                    "`{clue}` {at} may mean that the edges are directed, but they were read as undirected: say which they are"
                )
            }
            Self::ArrowlessEdges { edges } => write!(
                f,
                "the graph is marked as directed, but {} read as undirected",
                count(
                    *edges,
                    "edge is drawn with no arrow or two, and was",
                    "edges are drawn with no arrow or two, and were"
                )
            ),
            Self::SkippedInvisible { edges, nodes } => write!(
                f,
                "what is invisible was left out as layout: {} and {}",
                count(*edges, "edge", "edges"),
                count(*nodes, "node", "nodes")
            ),
            Self::DittoMarks { location } => write!(
                f,
                "{location}: a ditto mark was read as the cell above it, as were any later ones: write the values out if that is wrong"
            ),
            Self::VerticesWithoutProbability { vertices } => write!(
                f,
                "{} no probability in {input}, though others have one",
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
                let at = place(*line);
                write!(f, "coordinates that are not numbers were left out, first {at}")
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
            Self::ChosenSheet { sheet, others, .. } => {
                write!(f, "the sheet `{sheet}` was read, and not {others}")
            }
            Self::UncalculatedFormulas { line } => write!(
                f,
                "formulas have no result or only 0, first in row {line}: open the workbook in a spreadsheet program and save it, which calculates them"
            ),
            Self::EndsByPlace { example } => write!(
                f,
                "lines that name no ends were joined where their end points meet, at vertices such as `{example}`: say so if two properties name the ends"
            ),
            Self::UnjoinedLines { line, other_line } => write!(
                f,
                "the feature on line {line} ends on or beside that on line {other_line}, but they share no end point and were not joined: split or snap them if they meet"
            ),
            Self::SplitFeature { line } => write!(
                f,
                "the parts of the feature on line {line} make no single run, so each became an edge with all its properties: join the parts, or name the two ends"
            ),
            Self::SkippedFeatures { features, line } => {
                let at = place(*line);
                write!(
                    f,
                    "{} left out, first {at}: only lines are read, and one point at each of their ends",
                    count(*features, "feature was", "features were")
                )
            }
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
                "{} marked as isolated (type 4), and left out with any load and branches",
                count(*buses, "bus is", "buses are")
            ),
            Self::SkippedTables { tables } => write!(
                f,
                "the links in {tables} were left out: only the rows of `branch` become edges"
            ),
            Self::SkippedDcLines { lines } => write!(
                f,
                "{} left out: only branches become edges",
                count(*lines, "DC line was", "DC lines were")
            ),
            Self::LinkStatusIgnored { closed, one_way: 0 } => write!(
                f,
                "{} kept",
                count(*closed, "link starts closed and was", "links start closed and were")
            ),
            Self::LinkStatusIgnored { closed: 0, one_way } => write!(
                f,
                "{} read as two-way",
                count(*one_way, "one-way link was", "one-way links were")
            ),
            Self::LinkStatusIgnored { closed, one_way } => write!(
                f,
                "every link was read as a two-way edge, though {} closed and {} one-way",
                count(*closed, "starts", "start"),
                count(*one_way, "is", "are")
            ),
            Self::DroppedLinks { links: 0 } => {
                write!(f, "{input} marks no link as out of service, so none was left out")
            }
            Self::DroppedLinks { links } => write!(
                f,
                "{} left out",
                count(
                    *links,
                    "link is out of service and was",
                    "links are out of service and were"
                )
            ),
            Self::OneWayLinks { links: 0 } => write!(f, "{input} marks no link as one-way"),
            Self::OneWayLinks { links } => {
                write!(f, "{} one-way", count(*links, "link is", "links are"))
            }
            Self::FaultyValues { what, cause, line, .. } => {
                write!(f, "{what} were left out: {}{cause}", at_start(*line))
            }
            Self::MissingUnit { column } => write!(
                f,
                "{column} names no known unit, so it gives no probability: put one in its name, as in `failure rate (1/yr)` or `repair time (h)`"
            ),
            Self::OverruledRate { line } => {
                let at = place(*line);
                write!(
                    f,
                    "a probability disagrees with the failure rate and the repair time beside it, first {at}: the probability is used, and the rate is not"
                )
            }
            Self::LengthsInKm { column, total_metres } => write!(
                f,
                "{column} names no unit and was taken as km, which makes the network {} km long: name the unit",
                *total_metres as f64 / 1000.0
            ),
            Self::LengthUnitKept { column, unit } => {
                write!(f, "{column} was read in {unit}, as {input} says, and not in the unit given")
            }
            Self::LengthsFilled { great_circles, defaults } => {
                let edges = count(great_circles + defaults, "edge has", "edges have");
                write!(f, "{edges} no length in {input}: ")?;
                match (great_circles, defaults) {
                    (0, _) => write!(f, "the length given is used"),
                    (_, 0) => write!(f, "the great circle between the ends is used"),
                    _ => write!(
                        f,
                        "the great circle between the ends is used for {great_circles}, and the length given for {defaults}"
                    ),
                }
            }
            Self::RisksLeftOut { risks } => write!(
                f,
                "{} no probability, so answers assume independent failures and may be far too good: say how likely each risk is",
                count(*risks, "shared risk has", "shared risks have")
            ),
            Self::UnusedRisk { name, location } => write!(
                f,
                "{location}: no edge or vertex names the risk `{}`: check its spelling, and that of the `srlg` column",
                shown(name)
            ),
            Self::NoSuchKind { kind, kinds } => {
                write!(f, "no edge is of the kind `{kind}`, so it gives no device: ")?;
                match &**kinds {
                    "" => write!(f, "give the edges their kinds, in a `kind` column"),
                    _ => write!(f, "the kinds are {kinds}"),
                }
            }
            Self::PassedOver { table, columns, count, .. } => {
                table.iter().try_for_each(|table| write!(f, "{table}: "))?;
                let more = if *count > LISTED_NAMES { " and more" } else { "" };
                let (was, it) = if *count == 1 { ("was", "it") } else { ("were", "one") };
                write!(f, "{columns}{more} {was} passed over: to have {it} read, say what it means")
            }
            Self::JoinedRows { table, key, rival, rows, others, of_vertices } => {
                let (one, many) =
                    if *of_vertices { ("vertex", "vertices") } else { ("edge", "edges") };
                write!(f, "{table}: {} matched by {key}", count(*rows, "row", "rows"))?;
                match others {
                    0 => write!(f, ", and every {one} has one")?,
                    1 => write!(f, ", and 1 {one} has none")?,
                    _ => write!(f, ", and {others} {many} have none")?,
                }
                rival.iter().try_for_each(|rival| {
                    write!(
                        f,
                        "; {rival} would match them differently: call it `id` if it is the key"
                    )
                })
            }
            Self::UnmatchedRows { location, id, rows } => write!(
                f,
                "{location}: the network has no `{id}`, and {} left out for that: correct the ids, or delete the rows",
                count(*rows, "row was", "such rows were")
            ),
            Self::NegativeDemands { vertices } => write!(
                f,
                "{} a negative demand, which counts as 0",
                count(*vertices, "vertex has", "vertices have")
            ),
        }
    }
}

fn count(n: usize, one: &'static str, many: &'static str) -> impl fmt::Display {
    fmt::from_fn(move |f| write!(f, "{n} {}", if n == 1 { one } else { many }))
}
