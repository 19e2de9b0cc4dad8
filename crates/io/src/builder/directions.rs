//! The direction of every edge, in any format.
//!
//! The first of these that speaks decides: the options; a `oneway` field, if the options ask for
//! it; a `directed` or `Type` field; the edge's own syntax or drawing; the file's default.

use super::Builder;
use crate::{
    Note, ReadError,
    columns::{Field, Role},
    direction::Arrows,
    pairs,
    text::shown,
};

impl Builder<'_> {
    /// The arrows of an edge in a graph that is marked as directed, from the arrowheads at its
    /// ends. yEd marks every graph so, and only the drawing shows what was meant.
    pub(crate) fn drawn(&mut self, heads: [bool; 2]) -> Arrows {
        let arrows = Arrows::drawn(heads);
        self.arrowless_edges += usize::from(!arrows.is_directed());
        arrows
    }

    /// Warns of a `clue` that the edges may be directed, unless their direction is settled.
    pub(crate) fn doubt_direction(&mut self, clue: &str, line: usize) {
        if self.options.directed.is_none() && self.edges.iter().all(|edge| edge.directed.is_none())
        {
            self.note(Note::DoubtfulDirection { line, clue: shown(clue), directed: false });
        }
    }

    /// The arrows that an edge has by its fields, or else its `own`.
    pub(super) fn arrows(
        &mut self,
        own: Option<Arrows>,
        fields: &[Field<'_>],
        line: usize,
    ) -> Result<Option<Arrows>, ReadError> {
        let record = self.edge_reader.record(fields);
        let directed = record.directed()?;
        if self.options.one_way
            && let Some(arrows) = record.arrows()?
        {
            return Ok(Some(arrows));
        }
        if directed == Some(true)
            && self.options.directed.is_none()
            && let Some(clue) = record.translated_type().map(shown)
        {
            self.note(Note::DoubtfulDirection { line, clue, directed: true });
        }
        Ok(match (directed, own) {
            (None, _) | (Some(true), Some(Arrows::Back)) => own,
            (Some(directed), _) => Some(Arrows::stated(directed)),
        })
    }

    pub(super) fn settle_directions(&mut self) -> Result<(), ReadError> {
        for edge in &mut self.edges {
            edge.directed = self.options.directed.or(edge.directed).or(Some(self.directed));
        }
        self.settle_pairs()?;
        if self.options.directed.is_some() {
            return Ok(());
        }
        if let edges @ 1.. = self.arrowless_edges {
            self.note(Note::ArrowlessEdges { edges });
        }
        match self.edges.iter().filter(|edge| edge.directed == Some(true)).count() {
            links if self.options.one_way => self.note(Note::OneWayLinks { links }),
            0 => {}
            edges => self.note(Note::DirectedEdges { edges }),
        }
        Ok(())
    }

    fn settle_pairs(&mut self) -> Result<(), ReadError> {
        let has_one_way_links = self.edge_reader.columns.with_role(&[Role::OneWay]).is_some();
        if self.options.merge_pairs {
            let findings = &mut self.edge_reader.findings;
            let pairs = pairs::merge(&mut self.edges, &mut self.edge_assets, findings)?;
            self.extras.merge(&pairs);
            self.note(Note::MergedPairs { pairs: pairs.len() });
        } else if let Some(pairs) =
            pairs::doubled(&self.edges, &self.edge_assets, has_one_way_links)
        {
            self.note(Note::BothDirections { pairs });
        }
        Ok(())
    }
}
