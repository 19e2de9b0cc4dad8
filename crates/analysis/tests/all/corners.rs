//! Answers at the edges: underflow, certain components, and events that sampling does not see.

use netrel_analysis::{
    HopQuery, Measure, Method, Options, hops, importance, lifetime, likeliest_cuts, reliability,
    supply_importance,
};
use netrel_graph::{EdgeId, Lifetime, Network, Probability, VertexId, generate};
use proptest::prelude::*;

use crate::support::{Case, assert_close, check_counting, dense_cases, with_edges};

fn network(vertices: usize, edges: &[(usize, usize, Probability)]) -> Network {
    let mut network =
        Network::from_indices(vertices, edges.iter().map(|&(u, v, _)| (u, v))).unwrap();
    for (index, &(_, _, probability)) in edges.iter().enumerate() {
        network.set_probability(EdgeId::new(index), probability).unwrap();
    }
    network
}

fn q(q: f64) -> Probability {
    Probability::from_q(q).unwrap()
}

#[test]
fn a_criticality_survives_the_underflow_of_its_numerator() {
    let chain = network(3, &[(0, 1, q(1e-200)), (0, 1, q(1e-200)), (1, 2, q(1e-200))]);
    let answer = importance(&chain, &[0, 2].map(VertexId::new), &Options::new()).unwrap();
    assert_close(answer.edges()[0].criticality().unwrap(), 1e-200);
    assert_eq!(answer.ranked_edges(Measure::Criticality)[0].0, EdgeId::new(2));
    assert_eq!(answer.ranked_vertices(Measure::Birnbaum).len(), 3);
}

/// The first edge's criticality is 5e-151, but its Birnbaum importance is 1e-400.
#[test]
fn a_criticality_is_unknown_where_its_birnbaum_importance_underflows() {
    let chain =
        network(3, &[(0, 1, q(0.5)), (0, 1, q(1e-200)), (0, 1, q(1e-200)), (1, 2, q(1e-250))]);
    let answer = importance(&chain, &[0, 2].map(VertexId::new), &Options::new()).unwrap();
    assert_eq!(answer.edges()[0].criticality(), None);
}

#[test]
fn a_mean_hop_count_is_right_or_unknown_when_routes_underflow() {
    let p = |p| q(p).complement();
    let routes = network(
        5,
        &[
            (0, 1, p(1e-200)),
            (1, 4, p(1e-200)),
            (0, 2, p(1e-290)),
            (2, 3, p(1e-290)),
            (3, 4, p(0.5)),
        ],
    );
    let query = HopQuery::k_of(1, [VertexId::new(0)], VertexId::new(4));
    assert!(matches!(hops(&routes, &query, &Options::new()).unwrap().mean(), None | Some(2.0)));
}

#[test]
fn cuts_whose_probabilities_underflow_keep_their_order() {
    let [rare, rarer] = [q(1e-110), q(1e-200)];
    let chain =
        network(3, &[(0, 1, rarer), (0, 1, rarer), (1, 2, rare), (1, 2, rare), (1, 2, rare)]);
    let cuts = likeliest_cuts(&chain, &[0, 2].map(VertexId::new), 1, &Options::new()).unwrap();
    assert_eq!(cuts[0].edges(), [2, 3, 4].map(EdgeId::new));
}

#[test]
fn a_mean_life_keeps_its_digits_at_extreme_rates() {
    for rate in [1e-300, 1e250, 1e301, 1e306] {
        let mut pair = Network::from_indices(2, [(0, 1), (0, 1)]).unwrap();
        pair.fill_edge_lifetimes(Lifetime::exponential(rate).unwrap());
        let mean = lifetime(&pair, &pair.all_vertices(), &[], &Options::new()).unwrap().mttf();
        assert!((mean * rate - 1.5).abs() < 1e-9, "{mean:e} at {rate:e}");
    }
}

#[test]
fn an_estimate_covers_within_the_bounds_or_is_withheld() {
    let mut estimates = 0;
    for (failing, mut network) in [
        (0.01, generate::complete(11).unwrap()),
        (0.95, generate::grid(9, 9).unwrap()),
        (0.2, generate::grid(9, 9).unwrap()),
    ] {
        network = with_edges(network, 1.0 - failing);
        let terminals = [VertexId::new(1), VertexId::new(network.vertex_count() - 1)];
        let truth = reliability(&network, &terminals, &Options::new().exact(true))
            .unwrap()
            .exact()
            .unwrap();
        let misses = (0..20).filter(|&seed| {
            let answer =
                reliability(&network, &terminals, &Options::new().max_states(32).seed(seed))
                    .unwrap();
            let Some(estimate) = answer.estimate() else {
                assert!(answer.is_estimate_withheld() || answer.relative_gap() <= 1e-3);
                return false;
            };
            estimates += 1;
            let (interval, bounds) = (estimate.reliability_interval(), answer.reliability_bounds());
            assert!(bounds.contains(interval.low()) && bounds.contains(interval.high()));
            !interval.contains(truth.p()) || !estimate.unreliability_interval().contains(truth.q())
        });
        assert!(misses.count() <= 4);
    }
    assert!(estimates >= 10, "only {estimates} estimates were given");
}

/// These repeats agree on 7e-23, and the truth is 1.8e-20.
#[test]
fn repeats_that_agree_are_not_trusted_with_an_extremely_rare_success() {
    let (grid, terminals) =
        (with_edges(generate::grid(11, 11).unwrap(), 0.05), [21, 110].map(VertexId::new));
    for seed in 0..12 {
        let answer =
            reliability(&grid, &terminals, &Options::new().max_states(64).seed(seed)).unwrap();
        assert!(answer.estimate().is_none_or(|own| own.reliability_interval().contains(1.8e-20)));
    }
}

/// The cases have many components that are certain to be up or down.
#[test]
fn supported_measures_have_their_first_digit() {
    let methods = prop::sample::select(vec![Method::Sweep, Method::Tree]);
    check_counting(400, 40, (dense_cases(), 1..24usize, methods), |(case, cap, method)| {
        let Case { network, terminals } = case;
        let found =
            importance(&network, &terminals, &Options::new().method(method).max_states(cap))?;
        let exact = importance(&network, &terminals, &Options::new())?;
        for measure in
            [Measure::Birnbaum, Measure::Criticality].into_iter().filter(|_| found.is_supported())
        {
            let ranked = exact.ranked(measure);
            let floor = if measure == Measure::Criticality { 1.0 } else { 0.0 };
            let largest = ranked[0].1.get(measure).unwrap_or(0.0).max(floor);
            for (component, want) in ranked {
                let [got, want] = [found.get(component).unwrap(), want]
                    .map(|all| all.get(measure).unwrap_or(0.0));
                prop_assert!((got - want).abs() <= 0.25 * largest, "{component}: {got} for {want}");
            }
        }
        Ok(found.is_supported() && !found.is_exact())
    });
}

#[test]
fn a_dead_link_keeps_its_importance_where_nothing_can_work() {
    let [rare, nearly_sure] = [q(1e-6), q(0.999_999_999_999)];
    let edges = [
        (4, 1, q(1.0)),
        (2, 1, q(0.0)),
        (3, 1, rare),
        (3, 2, nearly_sure),
        (0, 4, q(1.0)),
        (0, 1, nearly_sure),
        (1, 2, rare),
        (1, 4, q(1.0)),
    ];
    for cap in 1..20 {
        let options = Options::new().max_states(cap);
        let found = importance(&network(5, &edges), &[3, 4].map(VertexId::new), &options).unwrap();
        let birnbaum = found.edges()[0].birnbaum();
        assert!(
            (birnbaum - 0.999_999).abs() < 0.1 || cap < 19 && !found.is_supported(),
            "{birnbaum} at {cap}"
        );
    }
}

/// Vertex 2 is a bypass, which matters only while both direct edges are down.
#[test]
fn a_tiny_measure_of_supply_has_its_digits_or_lies_within_the_resolution() {
    for rare in [1e-6, 1e-12, 1e-18] {
        let mut triangle =
            network(3, &[(0, 1, q(rare)), (0, 1, q(rare)), (0, 2, q(0.0)), (2, 1, q(0.0))]);
        let far = triangle.add_vertex("far").unwrap();
        let spur = triangle.add_edge(VertexId::new(0), far).unwrap();
        triangle.set_probability(spur, q(0.5)).unwrap();
        for (vertex, demand) in [(1, 1.0), (2, 0.0), (3, 1.0)] {
            triangle.set_demand(VertexId::new(vertex), demand).unwrap();
        }
        let ask = |options| supply_importance(&triangle, &[VertexId::new(0)], &options).unwrap();
        let (insisted, plain) = (ask(Options::new().exact(true)), ask(Options::new()));
        assert_close(insisted.vertices()[2].birnbaum(), rare * rare);
        let error = (plain.vertices()[2].birnbaum() - rare * rare).abs();
        assert!(error <= plain.resolution() + 1e-9 * rare * rare);
    }
}
