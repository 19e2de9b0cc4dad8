//! Writing edge lists: words between white space, `#` comments, and NetworkX's attribute dictionaries.

use std::io::{self, Write};

use netrel_graph::Network;

use crate::{
    export::{Key, Schema, Value, end_names},
    spreadsheet::is_ditto,
    table::tuple,
    text::shown,
};

/// Begins every list that is written, so that odd names cannot pass for another format.
pub(crate) const HEADER: &str = "# source target";

/// The first thing in `network` that an edge list cannot hold. The kinds, rates, demands,
/// customers and sources of vertices are left behind, or no MATPOWER case could become a list.
pub(super) fn loss(network: &Network) -> Option<String> {
    if let Some(key) =
        Schema::of_vertices(network).keys.iter().find(|key| !Key::OF_ASSETS.contains(key))
    {
        return Some(format!("the `{}` of a vertex", key.name()));
    }
    let mut isolated = vec![true; network.vertex_count()];
    for end in network.edges().flat_map(|(_, edge)| [edge.source(), edge.target()]) {
        isolated[end.index()] = false;
    }
    // What lies between two apostrophes would be read as one name.
    let opens_quote = network.vertices().any(|(_, vertex)| vertex.name().starts_with('\''));
    network.vertices().find_map(|(id, vertex)| {
        let name = vertex.name();
        if isolated[id.index()] {
            Some(format!("`{}`, a vertex with no edge", shown(name)))
        } else {
            (!is_word(name) || is_ditto(name) || (opens_quote && name.ends_with('\'')))
                .then(|| format!("the name `{}`", shown(name)))
        }
    })
}

fn is_word(name: &str) -> bool {
    let breaks = |c: char| c.is_whitespace() || c.is_control() || super::is_tidied(c);
    match tuple(name) {
        Some((_, "")) => !name.contains(|c| c != ' ' && breaks(c)),
        _ => !(name.is_empty() || name.starts_with(['#', '%', '"', '(']) || name.contains(breaks)),
    }
}

pub(super) fn write(network: &Network, out: &mut dyn Write) -> io::Result<()> {
    let schema = Schema::of_edges(network).with_direction(network.is_directed());
    let bare = schema.keys == [Key::P];
    writeln!(out, "{HEADER}{}", if bare { " p" } else { "" })?;
    for (id, edge) in network.edges() {
        let [source, target] = end_names(network, edge);
        write!(out, "{source} {target}")?;
        let mut entries = Vec::new();
        for (key, value) in schema.attributes(id) {
            match value {
                Value::Number(p) if bare => write!(out, " {p:?}")?,
                _ => entries.push(format!("'{}': {}", key.name(), python(value))),
            }
        }
        if !entries.is_empty() {
            write!(out, " {{{}}}", entries.join(", "))?;
        }
        writeln!(out)?;
    }
    Ok(())
}

fn python(value: Value<'_>) -> String {
    match value {
        Value::Flag(flag) => if flag { "True" } else { "False" }.to_owned(),
        Value::Number(number) if number.is_finite() => format!("{number:?}"),
        Value::Number(number) => format!("'{number}'"),
        Value::Text(text) => {
            let escaped = text.chars().map(|character| match character {
                '\\' | '\'' => format!("\\{character}"),
                // NetworkX takes `#` for the start of a comment, even between quotes.
                c if c == '#' || c.is_control() || super::is_tidied(c) => {
                    format!("\\u{:04x}", u32::from(c))
                }
                c => c.to_string(),
            });
            format!("'{}'", escaped.collect::<String>())
        }
    }
}
