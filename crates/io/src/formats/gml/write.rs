//! Writing GML that NetworkX and igraph read too.

use std::io::{self, Write};

use netrel_graph::{Network, VertexId};

use super::syntax::{NUMBERED, STAND_IN};
use crate::{
    export::{Key, Schema, Value, is_mixed},
    text::escape_entities,
};

pub(crate) fn write(network: &Network, out: &mut dyn Write) -> io::Result<()> {
    let vertices = Schema::of_vertices(network);
    let edges = Schema::of_edges(network).with_direction(is_mixed(network));
    writeln!(out, "graph [\n  directed {}\n  multigraph 1", u8::from(network.is_directed()))?;
    let is_numbered = !network.vertices().all(|(_, vertex)| is_integer(vertex.name()));
    let id = |vertex: VertexId| {
        if is_numbered { vertex.index().to_string() } else { network[vertex].name().to_owned() }
    };
    if is_numbered {
        writeln!(out, "  {NUMBERED} 1")?;
    }
    for (number, vertex) in network.vertices() {
        write!(out, "  node [ id {}", id(number))?;
        if is_numbered {
            write!(out, " name {}", quoted(vertex.name()))?;
        }
        if vertex.label().is_none() {
            write!(out, " label {} {STAND_IN} 1", quoted(vertex.name()))?;
        }
        write_attributes(vertices.attributes(number), out)?;
    }
    for (number, edge) in network.edges() {
        let [source, target] = [edge.source(), edge.target()].map(id);
        write!(out, "  edge [ source {source} target {target}")?;
        write_attributes(edges.attributes(number), out)?;
    }
    writeln!(out, "]")
}

fn write_attributes<'a>(
    attributes: impl Iterator<Item = (Key, Value<'a>)>,
    out: &mut dyn Write,
) -> io::Result<()> {
    for (key, value) in attributes {
        let text = match value {
            Value::Text(text) => quoted(text),
            Value::Flag(flag) => u8::from(flag).to_string(),
            Value::Number(number) => real(number),
        };
        write!(out, " {} {text}", key.name())?;
    }
    writeln!(out, " ]")
}

fn is_integer(name: &str) -> bool {
    name.parse::<i32>().is_ok_and(|number| number.to_string() == name)
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", escape_entities(text, |character| !character.is_ascii()))
}

/// A real in GML must have a point.
fn real(number: f64) -> String {
    let text = format!("{number:?}").to_uppercase();
    if text.contains('.') { text } else { text.replace('E', ".0E") }
}
