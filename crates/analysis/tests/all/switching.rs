//! Switching, against a search for each fault and against a simulation through time.

use netrel_analysis::{AnalysisError, Options, UpgradeQuery, supply, supply_importance, upgrade};
use netrel_graph::{
    Cause, Component, Device, EdgeId, End, HOURS_A_YEAR, Network, Probability, Rates, VertexId,
};
use proptest::prelude::*;
use rand_core::{RngCore, SeedableRng};

use crate::{
    devices::{spread, with_devices},
    support::{Case, Up, assert_close, cases, medium_cases, seeded, with_risks},
};

const TIMES: [f64; 4] = [0.0, 0.5, 1.0, 4.0];
const MOSTLY_SWITCHED: &[Device] =
    &[Device::Breaker, Device::Disconnector, Device::Disconnector, Device::Tie];

/// Gives all that can fail a rate and a repair time, and gives out switching times and demands.
pub(crate) fn feeders(cases: impl Strategy<Value = Case>) -> impl Strategy<Value = Case> {
    let cases = with_risks(with_devices(cases, MOSTLY_SWITCHED), 3, Just(Probability::ONE));
    let draws = prop::collection::vec((0.01..1.0, 0.2..8.0, 0..4usize, 0..4usize), 110);
    (cases, draws).prop_map(|(Case { mut network, terminals }, draws)| {
        for ((cause, ..), (rate, hours, a, b)) in causes(&network).into_iter().zip(draws) {
            let own = match cause {
                Cause::Risk(risk) => {
                    network.set_risk_rates(risk, rate, hours).unwrap();
                    continue;
                }
                Cause::Component(own) => own,
            };
            match own {
                Component::Edge(edge) => {
                    network.set_switching_hours(edge, End::Source, TIMES[a]).unwrap();
                    network.set_switching_hours(edge, End::Target, TIMES[b]).unwrap();
                }
                Component::Vertex(vertex) => network.set_demand(vertex, a as f64).unwrap(),
            }
            if network.probability(own).is_some() {
                network
                    .set_probability(own, Probability::from_repair(rate, hours).unwrap())
                    .unwrap();
                network.set_failures_per_year(own, rate).unwrap();
                network.set_repair_hours(own, hours).unwrap();
            }
        }
        Case { network, terminals }
    })
}

/// Each with its rate and its repair time, or 0 for both.
fn causes(network: &Network) -> Vec<(Cause, f64, f64)> {
    let edges = network.edges().map(|(id, e)| (id.into(), e.failures_per_year(), e.repair_hours()));
    let vertices =
        network.vertices().map(|(id, v)| (id.into(), v.failures_per_year(), v.repair_hours()));
    let risks = network.risks().map(|(id, r)| (id.into(), r.failures_per_year(), r.repair_hours()));
    let all = edges.chain(vertices).chain(risks);
    all.map(|(cause, rate, hours)| (cause, rate.unwrap_or(0.0), hours.unwrap_or(0.0))).collect()
}

/// Who is supplied while some causes are down, each with the hours since its fault. A tie is open
/// until its time has passed since the first of them.
fn supplied(network: &Network, sources: &[VertexId], faults: &[(Cause, f64)]) -> u64 {
    let is_due = |edge: EdgeId, end, age: f64| network[edge].switching_hours(end).unwrap() <= age;
    let mut left = Up::ALL;
    for &(cause, age) in faults {
        let struck = match cause {
            Cause::Component(own) => Up::ALL.without(own),
            Cause::Risk(risk) => network[risk].members().fold(Up::ALL, Up::without),
        };
        let outside = spread(network, struck, |edge, end| match network[edge].device(end) {
            Some(Device::Disconnector) => is_due(edge, end, age),
            device => device.is_some(),
        });
        left = Up { edges: left.edges & outside.edges, vertices: left.vertices & outside.vertices };
    }
    let oldest = faults.iter().map(|&(_, age)| age).fold(0.0, f64::max);
    let open = network
        .devices()
        .filter(|&(edge, end, device)| device == Device::Tie && !is_due(edge, end, oldest));
    open.fold(left, |left, (edge, ..)| left.without(edge.into())).supplied(network, sources)
}

/// The same network with every device acting at once.
fn instant(network: &Network) -> Network {
    let mut instant = network.clone();
    network
        .devices()
        .for_each(|(edge, end, _)| instant.set_switching_hours(edge, end, 0.0).unwrap());
    instant
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_search_for_each_fault_agrees(
        Case { network, terminals } in prop_oneof![
            3 => feeders(cases(true)).boxed(),
            1 => feeders(medium_cases(2).prop_filter("one bit each", |case| case.network.edge_count() < 45)).boxed(),
        ],
    ) {
        let (sources, options) = (&terminals[..terminals.len().min(2)], Options::new().exact(true));
        let (answer, lasting) = (supply(&network, sources, &options)?, supply(&instant(&network), sources, &options)?);
        let importance = supply_importance(&network, sources, &options)?;
        let mut truth: Vec<_> = lasting.vertices().iter().map(|v| [v.hours_per_year(), v.frequency().unwrap()]).collect();
        let mut total = 0.0;
        for (cause, rate, repair) in causes(&network) {
            let (by_time, mut own_loss) = (TIMES.map(|time| (time, supplied(&network, sources, &[(cause, time)]))), 0.0);
            for (id, vertex) in network.vertices() {
                let back = by_time.iter().find(|(_, supplied)| supplied >> id.index() & 1 == 1);
                if let Some(&(time, _)) = back.filter(|(time, _)| *time > 0.0) {
                    truth[id.index()][0] += rate * time.min(repair);
                    truth[id.index()][1] += rate;
                    own_loss += vertex.demand().unwrap() * rate * time.min(repair) / HOURS_A_YEAR;
                }
            }
            let found = importance.of(cause).unwrap();
            assert_close(found.switching_loss(), own_loss);
            if answer.expected_loss() > 0.0 {
                assert_close(found.criticality().unwrap(), (found.birnbaum() * found.failure_probability() + own_loss) / answer.expected_loss());
            }
            total += own_loss;
        }
        assert_close(answer.switching_loss(), total);
        for (vertex, [hours, frequency]) in answer.vertices().iter().zip(truth) {
            assert_close(vertex.hours_per_year(), hours);
            assert_close(vertex.frequency().unwrap(), frequency);
        }
    }
}

/// Three sections behind a breaker, with a fused spur, and a tie to a second substation.
fn feeder() -> Result<Network, AnalysisError> {
    let lines = [("west", "a"), ("a", "b"), ("b", "c"), ("b", "spur"), ("c", "east")];
    let mut feeder = Network::from_edges(lines)?;
    let switch = Device::Disconnector;
    for (edge, device) in [Device::Breaker, switch, switch, Device::Fuse].into_iter().enumerate() {
        feeder.set_device(EdgeId::new(edge), End::Source, device)?;
    }
    feeder.set_device(EdgeId::new(4), End::Target, Device::Tie)?;
    feeder.set_switching_hours(EdgeId::new(4), End::Target, 2.0)?;
    feeder.fill_switching_hours(0.5)?;
    feeder.set_repair_hours(EdgeId::new(0), 1.5)?;
    feeder.fill_edge_rates(&Rates::new().failures_per_year(0.4).repair_hours(6.0))?;
    Ok(feeder)
}

#[test]
fn a_simulation_through_time_agrees() -> Result<(), AnalysisError> {
    const YEARS: f64 = 100_000.0;
    let network = feeder()?;
    let sources = network.find_all(["west", "east"])?;
    let mut random = rand_pcg::Pcg64::seed_from_u64(1);
    let (mut faults, mut moments) = (Vec::new(), Vec::new());
    for (cause, rate, repair) in causes(&network).into_iter().filter(|&(_, rate, _)| rate > 0.0) {
        let mut now = 0.0;
        while now < YEARS * HOURS_A_YEAR {
            now -= HOURS_A_YEAR / rate * ((random.next_u64() as f64 + 1.0) / 2f64.powi(64)).ln();
            faults.push((now, now + repair, cause));
            moments.extend([0.0, 0.5, 2.0, repair].map(|after| now + after));
            now += repair;
        }
    }
    faults.sort_by(|a, b| b.0.total_cmp(&a.0));
    moments.sort_by(f64::total_cmp);

    let mut seen = vec![[0.0; 2]; network.vertex_count()];
    let (mut active, mut before) = (Vec::new(), u64::MAX);
    for span in moments.windows(2) {
        let middle = span[0].midpoint(span[1]);
        active.extend(std::iter::from_fn(|| faults.pop_if(|fault| fault.0 < middle)));
        active.retain(|fault| fault.1 > middle);
        let ages: Vec<_> =
            active.iter().map(|&(start, _, cause)| (cause, middle - start)).collect();
        let now = supplied(&network, &sources, &ages);
        for (index, [hours, count]) in
            seen.iter_mut().enumerate().filter(|(v, _)| now >> v & 1 == 0)
        {
            *hours += (span[1] - span[0]) / YEARS;
            *count += (before >> index & 1) as f64 / YEARS;
        }
        before = now;
    }
    let answer = supply(&network, &sources, &Options::new())?;
    for (vertex, [hours, count]) in answer.vertices().iter().zip(seen) {
        // Each line has some 40,000 faults, so three standard errors are 1.5%.
        assert!((vertex.hours_per_year() - hours).abs() <= 0.015 * hours, "{vertex:?}: {hours}");
        assert!(
            (vertex.frequency().unwrap() - count).abs() <= 0.015 * count,
            "{vertex:?}: {count}"
        );
    }
    assert!(answer.switching_loss() > 0.2 * answer.expected_loss());
    Ok(())
}

#[test]
fn indices_go_by_customers_and_skip_those_never_supplied() -> Result<(), AnalysisError> {
    let mut network = feeder()?;
    let (sources, options) = (network.find_all(["west", "east"])?, Options::new());
    assert_eq!(supply(&network, &sources, &options)?.by_customers(), None);
    let (spur, island) = (network.find("spur")?, network.add_vertex("island")?);
    network.set_customers(spur, 30.0)?;
    network.set_customers(island, 10.0)?;
    let answer = supply(&network, &sources, &options)?;
    let (indices, own) = (answer.by_customers().unwrap(), answer.vertices()[spur.index()]);
    assert_close(indices.saidi(), 0.75 * own.hours_per_year() + 0.25 * HOURS_A_YEAR);
    assert_close(indices.saifi().unwrap(), 0.75 * own.frequency().unwrap());
    assert_close(indices.caidi().unwrap(), own.hours_per_year() / own.frequency().unwrap());
    assert_close(answer.energy_not_supplied(), 7.0 * answer.saidi().unwrap());
    Ok(())
}

#[test]
fn what_the_figures_rest_on_is_told() -> Result<(), AnalysisError> {
    let mut network = feeder()?;
    let (sources, options) = (network.find_all(["west", "east"])?, Options::new());
    let plain = supply(&network, &sources, &options)?;
    assert!(
        !plain.counts_momentary()
            && !plain.omits_switching()
            && plain.fed_only_by_ties().is_empty()
    );
    assert_eq!(supply(&network, &sources[..1], &options)?.fed_only_by_ties(), &sources[1..]);

    network.set_switching_hours(EdgeId::new(2), End::Source, 1.0 / 60.0)?;
    assert!(supply(&network, &sources, &options)?.counts_momentary());
    let unrated = UpgradeQuery::for_supply(sources.clone()).any_pair("0.999".parse()?);
    assert!(matches!(
        upgrade(&network, &unrated, &options),
        Err(AnalysisError::Unsupported { .. })
    ));

    network.set_device(EdgeId::new(3), End::Target, Device::Disconnector)?;
    let untimed = supply(&network, &sources, &options);
    assert!(
        matches!(untimed, Err(AnalysisError::MissingSwitchingTime { edge, .. }) if edge.index() == 3)
    );

    network.set_probability(sources[0], "0.99".parse()?)?;
    let answer = supply(&network, &sources, &options)?;
    assert!(answer.omits_switching() && answer.switching_loss() == 0.0);
    Ok(())
}
