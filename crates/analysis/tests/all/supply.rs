//! Supply and its importance, against every state of the network.

use std::time::Duration;

use netrel_analysis::{AnalysisError, Options, Supply, supply, supply_importance};
use netrel_bdd::{Limit, Limits};
use netrel_graph::{Component, Network, Probability, VertexId, generate};
use proptest::prelude::*;

use crate::support::{
    Case, Up, assert_close, cases, check_counting, dense_cases, medium_cases, seeded, states,
    with_edges,
};

fn components(network: &Network) -> Vec<Component> {
    let edges = network.edges().map(|(edge, _)| edge.into());
    edges.chain(network.vertices().map(|(vertex, _)| vertex.into())).collect()
}

/// A case whose first few terminals are its sources, with rates and, mostly, demands.
pub(crate) fn owned(
    cases: impl Strategy<Value = Case>,
) -> impl Strategy<Value = (Network, Vec<VertexId>)> {
    let demand = prop::option::weighted(0.8, prop_oneof![3 => 0.1..100.0, 1 => Just(0.0)]);
    let demands = prop::option::weighted(0.8, prop::collection::vec(demand, 22));
    (cases, 1..=3usize, demands, prop::collection::vec(0.01..10.0, 11)).prop_map(
        |(Case { mut network, mut terminals }, sources, demands, rates)| {
            terminals.truncate(sources);
            for (vertex, demand) in
                network.all_vertices().into_iter().zip(demands.unwrap_or_default())
            {
                if let Some(demand) = demand {
                    network.set_demand(vertex, demand).unwrap();
                }
            }
            for (component, &rate) in components(&network).into_iter().zip(rates.iter().cycle()) {
                network.set_failures_per_year(component, rate).unwrap();
            }
            (network, terminals)
        },
    )
}

pub(crate) fn demands(network: &Network) -> Vec<f64> {
    let given: Vec<_> = network.vertices().map(|(_, vertex)| vertex.demand()).collect();
    let blank = if given.iter().all(Option::is_none) { 1.0 } else { 0.0 };
    given.into_iter().map(|demand| demand.unwrap_or(blank)).collect()
}

fn with(up: Up, component: Component, works: bool) -> Up {
    let set = |bits: u64, index: usize| bits & !(1 << index) | u64::from(works) << index;
    match component {
        Component::Edge(edge) => Up { edges: set(up.edges, edge.index()), ..up },
        Component::Vertex(vertex) => Up { vertices: set(up.vertices, vertex.index()), ..up },
    }
}

/// Each vertex's unreliability, and the rate of the failures that take its supply away.
fn brute_force(network: &Network, sources: &[VertexId]) -> Vec<[f64; 2]> {
    let rate = |component| match component {
        _ if network.probability(component).is_none_or(Probability::is_one) => 0.0,
        Component::Edge(edge) => network[edge].failures_per_year().unwrap(),
        Component::Vertex(vertex) => network[vertex].failures_per_year().unwrap(),
    };
    let (mut sums, all) = (vec![[0.0; 2]; network.vertex_count()], components(network));
    for (up, mass) in states(network) {
        let supplied = up.supplied(network, sources);
        for (index, sums) in sums.iter_mut().enumerate() {
            sums[0] += if supplied >> index & 1 == 0 { mass } else { 0.0 };
        }
        for &component in
            all.iter().filter(|&&component| up.has(component) && rate(component) > 0.0)
        {
            let lost = supplied & !with(up, component, false).supplied(network, sources);
            for (index, sums) in sums.iter_mut().enumerate() {
                sums[1] += if lost >> index & 1 == 1 { mass * rate(component) } else { 0.0 };
            }
        }
    }
    sums
}

fn check_exact(network: &Network, sources: &[VertexId]) {
    let answer = supply(network, sources, &Options::new()).unwrap();
    assert!(answer.is_exact());
    let (truth, demands) = (brute_force(network, sources), demands(network));
    for (vertex, [failing, frequency]) in answer.vertices().iter().zip(&truth) {
        assert_close(vertex.unreliability(), *failing);
        assert_eq!(vertex.unreliability_bounds().relative_width(), 0.0);
        assert_close(vertex.frequency().unwrap(), *frequency);
    }
    let total: f64 = demands.iter().sum();
    let [loss, interruptions] = [0, 1]
        .map(|side| truth.iter().zip(&demands).map(|(of, demand)| of[side] * demand).sum::<f64>());
    assert_close(answer.total_demand(), total);
    assert_close(answer.expected_loss(), loss);
    if total == 0.0 {
        return assert_eq!([answer.saidi(), answer.saifi(), answer.caidi()], [None; 3]);
    }
    assert_close(answer.saidi().unwrap(), 8760.0 * loss / total);
    assert_close(answer.saifi().unwrap(), interruptions / total);
    if interruptions > 0.0 {
        let reachable = truth.iter().zip(answer.vertices()).filter(|(_, own)| own.is_reachable());
        let interrupted: f64 = reachable.map(|(of, own)| of[0] * own.demand()).sum();
        assert_close(answer.caidi().unwrap(), 8760.0 * loss / interruptions);
        let indices = answer.by_demand().unwrap();
        assert_close(indices.caidi().unwrap(), 8760.0 * interrupted / interruptions);
    }
}

fn check_importance(network: &Network, sources: &[VertexId]) {
    let answer = supply_importance(network, sources, &Options::new()).unwrap();
    assert!(answer.is_exact());
    assert_eq!(
        [answer.vertices().len(), answer.edges().len()],
        [network.vertex_count(), network.edge_count()]
    );
    let (demands, states) = (demands(network), states(network));
    let demand_of = |set: u64| {
        (0..)
            .zip(&demands)
            .filter(|(index, _)| set >> index & 1 == 1)
            .map(|(_, demand)| demand)
            .sum::<f64>()
    };
    let loss: f64 =
        states.iter().map(|&(up, mass)| mass * demand_of(!up.supplied(network, sources))).sum();
    assert_close(answer.value().q() * demands.iter().sum::<f64>(), loss);
    for component in components(network) {
        let (mut birnbaum, mut if_up) = (0.0, 0.0);
        for &(up, mass) in &states {
            let [without, with] =
                [false, true].map(|works| with(up, component, works).supplied(network, sources));
            birnbaum += mass * demand_of(with & !without);
            if_up += mass * demand_of(!with);
        }
        let measures = answer.get(component).unwrap();
        // A vertex's effect is a difference of numbers of 30 digits.
        let slack = 1e-10 * birnbaum + 1e-27 * if_up;
        assert!(
            (measures.birnbaum() - birnbaum).abs() <= slack,
            "{component}: {measures:?}, want {birnbaum:e}"
        );
        if if_up > 0.0 {
            assert_close(measures.reduction_worth().unwrap(), loss / if_up);
        }
    }
}

fn assert_encloses(rough: &Supply, exact: &Supply) {
    let holds = |bounds: netrel_analysis::Interval, truth: f64| {
        assert!(
            bounds.low() <= truth * (1.0 + 1e-12) && truth * (1.0 - 1e-12) <= bounds.high(),
            "{truth:e} is not in {bounds:?}"
        );
    };
    holds(rough.expected_loss_bounds(), exact.expected_loss());
    for (rough, exact) in rough.vertices().iter().zip(exact.vertices()) {
        holds(rough.unreliability_bounds(), exact.unreliability());
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn every_figure_matches_brute_force((network, sources) in owned(cases(true))) {
        check_exact(&network, &sources);
    }

    #[test]
    fn importance_matches_brute_force((network, sources) in owned(cases(true))) {
        check_importance(&network, &sources);
    }
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn dense_networks_match_brute_force((network, sources) in owned(dense_cases())) {
        check_exact(&network, &sources);
        check_importance(&network, &sources);
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn bounds_hold_at_any_effort((network, sources) in owned(medium_cases(3)), states in 1..40usize) {
        let exact = supply(&network, &sources, &Options::new().exact(true))?;
        assert_encloses(&supply(&network, &sources, &Options::new().max_states(states))?, &exact);
        let close = supply(&network, &sources, &Options::new().max_states(2000).tolerance(1e-3))?;
        assert_encloses(&close, &exact);
        if let Some((close, exact)) = close.saifi().zip(exact.saifi()) {
            prop_assert!((close - exact).abs() <= 0.1 * exact, "{close} for {exact}");
        }
    }
}

#[test]
fn approximate_importance_has_the_digits_that_it_claims() {
    check_counting(
        100,
        20,
        (owned(medium_cases(3)), 4..100usize),
        |((network, sources), states)| {
            let exact = supply_importance(&network, &sources, &Options::new().exact(true))?;
            let rough = supply_importance(&network, &sources, &Options::new().max_states(states))?;
            let birnbaum = |answer: &netrel_analysis::Importance, component| {
                answer.get(component).unwrap().birnbaum()
            };
            let largest =
                components(&network).into_iter().map(|c| birnbaum(&exact, c)).fold(0.0, f64::max);
            for component in components(&network).into_iter().filter(|_| rough.is_supported()) {
                let error = (birnbaum(&rough, component) - birnbaum(&exact, component)).abs();
                prop_assert!(
                    error <= 2.0 * largest * 0.1f64.powf(rough.significant_digits() as f64)
                );
            }
            Ok(rough.is_supported() && !rough.is_exact())
        },
    );
}

#[test]
fn a_wide_grid_meets_the_default_tolerance_and_agrees_with_single_runs() -> Result<(), AnalysisError>
{
    let (grid, source) = (with_edges(generate::grid(14, 14)?, 0.995), VertexId::new(90));
    let answer = supply(&grid, &[source], &Options::new())?;
    assert!(!answer.is_exact() && answer.stopped().is_none());
    assert!(answer.expected_loss_bounds().relative_width() <= 1e-4);
    assert_eq!(answer.saifi(), None);
    let corner = VertexId::new(0);
    let alone =
        netrel_analysis::reliability(&grid, &[source, corner], &Options::new().tolerance(1e-5))?;
    let (own, other) = (answer.vertices()[0].unreliability_bounds(), alone.unreliability_bounds());
    assert!(own.low() <= other.high() && other.low() <= own.high());
    let worst = answer.worst_served();
    assert!(
        worst[..4].iter().all(|place| place.rank() == 1 && place.is_tied()) && worst[4].rank() == 5
    );
    Ok(())
}

#[test]
fn a_limit_leaves_bounds_unless_the_answer_has_to_be_exact() -> Result<(), AnalysisError> {
    let (grid, sources) = (with_edges(generate::grid(40, 40)?, 0.9), [VertexId::new(0)]);
    let hurried = Options::new().limits(Limits::new().time(Duration::ZERO));
    let answer = supply(&grid, &sources, &hurried)?;
    assert!(matches!(answer.stopped().map(netrel_bdd::LimitError::limit), Some(Limit::Time(_))));
    assert!(answer.vertices()[1].unreliability_bounds().contains(0.015));
    assert!(matches!(
        supply(&grid, &sources, &Options::new().exact(true)),
        Err(AnalysisError::TooWide { .. })
    ));
    Ok(())
}

#[test]
fn what_no_source_reaches_is_named_and_counted() -> Result<(), AnalysisError> {
    let network = with_edges(Network::from_edges([("well", "town"), ("isle", "reef")])?, 0.5);
    let answer = supply(&network, &[network.find("well")?], &Options::new())?;
    assert_eq!(answer.unreachable(), network.find_all(["isle", "reef"])?);
    assert_eq!((answer.expected_loss(), answer.worst_served().len()), (2.5, 1));
    assert_eq!(supply(&network, &[], &Options::new()), Err(AnalysisError::NoSources));
    Ok(())
}

#[test]
fn an_underflow_is_not_given_as_zero() -> Result<(), AnalysisError> {
    let mut network = Network::from_edges([("well", "town"); 2])?;
    network.fill_edge_probabilities(Probability::from_q(1e-200)?);
    let answer = supply(&network, &[VertexId::new(0)], &Options::new())?;
    assert!(answer.underflowed() && answer.vertices()[1].unreliability_bounds().high() > 0.0);
    Ok(())
}

/// Contraction's error is charged to each customer by its route, which only many merges put to the test.
#[test]
fn merged_networks_hold_every_customer_within_its_bounds() -> Result<(), AnalysisError> {
    let mut merges = 0;
    for (edge_q, vertex_q, tolerance) in [(0.01, 0.0, 0.5), (0.002, 0.001, 0.01), (0.03, 0.01, 0.3)]
    {
        let mut grid = with_edges(generate::grid(4, 12)?, 1.0 - edge_q);
        for (a, b) in (0..46)
            .map(|v| (VertexId::new(v), VertexId::new(v + 1)))
            .filter(|(v, _)| v.index() % 12 < 11)
        {
            let twin = grid.add_edge(a, b)?;
            grid.set_probability(twin, Probability::from_q(3.0 * edge_q)?)?;
        }
        let mut network = grid;
        network.fill_vertex_probabilities(Probability::from_q(vertex_q)?);
        let spur = network.add_vertex("spur")?;
        let line = network.add_edge(VertexId::new(47), spur)?;
        network.set_probability(line, Probability::from_q(edge_q)?)?;
        let (sources, exact) = ([13, 18, 30].map(VertexId::new), Options::new().exact(true));
        let rough = Options::new().tolerance(tolerance).max_states(64);
        let answer = supply(&network, &sources, &rough)?;
        assert_encloses(&answer, &supply(&network, &sources, &exact)?);
        merges += answer.approach().merges();
    }
    assert!(merges > 40, "only {merges} merges");
    Ok(())
}
