//! From failure rates, repair times and lengths to probabilities.

use crate::{Cause, Component, EdgeId, Network, NetworkError, RiskId, VertexId, record::Amount};

/// The failure rate and the repair time of components that have none of their own.
///
/// ```
/// use netrel_graph::{EdgeId, Network, Rates};
///
/// let mut network = Network::from_edges([("well", "town")])?;
/// let main = EdgeId::new(0);
/// network.set_length_km(main, 3.0)?;
/// let rates = Rates::new().failures_per_year(0.5).failures_per_km_year(0.5).repair_hours(24.0);
/// assert_eq!(network.fill_edge_rates(&rates)?, 1);
/// assert_eq!(network[main].failures_per_year(), Some(2.0));
/// assert_eq!(network[main].probability().map(|chance| chance.q()), Some(2.0 / 367.0));
/// # Ok::<(), netrel_graph::NetworkError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct Rates {
    per_year: Option<f64>,
    per_km_year: Option<f64>,
    repair_hours: Option<f64>,
}

impl Rates {
    /// No rate and no time, so that components have only their own.
    pub fn new() -> Self {
        Self::default()
    }

    /// How often a component fails, whatever its length.
    pub fn failures_per_year(mut self, rate: f64) -> Self {
        self.per_year = Some(rate);
        self
    }

    /// What each km of an edge adds to that. Vertices have no use for it.
    pub fn failures_per_km_year(mut self, rate: f64) -> Self {
        self.per_km_year = Some(rate);
        self
    }

    /// The mean time to repair.
    pub fn repair_hours(mut self, hours: f64) -> Self {
        self.repair_hours = Some(hours);
        self
    }
}

impl Network {
    /// Sets how often an edge, a vertex or a risk fails and how long its repair takes, and the
    /// probability that [follows](crate::Probability::from_repair). They replace any rate, per km or
    /// not, and any probability that it had.
    ///
    /// # Errors
    /// If the id is not of this network, or a number is negative or not finite.
    pub fn set_rates(
        &mut self,
        cause: impl Into<Cause>,
        failures_per_year: f64,
        repair_hours: f64,
    ) -> Result<(), NetworkError> {
        let component = match cause.into() {
            Cause::Component(component) => component,
            Cause::Risk(risk) => return self.set_risk_rates(risk, failures_per_year, repair_hours),
        };
        let rate = Amount::new("failure rate", failures_per_year)?;
        let hours = Amount::new("repair time", repair_hours)?;
        let attributes = self.attributes_mut(component)?;
        attributes.update_asset(|asset| {
            (asset.fixed_failures_per_year, asset.failures_per_km_year) = (Some(rate), None);
            asset.repair_hours = Some(hours);
        });
        attributes.probability = attributes.asset().availability();
        Ok(())
    }

    /// How often an edge, a vertex or a risk [fails in a year](crate::Edge::failures_per_year), if it
    /// is of this network and that is known.
    pub fn failures_per_year(&self, cause: impl Into<Cause>) -> Option<f64> {
        match cause.into() {
            Cause::Component(Component::Edge(edge)) => self.edge(edge)?.failures_per_year(),
            Cause::Component(Component::Vertex(vertex)) => self.vertex(vertex)?.failures_per_year(),
            Cause::Risk(risk) => self.risk(risk)?.failures_per_year(),
        }
    }

    /// The mean time to repair an edge, a vertex or a risk, if it is of this network and has one.
    pub fn repair_hours(&self, cause: impl Into<Cause>) -> Option<f64> {
        match cause.into() {
            Cause::Component(Component::Edge(edge)) => self.edge(edge)?.repair_hours(),
            Cause::Component(Component::Vertex(vertex)) => self.vertex(vertex)?.repair_hours(),
            Cause::Risk(risk) => self.risk(risk)?.repair_hours(),
        }
    }

    /// Every edge, then every vertex, then every risk.
    pub fn causes(&self) -> impl Iterator<Item = Cause> + Clone + use<> {
        let edges = (0..self.edge_count()).map(|index| EdgeId::new(index).into());
        let vertices = (0..self.vertex_count()).map(|index| VertexId::new(index).into());
        edges.chain(vertices).chain((0..self.risks().len()).map(|index| RiskId::new(index).into()))
    }

    /// [Derives](Self::derive_probability) a probability for every edge that has a rate and no
    /// probability, and returns how many those were.
    ///
    /// # Errors
    /// At the first edge for which that fails. The edges before it keep what they were given.
    pub fn fill_edge_rates(&mut self, defaults: &Rates) -> Result<usize, NetworkError> {
        self.derive_each((0..self.edge_count()).map(EdgeId::new), defaults)
    }

    /// The same as [`fill_edge_rates`](Self::fill_edge_rates), for the vertices.
    ///
    /// # Errors
    /// At the first vertex that has a rate and no repair time, or if a default is out of range.
    pub fn fill_vertex_rates(&mut self, defaults: &Rates) -> Result<usize, NetworkError> {
        self.derive_each((0..self.vertex_count()).map(VertexId::new), defaults)
    }

    fn derive_each(
        &mut self,
        components: impl Iterator<Item = impl Into<Component>>,
        defaults: &Rates,
    ) -> Result<usize, NetworkError> {
        components.map(|id| self.derive_probability(id, defaults).map(usize::from)).sum()
    }

    /// Gives an edge or a vertex the probability that [follows](crate::Probability::from_repair) from its
    /// failure rate and its repair time. Returns `false`, and changes nothing, if it has a
    /// probability already or has no rate.
    ///
    /// A rate of its own, per km or not, displaces both of the default rates, and a repair time of
    /// its own the default time. An edge with no length takes the
    /// [great circle](Self::great_circle_km) between its ends. The component keeps all that was used.
    ///
    /// # Errors
    /// If a rate lacks a repair time, a rate per km lacks a length, a default is negative or not
    /// finite, or the component is not of this network. Nothing is changed then.
    pub fn derive_probability(
        &mut self,
        component: impl Into<Component>,
        defaults: &Rates,
    ) -> Result<bool, NetworkError> {
        let component = component.into();
        let check = |parameter, value: Option<f64>| {
            value.map(|value| Amount::new(parameter, value)).transpose()
        };
        let per_year = check("failure rate", defaults.per_year)?;
        let per_km_year = check("failure rate", defaults.per_km_year)?;
        let repair_hours = check("repair time", defaults.repair_hours)?;
        self.check(component)?;
        let (attributes, default_per_km) = match component {
            Component::Edge(edge) => (&self[edge].attributes, per_km_year),
            Component::Vertex(vertex) => (&self[vertex].attributes, None),
        };
        let own = attributes.asset();
        let (fixed, per_km) = match (own.fixed_failures_per_year, own.failures_per_km_year) {
            (None, None) => (per_year, default_per_km),
            rates => rates,
        };
        if attributes.probability.is_some() || fixed.or(per_km).is_none() {
            return Ok(false);
        }
        let hours = own.repair_hours.or(repair_hours);
        let hours = hours.ok_or(NetworkError::MissingRepairTime { component })?;
        let size = match component {
            Component::Edge(edge)
                if own.size.is_none() && per_km.is_some_and(|rate| rate.get() > 0.0) =>
            {
                let km = self.great_circle_km(self[edge].source(), self[edge].target());
                Some(Amount::new("length", km.ok_or(NetworkError::MissingLength { edge })?)?)
            }
            _ => own.size,
        };
        let attributes = self.attributes_mut(component)?;
        attributes.update_asset(|asset| {
            (asset.fixed_failures_per_year, asset.failures_per_km_year) = (fixed, per_km);
            (asset.repair_hours, asset.size) = (Some(hours), size);
        });
        attributes.probability = attributes.asset().availability();
        Ok(true)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Position, Probability};

    const MAIN: EdgeId = EdgeId::new(0);
    const WELL: VertexId = VertexId::new(0);
    const TOWN: VertexId = VertexId::new(1);

    fn link() -> Network {
        Network::from_edges([("well", "town")]).unwrap()
    }

    #[test]
    fn what_a_component_has_comes_before_the_defaults() -> Result<(), NetworkError> {
        let defaults = Rates::new().failures_per_year(1.0).failures_per_km_year(2.0);
        let defaults = defaults.repair_hours(10.0);
        let mut network = Network::from_edges([("a", "b"); 5])?;
        let edges = [0, 1, 2, 3, 4].map(EdgeId::new);
        edges.iter().try_for_each(|&edge| network.set_length_km(edge, 3.0))?;
        network.set_failures_per_year(edges[1], 4.0)?;
        network.set_failures_per_km_year(edges[2], 5.0)?;
        network.set_repair_hours(edges[3], 20.0)?;
        network.set_probability(edges[4], Probability::from_p(0.5)?)?;
        assert_eq!(network.fill_edge_rates(&defaults)?, 4);
        for (edge, (rate, hours)) in
            edges.into_iter().zip([(7.0, 10.0), (4.0, 10.0), (15.0, 10.0), (7.0, 20.0)])
        {
            assert_eq!(network[edge].failures_per_year(), Some(rate));
            assert_eq!(network[edge].probability(), Some(Probability::from_repair(rate, hours)?));
        }
        assert_eq!(network[edges[4]].failures_per_year(), None);
        assert_eq!(network.fill_vertex_rates(&defaults)?, 2);
        assert_eq!(network[WELL].failures_per_year(), Some(1.0));
        Ok(())
    }

    #[test]
    fn what_is_missing_is_named_and_nothing_changes() {
        let mut network = link();
        let per_km = Rates::new().failures_per_km_year(1.0);
        let component = MAIN.into();
        for (defaults, outcome) in [
            (Rates::new().repair_hours(1.0), Ok(0)),
            (per_km.clone(), Err(NetworkError::MissingRepairTime { component })),
            (per_km.repair_hours(1.0), Err(NetworkError::MissingLength { edge: MAIN })),
        ] {
            assert_eq!(network.fill_edge_rates(&defaults), outcome);
        }
        assert!(network.fill_edge_rates(&Rates::new().repair_hours(-1.0)).is_err());
        assert!(network.derive_probability(EdgeId::new(1), &Rates::new()).is_err());
        assert_eq!(network, link());
    }

    #[test]
    fn only_longitudes_and_latitudes_give_a_length() -> Result<(), NetworkError> {
        let defaults = Rates::new().failures_per_km_year(1.0).repair_hours(1.0);
        let mut network = link();
        network.set_geographic_position(WELL, Position::new(17.0, 0.0)?)?;
        network.set_position(TOWN, Position::new(-50.0, 90.0)?)?;
        assert!(network.fill_edge_rates(&defaults).is_err());
        network.set_geographic_position(TOWN, Position::new(-50.0, 90.0)?)?;
        network.fill_edge_rates(&defaults)?;
        let equator_to_pole = 6371.0 * std::f64::consts::FRAC_PI_2;
        assert!((network[MAIN].length_km().unwrap() - equator_to_pole).abs() < 1e-9);
        Ok(())
    }

    #[test]
    fn a_probability_overrules_a_rate_that_contradicts_it() -> Result<(), NetworkError> {
        for (rate, hours, q, stands) in [
            (2.0, Some(24.0), 0.00545, true),
            (2.0, Some(24.0), 0.006, false),
            (2.0, Some(24.0), 0.0, false),
            (2.0, Some(0.0), 0.0, true),
            (2.0, None, 0.3, true),
            (2.0, None, 0.0, false),
            (0.0, None, 0.3, false),
        ] {
            let mut network = link();
            network.set_failures_per_year(TOWN, rate)?;
            hours.map_or(Ok(()), |hours| network.set_repair_hours(TOWN, hours))?;
            network.set_probability(TOWN, Probability::from_q(q)?)?;
            assert_eq!(network[TOWN].failures_per_year(), stands.then_some(rate), "{rate} {q}");
        }
        Ok(())
    }

    #[test]
    fn a_rate_too_large_to_hold_never_works() -> Result<(), NetworkError> {
        let mut network = link();
        network.set_length_km(MAIN, 1e300)?;
        network.fill_edge_rates(&Rates::new().failures_per_km_year(1e300).repair_hours(24.0))?;
        assert_eq!(network[MAIN].probability(), Some(Probability::ZERO));
        assert_eq!(network[MAIN].failures_per_year(), Some(f64::MAX));
        Ok(())
    }
}
