//! The pages that several checks look at.

use netrel_analysis::Options;
use netrel_graph::{EdgeId, Network, Probability, VertexId, generate};

pub(crate) fn of_supply(network: &Network) -> String {
    let report = netrel_report::supply_report(network, &[VertexId::new(0)], &Options::new());
    report.unwrap().to_html("Supply")
}

pub(crate) fn of_all(network: &Network, title: &str) -> String {
    let report = netrel_report::report(network, &network.all_vertices(), &Options::new());
    report.unwrap().to_html(title)
}

/// A grid of streets with the vertices 0 to 99. No two links are equally likely to fail.
pub(crate) fn town() -> String {
    let mut streets = generate::grid(4, 25).unwrap();
    for edge in 0..streets.edge_count() {
        let chance = Probability::from_q(1e-3 + 1e-5 * edge as f64).unwrap();
        streets.set_probability(EdgeId::new(edge), chance).unwrap();
    }
    of_supply(&streets)
}

/// A square grid that is crowded on a phone, with terminals in its middle.
pub(crate) fn mesh() -> String {
    let mut mesh = generate::grid(8, 8).unwrap();
    for edge in 0..mesh.edge_count() {
        let chance = Probability::from_q(1e-5 + 1e-7 * edge as f64).unwrap();
        mesh.set_probability(EdgeId::new(edge), chance).unwrap();
    }
    let ends = [27, 36].map(VertexId::new);
    netrel_report::report(&mesh, &ends, &Options::new()).unwrap().to_html("Mesh")
}

/// A ring of cities, two of whose fibres lie in one duct.
pub(crate) fn fibres() -> String {
    let cities = ["Lisbon", "Madrid", "Paris", "Zürich", "A+", "Lisbon"];
    let mut ring = Network::from_edges(cities.windows(2).map(|ends| (ends[0], ends[1]))).unwrap();
    ring.fill_edge_probabilities("0.999".parse().unwrap());
    ring.set_edge_name(EdgeId::new(1), "LINK-3180").unwrap();
    ring.set_edge_name(EdgeId::new(2), "LINK-318").unwrap();
    let duct = ring.ensure_risk("<b>Bridge").unwrap();
    for edge in [0, 2] {
        ring.add_to_risk(duct, EdgeId::new(edge)).unwrap();
    }
    ring.set_risk_probability(duct, "0.999".parse().unwrap()).unwrap();
    of_all(&ring, "Fibres")
}
