//! EPANET input files: junctions, reservoirs and tanks, joined by pipes, pumps and valves.
//!
//! Every link is an undirected edge, labelled with its id: a control may open what starts closed.

use std::collections::HashMap;

use crate::{Note, ReadError, builder::Builder, text::shown};

/// The sections of EPANET 2.3 that say nothing of the network's shape.
const OTHER_SECTIONS: &str = "EMITTERS LEAKAGE CURVES PATTERNS ENERGY CONTROLS RULES \
    DEMANDS QUALITY REACTIONS SOURCES MIXING OPTIONS TIMES REPORT VERTICES LABELS BACKDROP TAGS \
    ROUGHNESS";

#[derive(Clone, Copy, PartialEq)]
enum Section {
    Nodes,
    Pipes,
    Pumps,
    Valves,
    Status,
    Coordinates,
    Title,
    Other,
}

pub(super) fn read(text: &str, builder: &mut Builder<'_>) -> Result<(), ReadError> {
    // Sections come in any order, and these two describe what the others declare.
    let (mut places, mut statuses) = (HashMap::new(), HashMap::new());
    for_each_row(text, |section, words, line| {
        match (section, words) {
            (Section::Coordinates, &[id, x, y, ..]) => _ = places.insert(id, (x, y, line)),
            (Section::Status, &[id, status]) => _ = statuses.insert(id, status),
            _ => {}
        }
        Ok(())
    })?;
    let (mut closed, mut one_way) = (0, 0);
    for_each_row(text, |section, words, line| match (section, words) {
        (Section::Nodes, &[id, ..]) => {
            let mut fields = Vec::new();
            if let Some(&(x, y, line)) = places.get(id) {
                fields.extend(builder.vertex_reader.columns.field("x", x, line)?);
                fields.extend(builder.vertex_reader.columns.field("y", y, line)?);
            }
            builder.vertex(id, &fields, line)
        }
        (Section::Pipes | Section::Pumps | Section::Valves, words) => {
            let &[id, a, b, ref rest @ ..] = words else {
                return Err(ReadError::syntax(line, "a link needs an id and two nodes"));
            };
            closed += usize::from(starts_closed(section, rest, statuses.get(id).copied()));
            one_way += usize::from(is_one_way(section, rest));
            let label = builder.edge_reader.columns.field("label", id, line)?;
            builder.edge([a, b], None, label.as_slice(), line)
        }
        _ => Ok(()),
    })?;
    if closed + one_way > 0 {
        builder.note(Note::LinkStatusIgnored { closed, one_way });
    }
    Ok(())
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

fn is_one_way(section: Section, values: &[&str]) -> bool {
    match section {
        Section::Pipes => has(values, "cv"),
        Section::Valves => has(values, "prv") || has(values, "psv"),
        _ => true,
    }
}

fn for_each_row<'a>(
    text: &'a str,
    mut visit: impl FnMut(Section, &[&'a str], usize) -> Result<(), ReadError>,
) -> Result<(), ReadError> {
    let mut section = Section::Other;
    let mut words = Vec::new();
    for (line, text) in (1..).zip(text.lines()) {
        let mut rest = text.split(';').next().unwrap_or(text).trim();
        if let Some((name, after)) = rest.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
            let next = section_named(name, line);
            // A title is free text, such as `[Draft] town`.
            if section == Section::Title && !after.is_empty() && !matches!(next, Ok(Some(_))) {
                continue;
            }
            match next? {
                Some(next) => section = next,
                None => break,
            }
        } else if !matches!(section, Section::Title | Section::Other) && !rest.is_empty() {
            words.clear();
            while !rest.is_empty() {
                let quoted = rest.strip_prefix('"').map(|r| r.split_once('"').unwrap_or((r, "")));
                let plain = || rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
                let (word, after) = quoted.unwrap_or_else(plain);
                words.push(word);
                rest = after.trim_start();
            }
            visit(section, &words, line)?;
        }
    }
    Ok(())
}

/// The section that a heading opens, or none at `[END]`.
fn section_named(name: &str, line: usize) -> Result<Option<Section>, ReadError> {
    Ok(Some(match &*name.trim().to_ascii_uppercase() {
        "END" => return Ok(None),
        "JUNCTIONS" | "RESERVOIRS" | "TANKS" => Section::Nodes,
        "TITLE" => Section::Title,
        "PIPES" => Section::Pipes,
        "PUMPS" => Section::Pumps,
        "VALVES" => Section::Valves,
        "STATUS" => Section::Status,
        "COORDINATES" => Section::Coordinates,
        other if OTHER_SECTIONS.split(' ').any(|known| known == other) => Section::Other,
        // It may hold links, as SWMM's `[CONDUITS]` does in a file with the same ending.
        _ => {
            let problem =
                format!("EPANET has no section `[{}]`: correct or remove it", shown(name));
            return Err(ReadError::syntax(line, problem));
        }
    }))
}
