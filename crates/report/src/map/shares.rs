//! Colouring components by how much they matter.

use maud::Markup;
use netrel_graph::{Cause, Component};

use super::steps::Steps;
use crate::{findings::Common, words::percent};

/// The colours get down to this part of the highest share.
const SHARE_RANGE: f64 = 1.0 / 20.0;

/// The criticality that colours each component: its own, or that of a risk that it shares if higher.
pub(crate) struct Shares {
    of_vertices: Vec<f64>,
    of_edges: Vec<f64>,
    steps: Steps,
}

impl Shares {
    pub(crate) fn new(common: &Common<'_>) -> Self {
        let network = common.network;
        let highest = common.weaknesses.first().map_or(0.0, |weakness| weakness.share);
        let mut of_vertices = vec![0.0_f64; network.vertex_count()];
        let mut of_edges = vec![0.0_f64; network.edge_count()];
        for weakness in &common.weaknesses {
            let mut raise = |component| {
                let share = match component {
                    Component::Vertex(vertex) => &mut of_vertices[vertex.index()],
                    Component::Edge(edge) => &mut of_edges[edge.index()],
                };
                *share = share.max(weakness.share);
            };
            match weakness.place.item() {
                Cause::Component(component) => raise(component),
                Cause::Risk(risk) => network[risk].members().for_each(raise),
            }
        }
        Self { of_vertices, of_edges, steps: Steps::spanning(highest, highest * SHARE_RANGE) }
    }

    pub(crate) fn colour(&self, component: impl Into<Component>) -> usize {
        self.steps.colour(match component.into() {
            Component::Vertex(vertex) => self.of_vertices[vertex.index()],
            Component::Edge(edge) => self.of_edges[edge.index()],
        })
    }

    pub(crate) fn legend(&self, heading: &str) -> Markup {
        self.steps.legend(heading, "line", percent)
    }
}
