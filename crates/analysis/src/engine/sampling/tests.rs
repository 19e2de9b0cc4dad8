//! The kernel against a plain search in each of its own scenarios, where nothing is left to chance.

use netrel_bdd::{Budget, Limits};
use netrel_graph::{Component, Probability};
use proptest::prelude::*;

use super::{
    circuit::Circuit,
    decisive::{Repairs, for_each_failure},
    draw::{Draw, Random, draw},
    scenarios::{BATCH, Scenarios},
    spread::Spread,
};
use crate::{
    engine::{problem::Problem, rewriting::Rewriting},
    support::{cases, medium_cases, probability, seeded, with_risks},
};

/// Repeats a pass over all edges until nothing changes.
fn supplied(problem: &Problem, is_up: impl Fn(Component) -> bool) -> Vec<bool> {
    let works = |part: Component| {
        is_up(part) && problem.risks.of(part).iter().all(|&risk| is_up(risk.into()))
    };
    let mut supplied: Vec<_> = problem
        .graph
        .vertices()
        .map(|own| own == problem.terminals[0] && works(own.into()))
        .collect();
    loop {
        let before = supplied.clone();
        for (_, ends) in problem.graph.edges().filter(|&(edge, _)| works(edge.into())) {
            for from in ends
                .both()
                .into_iter()
                .filter(|&from| ends.leads_from(from) && before[from.index()])
            {
                supplied[ends.other(from).index()] |= works(ends.other(from).into());
            }
        }
        if supplied == before {
            return supplied;
        }
    }
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn each_scenario_has_the_supply_and_the_decisive_parts_that_a_search_finds(
        case in with_risks(prop_oneof![cases(true).boxed(), medium_cases(7).boxed()], 3, probability()),
    ) {
        let mut problem = Rewriting::between(&case.network, &case.terminals)?.problem()?;
        let often = Probability::from_q(0.3)?;
        problem.chances = problem.chances.map(|_, own| if own.q() > 0.0 && own.q() < 0.1 { often } else { own });
        let (source, mut circuit) = (problem.terminals[0], Circuit::new(&problem.chances, &problem.risks));
        let spread = Spread::new(&problem.graph, &[source], &mut circuit);
        let (mut masks, mut found, mut gains) = (circuit.masks(), spread.supplied(), Vec::new());
        circuit.run(&mut Random::new(1, 0), &mut masks);
        spread.run(source, &masks, &mut found);
        let list = |variable, own: &[_]| gains.extend(own.iter().map(|&(vertex, own)| (variable, vertex, own)));
        Repairs::new(&problem, &circuit, &spread).for_each(&masks, &mut found, &Budget::start(&Limits::new()), list)?;
        for scenario in (0..BATCH as usize).step_by(73) {
            let is_up = |part| masks[circuit.up[part]].has(scenario);
            let (today, mut decided) = (supplied(&problem, is_up), problem.chances.map(|_, _| 0.0));
            prop_assert!(problem.graph.vertices().all(|own| found.by_place[spread.place(own)].has(scenario) == today[own.index()]));
            let weights: Vec<_> = (0..today.len()).map(|index| (index as f64).exp2()).collect();
            for_each_failure(&problem, |part| masks[circuit.works[part]].has(scenario), &weights, |own, weight| decided[own] += weight);
            for &(variable, vertex, _) in gains.iter().filter(|own| Scenarios::has(own.2, scenario)) {
                decided[variable] += weights[netrel_graph::VertexId::index(vertex)];
            }
            for (variable, weight) in decided.iter() {
                let flipped = supplied(&problem, |part| is_up(part) != (part == variable));
                let changed = (0..today.len()).filter(|&index| flipped[index] != today[index]);
                prop_assert_eq!(weight, changed.map(|index| weights[index]).sum::<f64>(), "{:?}", variable);
            }
        }
    }
}

#[test]
fn draws_have_their_chances_and_neighbours_are_independent() {
    for failing in [1e-4, 0.015, 0.016, 0.1, 0.5, 0.7, 0.999] {
        let (draws, mut up) = (
            vec![Draw::new(Probability::from_q(failing).unwrap()); 4000],
            vec![Scenarios::NONE; 4000],
        );
        draw(&draws, &mut Random::new(0, 0), &mut up);
        let turned = |own: Scenarios| {
            Scenarios::from_fn(|word| own.0[word] >> 1 | own.0[(word + 1) % 8] << 63)
        };
        let down: Vec<_> = up.into_iter().map(|own| !own).collect();
        let alone: u32 = down.iter().map(|own| own.count()).sum();
        let across: u32 = down.chunks(2).map(|own| (own[0] & own[1]).count()).sum();
        let along: u32 =
            down.iter().map(|&own| (own & turned(own) & Scenarios([!0 / 3; 8])).count()).sum();
        for (count, trials, chance) in [
            (alone, 2.048e6, failing),
            (across, 1.024e6, failing * failing),
            (along, 1.024e6, failing * failing),
        ] {
            let deviation = f64::sqrt(trials * chance * (1.0 - chance));
            assert!(
                (f64::from(count) - trials * chance).abs() <= 4.0 * deviation + 1.0,
                "{count} at {failing}"
            );
        }
    }
}
