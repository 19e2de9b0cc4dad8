//! Every pair and the best links to add, against trying everything.

use netrel_analysis::{
    AnalysisError, Connection, Options, UpgradeQuery, pairs, reliability, upgrade,
};
use netrel_graph::{EdgeId, Network, Probability, VertexId, generate};
use proptest::prelude::*;

use crate::{
    risks::loss,
    support::{
        Case, assert_close, brute_force, cases, mean, medium_cases, probability, seeded,
        with_edges, with_risks,
    },
};

fn small() -> impl Strategy<Value = Case> {
    prop_oneof![cases(true), with_risks(cases(true), 2, probability())]
}

/// The ends, whether it is one-way, its probability, its cost, and whether it shares the first risk.
type Offer = (usize, usize, bool, Probability, u8, bool);

fn offers() -> impl Strategy<Value = Vec<Offer>> {
    prop::collection::vec(
        (0..6usize, 0..6usize, prop::bool::weighted(0.1), probability(), 1..4u8, any::<bool>()),
        3..=5,
    )
}

/// `network` with the offers in the set `chosen`.
fn extended(mut network: Network, offers: &[Offer], chosen: usize, has_risk: bool) -> Network {
    for (_, &(a, b, one_way, chance, _, shares)) in
        offers.iter().enumerate().filter(|(bit, _)| chosen >> bit & 1 == 1)
    {
        let add = if one_way { Network::add_directed_edge } else { Network::add_edge };
        let [a, b] = [a, b].map(|end| VertexId::new(end % network.vertex_count()));
        let edge = add(&mut network, a, b).unwrap();
        network.set_probability(edge, chance).unwrap();
        if shares && has_risk {
            let risk = network.ensure_risk("0").unwrap();
            network.add_to_risk(risk, edge).unwrap();
        }
    }
    network
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn pairs_match_brute_force(Case { network, terminals } in small()) {
        let answer = pairs(&network, &terminals, &Options::new())?;
        let ordered = terminals.len() * (terminals.len() - 1);
        prop_assert_eq!(answer.all().len(), if network.is_directed() { ordered } else { ordered / 2 });
        prop_assert!(answer.is_exact() && answer.all().is_sorted_by_key(|pair| (pair.source(), pair.target())));
        for pair in answer.all() {
            assert_close(pair.unreliability(), mean(&network, |plain| brute_force(plain, &[pair.source(), pair.target()]).1));
        }
    }

    #[test]
    fn the_choice_is_the_best_of_all(
        Case { network, terminals } in small().prop_filter("few states", |case| case.network.edge_count() <= 6),
        offers in offers(),
        (is_supply, has_budget, amount) in (any::<bool>(), any::<bool>(), 1..=3u8),
    ) {
        let has_risk = network.risks().len() > 0;
        let value = |chosen: usize| {
            let network = extended(network.clone(), &offers, chosen, has_risk);
            if is_supply { loss(&network, &terminals[..1]) } else { mean(&network, |plain| brute_force(plain, &terminals).1) }
        };
        let cost = |chosen: usize| (0..offers.len()).filter(|bit| chosen >> bit & 1 == 1).map(|bit| offers[bit].4).sum::<u8>();
        let is_allowed = |&chosen: &usize| if has_budget { cost(chosen) <= 2 * amount } else { chosen.count_ones() == amount.into() };
        let best = (0..1 << offers.len()).filter(is_allowed).map(value).fold(f64::INFINITY, f64::min);

        let listed = extended(Network::from_indices(network.vertex_count(), [])?, &offers, usize::MAX, has_risk);
        let query = if is_supply { UpgradeQuery::for_supply([terminals[0]]) } else { UpgradeQuery::for_connection(Connection::between(terminals.clone())) };
        let query = query.candidates(listed).links(amount.into());
        let query = if has_budget { query.budget((2 * amount).into(), offers.iter().map(|offer| offer.4.into())) } else { query };
        let answer = upgrade(&network, &query, &Options::new())?;
        let chosen = answer.added().iter().map(|link| 1 << link.candidate().map_or(9, EdgeId::index)).sum();
        prop_assert!(answer.is_proven_optimal() && answer.is_exact() && is_allowed(&chosen));
        assert_close(answer.before().middle(), value(0));
        assert_close(answer.after().middle(), value(chosen));
        assert_close(answer.after().middle(), best);
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn any_pair_finds_the_best_missing_link(Case { network, terminals } in medium_cases(2)) {
        let (chance, exact) = (Probability::from_q(0.02)?, Options::new().exact(true));
        let graph = network.graph();
        let all = graph.vertices().flat_map(|a| graph.vertices().filter(move |&b| a < b).map(move |b| (a, b)));
        let unlinked = all.filter(|&(a, b)| graph.incident(a).iter().all(|step| step.neighbour != b));
        let values = unlinked.map(|(a, b)| {
            let mut network = network.clone();
            let edge = network.add_edge(a, b).unwrap();
            network.set_probability(edge, chance).unwrap();
            reliability(&network, &terminals, &exact).unwrap().exact().unwrap().q()
        });
        let best = values.fold(1.0, f64::min);
        let query = UpgradeQuery::for_connection(Connection::between(terminals)).any_pair(chance);
        assert_close(upgrade(&network, &query, &exact)?.after().middle(), best);
    }
}

#[test]
fn pairs_of_a_wide_grid_each_meet_the_tolerance() -> Result<(), AnalysisError> {
    let (grid, sites) = (with_edges(generate::grid(12, 12)?, 0.999), [0, 5, 78].map(VertexId::new));
    let answer = pairs(&grid, &sites, &Options::new().tolerance(1e-3))?;
    assert!(!answer.is_exact() && answer.relative_gap() <= 1e-3);
    for pair in answer.all() {
        let alone =
            reliability(&grid, &[pair.source(), pair.target()], &Options::new().tolerance(1e-5))?
                .unreliability_bounds();
        assert!(
            pair.unreliability_bounds().low() <= alone.high()
                && alone.low() <= pair.unreliability_bounds().high()
        );
    }
    Ok(())
}

#[test]
fn too_many_choices_are_not_called_proven() -> Result<(), AnalysisError> {
    let ring = with_edges(generate::ring(40)?, 0.99);
    let query = UpgradeQuery::for_connection(Connection::between(ring.all_vertices()))
        .any_pair(Probability::from_q(0.01)?);
    let answer = upgrade(&ring, &query.clone().links(5), &Options::new())?;
    assert!(!answer.is_proven_optimal() && answer.added().len() == 5);
    assert!(answer.after().high() < answer.before().low() / 4.0);
    assert!(matches!(
        upgrade(&ring, &query.links(741), &Options::new()),
        Err(AnalysisError::InvalidParameter { .. })
    ));
    Ok(())
}
