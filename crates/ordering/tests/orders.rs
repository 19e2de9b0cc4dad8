//! The built-in orders, and their measurement.
#![allow(clippy::unwrap_used)]

use netrel_graph::{EdgeId, Ends, Graph, VertexId, generate};
use netrel_ordering::{BeamSearch, FrontierProfile, Heuristic, Order, OrderRequest};
use proptest::{prelude::*, test_runner::RngSeed};

fn graph(edges: impl IntoIterator<Item = (usize, usize)>) -> Graph {
    Graph::new(
        1,
        edges
            .into_iter()
            .map(|(u, v)| Ends::new(VertexId::new(u), VertexId::new(v), false))
            .collect(),
    )
}

fn ordered(graph: &Graph, heuristic: &dyn Heuristic) -> Vec<EdgeId> {
    heuristic.order(&OrderRequest::new(graph, &[VertexId::new(0)]).unwrap())
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 300,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_order_lists_every_edge_and_is_measured_rightly(
        edges in prop::collection::vec((0..20usize, 0..20usize), 0..40),
        order in prop_oneof![Just(Order::Auto), prop::sample::select(Order::ALL)],
    ) {
        let graph = graph(edges.clone());
        let order = ordered(&graph, &order);
        let profile = FrontierProfile::new(&graph, &order).unwrap();
        let touches = |part: &[EdgeId], v| {
            part.iter().map(|edge| edges[edge.index()]).any(|(a, b)| a != b && (a == v || b == v))
        };
        for (step, &width) in profile.widths().iter().enumerate() {
            let (done, rest) = order.split_at(step + 1);
            prop_assert_eq!(width, (0..20).filter(|&v| touches(done, v) && touches(rest, v)).count());
        }
    }
}

#[test]
fn the_six_traversals_follow_their_rules() {
    // Vertex 0's successors 1, 2 and 3 have degrees 2, 3 and 1.
    let graph = graph([(0, 1), (0, 2), (0, 3), (1, 4), (2, 4), (2, 5)]);
    for (order, want) in [
        (Order::Dfs, [0, 3, 4, 1, 5, 2]),
        (Order::IdDfs, [2, 0, 3, 4, 5, 1]),
        (Order::DdDfs, [1, 4, 3, 0, 5, 2]),
        (Order::Bfs, [0, 1, 2, 3, 4, 5]),
        (Order::IdBfs, [2, 0, 1, 3, 5, 4]),
        (Order::DdBfs, [1, 0, 2, 4, 5, 3]),
    ] {
        assert_eq!(ordered(&graph, &order), want.map(EdgeId::new), "{order}");
    }
}

#[test]
fn the_search_finds_narrow_orders_however_the_vertices_are_numbered() {
    let shuffled = |count: usize, edges: Vec<(usize, usize)>| {
        graph(edges.into_iter().map(|(u, v)| (u * 7919 % count, v * 7919 % count)))
    };
    let strip = generate::grid(5, 400).unwrap();
    let strip = strip.edges().map(|(_, edge)| (edge.source().index(), edge.target().index()));
    let wheel = (1..20_000).flat_map(|v| [(0, v), (v, v % 19_999 + 1)]);
    let tree = (1..4095).map(|v| ((v - 1) / 2, v));
    for (graph, widest) in [
        (shuffled(2000, strip.collect()), 6),
        (shuffled(20_000, wheel.collect()), 4),
        (shuffled(4095, tree.collect()), 12),
    ] {
        let order = ordered(&graph, &BeamSearch::new().effort(1.0));
        assert!(FrontierProfile::new(&graph, &order).unwrap().max() <= widest);
    }
}
