//! Risks go wherever components do, and a network prints as the code that rebuilds it.

use netrel_graph::{
    Component, Device, EdgeId, End, Lifetime, Network, NetworkError, Position, Probability, RiskId,
    VertexId,
};

#[test]
fn a_network_prints_as_the_code_that_made_it() -> Result<(), NetworkError> {
    let numbered = include!("rebuilt/numbered.txt");
    assert_eq!(format!("{numbered:#?}\n"), include_str!("rebuilt/numbered.txt"));
    let named = include!("rebuilt/named.txt");
    assert_eq!(format!("{named:#?}\n"), include_str!("rebuilt/named.txt"));
    Ok(())
}

#[test]
fn a_risk_has_a_probability_rates_and_a_description() -> Result<(), NetworkError> {
    let mut network = Network::from_edges([("a", "b")])?;
    let duct = network.ensure_risk("duct")?;
    network.set_rates(duct, 1.0, 8760.0)?;
    assert_eq!(network.probability(duct).map(Probability::q), Some(0.5));
    assert_eq!(network.repair_hours(duct), Some(8760.0));
    network.set_probability(duct, Probability::ONE)?;
    assert_eq!(network.failures_per_year(duct), None);
    assert_eq!(network.describe(duct), "risk duct");
    let other = RiskId::new(1);
    assert_eq!(
        network.set_probability(other, Probability::ONE),
        Err(NetworkError::UnknownRisk(other))
    );
    assert_eq!(network.describe(other), "risk 1");
    Ok(())
}

#[test]
fn a_caller_that_is_generic_over_components_is_served() -> Result<(), NetworkError> {
    fn fail(
        network: &mut Network,
        part: impl Into<Component> + Copy,
    ) -> Result<String, NetworkError> {
        network.set_probability(part, Probability::ZERO)?;
        Ok(network.describe(part))
    }
    assert_eq!(fail(&mut Network::from_edges([("a", "b")])?, EdgeId::new(0))?, "a – b");
    Ok(())
}
