//! What both forms say of nodes and links.

use std::borrow::Cow;

use crate::{ReadError, builder::Builder, number::coordinate};

pub(super) struct Node<'a> {
    pub(super) id: Cow<'a, str>,
    pub(super) place: Option<[Cow<'a, str>; 2]>,
    pub(super) line: usize,
}

/// Places in pixels go by the names of degrees too, so one that is off the globe speaks for all.
pub(super) fn add_nodes(
    nodes: &[Node<'_>],
    may_be_degrees: bool,
    builder: &mut Builder<'_>,
) -> Result<(), ReadError> {
    let is_within = |text: &str, most| coordinate(text).is_none_or(|angle| angle.abs() <= most);
    let mut places = nodes.iter().filter_map(|node| node.place.as_ref());
    let in_degrees =
        may_be_degrees && places.all(|[x, y]| is_within(x, 180.0) && is_within(y, 90.0));
    let axes = if in_degrees { ["longitude", "latitude"] } else { ["x", "y"] };
    nodes.iter().try_for_each(|Node { id, place, line }| {
        let values = axes.into_iter().zip(place.iter().flatten().map(|text| &**text));
        let fields = builder.vertex_reader.columns.fields(values, *line)?;
        builder.vertex(id, &fields, *line)
    })
}

pub(super) fn add_link(
    id: &str,
    ends: [&str; 2],
    line: usize,
    builder: &mut Builder<'_>,
) -> Result<(), ReadError> {
    let fields = builder.edge_reader.columns.fields([("id", id)], line)?;
    builder.edge(ends, None, &fields, line)
}
