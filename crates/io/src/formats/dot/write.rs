//! Writing DOT. Where directions are mixed, an undirected edge is an arc with `dir=none`.

use std::io::{self, Write};

use netrel_graph::{Network, Position};

use crate::export::{Key, Schema, Value, end_names};

pub(crate) fn write(network: &Network, out: &mut dyn Write) -> io::Result<()> {
    let (vertices, edges) = (Schema::of_vertices(network), Schema::of_edges(network));
    let directed = network.is_directed();
    let (kind, operator) = if directed { ("digraph", "->") } else { ("graph", "--") };
    writeln!(out, "{kind} {{")?;
    for (id, vertex) in network.vertices() {
        write!(out, "  {}", quoted(vertex.name()))?;
        let place = |at: Position| format!("pos=\"{:?},{:?}\"", at.x(), at.y());
        let others = vertices.attributes(id).filter(|(key, _)| !matches!(key, Key::X | Key::Y));
        write_attributes(others.map(attribute).chain(vertex.position().map(place)), out)?;
    }
    for (id, edge) in network.edges() {
        let [source, target] = end_names(network, edge).map(quoted);
        write!(out, "  {source} {operator} {target}")?;
        let exception = (edge.is_directed() != directed).then(|| "dir=none".to_owned());
        write_attributes(edges.attributes(id).map(attribute).chain(exception), out)?;
    }
    writeln!(out, "}}")
}

fn write_attributes(all: impl Iterator<Item = String>, out: &mut dyn Write) -> io::Result<()> {
    let list = all.collect::<Vec<_>>().join(", ");
    if list.is_empty() { writeln!(out, ";") } else { writeln!(out, " [{list}];") }
}

fn attribute((key, value): (Key, Value<'_>)) -> String {
    let text = match value {
        // Graphviz reads entities in a label.
        Value::Text(text) if key == Key::Label => text.replace('&', "&amp;"),
        Value::Text(text) => text.to_owned(),
        Value::Number(number) => format!("{number:?}"),
        Value::Flag(flag) => flag.to_string(),
    };
    format!("{}={}", key.name(), quoted(&text))
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}
