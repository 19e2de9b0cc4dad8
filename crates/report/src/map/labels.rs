//! Naming as many vertices as there is room for.

use netrel_graph::{Network, VertexId};

use super::{
    layout::{Layout, WIDTH},
    point::Point,
};

const CHARACTER_WIDTH: f64 = 7.4;
const LINE_HEIGHT: f64 = 13.0;
const MAX_CHARACTERS: usize = 24;

pub(super) struct Label {
    pub(super) vertex: VertexId,
    pub(super) text: String,
    pub(super) at: Point,
    pub(super) anchor: &'static str,
}

#[derive(Clone, Copy)]
struct Area {
    centre: Point,
    half: Point,
}

impl Area {
    fn around(centre: Point, radius: f64) -> Self {
        Self { centre, half: Point { x: radius, y: radius } }
    }

    fn overlaps(self, other: Self) -> bool {
        let (apart, reach) = (self.centre - other.centre, self.half + other.half);
        apart.x.abs() < reach.x && apart.y.abs() < reach.y
    }
}

/// Gives each of `wanted` in turn the clearest side that no earlier name or badge has taken.
pub(super) fn place(
    network: &Network,
    layout: &Layout,
    wanted: &[VertexId],
    badges: &[Point],
    radius: f64,
) -> Vec<Label> {
    let mut taken: Vec<_> = badges.iter().map(|&badge| Area::around(badge, 9.0)).collect();
    let mut labels: Vec<Label> = Vec::new();
    for &vertex in wanted {
        if labels.iter().any(|label| label.vertex == vertex) {
            continue;
        }
        let (text, point, gap) =
            (short_name(network, vertex), layout.points[vertex.index()], radius.max(4.0) + 5.0);
        let half =
            Point { x: text.chars().count() as f64 * CHARACTER_WIDTH / 2.0, y: LINE_HEIGHT / 2.0 };
        let sides =
            [("start", 1.0, 0.0), ("end", -1.0, 0.0), ("middle", 0.0, -1.0), ("middle", 0.0, 1.0)];
        let areas = sides.map(|(anchor, x, y)| {
            (
                anchor,
                x,
                Area {
                    centre: point + Point { x: x * (half.x + gap), y: y * (half.y + gap - 2.0) },
                    half,
                },
            )
        });
        let is_free = |area: Area| {
            (area.half.x..WIDTH - area.half.x).contains(&area.centre.x)
                && !taken.iter().any(|&other| area.overlaps(other))
        };
        let free = areas.into_iter().filter(|&(.., area)| is_free(area));
        if let Some((anchor, side, area)) =
            free.min_by_key(|&(.., area)| clutter(network, layout, vertex, area))
        {
            taken.push(area);
            let at = area.centre + Point { x: -side * half.x, y: 4.2 };
            labels.push(Label { vertex, text, at, anchor });
        }
    }
    labels
}

/// How much of the drawing a name would cover: vertices, and its own vertex's links.
fn clutter(network: &Network, layout: &Layout, vertex: VertexId, area: Area) -> usize {
    let covers = |point: Point| area.overlaps(Area::around(point, 2.0));
    let links =
        network.edges().filter(|(_, edge)| edge.source() == vertex || edge.target() == vertex);
    let along = links.flat_map(|(_, edge)| {
        let [from, to] = [edge.source(), edge.target()].map(|end| layout.points[end.index()]);
        (1..24).map(move |step| from + (to - from) * (f64::from(step) / 24.0))
    });
    8 * layout.points.iter().filter(|&&point| covers(point)).count()
        + along.filter(|&point| covers(point)).count()
}

fn short_name(network: &Network, vertex: VertexId) -> String {
    let label = network[vertex].label().map(str::trim).filter(|label| !label.is_empty());
    let mut characters = label.unwrap_or(network[vertex].name()).chars();
    let start: String = characters.by_ref().take(MAX_CHARACTERS).collect();
    if characters.next().is_some() { start + "…" } else { start }
}
