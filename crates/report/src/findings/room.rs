//! Whether there is room for the map. It is settled before any of the map is made, since writing a
//! page cannot fail.

use std::hint::black_box;

use netrel_bdd::Limits;
use netrel_graph::{Cause, Component, Network};

use crate::{causes, layout};

/// More vertices and edges than this make a page that a browser struggles to open.
pub(crate) const MAX_COMPONENTS: usize = 200_000;
/// A small map fits into what the program may take outside the budget.
const FREE_BYTES: usize = 4 << 20;
/// What the marks and figures of a part or a device take, on the page and while it is written.
const PART_BYTES: usize = 512;
/// What it takes to list a part as a member of a risk.
const MEMBER_BYTES: usize = 16;
/// A growing page has up to twice the room that it has filled.
const SLACK: usize = 2;

// The layout's tables are freed before the page is written, so the same room serves both.
const _: () = assert!(layout::VERTEX_BYTES <= PART_BYTES);

/// Why a page has no map.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NoRoom {
    InBrowser,
    InMemory,
}

pub(super) fn for_map(network: &Network, limits: &Limits) -> Result<(), NoRoom> {
    if network.vertex_count() + network.edge_count() > MAX_COMPONENTS {
        return Err(NoRoom::InBrowser);
    }
    let allowed = limits.get_memory().saturating_add(FREE_BYTES);
    let needed = claims(network)
        .try_fold(0_usize, |sum, bytes| sum.checked_add(bytes).filter(|&needed| needed <= allowed));
    // The system may have less to give than the budget allows, as under `ulimit -v`.
    let is_granted = |bytes| black_box(&mut Vec::<u8>::new()).try_reserve_exact(bytes).is_ok();
    if needed.is_some_and(is_granted) { Ok(()) } else { Err(NoRoom::InMemory) }
}

/// The bytes that each part and each device adds to the map.
fn claims(network: &Network) -> impl Iterator<Item = usize> {
    let name = |cause: Cause| written_length(&network.describe(cause));
    let kind = |kind: Option<&str>| kind.map_or(0, written_length);
    let parts = causes::all(network).map(move |cause| match cause {
        // A vertex has a label on the map besides its name.
        Cause::Component(Component::Vertex(id)) => {
            SLACK * (2 * name(cause) + kind(network[id].kind()))
        }
        Cause::Component(Component::Edge(id)) => SLACK * (name(cause) + kind(network[id].kind())),
        Cause::Risk(id) => SLACK * name(cause) + MEMBER_BYTES * network[id].members().len(),
    });
    // The segments on both sides name a device, in texts that are also kept beside the page.
    let devices = network.devices().map(move |(edge, ..)| 2 * (SLACK + 1) * name(edge.into()));
    parts.chain(devices).map(|bytes| PART_BYTES + bytes)
}

/// At least the length of a text in the script's data, where an escape takes up to six bytes.
fn written_length(text: &str) -> usize {
    let is_escaped = |byte: &u8| matches!(byte, ..b' ' | b'"' | b'\\' | b'<');
    text.len() + 5 * text.bytes().filter(is_escaped).count()
}
