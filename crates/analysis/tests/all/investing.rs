//! Renewals, new devices and new sources, against trying every choice.

use std::time::Duration;

use netrel_analysis::{
    AnalysisError, Basis, Change, Connection, Method, Options, Renewal, Upgrade, UpgradeQuery,
    supply, upgrade,
};
use netrel_bdd::{Cancel, Limits};
use netrel_graph::{Device, EdgeId, End, Network, Probability, VertexId, generate};
use proptest::prelude::*;

use crate::{
    devices::failing,
    support::{Case, assert_close, cases, seeded, with_edges},
    switching::feeders,
};

const FACTOR: f64 = 0.25;
const SOURCE: VertexId = VertexId::new(0);

#[derive(Clone, Copy, Debug, PartialEq)]
enum Step {
    Renew(EdgeId),
    Fit(EdgeId, End, Device),
    Feed(VertexId),
}

impl Step {
    fn cost(self) -> f64 {
        match self {
            Self::Renew(edge) => 2.0 + (edge.index() % 2) as f64,
            Self::Fit(..) => 2.0,
            Self::Feed(_) => 3.0,
        }
    }

    fn of(change: Change) -> Self {
        match change {
            Change::Renewal { edge, .. } => Self::Renew(edge),
            Change::Device { edge, end, device, .. } => Self::Fit(edge, end, device),
            Change::Source { vertex, .. } => Self::Feed(vertex),
            _ => unreachable!("no link is on offer"),
        }
    }
}

/// The steps of the `kinds`, which are bits, and the query that offers them.
fn offers(
    network: &Network,
    source: VertexId,
    kinds: u8,
    device: Device,
    mut query: UpgradeQuery,
) -> (Vec<Step>, UpgradeQuery) {
    let mut steps = Vec::new();
    if kinds & 1 != 0 {
        steps.extend(network.edges().map(|(id, _)| Step::Renew(id)));
        query = query.renewals(
            network
                .edges()
                .map(|(id, _)| Renewal::of(id).factor(FACTOR).cost(Step::Renew(id).cost())),
        );
    }
    if kinds & 2 != 0 {
        let ends = network.edges().flat_map(|(id, _)| End::BOTH.map(|end| (id, end)));
        steps.extend(
            ends.filter(|&(id, end)| network[id].device(end).is_none())
                .map(|(id, end)| Step::Fit(id, end, device)),
        );
        query = query.new_devices(device, Some(2.0));
    }
    if kinds & 4 != 0 {
        steps.extend(
            network.all_vertices().into_iter().filter(|&own| own != source).map(Step::Feed),
        );
        query = query.new_sources(Some(3.0));
    }
    (steps, query)
}

fn taken(network: &Network, source: VertexId, steps: &[Step]) -> (Network, Vec<VertexId>) {
    let (mut network, mut sources) = (network.clone(), vec![source]);
    for &step in steps {
        match step {
            Step::Renew(id) => {
                let (chance, edge) = (network[id].probability().unwrap(), &network[id]);
                match edge.failures_per_year().zip(edge.repair_hours()) {
                    Some((rate, hours)) => network.set_rates(id, FACTOR * rate, hours),
                    None => network.set_probability(
                        id,
                        Probability::from_ratio(chance.p(), FACTOR * chance.q()).unwrap(),
                    ),
                }
                .unwrap();
            }
            Step::Fit(id, end, device) => network.set_device(id, end, device).unwrap(),
            Step::Feed(vertex) => sources.push(vertex),
        }
    }
    (network, sources)
}

/// Two steps are asked for, or else a budget of 5, which buys two at most.
fn check(all: &[Step], has_budget: bool, answer: &Upgrade, value: impl Fn(&[Step]) -> f64) {
    let pairs = (0..all.len()).flat_map(|b| (0..b).map(move |a| vec![all[a], all[b]]));
    let fewer = all.iter().map(|&own| vec![own]).chain([Vec::new()]).filter(|_| has_budget);
    let is_allowed =
        |steps: &Vec<Step>| !has_budget || steps.iter().map(|own| own.cost()).sum::<f64>() <= 5.0;
    let best =
        pairs.chain(fewer).filter(is_allowed).map(|own| value(&own)).fold(f64::INFINITY, f64::min);
    let plan: Vec<_> = answer.plan().iter().map(|own| Step::of(own.change())).collect();
    assert!(answer.is_proven_optimal() && answer.is_exact() && is_allowed(&plan));
    assert!(has_budget || plan.len() == 2);
    assert_close(answer.after_figure().value(), best);
    for (place, step) in answer.plan().iter().enumerate() {
        let (before, after) = (value(&plan[..place]), value(&plan[..=place]));
        assert_close(step.after().value(), after);
        assert!((step.gain().value() - (before - after)).abs() <= 1e-9 * before.max(after));
    }
}

fn allowed(query: UpgradeQuery, has_budget: bool) -> UpgradeQuery {
    if has_budget { query.budget(5.0, []) } else { query.links(2) }
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn the_plan_for_supply_is_the_best_of_all(
        Case { network, terminals } in feeders(cases(true)),
        kinds in prop::sample::select(&[1, 2, 4, 1, 2, 4, 5, 7][..]),
        device in prop::sample::select(&[Device::Valve, Device::Disconnector, Device::Tie][..]),
        has_budget: bool,
    ) {
        let (source, exact) = (terminals[0], Options::new().exact(true));
        let (all, query) = offers(&network, source, kinds, device, UpgradeQuery::for_supply([source]));
        prop_assume!(all.len() >= 2);
        let answer = upgrade(&network, &allowed(query, has_budget), &exact)?;
        check(&all, has_budget, &answer, |steps| {
            let (network, sources) = taken(&network, source, steps);
            supply(&network, &sources, &exact).unwrap().expected_loss()
        });
        let sources: Vec<_> = [source].into_iter().chain(answer.new_sources()).collect();
        assert_close(supply(&answer.upgraded(&network)?, &sources, &exact)?.expected_loss(), answer.after_figure().value());
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn the_plan_for_terminals_is_the_best_of_all(
        Case { network, terminals } in cases(true),
        kinds in prop::sample::select(&[1, 2, 4, 5][..]),
        has_budget: bool,
    ) {
        let query = UpgradeQuery::for_connection(Connection::from_sources([SOURCE], terminals.clone()));
        let (all, query) = offers(&network, SOURCE, kinds, Device::Valve, query);
        prop_assume!((2..=14).contains(&all.len()) && network.edge_count() <= 7);
        let answer = upgrade(&network, &allowed(query, has_budget), &Options::new().exact(true))?;
        check(&all, has_budget, &answer, |steps| {
            let (network, sources) = taken(&network, SOURCE, steps);
            failing(&network, &sources, &terminals)
        });
    }
}

#[test]
fn sampled_gains_are_paired_and_hold_the_truth() -> Result<(), AnalysisError> {
    let mut grid = with_edges(generate::grid(5, 5)?, 0.7);
    grid.set_device(EdgeId::new(0), End::Source, Device::Valve)?;
    for (edge, end) in (1..grid.edge_count())
        .flat_map(|edge| End::BOTH.map(|end| (edge, end)))
        .filter(|own| own.0 % 7 != 0)
    {
        grid.set_device(EdgeId::new(edge), end, Device::Valve)?;
    }
    let (mut misses, exact) = (0, Options::new().exact(true));
    for (seed, kinds) in (0..).zip([1, 2, 4, 7]) {
        let (_, query) =
            offers(&grid, SOURCE, kinds, Device::Valve, UpgradeQuery::for_supply([SOURCE]));
        let answer = upgrade(
            &grid,
            &query.links(3),
            &Options::new().method(Method::Sample).samples(20_000).seed(seed),
        )?;
        assert!(answer.basis() == Basis::Estimate && !answer.is_proven_optimal());
        let plan: Vec<_> = answer.plan().iter().map(|own| Step::of(own.change())).collect();
        let truth = |count| {
            let (network, sources) = taken(&grid, SOURCE, &plan[..count]);
            supply(&network, &sources, &exact).unwrap().expected_loss()
        };
        for (place, step) in answer.plan().iter().enumerate() {
            let (gain, after) = (truth(place) - truth(place + 1), truth(place + 1));
            assert!(gain > 0.0 && step.gain().bounds().contains(gain));
            misses += usize::from(!step.gain().interval().contains(gain))
                + usize::from(!step.after().interval().contains(after));
        }
        // Apart, the difference of two samples would be less sure than either.
        let width = |own: netrel_analysis::Figure| own.interval().high() - own.interval().low();
        assert!(width(answer.plan()[2].gain()) < width(answer.plan()[1].after()), "{kinds}");
    }
    assert!(misses <= 3, "{misses}");
    Ok(())
}

#[test]
fn a_limit_gives_the_best_plan_so_far() -> Result<(), AnalysisError> {
    let grid = with_edges(generate::grid(6, 6)?, 0.99);
    let query = UpgradeQuery::for_supply([SOURCE])
        .renewals(grid.edges().map(|(id, _)| Renewal::of(id).factor(FACTOR)))
        .links(20);
    let cancel = Cancel::new();
    let trigger = cancel.clone();
    let limits = Limits::new().cancel(cancel).on_progress(move |progress| {
        if progress.stage() == "trying choices" && progress.done() >= 2 {
            trigger.cancel();
        }
    });
    let answer = upgrade(&grid, &query, &Options::new().limits(limits))?;
    assert!(answer.stopped().is_some() && answer.plan().len() == 20);
    assert!(answer.after().high() < answer.before().low() / 2.0);
    let plan: Vec<_> = answer.plan().iter().map(|own| Step::of(own.change())).collect();
    for count in [1, 7, 19] {
        let truth = supply(&taken(&grid, SOURCE, &plan[..count]).0, &[SOURCE], &Options::new())?
            .expected_loss();
        assert!(answer.plan()[count - 1].after().bounds().contains(truth));
    }
    let at_once = Options::new().limits(Limits::new().time(Duration::ZERO));
    assert!(upgrade(&grid, &query, &at_once)?.plan().is_empty());
    assert!(matches!(upgrade(&grid, &query, &at_once.exact(true)), Err(AnalysisError::Limit(_))));
    Ok(())
}

#[test]
fn a_renewal_keeps_what_it_leaves_out_and_a_new_source_still_fails() -> Result<(), AnalysisError> {
    let (mut main, edge, town) =
        (Network::from_edges([("well", "town")])?, EdgeId::new(0), VertexId::new(1));
    main.set_length_km(edge, 4.0)?;
    main.set_rates(edge, 2.0, 876.0)?;
    main.set_customers(town, 10.0)?;
    let query = UpgradeQuery::for_supply([SOURCE]);
    let after = |query: UpgradeQuery, network: &Network| {
        upgrade(network, &query, &Options::new().perfect_terminals(true))
            .map(|own| own.after_figure().value())
    };
    for (renewal, odds) in [
        (Renewal::of(edge).failures_per_km_year(0.25), 0.1),
        (Renewal::of(edge).repair_hours(219.0), 0.05),
        (Renewal::of(edge).probability(Probability::from_q(0.5)?).factor(0.01), 0.01),
    ] {
        assert_close(
            after(query.clone().renewals([renewal]).by_customers(true), &main)?,
            10.0 * odds / (1.0 + odds),
        );
    }
    let twice = query.clone().renewals([0.5, 0.1].map(|own| Renewal::of(edge).factor(own)));
    assert!(after(twice.links(2), &main).is_err());
    main.set_probability(town, Probability::from_q(0.125)?)?;
    assert_close(after(query.new_sources(None), &main)?, 0.125);
    Ok(())
}

/// The two neediest vertices hang on one weak link, so a link between them gains next to nothing.
#[test]
fn a_sampled_link_does_not_join_two_that_are_cut_off_together() -> Result<(), AnalysisError> {
    let ring = with_edges(generate::ring(200)?, 0.99);
    let query = UpgradeQuery::for_supply([SOURCE]).any_pair(Probability::ONE);
    let answer = upgrade(&ring, &query, &Options::new().method(Method::Sample).samples(8192))?;
    assert!(answer.after_figure().value() < 0.5 * answer.before_figure().value());
    Ok(())
}
