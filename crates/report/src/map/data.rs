//! What the map's script knows of each vertex, link and risk. `assets/parts.js` reads it.

use std::collections::HashMap;

use maud::{Markup, PreEscaped, html};
use netrel_graph::{Cause, Component};
use serde_json::{Value, json};

use super::{geometry::Line, scene::Map};
use crate::{causes, layout::Point, words::rank};

/// Parts of at most this rank get a badge, unless a tie makes them more than `MAX_BADGES`.
const BADGED_RANKS: usize = 5;
const MAX_BADGES: usize = 12;

/// Each text is written once, and referred to by its number.
#[derive(Default)]
struct Texts {
    all: Vec<String>,
    numbers: HashMap<String, usize>,
}

impl Texts {
    fn number(&mut self, text: String) -> usize {
        *self.numbers.entry(text).or_insert_with_key(|text| {
            self.all.push(text.clone());
            self.all.len() - 1
        })
    }
}

impl Map<'_> {
    /// The parts with badges, and each one's rank. A tie is badged whole or not at all.
    pub(super) fn badges(&self) -> Vec<(Cause, String)> {
        let all = &self.common.weaknesses;
        let too_many = all.get(MAX_BADGES).map_or(usize::MAX, |weakness| weakness.place.rank());
        let badged = all.iter().take_while(|w| w.place.rank() < too_many.min(BADGED_RANKS + 1));
        badged.map(|weakness| (weakness.place.item(), rank(&weakness.place))).collect()
    }

    pub(super) fn data(&self, points: &[Point], lines: &[Line], usual: f64) -> Markup {
        let network = self.common.network;
        let index = |cause: Cause| causes::index(network, cause);
        let short = |value: f64| (value * 100.0).round() / 100.0;
        let place = |point: Point| json!([short(point.x), short(point.y)]);
        let mut texts = Texts::default();
        let parts = causes::all(network).map(|cause| {
            let mut part = match cause {
                Cause::Component(Component::Vertex(id)) => json!({
                    "at": place(points[id.index()]),
                    "label": network[id].short_name(),
                    "size": short(self.dots[id.index()].diameter(usual)),
                }),
                Cause::Component(Component::Edge(id)) => json!({
                    "at": place(lines[id.index()].middle()),
                    "ends": [network[id].source().index(), network[id].target().index()],
                }),
                Cause::Risk(id) => {
                    json!({ "members": network[id].members().map(|m| index(m.into())).collect::<Value>() })
                }
            };
            let facts = (self.facts)(cause).into_iter().flat_map(|(what, is)| [what.into(), is]);
            part["facts"] = facts.map(|text| texts.number(text)).collect();
            if let (Cause::Component(own), Some(segments)) = (cause, &self.common.segments) {
                part["segment"] = segments.of(own).index().into();
            }
            part["name"] = self.names.in_full(cause).into();
            part
        });
        let parts: Value = parts.collect();
        let marked = (0..self.dots.len()).filter(|&vertex| self.dots[vertex].stands_out);
        let badges = self.badges().into_iter().map(|(cause, rank)| json!([index(cause), rank]));
        let segments = self.common.segments.iter().flat_map(|all| {
            all.ids().map(move |segment| {
                let members = all.members(segment).iter().map(|&member| index(member.into()));
                let devices = all.boundary(segment).iter().map(|&(edge, end)| place(lines[edge.index()].near(end)));
                json!({ "members": members.collect::<Value>(), "devices": devices.collect::<Value>() })
            })
        });
        let data = json!({
            "segments": segments.collect::<Value>(),
            "parts": parts,
            "texts": texts.all,
            "usualSize": usual,
            "marked": marked.collect::<Value>(),
            "notable": self.notable.iter().map(|vertex| vertex.index()).collect::<Value>(),
            "badges": badges.collect::<Value>(),
        });
        // With no `<` in it, no name can end the element.
        let text = data.to_string().replace('<', "\\u003c");
        html! { script #parts type="application/json" { (PreEscaped(text)) } }
    }
}
