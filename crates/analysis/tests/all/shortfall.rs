//! The size of an outage, and life until too much is lost, against every state of the network.

use netrel_analysis::{
    AnalysisError, Basis, Connection, Ended, Mission, Options, Threshold, shortfall,
};
use netrel_graph::{Cause, Device, Lifetime, Network, Probability, VertexId, generate};
use proptest::prelude::*;

use crate::{
    devices::{expected, with_devices},
    importance::components,
    lifetime::markov_mttf,
    risks::either_way,
    supply::{demands, owned},
    support::{
        assert_close, cases, check_counting, dense_cases, medium_cases, probability, seeded,
        with_edges, with_risks,
    },
};

/// Small networks with sources, demands and rates, and some with risks and segments.
pub(crate) fn owned_with_everything() -> impl Strategy<Value = (Network, Vec<VertexId>)> {
    let valved = || with_devices(cases(true), &[Device::Valve]);
    let all = prop_oneof![
        dense_cases().boxed(),
        cases(true).boxed(),
        with_risks(cases(true), 2, probability()).boxed(),
        with_risks(valved(), 1, probability()).boxed(),
    ];
    owned(all).prop_map(|(mut network, sources)| {
        for risk in network.risks().map(|(id, _)| id).collect::<Vec<_>>() {
            let chance = network[risk].probability().unwrap();
            network.set_risk_rates(risk, 0.5, 2e4 * chance.q()).unwrap();
        }
        (network, sources)
    })
}

/// Every component and risk, with its chance of working and its failure rate.
pub(crate) fn causes(network: &Network) -> Vec<(Cause, Probability, f64)> {
    let edges =
        network.edges().map(|(id, own)| (id.into(), own.probability(), own.failures_per_year()));
    let vertices =
        network.vertices().map(|(id, own)| (id.into(), own.probability(), own.failures_per_year()));
    let risks =
        network.risks().map(|(id, own)| (id.into(), own.probability(), own.failures_per_year()));
    let all = edges.chain(vertices).chain(risks);
    all.map(|(cause, chance, rate)| {
        (cause, chance.unwrap_or(Probability::ONE), rate.unwrap_or(0.0))
    })
    .collect()
}

/// The demand of the vertices that are not among those `supplied`.
pub(crate) fn lost(demands: &[f64], supplied: u64) -> f64 {
    demands
        .iter()
        .enumerate()
        .filter(|(index, _)| supplied >> index & 1 == 0)
        .map(|own| own.1)
        .sum()
}

fn beyond(network: &Network, sources: &[VertexId], loss: f64) -> f64 {
    let demands = demands(network);
    expected(network, sources, |supplied| f64::from(lost(&demands, supplied) > loss + 1e-7))
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn probabilities_and_frequencies_match_brute_force(
        (network, sources) in owned_with_everything(),
        share in prop_oneof![Just(0.0), 0.0..1.0],
        insists: bool,
    ) {
        let answer = shortfall(&network, &sources, &[Threshold::Share(share)], &Options::new().exact(insists).tolerance(0.0))?;
        let point = answer.points()[0];
        prop_assert_eq!(answer.basis(), Basis::Exact);
        assert_close(point.probability().value(), beyond(&network, &sources, point.loss()));
        let can_fail = causes(&network).into_iter().filter(|own| !own.1.is_one());
        let rises: f64 = can_fail.map(|(cause, chance, rate)| {
            let [down, up] = either_way(&network, cause, |own| beyond(own, &sources, point.loss()));
            rate * chance.p() * (down - up)
        }).sum();
        prop_assert!((point.frequency().unwrap() - rises).abs() <= 1e-9 * rises + 1e-12, "{:?}, not {}", point, rises);
    }

    #[test]
    fn life_with_sources_matches_the_markov_chain(
        (mut network, sources) in owned(cases(true)),
        rates in prop::collection::vec(prop_oneof![3 => 0.01..5.0, 1 => Just(0.0)], 16),
        share in 0.0..1.0,
    ) {
        let mut rates: Vec<_> = components(&network).into_iter().zip(rates).collect();
        for &(component, rate) in &rates {
            network.set_lifetime(component, Lifetime::exponential(rate)?)?;
        }
        rates.retain(|own| own.1 > 0.0);
        let (demands, last) = (demands(&network), network.vertex_count() - 1);
        let most = share * demands.iter().sum::<f64>() + 1e-7;
        let missions: [(_, &dyn Fn(u64) -> bool); 2] = [
            (Mission::supplying(sources.clone(), Threshold::Share(share)), &|supplied| lost(&demands, supplied) <= most),
            (Mission::connected(Connection::from_sources(sources.clone(), [VertexId::new(last)])), &|supplied| supplied >> last & 1 == 1),
        ];
        for (mission, is_alive) in missions {
            let got = mission.life(&network, &[], &Options::new())?.mttf().value();
            let want = markov_mttf(&rates, |up| is_alive(up.supplied(&network, &sources)));
            prop_assert!(got == want || (got / want - 1.0).abs() < 1e-9, "{got}, not {want}");
        }
    }
}

/// The demands have many sums, so that the grid is used too.
#[test]
fn few_states_give_bounds_that_hold() {
    check_counting(
        60,
        15,
        (owned(medium_cases(2)), 0.0..0.4, 1..200usize),
        |((network, sources), share, cap)| {
            let over = [Threshold::Share(share)];
            let close = shortfall(
                &network,
                &sources,
                &over,
                &Options::new().tolerance(1e-3).max_states(2000),
            )?;
            let rough = shortfall(&network, &sources, &over, &Options::new().max_states(cap))?;
            let [close, rough] = [close, rough].map(|own| own.points()[0].probability().bounds());
            prop_assert!(
                rough.low() <= close.high() && close.low() <= rough.high(),
                "{rough} misses {close}"
            );
            Ok(close.relative_width() <= 1e-3 && rough != close)
        },
    );
    check_counting(
        150,
        50,
        (owned(dense_cases()), 0.0..0.6, 1..8usize),
        |((network, sources), share, cap)| {
            let answer = shortfall(
                &network,
                &sources,
                &[Threshold::Share(share)],
                &Options::new().max_states(cap),
            )?;
            let point = answer.points()[0];
            let (bounds, truth) =
                (point.probability().bounds(), beyond(&network, &sources, point.loss()));
            prop_assert!(
                bounds.low() <= truth * (1.0 + 1e-10) && truth <= bounds.high() * (1.0 + 1e-10),
                "{bounds} misses {truth}"
            );
            Ok(answer.basis() != Basis::Exact)
        },
    );
}

#[test]
fn a_loss_that_equals_the_threshold_is_not_beyond_it() -> Result<(), AnalysisError> {
    let mut star = with_edges(Network::from_indices(4, [(0, 1), (0, 2)])?, 0.5);
    for (vertex, demand) in [(1, 0.1), (2, 0.2), (3, 0.05)] {
        star.set_demand(VertexId::new(vertex), demand)?;
    }
    let over = ["0", "0.15", "0.349", "0.35", "100%"].map(|text| text.parse().unwrap());
    let answer = shortfall(&star, &[VertexId::new(0)], &over, &Options::new())?;
    let chances: Vec<_> = answer.points().iter().map(|own| own.probability().value()).collect();
    assert_eq!((chances, answer.unreachable_demand()), (vec![1.0, 0.5, 0.25, 0.0, 0.0], 0.05));
    assert!(
        ["-1", "101%", "nan", "inf", "five", ""]
            .iter()
            .all(|text| text.parse::<Threshold>().is_err())
    );
    Ok(())
}

#[test]
fn round_steps_are_picked_and_a_wide_network_is_sampled_unless_it_has_to_be_exact()
-> Result<(), AnalysisError> {
    let (clique, source) = (with_edges(generate::complete(70)?, 0.05), [VertexId::new(0)]);
    let answer = shortfall(&clique, &source, &[], &Options::new().precision(0.05))?;
    let steps: Vec<_> = answer.points().iter().map(netrel_analysis::ShortfallPoint::loss).collect();
    assert_eq!(steps, [0.0, 1.0, 2.0, 5.0, 10.0, 20.0, 50.0]);
    assert_eq!((answer.basis(), answer.ended()), (Basis::Estimate, &Ended::Precise));
    let refusal = shortfall(&clique, &source, &[], &Options::new().exact(true));
    assert!(matches!(refusal, Err(AnalysisError::TooWide { .. })));
    Ok(())
}
