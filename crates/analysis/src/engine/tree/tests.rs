//! The tree on inputs that no public question makes: several sources, and overlapping variables.

use netrel_bdd::Limits;
use netrel_graph::{Component, Ends, Probability, VertexId};
use proptest::prelude::*;

use super::{
    input::{Link, Variable},
    *,
};
use crate::support::{assert_close, probability, seeded};

const VERTICES: usize = 6;
const VARIABLES: u32 = 3;

fn inputs() -> impl Strategy<Value = Input> {
    let role = prop::sample::select(vec![
        Role::Source,
        Role::Terminal,
        Role::Terminal,
        Role::Relay,
        Role::Relay,
    ]);
    let shared = prop::sample::subsequence((0..VARIABLES).collect::<Vec<_>>(), 0..=2);
    let links = prop::collection::vec((0..VERTICES, 0.0..1.0, probability(), shared), VERTICES..=9);
    let variables = prop::collection::vec(probability(), VARIABLES as usize);
    let one_way = prop::sample::select(vec![0.0, 0.0, 0.3, 1.0]);
    (prop::collection::vec(role, VERTICES), links, variables, one_way).prop_map(
        |(mut roles, links, variables, one_way)| {
            roles[0] = Role::Source;
            let link =
                |(index, (from, draw, chance, variables)): (usize, (usize, f64, _, Vec<u32>))| {
                    let ends = Ends::new(
                        VertexId::new(from),
                        VertexId::new(index % VERTICES),
                        draw < one_way,
                    );
                    Link {
                        chance,
                        variables: variables.into(),
                        edge: Some(EdgeId::new(index)),
                        ..Link::perfect(ends)
                    }
                };
            let variable = |(index, chance): (usize, Probability)| Variable {
                chance,
                rate: 0.0,
                weighed_as: Probability::from_q(chance.q().clamp(0.01, 0.99)).unwrap(),
                vertex: Some(VertexId::new(index)),
            };
            let links = links.into_iter().enumerate().map(link).collect();
            Input {
                roles,
                links,
                variables: variables.into_iter().enumerate().map(variable).collect(),
                customers: Vec::new(),
            }
        },
    )
}

/// The chances of working and of failing, from every state of the links and the variables.
fn brute_force(input: &Input) -> [f64; 2] {
    let links = input.links.iter().map(|link| link.chance);
    let chances: Vec<_> =
        input.variables.iter().map(|variable| variable.chance).chain(links).collect();
    let mut sums = [0.0; 2];
    for state in 0..1u32 << chances.len() {
        let is_up = |bit: u32| state >> bit & 1 == 1;
        let mut reached: Vec<_> = input.roles.iter().map(|&role| role == Role::Source).collect();
        for (bit, link) in (0..VERTICES).flat_map(|_| (VARIABLES..).zip(&input.links)) {
            if is_up(bit) && link.variables.iter().all(|&variable| is_up(variable)) {
                let [u, v] = link.ends.both().map(VertexId::index);
                reached[v] |= reached[u];
                reached[u] |= reached[v] && !link.ends.is_directed();
            }
        }
        let fails = input
            .roles
            .iter()
            .zip(reached)
            .any(|(&role, reached)| role == Role::Terminal && !reached);
        let factors = (0..)
            .zip(&chances)
            .map(|(bit, chance)| if is_up(bit) { chance.p() } else { chance.q() });
        sums[usize::from(fails)] += factors.product::<f64>();
    }
    sums
}

fn run(input: &Input, pruning: Pruning) -> Found<Vec<Effect>> {
    let budget = Budget::start(&Limits::new());
    Tree::of_input(input.clone(), WIDEST, &budget)
        .unwrap()
        .unwrap()
        .effects(pruning, &budget)
        .unwrap()
}

/// The unreliability with one component down, and with it up.
fn conditioned(input: &Input, component: Component) -> [f64; 2] {
    [Probability::ZERO, Probability::ONE].map(|certain| {
        let mut input = input.clone();
        match component {
            Component::Edge(edge) => input.links[edge.index()].chance = certain,
            Component::Vertex(vertex) => input.variables[vertex.index()].chance = certain,
        }
        brute_force(&input)[1]
    })
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn any_threshold_encloses_the_truth(input in inputs()) {
        let [working, failing] = brute_force(&input);
        let exact = run(&input, Pruning::Exact { pairs: usize::MAX }).masses;
        prop_assert_eq!(exact.undecided, 0.0);
        assert_close(exact.odds.p, working);
        assert_close(exact.odds.q, failing);
        for (threshold, pairs, rows) in [(0.3, 99, 99), (0.01, 99, 99), (1e-9, 5, 99), (0.0, 99, 2), (0.0, 1, 1)] {
            let Masses { odds, undecided, .. } = run(&input, Pruning::Lightest { threshold, pairs, rows }).masses;
            assert_close(odds.p + odds.q + undecided, 1.0);
            for (low, truth) in [(odds.p, working), (odds.q, failing)] {
                prop_assert!(low <= truth * (1.0 + 1e-12) && truth <= (low + undecided) * (1.0 + 1e-12));
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn the_pass_down_gives_every_effect(input in inputs()) {
        let exact = run(&input, Pruning::Exact { pairs: usize::MAX }).output;
        let rough = run(&input, Pruning::Lightest { threshold: 0.02, pairs: 99, rows: 99 }).output;
        prop_assert!(exact.len() >= input.links.len());
        for (exact, rough) in exact.iter().zip(rough) {
            let [down, up] = conditioned(&input, exact.component);
            assert_close(exact.failing_if_up, up);
            prop_assert!((exact.birnbaum - (down - up)).abs() <= 1e-12 * down);
            // No state of a variable is weighed as rarer than 0.01.
            let slack = rough.undecided * if matches!(rough.component, Component::Edge(_)) { 1.0 } else { 100.0 };
            prop_assert!((rough.birnbaum - exact.birnbaum).abs() <= slack + 1e-12);
        }
    }
}
