//! Blocks and the valid subnetwork against their definitions.
#![allow(clippy::unwrap_used)]

use netrel_graph::{Network, VertexId, generate, simplify};
use proptest::{prelude::*, test_runner::RngSeed};

/// The vertices, one bit each, that `start` reaches over the edges in `up`.
fn reached(edges: &[(usize, usize)], up: impl Fn(usize) -> bool, start: usize) -> u32 {
    let mut reached = 1 << start;
    for _ in 0..edges.len() {
        for (_, &(u, v)) in edges.iter().enumerate().filter(|&(index, _)| up(index)) {
            if reached & (1 << u | 1 << v) != 0 {
                reached |= 1 << u | 1 << v;
            }
        }
    }
    reached
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 600,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn simplification_matches_its_definition(
        edges in prop::collection::vec((0..7usize, 0..7usize), 0..11),
        terminals in prop::collection::vec(0..7usize, 1..4),
    ) {
        let mut network = Network::new();
        let ids: Vec<_> = (0..7).map(|v| network.add_vertex(&v.to_string()).unwrap()).collect();
        for &(u, v) in &edges {
            network.add_edge(ids[u], ids[v]).unwrap();
        }
        let found = simplify(&network, &terminals.iter().map(|&t| ids[t]).collect::<Vec<_>>()).unwrap();

        let wanted = terminals.iter().fold(0, |all, terminal| all | 1 << terminal);
        let connects = |set: u32| reached(&edges, |e| set >> e & 1 == 1, terminals[0]) & wanted == wanted;
        let is_minimal = |set: u32| (0..edges.len()).all(|e| set >> e & 1 == 0 || !connects(set ^ 1 << e));
        let trees = (0..1 << edges.len()).filter(|&set| connects(set) && is_minimal(set));
        let valid = found.valid().edges().iter().map(|edge| 1 << edge.index()).sum::<u32>();
        prop_assert_eq!(valid, trees.fold(0, |all, tree| all | tree));

        let splits = |&v: &usize| {
            let rest = reached(&edges, |_| true, v) ^ 1 << v;
            let avoids = |e: usize| edges[e].0 != v && edges[e].1 != v;
            rest != 0 && reached(&edges, avoids, rest.trailing_zeros() as usize) != rest
        };
        let articulation: Vec<_> = (0..7).filter(splits).map(VertexId::new).collect();
        prop_assert_eq!(found.articulation_vertices(), articulation);

        let part = found.valid().to_network(&network).unwrap();
        prop_assert_eq!(part.vertex_count() + found.redundant_vertices().len(), 7);
        for ((_, edge), &original) in part.edges().zip(found.valid().edges()) {
            prop_assert_eq!(part[edge.source()].name(), network[network[original].source()].name());
        }
    }
}

#[test]
fn a_long_path_needs_no_deep_stack() {
    let path = generate::grid(1, 300_000).unwrap();
    let found = simplify(&path, &[10, 200_010].map(VertexId::new)).unwrap();
    assert_eq!(
        (found.valid().edges().len(), found.articulation_vertices().len()),
        (200_000, 299_998)
    );
}
