//! Telling the format from a file's ending and content.

use crate::{Format, ReadErrorKind};

/// How many lines that are neither blank nor comments are searched for signs of a format.
const SNIFFED_LINES: usize = 40;

/// The format of `text`. All tables and lists are told apart later, by their rows.
pub(crate) fn format(text: &str, ending: Option<Format>) -> Result<Format, ReadErrorKind> {
    if let Some(what) = foreign(text.trim_start()) {
        return Err(ReadErrorKind::ForeignFormat { what });
    }
    Ok(match ending {
        // People save anything as `.txt`, and some tools end GraphML in `.gml`.
        None | Some(Format::EdgeList) => from_content(text).unwrap_or(Format::EdgeList),
        Some(Format::Gml) => from_content(text).unwrap_or(Format::Gml),
        Some(format) => format,
    })
}

fn foreign(text: &str) -> Option<&'static str> {
    [("%%MatrixMarket", "a Matrix Market file"), ("*Vertices", "Pajek"), ("*Network", "Pajek")]
        .into_iter()
        .find_map(|(start, what)| after(text, start).map(|_| what))
}

fn from_content(text: &str) -> Option<Format> {
    let start = skip_comments(text);
    if ["<?xml", "<graphml", "<!", "<gexf"].iter().any(|tag| start.starts_with(tag)) {
        return Some(Format::GraphMl);
    }
    if is_json(start) {
        return Some(Format::Json);
    }
    if is_dot(start) {
        return Some(Format::Dot);
    }
    let mut lines = start
        .split_inclusive('\n')
        .scan(0, |offset, line| {
            *offset += line.len();
            Some((line.trim(), &start[*offset - line.len()..]))
        })
        .filter(|(line, _)| !line.is_empty() && !line.starts_with(['#', '%', ';']))
        .take(SNIFFED_LINES);
    lines.find_map(|(line, onward)| {
        if after(onward.trim_start(), "graph").is_some_and(|rest| rest.starts_with('['))
            || (line.starts_with("Creator") && line.contains("graph ["))
        {
            Some(Format::Gml)
        } else if line.contains('=') && (line.starts_with("function") || line.starts_with("mpc.")) {
            Some(Format::Matpower)
        } else {
            let sections = ["[title]", "[junctions]", "[reservoirs]", "[tanks]", "[pipes]"];
            sections.iter().any(|name| after(line, name).is_some()).then_some(Format::Epanet)
        }
    })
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
