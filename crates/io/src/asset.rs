//! What an owner records of an edge or a vertex, on its way into or out of a network.

use netrel_graph::{Component, Edge, Network, NetworkError, Vertex};
use smol_str::SmolStr;

/// Its texts are of the type `T`, so that writers can borrow them.
///
/// The fields, in this order, are a part of version 2 of the serde form.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Asset<T = SmolStr> {
    pub(crate) name: Option<T>,
    pub(crate) kind: Option<T>,
    pub(crate) length_km: Option<f64>,
    pub(crate) failures_per_year: Option<f64>,
    pub(crate) failures_per_km_year: Option<f64>,
    pub(crate) repair_hours: Option<f64>,
    pub(crate) demand: Option<f64>,
    pub(crate) is_source: bool,
}

impl<'a, T: From<&'a str> + Default> From<&'a Edge> for Asset<T> {
    fn from(edge: &'a Edge) -> Self {
        Self {
            name: edge.name().map(T::from),
            kind: edge.kind().map(T::from),
            length_km: edge.length_km(),
            failures_per_year: edge.fixed_failures_per_year(),
            failures_per_km_year: edge.failures_per_km_year(),
            repair_hours: edge.repair_hours(),
            ..Self::default()
        }
    }
}

impl<'a, T: From<&'a str> + Default> From<&'a Vertex> for Asset<T> {
    fn from(vertex: &'a Vertex) -> Self {
        Self {
            kind: vertex.kind().map(T::from),
            failures_per_year: vertex.fixed_failures_per_year(),
            repair_hours: vertex.repair_hours(),
            demand: vertex.demand(),
            is_source: vertex.is_source(),
            ..Self::default()
        }
    }
}

impl<T: AsRef<str>> Asset<T> {
    /// Gives a component all that one of its sort can have.
    pub(crate) fn assign(
        &self,
        network: &mut Network,
        component: Component,
    ) -> Result<(), NetworkError> {
        network.check(component)?;
        if let Some(kind) = &self.kind {
            network.set_kind(component, kind.as_ref())?;
        }
        if let Some(rate) = self.failures_per_year {
            network.set_failures_per_year(component, rate)?;
        }
        if let Some(hours) = self.repair_hours {
            network.set_repair_hours(component, hours)?;
        }
        match component {
            Component::Edge(edge) => {
                if let Some(name) = &self.name {
                    network.set_edge_name(edge, name.as_ref())?;
                }
                if let Some(rate) = self.failures_per_km_year {
                    network.set_failures_per_km_year(edge, rate)?;
                }
                self.length_km.map_or(Ok(()), |km| network.set_length_km(edge, km))
            }
            Component::Vertex(vertex) => {
                network.set_source(vertex, self.is_source)?;
                self.demand.map_or(Ok(()), |demand| network.set_demand(vertex, demand))
            }
        }
    }
}
