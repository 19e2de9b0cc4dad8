//! Monte Carlo with a scenario in each bit, 512 at a time.
//!
//! A [`circuit`] draws the scenarios in which each component works, and [`spread`] finds those in which
//! each vertex is supplied. Directions, failing vertices, risks and segments are only more masks.
//! Each question is an [experiment](experiments) on top of those two, which [`run`] repeats.

/// Compiles a free function for each width of vector, and picks the widest at run time. The work is
/// on whole numbers, or on floats in a fixed order, so every width gives the same bits.
macro_rules! vectorised {
    ($($function:tt)*) => {
        #[multiversion::multiversion(targets(
            "x86_64+avx512f+avx512vpopcntdq+bmi1+lzcnt+popcnt",
            "x86_64+avx2+bmi1+lzcnt+popcnt",
        ))]
        $($function)*
    };
}

mod circuit;
mod decisive;
mod draw;
mod experiments;
mod explained;
mod run;
mod scenarios;
mod spread;
mod tally;

pub(crate) use experiments::{
    changed::ChangedExperiment, connection::ConnectionExperiment, effects::EffectsExperiment,
    hops::HopsExperiment, life::LifeExperiment, losses::LossExperiment, outages::OutageExperiment,
    pairs::PairsExperiment,
};
pub(crate) use run::{Experiment, Sample};
pub(crate) use scenarios::BATCH;

#[cfg(test)]
mod tests;
