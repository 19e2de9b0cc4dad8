//! The built-in orders, and their measurement.
#![allow(clippy::unwrap_used)]

use std::sync::Arc;

use netrel_graph::{EdgeId, Ends, Graph, VertexId, generate};
use netrel_ordering::{
    BeamSearch, Forecast, FrontierProfile, Heuristic, Order, OrderError, OrderRequest,
};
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

#[test]
fn boxed_and_shared_heuristics_are_heuristics() {
    let grid = generate::grid(4, 4).unwrap().graph();
    let (boxed, shared): (Box<dyn Heuristic>, Arc<dyn Heuristic>) =
        (Box::new(Order::Dfs), Arc::new(Order::Bfs));
    assert_eq!(ordered(&grid, &boxed), ordered(&grid, &Order::Dfs));
    assert_eq!(ordered(&grid, &shared), ordered(&grid, &Order::Bfs));
    assert_eq!([Heuristic::name(&boxed), Heuristic::name(&shared)], ["dfs", "bfs"]);
}

#[test]
fn orders_are_read_by_their_names() {
    for &order in Order::ALL {
        assert_eq!(format!("{order:?}").parse(), Ok(order));
        assert_eq!(order.to_string(), format!("{order:?}").to_lowercase());
    }
    assert!("best".parse::<Order>().unwrap_err().to_string().ends_with("dddfs, idbfs, ddbfs"));
}

#[test]
fn a_faulty_order_or_request_names_its_fault() {
    let path = graph([(0, 1), (1, 2)]);
    let fault = |order: &[usize]| {
        FrontierProfile::new(&path, &order.iter().copied().map(EdgeId::new).collect::<Vec<_>>())
            .unwrap_err()
    };
    assert_eq!(fault(&[0]), OrderError::MissingEdge(EdgeId::new(1)));
    assert_eq!(fault(&[1, 1]), OrderError::RepeatedEdge(EdgeId::new(1)));
    assert_eq!(fault(&[0, 2]), OrderError::UnknownEdge(EdgeId::new(2)));
    let stranger = VertexId::new(3);
    assert_eq!(
        OrderRequest::new(&path, &[stranger]).unwrap_err(),
        OrderError::UnknownVertex(stranger)
    );
    assert!(OrderRequest::new(&path, &[]).unwrap().with_root(stranger).is_err());
}

#[test]
fn a_traversal_starts_at_its_root() {
    let path = graph([(0, 1), (1, 2), (2, 3)]);
    let request = OrderRequest::new(&path, &[]).unwrap().with_root(VertexId::new(3)).unwrap();
    for &order in Order::ALL.iter().filter(|order| !matches!(order, Order::Auto | Order::Given)) {
        assert_eq!(order.order(&request), [2, 1, 0].map(EdgeId::new), "{order}");
    }
}

/// Row by row, the frontier of a strip is one row, which can be joined in a Catalan number of ways.
#[test]
fn the_forecast_of_a_planar_frontier_is_its_catalan_number() {
    for (columns, catalan) in [(4, 14.0), (6, 132.0), (9, 4862.0)] {
        let strip = generate::grid(30, columns).unwrap().graph();
        let all: Vec<_> = strip.vertices().collect();
        let request = OrderRequest::new(&strip, &all).unwrap();
        let order = Order::Given.order(&request);
        assert_eq!(FrontierProfile::new(&strip, &order).unwrap().max(), columns);
        let peak = Forecast::new(&request, &order).unwrap().peak_states();
        assert!((peak / catalan - 1.0).abs() < 1e-12, "{peak} for {columns} columns");
    }
}

#[test]
fn more_effort_does_no_harm_and_a_stopped_search_still_gives_an_order() {
    let tangle =
        graph((0..120).map(|edge| {
            (edge % 60, if edge < 60 { edge + 1 } else { edge * edge * edge / 7 } % 60)
        }));
    let all: Vec<_> = tangle.vertices().collect();
    let request = OrderRequest::new(&tangle, &all).unwrap();
    let states = |order: &[EdgeId]| Forecast::new(&request, order).unwrap().total_states();
    let (greedy, search) =
        (BeamSearch::new().effort(0.0).order(&request), BeamSearch::new().max_states(4096));
    assert!(states(&search.order(&request)) < states(&greedy));
    assert_eq!(search.order(&request), search.order(&request));
    assert_eq!(search.order(&request.with_stop(&|| true)), greedy);
}
