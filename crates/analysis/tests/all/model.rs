//! Compiled models against brute force.

use netrel_analysis::{AnalysisError, Model, Options, Scenario, Workspace};
use netrel_graph::{EdgeId, Probability, VertexId, generate};
use proptest::prelude::*;

use crate::{
    importance::{components, pivotal},
    support::{Up, assert_close, brute_force, cases, probability, seeded},
};

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn evaluates_probabilities_it_was_not_built_with(
        mut case in cases(true),
        chances in prop::collection::vec(probability(), 16),
    ) {
        let model = Model::new(&case.network, &case.terminals, &Options::new())?;
        let (mut scenario, mut workspace) = (Scenario::of(&case.network)?, Workspace::new());
        let mut scenarios = Vec::new();
        for (component, chance) in components(&case.network).into_iter().zip(chances) {
            scenario.set(component, chance)?;
            case.network.set_probability(component, chance)?;
            scenarios.push(scenario.clone());
        }
        let (p, q) = brute_force(&case.network, &case.terminals);
        let single = model.evaluate(&scenario, &mut workspace)?;
        let gradient = model.gradient(&scenario, &mut workspace)?;
        for value in [single, gradient.value()] {
            assert_close(value.p(), p);
            assert_close(value.q(), q);
        }
        for component in components(&case.network).into_iter().step_by(3) {
            assert_close(gradient.get(component).unwrap(), pivotal(&case, component).0);
        }

        let singles: Vec<_> = scenarios.iter().map(|s| model.evaluate(s, &mut workspace).unwrap()).collect();
        let mut batch = vec![Probability::ZERO];
        model.evaluate_batch(&scenarios, &mut workspace, &mut batch)?;
        prop_assert_eq!(&batch, &singles);
        prop_assert_eq!(model.evaluate_parallel(&scenarios)?, singles);
    }

    #[test]
    fn tests_single_states(case in cases(true), draws: [[u64; 4]; 16]) {
        let model = Model::new(&case.network, &case.terminals, &Options::new())?;
        for [a, b, c, d] in draws {
            let up = Up { edges: a | b, vertices: c | d };
            prop_assert_eq!(model.works(|c| up.has(c)), up.connects(&case.network, &case.terminals));
        }
    }
}

#[test]
fn a_used_workspace_allocates_nothing() {
    let grid = generate::grid(4, 4).unwrap();
    let model = Model::new(&grid, &[VertexId::new(0), VertexId::new(15)], &Options::new()).unwrap();
    let scenarios = vec![Scenario::uniform(&grid, "0.9".parse().unwrap(), Probability::ONE); 11];
    let (mut workspace, mut results) = (Workspace::new(), Vec::new());
    let mut evaluate = || {
        let model = model.clone();
        model.evaluate(&scenarios[0], &mut workspace).unwrap();
        model.evaluate_batch(&scenarios, &mut workspace, &mut results).unwrap();
        model.gradient(&scenarios[0], &mut workspace).unwrap();
        assert!(model.works(|_| true));
    };
    assert!(allocation_counter::measure(&mut evaluate).count_total > 0);
    assert_eq!(allocation_counter::measure(&mut evaluate).count_total, 0);
}

#[test]
fn one_workspace_serves_models_on_any_thread() {
    let (mut workspace, half) = (Workspace::new(), Probability::from_p(0.5).unwrap());
    for n in [9, 3, 6] {
        let ring = generate::ring(n).unwrap();
        let model = Model::new(&ring, &ring.all_vertices(), &Options::new()).unwrap();
        let scenario = Scenario::uniform(&ring, half, Probability::ONE);
        let values = std::thread::scope(|scope| {
            let work = scope.spawn(|| {
                let slope = model.gradient(&scenario, &mut workspace).unwrap().edges()[0];
                (model.evaluate(&scenario, &mut workspace).unwrap().p(), slope)
            });
            work.join().unwrap()
        });
        assert_close(values.0, (n + 1) as f64 / f64::from(1 << n));
        assert_close(values.1, (n - 1) as f64 / f64::from(1 << (n - 1)));
    }
}

#[test]
fn foreign_scenarios_and_ids_are_errors() {
    let (ring, other) = (generate::ring(3).unwrap(), generate::ring(4).unwrap());
    let model = Model::new(&ring, &ring.all_vertices(), &Options::new()).unwrap();
    let mut scenarios = [Scenario::uniform(&other, Probability::ONE, Probability::ONE)];
    let mut workspace = Workspace::new();
    for error in [
        model.evaluate(&scenarios[0], &mut workspace).err(),
        model.evaluate_batch(&scenarios, &mut workspace, &mut Vec::new()).err(),
        model.evaluate_parallel(&scenarios).err(),
        model.gradient(&scenarios[0], &mut workspace).err(),
    ] {
        assert!(matches!(error, Some(AnalysisError::ScenarioMismatch { .. })));
    }
    assert!(matches!(scenarios[0].set_up(EdgeId::new(4)), Err(AnalysisError::Network(_))));
    assert_eq!(model.evaluate_parallel(&[]), Ok(Vec::new()));
}
