//! Segments in every question, against spreading each fault through the solid ends.

use std::collections::BTreeSet;

use netrel_analysis::{
    AnalysisError, Connection, Expansion, HopQuery, Measure, Method, Model, Options, Scenario,
    SelectMethod, Study, Subject, UpgradeQuery, Workspace, expand, hops, lifetime, pairs,
    polynomial, reliability, select, supply, supply_importance, upgrade,
};
use netrel_graph::{
    Cause, Component, Device, EdgeId, End, Network, Probability, VertexId, generate, simplify,
};
use proptest::prelude::*;

use crate::{
    risks::either_way,
    support::{
        Case, Up, assert_close, cases, mean, medium_cases, probability, seeded, states, with_edges,
        with_risks,
    },
};

/// Puts one of `kinds` at some share of the ends, and at one end at least.
pub(crate) fn with_devices(
    cases: impl Strategy<Value = Case>,
    kinds: &'static [Device],
) -> impl Strategy<Value = Case> {
    let ends = prop::collection::vec((0.0..1.0, prop::sample::select(kinds)), 160);
    let cases = cases.prop_filter("a device needs an edge", |case| case.network.edge_count() > 0);
    (cases, 0.3..0.9, ends).prop_map(|(Case { mut network, terminals }, share, ends)| {
        for (place, &(draw, device)) in ends.iter().enumerate().take(2 * network.edge_count()) {
            if draw < share || place == 0 {
                network.set_device(EdgeId::new(place / 2), End::BOTH[place % 2], device).unwrap();
            }
        }
        Case { network, terminals }
    })
}

fn small() -> impl Strategy<Value = Case> {
    let plain = || with_devices(cases(true), Device::ALL);
    prop_oneof![plain().boxed(), with_risks(plain(), 2, probability()).boxed()]
}

/// What is left up, once the faults have spread through every end that does not `stop` them.
pub(crate) fn spread(network: &Network, mut up: Up, stops: impl Fn(EdgeId, End) -> bool) -> Up {
    loop {
        let before = up;
        for (id, edge) in network.edges() {
            for end in End::BOTH.into_iter().filter(|&end| !stops(id, end)) {
                if !(up.has(id) && up.has(edge.vertex(end))) {
                    up.edges &= !(1 << id.index());
                    up.vertices &= !(1 << edge.vertex(end).index());
                }
            }
        }
        if up == before {
            return up;
        }
    }
}

pub(crate) fn isolated(network: &Network, up: Up) -> Up {
    spread(network, up, |edge, end| network[edge].device(end).is_some() || !network.has_devices())
}

/// The mean of a value of the vertices that the sources supply, one bit each.
pub(crate) fn expected(network: &Network, sources: &[VertexId], value: impl Fn(u64) -> f64) -> f64 {
    mean(network, |plain| {
        let of = |up| value(isolated(plain, up).supplied(plain, sources));
        states(plain).into_iter().map(|(up, mass)| mass * of(up)).sum()
    })
}

fn misses(supplied: u64, terminals: &[VertexId]) -> bool {
    terminals.iter().any(|terminal| supplied >> terminal.index() & 1 == 0)
}

pub(crate) fn failing(network: &Network, sources: &[VertexId], terminals: &[VertexId]) -> f64 {
    expected(network, sources, |supplied| f64::from(misses(supplied, terminals)))
}

fn loss(network: &Network, sources: &[VertexId]) -> f64 {
    let all = network.vertex_count() as f64;
    expected(network, sources, |supplied| all - f64::from(supplied.count_ones()))
}

/// The first one or two terminals supply all of them.
fn fed(terminals: &[VertexId]) -> (&[VertexId], Connection) {
    let sources = &terminals[..terminals.len().div_ceil(3)];
    (sources, Connection::from_sources(sources.to_vec(), terminals.to_vec()))
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn reliability_supply_and_pairs_match_brute_force(Case { network, terminals } in small()) {
        let ((sources, connection), options) = (fed(&terminals), Options::new());
        let truth = failing(&network, sources, &terminals);
        let backwards = options.clone().edge_order((0..network.edge_count()).rev().map(EdgeId::new));
        let methods = [Method::Auto, Method::Sweep, Method::Tree, Method::Bdd].map(|m| options.clone().method(m));
        for options in methods.into_iter().chain([backwards]) {
            assert_close(connection.reliability(&network, &options.clone().exact(true))?.exact().unwrap().q(), truth);
            let rough = connection.reliability(&network, &options.max_states(2))?.unreliability_bounds();
            prop_assert!(rough.low() <= truth * (1.0 + 1e-12) && truth * (1.0 - 1e-12) <= rough.high());
        }
        assert_close(supply(&network, sources, &options)?.expected_loss(), loss(&network, sources));
        for pair in pairs(&network, &terminals, &options)?.all().iter().take(2) {
            assert_close(pair.unreliability(), failing(&network, &[pair.source()], &[pair.target()]));
        }
    }

    #[test]
    fn simplification_keeps_the_reliability(Case { network, terminals } in small()) {
        let simplified = simplify(&network, &terminals)?;
        let valid = simplified.valid();
        let kept: Vec<_> = terminals.iter().filter_map(|&terminal| valid.local_vertex(terminal)).collect();
        let found = reliability(&valid.to_network(&network)?, &kept, &Options::new())?;
        assert_close(found.exact().unwrap().q(), failing(&network, &terminals[..1], &terminals));
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn importance_and_the_model_match_brute_force(Case { network, terminals } in small()) {
        let (source, options) = (&terminals[..1], Options::new());
        let exact = Connection::between(terminals.clone()).importance(&network, &options)?;
        let (of_loss, model) = (supply_importance(&network, source, &options)?, Model::new(&network, &terminals, &options)?);
        let (scenario, mut workspace) = (Scenario::of(&network)?, Workspace::new());
        let (gradient, mut tracker) = (model.gradient(&scenario, &mut workspace)?, model.track(scenario.clone())?);
        let (ranking, today) = (exact.ranking(Measure::Birnbaum), loss(&network, source));
        prop_assert_eq!(ranking.len(), network.edge_count() + network.vertex_count() + network.risks().len());
        for cause in ranking.iter().map(netrel_analysis::Ranked::item) {
            let [down, up] = either_way(&network, cause, |network| failing(network, source, &terminals));
            let slope = match cause {
                Cause::Component(component) => gradient.get(component).unwrap(),
                Cause::Risk(risk) => gradient.risks()[risk.index()],
            };
            for found in [exact.of(cause).unwrap().birnbaum(), slope] {
                prop_assert!((found - (down - up)).abs() <= 1e-10 * down, "{cause:?}");
            }
            assert_close(tracker.what_if(cause, Probability::ZERO)?.q(), down);
            let ([down, up], found) = (either_way(&network, cause, |network| loss(network, source)), of_loss.of(cause).unwrap());
            prop_assert!((found.birnbaum() - (down - up)).abs() <= 1e-10 * down, "{cause:?}");
            if up > 0.0 {
                assert_close(found.reduction_worth().unwrap(), today / up);
            }
        }
    }

    #[test]
    fn minimal_cuts_are_of_the_owners_components(Case { network, terminals } in with_devices(cases(true), &[Device::Valve])) {
        let (sources, connection) = fed(&terminals);
        let fallible = network.vertices().filter(|(_, v)| v.probability().is_some_and(|p| !p.is_one()));
        let all: Vec<Component> = network.edges().map(|(id, _)| id.into()).chain(fallible.map(|(id, _)| id.into())).collect();
        let members = |set: u32| all.iter().enumerate().filter(move |(place, _)| set >> place & 1 == 1);
        let is_cut = |set: u32| {
            let up = members(set).fold(Up::ALL, |up, (_, &member)| up.without(member));
            misses(isolated(&network, up).supplied(&network, sources), &terminals)
        };
        let minimal = (0..1 << all.len()).filter(|&set| is_cut(set) && members(set).all(|(place, _)| !is_cut(set ^ 1 << place)));
        let truth: BTreeSet<Vec<Cause>> = minimal.map(|set| members(set).map(|(_, &member)| member.into()).collect()).collect();
        for max_size in [2, usize::MAX] {
            let cuts = connection.minimal_cuts(&network, Some(max_size), &Options::new())?;
            let found: BTreeSet<Vec<_>> = cuts.smallest_first().map(|cut| cut.members().collect()).collect();
            prop_assert!(found.iter().eq(truth.iter().filter(|cut| cut.len() <= max_size)));
        }
    }

    #[test]
    fn bounds_hold_the_exact_loss(Case { network, terminals } in with_devices(medium_cases(3), &[Device::Valve])) {
        let sources = fed(&terminals).0;
        let exact = supply(&network, sources, &Options::new().exact(true))?.expected_loss();
        let rough = supply(&network, sources, &Options::new().max_states(4))?.expected_loss_bounds();
        prop_assert!(rough.low() <= exact * (1.0 + 1e-12) && exact * (1.0 - 1e-12) <= rough.high());
    }
}

#[test]
fn a_new_link_is_only_as_good_as_its_valves() -> Result<(), AnalysisError> {
    let mut street = with_edges(Network::from_edges([("tank", "a"), ("a", "b")])?, 0.9);
    let mut offers = with_edges(Network::from_edges([("tank", "b"), ("tank", "b")])?, 0.9);
    End::BOTH
        .into_iter()
        .try_for_each(|end| offers.set_device(EdgeId::new(1), end, Device::Valve))?;
    let query = UpgradeQuery::for_supply([VertexId::new(0)]).candidates(offers).links(2);
    let ask = |street: &Network| upgrade(street, &query, &Options::new());
    assert!(matches!(ask(&street), Err(AnalysisError::Unsupported { .. })));

    (0..2).try_for_each(|edge| street.set_device(EdgeId::new(edge), End::Source, Device::Valve))?;
    let answer = ask(&street)?;
    let [first, second] = answer.added() else { panic!("two links were asked for") };
    // The valved link leaves `b` cut off by its own pipe, or by both others. The solid one joins `b` to the tank.
    assert_eq!(first.candidate(), Some(EdgeId::new(1)));
    assert_close(first.after().middle(), 0.1 + (0.1 + 0.9 * 0.01));
    assert_close(second.after().middle(), 2.0 * 0.19 + (1.0 - 0.729));
    assert!(second.gain() < 0.0);
    Ok(())
}

#[test]
fn the_other_questions_refuse() -> Result<(), AnalysisError> {
    let mut ring = with_edges(generate::ring(4)?, 0.9);
    ring.set_device(EdgeId::new(0), End::Source, Device::Valve)?;
    let (all, options) = (ring.all_vertices(), Options::new());
    let study = Study::new().subject(Subject::new("ring", &ring).terminals(all.clone()));
    for outcome in [
        hops(&ring, &HopQuery::k_of(1, [all[0]], all[2]), &options).map(drop),
        select(&ring, 2, SelectMethod::default(), &options).map(drop),
        polynomial(&ring, &all, &options).map(drop),
        lifetime(&ring, &all, &[], &options).map(drop),
        expand(&ring, &all, Expansion::edge(), &options).map(drop),
        reliability(&ring, &all, &options.clone().method(Method::NodeExpansion)).map(drop),
        study.runs(&options).map(drop),
    ] {
        assert!(matches!(outcome, Err(AnalysisError::HasDevices { .. })), "{outcome:?}");
    }
    Ok(())
}
