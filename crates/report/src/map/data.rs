//! What the map's script knows of each vertex, link and risk. `assets/parts.js` reads it.

use std::{
    collections::HashMap,
    fmt::{self, Display, Write},
};

use netrel_graph::{Cause, Component};
use serde_json::Value;

use super::{geometry::Line, scene::Map};
use crate::{causes, layout::Point, words::rank};

/// Parts of at most this rank get a badge, unless a tie makes them more than `MAX_BADGES`.
const BADGED_RANKS: usize = 5;
const MAX_BADGES: usize = 12;

/// Each text is written once, and referred to by its number.
#[derive(Default)]
struct Texts(HashMap<Box<str>, usize>);

impl Texts {
    fn number(&mut self, text: &str) -> usize {
        let next = self.0.len();
        self.0.get(text).copied().unwrap_or_else(|| *self.0.entry(text.into()).or_insert(next))
    }

    fn in_order(&self) -> Vec<&str> {
        let mut all = vec![""; self.0.len()];
        for (text, &number) in &self.0 {
            all[number] = text;
        }
        all
    }
}

/// As a JSON string. With no `<` in it, no name can end the script element.
fn quoted(text: &str) -> String {
    Value::from(text).to_string().replace('<', "\\u003c")
}

/// Writes a field whose value is a list, and the comma after it.
fn write_list<T: Display>(
    page: &mut String,
    key: &str,
    items: impl IntoIterator<Item = T>,
) -> fmt::Result {
    write!(page, r#""{key}":["#)?;
    for item in items {
        write!(page, "{item},")?;
    }
    close(page, "],");
    Ok(())
}

/// Ends a list or an object, in which JSON allows no last comma.
fn close(page: &mut String, end: &str) {
    page.truncate(page.strip_suffix(',').unwrap_or(page).len());
    page.push_str(end);
}

impl Map<'_> {
    /// The parts with badges, and each one's rank. A tie is badged whole or not at all.
    pub(super) fn badges(&self) -> Vec<(Cause, String)> {
        let all = &self.common.weaknesses;
        let too_many = all.get(MAX_BADGES).map_or(usize::MAX, |weakness| weakness.place.rank());
        let badged = all.iter().take_while(|w| w.place.rank() < too_many.min(BADGED_RANKS + 1));
        badged.map(|weakness| (weakness.place.item(), rank(&weakness.place))).collect()
    }

    /// Writes it piece by piece, since a tree of JSON values would take many times the text's room.
    pub(super) fn write_data(
        &self,
        page: &mut String,
        points: &[Point],
        lines: &[Line],
        usual: f64,
    ) -> fmt::Result {
        let network = self.common.network;
        let index = |cause: Cause| causes::index(network, cause);
        let mut texts = Texts::default();
        page.push_str(r#"<script id="parts" type="application/json">{"parts":["#);
        for cause in causes::all(network) {
            write!(page, r#"{{"name":{},"#, quoted(&self.names.in_full(cause)))?;
            match cause {
                Cause::Component(Component::Vertex(id)) => {
                    let (at, label) = (points[id.index()], quoted(network[id].short_name()));
                    let size = self.dots[id.index()].diameter(usual);
                    write!(page, r#""at":[{at}],"label":{label},"size":{size:.2},"#)?;
                }
                Cause::Component(Component::Edge(id)) => {
                    let at = lines[id.index()].middle();
                    let [from, to] = [network[id].source().index(), network[id].target().index()];
                    write!(page, r#""at":[{at}],"ends":[{from},{to}],"#)?;
                }
                Cause::Risk(id) => {
                    let members = network[id].members().filter_map(|member| index(member.into()));
                    write_list(page, "members", members)?;
                }
            }
            if let (Cause::Component(own), Some(segments)) = (cause, &self.common.segments) {
                write!(page, r#""segment":{},"#, segments.of(own).index())?;
            }
            let facts = (self.facts)(cause);
            let facts = facts.iter().flat_map(|(heading, value)| [*heading, value]);
            write_list(page, "facts", facts.map(|text| texts.number(text)))?;
            close(page, "},");
        }
        close(page, "],");
        write_list(page, "texts", texts.in_order().into_iter().map(quoted))?;
        self.write_segments(page, lines)?;
        let marked = (0..self.dots.len()).filter(|&vertex| self.dots[vertex].stands_out);
        write_list(page, "marked", marked)?;
        write_list(page, "notable", self.notable.iter().map(|vertex| vertex.index()))?;
        let badge = |(cause, rank)| Some(format!(r#"[{},"{rank}"]"#, index(cause)?));
        write_list(page, "badges", self.badges().into_iter().filter_map(badge))?;
        write!(page, r#""usualSize":{usual}}}</script>"#)
    }

    fn write_segments(&self, page: &mut String, lines: &[Line]) -> fmt::Result {
        page.push_str(r#""segments":["#);
        if let Some(segments) = &self.common.segments {
            for segment in segments.ids() {
                let index = |&member: &Component| causes::index(self.common.network, member);
                let devices = segments.boundary(segment).iter();
                let devices = devices.map(|&(edge, end)| lines[edge.index()].near(end));
                page.push('{');
                write_list(page, "members", segments.members(segment).iter().filter_map(index))?;
                write_list(page, "devices", devices.map(|at| format!("[{at}]")))?;
                close(page, "},");
            }
        }
        close(page, "],");
        Ok(())
    }
}
