//! No question gives up early, and each says why it ended.

use netrel_analysis::{
    Algorithm, Connection, Ended, HopQuery, Options, SelectMethod, UpgradeQuery, hop_bounds,
    importance, pairs, reliability, select, supply, supply_importance, upgrade,
};
use netrel_bdd::{Cancel, Limit, LimitError, Limits};
use netrel_graph::{EdgeId, Network, Probability, VertexId, generate};

use crate::support::{assert_close, with_edges};

const SOURCE: VertexId = VertexId::new(0);

#[test]
fn a_small_network_ends_exact_in_every_question_even_with_a_cap() {
    let ring = with_edges(generate::ring(5).unwrap(), 0.9);
    let (all, options) = (ring.all_vertices(), Options::new().max_states(1_000_000));
    let route = HopQuery::k_of(1, [SOURCE], all[2]);
    let link =
        UpgradeQuery::for_connection(Connection::between(all.clone())).any_pair(Probability::ONE);
    let endings = [
        reliability(&ring, &all, &options).unwrap().ended().clone(),
        importance(&ring, &all, &options).unwrap().ended().clone(),
        supply(&ring, &[SOURCE], &options).unwrap().ended().clone(),
        supply_importance(&ring, &[SOURCE], &options).unwrap().ended().clone(),
        pairs(&ring, &all, &options).unwrap().ended().clone(),
        hop_bounds(&ring, &route, &options).unwrap().ended().clone(),
        upgrade(&ring, &link, &options).unwrap().ended().clone(),
        select(&ring, 2, SelectMethod::Exact, &options).unwrap().ended().clone(),
    ];
    assert_eq!(endings.each_ref().map(Ended::name), ["exact"; 8]);
}

#[test]
fn a_cap_is_named_as_the_effort_and_a_tolerance_as_met() {
    let grid = with_edges(generate::grid(22, 22).unwrap(), 0.999);
    let ask = |options: Options| reliability(&grid, &grid.all_vertices(), &options).unwrap();
    assert_eq!(ask(Options::new().max_states(4)).ended(), &Ended::Effort);
    let loose = ask(Options::new().tolerance(0.1));
    assert!(loose.ended() == &Ended::Met && loose.relative_gap() <= 0.1);
}

#[test]
fn importance_names_the_limit_that_stopped_it() {
    let grid = with_edges(generate::grid(20, 20).unwrap(), 0.95);
    let stop = |limits| {
        let answer = importance(&grid, &grid.all_vertices(), &Options::new().limits(limits));
        answer.unwrap().stopped().map(LimitError::limit)
    };
    assert_eq!(stop(Limits::new().memory(1 << 20)), Some(Limit::Memory(1 << 20)));
    let cancel = Cancel::new();
    cancel.cancel();
    assert_eq!(stop(Limits::new().cancel(cancel)), Some(Limit::Cancelled));
}

/// The direct edge and the 78 routes of two edges are disjoint.
#[test]
fn a_pair_in_a_clique_too_wide_for_the_tree_has_the_bound_of_its_routes() {
    let clique = with_edges(generate::complete(80).unwrap(), 0.5);
    let answer =
        pairs(&clique, &[SOURCE, VertexId::new(1)], &Options::new().max_states(256)).unwrap();
    let bounds = answer.all()[0].unreliability_bounds();
    assert!(bounds.high() <= 1.001 * 0.5 * 0.75f64.powi(78), "{bounds}");
    assert!(bounds.low() <= 2.0 * 0.5f64.powi(79), "{bounds}");
}

#[test]
fn a_tree_whose_edges_share_ducts_is_solved_at_any_width() {
    let (count, [edge_p, duct_p]) = (601, [0.999, 0.9999]);
    let parent = |vertex: usize| (vertex - 1) / 2;
    let duct = |vertex: usize| vertex * 173 % 600 / 2;
    let edges = (1..count).map(|vertex| (parent(vertex), vertex));
    let mut tree = with_edges(Network::from_indices(count, edges).unwrap(), edge_p);
    for vertex in 1..count {
        let risk = tree.ensure_risk(&duct(vertex).to_string()).unwrap();
        tree.set_risk_probability(risk, Probability::from_p(duct_p).unwrap()).unwrap();
        tree.add_to_risk(risk, EdgeId::new(vertex - 1)).unwrap();
    }
    let cut_off = |vertex: usize| {
        let path: Vec<_> =
            std::iter::successors(Some(vertex), |&own| Some(parent(own)).filter(|&next| next > 0))
                .collect();
        let ducts: std::collections::BTreeSet<_> = path.iter().copied().map(duct).collect();
        1.0 - edge_p.powf(path.len() as f64) * duct_p.powf(ducts.len() as f64)
    };
    let answer = supply(&tree, &[SOURCE], &Options::new()).unwrap();
    assert_close(answer.expected_loss(), (1..count).map(cut_off).sum());
    assert_eq!(
        (answer.ended(), answer.approach().algorithm()),
        (&Ended::Exact, Algorithm::Reduction)
    );
    assert!(supply_importance(&tree, &[SOURCE], &Options::new()).unwrap().is_supported());
}

#[test]
fn selection_passes_over_a_risk_with_no_member() {
    let mut row = with_edges(Network::from_indices(3, [(0, 1), (1, 2)]).unwrap(), 0.9);
    let unused = row.ensure_risk("duct").unwrap();
    row.set_risk_probability(unused, Probability::from_q(0.5).unwrap()).unwrap();
    let chosen = select(&row, 2, SelectMethod::Exact, &Options::new()).unwrap();
    assert_close(chosen.reliability().exact().unwrap().p(), 0.9);
}
