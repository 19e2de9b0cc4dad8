//! Telling the format from a file's ending and content.

use crate::{
    Format,
    formats::{edge_list, is_geojson, pace, xml_root},
};

/// The format of `text`. All tables and lists are told apart later, by their rows.
pub(crate) fn format(text: &str, ending: Option<Format>) -> Format {
    match ending {
        // People save anything as `.txt`, some programs end a CSV file in `.xlsx` to have Excel
        // open it, some end GraphML in `.gml`, and shortest-path benchmarks end in `.gr` too.
        None | Some(Format::EdgeList | Format::Pace) => {
            from_content(text).unwrap_or(Format::EdgeList)
        }
        Some(Format::Xlsx) => from_content(text).unwrap_or(Format::Csv),
        Some(format @ (Format::Gml | Format::GeoJson)) => from_content(text).unwrap_or(format),
        Some(Format::Json) if is_geojson(text) => Format::GeoJson,
        Some(format) => format,
    }
}

fn from_content(text: &str) -> Option<Format> {
    if text.starts_with(edge_list::HEADER) {
        return Some(Format::EdgeList);
    }
    if pace::size(text).is_some() {
        return Some(Format::Pace);
    }
    let start = skip_comments(text);
    if is_sndlib(start) {
        return Some(Format::Sndlib);
    }
    if is_geojson(start) {
        return Some(Format::GeoJson);
    }
    if ["<?xml", "<graphml", "<!"].iter().any(|tag| start.starts_with(tag)) {
        return Some(Format::GraphMl);
    }
    if is_json(start) {
        return Some(Format::Json);
    }
    if is_dot(start) {
        return Some(Format::Dot);
    }
    if is_gml(start) {
        return Some(Format::Gml);
    }
    let line = start
        .lines()
        .map(str::trim)
        .find(|line| !line.is_empty() && !line.starts_with(['%', ';']))?;
    if line.contains('=') && (line.starts_with("function ") || line.starts_with("mpc.")) {
        return Some(Format::Matpower);
    }
    let heading = line.split(';').next()?.trim_end().strip_prefix('[')?.strip_suffix(']')?;
    heading.bytes().all(|byte| byte.is_ascii_alphabetic()).then_some(Format::Epanet)
}

fn is_sndlib(text: &str) -> bool {
    let opens = |section| after(text, section).is_some_and(|rest| rest.starts_with("(\n"));
    after(text, "?SNDlib").is_some()
        || ["META", "NODES"].into_iter().any(opens)
        || (xml_root(text).is_some_and(|root| root == "network")
            && text.contains("networkStructure"))
}

fn is_gml(text: &str) -> bool {
    let opens = |text| after(text, "graph").is_some_and(|rest| rest.starts_with('['));
    let has_preamble =
        ["creator", "version", "comment"].iter().any(|key| after(text, key).is_some());
    opens(text) || (has_preamble && text.match_indices("graph").any(|(at, _)| opens(&text[at..])))
}

fn is_json(text: &str) -> bool {
    let object = after(text, "[").unwrap_or(text);
    after(object, "{").is_some_and(|rest| rest.starts_with(['"', '}']))
}

fn is_dot(text: &str) -> bool {
    let text = after(text, "strict").unwrap_or(text);
    let Some(rest) = after(text, "digraph").or_else(|| after(text, "graph")) else { return false };
    let rest = match rest.strip_prefix('"') {
        Some(quoted) => quoted.split_once('"').map_or("", |(_, rest)| rest),
        None => rest.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_'),
    };
    // An edge from a vertex named `graph` may be followed by a dictionary.
    after(skip_comments(rest), "{").is_some_and(|body| !body.starts_with('\''))
}

/// What follows `start`, in any letter case, and the white space after it.
fn after<'a>(text: &'a str, start: &str) -> Option<&'a str> {
    let (head, rest) = text.split_at_checked(start.len())?;
    head.eq_ignore_ascii_case(start).then(|| rest.trim_start())
}

fn skip_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let end = match text.as_bytes() {
            [b'#', ..] | [b'/', b'/', ..] => "\n",
            [b'/', b'*', ..] => "*/",
            _ => return text,
        };
        text = text.split_once(end).map_or("", |(_, rest)| rest);
    }
}
