//! The drawing of the network.

mod labels;
mod layout;
mod point;
mod stress;

use std::collections::HashMap;

use maud::{Markup, html};
use netrel_bdd::Budget;
use netrel_graph::{Cause, Component, EdgeId, VertexId};

use crate::{
    findings::Findings,
    tables,
    words::{number, percent},
};
use layout::{Layout, Source};
use point::Point;

/// More shapes than this make a page slow, and a picture that says nothing.
const MAX_SHAPES: usize = 30_000;
/// The lower ends of the colour classes, as shares of the highest criticality.
const CLASSES: [f64; 4] = [0.5, 0.15, 0.03, 0.003];
const RANK_BADGES: usize = 5;
/// More terminals than this are not singled out by size and by name.
const FEW_TERMINALS: usize = 24;
/// With more vertices than this, only those of most interest are named.
const FEW_VERTICES: usize = 120;

struct Drawing<'a> {
    findings: &'a Findings<'a>,
    layout: Layout,
    ranked: Vec<Component>,
    ranks: Vec<usize>,
    highest: f64,
    is_terminal: Vec<bool>,
    is_source: Vec<bool>,
    radius: f64,
}

pub(crate) fn map(findings: &Findings<'_>) -> Markup {
    let network = findings.network;
    if network.vertex_count() + network.edge_count() > MAX_SHAPES {
        return html! { p.notice { "The map is left out: it shows at most " (MAX_SHAPES) " vertices and links." } };
    }
    let ranked = findings.importance.as_ref().map(tables::ranked).unwrap_or_default().into_iter();
    let ranked: Vec<_> = ranked
        .filter_map(|(rank, cause, measures)| match cause {
            Cause::Component(component) => Some((rank, component, measures)),
            Cause::Risk(_) => None,
        })
        .collect();
    let graph = network.graph();
    let drawing = Drawing {
        findings,
        layout: Layout::new(network, &graph, &Budget::start(&findings.layout_limits)),
        highest: ranked.first().and_then(|(.., measures)| measures.criticality()).unwrap_or(0.0),
        ranks: ranked.iter().map(|&(rank, ..)| rank).collect(),
        ranked: ranked.into_iter().map(|(_, component, _)| component).collect(),
        is_source: graph.flags(&findings.sources),
        is_terminal: graph.flags(&findings.terminals),
        radius: (30.0 / (network.vertex_count() as f64).sqrt()).clamp(1.2, 5.0),
    };
    html! { (drawing.svg()) (drawing.legend()) }
}

impl Drawing<'_> {
    fn svg(&self) -> Markup {
        let network = self.findings.network;
        let bends = self.bends();
        // The most critical links are drawn last, so that nothing hides them.
        let mut edges: Vec<_> = network.edges().map(|(edge, _)| edge).collect();
        edges.sort_by_key(|&edge| std::cmp::Reverse(self.class(edge.into())));
        let mut vertices = network.all_vertices();
        vertices.sort_by_key(|vertex| self.is_terminal[vertex.index()]);
        let badges: Vec<_> = self
            .ranked
            .iter()
            .take(self.badge_count())
            .map(|&part| self.centre(part, &bends))
            .collect();
        let view = format!("0 0 {} {:.0}", layout::WIDTH, self.layout.height);
        html! {
            svg.map viewBox=(view) style=(format!("--line: {:.2}px", 0.5 + self.radius / 4.0)) role="img" aria-label="The network" {
                @for edge in edges { (self.edge(edge, bends[edge.index()])) }
                @for vertex in vertices { (self.vertex(vertex)) }
                @for label in labels::place(network, &self.layout, &self.by_interest(), &badges, self.radius) {
                    text.chosen[self.stands_out(label.vertex)] x=(round(label.at.x)) y=(round(label.at.y)) text-anchor=(label.anchor) { (label.text) }
                }
                @for (rank, at) in self.ranks.iter().zip(&badges) {
                    g.rank transform=(format!("translate({:.1} {:.1})", at.x, at.y)) { circle r="8" {} text y="3.8" { (rank) } }
                }
            }
        }
    }

    /// On a crowded map, badges would hide the links that they point to.
    fn badge_count(&self) -> usize {
        if self.findings.network.vertex_count() <= FEW_VERTICES {
            RANK_BADGES.min(self.ranked.len())
        } else {
            0
        }
    }

    /// How far each edge bows out, so that parallel ones stay apart.
    fn bends(&self) -> Vec<f64> {
        let mut earlier = HashMap::new();
        let bend = |(_, edge): (_, &netrel_graph::Edge)| {
            let (u, v) = (edge.source(), edge.target());
            let twins =
                earlier.entry((u.min(v), u.max(v))).and_modify(|twins| *twins += 1).or_insert(0u32);
            let side = if (*twins % 2 == 0) == (u < v) { 1.0 } else { -1.0 };
            side * f64::from(twins.div_ceil(2).min(6)) * (4.0 + 2.0 * self.radius)
        };
        self.findings.network.edges().map(bend).collect()
    }

    /// An edge's ends, and the control point of the curve between them.
    fn curve(&self, edge: EdgeId, bend: f64) -> [Point; 3] {
        let edge = &self.findings.network[edge];
        let [from, to] = [edge.source(), edge.target()].map(|end| self.layout.points[end.index()]);
        let along = (to - from).unit();
        [from, (from + to) * 0.5 + Point { x: -along.y, y: along.x } * bend, to]
    }

    /// Where a component's rank is shown: on a long link, and beside anything smaller.
    fn centre(&self, component: Component, bends: &[f64]) -> Point {
        let beside = Point { x: -10.0, y: -10.0 };
        match component {
            Component::Vertex(vertex) => self.layout.points[vertex.index()] + beside,
            Component::Edge(edge) => {
                let [from, control, to] = self.curve(edge, bends[edge.index()]);
                let (middle, along) = ((from + to) * 0.25 + control * 0.5, (to - from).unit());
                if (to - from).length() > 45.0 {
                    middle
                } else {
                    middle + Point { x: along.y, y: -along.x } * 13.0
                }
            }
        }
    }

    fn edge(&self, edge: EdgeId, bend: f64) -> Markup {
        let [from, control, to] = self.curve(edge, bend);
        let mut path = format!("M{from}Q{control} {to}");
        if self.findings.network[edge].is_directed() {
            let back = (control - to).unit();
            let (tip, side) = (
                to + back * (self.radius + 3.0),
                Point { x: -back.y, y: back.x } * self.radius * 0.8,
            );
            let base = tip + back * self.radius * 2.0;
            path = format!("{path}M{}L{tip} {}", base + side, base - side);
        }
        let faded = self.findings.simplification.valid().local_edge(edge).is_none();
        html! {
            path id=(tables::key(edge.into())) .(format!("link c{}", self.class(edge.into()))) .faded[faded] d=(path) {
                (self.tooltip(edge.into()))
            }
        }
    }

    fn vertex(&self, vertex: VertexId) -> Markup {
        let (at, component) = (self.layout.points[vertex.index()], vertex.into());
        let faded = self.findings.simplification.valid().local_vertex(vertex).is_none();
        let radius = if self.stands_out(vertex) { self.radius.max(4.0) + 2.5 } else { self.radius };
        html! {
            circle id=(tables::key(component)) .(format!("vertex c{}", self.class(component)))
                .terminal[self.is_terminal[vertex.index()]] .source[self.is_source[vertex.index()]] .faded[faded] cx=(round(at.x)) cy=(round(at.y)) r=(round(radius)) {
                (self.tooltip(component))
            }
        }
    }

    fn stands_out(&self, vertex: VertexId) -> bool {
        self.is_source[vertex.index()] && self.findings.sources.len() <= FEW_TERMINALS
            || self.is_terminal[vertex.index()]
                && self.findings.terminals.len() <= FEW_TERMINALS
                && !self.findings.is_all_terminal()
    }

    fn tooltip(&self, component: Component) -> Markup {
        html! { title {
            (self.findings.network.describe(component))
            @if let Some(share) = self.criticality(component).filter(|&share| share > 0.0) { ": criticality " (percent(share)) }
        } }
    }

    fn criticality(&self, component: Component) -> Option<f64> {
        self.findings.importance.as_ref()?.get(component)?.criticality()
    }

    /// From 0 for the most critical.
    fn class(&self, component: Component) -> usize {
        let share = self.criticality(component).unwrap_or(0.0);
        CLASSES
            .iter()
            .position(|&class| share > 0.0 && share >= class * self.highest)
            .unwrap_or(CLASSES.len())
    }

    /// The vertices to name, if there is room: terminals, the ends of weak links, then the rest.
    fn by_interest(&self) -> Vec<VertexId> {
        let network = self.findings.network;
        let terminals = self
            .findings
            .sources
            .iter()
            .chain(&self.findings.terminals)
            .copied()
            .filter(|&vertex| self.stands_out(vertex));
        let weak =
            self.ranked.iter().take(2 * RANK_BADGES).flat_map(|&component| match component {
                Component::Edge(edge) => [network[edge].source(), network[edge].target()],
                Component::Vertex(vertex) => [vertex; 2],
            });
        let rest =
            network.all_vertices().into_iter().filter(|_| network.vertex_count() <= FEW_VERTICES);
        terminals.chain(weak).chain(rest).collect()
    }

    fn legend(&self) -> Markup {
        let valid = self.findings.simplification.valid();
        html! {
            ul.legend {
                @if self.highest > 0.0 {
                    li { "Criticality:" }
                    @for (class, share) in CLASSES.into_iter().enumerate() {
                        li { span class=(format!("swatch c{class}")) {} "from " (number(100.0 * share * self.highest)) "%" }
                    }
                    li { span.swatch.c4 {} "less" }
                }
                li { span.dot {} "terminal" }
                @if !self.findings.sources.is_empty() { li { span.dot.source {} "source" } }
                @if valid.edges().len() < self.findings.network.edge_count() { li { span.swatch.c4.faded {} "cannot matter" } }
            }
            p.quiet {
                @if self.badge_count() > 0 { "Numbers give the ranks of the weakest components. " }
                @match self.layout.source {
                    Source::Coordinates { missing: 0 } => "Drawn from the coordinates in the file.",
                    Source::Coordinates { missing } => {
                        "Drawn from the coordinates in the file; vertices without any (" (missing) ") are put among their neighbours."
                    }
                    Source::Computed { is_finished: true } => "The file gives too few coordinates, so the layout is computed.",
                    Source::Computed { is_finished: false } => {
                        "The file gives too few coordinates, and a limit cut the computed layout short."
                    }
                }
            }
        }
    }
}

fn round(value: f64) -> f64 {
    (value * 10.0).round() / 10.0
}
