//! Lifetimes against a Markov chain, brute force and closed forms.

use netrel_analysis::{AnalysisError, Options, lifetime};
use netrel_graph::{Component, EdgeId, Lifetime, Network, generate};
use proptest::prelude::*;

use crate::{
    importance::{components, toggled},
    support::{Up, assert_close, brute_force, cases, seeded},
};

/// The mean time to failure under constant rates, from the chain of which components are down.
pub(crate) fn markov_mttf(rates: &[(Component, f64)], is_alive: impl Fn(Up) -> bool) -> f64 {
    let mut means = vec![0.0; 1 << rates.len()];
    for down in (0..means.len()).rev() {
        let (failed, alive): (Vec<_>, Vec<_>) =
            (0..rates.len()).partition(|place| down >> place & 1 == 1);
        let all_up = Up { edges: u64::MAX, vertices: u64::MAX };
        let up = failed.iter().fold(all_up, |up, &place| toggled(up, rates[place].0));
        if is_alive(up) {
            let onward: f64 =
                alive.iter().map(|&place| rates[place].1 * means[down | 1 << place]).sum();
            means[down] =
                (1.0 + onward) / alive.iter().fold(0.0, |sum, &place| sum + rates[place].1);
        }
    }
    means[0]
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn constant_rates_match_the_markov_chain(
        mut case in cases(true),
        exponents in prop::collection::vec(prop::option::weighted(0.8, -12.0..3.0), 16),
        time in 0.0..0.01,
    ) {
        let mut rates = Vec::new();
        for (component, exponent) in components(&case.network).into_iter().zip(exponents) {
            let rate = exponent.map_or(0.0, |exponent| 10f64.powf(exponent));
            case.network.set_lifetime(component, Lifetime::exponential(rate)?)?;
            case.network.set_probability(component, Lifetime::exponential(rate)?.survival(time))?;
            rates.extend((rate > 0.0).then_some((component, rate)));
        }
        let answer = lifetime(&case.network, &case.terminals, &[time], &Options::new())?;
        match markov_mttf(&rates, |up| up.connects(&case.network, &case.terminals)) {
            f64::INFINITY => prop_assert_eq!(answer.mttf(), f64::INFINITY),
            mttf => assert_close(answer.mttf(), mttf),
        }
        let (p, q) = brute_force(&case.network, &case.terminals);
        assert_close(answer.points()[0].1.p(), p);
        assert_close(answer.points()[0].1.q(), q);
    }
}

fn parallel_mttf(lifetimes: &[(f64, f64)]) -> Result<f64, AnalysisError> {
    let mut bundle = Network::from_edges(vec![("s", "t"); lifetimes.len()])?;
    for (index, &(scale, shape)) in lifetimes.iter().enumerate() {
        bundle.set_lifetime(EdgeId::new(index), Lifetime::weibull(scale, shape)?)?;
    }
    Ok(lifetime(&bundle, &bundle.all_vertices(), &[], &Options::new())?.mttf())
}

#[test]
fn weibull_pairs_match_the_gamma_function() {
    let factorial = |n: u32| (1..=n).map(f64::from).product::<f64>();
    // Each shape with the gamma function at `1 + 1 / shape`.
    for (shape, gamma) in [
        (0.02, factorial(50)),
        (0.2, factorial(5)),
        (2.0, std::f64::consts::PI.sqrt() / 2.0),
        (1e6, 1.0 - 0.577_215_664_9e-6 + 0.989e-12),
        (1e300, 1.0),
    ] {
        for scale in [1e-100, 0.37, 1e9, 1e100] {
            let want = scale * gamma * (2.0 - 0.5f64.powf(1.0 / shape));
            assert_close(parallel_mttf(&[(scale, shape); 2]).unwrap(), want);
        }
    }
}

#[test]
fn a_sudden_end_beside_a_constant_rate_is_resolved() {
    for end in [1e-6, 0.3, 1.0, 7.0, 1e6] {
        assert_close(parallel_mttf(&[(end, 1e15), (1.0, 1.0)]).unwrap(), end + f64::exp(-end));
    }
}

#[test]
fn bad_questions_are_errors() {
    let mut ring = generate::ring(3).unwrap();
    let ask = |ring: &Network, time| lifetime(ring, &ring.all_vertices(), &[time], &Options::new());
    assert!(matches!(ask(&ring, 1.0), Err(AnalysisError::MissingLifetime { .. })));
    ring.fill_edge_lifetimes(Lifetime::exponential(1.0).unwrap());
    assert!(ask(&ring, 0.0).unwrap().points()[0].1.is_one());
    for time in [-1.0, f64::NAN, f64::INFINITY] {
        assert!(matches!(ask(&ring, time), Err(AnalysisError::InvalidParameter { .. })));
    }
    assert!(matches!(parallel_mttf(&[(1.0, 1e-3)]), Err(AnalysisError::Unsupported { .. })));
}

#[test]
fn an_underflow_is_told_apart_from_zero() {
    let underflows = |rate, time| {
        let mut pair = Network::from_edges([("s", "t"); 2]).unwrap();
        pair.fill_edge_lifetimes(Lifetime::exponential(rate).unwrap());
        lifetime(&pair, &pair.all_vertices(), &[time], &Options::new()).unwrap().underflowed()
    };
    assert!(underflows(1.0, 800.0) && underflows(1.0, 1e-200));
    assert!(!underflows(1.0, 0.0) && !underflows(1.0, 400.0) && !underflows(0.0, 1.0));
}
