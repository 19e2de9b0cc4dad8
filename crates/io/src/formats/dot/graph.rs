//! A DOT graph as it is read. A later statement may add to an earlier node or edge, so all are
//! held until the graph ends.

use std::{
    borrow::Cow,
    collections::{BTreeSet, HashMap},
};

use super::look::Look;
use crate::{Note, ReadError, builder::Builder, columns::Field};

/// What an edge, or a node's place in a subgraph, counts as against the limit on expansion.
pub(super) const ITEM_BYTES: usize = 48;

/// The attributes that mean something.
#[derive(Clone, Default)]
pub(super) struct Attributes<'a> {
    pub(super) fields: Vec<Field<'a>>,
    pub(super) look: Look,
    /// Edges with the same ends and key are one edge.
    pub(super) key: Option<Cow<'a, str>>,
}

impl<'a> Attributes<'a> {
    pub(super) fn set(&mut self, field: Field<'a>) {
        self.fields.retain(|older| older.column != field.column);
        self.fields.push(field);
    }

    pub(super) fn update(&mut self, newer: &Self) {
        newer.fields.iter().cloned().for_each(|field| self.set(field));
        self.look.update(newer.look);
    }

    pub(super) fn bytes(&self) -> usize {
        let texts = self.fields.iter().map(|field| field.text.len());
        ITEM_BYTES + texts.sum::<usize>() + self.key.as_ref().map_or(0, |key| key.len())
    }
}

#[derive(Clone, Copy)]
pub(super) enum Kind {
    Node,
    Edge,
}

#[derive(Default)]
pub(super) struct Subgraph<'a> {
    /// Its own defaults, by [`Kind`].
    pub(super) defaults: [Attributes<'a>; 2],
    pub(super) members: BTreeSet<usize>,
}

/// A node with its name, or an edge with its ends.
pub(super) struct Element<'a, T> {
    pub(super) identity: T,
    pub(super) attributes: Attributes<'a>,
    pub(super) line: usize,
}

#[derive(Default)]
pub(super) struct Graph<'a> {
    pub(super) nodes: Vec<Element<'a, Cow<'a, str>>>,
    pub(super) edges: Vec<Element<'a, [usize; 2]>>,
    pub(super) subgraphs: Vec<Subgraph<'a>>,
    pub(super) node_by_name: HashMap<Cow<'a, str>, usize>,
    pub(super) edge_by_key: HashMap<([usize; 2], Cow<'a, str>), usize>,
    pub(super) subgraph_by_name: HashMap<(Option<usize>, Cow<'a, str>), usize>,
}

impl Graph<'_> {
    /// Hands over all but what is invisible, which only steers the layout.
    pub(super) fn build(mut self, builder: &mut Builder<'_>) -> Result<(), ReadError> {
        let listed = self.edges.len();
        self.edges.retain(|edge| edge.attributes.look.is_visible());
        let mut kept: Vec<_> =
            self.nodes.iter().map(|node| node.attributes.look.is_visible()).collect();
        for end in self.edges.iter().flat_map(|edge| edge.identity) {
            kept[end] = true;
        }
        for (node, _) in self.nodes.iter().zip(&kept).filter(|&(_, &is_kept)| is_kept) {
            builder.vertex(&node.identity, &node.attributes.fields, node.line)?;
        }
        let (edges, nodes) =
            (listed - self.edges.len(), kept.iter().filter(|&&is_kept| !is_kept).count());
        if edges + nodes > 0 {
            builder.note(Note::SkippedInvisible { edges, nodes });
        }
        self.edges.into_iter().try_for_each(|Element { identity, attributes, line }| {
            let [a, b] = identity.map(|node| &*self.nodes[node].identity);
            builder.expand(a.len() + b.len(), line)?;
            let arrows = attributes.look.arrows(builder.directed);
            builder.edge([a, b], Some(arrows), &attributes.fields, line)
        })
    }
}
