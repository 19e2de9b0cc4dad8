//! The library as a dependency: assumptions, forms, models, strategies and studies.
#![allow(clippy::unwrap_used)]

mod assumptions;
mod forms;
mod models;
mod strategies;
mod studies;

use proptest::{prelude::ProptestConfig, test_runner::RngSeed};

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

#[track_caller]
fn assert_close(got: f64, want: f64) {
    assert!((got - want).abs() <= 1e-9 * want.abs(), "{got} is not {want}");
}
