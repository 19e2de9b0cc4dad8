//! Models with sources and risks, and models of supply, against every state of the network.

use netrel::{
    Cause, Component, Connection, Model, Network, Options, Probability, RiskId, Scenario, Segments,
    SupplyModel, VertexId, Workspace, bdd::Odds, generate, strategy,
};
use proptest::{collection::vec, prelude::*};

use crate::{assert_close, seeded};

/// Each state's probability, and which vertices are supplied in it.
fn states(network: &Network, sources: &[VertexId]) -> Vec<(f64, Vec<bool>)> {
    let failing: Vec<_> =
        network.causes().filter_map(|own| Some((own, network.probability(own)?))).collect();
    let segments = network.has_devices().then(|| Segments::new(network));
    let state = |bits: u32| {
        let (mut mass, mut down) = (1.0, Vec::<Component>::new());
        for (place, &(cause, chance)) in failing.iter().enumerate() {
            let is_down = bits >> place & 1 == 1;
            mass *= if is_down { chance.q() } else { chance.p() };
            match cause {
                Cause::Component(own) if is_down => down.push(own),
                Cause::Risk(risk) if is_down => down.extend(network[risk].members()),
                _ => {}
            }
        }
        let is_up = |own: Component| {
            !down.iter().any(|&other| {
                segments.as_ref().map_or(own == other, |all| all.of(own) == all.of(other))
            })
        };
        let mut fed: Vec<_> =
            network.vertices().map(|(id, _)| sources.contains(&id) && is_up(id.into())).collect();
        for _ in 0..fed.len() {
            for (_, edge) in network.edges().filter(|&(id, _)| is_up(id.into())) {
                let [a, b] = [edge.source(), edge.target()];
                fed[b.index()] |= fed[a.index()] && is_up(b.into());
                fed[a.index()] |= fed[b.index()] && is_up(a.into()) && !edge.is_directed();
            }
        }
        (mass, fed)
    };
    (0..1 << failing.len()).map(state).collect()
}

fn unreliability(states: &[(f64, Vec<bool>)], terminals: &[VertexId]) -> f64 {
    states
        .iter()
        .filter(|(_, fed)| !terminals.iter().all(|own| fed[own.index()]))
        .map(|own| own.0)
        .sum()
}

/// Multiplies each rate by one of the `factors`.
fn varied(network: &Network, factors: &[f64]) -> Network {
    let mut varied = network.clone();
    for (cause, factor) in network.causes().zip(factors.iter().cycle()) {
        if let Some((rate, hours)) =
            network.failures_per_year(cause).zip(network.repair_hours(cause))
        {
            varied.set_rates(cause, rate * factor, hours).unwrap();
        }
    }
    varied
}

proptest! {
    #![proptest_config(seeded(96))]

    #[test]
    fn a_model_with_sources_holds_brute_force(
        mut case in prop_oneof![strategy::cases(5, 6).directions().risks(), strategy::cases(5, 6).risks().devices()],
    ) {
        let connection = Connection::from_sources(case.sources.clone(), case.terminals.clone());
        let model = Model::of_connection(&case.network, &connection, &Options::new())?;
        let (mut scenario, workspace, risk) = (Scenario::of(&case.network)?, &mut Workspace::new(), RiskId::new(0));
        let exported = model.diagram();
        let odds = |variable: usize| scenario.get(exported.variables()[variable]).map(|own| Odds { p: own.p(), q: own.q() }).unwrap();
        assert_close(exported.diagram().probability(odds).q, unreliability(&states(&case.network, &case.sources), &case.terminals));

        let mut values = Vec::new();
        for chance in [Probability::ONE, Probability::ZERO] {
            scenario.set(risk, chance)?;
            case.network.set_probability(risk, chance)?;
            values.push(model.evaluate(&scenario, workspace)?.q());
            assert_close(values[values.len() - 1], unreliability(&states(&case.network, &case.sources), &case.terminals));
        }
        let slope = model.gradient(&scenario, workspace)?.get(risk).unwrap();
        prop_assert!((slope - (values[1] - values[0])).abs() <= 1e-12);
    }

    #[test]
    fn a_model_of_supply_holds_brute_force_at_other_rates(
        case in strategy::cases(5, 6).directions().risks().demands().rates(),
        factors in vec(prop_oneof![9 => 0.1..10.0, 1 => Just(0.0)], 1..8),
    ) {
        let model = SupplyModel::new(&case.network, &case.sources, &Options::new())?;
        let network = varied(&case.network, &factors);
        let (answer, all) = (model.evaluate(&network)?, states(&network, &case.sources));
        let fresh = netrel::supply(&network, &case.sources, &Options::new())?;
        for vertex in network.all_vertices() {
            let [own, other] = [&answer, &fresh].map(|own| own.vertex(vertex).unwrap());
            assert_close(own.unreliability(), unreliability(&all, &[vertex]));
            assert_close(own.frequency().unwrap(), other.frequency().unwrap());
        }
    }
}

/// Too wide to be solved in no time, so that the plan contracts.
fn mesh() -> Network {
    let mut mesh = generate::grid(7, 14).unwrap();
    let duct = mesh.ensure_risk("duct").unwrap();
    for (place, cause) in mesh.causes().enumerate() {
        match cause {
            Cause::Component(Component::Vertex(_)) if place % 5 > 0 => continue,
            Cause::Component(own) if place % 41 == 0 => mesh.add_to_risk(duct, own).unwrap(),
            _ => {}
        }
        mesh.set_rates(cause, 0.01 * (1 + place % 7) as f64, 100.0).unwrap();
    }
    mesh
}

proptest! {
    #![proptest_config(seeded(3))]

    #[test]
    fn a_kept_contraction_has_certified_bounds_at_any_rates(factors in vec(0.5..2.0, 11..20), storm in 1.0..300.0) {
        let (mesh, sources) = (mesh(), [VertexId::new(0), VertexId::new(60)]);
        let model = SupplyModel::new(&mesh, &sources, &Options::new().tolerance(1e-2))?;
        let calm = model.evaluate(&varied(&mesh, &factors))?;
        prop_assert_eq!(calm.approach().order_name(), Some("kept"));
        prop_assert!(calm.approach().merges() > 0);

        for network in [varied(&mesh, &factors), varied(&varied(&mesh, &factors), &[storm])] {
            let (answer, exact) = (model.evaluate(&network)?, netrel::supply(&network, &sources, &Options::new().exact(true))?);
            prop_assert!(answer.expected_loss_bounds().relative_width() <= 1e-2);
            for (own, truth) in answer.vertices().iter().zip(exact.vertices()) {
                let (bounds, truth) = (own.unreliability_bounds(), truth.unreliability());
                prop_assert!(bounds.low() <= truth * (1.0 + 1e-9) && truth * (1.0 - 1e-9) <= bounds.high());
            }
        }
    }
}

#[test]
fn a_model_of_supply_plans_afresh_for_what_its_plan_does_not_fit() -> netrel::Result<()> {
    let mut ring = generate::ring(4)?;
    ring.fill_edge_probabilities(Probability::from_q(0.1)?);
    let sources = [VertexId::new(0)];
    let model = SupplyModel::new(&ring, &sources, &Options::new())?;
    assert!(model.has_plan());
    let (mut failing, mut meshed) = (ring.clone(), ring);
    failing.set_probability(VertexId::new(1), Probability::from_q(0.5)?)?;
    let chord = meshed.add_edge(VertexId::new(0), VertexId::new(2))?;
    meshed.set_probability(chord, Probability::from_q(0.5)?)?;
    for network in [failing, meshed] {
        assert_eq!(model.evaluate(&network)?, netrel::supply(&network, &sources, &Options::new())?);
    }
    Ok(())
}
