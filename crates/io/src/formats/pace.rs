//! The graphs that the PACE challenge's treewidth solvers read: `p tw`, the counts, and a line for each edge.

use std::{
    collections::HashSet,
    io::{self, Write},
};

use netrel_graph::Network;

use crate::{ReadError, builder::Builder};

fn statements(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let is_comment = |line: &str| line.split_whitespace().next().is_none_or(|word| word == "c");
    (1..).zip(text.lines()).filter(move |(_, line)| !is_comment(line))
}

fn two_numbers(text: &str) -> Option<[usize; 2]> {
    let mut words = text.split_whitespace().map(str::parse);
    Some([words.next()?.ok()?, words.next()?.ok()?]).filter(|_| words.next().is_none())
}

/// The line of the header, and its numbers of vertices and of edges.
pub(crate) fn size(text: &str) -> Option<(usize, [usize; 2])> {
    let (line, header) = statements(text).next()?;
    Some((line, two_numbers(header.trim_start().strip_prefix("p tw ")?)?))
}

pub(super) fn read(text: &str, builder: &mut Builder<'_>) -> Result<(), ReadError> {
    let (header, [vertices, edges]) = size(text).ok_or_else(|| {
        ReadError::syntax(
            1,
            "a PACE graph begins with `p tw` and its numbers of vertices and edges",
        )
    })?;
    for number in 1..=vertices {
        builder.vertex(&number.to_string(), &[], header)?;
    }
    for (line, text) in statements(text).skip(1) {
        let ends = two_numbers(text)
            .ok_or_else(|| ReadError::syntax(line, "an edge is the numbers of its two ends"))?;
        builder.edge(
            ends.map(|end| end.to_string()).each_ref().map(String::as_str),
            None,
            &[],
            line,
        )?;
    }
    match statements(text).count() - 1 {
        found if found == edges => Ok(()),
        found => Err(ReadError::syntax(
            header,
            format!(
                "the header promises {edges} edges, and {found} follow: the file may be cut short"
            ),
        )),
    }
}

/// The solvers take no loop and no parallel edge, and neither changes a decomposition.
pub(super) fn write(network: &Network, out: &mut dyn Write) -> io::Result<()> {
    let ends =
        network.edges().map(|(_, edge)| [edge.source(), edge.target()].map(|end| end.index() + 1));
    let mut seen = HashSet::new();
    let pairs: Vec<_> =
        ends.filter(|&[a, b]| a != b && seen.insert((a.min(b), a.max(b)))).collect();
    writeln!(out, "p tw {} {}", network.vertex_count(), pairs.len())?;
    pairs.iter().try_for_each(|[a, b]| writeln!(out, "{a} {b}"))
}
