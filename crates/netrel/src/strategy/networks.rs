//! Networks of any shape, with every kind of corner.

use proptest::{collection::vec, option, prelude::*, sample::Index};

use crate::{Network, NetworkError, Probability, Scenario, VertexId};

/// Mostly ordinary probabilities, with both certainties and both rare ends, down to 1e-18.
pub fn probabilities() -> impl Strategy<Value = Probability> + Clone {
    let small = prop_oneof![
        12 => (1..=500).prop_map(|n| f64::from(501 - n) / 1000.0),
        2 => Just(0.0),
        3 => (4..=18).prop_map(|digits| 0.1f64.powi(digits)),
    ];
    (small, prop::bool::weighted(0.25)).prop_filter_map(
        "a number from 0 to 1",
        |(small, mostly_down)| {
            if mostly_down { Probability::from_p(small) } else { Probability::from_q(small) }.ok()
        },
    )
}

/// Undirected networks of at least one vertex and at most these sizes.
///
/// Every edge has a probability, and so do some vertices. There may be self-loops, parallel edges
/// and several components. Vertices are named by their index.
pub fn networks(max_vertices: usize, max_edges: usize) -> impl Strategy<Value = Network> + Clone {
    networks_with(max_vertices, max_edges, Just(false))
}

/// As [`networks`], with about half of the edges directed.
pub fn directed_networks(
    max_vertices: usize,
    max_edges: usize,
) -> impl Strategy<Value = Network> + Clone {
    networks_with(max_vertices, max_edges, any::<bool>())
}

/// Adds one or more distinct terminals to each network. One without vertices gets none.
pub fn with_terminals(
    networks: impl Strategy<Value = Network>,
) -> impl Strategy<Value = (Network, Vec<VertexId>)> {
    // Picks that are independent of the network let both shrink, as a flat map would not.
    (networks, vec(any::<Index>(), 1..=4), prop::bool::weighted(0.25)).prop_map(
        |(network, picks, all)| {
            let mut others = network.all_vertices();
            let mut terminals = Vec::new();
            for pick in picks.iter().take(others.len()) {
                terminals.push(others.remove(pick.index(others.len())));
            }
            terminals.extend(others.into_iter().filter(|_| all));
            (network, terminals)
        },
    )
}

/// Scenarios for one network, with [`probabilities`] for all its edges and vertices.
pub fn scenarios(network: &Network) -> impl Strategy<Value = Scenario> + Clone + use<> {
    let blank = Scenario::uniform(network, Probability::ONE, Probability::ONE);
    let [edges, vertices] =
        [network.edge_count(), network.vertex_count()].map(|len| vec(probabilities(), len));
    (edges, vertices).prop_map(move |(edges, vertices)| {
        let mut scenario = blank.clone();
        scenario.edges_mut().copy_from_slice(&edges);
        scenario.vertices_mut().copy_from_slice(&vertices);
        scenario
    })
}

/// An edge's ends, whether it is directed, and its probability.
type Link = ([Index; 2], bool, Probability);

fn networks_with(
    max_vertices: usize,
    max_edges: usize,
    directed: impl Strategy<Value = bool> + Clone,
) -> impl Strategy<Value = Network> + Clone {
    let vertices = vec(option::weighted(0.3, probabilities()), 1..=max_vertices.max(1));
    let links = vec((any::<[Index; 2]>(), directed, probabilities()), 0..=max_edges);
    (vertices, links)
        .prop_filter_map("a network", |(vertices, links)| build(&vertices, &links).ok())
}

fn build(vertices: &[Option<Probability>], links: &[Link]) -> Result<Network, NetworkError> {
    let mut network = Network::new();
    for (index, &probability) in vertices.iter().enumerate() {
        let vertex = network.add_vertex(&index.to_string())?;
        probability.map_or(Ok(()), |probability| network.set_probability(vertex, probability))?;
    }
    for &(ends, directed, probability) in links {
        let [from, to] = ends.map(|end| VertexId::new(end.index(vertices.len())));
        let add = if directed { Network::add_directed_edge } else { Network::add_edge };
        let edge = add(&mut network, from, to)?;
        network.set_probability(edge, probability)?;
    }
    Ok(network)
}
