//! Certified bounds, and the estimate beside them.

use netrel_analysis::{Options, Reliability, reliability};
use netrel_bdd::{Cancel, Limit, Limits};
use netrel_graph::{Network, Probability, VertexId, generate};
use netrel_ordering::Order;
use proptest::prelude::*;

use crate::support::{Case, assert_close, brute_force, cases, dense_cases, seeded, with_edges};

/// The oracle rounds too, hence the slack.
#[track_caller]
pub(crate) fn assert_encloses(answer: &Reliability, (working, failing): (f64, f64)) {
    for (bounds, value) in
        [(answer.reliability_bounds(), working), (answer.unreliability_bounds(), failing)]
    {
        assert!(
            bounds.low() <= value * (1.0 + 1e-13) && value * (1.0 - 1e-13) <= bounds.high(),
            "{answer} misses {value:e}"
        );
    }
}

fn grid_and_truth(side: usize, p: f64) -> (Network, [VertexId; 2], (f64, f64)) {
    let grid = with_edges(generate::grid(side, side).unwrap(), p);
    let corners = [0, side * side - 1].map(VertexId::new);
    let truth = reliability(&grid, &corners, &Options::new().exact(true)).unwrap().exact().unwrap();
    (grid, corners, (truth.p(), truth.q()))
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn any_cap_encloses_the_truth(
        Case { network, terminals } in prop_oneof![cases(true), dense_cases()],
        simplify: bool,
    ) {
        let truth = brute_force(&network, &terminals);
        for cap in [1, 2, 3, 7, 20, 100_000] {
            let options = Options::new().max_states(cap).simplify(simplify);
            let answer = reliability(&network, &terminals, &options).unwrap();
            assert_encloses(&answer, truth);
            if let Some(exact) = answer.exact() {
                assert_close(exact.q(), truth.1);
                prop_assert_eq!(answer.relative_gap(), 0.0);
            } else {
                prop_assert!(cap < 100_000);
            }
        }
    }
}

/// The two edges at either corner are by far the likeliest cuts.
#[test]
fn rare_failures_on_a_wide_grid_meet_the_tolerance() {
    let mut grid = generate::grid(24, 24).unwrap();
    grid.fill_edge_probabilities(Probability::from_q(1e-15).unwrap());
    let answer = reliability(&grid, &[0, 575].map(VertexId::new), &Options::new()).unwrap();
    assert_eq!(answer.exact(), None);
    assert!(answer.relative_gap() <= 1e-9 && answer.estimate().is_none());
    assert_encloses(&answer, (1.0, 2e-30));
}

/// Row by row, a long strip has a frontier as wide as it is long.
#[test]
fn any_frontier_gets_valid_bounds() {
    for (columns, one_way) in [(40, false), (110, false), (200, false), (70, true)] {
        let mut strip = generate::grid(3, columns).unwrap();
        let ends = [0, 3 * columns - 1].map(VertexId::new);
        if one_way {
            strip.add_directed_edge(VertexId::new(1), VertexId::new(columns + 2)).unwrap();
        }
        let rare = Probability::from_q(1e-5).unwrap();
        strip.fill_edge_probabilities(rare);
        strip.fill_vertex_probabilities(rare);
        let truth = reliability(&strip, &ends, &Options::new()).unwrap().exact().unwrap();
        let options = Options::new().order(Order::Given).simplify(false).max_states(16);
        let answer = reliability(&strip, &ends, &options).unwrap();
        assert_encloses(&answer, (truth.p(), truth.q()));
        assert!(answer.exact().is_none() && answer.reliability_bounds().low() > 0.9);
    }
}

#[test]
fn a_small_memory_gives_bounds_and_says_why() {
    let (grid, corners, truth) = grid_and_truth(10, 0.9);
    let options = Options::new().limits(Limits::new().memory(256 << 10));
    let answer = reliability(&grid, &corners, &options).unwrap();
    assert_encloses(&answer, truth);
    assert_eq!(answer.stopped().unwrap().limit(), Limit::Memory(256 << 10));
    assert!(answer.relative_gap() < 0.5);
    assert_eq!(answer, reliability(&grid, &corners, &options).unwrap());
}

#[test]
fn cancelling_keeps_the_best_bounds_so_far() {
    let grid = with_edges(generate::grid(20, 20).unwrap(), 0.9);
    let cancel = Cancel::new();
    let limits = Limits::new().cancel(cancel.clone()).on_progress(move |progress| {
        if progress.bounds().is_some() {
            cancel.cancel();
        }
    });
    let answer =
        reliability(&grid, &[0, 399].map(VertexId::new), &Options::new().limits(limits)).unwrap();
    assert_eq!(answer.stopped().unwrap().limit(), Limit::Cancelled);
    assert!(
        answer.unreliability_bounds().low() > 0.01
            && answer.unreliability_bounds().contains(0.024_338_37)
    );
}

#[test]
fn the_estimate_is_unbiased_and_its_interval_covers() {
    for p in [0.5, 0.8] {
        let (grid, corners, (_, truth)) = grid_and_truth(7, p);
        let estimates: Vec<_> = (0..100)
            .map(|seed| {
                let options = Options::new().max_states(64).seed(seed);
                *reliability(&grid, &corners, &options).unwrap().estimate().unwrap()
            })
            .collect();
        let covered =
            estimates.iter().filter(|e| e.unreliability_interval().contains(truth)).count();
        assert!(covered >= 88, "{covered} of 100 intervals hold the truth");
        let mean = estimates.iter().map(|e| e.value().q()).sum::<f64>() / 100.0;
        let spread =
            estimates.iter().map(|e| (e.value().q() - mean).powi(2)).sum::<f64>().sqrt() / 100.0;
        assert!(spread > 0.0 && (mean - truth).abs() < 4.0 * spread, "{mean} against {truth}");
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn with_room_for_no_state_the_bounds_still_hold(
        Case { network, terminals } in prop_oneof![cases(true), dense_cases()],
        simplify: bool,
    ) {
        let options = Options::new().limits(Limits::new().memory(0)).simplify(simplify);
        assert_encloses(&reliability(&network, &terminals, &options).unwrap(), brute_force(&network, &terminals));
    }
}

#[test]
fn close_terminals_are_swept_from_the_inside_out() {
    let grid = with_edges(generate::grid(20, 20).unwrap(), 0.9);
    let neighbours = [209, 210].map(VertexId::new);
    let answer = reliability(&grid, &neighbours, &Options::new().max_states(4096)).unwrap();
    assert!(answer.unreliability_bounds().high() < 3e-4);
}

/// Where success is very rare the repeats are skewed, and Student's interval alone falls short.
#[test]
fn the_interval_covers_a_rare_success() {
    let grid = with_edges(generate::grid(9, 9).unwrap(), 0.45);
    let all = grid.all_vertices();
    let truth = reliability(&grid, &all, &Options::new()).unwrap().exact().unwrap().p();
    let covers = |&seed: &u64| {
        let answer = reliability(&grid, &all, &Options::new().max_states(64).seed(seed)).unwrap();
        answer.estimate().is_some_and(|estimate| estimate.reliability_interval().contains(truth))
    };
    assert!((0..40).filter(covers).count() >= 34);
}
