//! The drawing of the network, with its controls and its legend.

mod data;
mod geometry;
mod marks;
mod scene;
mod shares;
mod steps;

use maud::{Markup, Render, html};
use netrel_graph::{Cause, Device};

pub(crate) use marks::{Dot, LARGEST, Role};
pub(crate) use scene::{Facts, Map};
pub(crate) use shares::Shares;
pub(crate) use steps::Steps;

use crate::{
    layout::{self, Basis, Layout},
    words::count,
};
use geometry::Line;

/// More terminals or sources than this do not stand out.
pub(crate) const FEW: usize = 24;

/// A map that writes itself straight into the page, of which it can be nearly all.
pub(crate) struct Drawing<'a> {
    pub(crate) map: &'a Map<'a>,
    pub(crate) layout: &'a Layout,
}

impl Render for Drawing<'_> {
    fn render_to(&self, page: &mut String) {
        let Self { map, layout } = self;
        let lines = Line::all(map.common.network, &layout.points);
        let usual = (60.0 / (layout.points.len() as f64).sqrt()).clamp(1.8, 7.0);
        map.picture(layout, &lines, usual).render_to(page);
        // Writing to a string cannot fail.
        let _ = map.write_data(page, &layout.points, &lines, usual);
    }
}

impl Map<'_> {
    /// `usual` is the diameter of a plain dot.
    fn picture(&self, layout: &Layout, lines: &[Line], usual: f64) -> Markup {
        let network = self.common.network;
        let colour = |(id, _)| (self.can_matter)(id).then(|| self.shares.colour(id));
        let colours: Vec<_> = network.edges().map(colour).collect();
        let (width, height) = (layout::WIDTH, layout.height.ceil());
        html! {
            div.controls hidden {
                div.finder {
                    input #search type="search" placeholder="Find by name" aria-label="Find by name" autocomplete="off"
                        role="combobox" aria-controls="matches" aria-expanded="false";
                    ul #matches role="listbox" aria-label="Matches" hidden {}
                }
                button #zoom-in aria-label="Zoom in" { "+" }
                button #zoom-out aria-label="Zoom out" { "−" }
                button #zoom-all { "Show all" }
            }
            div #frame tabindex="0" role="application" aria-label="Map of the network" aria-describedby="map-help"
                style=(format!("aspect-ratio:{width}/{height};--line:{:.2}", 0.45 + usual / 6.0)) {
                svg #drawing viewBox={ "0 0 " (width) " " (height) } aria-hidden="true" {
                    g #network { @if let Some(plan) = &self.common.plan { (marks::plan(plan, lines, &layout.points)) } (marks::links(&colours, lines)) (marks::devices(network, lines, usual)) (marks::dots(&self.dots, &layout.points, usual)) }
                    g #labels {}
                }
                svg #overlay aria-hidden="true" { path #segment {} path #isolators {} path #pointed {} path #highlight {} }
            }
            div #details hidden { button #dismiss aria-label="Close" { "×" } div #facts aria-live="polite" {} }
            @if self.common.plan.is_some() { ul.legend { li { span.key.planned {} "in the plan" } } }
            (self.legend)
            @if self.common.segments.is_some() { ul.legend {
                li { span.key.device {} "valve, breaker, fuse or switch" }
                @if network.devices().any(|(.., device)| device == Device::Tie) { li { span.key.device.tie {} "open tie" } }
                li.on-screen { "Choose a part to see its segment, and the devices that isolate it." }
            } }
            p.quiet { (self.caption(layout)) }
            p.quiet #map-help hidden {
                "Drag to move, and point at anything for its figures. A click or a tap keeps them until you choose again or close them. "
                "To zoom, pinch, or click the map and scroll. "
                "By keyboard: arrows move, + and − zoom, 0 shows all, N and P step through what is in view, and Esc closes."
            }
        }
    }

    fn caption(&self, layout: &Layout) -> Markup {
        let is_risk = |cause| matches!(cause, Cause::Risk(_));
        html! {
            @if !self.badges().is_empty() { "Numbers are ranks in the table of parts below; = marks a tie. " }
            @if self.common.weaknesses.iter().any(|weakness| is_risk(weakness.place.item())) {
                "A link takes the colour of a risk that it shares, where that is higher than its own. "
            }
            @match layout.basis {
                Basis::Coordinates { missing: 0 } => "Drawn from the network’s own coordinates.",
                Basis::Coordinates { missing } => {
                    "Drawn from the network’s own coordinates, with "
                    (count(missing, "node that has none", "nodes that have none")) " put among the neighbours."
                }
                Basis::Computed => "The network has too few coordinates, so this is a diagram of its connections and not a geographic map.",
            }
        }
    }
}
