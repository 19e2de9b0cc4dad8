//! Edge expansion and node expansion.

use std::{collections::HashSet, time::Duration};

use netrel_analysis::{AnalysisError, Expansion, Options, expand};
use netrel_bdd::{Limit, Limits};
use netrel_graph::{EdgeId, Network, Probability, VertexId, generate};
use netrel_ordering::Order;
use proptest::prelude::*;

use crate::support::{Case, Up, assert_close, brute_force, cases, seeded, with_edges};

fn pruned(expansion: Expansion, [unreachable, degree_one, blocks]: [bool; 3]) -> Expansion {
    expansion
        .prune_unreachable(unreachable)
        .prune_degree_one(degree_one)
        .prune_dangling_blocks(blocks)
}

fn grid(rows: usize, columns: usize) -> Network {
    with_edges(generate::grid(rows, columns).unwrap(), 0.9)
}

fn ids<const N: usize>(indices: [usize; N]) -> [VertexId; N] {
    indices.map(VertexId::new)
}

/// The size of the reduced diagram over the edges in their given order, from the truth table.
fn diagram_size(network: &Network, terminals: &[VertexId]) -> usize {
    let edges = network.edge_count() as u32;
    // The first edge is the highest bit of a row, so that each subfunction is a run of rows.
    let up = |row: u64| Up { edges: row.reverse_bits().unbounded_shr(64 - edges), vertices: !0 };
    let table: Vec<_> = (0..1 << edges).map(|row| up(row).connects(network, terminals)).collect();
    let level = |half: usize| {
        let tests = table.chunks(2 * half).filter(|rows| rows[..half] != rows[half..]);
        tests.collect::<HashSet<_>>().len()
    };
    (0..edges).map(|bit| level(1 << bit)).sum()
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn every_variant_agrees_with_brute_force(
        Case { network, terminals } in cases(true),
        order in prop::sample::select(Order::ALL),
        simplify: bool,
    ) {
        let (working, failed) = brute_force(&network, &terminals);
        let options = Options::new().order(order).simplify(simplify);
        for kind in [Expansion::edge(), Expansion::node()] {
            for switches in (0..8).map(|bits| [1, 2, 4].map(|bit| bits & bit != 0)) {
                let result = expand(&network, &terminals, pruned(kind, switches), &options)?;
                assert_close(result.value().p(), working);
                assert_close(result.value().q(), failed);
                prop_assert!(!result.underflowed());
            }
        }
    }

    #[test]
    fn the_diagram_has_the_size_that_its_order_implies(
        Case { mut network, terminals } in cases(true),
        simplify: bool,
    ) {
        for edge in (0..network.edge_count()).map(EdgeId::new) {
            network.set_probability(edge, Probability::from_p(0.5)?)?;
        }
        for vertex in network.all_vertices() {
            network.set_probability(vertex, Probability::ONE)?;
        }
        let options = Options::new().order(Order::Given).simplify(simplify);
        let result = expand(&network, &terminals, Expansion::edge(), &options)?;
        prop_assert_eq!(result.bdd_nodes(), diagram_size(&network, &terminals));
    }
}

#[test]
fn the_prunings_save_the_shares_that_chen_mo_and_pan_publish() {
    for (columns, reliability, published) in [
        (5, 0.996_517_666_56, ["20.00", "66.25"]),
        (6, 0.996_695_264_01, ["31.17", "76.11"]),
        (8, 0.996_888_155_93, ["49.46", "91.37"]),
        (9, 0.996_904_785_15, ["54.30", "94.83"]),
        (10, 0.996_906_391_11, ["61.21", "97.11"]),
        (12, 0.996_908_152_33, ["70.67", "99.08"]),
    ] {
        let (network, options) = (grid(3, columns), Options::new().order(Order::Bfs));
        let middle = 3 * columns / 2;
        let [none, unreachable, degree_one, blocks] = [0, 1, 2, 3].map(|level| {
            let expansion = pruned(Expansion::edge(), [level > 0, level > 1, level > 2]);
            let result = expand(&network, &ids([middle - 1, middle + 1]), expansion, &options);
            let result = result.unwrap();
            assert_close(result.value().p(), reliability);
            result.subnetworks() as f64
        });
        let saved = |left: f64| format!("{:.2}", 100.0 * (none - left) / none);
        assert_eq!([unreachable, degree_one].map(saved), published);
        assert!(blocks < degree_one || columns == 5);
    }
}

#[test]
fn node_expansion_solves_a_long_ladder_and_failing_vertices() {
    let solve = |network, target| {
        expand(network, &ids([0, target]), Expansion::node(), &Options::new()).unwrap()
    };
    let (ladder, mut square) = (grid(100, 2), grid(5, 5));
    square.fill_vertex_probabilities(Probability::from_p(0.9).unwrap());
    assert_close(solve(&ladder, 199).value().p(), 0.304_293_178_204_418_15);
    assert_close(solve(&square, 24).value().p(), 0.711_988_285_578_568_9);
}

#[test]
fn node_expansion_is_breadth_first_unless_told_otherwise() {
    let network = grid(3, 6);
    let run = |order| {
        expand(&network, &ids([0, 17]), Expansion::node(), &Options::new().order(order)).unwrap()
    };
    assert_eq!(run(Order::Auto), run(Order::Bfs));
    assert!(run(Order::Given).bdd_nodes() > run(Order::Bfs).bdd_nodes());
}

#[test]
fn a_long_path_needs_no_call_stack_and_its_underflow_is_reported() {
    let (path, ends) = (grid(1, 20_000), ids([0, 19_999]));
    let unpruned = pruned(Expansion::edge(), [false; 3]);
    let result = expand(&path, &ends, unpruned, &Options::new().order(Order::Given)).unwrap();
    assert_eq!((result.subnetworks(), result.bdd_nodes()), (19_999, 19_999));
    assert!(result.underflowed());
}

#[test]
fn dead_nodes_make_room_in_a_small_budget() {
    const MEMORY: usize = 1 << 20;
    let network = grid(3, 10);
    let run = |limits| {
        let options = Options::new().order(Order::Bfs).limits(limits);
        expand(&network, &network.all_vertices(), Expansion::edge(), &options).unwrap()
    };
    let (roomy, tight) = (run(Limits::new()), run(Limits::new().memory(MEMORY)));
    assert!(roomy.created_nodes() * 24 > MEMORY as u64);
    assert_eq!(tight.value().q(), roomy.value().q());
    assert_eq!(tight.bdd_nodes(), roomy.bdd_nodes());
}

#[test]
fn limits_stop_the_work() {
    let brief = Duration::from_millis(20);
    // With perfect edges the manager has nothing to do, and only the table grows.
    for p in [0.9, 1.0] {
        let network = with_edges(generate::grid(12, 12).unwrap(), p);
        for (limits, want) in [
            (Limits::new().memory(1 << 17), Limit::Memory(1 << 17)),
            (Limits::new().time(brief), Limit::Time(brief)),
        ] {
            let options = Options::new().limits(limits);
            let result = expand(&network, &ids([0, 143]), Expansion::node(), &options);
            assert!(matches!(result, Err(AnalysisError::Limit(error)) if error.limit() == want));
        }
    }
}

#[test]
fn bad_questions_are_refused() {
    let run = |network: &Network, terminals: &[VertexId]| {
        expand(network, terminals, Expansion::edge(), &Options::new()).unwrap_err()
    };
    assert_eq!(run(&grid(2, 2), &[]), AnalysisError::NoTerminals);
    assert!(matches!(run(&grid(2, 2), &ids([0, 4])), AnalysisError::Network(_)));
    let bare = generate::grid(2, 2).unwrap();
    assert!(matches!(run(&bare, &ids([0, 3])), AnalysisError::MissingProbability { .. }));
}
