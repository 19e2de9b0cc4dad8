//! Which value wins, and what is said of it.

use netrel::{
    Assumption, AssumptionError, Assumptions, Connection, EdgeId, HopQuery, Lack, Lifetime,
    Mission, Network, Options, Position, Probability, Remark, Result, SelectMethod, SetQuery,
    UpgradeQuery, VertexId, io, strategy,
};
use proptest::prelude::*;

use crate::{assert_close, seeded};

fn read(text: &str) -> Result<Network> {
    Ok(io::read_bytes(text.as_bytes(), &io::ReadOptions::new())?.into_network())
}

#[test]
fn a_probability_comes_before_a_rate_and_that_before_what_is_assumed() -> Result<()> {
    let mut network = read("from,to,q,failure rate (1/yr)\na,b,0.25,\nb,c,,2\nc,d,,\n")?;
    let assumed =
        Assumptions::new().edge_repair_hours(8760.0).edge_probability(Probability::from_q(0.5)?);
    let remarks = assumed.apply(&mut network)?;
    for ((_, edge), q) in network.edges().zip([0.25, 2.0 / 3.0, 0.5]) {
        assert_close(edge.probability().unwrap().q(), q);
    }
    assert!(matches!(
        remarks[..],
        [Remark::Filled { assumption: Assumption::EdgeProbability, filled: 1, total: 3, .. }]
    ));
    let unused = [Assumption::EdgeRepairHours, Assumption::EdgeProbability].map(Remark::Unused);
    assert_eq!(assumed.apply(&mut network)?, unused);
    Ok(())
}

#[test]
fn risks_with_no_probability_get_a_warning() -> Result<()> {
    let mut network = read("from,to,q,srlg\na,b,0.1,duct\na,b,0.1,duct\n")?;
    let remarks = Assumptions::new().apply(&mut network)?;
    assert!(
        matches!(remarks[..], [Remark::RisksLeftOut { risks: 1, .. }]) && remarks[0].is_warning()
    );

    assert_eq!(
        Assumptions::new().risk_probability(Probability::from_q(0.05)?).apply(&mut network)?,
        []
    );
    let answer = netrel::reliability(&network, &network.all_vertices(), &Options::new())?;
    assert_close(answer.exact().unwrap().q(), 0.05 + 0.95 * 0.01);
    Ok(())
}

#[test]
fn what_is_lacking_is_typed() -> Result<()> {
    let per_km = Assumptions::new().edge_failures_per_km_year(1.0);
    for (assumed, wanted) in [
        (Assumptions::new(), Lack::Probability),
        (per_km.clone(), Lack::RepairTime),
        (per_km.edge_repair_hours(1.0), Lack::LengthForRate),
    ] {
        let error = assumed.apply(&mut Network::from_edges([("a", "b")])?).unwrap_err();
        assert!(
            matches!(error, AssumptionError::Lacking { lack, is_candidate: false, .. } if lack == wanted)
        );
    }
    let error = Assumptions::delays(&Network::from_edges([("a", "b")])?, 5.0).unwrap_err();
    assert!(matches!(error, AssumptionError::Lacking { lack: Lack::LengthForDelay, .. }));
    assert_eq!(Assumptions::delays(&read("from,to,length (km)\na,b,0\nb,c,2.5\n")?, 5.0)?, [1, 13]);
    Ok(())
}

#[test]
fn a_candidate_takes_its_length_from_the_network_and_then_its_rate() -> Result<()> {
    let mut network = read("from,to,q\na,b,0.1\n")?;
    for (vertex, latitude) in network.all_vertices().into_iter().zip([0.0, 1.0]) {
        network.set_geographic_position(vertex, Position::new(0.0, latitude)?)?;
    }
    let assumed = Assumptions::new().edge_failures_per_km_year(0.01).edge_repair_hours(10.0);
    let mut offers = Network::from_edges([("b", "a")])?;
    assert_eq!(assumed.apply_with_candidates(&mut network, &mut offers)?, []);
    assert_close(offers.failures_per_year(EdgeId::new(0)).unwrap(), 63.71f64.to_radians());

    let error =
        assumed.apply_with_candidates(&mut network, &mut Network::from_edges([("a", "z")])?);
    assert!(
        matches!(error, Err(AssumptionError::UnknownEnd { vertex, .. }) if vertex == VertexId::new(1))
    );
    Ok(())
}

#[test]
fn a_risk_that_pandas_wrote_as_a_float_is_that_of_the_table() -> Result<()> {
    for (edge, table) in [("7.0", "7"), ("7", "7.0")] {
        let options = io::ReadOptions::new().risk_table_bytes(format!("risk,q\n{table},0.5\n"));
        let loaded =
            io::read_bytes(format!("from,to,q,srlg\na,b,0.1,{edge}\n").as_bytes(), &options)?;
        let members: Vec<_> =
            loaded.network().risks().map(|(_, risk)| risk.members().len()).collect();
        assert_eq!(members, [1]);
    }
    Ok(())
}

/// Every question about some vertices, in full.
fn answers(network: &Network, ends: &[VertexId], options: &Options) -> Result<Vec<String>> {
    let connection = Connection::between(ends.to_vec());
    let any_link =
        UpgradeQuery::for_connection(connection.clone()).candidates(read("from,to,q\n0,1,0.5\n")?);
    let hops = HopQuery::k_of(1, ends[1..].to_vec(), ends[0]);
    Ok(vec![
        format!("{:?}", netrel::reliability(network, ends, options)?),
        format!("{:?}", netrel::importance(network, ends, options)?),
        format!("{:?}", netrel::supply(network, ends, options)?),
        format!("{:?}", netrel::supply_importance(network, ends, options)?),
        format!("{:?}", netrel::shortfall(network, ends, &[], options)?),
        format!("{:?}", netrel::pairs(network, ends, options)?),
        format!("{:?}", netrel::hop_bounds(network, &hops, options)?),
        format!("{:?}", netrel::hops(network, &hops, options)?),
        format!("{:?}", netrel::expand(network, ends, netrel::Expansion::edge(), options)?),
        format!("{:?}", netrel::likeliest_cuts(network, ends, 5, options)?),
        format!("{:?}", connection.list_sets(network, &SetQuery::paths(5), options)?),
        format!("{:?}", netrel::upgrade(network, &any_link, options)?),
        format!("{:?}", Mission::connected(connection).life(network, &[1.0], options)?),
    ])
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn perfect_terminals_are_as_if_they_never_failed(case in strategy::cases(5, 7).lifetimes()) {
        let (mut failing, mut perfect) = (case.network.clone(), case.network);
        for &terminal in &case.terminals {
            failing.set_probability(terminal, Probability::from_p(0.5)?)?;
            failing.set_lifetime(terminal, Lifetime::exponential(1.0)?)?;
            perfect.set_probability(terminal, Probability::ONE)?;
            perfect.set_lifetime(terminal, Lifetime::exponential(0.0)?)?;
        }
        let options = Options::new().perfect_terminals(true);
        prop_assert_eq!(answers(&failing, &case.terminals, &options)?, answers(&perfect, &case.terminals, &Options::new())?);
        prop_assert!(netrel::select(&failing, 2, SelectMethod::Local, &options).is_err());
    }
}
