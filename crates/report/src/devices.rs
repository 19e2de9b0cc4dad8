//! Devices and segments in words.

use netrel_graph::{Component, Device, Network, SegmentId, Segments};

use crate::{
    names::Names,
    words::{count, list},
};

/// The most devices that are named for one segment.
const NAMED: usize = 6;

fn word(device: Device) -> &'static str {
    if device == Device::Tie { "open tie" } else { device.name() }
}

/// Such as `4 breakers and 22 fuses`.
pub(crate) fn inventory(network: &Network) -> String {
    let kinds = Device::ALL.iter().filter_map(|&kind| {
        let number = network.devices().filter(|&(.., device)| device == kind).count();
        (number > 0).then(|| count(number, word(kind), &format!("{}s", word(kind))))
    });
    list(&kinds.collect::<Vec<_>>())
}

/// A segment's number and size, and the devices around it.
pub(crate) fn describe(
    network: &Network,
    names: &Names<'_>,
    segments: &Segments,
    segment: SegmentId,
) -> [String; 2] {
    let (members, boundary) = (segments.members(segment), segments.boundary(segment));
    let links = members.partition_point(|member| matches!(member, Component::Edge(_)));
    let sizes = [(links, "link", "links"), (members.len() - links, "node", "nodes")];
    let sizes =
        sizes.into_iter().filter(|&(n, ..)| n > 0).map(|(n, one, many)| count(n, one, many));
    let mut devices: Vec<_> = (boundary.iter().take(NAMED))
        .map(|&(id, end)| {
            let edge = &network[id];
            let [at, other] =
                [edge.vertex(end), edge.vertex(end.other())].map(|v| names.in_sentence(v));
            let link = edge.title().unwrap_or_else(|| format!("the link to {other}"));
            format!("{} on {link} at {at}", edge.device(end).map_or("device", word))
        })
        .collect();
    devices.extend((boundary.len() > NAMED).then(|| format!("{} more", boundary.len() - NAMED)));
    let devices = if devices.is_empty() { "nothing".to_owned() } else { list(&devices) };
    [format!("no. {segment}, of {}", list(&sizes.collect::<Vec<_>>())), devices]
}
