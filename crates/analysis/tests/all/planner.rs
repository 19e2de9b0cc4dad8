//! The tree, the sweep and contraction, held against one another.

use std::cell::Cell;

use netrel_analysis::{
    Algorithm, AnalysisError, Method, Model, Options, Reliability, Scenario, Workspace, importance,
    reliability,
};
use netrel_bdd::{Cancel, Limit, Limits};
use netrel_graph::{Component, Network, Probability, VertexId, generate};
use netrel_ordering::Order;
use proptest::{prelude::*, test_runner::TestRunner};

use crate::{
    bounds::assert_encloses,
    support::{
        Case, assert_close, brute_force, cases, dense_cases, medium_cases, probability, seeded,
        with_edges,
    },
};

fn by_sweep(network: &Network, terminals: &[VertexId]) -> (f64, f64) {
    let options = Options::new().method(Method::Sweep).exact(true);
    let value = reliability(network, terminals, &options).unwrap().exact().unwrap();
    (value.p(), value.q())
}

/// Answers from thresholds and contractions that are coarse enough to matter.
fn rough_answers(network: &Network, terminals: &[VertexId]) -> Vec<Reliability> {
    let mut answers = Vec::new();
    for method in [Method::Auto, Method::Sweep, Method::Tree] {
        for (tolerance, rows) in [(0.9, 1), (0.9, 6), (0.1, 3), (1e-3, 12), (0.0, 5)] {
            let options = Options::new().method(method).tolerance(tolerance).max_states(rows);
            answers.push(reliability(network, terminals, &options).unwrap());
        }
    }
    answers
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn the_tree_and_the_sweep_agree(Case { network, terminals } in medium_cases(3), simplify: bool) {
        let (working, failing) = by_sweep(&network, &terminals);
        let options = Options::new().method(Method::Tree).exact(true).simplify(simplify);
        let answer = reliability(&network, &terminals, &options).unwrap();
        assert_close(answer.exact().unwrap().p(), working);
        assert_close(answer.exact().unwrap().q(), failing);
        prop_assert!(simplify || answer.approach().algorithm() == Algorithm::Tree);
    }

    #[test]
    fn rough_bounds_hold_brute_force(Case { network, terminals } in prop_oneof![cases(true), dense_cases()]) {
        let truth = brute_force(&network, &terminals);
        for answer in rough_answers(&network, &terminals) {
            assert_encloses(&answer, truth);
        }
    }
}

#[test]
fn rough_bounds_hold_the_exact_sweep() {
    let contracted = Cell::new(0);
    let outcome =
        TestRunner::new(seeded(100)).run(&medium_cases(3), |Case { network, terminals }| {
            let truth = by_sweep(&network, &terminals);
            for answer in rough_answers(&network, &terminals) {
                assert_encloses(&answer, truth);
                contracted.set(contracted.get() + usize::from(answer.approach().merges() > 0));
            }
            Ok(())
        });
    outcome.unwrap();
    assert!(contracted.get() > 300, "only {contracted:?} answers came from a contraction");
}

proptest! {
    #![proptest_config(seeded(60))]

    /// A measure may be off by the undecided mass over the chance of the state that it asks about.
    #[test]
    fn importance_from_the_tree_matches_the_diagram(Case { network, terminals } in medium_cases(3)) {
        let exact = importance(&network, &terminals, &Options::new().exact(true)).unwrap();
        for tolerance in [1e-3, 1e-12] {
            let options = Options::new().method(Method::Tree).tolerance(tolerance);
            let found = importance(&network, &terminals, &options).unwrap();
            let undecided = found.undecided().unwrap();
            prop_assert!((-1e-14..=undecided + 1e-14).contains(&(exact.value().q() - found.value().q())));
            let pairs = found.edges().iter().zip(exact.edges()).chain(found.vertices().iter().zip(exact.vertices()));
            for (found, exact) in pairs {
                prop_assert!((found.birnbaum() - exact.birnbaum()).abs() <= 1e3 * undecided + 1e-13);
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    /// Long chords make frontiers wide, so that the code for large states runs.
    #[test]
    fn every_engine_agrees_on_wider_networks(
        Case { network, terminals } in medium_cases(4),
        order in prop::sample::select(Order::ALL),
    ) {
        let truth = by_sweep(&network, &terminals);
        let model = Model::new(&network, &terminals, &Options::new())?;
        let exact = |method| reliability(&network, &terminals, &Options::new().method(method).exact(true)).unwrap().exact().unwrap();
        for value in [
            exact(Method::Auto),
            exact(Method::Bdd),
            model.evaluate(&Scenario::of(&network)?, &mut Workspace::new())?,
            importance(&network, &terminals, &Options::new().exact(true))?.value(),
        ] {
            assert_close(value.p(), truth.0);
            assert_close(value.q(), truth.1);
        }
        let poor_order = Options::new().order(order).simplify(false).max_states(500);
        assert_encloses(&reliability(&network, &terminals, &poor_order)?, truth);
    }

    #[test]
    fn a_tracker_follows_any_changes(
        Case { network, terminals } in prop_oneof![cases(true), medium_cases(3)],
        changes in prop::collection::vec((any::<prop::sample::Index>(), probability(), any::<bool>()), 40),
    ) {
        let (model, mut workspace) = (Model::new(&network, &terminals, &Options::new())?, Workspace::new());
        let mut tracker = model.track(Scenario::of(&network)?)?;
        let edges = network.edges().map(|(edge, _)| Component::from(edge));
        let components: Vec<_> = edges.chain(network.all_vertices().into_iter().map(Component::from)).collect();
        for (index, chance, commit) in changes {
            let (component, mut scenario) = (*index.get(&components), tracker.scenario().clone());
            scenario.set(component, chance)?;
            let got = if commit { tracker.set(component, chance)? } else { tracker.what_if(component, chance)? };
            let want = model.evaluate(&scenario, &mut workspace)?;
            assert_close(got.p(), want.p());
            assert_close(got.q(), want.q());
            prop_assert!(!commit || tracker.scenario().edges() == scenario.edges() && tracker.value() == got);
        }
        prop_assert!(tracker.set(VertexId::new(99), Probability::ONE).is_err());
    }
}

#[test]
fn methods_are_read_by_their_names() {
    for &method in Method::ALL {
        assert_eq!(method.to_string().to_uppercase().parse(), Ok(method));
    }
    assert!("fast".parse::<Method>().unwrap_err().to_string().contains("one of auto, sweep, tree"));
}

fn rarely_failing_grid(side: usize) -> (Network, [VertexId; 2]) {
    (with_edges(generate::grid(side, side).unwrap(), 0.99), [0, side * side - 1].map(VertexId::new))
}

#[test]
fn threads_change_no_bit_of_the_tree() {
    let (grid, corners) = rarely_failing_grid(16);
    let options = Options::new().method(Method::Tree).tolerance(1e-6);
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| reliability(&grid, &corners, &options).unwrap())
    };
    let alone = on(1);
    assert!(alone.states() > 1 << 19 && alone.relative_gap() <= 1e-6);
    assert_eq!(alone, on(3));
}

#[test]
fn the_tree_keeps_to_memory_and_cancellation() {
    let (grid, corners) = rarely_failing_grid(20);
    let tree = Options::new().method(Method::Tree);
    let small =
        reliability(&grid, &corners, &tree.clone().limits(Limits::new().memory(1 << 20))).unwrap();
    assert_eq!(small.stopped().unwrap().limit(), Limit::Memory(1 << 20));

    let cancel = Cancel::new();
    let limits = Limits::new().cancel(cancel.clone()).on_progress(move |progress| {
        if progress.stage() == "joining tables" && progress.bounds().is_some() {
            cancel.cancel();
        }
    });
    let cancelled = reliability(&grid, &corners, &tree.tolerance(0.0).limits(limits)).unwrap();
    assert_eq!(cancelled.stopped().unwrap().limit(), Limit::Cancelled);
    for answer in [small, cancelled] {
        assert!(
            answer.unreliability_bounds().contains(2.040_309_46e-4) && answer.relative_gap() < 0.5,
            "{answer}"
        );
    }
}

#[test]
fn a_bag_too_wide_for_the_tree_goes_to_the_sweep() {
    let mut clique = generate::complete(70).unwrap();
    clique.fill_edge_probabilities(Probability::from_p(0.01).unwrap());
    let options = Options::new().method(Method::Tree).max_states(16);
    let answer = reliability(&clique, &[0, 1].map(VertexId::new), &options).unwrap();
    assert_eq!(answer.approach().algorithm(), Algorithm::Sweep);
}

/// Each vertex of a complete binary tree, doubled, with both copies linked to both of its parent's.
#[test]
fn a_network_that_branches_is_solved_exactly_by_the_tree() {
    let links =
        (2..1024).flat_map(|v: usize| [0, 1, 2, 3].map(|i| [2 * v + i % 2, v / 2 * 2 + i / 2]));
    let names: Vec<_> = links.map(|ends| ends.map(|end| end.to_string())).collect();
    let network =
        with_edges(Network::from_edges(names.iter().map(|[u, v]| (&**u, &**v))).unwrap(), 0.99);
    let answer = reliability(&network, &network.all_vertices(), &Options::new()).unwrap();
    assert!(answer.exact().is_some());
    assert_eq!(answer.approach().algorithm(), Algorithm::Tree);
}

#[test]
fn an_answer_says_how_it_was_reached() {
    let grid = with_edges(generate::grid(4, 4).unwrap(), 0.9);
    let approach = |options: Options| {
        reliability(&grid, &grid.all_vertices(), &options).unwrap().approach().clone()
    };
    let given = approach(Options::new().order(Order::Given).simplify(false));
    assert_eq!(given.to_string(), format!("sweep of width {} in given order", given.width()));
    assert!(given.edge_order().iter().copied().eq(grid.edges().map(|(edge, _)| edge)));

    let mut by_tree =
        approach(Options::new().method(Method::Tree).simplify(false)).edge_order().to_vec();
    by_tree.sort_unstable();
    assert_eq!(by_tree, given.edge_order());

    let ring = with_edges(generate::ring(9).unwrap(), 0.9);
    let reduced = reliability(&ring, &ring.all_vertices(), &Options::new()).unwrap();
    assert_eq!(
        (reduced.approach().algorithm(), reduced.approach().order_name()),
        (Algorithm::Reduction, None)
    );
}

/// Only the exact sweep of this grid holds so many states, so the limit falls inside it.
#[test]
fn a_limit_inside_an_exact_sweep_leaves_close_bounds() {
    let grid = with_edges(generate::grid(13, 12).unwrap(), 0.999);
    // The dense sweep is over sooner, and so spends less on bounds beforehand.
    for (method, gap) in [(Method::Sweep, 1e-6), (Method::Auto, 1e-3)] {
        let cancel = Cancel::new();
        let limits = Limits::new().cancel(cancel.clone()).on_progress(move |progress| {
            if progress.states() > 20_000 {
                cancel.cancel();
            }
        });
        let options = Options::new().method(method).tolerance(0.0).limits(limits);
        let answer = reliability(&grid, &grid.all_vertices(), &options).unwrap();
        assert!(answer.relative_gap() < gap, "{answer}");
    }
}

/// A triangular lattice whose vertices and edges come in no order.
fn shuffled_lattice(side: usize) -> Network {
    let reaches = |at: usize| {
        [1, side, side + 1].into_iter().filter(move |&step| step == side || at % side + 1 < side)
    };
    let ends = (0..side * side).flat_map(|at| reaches(at).map(move |step| (at, at + step)));
    let mut ends: Vec<_> = ends.filter(|own| own.1 < side * side).collect();
    ends.sort_by_key(|(a, b)| (a * 7919 + b * 104_729) % 1009);
    with_edges(
        Network::from_edges(ends.iter().map(|(a, b)| (a.to_string(), b.to_string()))).unwrap(),
        0.7,
    )
}

#[test]
fn a_lattice_goes_to_the_dense_sweep_however_it_is_listed() {
    let lattice = shuffled_lattice(10);
    for terminals in
        [lattice.all_vertices(), ["0", "57", "99"].map(|name| lattice.find(name).unwrap()).to_vec()]
    {
        let hashed =
            reliability(&lattice, &terminals, &Options::new().method(Method::Sweep).exact(true))
                .unwrap();
        assert_eq!(hashed.approach().algorithm(), Algorithm::Sweep);
        for options in [Options::new(), Options::new().exact(true)] {
            let dense = reliability(&lattice, &terminals, &options).unwrap();
            assert_eq!(dense.approach().algorithm(), Algorithm::DenseSweep);
            assert_close(dense.exact().unwrap().p(), hashed.exact().unwrap().p());
            assert_close(dense.exact().unwrap().q(), hashed.exact().unwrap().q());
        }
    }
}

#[test]
fn a_lattice_that_cannot_fit_is_refused_before_any_sweep() {
    let lattice = shuffled_lattice(15);
    let limits =
        Limits::new().memory(32 << 20).on_progress(|own| assert_ne!(own.stage(), "sweeping"));
    let refused =
        reliability(&lattice, &lattice.all_vertices(), &Options::new().exact(true).limits(limits));
    let Err(AnalysisError::Limit(stop)) = refused else { panic!("{refused:?}") };
    assert!(
        matches!(stop.limit(), Limit::Memory(_)) && stop.progress().stage() == "counting states",
        "{stop}"
    );
}
