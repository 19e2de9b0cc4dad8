//! What owners record of their assets: ids, kinds, lengths, failure rates, demands, customers and sources.

use crate::{Component, EdgeId, Network, NetworkError, Position, VertexId, record::Amount};

/// The mean radius of the Earth.
const EARTH_RADIUS_KM: f64 = 6371.0;

impl Position {
    /// The shortest way to `other` over a sphere of radius 6,371 km, taking both for a longitude
    /// and a latitude in degrees.
    pub fn great_circle_km(self, other: Self) -> f64 {
        let radians = |at: Self| (at.x().to_radians(), at.y().to_radians());
        let ((lon_a, lat_a), (lon_b, lat_b)) = (radians(self), radians(other));
        // The haversine keeps its digits over short distances, where the law of cosines does not.
        let haversine = |angle: f64| (angle / 2.0).sin().powi(2);
        let h = haversine(lat_b - lat_a) + lat_a.cos() * lat_b.cos() * haversine(lon_b - lon_a);
        2.0 * EARTH_RADIUS_KM * h.clamp(0.0, 1.0).sqrt().asin()
    }
}

impl Network {
    /// Sets an edge's own id, such as `P-17`. Unlike a vertex's name, it need not be unique.
    ///
    /// # Errors
    /// If the edge is not of this network.
    pub fn set_edge_name(&mut self, edge: EdgeId, name: &str) -> Result<(), NetworkError> {
        self.update_asset(edge.into(), |asset| asset.name = Some(name.into()))
    }

    /// Sets what an edge or a vertex is, such as `pump` or `tank`.
    ///
    /// # Errors
    /// If the component is not of this network.
    pub fn set_kind(
        &mut self,
        component: impl Into<Component>,
        kind: &str,
    ) -> Result<(), NetworkError> {
        self.update_asset(component.into(), |asset| asset.kind = Some(kind.into()))
    }

    /// Sets the length of an edge.
    ///
    /// # Errors
    /// If the edge is not of this network, or the length is negative or not finite.
    pub fn set_length_km(&mut self, edge: EdgeId, km: f64) -> Result<(), NetworkError> {
        let km = Amount::new("length", km)?;
        self.update_asset(edge.into(), |asset| asset.size = Some(km))
    }

    /// Sets how often a working edge or vertex fails, in place of any rate it had, per km or not.
    /// Its probability stays as it is.
    ///
    /// # Errors
    /// If the component is not of this network, or the rate is negative or not finite.
    pub fn set_failures_per_year(
        &mut self,
        component: impl Into<Component>,
        rate: f64,
    ) -> Result<(), NetworkError> {
        let rate = Amount::new("failure rate", rate)?;
        self.update_asset(component.into(), |asset| {
            asset.fixed_failures_per_year = Some(rate);
            asset.failures_per_km_year = None;
        })
    }

    /// Sets how often each km of an edge fails, on top of the rate that
    /// [`set_failures_per_year`](Self::set_failures_per_year) gave it.
    ///
    /// # Errors
    /// If the edge is not of this network, or the rate is negative or not finite.
    pub fn set_failures_per_km_year(
        &mut self,
        edge: EdgeId,
        rate: f64,
    ) -> Result<(), NetworkError> {
        let rate = Amount::new("failure rate", rate)?;
        self.update_asset(edge.into(), |asset| asset.failures_per_km_year = Some(rate))
    }

    /// Sets the mean time to repair an edge or a vertex. Its probability stays as it is.
    ///
    /// # Errors
    /// If the component is not of this network, or the time is negative or not finite.
    pub fn set_repair_hours(
        &mut self,
        component: impl Into<Component>,
        hours: f64,
    ) -> Result<(), NetworkError> {
        let hours = Amount::new("repair time", hours)?;
        self.update_asset(component.into(), |asset| asset.repair_hours = Some(hours))
    }

    /// Sets what a vertex draws from the network, in the [`demand_unit`](Self::demand_unit).
    ///
    /// # Errors
    /// If the vertex is not of this network, or the demand is negative or not finite.
    pub fn set_demand(&mut self, vertex: VertexId, demand: f64) -> Result<(), NetworkError> {
        let demand = Amount::new("demand", demand)?;
        self.update_asset(vertex.into(), |asset| asset.size = Some(demand))
    }

    /// Sets how many customers a vertex serves. It need not be a whole number.
    ///
    /// # Errors
    /// If the vertex is not of this network, or the number is negative or not finite.
    pub fn set_customers(&mut self, vertex: VertexId, count: f64) -> Result<(), NetworkError> {
        let count = Amount::new("number of customers", count)?;
        self.update_asset(vertex.into(), |asset| asset.customers = Some(count))
    }

    /// Sets whether a vertex supplies the network.
    ///
    /// # Errors
    /// If the vertex is not of this network.
    pub fn set_source(&mut self, vertex: VertexId, is_source: bool) -> Result<(), NetworkError> {
        self.update_asset(vertex.into(), |asset| asset.is_source = is_source)
    }

    /// Sets where on Earth a vertex is: `x` is its longitude and `y` its latitude, in degrees.
    ///
    /// # Errors
    /// If the vertex is not of this network, the latitude is beyond 90 degrees either way, or the
    /// longitude is beyond 360.
    pub fn set_geographic_position(
        &mut self,
        vertex: VertexId,
        position: Position,
    ) -> Result<(), NetworkError> {
        let (x, y) = (position.x(), position.y());
        NetworkError::require(x.abs() <= 360.0, "longitude", x, "degrees from -360 to 360")?;
        NetworkError::require(y.abs() <= 90.0, "latitude", y, "degrees from -90 to 90")?;
        self.set_position(vertex, position)?;
        self.update_asset(vertex.into(), |asset| asset.is_geographic = true)
    }

    /// The shortest way between two vertices over a sphere of radius 6,371 km, if both are of this
    /// network and have a [longitude and a latitude](crate::Vertex::is_geographic).
    pub fn great_circle_km(&self, a: VertexId, b: VertexId) -> Option<f64> {
        let place = |id| self.vertex(id).filter(|vertex| vertex.is_geographic())?.position();
        Some(place(a)?.great_circle_km(place(b)?))
    }

    /// The vertices that supply the network, in the order they were added.
    pub fn sources(&self) -> Vec<VertexId> {
        self.vertices().filter(|(_, vertex)| vertex.is_source()).map(|(id, _)| id).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn copies_keep_everything_and_equality_sees_it() -> Result<(), NetworkError> {
        let bare = Network::from_edges([("well", "town")])?;
        let (well, town, main) = (VertexId::new(0), VertexId::new(1), EdgeId::new(0));
        let mut network = bare.clone();
        network.set_source(well, true)?;
        assert_eq!(network.sources(), [well]);
        assert_ne!(network, bare);
        network.set_source(well, false)?;
        assert_eq!(network, bare);
        network.set_demand_unit("LPS");
        assert_ne!(network, bare);

        network.set_demand(town, 2.5)?;
        network.set_edge_name(main, "P-17")?;
        network.set_failures_per_year(main, 0.25)?;
        network.set_failures_per_km_year(main, 0.5)?;
        assert_eq!(network[main].failures_per_year(), None);
        network.set_length_km(main, 3.0)?;
        assert_eq!(network[main].failures_per_year(), Some(1.75));
        assert_eq!(network.filtered(|_| true).0, network);

        assert_eq!(network.describe(main), "P-17: well – town");
        network.set_label(main, "P-17")?;
        assert_eq!(network.describe(main), "P-17: well – town");
        network.set_label(main, "High Street")?;
        assert_eq!(network.describe(main), "P-17 (High Street): well – town");
        Ok(())
    }

    #[test]
    fn amounts_are_finite_and_not_negative() -> Result<(), NetworkError> {
        let mut network = Network::from_edges([("a", "b")])?;
        let (vertex, edge) = (VertexId::new(0), EdgeId::new(0));
        for value in [-1.0, f64::NAN, f64::INFINITY] {
            assert!(network.set_length_km(edge, value).is_err());
            assert!(network.set_failures_per_year(vertex, value).is_err());
            assert!(network.set_failures_per_km_year(edge, value).is_err());
            assert!(network.set_repair_hours(edge, value).is_err());
            assert!(network.set_demand(vertex, value).is_err());
        }
        assert!(network.set_geographic_position(vertex, Position::new(10.0, 91.0)?).is_err());
        assert_eq!(network, Network::from_edges([("a", "b")])?);
        Ok(())
    }
}
