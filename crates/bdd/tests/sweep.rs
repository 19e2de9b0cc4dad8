//! The sweep against truth tables.
#![allow(clippy::unwrap_used)]

use netrel_bdd::{
    Budget, Diagram, Limits, Odds,
    sweep::{self, Spec, Verdict},
};
use proptest::{prelude::*, test_runner::RngSeed};

/// Any function of six variables. The state is the part of its truth table that still applies.
struct TruthTable(u64);

impl Spec for TruthTable {
    type State = u64;
    /// The rows that remain afterwards.
    type Level = u32;

    fn level_count(&self) -> usize {
        6
    }

    fn root(&self) -> u64 {
        self.0
    }

    fn level(&self, index: usize) -> u32 {
        32 >> index
    }

    fn decide(&rows: &u32, value: bool, states: &mut [u64], verdicts: &mut [Verdict]) {
        let all = (1 << rows) - 1;
        for (table, verdict) in states.iter_mut().zip(verdicts) {
            *table = *table >> (u32::from(value) * rows) & all;
            if *table == all {
                *verdict = Verdict::True;
            }
        }
    }
}

fn is_set(row: u32, variable: usize) -> bool {
    row >> (5 - variable) & 1 == 1
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_use_of_the_sweep_agrees_with_the_table(
        table: u64,
        chances in prop::array::uniform6(0.01..0.99),
        cap in 1..8usize,
    ) {
        let (spec, budget) = (TruthTable(table), Budget::start(&Limits::new()));
        let odds = |variable: usize| Odds { p: chances[variable], q: 1.0 - chances[variable] };
        let weight = |row| (0..6).map(|v| if is_set(row, v) { odds(v).p } else { odds(v).q }).product::<f64>();
        let truth: f64 = (0..64).filter(|row| table >> row & 1 == 1).map(weight).sum();

        let sum = sweep::sum(&spec, odds, &budget).unwrap().odds();
        prop_assert!((sum.p - truth).abs() < 1e-14 && (sum.q - (1.0 - truth)).abs() < 1e-14);

        let bound = sweep::bound(&spec, odds, cap, &budget);
        let low = bound.odds().p;
        prop_assert!((low - 1e-14..=low + bound.undecided() + 1e-14).contains(&truth));

        let (truncated, dropped) = sweep::compile_heaviest(&spec, odds, cap, &budget).unwrap();
        let high = truncated.probability(odds).p;
        prop_assert!((high - dropped.unwrap_or(0.0) - 1e-14..=high + 1e-14).contains(&truth));

        let diagram = sweep::compile(&spec, &budget).unwrap();
        let twice = Diagram::conjunction(&[diagram.clone(), diagram.clone()], &budget).unwrap();
        for row in 0..64 {
            prop_assert_eq!(diagram.evaluate(|v| is_set(row, v)), table >> row & 1 == 1);
        }
        prop_assert!((twice.probability(|v| odds(v % 6)).p - truth * truth).abs() < 1e-14);
        prop_assert_eq!(budget.available_memory(), Limits::DEFAULT_MEMORY);
    }
}

/// Whether two words of `BITS` bits are equal. The first is remembered whole, so the states
/// multiply until they need many shards, and then dwindle.
struct EqualWords;

impl EqualWords {
    const BITS: usize = 17;
}

impl Spec for EqualWords {
    type State = u64;
    type Level = usize;

    fn level_count(&self) -> usize {
        2 * Self::BITS
    }

    fn root(&self) -> u64 {
        0
    }

    fn level(&self, index: usize) -> usize {
        index
    }

    fn decide(&level: &usize, value: bool, states: &mut [u64], verdicts: &mut [Verdict]) {
        let bit = 1 << (level % Self::BITS);
        for (word, verdict) in states.iter_mut().zip(verdicts) {
            *word ^= if value { bit } else { 0 };
            if level >= Self::BITS && *word & bit != 0 {
                *verdict = Verdict::False;
            } else if level + 1 == 2 * Self::BITS {
                *verdict = Verdict::True;
            }
        }
    }
}

#[test]
fn shards_split_and_merge_with_the_same_bits_on_any_number_of_threads() {
    let sum = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let budget = Budget::start(&Limits::new());
        let tally = pool.install(|| sweep::sum(&EqualWords, |_| Odds { p: 0.7, q: 0.3 }, &budget));
        assert_eq!(budget.available_memory(), Limits::DEFAULT_MEMORY);
        tally.unwrap().odds()
    };
    let (alone, truth) = (sum(1), 0.58f64.powi(17));
    assert!((alone.p / truth - 1.0).abs() < 1e-12 && (alone.p + alone.q - 1.0).abs() < 1e-12);
    assert_eq!([sum(2), sum(11)], [alone; 2]);
}
