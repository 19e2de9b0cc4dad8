//! Terminal selection against brute force and the paper's formulas.

use std::time::Duration;

use netrel_analysis::{AnalysisError, Options, SelectMethod, Selection, select};
use netrel_bdd::{Cancel, Limit, Limits};
use netrel_graph::{EdgeId, Network, Probability, VertexId, generate};
use proptest::prelude::*;

use crate::support::{assert_close, brute_force, cases, seeded, with_edges};

const METHODS: [SelectMethod; 5] = [
    SelectMethod::Ktr,
    SelectMethod::Local,
    SelectMethod::Exact,
    SelectMethod::Exhaustive,
    SelectMethod::Random,
];

fn choose(network: &Network, k: usize, method: SelectMethod) -> Selection {
    select(network, k, method, &Options::new()).unwrap()
}

fn value(selection: &Selection) -> Probability {
    selection.reliability().exact().unwrap()
}

fn indices(selection: &Selection) -> Vec<usize> {
    selection.terminals().iter().map(|vertex| vertex.index()).collect()
}

/// The highest reliability and the lowest unreliability of any `k` vertices.
fn optimum(network: &Network, k: usize) -> (f64, f64) {
    let sets = (0..1u32 << network.vertex_count()).filter(|set| set.count_ones() as usize == k);
    sets.fold((0.0, 2.0), |(most, least), set| {
        let mut terminals = network.all_vertices();
        terminals.retain(|vertex| set >> vertex.index() & 1 == 1);
        let (working, failing) = brute_force(network, &terminals);
        (working.max(most), failing.min(least))
    })
}

/// KTR on a connected network, straight from the formulas.
fn published_ktr(network: &Network, k: usize) -> Vec<usize> {
    let n = network.vertex_count();
    let mut q = vec![vec![1.0; n]; n];
    for (_, edge) in network.edges() {
        let (u, v) = (edge.source().index(), edge.target().index());
        if u != v {
            q[u][v] *= edge.probability().unwrap().q();
            q[v][u] = q[u][v];
        }
    }
    let vertex = |v: usize| 1.0 - q[v].iter().product::<f64>();
    let detour = |u: usize, v: usize, c: usize| (1.0 - q[u][c]) * (1.0 - q[c][v]);
    let link =
        |u: usize, v: usize| 1.0 - q[u][v] * (0..n).map(|c| 1.0 - detour(u, v, c)).product::<f64>();
    let mut chosen: Vec<usize> = Vec::new();
    for m in 0..k {
        let score = |v: usize| {
            let shared = |c| (0..n).filter(|&relay| detour(v, c, relay) > 0.0).count();
            let partners = chosen.iter().filter(|&&c| q[v][c] < 1.0 || (m == 1 && shared(c) >= 2));
            match (m, partners.map(|&c| link(v, c)).sum::<f64>()) {
                (0, _) => vertex(v),
                (_, 0.0) => 0.0,
                (_, links) => {
                    links / (m * (m + 1) / 2) as f64 + vertex(v) / ((n - 1) * (m + 1)) as f64
                }
            }
        };
        let free = (0..n).rev().filter(|v| !chosen.contains(v));
        chosen.push(free.max_by(|&a, &b| score(a).total_cmp(&score(b))).unwrap());
    }
    chosen
}

/// Rings of up to 12 vertices with chords, and ordinary probabilities.
fn rings_with_chords() -> impl Strategy<Value = (Network, usize)> {
    (5..=12usize).prop_flat_map(|n| {
        let chords = prop::collection::vec((0..n, 0..n), 0..n);
        (chords, prop::collection::vec(0.05..0.95, 2 * n), 1..=n).prop_map(
            move |(chords, chances, k)| {
                let mut network = generate::ring(n).unwrap();
                for (u, v) in chords {
                    network.add_edge(VertexId::new(u), VertexId::new(v)).unwrap();
                }
                for (edge, p) in (0..network.edge_count()).map(EdgeId::new).zip(chances) {
                    network.set_probability(edge, Probability::from_p(p).unwrap()).unwrap();
                }
                (network, k)
            },
        )
    })
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn every_method_tells_the_truth(case in cases(false)) {
        let (network, k) = (&case.network, case.terminals.len());
        let (most, least) = optimum(network, k);
        for method in METHODS {
            let selection = choose(network, k, method);
            let mut distinct = indices(&selection);
            distinct.sort_unstable();
            distinct.dedup();
            prop_assert_eq!((distinct.len(), selection.terminals().len()), (k, k));
            let (working, failing) = brute_force(network, selection.terminals());
            assert_close(value(&selection).p(), working);
            assert_close(value(&selection).q(), failing);
            prop_assert_eq!(selection.undecided(), None);
            if matches!(method, SelectMethod::Exact | SelectMethod::Exhaustive) {
                prop_assert!(selection.is_proven_optimal());
            }
            if selection.is_proven_optimal() || method == SelectMethod::Local {
                assert_close(working, most);
                assert_close(failing, least);
            }
        }
    }

    #[test]
    fn ktr_follows_the_formulas((network, k) in rings_with_chords()) {
        let selection = choose(&network, k, SelectMethod::Ktr);
        prop_assert_eq!(indices(&selection), published_ktr(&network, k));
        prop_assert_eq!(selection.evaluations(), 1);
    }

    #[test]
    fn branch_and_bound_misses_nothing((network, k) in rings_with_chords()) {
        let best = value(&choose(&network, k, SelectMethod::Exhaustive));
        assert_close(value(&choose(&network, k, SelectMethod::Exact)).p(), best.p());
    }
}

#[test]
fn rare_failures_still_decide() {
    let mut chain = generate::grid(1, 5).unwrap();
    for (edge, q) in [4e-18, 3e-18, 1e-18, 2e-18].into_iter().enumerate() {
        chain.set_probability(EdgeId::new(edge), Probability::from_q(q).unwrap()).unwrap();
    }
    for method in &METHODS[..4] {
        assert_close(value(&choose(&chain, 2, *method)).q(), 1e-18);
    }
}

#[test]
fn a_component_that_is_too_small_is_passed_over() {
    let edges = [("a", "b"), ("a", "b"), ("a", "b"), ("c", "d"), ("d", "e")];
    let network = with_edges(Network::from_edges(edges).unwrap(), 0.5);
    for method in &METHODS[..4] {
        assert_close(value(&choose(&network, 3, *method)).p(), 0.25);
        assert_close(value(&choose(&network, 4, *method)).p(), 0.0);
    }
}

#[test]
fn the_exact_method_evaluates_few_of_the_sets() {
    let exact = choose(&with_edges(generate::grid(5, 6).unwrap(), 0.9), 4, SelectMethod::Exact);
    assert_eq!(indices(&exact).iter().filter(|&&v| v == 14 || v == 15).count(), 2);
    assert!(exact.evaluations() < 27_405 / 20, "{}", exact.evaluations());
}

#[test]
fn the_seed_decides_the_random_choice() {
    let ring = with_edges(generate::ring(30).unwrap(), 0.9);
    let draw = |seed| select(&ring, 4, SelectMethod::Random, &Options::new().seed(seed)).unwrap();
    assert_eq!(draw(1), draw(1));
    assert_ne!(draw(1).terminals(), draw(2).terminals());
}

#[test]
fn a_choice_made_by_bounds_is_labelled() {
    let grid = with_edges(generate::grid(4, 4).unwrap(), 0.9);
    for method in [SelectMethod::Local, SelectMethod::Exhaustive] {
        let rough = select(&grid, 2, method, &Options::new().max_states(4)).unwrap();
        assert!(rough.undecided().unwrap() > 0.0 && !rough.is_proven_optimal());
        let truth = netrel_analysis::reliability(&grid, rough.terminals(), &Options::new());
        let (truth, bounds) =
            (truth.unwrap().exact().unwrap(), rough.reliability().unreliability_bounds());
        assert!((bounds.low()..=bounds.high()).contains(&truth.q()));
    }
}

#[test]
fn cancelling_leaves_the_best_so_far_unless_it_must_be_exact() {
    let ring = with_edges(generate::ring(200).unwrap(), 0.9);
    let cancelled = |method, exact| {
        let cancel = Cancel::new();
        let limits = Limits::new().cancel(cancel.clone()).on_progress(move |progress| {
            if progress.stage() == "selecting" && progress.done() > 0 {
                cancel.cancel();
            }
        });
        select(&ring, 100, method, &Options::new().exact(exact).limits(limits))
    };
    let partial = cancelled(SelectMethod::Exhaustive, false).unwrap();
    assert_eq!(partial.stopped().unwrap().limit(), Limit::Cancelled);
    assert!(partial.terminals().len() == 100 && !partial.is_proven_optimal());
    assert!(matches!(cancelled(SelectMethod::Exhaustive, true), Err(AnalysisError::Limit(_))));
    assert!(matches!(cancelled(SelectMethod::Exact, false), Err(AnalysisError::Limit(_))));
}

#[test]
fn bad_questions_are_refused() {
    let mut ring = with_edges(generate::ring(4).unwrap(), 0.9);
    let no_time = Options::new().limits(Limits::new().time(Duration::ZERO));
    for method in METHODS {
        for k in [0, 5] {
            let refusal = select(&ring, k, method, &Options::new()).unwrap_err();
            assert!(refusal.to_string().contains("from 1 to 4"));
        }
        assert!(matches!(select(&ring, 2, method, &no_time), Err(AnalysisError::Limit(_))));
    }
    ring.add_directed_edge(VertexId::new(0), VertexId::new(2)).unwrap();
    let directed = select(&ring, 2, SelectMethod::Local, &Options::new());
    assert!(matches!(directed, Err(AnalysisError::Unsupported { .. })));
}

#[test]
fn a_large_network_is_searched_by_surroundings_and_answered_in_full() {
    let mut ladder = generate::grid(100, 2).unwrap();
    for edge in 0..ladder.edge_count() {
        let q = 0.02 + 0.2 * (edge as f64 * 0.618).fract();
        ladder.set_probability(EdgeId::new(edge), Probability::from_q(q).unwrap()).unwrap();
    }
    let local = choose(&ladder, 3, SelectMethod::Local);
    let exact = choose(&ladder, 3, SelectMethod::Exact);
    assert_close(value(&local).q(), value(&exact).q());
    assert!(!local.is_proven_optimal());
}
