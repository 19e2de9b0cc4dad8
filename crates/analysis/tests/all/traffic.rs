//! Demands on fixed routes, against trying every pair of routes and every state.

use std::collections::BTreeSet;

use netrel_analysis::{
    AnalysisError, Basis, Measure, Method, Options, Pairs, Protection, TrafficQuery, traffic,
    traffic_importance,
};
use netrel_graph::{Cause, Component, Device, EdgeId, Network, Probability, VertexId, generate};
use proptest::prelude::*;

use crate::{
    devices::{spread, with_devices},
    support::{
        Case, assert_close, cases, check_counting, mean, probability, seeded, states, with_edges,
        with_risks,
    },
};

type Demands = Vec<(VertexId, VertexId, f64)>;

/// Lengths are small whole numbers, so that many routes tie and some have no length at all.
fn measured(cases: impl Strategy<Value = Network>) -> impl Strategy<Value = (Network, Demands)> {
    let demands = prop::collection::vec((any::<[prop::sample::Index; 2]>(), 0..4u8), 1..=5);
    (cases, prop::collection::vec(0..6u8, 20), demands).prop_map(
        |(mut network, lengths, demands)| {
            for (edge, km) in (0..network.edge_count()).map(EdgeId::new).zip(lengths) {
                network.set_length_km(edge, km.into()).unwrap();
            }
            let site = |own: prop::sample::Index| VertexId::new(own.index(network.vertex_count()));
            let demands = demands
                .into_iter()
                .map(|([a, b], amount)| (site(a), site(b), amount.into()))
                .collect();
            (network, demands)
        },
    )
}

fn meshes() -> impl Strategy<Value = Network> {
    let edges = prop::collection::vec((0..9usize, 0..9usize, prop::bool::weighted(0.2)), 10..=18);
    edges.prop_map(|edges| {
        let mut network = Network::new();
        let all: Vec<_> =
            (0..9).map(|name| network.add_vertex(&name.to_string()).unwrap()).collect();
        for (a, b, is_directed) in edges {
            if is_directed {
                network.add_directed_edge(all[a], all[b])
            } else {
                network.add_edge(all[a], all[b])
            }
            .unwrap();
        }
        with_edges(network, 0.9)
    })
}

/// The vertices and edges of a route, which must lead from the source to the target and pass no vertex twice.
fn walked(
    network: &Network,
    source: VertexId,
    route: &[EdgeId],
) -> Option<(VertexId, BTreeSet<Component>)> {
    let (mut at, mut all) = (source, BTreeSet::from([source.into()]));
    for &id in route {
        let edge = &network[id];
        at = match (edge.source() == at, edge.target() == at && !edge.is_directed()) {
            (true, _) => edge.target(),
            (_, true) => edge.source(),
            _ => return None,
        };
        (all.insert(id.into()) && all.insert(at.into())).then_some(())?;
    }
    Some((at, all))
}

fn all_routes(network: &Network, source: VertexId, target: VertexId) -> Vec<Vec<EdgeId>> {
    let (mut open, mut all) = (vec![Vec::new()], Vec::new());
    while let Some(route) = open.pop() {
        match walked(network, source, &route) {
            Some((end, _)) if end == target => all.push(route),
            Some(_) => open.extend(network.edges().map(|(edge, _)| [&route[..], &[edge]].concat())),
            None => {}
        }
    }
    all
}

fn ask(network: &Network, demands: &Demands, protection: Protection) -> Pairs {
    traffic(network, &TrafficQuery::new(demands.clone()).protection(protection), &Options::new())
        .unwrap()
}

#[test]
fn routes_are_the_best_of_all() {
    check_counting(600, 300, measured(meshes()), |(network, demands)| {
        let km = |route: &[EdgeId]| {
            route.iter().map(|&own| network[own].length_km().unwrap() as u32).sum::<u32>()
        };
        let [single, double] = [Protection::Unprotected, Protection::OnePlusOne]
            .map(|own| ask(&network, &demands, own));
        let mut had_choice = false;
        for (place, &(source, target, _)) in demands.iter().enumerate() {
            let parts = |route: &[EdgeId]| {
                walked(&network, source, route).filter(|own| own.0 == target).unwrap().1
            };
            let merit = |a: &[EdgeId], b: &[EdgeId]| {
                (parts(a).intersection(&parts(b)).count(), km(a) + km(b))
            };
            let all = all_routes(&network, source, target);
            let [one, two] =
                [&single, &double].map(|own| own.routings()[place].routes().collect::<Vec<_>>());
            prop_assert_eq!(
                one.first().map(|own| merit(own, own).1),
                all.iter().map(|own| 2 * km(own)).min()
            );
            let best = all.iter().flat_map(|a| all.iter().map(|b| merit(a, b))).min();
            prop_assert_eq!(two.first().map(|own| merit(own, two[1])), best);
            prop_assert!(two.is_sorted_by_key(|own| km(own)));
            prop_assert_eq!(double.routings()[place].overlaps(), best.is_some_and(|own| own.0 > 2));
            had_choice |= all.len() > 2;
        }
        Ok(had_choice)
    });
}

fn failing_networks() -> impl Strategy<Value = Network> {
    let devices = || with_devices(cases(true), Device::ALL);
    let all = prop_oneof![
        cases(true).boxed(),
        with_risks(cases(true), 2, probability()).boxed(),
        devices().boxed(),
        with_risks(devices(), 2, probability()).boxed(),
    ];
    all.prop_map(|Case { network, .. }| network)
}

/// The chance that one demand is cut off, from every state.
fn cut_off(network: &Network, answer: &Pairs, place: usize) -> f64 {
    let (source, target) = (answer.all()[place].source(), answer.all()[place].target());
    let routes = answer.routings().get(place).map(|own| {
        own.routes().map(|route| walked(network, source, route).unwrap().1).collect::<Vec<_>>()
    });
    mean(network, |plain| {
        let down = states(plain).into_iter().filter(|&(up, _)| {
            let up = spread(plain, up, |edge, end| {
                !plain.has_devices() || plain[edge].device(end).is_some()
            });
            !routes.as_ref().map_or_else(
                || up.connects(plain, &[source, target]),
                |all| all.iter().any(|route| route.iter().all(|&own| up.has(own))),
            )
        });
        down.map(|own| own.1).sum()
    })
}

fn loss(network: &Network, answer: &Pairs) -> f64 {
    answer
        .all()
        .iter()
        .enumerate()
        .map(|(place, own)| own.demand() * cut_off(network, answer, place))
        .sum()
}

fn protections() -> impl Strategy<Value = Protection> {
    prop::sample::select(vec![
        Protection::AnyRoute,
        Protection::Unprotected,
        Protection::OnePlusOne,
    ])
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn values_match_brute_force((network, demands) in measured(failing_networks()), protection in protections()) {
        let answer = ask(&network, &demands, protection);
        for (place, pair) in answer.all().iter().enumerate() {
            prop_assert_eq!((pair.source(), pair.target(), pair.demand()), demands[place]);
            assert_close(pair.unreliability(), cut_off(&network, &answer, place));
        }
        assert_close(answer.expected_loss().value(), loss(&network, &answer));
        for (routing, pair) in answer.routings().iter().zip(answer.all()) {
            let hits = |risk: &netrel_graph::Risk| routing.routes().filter(|route| {
                let parts = walked(&network, pair.source(), route).unwrap().1;
                risk.members().any(|own| parts.contains(&own))
            }).count();
            let shared: Vec<_> = network.risks().filter(|own| hits(own.1) == 2).map(|own| own.0).collect();
            prop_assert_eq!(routing.shared_risks(), shared);
        }
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn importance_matches_brute_force((network, demands) in measured(failing_networks()), protection in protections(), pick: prop::sample::Index) {
        let answer = ask(&network, &demands, protection);
        let found = traffic_importance(&network, &TrafficQuery::new(demands).protection(protection), &Options::new()).unwrap();
        let cause: Cause = pick.get(&found.ranking(Measure::Birnbaum)).item();
        let [up, down] = [Probability::ONE, Probability::ZERO].map(|state| {
            let mut fixed = network.clone();
            fixed.set_probability(cause, state).unwrap();
            loss(&fixed, &answer)
        });
        let (measures, total) = (found.of(cause).unwrap(), loss(&network, &answer));
        prop_assert!((measures.birnbaum() - (down - up)).abs() <= 1e-9 * down, "{measures:?}: {up} to {down}");
        if up > 0.0 {
            prop_assert!((measures.reduction_worth().unwrap() * up / total - 1.0).abs() < 1e-9, "{measures:?}: {up} of {total}");
        }
    }
}

#[test]
fn a_target_is_met_by_a_pair_that_equals_it() {
    let mut line = with_edges(Network::from_edges([("a", "b"), ("b", "c")]).unwrap(), 0.999);
    (0..2).for_each(|edge| line.set_length_km(EdgeId::new(edge), 1.0).unwrap());
    let query = TrafficQuery::between(line.all_vertices()).protection(Protection::Unprotected);
    let answer = traffic(&line, &query, &Options::new()).unwrap();
    assert_eq!(
        ["0.998001", "0.999", "0.9991"].map(|own| answer.missed(own.parse().unwrap())),
        [0, 1, 3]
    );
}

#[test]
fn sampled_traffic_holds_the_exact_loss_and_shares() {
    let grid = with_edges(generate::grid(4, 4).unwrap(), 0.7);
    let all = grid.all_vertices();
    let query =
        TrafficQuery::new([(all[0], all[15], 3.0), (all[5], all[3], 1.0), (all[0], all[6], 2.0)]);
    let sampling = Options::new().method(Method::Sample);
    let [exact, sampled] = [&Options::new(), &sampling]
        .map(|own| traffic(&grid, &query, own).unwrap().expected_loss());
    assert_eq!([exact.basis(), sampled.basis()], [Basis::Exact, Basis::Estimate]);
    assert!(
        sampled.interval().contains(exact.value()) && sampled.interval().relative_width() < 0.1
    );
    let [exact, sampled] =
        [&Options::new(), &sampling].map(|own| traffic_importance(&grid, &query, own).unwrap());
    let first = exact.ranking(Measure::Criticality)[0].item();
    let around = sampled.estimate(first, Measure::Criticality).unwrap().interval();
    assert!(
        around.contains(exact.of(first).unwrap().criticality().unwrap())
            && around.relative_width() < 0.5
    );
}

#[test]
fn faulty_questions_are_refused() {
    let ring = with_edges(generate::ring(3).unwrap(), 0.9);
    let [a, b] = [0, 1].map(VertexId::new);
    let error = |query: TrafficQuery| traffic(&ring, &query, &Options::new()).unwrap_err();
    let fixed = TrafficQuery::new([(a, b, 1.0)]).protection(Protection::Unprotected);
    assert!(matches!(error(fixed), AnalysisError::MissingLength { .. }));
    assert!(matches!(
        error(TrafficQuery::new([(a, VertexId::new(3), 1.0)])),
        AnalysisError::Network(_)
    ));
    for demands in [vec![], vec![(a, b, -1.0)], vec![(a, b, f64::NAN)], vec![(a, b, f64::MAX); 2]] {
        assert!(matches!(
            error(TrafficQuery::new(demands)),
            AnalysisError::InvalidParameter { .. }
        ));
    }
}
