//! The sections of an input file, and the words of their rows.

use crate::{ReadError, text::shown};

/// The sections of EPANET 2.3 that say nothing of the network's shape or its demands.
const OTHER_SECTIONS: &str = "LEAKAGE CURVES ENERGY CONTROLS RULES QUALITY REACTIONS \
    SOURCES MIXING TIMES REPORT LABELS BACKDROP TAGS ROUGHNESS";

const READ_SECTIONS: [(&str, Section); 14] = [
    ("JUNCTIONS", Section::Junctions),
    ("RESERVOIRS", Section::Reservoirs),
    ("TANKS", Section::Tanks),
    ("TITLE", Section::Title),
    ("PIPES", Section::Pipes),
    ("PUMPS", Section::Pumps),
    ("VALVES", Section::Valves),
    ("STATUS", Section::Status),
    ("COORDINATES", Section::Coordinates),
    ("VERTICES", Section::Bends),
    ("EMITTERS", Section::Emitters),
    ("DEMANDS", Section::Demands),
    ("PATTERNS", Section::Patterns),
    ("OPTIONS", Section::Options),
];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Section {
    Junctions,
    Reservoirs,
    Tanks,
    Pipes,
    Pumps,
    Valves,
    Status,
    Coordinates,
    Bends,
    Emitters,
    Demands,
    Patterns,
    Options,
    Title,
    Other,
}

/// Visits the words of each row in the sections that are read, with its line.
pub(super) fn for_each_row<'a>(
    text: &'a str,
    mut visit: impl FnMut(Section, &[&'a str], usize) -> Result<(), ReadError>,
) -> Result<(), ReadError> {
    let mut section = Section::Other;
    let mut words = Vec::new();
    for (line, text) in (1..).zip(text.lines()) {
        let mut rest = text.split(';').next().unwrap_or(text).trim();
        if let Some(heading) = rest.strip_prefix('[') {
            let (name, after) = heading.split_once(']').unzip();
            let next = section_named(name.unwrap_or(heading), line);
            // A title is free text, such as `[Draft] town`.
            if section == Section::Title && after != Some("") && !matches!(next, Ok(Some(_))) {
                continue;
            }
            if name.is_none() {
                return Err(ReadError::syntax(
                    line,
                    format!("`{}` has no closing `]`: add it", shown(rest)),
                ));
            }
            match next? {
                Some(next) => section = next,
                None => break,
            }
        } else if !matches!(section, Section::Title | Section::Other) && !rest.is_empty() {
            // To EPANET a no-break space is part of an id, unless nothing else parts a row's words.
            let has_gaps = rest.contains([' ', '\t']);
            let is_gap = |c: char| c.is_ascii_whitespace() || !has_gaps && c.is_whitespace();
            words.clear();
            while !rest.is_empty() {
                let quoted = rest.strip_prefix('"').map(|r| r.split_once('"').unwrap_or((r, "")));
                let plain = || {
                    rest.split_once(is_gap)
                        .map_or((rest, ""), |(word, after)| (word.trim_end(), after))
                };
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
    let heading = name.trim().to_ascii_uppercase();
    if heading == "END" {
        return Ok(None);
    }
    let others = OTHER_SECTIONS.split(' ').map(|full| (full, Section::Other));
    let found = READ_SECTIONS.into_iter().chain(others).find(|&(full, section)| {
        is_short_for(&heading, full)
            || matches!(section, Section::Other | Section::Bends | Section::Emitters)
                && is_keyword(&heading, &full[..4])
    });
    // An unknown one may hold links, as SWMM's `[CONDUITS]` does in a file with the same ending.
    let problem = || format!("EPANET has no section `[{}]`: correct or remove it", shown(name));
    found.map(|(_, section)| Some(section)).ok_or_else(|| ReadError::syntax(line, problem()))
}

/// EPANET 2.0 reads only the first four letters of a heading, so its files have `[CONTROL]` and
/// `[COORDS]`. In a section that is read, the rest has to come from the full name, or `[PUMP CURVES]` would pass for pumps.
fn is_short_for(heading: &str, full: &str) -> bool {
    let mut letters = full[4..].chars();
    heading
        .strip_prefix(&full[..4])
        .is_some_and(|rest| rest.chars().all(|c| letters.any(|own| own == c)))
}

/// EPANET knows its keywords by their first letters.
pub(super) fn is_keyword(word: &str, start: &str) -> bool {
    word.get(..start.len()).is_some_and(|own| own.eq_ignore_ascii_case(start))
}
