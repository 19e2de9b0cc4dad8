//! Exact reliability.

use std::{
    sync::{
        Arc,
        atomic::{AtomicUsize, Ordering},
    },
    time::Duration,
};

use netrel_analysis::{AnalysisError, Method, Options, reliability};
use netrel_bdd::{Cancel, Limit, Limits};
use netrel_graph::{Network, Probability, VertexId, generate};
use netrel_ordering::Order;
use proptest::prelude::*;

use crate::support::{Case, assert_close, brute_force, cases, dense_cases, seeded, with_edges};

fn exact(network: &Network, terminals: &[VertexId], options: &Options) -> Probability {
    reliability(network, terminals, options).unwrap().exact().unwrap()
}

fn assert_every_way_is_right(case: &Case, order: Order) {
    let Case { network, terminals } = case;
    let (working, failing) = brute_force(network, terminals);
    let backwards: Vec<_> = network.edges().map(|(edge, _)| edge).collect();
    let listed = Options::new().edge_order(backwards.into_iter().rev());
    let rooted = Options::new().order(order).root(VertexId::new(network.vertex_count() - 1));
    for options in [Options::new(), Options::new().exact(true), listed, rooted] {
        for (&method, simplify) in
            Method::ALL.iter().flat_map(|method| [(method, true), (method, false)])
        {
            let answer =
                reliability(network, terminals, &options.clone().method(method).simplify(simplify))
                    .unwrap();
            assert_close(answer.exact().unwrap().p(), working);
            assert_close(answer.exact().unwrap().q(), failing);
            assert!(!answer.underflowed());
        }
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn no_method_order_or_simplification_changes_the_answer(
        case in cases(true),
        order in prop::sample::select(Order::ALL),
    ) {
        assert_every_way_is_right(&case, order);
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn networks_that_do_not_reduce_away_match_brute_force(
        case in dense_cases(),
        order in prop::sample::select(Order::ALL),
    ) {
        assert_every_way_is_right(&case, order);
    }
}

/// At p = 1/2 the reliability counts the connected labelled graphs (OEIS A001187).
#[test]
fn complete_graph_counts_connected_graphs() {
    let network = with_edges(generate::complete(10).unwrap(), 0.5);
    let value = exact(&network, &network.all_vertices(), &Options::new());
    assert_close(value.p(), 34_496_488_594_816.0 / 2f64.powi(45));
}

#[test]
fn shards_and_threads_change_no_bit() {
    let grid = with_edges(generate::grid(11, 11).unwrap(), 0.9);
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| exact(&grid, &grid.all_vertices(), &Options::new().exact(true)))
    };
    assert_close(on(1).p(), 0.908_736_661_887_984_4);
    assert_eq!(on(1), on(3));
}

#[test]
fn opposite_arcs_act_as_an_undirected_edge() {
    let grid = with_edges(generate::grid(5, 5).unwrap(), 0.8);
    let mut arcs = Network::new();
    for (_, edge) in grid.edges() {
        let [u, v] =
            [edge.source(), edge.target()].map(|end| arcs.ensure_vertex(grid[end].name()).unwrap());
        arcs.add_directed_edge(u, v).unwrap();
        arcs.add_directed_edge(v, u).unwrap();
    }
    let arcs = with_edges(arcs, 0.8);
    let names = ["12", "0", "24"];
    let want = exact(&grid, &grid.find_all(names).unwrap(), &Options::new());
    for simplify in [true, false] {
        let options = Options::new().exact(true).simplify(simplify);
        assert_close(exact(&arcs, &arcs.find_all(names).unwrap(), &options).q(), want.q());
    }
}

#[test]
fn underflow_is_told_apart_from_zero() {
    let chain = with_edges(generate::grid(1, 1200).unwrap(), 0.5);
    let answer = reliability(&chain, &chain.all_vertices(), &Options::new()).unwrap();
    assert!(answer.underflowed());
    assert_eq!(answer.reliability_text(), "above 0 but below 1e-300");

    let mut bundle = Network::from_edges([("a", "b"); 4]).unwrap();
    bundle.fill_edge_probabilities(Probability::from_q(1e-100).unwrap());
    assert!(reliability(&bundle, &bundle.all_vertices(), &Options::new()).unwrap().underflowed());
}

#[test]
fn long_networks_need_no_deep_stack() {
    let mut ring = generate::ring(100_000).unwrap();
    ring.fill_edge_probabilities(Probability::from_q(1e-20).unwrap());
    let ladder = with_edges(generate::grid(20_000, 2).unwrap(), 0.999);
    let work = move || {
        for options in
            [Options::new(), Options::new().simplify(false), Options::new().method(Method::Bdd)]
        {
            assert_close(exact(&ring, &ring.all_vertices(), &options).q(), 4_999_950_000.0 * 1e-40);
            let ends = [0, 39_999].map(VertexId::new);
            assert_close(
                exact(&ladder, &ends, &options).q(),
                exact(&ladder, &ends, &Options::new()).q(),
            );
        }
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

fn limit_reached(side: usize, limits: Limits) -> AnalysisError {
    let grid = with_edges(generate::grid(side, side).unwrap(), 0.9);
    reliability(&grid, &grid.all_vertices(), &Options::new().exact(true).limits(limits))
        .unwrap_err()
}

#[test]
fn each_limit_is_a_typed_error_that_says_how_far_the_work_got() {
    let AnalysisError::Limit(stop) = limit_reached(12, Limits::new().memory(1 << 20)) else {
        panic!()
    };
    assert_eq!(stop.limit(), Limit::Memory(1 << 20));
    assert!(stop.progress().done() > 0 && stop.progress().total() > Some(stop.progress().done()));

    let AnalysisError::Limit(stop) = limit_reached(12, Limits::new().time(Duration::ZERO)) else {
        panic!()
    };
    assert_eq!(stop.limit(), Limit::Time(Duration::ZERO));

    let (cancel, calls) = (Cancel::new(), Arc::new(AtomicUsize::new(0)));
    let (switch, counter) = (cancel.clone(), Arc::clone(&calls));
    let limits = Limits::new().cancel(cancel).on_progress(move |_| {
        counter.fetch_add(1, Ordering::Relaxed);
        switch.cancel();
    });
    let AnalysisError::Limit(stop) = limit_reached(12, limits) else { panic!() };
    assert_eq!((stop.limit(), calls.load(Ordering::Relaxed)), (Limit::Cancelled, 1));
}

#[test]
fn a_hopeless_exact_run_says_so() {
    assert!(matches!(
        limit_reached(26, Limits::new()),
        AnalysisError::TooWide { frontier: 25.., .. }
    ));
}

#[test]
fn bad_questions_are_refused() {
    let bare = generate::ring(3).unwrap();
    let ring = with_edges(bare.clone(), 0.9);
    let (all, options) = (ring.all_vertices(), Options::new());
    let error = |network, terminals, options: Options| {
        reliability(network, terminals, &options).unwrap_err()
    };
    assert_eq!(error(&ring, &[], options.clone()), AnalysisError::NoTerminals);
    assert!(matches!(
        error(&bare, &all, options.clone()),
        AnalysisError::MissingProbability { .. }
    ));
    let stranger = [VertexId::new(3)];
    assert!(matches!(error(&ring, &stranger, options.clone()), AnalysisError::Network(_)));
    assert!(matches!(error(&ring, &all, options.clone().edge_order([])), AnalysisError::Order(_)));
    assert!(matches!(
        error(&ring, &all, options.tolerance(f64::NAN)),
        AnalysisError::InvalidParameter { .. }
    ));
}
