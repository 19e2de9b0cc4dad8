//! Importance against brute force, closed forms and exact values.

use netrel_analysis::{AnalysisError, Measure, Options, importance};
use netrel_bdd::Limits;
use netrel_graph::{Component, EdgeId, Network, Probability, VertexId, generate};
use proptest::prelude::*;

use crate::support::{
    Case, Up, assert_close, brute_force, cases, dense_cases, seeded, states, with_edges,
};

pub(crate) fn components(network: &Network) -> Vec<Component> {
    let edges = network.edges().map(|(id, _)| id.into());
    edges.chain(network.vertices().map(|(id, _)| id.into())).collect()
}

pub(crate) fn toggled(up: Up, component: Component) -> Up {
    match component {
        Component::Edge(edge) => Up { edges: up.edges ^ 1 << edge.index(), ..up },
        Component::Vertex(vertex) => Up { vertices: up.vertices ^ 1 << vertex.index(), ..up },
    }
}

/// The Birnbaum importance, and the unreliability with the component up. Neither subtracts.
pub(crate) fn pivotal(case: &Case, component: Component) -> (f64, f64) {
    let mut network = case.network.clone();
    network.set_probability(component, Probability::ONE).unwrap();
    let works = |up: Up| up.connects(&network, &case.terminals);
    states(&network).into_iter().fold((0.0, 0.0), |(decides, fails), (up, mass)| match works(up) {
        false => (decides, fails + mass),
        true if works(toggled(up, component)) => (decides, fails),
        true => (decides + mass, fails),
    })
}

fn check(case: &Case, options: &Options) {
    let answer = importance(&case.network, &case.terminals, options).unwrap();
    let (_, failing) = brute_force(&case.network, &case.terminals);
    assert!(answer.is_exact());
    assert_close(answer.value().q(), failing);
    for component in components(&case.network) {
        let (measures, (birnbaum, if_up)) =
            (answer.get(component).unwrap(), pivotal(case, component));
        let chance = match component {
            Component::Edge(edge) => case.network[edge].probability(),
            Component::Vertex(vertex) => case.network[vertex].probability(),
        };
        assert_close(measures.birnbaum(), birnbaum);
        for (got, want) in [
            (measures.criticality(), birnbaum * chance.map_or(0.0, Probability::q) / failing),
            (measures.achievement_worth(), (if_up + birnbaum) / failing),
            (measures.reduction_worth(), failing / if_up),
        ] {
            if want.is_finite() {
                assert_close(got.unwrap(), want);
            } else {
                assert_eq!(got, want.is_infinite().then_some(want));
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn matches_brute_force(case in cases(true), simplify: bool) {
        check(&case, &Options::new().simplify(simplify));
    }

    #[test]
    fn any_cap_gives_sensible_measures(case in dense_cases(), cap in 1..12usize) {
        let answer = importance(&case.network, &case.terminals, &Options::new().max_states(cap))?;
        let exact = importance(&case.network, &case.terminals, &Options::new())?.value().q();
        let (low, slack) = (answer.value().q(), 1.0 + 1e-10);
        prop_assert!(low <= exact * slack);
        prop_assert!(exact <= (low + answer.undecided().unwrap_or(0.0)) * slack);
        for measures in answer.edges().iter().chain(answer.vertices()) {
            prop_assert!((0.0..=slack).contains(&measures.birnbaum()));
            prop_assert!(measures.criticality().is_none_or(|share| (0.0..=1.0).contains(&share)));
            prop_assert!(measures.achievement_worth().is_none_or(|worth| worth >= 1.0));
            prop_assert!(measures.reduction_worth().is_none_or(|worth| worth >= 1.0));
        }
    }
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn keeps_its_digits_over_hundreds_of_orders(
        mut case in dense_cases(),
        digits in prop::collection::vec(0..22, 13),
        success_is_rare: bool,
    ) {
        for (index, digits) in digits.into_iter().enumerate() {
            let chance = Probability::from_q(0.3 * 0.1f64.powi(digits))?;
            let chance = if success_is_rare { chance.complement() } else { chance };
            case.network.set_probability(EdgeId::new(index), chance)?;
        }
        check(&case, &Options::new());
    }
}

#[test]
fn a_weak_link_does_not_drown_a_strong_bundle() {
    let bundle = [("a", "b"); 6];
    let mut network =
        Network::from_edges([("s", "a"), ("b", "t")].into_iter().chain(bundle)).unwrap();
    for weak in 0..2 {
        network.set_probability(EdgeId::new(weak), Probability::from_p(0.7).unwrap()).unwrap();
    }
    network.fill_edge_probabilities(Probability::from_q(1e-10).unwrap());
    let answer =
        importance(&network, &network.find_all(["s", "t"]).unwrap(), &Options::new()).unwrap();
    for measures in &answer.edges()[2..] {
        assert_close(measures.birnbaum(), 0.49e-50);
    }
    let ranked = answer.ranked(Measure::Criticality);
    assert!(ranked[..2].iter().all(|(component, _)| *component < EdgeId::new(2).into()));
}

#[test]
fn a_long_ring_matches_its_closed_form() {
    let (n, q) = (50_000, 1e-7);
    let mut ring = generate::ring(n).unwrap();
    ring.fill_edge_probabilities(Probability::from_q(q).unwrap());
    let answer = importance(&ring, &ring.all_vertices(), &Options::new()).unwrap();
    let one_other_down = (n - 1) as f64 * q * ((n - 2) as f64 * f64::ln_1p(-q)).exp();
    for measures in answer.edges() {
        assert_close(measures.birnbaum(), one_other_down);
    }
}

#[test]
fn a_small_cap_stays_near_the_exact_measures() {
    let grid = with_edges(generate::grid(7, 7).unwrap(), 0.99);
    let corners = [VertexId::new(0), VertexId::new(48)];
    let exact = importance(&grid, &corners, &Options::new()).unwrap();
    let rough = importance(&grid, &corners, &Options::new().max_states(300)).unwrap();
    assert!(exact.is_exact() && !rough.is_exact());
    for (component, want) in &exact.ranked(Measure::Birnbaum)[..20] {
        let got = rough.get(*component).unwrap().birnbaum();
        assert!((got / want.birnbaum() - 1.0).abs() < 0.02, "{component}: {got}");
    }
}

#[test]
fn too_little_memory_approximates_unless_exact_is_asked_for() {
    let grid = with_edges(generate::grid(10, 10).unwrap(), 0.9);
    let options = Options::new().limits(Limits::new().memory(2 << 20));
    assert!(importance(&grid, &grid.all_vertices(), &options).unwrap().undecided().is_some());
    let refused = importance(&grid, &grid.all_vertices(), &options.exact(true));
    assert!(matches!(refused, Err(AnalysisError::Limit(_))));
}

#[test]
fn underflow_is_flagged() {
    let mut bundle = Network::from_edges([("s", "t"); 40]).unwrap();
    bundle.fill_edge_probabilities(Probability::from_q(1e-10).unwrap());
    assert!(importance(&bundle, &bundle.all_vertices(), &Options::new()).unwrap().underflowed());
}

#[test]
fn an_underflow_leaves_no_false_digit_or_infinity() {
    let answer = |edges: &[(&str, &str)], q| {
        let mut network = Network::from_edges(edges.iter().copied()).unwrap();
        network.fill_edge_probabilities(Probability::from_q(q).unwrap());
        importance(&network, &network.all_vertices(), &Options::new()).unwrap()
    };
    let pair = answer(&[("s", "t"); 2], 1e-200).edges()[0];
    assert_close(pair.birnbaum(), 1e-200);
    assert_eq!([pair.criticality(), pair.achievement_worth(), pair.reduction_worth()], [None; 3]);
    let lone = answer(&[("s", "a"), ("a", "t"), ("a", "t")], 1e-200).edges()[0];
    assert_eq!([lone.criticality(), lone.reduction_worth()], [Some(1.0), None]);
    assert_eq!(answer(&[("s", "t")], 1e-200).edges()[0].reduction_worth(), Some(f64::INFINITY));

    let ring = with_edges(generate::ring(7000).unwrap(), 0.9);
    let long = importance(&ring, &ring.all_vertices(), &Options::new()).unwrap();
    assert!(long.underflowed() && long.value().is_zero());
    assert!(long.edges().iter().all(|measures| measures.birnbaum() == 0.0));
}

#[test]
fn much_undecided_mass_supports_no_measure() {
    let answer = |p, states| {
        let grid = with_edges(generate::grid(7, 7).unwrap(), p);
        let corners = [VertexId::new(0), VertexId::new(48)];
        importance(&grid, &corners, &Options::new().max_states(states)).unwrap()
    };
    assert!(!answer(0.5, 20).is_supported());
    let close = answer(0.99, 300);
    assert!(close.is_supported() && !close.is_exact());
    assert_ne!(close.round(1.0 / 3.0), 1.0 / 3.0);
}

#[test]
fn near_terminals_in_a_wide_grid_leave_little_undecided() {
    let grid = with_edges(generate::grid(20, 20).unwrap(), 0.9);
    let neighbours = [VertexId::new(189), VertexId::new(190)];
    let answer = importance(&grid, &neighbours, &Options::new().max_states(2000)).unwrap();
    // The narrowest order leaves over 0.03.
    assert!(answer.undecided().unwrap() < 1e-3);
}
