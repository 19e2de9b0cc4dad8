//! EPANET input files: junctions, reservoirs and tanks, joined by pipes, pumps and valves.
//!
//! Unless the options say otherwise, every link is an undirected edge: a control may open what
//! starts closed.

mod demands;
mod rows;

use std::collections::HashMap;

use demands::Demands;
use netrel_graph::Position;
use rows::{Section, for_each_row, is_keyword};

use crate::{Note, ReadError, Topic, builder::Builder, direction::Arrows, text::shown};

/// The most ranges in `[STATUS]`, each of which every link is held against.
const MOST_RANGES: usize = 256;

/// The flow units with which lengths are in feet, the default first, and those for metres.
const US_UNITS: [&str; 5] = ["GPM", "CFS", "MGD", "IMGD", "AFD"];
const SI_UNITS: [&str; 6] = ["LPS", "LPM", "MLD", "CMH", "CMD", "CMS"];

pub(super) fn read(text: &str, builder: &mut Builder<'_>) -> Result<(), ReadError> {
    let model = Model::gather(text, builder)?;
    let options = builder.options;
    let (mut closed, mut one_way, mut link_lines) = (0, 0, HashMap::new());
    for_each_row(text, |section, words, line| match (section, words) {
        (Section::Junctions | Section::Reservoirs | Section::Tanks, &[id, ..]) => {
            model.add_node(section, id, line, builder)
        }
        (Section::Pipes | Section::Pumps | Section::Valves, words) => {
            let &[id, a, b, ref values @ ..] = words else {
                return Err(ReadError::syntax(line, "a link needs an id and two nodes"));
            };
            if let Some(first) = link_lines.insert(id, line) {
                let problem = format!(
                    "the link on line {first} has the id `{}` too: remove or rename one",
                    shown(id)
                );
                return Err(ReadError::syntax(line, problem));
            }
            let status = model.status(id);
            let is_closed = starts_closed(section, values, status);
            if is_closed && options.drops_out_of_service() {
                builder.drop_link(Some(id));
                return Ok(());
            }
            let is_one_way = is_one_way(section, values, status);
            closed += usize::from(is_closed && options.keep_out_of_service.is_none());
            one_way += usize::from(is_one_way && !options.one_way);
            let (kind, length) = match section {
                Section::Pipes => ("pipe", values.first().copied().unwrap_or("")),
                Section::Pumps => ("pump", "0"),
                _ => ("valve", "0"),
            };
            let named = [("label", id), ("id", id), ("kind", kind)];
            let length = model.length_column().map(|column| (column, length));
            let fields =
                builder.edge_reader.columns.fields(named.into_iter().chain(length), line)?;
            builder.edge(
                [a, b],
                (is_one_way && options.one_way).then_some(Arrows::Forward),
                &fields,
                line,
            )?;
            builder.draw(Vec::from_iter(model.drawn(id, [a, b])));
            Ok(())
        }
        _ => Ok(()),
    })?;
    if closed + one_way > 0 {
        builder.note(Note::LinkStatusIgnored { closed, one_way });
    }
    Ok(())
}

/// What describes the nodes and links. It is gathered first, since sections come in any order.
struct Model<'a> {
    places: HashMap<&'a str, (&'a str, &'a str, usize)>,
    bends: HashMap<&'a str, Vec<Position>>,
    /// Each status comes after its line, since the last one holds.
    statuses: HashMap<&'a str, (usize, &'a str)>,
    ranges: Vec<([&'a str; 2], (usize, &'a str))>,
    demands: HashMap<&'a str, f64>,
    /// None if the file names one that EPANET does not have.
    flow_unit: Option<&'static str>,
}

impl<'a> Model<'a> {
    fn gather(text: &'a str, builder: &mut Builder<'_>) -> Result<Self, ReadError> {
        let (mut places, mut statuses) = (HashMap::new(), HashMap::new());
        let (mut bends, mut ranges, mut has_emitters) =
            (HashMap::<_, Vec<_>>::new(), Vec::new(), false);
        let (mut demands, mut unit) = (Demands::default(), Ok(Some(US_UNITS[0])));
        for_each_row(text, |section, words, line| {
            match (section, words) {
                (Section::Coordinates, &[id, x, y, ..]) => _ = places.insert(id, (x, y, line)),
                (Section::Bends, &[id, x, y, ..]) => {
                    bends.entry(id).or_default().extend(position(x, y));
                }
                (Section::Emitters, &[_, factor, ..]) => has_emitters |= factor.parse() != Ok(0.0),
                (Section::Status, &[id, status]) => _ = statuses.insert(id, (line, status)),
                (Section::Status, &[first, last, status, ..]) if ranges.len() < MOST_RANGES => {
                    ranges.push(([first, last], (line, status)));
                }
                (Section::Status, [_, _, _, ..]) => {
                    let problem = format!(
                        "more than {MOST_RANGES} ranges of links have a status: list them one by one"
                    );
                    return Err(ReadError::syntax(line, problem));
                }
                (Section::Options, &[key, name, ..]) if is_keyword(key, "unit") => {
                    unit = flow_unit(name, line).map(Some);
                }
                _ => demands.add_row(section, words, line),
            }
            Ok(())
        })?;
        let flow_unit = builder.edge_reader.findings.tolerate("lengths", unit, false)?;
        if has_emitters {
            let doubt = "draw water by pressure, which is not modelled, so they add no demand: give their junctions one";
            builder.note_on(
                Topic::Demands,
                Note::DoubtfulValues { column: "the emitters".into(), doubt },
            );
        }
        let demands = builder.demands(demands.means())?;
        Ok(Self { places, bends, statuses, ranges, demands, flow_unit })
    }

    /// EPANET takes a range as one of numbers if both its limits are above 0, and else as one of texts.
    fn status(&self, id: &str) -> Option<&'a str> {
        let number = |text: &str| {
            let digits = text.split(|c: char| !c.is_ascii_digit()).next();
            digits.and_then(|own| own.parse::<u64>().ok()).unwrap_or(0)
        };
        let covering =
            self.ranges.iter().filter(|&&([first, last], _)| match [first, last].map(number) {
                [low, high] if low > 0 && high > 0 => (low..=high).contains(&number(id)),
                _ => (first..=last).contains(&id),
            });
        covering.map(|own| &own.1).chain(self.statuses.get(id)).max().map(|own| own.1)
    }

    /// The line of a link that has bends.
    fn drawn(&self, id: &str, ends: [&str; 2]) -> Option<Vec<Position>> {
        let bends = self.bends.get(id)?;
        let [a, b] = ends.map(|end| self.places.get(end).and_then(|&(x, y, _)| position(x, y)));
        Some([&[a?], &bends[..], &[b?]].concat())
    }

    fn length_column(&self) -> Option<&'static str> {
        self.flow_unit
            .map(|unit| if US_UNITS.contains(&unit) { "length (ft)" } else { "length (m)" })
    }

    fn add_node(
        &self,
        section: Section,
        id: &str,
        line: usize,
        builder: &mut Builder<'_>,
    ) -> Result<(), ReadError> {
        let (kind, is_source) = match section {
            Section::Junctions => ("junction", "false"),
            Section::Reservoirs => ("reservoir", "true"),
            _ => ("tank", "true"),
        };
        let demand = self.demands.get(id).map(|demand| format!("{demand:e}")).unwrap_or_default();
        let unit = self.flow_unit.unwrap_or("");
        let named =
            [("kind", kind), ("is_source", is_source), ("demand", &demand), ("demand_unit", unit)];
        let columns = &mut builder.vertex_reader.columns;
        let mut fields = columns.fields(named, line)?;
        if let Some(&(x, y, line)) = self.places.get(id) {
            fields.extend(columns.fields([("x", x), ("y", y)], line)?);
        }
        builder.vertex(id, &fields, line)
    }
}

fn position(x: &str, y: &str) -> Option<Position> {
    Position::new(x.parse().ok()?, y.parse().ok()?).ok()
}

fn flow_unit(name: &str, line: usize) -> Result<&'static str, ReadError> {
    // `SI` is the old name for litres a second.
    let wanted = if has(&[name], "SI") { "LPS" } else { name };
    US_UNITS.into_iter().chain(SI_UNITS).find(|unit| has(&[wanted], unit)).ok_or_else(|| {
        let problem = format!("`{}` is not a flow unit: give one such as LPS or GPM", shown(name));
        ReadError::syntax(line, problem)
    })
}

fn has(words: &[&str], wanted: &str) -> bool {
    words.iter().any(|word| word.eq_ignore_ascii_case(wanted))
}

fn starts_closed(section: Section, values: &[&str], status: Option<&str>) -> bool {
    let stopped = |speed: &str| section == Section::Pumps && speed.parse() == Ok(0.0);
    match status {
        Some(status) => has(&[status], "closed") || stopped(status),
        None if section == Section::Pipes => has(values, "closed"),
        None => values.windows(2).any(|pair| has(&pair[..1], "speed") && stopped(pair[1])),
    }
}

fn is_one_way(section: Section, values: &[&str], status: Option<&str>) -> bool {
    match section {
        Section::Pipes => has(values, "cv"),
        // A valve that is fixed open no longer regulates, and acts as a short pipe.
        Section::Valves if has(status.as_slice(), "open") => false,
        Section::Valves => has(values, "prv") || has(values, "psv"),
        _ => true,
    }
}
