//! The manager against truth tables.
#![allow(clippy::unwrap_used)]

use std::{collections::HashSet, time::Duration};

use netrel_bdd::{Budget, Cancel, Diagram, Function, Limit, Limits, Manager, ManagerError, Odds};
use proptest::{prelude::*, test_runner::RngSeed};

fn manager(variables: usize) -> Manager {
    Manager::new(variables, &Budget::start(&Limits::new())).unwrap()
}

/// Bit `row` of a table is the value where variable `v` is bit `v` of `row`.
fn from_table(manager: &mut Manager, table: u64) -> Function {
    let variables = manager.variable_count();
    (0..1 << variables).filter(|row| table >> row & 1 == 1).fold(Function::FALSE, |sum, row| {
        let product = (0..variables).fold(Function::TRUE, |product, v| {
            let x = manager.variable(v).unwrap();
            manager.and(product, if row >> v & 1 == 1 { x } else { !x }).unwrap()
        });
        manager.or(sum, product).unwrap()
    })
}

fn to_table(diagram: &Diagram) -> u64 {
    let rows = 0..1 << diagram.variable_count();
    rows.map(|row| u64::from(diagram.evaluate(|v| row >> v & 1 == 1)) << row).sum()
}

fn restricted(table: u64, variables: usize, variable: usize, value: bool) -> u64 {
    let fixed = |row: usize| row & !(1 << variable) | usize::from(value) << variable;
    (0..1 << variables).map(|row| (table >> fixed(row) & 1) << row).sum()
}

/// A reduced diagram has a node for each distinct subfunction that depends on its level.
fn reduced_size(table: u64, variables: usize) -> usize {
    let mut level = HashSet::from([table]);
    let mut size = 0;
    for v in 0..variables {
        let halves = |&table: &u64| [false, true].map(|x| restricted(table, variables, v, x));
        size += level.iter().map(halves).filter(|[low, high]| low != high).count();
        level = level.iter().flat_map(halves).collect();
    }
    size
}

#[test]
fn every_operation_is_right_on_every_function_of_three_variables() {
    let mut manager = manager(3);
    let all: Vec<_> = (0..256).map(|table| from_table(&mut manager, table)).collect();
    for (a, &f) in all.iter().enumerate() {
        let diagram = manager.to_diagram(f).unwrap();
        assert_eq!(to_table(&diagram), a as u64);
        assert_eq!(diagram.node_count(), reduced_size(a as u64, 3));
        assert_eq!(!f, all[!a & 255]);
        for (v, value) in (0..3).flat_map(|v| [(v, false), (v, true)]) {
            let want = all[restricted(a as u64, 3, v, value) as usize];
            assert_eq!(manager.restrict(f, v, value), Ok(want));
        }
        for (b, &g) in all.iter().enumerate() {
            assert_eq!(manager.and(f, g), Ok(all[a & b]));
            assert_eq!(manager.or(f, g), Ok(all[a | b]));
            assert_eq!(manager.xor(f, g), Ok(all[a ^ b]));
            for (c, &h) in all.iter().enumerate() {
                assert_eq!(manager.ite(f, g, h), Ok(all[a & b | !a & c]));
            }
        }
    }
    // Each function but the constants shares one node with its negation.
    assert_eq!(manager.statistics().nodes(), 127);
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 200,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_run_of_operations_and_reclaims_follows_the_tables(
        tables in any::<[u64; 6]>(),
        steps in prop::collection::vec(prop::array::uniform5(0..6usize), 1..40),
    ) {
        let (mut manager, mut tables) = (manager(6), tables);
        let mut held = tables.map(|table| from_table(&mut manager, table));
        for [operation, into, i, j, k] in steps {
            let ([f, g, h], [a, b, c]) = ([i, j, k].map(|n| held[n]), [i, j, k].map(|n| tables[n]));
            (held[into], tables[into]) = match operation {
                0 => (manager.and(f, !g)?, a & !b),
                1 => (manager.or(f, g)?, a | b),
                2 => (manager.xor(f, g)?, a ^ b),
                3 => (manager.ite(f, g, h)?, a & b | !a & c),
                4 => (manager.restrict(f, j, k < 3)?, restricted(a, 6, j, k < 3)),
                _ => {
                    manager.retain(&mut held)?;
                    (held[i], a)
                }
            };
        }
        for (f, table) in held.into_iter().zip(tables) {
            let diagram = manager.to_diagram(f)?;
            prop_assert_eq!(to_table(&diagram), table);
            prop_assert_eq!(diagram.node_count(), reduced_size(table, 6));
            prop_assert_eq!(f, from_table(&mut manager, table));
        }
    }

    #[test]
    fn probability_sums_the_rows(table: u64, q in prop::array::uniform6(0.0..1.0f64)) {
        let mut manager = manager(6);
        let f = from_table(&mut manager, table);
        let odds = |v: usize| Odds { p: 1.0 - q[v].powi(9), q: q[v].powi(9) };
        let mass = |row: usize| -> f64 {
            (0..6).map(|v| if row >> v & 1 == 1 { odds(v).p } else { odds(v).q }).product()
        };
        let got = manager.probability(f, odds)?;
        for (got, bit) in [(got.p, 1), (got.q, 0)] {
            let want: f64 = (0..64).filter(|row| table >> row & 1 == bit).map(mass).sum();
            prop_assert!((got - want).abs() <= 1e-12 * want);
        }
    }
}

#[test]
fn stale_and_foreign_handles_are_refused() {
    let (mut ours, mut theirs) = (manager(2), manager(2));
    let (stale, foreign) = (ours.variable(0).unwrap(), theirs.variable(0).unwrap());
    let mut kept = ours.variable(1).unwrap();
    ours.retain([&mut kept]).unwrap();
    assert_eq!((ours.statistics().nodes(), ours.statistics().created_nodes()), (1, 2));
    for mut bad in [stale, foreign, !stale] {
        assert_ne!(bad, kept);
        assert_eq!(ours.and(kept, bad), Err(ManagerError::InvalidFunction));
        assert_eq!(ours.ite(Function::TRUE, kept, bad), Err(ManagerError::InvalidFunction));
        assert_eq!(ours.restrict(bad, 1, true), Err(ManagerError::InvalidFunction));
        assert_eq!(ours.to_diagram(bad).err(), Some(ManagerError::InvalidFunction));
        assert_eq!(ours.retain([&mut kept, &mut bad]), Err(ManagerError::InvalidFunction));
    }
    assert_eq!(ours.variable(1), Ok(kept));
}

#[test]
fn variables_out_of_range_are_refused() {
    let error = manager(2).variable(2).unwrap_err();
    assert_eq!(error.to_string(), "there is no variable 2: give one below 2");
    assert_eq!(manager(2).restrict(Function::TRUE, 2, true), Err(error));
    if let Ok(count) = usize::try_from(1u64 << 32) {
        let refused = Manager::new(count, &Budget::start(&Limits::new()));
        assert_eq!(refused.err(), Some(ManagerError::TooManyVariables(count)));
    }
}

#[test]
fn a_repeated_operation_is_one_cache_hit() {
    let mut manager = manager(6);
    let [f, g] =
        [0x1234_5678_9abc_def0, 0x0fed_cba9_8765_4321].map(|t| from_table(&mut manager, t));
    let (first, before) = (manager.and(f, g), manager.statistics());
    assert_eq!(manager.and(g, f), first);
    let after = manager.statistics();
    assert_eq!(after.ite_calls(), before.ite_calls() + 1);
    assert_eq!(after.cache_hits(), before.cache_hits() + 1);
}

#[test]
fn deep_functions_need_no_call_stack() -> Result<(), ManagerError> {
    const LEVELS: usize = 200_000;
    let mut manager = manager(LEVELS);
    let (mut all, mut odd) = (Function::TRUE, Function::FALSE);
    for v in (0..LEVELS).rev() {
        let x = manager.variable(v)?;
        (all, odd) = (manager.and(x, all)?, manager.xor(x, odd)?);
    }
    assert_eq!(manager.and(all, odd)?, Function::FALSE);
    let mut f = manager.xor(all, odd)?;
    f = manager.restrict(f, LEVELS - 1, false)?;
    manager.retain([&mut f])?;
    assert_eq!(manager.to_diagram(f)?.node_count(), 2 * (LEVELS - 1) - 1);
    assert_eq!(manager.probability(f, |_| Odds { p: 0.5, q: 0.5 })?.p, 0.5);
    Ok(())
}

/// Two words are equal: with one wholly before the other, it takes `2^bits` nodes.
fn equal_words(manager: &mut Manager, bits: usize) -> Result<Function, ManagerError> {
    (0..bits).try_fold(Function::TRUE, |equal, bit| {
        let (x, y) = (manager.variable(bit)?, manager.variable(bits + bit)?);
        let differ = manager.xor(x, y)?;
        manager.and(equal, !differ)
    })
}

fn limit_reached(manager: &mut Manager) -> Option<Limit> {
    match equal_words(manager, 40) {
        Err(ManagerError::Limit(error)) => Some(error.limit()),
        _ => None,
    }
}

#[test]
fn time_and_cancellation_stop_an_operation() {
    let cancel = Cancel::new();
    let switch = cancel.clone();
    let cancelled_midway = Limits::new().cancel(cancel).on_progress(move |progress| {
        if progress.states() > 1000 {
            switch.cancel();
        }
    });
    let no_time = Limits::new().time(Duration::ZERO);
    for (limits, want) in
        [(cancelled_midway, Limit::Cancelled), (no_time, Limit::Time(Duration::ZERO))]
    {
        let mut manager = Manager::new(80, &Budget::start(&limits)).unwrap();
        assert_eq!(limit_reached(&mut manager), Some(want));
    }
}

#[test]
fn a_full_manager_recovers_and_gives_its_memory_back() -> Result<(), ManagerError> {
    let budget = Budget::start(&Limits::new().memory(1 << 20));
    let mut manager = Manager::new(80, &budget)?;
    let mut kept = equal_words(&mut manager, 5)?;
    assert_eq!(limit_reached(&mut manager), Some(Limit::Memory(1 << 20)));
    manager.retain([&mut kept])?;
    assert_eq!(equal_words(&mut manager, 5)?, kept);
    drop(manager);
    assert_eq!(budget.available_memory(), 1 << 20);
    Ok(())
}

#[test]
fn dot_draws_every_edge_and_keeps_names_as_text() {
    let mut manager = manager(2);
    let both = from_table(&mut manager, 0b1000);
    let names = ["a\"]; \\N\\", "<b>&lt;\n\0é"];
    let want = r#"digraph {
  { rank=same;
    3 [label="a\"]; \\N\\"];
  }
  { rank=same;
    2 [label="<b>&amp;lt;\n�é"];
  }
  0 [shape=box];
  1 [shape=box];
  3 -> 0 [style=dashed];
  3 -> 2;
  2 -> 0 [style=dashed];
  2 -> 1;
}
"#;
    assert_eq!(manager.to_diagram(both).unwrap().dot(|v| names[v]).to_string(), want);
    let constant = Diagram::constant(true, 2);
    assert_eq!(constant.dot(|v| v).to_string(), "digraph {\n  1 [shape=box];\n}\n");
}

#[test]
fn an_idle_manager_does_not_run_out_of_time() {
    let limit = Duration::from_millis(300);
    let budget = Budget::start(&Limits::new().time(limit));
    let mut paused = Manager::new(2, &budget).unwrap();
    let mut running = Manager::new(2, &budget).unwrap().with_running_clock();
    std::thread::sleep(limit);
    let conjoin = |manager: &mut Manager| {
        let (a, b) = (manager.variable(0)?, manager.variable(1)?);
        let both = manager.and(a, b)?;
        manager.to_diagram(both).map(|diagram| diagram.node_count())
    };
    assert_eq!(conjoin(&mut paused), Ok(2));
    assert!(matches!(conjoin(&mut running), Err(ManagerError::Limit(_))));
}
