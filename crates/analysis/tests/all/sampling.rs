//! Estimates against brute force: inside their bounds always, and near the truth as often as they claim.

use std::{cell::Cell, time::Duration};

use netrel_analysis::{
    AnalysisError, Basis, Connection, Ended, Figure, Measure, Method, Mission, Options,
    SelectMethod, Threshold, hop_bounds, hops, importance, lifetime, pairs, reliability, select,
    shortfall, supply, supply_importance,
};
use netrel_bdd::{Limit, Limits};
use netrel_graph::{Lifetime, Network, Probability, VertexId, generate};
use proptest::prelude::*;

use crate::{
    devices::expected,
    hops::questions,
    importance::components,
    risks::either_way,
    shortfall::{causes, lost, owned_with_everything},
    supply::{demands, owned},
    support::{check_counting, dense_cases, with_edges},
};

/// How many estimates were held against the truth, and how many of their intervals missed it.
#[derive(Default)]
struct Coverage {
    estimates: Cell<usize>,
    misses: Cell<usize>,
    seed: Cell<u64>,
}

impl Coverage {
    /// Each case has a seed of its own.
    fn options(&self) -> Options {
        Options::new()
            .method(Method::Sample)
            .samples(16_384)
            .seed(self.seed.replace(self.seed.get() + 1))
    }

    /// Says whether it was an estimate.
    #[track_caller]
    fn check(&self, figure: Figure, truth: f64) -> bool {
        let (bounds, interval, slack) =
            (figure.bounds(), figure.interval(), 1e-9 * truth.abs() + 1e-14);
        assert!(
            bounds.low() <= truth + slack && truth - slack <= bounds.high(),
            "{figure:?} misses {truth}"
        );
        assert!(
            bounds.contains(interval.low())
                && bounds.contains(interval.high())
                && interval.contains(figure.value())
        );
        let miss = (interval.low() - truth).max(truth - interval.high());
        let is_cut = interval.low() == bounds.low() || interval.high() == bounds.high();
        assert!(
            is_cut || miss <= interval.high() - interval.low() + slack,
            "{figure:?} is far from {truth}"
        );
        let is_estimate = figure.basis() == Basis::Estimate;
        self.estimates.update(|count| count + usize::from(is_estimate));
        self.misses.update(|count| count + usize::from(miss > slack));
        is_estimate
    }

    #[track_caller]
    fn conclude(&self) {
        let (estimates, misses) = (self.estimates.get(), self.misses.get());
        assert!(misses * 100 <= 7 * estimates, "{misses} of {estimates} intervals miss");
    }
}

#[test]
fn supply_its_frequency_and_the_size_of_an_outage_are_covered() {
    let coverage = Coverage::default();
    check_counting(250, 80, (owned_with_everything(), 0.0..0.7), |((network, sources), share)| {
        let (answer, demands) =
            (supply(&network, &sources, &coverage.options())?, demands(&network));
        let exact = supply(&network, &sources, &Options::new())?;
        for (index, own) in answer.vertices().iter().enumerate() {
            coverage.check(
                own.unreliability_figure(),
                expected(&network, &sources, |all| f64::from(all >> index & 1 == 0)),
            );
        }
        if let Some(saifi) = answer.by_demand().and_then(|own| own.saifi_estimate()) {
            coverage.check(saifi, exact.saifi().unwrap());
        }
        let over = [Threshold::Share(share)];
        let [point, exact] = [coverage.options(), Options::new().exact(true)]
            .map(|own| shortfall(&network, &sources, &over, &own).unwrap().points()[0]);
        coverage.check(point.probability(), exact.probability().value());
        if let Some((got, want)) = point.frequency().zip(exact.frequency()) {
            prop_assert!((got - want).abs() <= 0.2 * want + 1e-12, "{got}, not {want}");
        }
        let by_rows: f64 =
            answer.vertices().iter().map(|own| own.demand() * own.unreliability()).sum();
        prop_assert!((answer.expected_loss() - by_rows).abs() <= 1e-3 * by_rows);
        Ok(coverage.check(
            answer.expected_loss_figure(),
            expected(&network, &sources, |all| lost(&demands, all)),
        ))
    });
    coverage.conclude();
}

#[test]
fn reliability_and_pairs_are_covered() {
    let coverage = Coverage::default();
    check_counting(400, 40, owned_with_everything(), |(network, sites)| {
        let apart = |from, all: &[VertexId]| {
            expected(&network, &[from], |own| {
                f64::from(all.iter().any(|to| own >> to.index() & 1 == 0))
            })
        };
        for pair in pairs(&network, &sites, &coverage.options())?.all() {
            coverage.check(pair.unreliability_figure(), apart(pair.source(), &[pair.target()]));
        }
        let answer = reliability(&network, &sites, &coverage.options())?;
        Ok(coverage.check(answer.unreliability_figure(), apart(sites[0], &sites)))
    });
    coverage.conclude();
}

#[test]
fn importance_is_covered_for_perfect_parts_too() {
    let coverage = Coverage::default();
    check_counting(60, 15, owned_with_everything(), |(network, sources)| {
        let (demands, mut has_checked) = (demands(&network), false);
        let is_apart = |all: u64| f64::from(sources.iter().any(|own| all >> own.index() & 1 == 0));
        let questions: [(_, &[_], &dyn Fn(u64) -> f64); 2] = [
            (supply_importance(&network, &sources, &coverage.options())?, &sources, &|all| {
                lost(&demands, all)
            }),
            (importance(&network, &sources, &coverage.options())?, &sources[..1], &is_apart),
        ];
        for (answer, sources, value) in questions {
            for (cause, ..) in causes(&network) {
                if let Some(figure) = answer.estimate(cause, Measure::Birnbaum) {
                    let [down, up] =
                        either_way(&network, cause, |own| expected(own, sources, value));
                    has_checked |= coverage
                        .check(figure, Some(down - up).filter(|&gap| gap > 1e-12).unwrap_or(0.0));
                }
            }
        }
        Ok(has_checked)
    });
    coverage.conclude();
}

#[test]
fn hop_counts_are_covered() {
    let (coverage, delays) = (Coverage::default(), prop::collection::vec(1..4u32, 13));
    let networks = dense_cases().prop_map(|own| own.network);
    check_counting(
        200,
        60,
        (questions(networks), delays, prop::option::of(2..8usize)),
        |(question, delays, cap)| {
            let query = cap
                .into_iter()
                .fold(question.query().delays(delays), netrel_analysis::HopQuery::max_hops);
            let exact = hops(&question.network, &query, &Options::new())?;
            let answer = hop_bounds(&question.network, &query, &coverage.options().tolerance(0.0))?;
            for (count, figure) in answer.distribution_figures() {
                coverage.check(
                    figure,
                    exact.distribution().iter().find(|own| own.0 == count).map_or(0.0, |own| own.1),
                );
            }
            answer
                .mean_figure()
                .zip(exact.mean())
                .map(|(figure, mean)| coverage.check(figure, mean));
            coverage.check(answer.reliability_figure(), exact.value().p());
            Ok(answer.basis() == Basis::Estimate)
        },
    );
    coverage.conclude();
}

#[test]
fn lives_are_covered() {
    let (coverage, lives) =
        (Coverage::default(), prop::collection::vec((0.1..100.0, 0.5..4.0), 20));
    check_counting(
        40,
        30,
        (owned(dense_cases()), lives, 0.0..0.8),
        |((mut network, sources), lives, share)| {
            for (component, (scale, shape)) in components(&network).into_iter().zip(lives) {
                network.set_lifetime(component, Lifetime::weibull(scale, shape)?)?;
            }
            let missions = [
                Mission::supplying(sources.clone(), Threshold::Share(share)),
                Mission::connected(Connection::between(sources)),
            ];
            Ok(missions.iter().fold(false, |any, mission| {
                let [answer, exact] = [coverage.options(), Options::new()]
                    .map(|own| mission.life(&network, &[9.0], &own).unwrap());
                coverage.check(answer.points()[0].1[1], exact.points()[0].1[1].value());
                any | (exact.mttf().value().is_finite()
                    && coverage.check(answer.mttf(), exact.mttf().value()))
            }))
        },
    );
    coverage.conclude();
}

/// Two cables feed two cliques in a row. That both are down is rarer than the samples are many.
#[test]
fn an_interval_allows_for_a_large_loss_that_no_sample_saw() -> Result<(), AnalysisError> {
    let clique =
        |first: usize| (first..first + 7).flat_map(move |u| (first..u).map(move |v| (u, v)));
    let mut network =
        Network::from_indices(14, [(5, 7), (6, 8)].into_iter().chain(clique(0)).chain(clique(7)))?;
    for cable in [0, 1].map(netrel_graph::EdgeId::new) {
        network.set_probability(cable, Probability::from_q(0.003)?)?;
    }
    let (network, source) = (with_edges(network, 0.99), [VertexId::new(0)]);
    let truth = supply(&network, &source, &Options::new().tolerance(1e-6))?.expected_loss();
    let answer = supply(&network, &source, &Options::new().method(Method::Sample).samples(2000))?;
    let figure = answer.expected_loss_figure();
    assert!(
        figure.value() < truth / 100.0 && figure.interval().contains(truth),
        "{figure}, not {truth}"
    );
    Ok(())
}

fn field() -> Network {
    with_edges(generate::grid(24, 24).unwrap(), 0.7)
}

#[test]
fn a_seed_gives_the_same_bits_on_any_number_of_threads() {
    let (mut network, source) = (field(), [VertexId::new(300)]);
    for own in components(&network) {
        network.set_failures_per_year(own, 2.0).unwrap();
    }
    let answer = |threads, seed| {
        let options = Options::new().method(Method::Sample).precision(0.05).seed(seed);
        let both = || {
            (
                supply(&network, &source, &options).unwrap(),
                supply_importance(&network, &source, &options).unwrap(),
            )
        };
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(both)
    };
    assert!(answer(1, 5) == answer(3, 5) && answer(2, 5).0 != answer(2, 6).0);
}

#[test]
fn the_planner_ends_at_the_precision_unless_certified_digits_are_asked_for()
-> Result<(), AnalysisError> {
    let (network, source, options) =
        (field(), [VertexId::new(300)], Options::new().precision(0.02));
    let answer = supply(&network, &source, &options)?;
    let figure = answer.expected_loss_figure();
    assert_eq!((answer.ended(), answer.basis()), (&Ended::Precise, Basis::Estimate));
    assert!(figure.interval().relative_width() <= 0.04 && figure.bounds().relative_width() > 0.1);
    let worst = answer.worst_served();
    assert!(worst.iter().filter(|own| own.is_tied()).count() > worst.len() / 2);
    let insisting = supply(&network, &source, &options.clone().tolerance(1e-4).max_states(64))?;
    assert_eq!((insisting.ended(), insisting.basis()), (&Ended::Effort, Basis::Estimate));
    assert_eq!(
        select(&network, 2, SelectMethod::Random, &options.max_states(16))?.reliability().basis(),
        Basis::Estimate
    );
    Ok(())
}

#[test]
fn sampling_keeps_to_the_limits_and_to_promises_of_exactness() -> Result<(), AnalysisError> {
    let (mut network, source) = (field(), [VertexId::new(300)]);
    let endless = Options::new().method(Method::Sample).samples(u64::MAX);
    let limited = |limits| supply(&network, &source, &endless.clone().limits(limits)).unwrap();
    let late = limited(Limits::new().time(Duration::from_millis(50)));
    assert!(matches!(late.stopped().map(netrel_bdd::LimitError::limit), Some(Limit::Time(_))));
    let cramped = limited(Limits::new().memory(10_000));
    assert!(cramped.basis() == Basis::Bounds && cramped.stopped().is_some());
    for faulty in [
        endless.clone().exact(true),
        endless.clone().samples(0),
        Options::new().precision(f64::NAN),
    ] {
        assert!(supply(&network, &source, &faulty).is_err());
    }
    network = generate::ring(5)?;
    network.fill_edge_lifetimes(Lifetime::exponential(1.0)?);
    assert!(
        (lifetime(&network, &network.all_vertices(), &[], &endless)?.mttf() - 0.45).abs() < 1e-9
    );
    Ok(())
}
