//! Which segment each part lies in, and which devices isolate it.

use netrel::{Cause, Component, Device, Network, SegmentId, Segments};
use serde_json::{Value, json};

use super::{Table, count};

/// What [`Isolation::cells`] adds to a row of a CSV file.
const COLUMNS: [&str; 2] = ["segment", "isolated_by"];
/// The most devices that a summary and a CSV file name for one segment. JSON has them all.
const IN_SUMMARY: usize = 6;
const IN_SHEET: usize = 30;

/// A network's segments, if it has devices. If not, it has nothing to say.
pub(crate) struct Isolation<'a> {
    network: &'a Network,
    segments: Option<Segments>,
}

impl<'a> Isolation<'a> {
    pub(crate) fn new(network: &'a Network) -> Self {
        Self { network, segments: network.has_devices().then(|| Segments::new(network)) }
    }

    pub(crate) fn segment_count(&self) -> usize {
        let each_alone = self.network.vertex_count() + self.network.edge_count();
        self.segments.as_ref().map_or(each_alone, Segments::count)
    }

    /// Such as `4 breakers, 22 fuses, which make 27 segments`.
    pub(crate) fn inventory(&self) -> Option<String> {
        let segments = count(self.segments.as_ref()?.count(), "segment", "segments");
        let kinds = Device::ALL.iter().filter_map(|&kind| {
            let number = self.network.devices().filter(|&(.., device)| device == kind).count();
            (number > 0).then(|| count(number, word(kind), &format!("{}s", word(kind))))
        });
        Some(format!("{}, which make {segments}", kinds.collect::<Vec<_>>().join(", ")))
    }

    fn segment(&self, cause: Cause) -> Option<SegmentId> {
        match cause {
            Cause::Component(component) => Some(self.segments.as_ref()?.of(component)),
            Cause::Risk(_) => None,
        }
    }

    /// The segment's number, for a cell of a summary.
    pub(crate) fn number(&self, cause: Cause) -> String {
        self.segment(cause).map(|segment| segment.to_string()).unwrap_or_default()
    }

    pub(crate) fn columns(&self) -> &'static [&'static str] {
        if self.segments.is_some() { &COLUMNS } else { &[] }
    }

    pub(crate) fn cells(&self, cause: Cause) -> Value {
        self.segment(cause).map_or(Value::Null, |segment| {
            json!({ "segment": segment.index(), "isolated_by": self.devices(segment, IN_SHEET) })
        })
    }

    /// The segments of the parts that a summary has `listed`, if there are any.
    pub(crate) fn table(&self, listed: impl Iterator<Item = Cause>) -> Option<Table> {
        let segments = self.segments.as_ref()?;
        let mut shown: Vec<_> = listed.filter_map(|cause| self.segment(cause)).collect();
        shown.sort_unstable();
        shown.dedup();
        let rows = shown.iter().map(|&segment| {
            let members = segments.members(segment);
            let edges = members.iter().filter(|own| matches!(own, Component::Edge(_))).count();
            let [edges, vertices] = [edges, members.len() - edges].map(|size| size.to_string());
            [segment.to_string(), edges, vertices, self.devices(segment, IN_SUMMARY)]
        });
        (!shown.is_empty())
            .then(|| Table::new(["Segment", "Edges", "Vertices", "Isolated by"], rows))
    }

    /// The first few devices around a segment, in words.
    fn devices(&self, segment: SegmentId, most: usize) -> String {
        let all = self.segments.as_ref().map_or(&[][..], |segments| segments.boundary(segment));
        let named = all.iter().take(most).map(|&(id, end)| {
            let edge = &self.network[id];
            let name = edge.name().map_or_else(|| Component::Edge(id).to_string(), str::to_owned);
            let at = self.network[edge.vertex(end)].name();
            format!("{} on {name} at {at}", edge.device(end).map_or("device", word))
        });
        let named = named.collect::<Vec<_>>().join(", ");
        match all.len().saturating_sub(most) {
            _ if all.is_empty() => "nothing".to_owned(),
            0 => named,
            more => format!("{named} and {more} more"),
        }
    }
}

fn word(device: Device) -> &'static str {
    if device == Device::Tie { "open tie" } else { device.name() }
}
