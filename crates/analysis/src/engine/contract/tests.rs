//! Contraction against brute force.

use std::cell::Cell;

use netrel_bdd::Limits;
use netrel_graph::Network;
use proptest::{prelude::*, test_runner::TestRunner};

use super::*;
use crate::{
    engine::problem::probabilities,
    support::{Case, brute_force, cases, dense_cases, seeded},
};

fn network_of(problem: &Problem) -> Network {
    let mut network = Network::new();
    for vertex in problem.graph.vertices() {
        network.add_vertex(&vertex.index().to_string()).unwrap();
        network.set_probability(vertex, problem.chances[vertex.into()]).unwrap();
    }
    for (id, ends) in problem.graph.edges().filter(|(_, ends)| !ends.is_loop()) {
        let add = if ends.is_directed() { Network::add_directed_edge } else { Network::add_edge };
        let edge = add(&mut network, ends.source(), ends.target()).unwrap();
        network.set_probability(edge, problem.chances[id.into()]).unwrap();
    }
    network
}

/// Makes every failure `rarity` times as likely, since nothing is merged where failures are common.
fn with_rarer_failures(mut network: Network, rarity: f64) -> Network {
    for (component, chance) in probabilities(&network).unwrap().iter() {
        network
            .set_probability(component, Probability::from_q(chance.q() * rarity).unwrap())
            .unwrap();
    }
    network
}

#[test]
fn the_truth_lies_within_the_error_and_often_needs_it() {
    let (needed_error, merged_failing) = (Cell::new(0), Cell::new(0));
    let rarity = prop::sample::select(vec![1.0, 0.1, 0.01]);
    let inputs = (prop_oneof![cases(true), dense_cases()], rarity, -4.0..0.0);
    let outcome = TestRunner::new(seeded(600)).run(
        &inputs,
        |(Case { network, terminals }, rarity, exponent)| {
            let (network, allowance) = (with_rarer_failures(network, rarity), 10f64.powf(exponent));
            let problem =
                Problem::whole(network.graph(), terminals, probabilities(&network).unwrap());
            let found =
                contract(&problem, &problem.chances, allowance, &Budget::start(&Limits::new()))
                    .unwrap();
            let (_, failing) = brute_force(&network, &problem.terminals);
            let (working, least) =
                brute_force(&network_of(&found.problem), &found.problem.terminals);
            prop_assert!(found.error <= allowance);
            prop_assert!(least <= failing * (1.0 + 1e-12));
            prop_assert!(failing <= (least + working * found.error) * (1.0 + 1e-12));
            needed_error.set(needed_error.get() + usize::from(failing > least * (1.0 + 1e-9)));
            let has_hub_edges = found.problem.graph.edge_count() > problem.graph.edge_count();
            merged_failing.set(merged_failing.get() + usize::from(has_hub_edges));
            Ok(())
        },
    );
    outcome.unwrap();
    assert!(
        needed_error.get() > 100 && merged_failing.get() > 50,
        "{needed_error:?}, {merged_failing:?}"
    );
}
