//! What must hold for any input to a reader.

use std::collections::BTreeMap;

use netrel::{
    End, Network, Risk,
    io::{Format, ReadOptions, WriteError, read_bytes, write},
};

/// Keeps each run short, whatever a group in DOT expands to.
const MAX_COMPONENTS: usize = 500;
/// The same, whatever gzip or a sparse sheet unpacks to.
const MAX_BYTES: usize = 1 << 16;

/// Reading gives an error or a network, and every format that takes the network gives it back.
pub fn check_file(bytes: &[u8], options: ReadOptions) {
    let options = options.max_components(MAX_COMPONENTS).max_bytes(MAX_BYTES);
    check_reading(bytes, &options);
    check_reading(bytes, &options.one_way(true).keep_out_of_service(false).require_demands(true));
}

fn check_reading(bytes: &[u8], options: &ReadOptions) {
    match read_bytes(bytes, options) {
        Ok(loaded) => {
            let writable = Format::ALL.iter().filter(|format| format.is_writable());
            writable.for_each(|&format| check_round_trip(loaded.network(), format));
        }
        Err(error) => {
            assert!(!error.to_string().contains('\x1B'), "an escape reaches the terminal")
        }
    }
}

fn check_round_trip(network: &Network, format: Format) {
    let mut bytes = Vec::new();
    match write(network, format, &mut bytes) {
        Err(WriteError::Unrepresentable { .. }) => return,
        outcome => outcome.expect("memory can be written"),
    }
    let text = String::from_utf8_lossy(&bytes);
    let copy = read_bytes(&bytes, &ReadOptions::new().format(format));
    let copy = copy.unwrap_or_else(|error| panic!("{error}\n{text}")).into_network();
    if format == Format::EdgeList {
        assert_eq!(named_edges(&copy), named_edges(network), "{text}");
    } else if network.risks().len() > 1 {
        // Files number the risks as they first appear.
        assert_eq!(named_edges(&copy), named_edges(network), "{text}");
        assert_eq!(named_risks(&copy), named_risks(network), "{text}");
    } else {
        assert_eq!(&copy, network, "{text}");
    }
}

fn named_risks(network: &Network) -> BTreeMap<&str, &Risk> {
    network.risks().map(|(_, risk)| (risk.name(), risk)).collect()
}

/// The edges without the numbers of their ends, which an edge list does not keep.
fn named_edges(network: &Network) -> Vec<impl PartialEq + std::fmt::Debug> {
    let edges = network.edges().map(|(_, edge)| {
        let ends = [edge.source(), edge.target()].map(|end| network[end].name());
        let texts = [edge.name(), edge.kind(), edge.label()];
        let rates = [edge.fixed_failures_per_year(), edge.failures_per_km_year()];
        let devices = End::BOTH.map(|end| (edge.device(end), edge.switching_hours(end)));
        let amounts = (rates, edge.length_km(), edge.repair_hours(), devices);
        (ends, edge.is_directed(), texts, edge.probability(), edge.lifetime(), amounts)
    });
    edges.collect()
}
