//! Overlapping shared risks, against conditioning on every state of the risks.

use std::collections::BTreeSet;

use netrel_analysis::{
    AnalysisError, HopQuery, Measure, Method, Model, Options, Scenario, SelectMethod, Workspace,
    hops, importance, lifetime, minimal_cuts, polynomial, reliability, select, supply,
    supply_importance,
};
use netrel_graph::{Cause, Component, EdgeId, Network, Probability, RiskId, VertexId, generate};
use proptest::prelude::*;

use crate::support::{
    Case, Up, assert_close, brute_force, cases, mean, medium_cases, probability, seeded, states,
    with_edges, with_risks,
};

fn small() -> impl Strategy<Value = Case> {
    with_risks(cases(true), 3, probability())
}

fn failing(network: &Network, terminals: &[VertexId]) -> f64 {
    mean(network, |plain| brute_force(plain, terminals).1)
}

pub(crate) fn loss(network: &Network, sources: &[VertexId]) -> f64 {
    let unsupplied = |plain: &Network, up: Up| {
        plain.vertex_count() - up.supplied(plain, sources).count_ones() as usize
    };
    mean(network, |plain| {
        states(plain).into_iter().map(|(up, mass)| mass * unsupplied(plain, up) as f64).sum()
    })
}

/// A value with a cause down, and with it up.
pub(crate) fn either_way(
    network: &Network,
    cause: Cause,
    value: impl Fn(&Network) -> f64,
) -> [f64; 2] {
    [Probability::ZERO, Probability::ONE].map(|certain| {
        let mut network = network.clone();
        match cause {
            Cause::Component(component) => network.set_probability(component, certain).unwrap(),
            Cause::Risk(risk) => network.set_risk_probability(risk, certain).unwrap(),
        }
        value(&network)
    })
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn every_method_matches_brute_force(Case { network, terminals } in small()) {
        let truth = failing(&network, &terminals);
        for method in [Method::Auto, Method::Sweep, Method::Tree, Method::Bdd] {
            assert_close(reliability(&network, &terminals, &Options::new().method(method).exact(true))?.exact().unwrap().q(), truth);
            let rough = reliability(&network, &terminals, &Options::new().method(method).max_states(2))?.unreliability_bounds();
            prop_assert!(rough.low() <= truth * (1.0 + 1e-12) && truth * (1.0 - 1e-12) <= rough.high());
        }
        assert_close(supply(&network, &terminals, &Options::new())?.expected_loss(), loss(&network, &terminals));
    }
}

proptest! {
    #![proptest_config(seeded(50))]

    #[test]
    fn importance_and_the_model_match_brute_force(Case { network, terminals } in small()) {
        let options = Options::new();
        let (exact, by_tree) = (importance(&network, &terminals, &options)?, importance(&network, &terminals, &options.clone().method(Method::Tree))?);
        let (of_loss, model) = (supply_importance(&network, &terminals[..1], &options)?, Model::new(&network, &terminals, &options)?);
        let (scenario, mut workspace) = (Scenario::of(&network)?, Workspace::new());
        let (gradient, mut tracker) = (model.gradient(&scenario, &mut workspace)?, model.track(scenario.clone())?);
        let ranking = exact.ranking(Measure::Birnbaum);
        prop_assert_eq!(ranking.len(), network.edge_count() + network.vertex_count() + network.risks().len());
        for cause in ranking.iter().map(netrel_analysis::Ranked::item) {
            let [down, up] = either_way(&network, cause, |network| failing(network, &terminals));
            let slope = match cause {
                Cause::Component(component) => gradient.get(component).unwrap(),
                Cause::Risk(risk) => gradient.risks()[risk.index()],
            };
            for found in [exact.of(cause).unwrap().birnbaum(), slope] {
                prop_assert!((found - (down - up)).abs() <= 1e-10 * down, "{cause:?}");
            }
            prop_assert!(!by_tree.is_supported() || (by_tree.of(cause).unwrap().birnbaum() - (down - up)).abs() <= 0.1);
            assert_close(tracker.what_if(cause, Probability::ZERO)?.q(), down);
            let [down, up] = either_way(&network, cause, |network| loss(network, &terminals[..1]));
            prop_assert!((of_loss.of(cause).unwrap().birnbaum() - (down - up)).abs() <= 1e-10 * down, "{cause:?}");
        }
    }

    #[test]
    fn cuts_of_up_to_two_match_brute_force(Case { network, terminals } in small()) {
        let can_fail = |chance: Option<Probability>| chance.is_some_and(|chance| !chance.is_one());
        let vertices = network.vertices().filter(|(_, v)| can_fail(v.probability())).map(|(id, _)| id.into());
        let risks = network.risks().filter(|(_, risk)| can_fail(risk.probability())).map(|(id, _)| id.into());
        let causes: Vec<Cause> = network.edges().map(|(id, _)| id.into()).chain(vertices).chain(risks).collect();
        let cuts_apart = |set: &[Cause]| {
            let mut up = Up { edges: u64::MAX, vertices: u64::MAX };
            let members = |cause: &Cause| match *cause {
                Cause::Component(component) => vec![component],
                Cause::Risk(risk) => network[risk].members().collect(),
            };
            for member in set.iter().flat_map(members) {
                match member {
                    Component::Edge(edge) => up.edges &= !(1 << edge.index()),
                    Component::Vertex(vertex) => up.vertices &= !(1 << vertex.index()),
                }
            }
            !up.connects(&network, &terminals)
        };
        let pairs = causes.iter().flat_map(|&a| causes.iter().filter(move |&&b| a < b).map(move |&b| vec![a, b]));
        let sets = [vec![]].into_iter().chain(causes.iter().map(|&cause| vec![cause])).chain(pairs);
        let is_minimal = |set: &Vec<Cause>| set.is_empty() || !cuts_apart(&[]) && (set.len() == 1 || set.iter().all(|&one| !cuts_apart(&[one])));
        let truth: BTreeSet<_> = sets.filter(|set| cuts_apart(set) && is_minimal(set)).collect();
        for size in [Some(2), None] {
            let found = minimal_cuts(&network, &terminals, size, &Options::new())?;
            let found = found.iter().filter(|set| set.size() <= 2).map(|set| set.members().collect());
            prop_assert_eq!(&found.collect::<BTreeSet<Vec<_>>>(), &truth);
        }
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    /// Here contraction and districts are at work.
    #[test]
    fn bounds_hold_on_larger_networks(
        Case { network, terminals } in with_risks(medium_cases(3), 5, (0.001..0.1).prop_map(|q| Probability::from_q(q).unwrap())),
        tolerance in prop::sample::select(vec![0.5, 0.05, 1e-3]),
    ) {
        let (exact, rough) = (Options::new().exact(true), Options::new().tolerance(tolerance).max_states(32));
        let holds = |bounds: netrel_analysis::Interval, truth: f64| bounds.low() <= truth * (1.0 + 1e-11) && truth * (1.0 - 1e-11) <= bounds.high();
        let truth = mean(&network, |plain| reliability(plain, &terminals, &exact).unwrap().exact().unwrap().q());
        for method in [Method::Sweep, Method::Tree] {
            prop_assert!(holds(reliability(&network, &terminals, &rough.clone().method(method))?.unreliability_bounds(), truth));
        }
        let sources = &terminals[..2];
        let (truth, found) = (supply(&network, sources, &exact)?, supply(&network, sources, &rough)?);
        assert_close(truth.expected_loss(), mean(&network, |plain| supply(plain, sources, &exact).unwrap().expected_loss()));
        for (truth, found) in truth.vertices().iter().zip(found.vertices()) {
            prop_assert!(holds(found.unreliability_bounds(), truth.unreliability()));
        }
    }
}

/// Contraction would merge the two ends at once if it took the twenty cables for independent.
#[test]
fn cables_in_one_duct_are_no_better_than_the_duct() -> Result<(), AnalysisError> {
    let mut network = with_edges(generate::grid(12, 12)?, 0.999);
    let (corner, site, duct) =
        (VertexId::new(0), network.add_vertex("site")?, network.ensure_risk("duct")?);
    for _ in 0..20 {
        let cable = network.add_edge(corner, site)?;
        network.set_probability(cable, Probability::from_q(1e-3)?)?;
        network.add_to_risk(duct, cable)?;
    }
    network.set_risk_rates(duct, 1.0, 8760.0 / 99.0)?;
    let found =
        reliability(&network, &[VertexId::new(143), site], &Options::new().tolerance(1e-6))?;
    assert!((0.010_001..0.010_003).contains(&found.unreliability_bounds().low()));
    Ok(())
}

#[test]
fn a_link_can_share_any_number_of_risks_and_they_count_in_frequencies() -> Result<(), AnalysisError>
{
    let mut network = with_edges(Network::from_edges([("a", "b")])?, 1.0);
    for number in 0..40 {
        let risk = network.ensure_risk(&number.to_string())?;
        network.add_to_risk(risk, EdgeId::new(0))?;
        network.set_risk_rates(risk, 2.0, 8760.0 / 198.0)?;
    }
    let found = supply(&network, &[VertexId::new(0)], &Options::new())?.vertices()[1];
    assert_close(found.unreliability(), 1.0 - 0.99f64.powi(40));
    assert_close(found.frequency().unwrap(), 80.0 * 0.99f64.powi(40));
    Ok(())
}

#[test]
fn what_cannot_honour_risks_refuses_them() -> Result<(), AnalysisError> {
    let (mut network, options) = (with_edges(generate::ring(4)?, 0.9), Options::new());
    let (all, [duct, tower]) =
        (network.all_vertices(), ["duct", "tower"].map(|name| network.ensure_risk(name).unwrap()));
    network.add_to_risk(duct, EdgeId::new(0))?;
    assert!(polynomial(&network, &all, &options).is_ok(), "risks with no probability are left out");
    network.set_risk_probability(duct, Probability::from_q(0.1)?)?;
    assert!(
        matches!(reliability(&network, &all, &options), Err(AnalysisError::MissingRiskProbability { name, .. }) if name == "tower")
    );
    network.set_risk_probability(tower, Probability::ONE)?;
    network.fill_edge_lifetimes(netrel_graph::Lifetime::exponential(1.0)?);
    for error in [
        polynomial(&network, &all, &options).err(),
        lifetime(&network, &all, &[], &options).err(),
        select(&network, 2, SelectMethod::Ktr, &options).err(),
        hops(&network, &HopQuery::to_any([all[0]]).group(1, [all[2]]), &options).err(),
        reliability(&network, &all, &options.clone().method(Method::EdgeExpansion)).err(),
    ] {
        assert!(
            matches!(error, Some(AnalysisError::Unsupported { what, .. }) if what.contains("shared risks"))
        );
    }
    let model = Model::new(&network, &all, &options)?;
    assert!(model.works(|component| component != EdgeId::new(1).into()));
    assert!(
        !model.survives(|cause| cause == RiskId::new(0).into() || cause == EdgeId::new(1).into())
    );
    Ok(())
}
