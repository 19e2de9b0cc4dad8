//! The sections of an input file, and the words of their rows.

use crate::{ReadError, text::shown};

/// The sections of EPANET 2.3 that say nothing of the network's shape or its demands.
const OTHER_SECTIONS: &str = "EMITTERS LEAKAGE CURVES ENERGY CONTROLS RULES QUALITY REACTIONS \
    SOURCES MIXING TIMES REPORT VERTICES LABELS BACKDROP TAGS ROUGHNESS";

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
        "JUNCTIONS" => Section::Junctions,
        "RESERVOIRS" => Section::Reservoirs,
        "TANKS" => Section::Tanks,
        "TITLE" => Section::Title,
        "PIPES" => Section::Pipes,
        "PUMPS" => Section::Pumps,
        "VALVES" => Section::Valves,
        "STATUS" => Section::Status,
        "COORDINATES" => Section::Coordinates,
        "DEMANDS" => Section::Demands,
        "PATTERNS" => Section::Patterns,
        "OPTIONS" => Section::Options,
        other if OTHER_SECTIONS.split(' ').any(|known| known == other) => Section::Other,
        // It may hold links, as SWMM's `[CONDUITS]` does in a file with the same ending.
        _ => {
            let problem =
                format!("EPANET has no section `[{}]`: correct or remove it", shown(name));
            return Err(ReadError::syntax(line, problem));
        }
    }))
}
