//! A [`Network`] in any serde format, through `#[serde(with = "netrel_io::serde")]`.
//!
//! The form begins with its `version`, now 3, and every later release reads every earlier
//! version, also from formats such as postcard or bincode that store no field names. What is read is checked as if it had been built by hand.
//!
//! ```
//! use netrel_graph::Network;
//!
//! #[derive(serde::Serialize, serde::Deserialize)]
//! struct Study {
//!     #[serde(with = "netrel_io::serde")]
//!     network: Network,
//! }
//!
//! let study = Study { network: Network::from_edges([("a", "b")])? };
//! let copy: Study = serde_json::from_str(&serde_json::to_string(&study)?)?;
//! assert_eq!(copy.network, study.network);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use std::{borrow::Cow, error::Error, fmt};

use netrel_graph::{
    Component, EdgeId, End, Lifetime, Network, NetworkError, Position, Probability, Risk, VertexId,
};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::{
    asset::Asset,
    fitting::Fitting,
    values::{agree, reconcile},
};

/// Writes a network.
///
/// # Errors
/// If the serializer fails.
pub fn serialize<S: Serializer>(network: &Network, serializer: S) -> Result<S::Ok, S::Error> {
    let vertices = network.vertices().map(|(_, vertex)| StoredVertex {
        name: vertex.name().into(),
        position: vertex.position().map(|at| [at.x(), at.y()]),
        attributes: Attributes::new(vertex.label(), vertex.probability(), vertex.lifetime()),
    });
    let edges = network.edges().map(|(_, edge)| StoredEdge {
        ends: [edge.source().index(), edge.target().index()],
        directed: edge.is_directed(),
        attributes: Attributes::new(edge.label(), edge.probability(), edge.lifetime()),
    });
    let (vertices, edges) = (vertices.collect(), edges.collect());
    let (assets, service) = (Some(Assets::of(network)), Some(Service::of(network)));
    Stored { version: Version(VERSION), vertices, edges, assets, service }.serialize(serializer)
}

/// Reads a network.
///
/// # Errors
/// If the deserializer fails, the version is a later one, or the data is not a valid network.
pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Network, D::Error> {
    let stored = deserializer.deserialize_struct("Stored", &FIELDS, AnyVersion)?;
    stored.restore().map_err(de::Error::custom)
}

const VERSION: u32 = 3;
const FIELDS: [&str; 5] = ["version", "vertices", "edges", "assets", "service"];

/// Each version only appends fields to this, and leaves the shape of the earlier ones alone.
#[derive(Serialize, Deserialize)]
struct Stored<'a> {
    version: Version,
    vertices: Vec<StoredVertex<'a>>,
    edges: Vec<StoredEdge<'a>>,
    /// Since version 2.
    assets: Option<Assets<'a>>,
    /// Since version 3.
    service: Option<Service>,
}

/// An unknown one fails before the rest is read, which may have another shape.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(into = "u32", try_from = "u32")]
struct Version(u32);

impl From<Version> for u32 {
    fn from(version: Version) -> Self {
        version.0
    }
}

impl TryFrom<u32> for Version {
    type Error = String;

    fn try_from(number: u32) -> Result<Self, String> {
        if (1..=VERSION).contains(&number) {
            Ok(Self(number))
        } else {
            Err(format!(
                "the network is stored in version {number}, not 1 to {VERSION}: update netrel"
            ))
        }
    }
}

/// Reads only the fields that the version has. Where fields have no names, a derived reader would
/// take whatever follows a network of version 1 for its assets.
struct AnyVersion;

impl<'de> de::Visitor<'de> for AnyVersion {
    type Value = Stored<'static>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a stored network")
    }

    fn visit_map<A: de::MapAccess<'de>>(self, map: A) -> Result<Self::Value, A::Error> {
        Stored::deserialize(de::value::MapAccessDeserializer::new(map))
    }

    fn visit_seq<A: de::SeqAccess<'de>>(self, mut seq: A) -> Result<Self::Value, A::Error> {
        let missing = |field: usize| de::Error::missing_field(FIELDS[field]);
        let version: Version = seq.next_element()?.ok_or_else(|| missing(0))?;
        let vertices = seq.next_element()?.ok_or_else(|| missing(1))?;
        let edges = seq.next_element()?.ok_or_else(|| missing(2))?;
        let assets = if version.0 >= 2 { seq.next_element()?.flatten() } else { None };
        let service = if version.0 >= 3 { seq.next_element()?.flatten() } else { None };
        Ok(Stored { version, vertices, edges, assets, service })
    }
}

/// What owners record. Only the components that have any of it are listed, each after its index.
#[derive(Serialize, Deserialize)]
struct Assets<'a> {
    demand_unit: Option<Cow<'a, str>>,
    /// The vertices whose position is a longitude and a latitude.
    geographic: Vec<usize>,
    vertices: Vec<(usize, Asset<Cow<'a, str>>)>,
    edges: Vec<(usize, Asset<Cow<'a, str>>)>,
    #[serde(default)]
    risks: Vec<StoredRisk<'a>>,
}

/// Who is served, and what keeps a fault from them. Each entry begins with its index.
#[derive(Serialize, Deserialize)]
struct Service {
    customers: Vec<(usize, f64)>,
    /// The source end and the target end of each edge that has anything at either.
    ends: Vec<(usize, [StoredFitting; 2])>,
}

#[derive(Serialize, Deserialize)]
struct StoredFitting {
    /// By name, so that kinds can be added in any order.
    device: Option<Cow<'static, str>>,
    switching_hours: Option<f64>,
}

#[derive(Serialize, Deserialize)]
struct StoredRisk<'a> {
    name: Cow<'a, str>,
    chance: Option<StoredChance>,
    vertices: Vec<usize>,
    edges: Vec<usize>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum StoredChance {
    Probability(StoredProbability),
    Rates { failures_per_year: f64, repair_hours: f64 },
}

#[derive(Serialize, Deserialize)]
struct StoredVertex<'a> {
    name: Cow<'a, str>,
    position: Option<[f64; 2]>,
    attributes: Attributes<'a>,
}

#[derive(Serialize, Deserialize)]
struct StoredEdge<'a> {
    ends: [usize; 2],
    directed: bool,
    attributes: Attributes<'a>,
}

#[derive(Serialize, Deserialize)]
struct Attributes<'a> {
    label: Option<Cow<'a, str>>,
    probability: Option<StoredProbability>,
    lifetime: Option<StoredLifetime>,
}

#[derive(Serialize, Deserialize)]
struct StoredProbability {
    p: f64,
    q: f64,
}

#[derive(Serialize, Deserialize)]
struct StoredLifetime {
    /// None for an infinite scale, which JSON could not hold.
    scale: Option<f64>,
    shape: f64,
}

impl Stored<'_> {
    fn restore(self) -> Result<Network, Box<dyn Error>> {
        let mut network = Network::new();
        for StoredVertex { name, position, attributes } in self.vertices {
            let vertex = network.add_vertex(&name)?;
            if let Some([x, y]) = position {
                network.set_position(vertex, Position::new(x, y)?)?;
            }
            attributes.restore(&mut network, vertex.into())?;
        }
        for StoredEdge { ends, directed, attributes } in self.edges {
            let [a, b] = ends.map(VertexId::new);
            let edge =
                if directed { network.add_directed_edge(a, b) } else { network.add_edge(a, b) }?;
            attributes.restore(&mut network, edge.into())?;
        }
        match self.assets {
            Some(assets) => assets.restore(&mut network)?,
            None if self.version.0 >= 2 => return Err("the network has no `assets`".into()),
            None => {}
        }
        match self.service {
            Some(service) => service.restore(&mut network)?,
            None if self.version.0 >= 3 => return Err("the network has no `service`".into()),
            None => {}
        }
        Ok(network)
    }
}

impl Service {
    fn of(network: &Network) -> Self {
        let store = |Fitting { device, hours }| StoredFitting {
            device: device.map(|device| device.name().into()),
            switching_hours: hours,
        };
        let customers = network.vertices().filter_map(|(id, v)| Some((id.index(), v.customers()?)));
        let ends = network.edges().filter_map(|(id, edge)| {
            let fittings = End::BOTH.map(|end| Fitting::of(edge, end));
            (fittings != [Fitting::default(); 2]).then(|| (id.index(), fittings.map(store)))
        });
        Self { customers: customers.collect(), ends: ends.collect() }
    }

    fn restore(self, network: &mut Network) -> Result<(), NetworkError> {
        for (index, count) in self.customers {
            network.set_customers(VertexId::new(index), count)?;
        }
        for (index, fittings) in self.ends {
            for (stored, end) in fittings.into_iter().zip(End::BOTH) {
                let device = stored.device.map(|name| name.parse()).transpose()?;
                Fitting { device, hours: stored.switching_hours }.assign(
                    network,
                    EdgeId::new(index),
                    end,
                )?;
            }
        }
        Ok(())
    }
}

impl<'a> Assets<'a> {
    fn of(network: &'a Network) -> Self {
        let is_filled = |(_, asset): &(usize, Asset<_>)| *asset != Asset::default();
        let vertices = network.vertices().map(|(id, vertex)| (id.index(), vertex.into()));
        let edges = network.edges().map(|(id, edge)| (id.index(), edge.into()));
        let geographic = network.vertices().filter(|(_, vertex)| vertex.is_geographic());
        Self {
            demand_unit: network.demand_unit().map(Cow::Borrowed),
            geographic: geographic.map(|(id, _)| id.index()).collect(),
            vertices: vertices.filter(is_filled).collect(),
            edges: edges.filter(is_filled).collect(),
            risks: network.risks().map(|(_, risk)| StoredRisk::of(risk)).collect(),
        }
    }

    fn restore(self, network: &mut Network) -> Result<(), Box<dyn Error>> {
        if let Some(unit) = self.demand_unit {
            network.set_demand_unit(&unit);
        }
        for vertex in self.geographic.into_iter().map(VertexId::new) {
            network.check(vertex)?;
            let position =
                network[vertex].position().ok_or("a geographic vertex has no position")?;
            network.set_geographic_position(vertex, position)?;
        }
        for (index, asset) in self.vertices {
            asset.assign(network, VertexId::new(index).into())?;
        }
        for (index, asset) in self.edges {
            asset.assign(network, EdgeId::new(index).into())?;
        }
        self.risks.into_iter().try_for_each(|risk| risk.restore(network))
    }
}

impl<'a> StoredRisk<'a> {
    fn of(risk: &'a Risk) -> Self {
        let chance = match risk.failures_per_year().zip(risk.repair_hours()) {
            Some((failures_per_year, repair_hours)) => {
                Some(StoredChance::Rates { failures_per_year, repair_hours })
            }
            None => risk.probability().map(StoredProbability::of).map(StoredChance::Probability),
        };
        let (mut vertices, mut edges) = (Vec::new(), Vec::new());
        for member in risk.members() {
            match member {
                Component::Edge(edge) => edges.push(edge.index()),
                Component::Vertex(vertex) => vertices.push(vertex.index()),
            }
        }
        Self { name: risk.name().into(), chance, vertices, edges }
    }

    fn restore(self, network: &mut Network) -> Result<(), Box<dyn Error>> {
        if network.risk_named(&self.name).is_some() {
            return Err(format!("two risks are named `{}`", self.name).into());
        }
        let risk = network.ensure_risk(&self.name)?;
        match self.chance {
            Some(StoredChance::Probability(stored)) => {
                network.set_risk_probability(risk, stored.restore()?)?;
            }
            Some(StoredChance::Rates { failures_per_year, repair_hours }) => {
                network.set_risk_rates(risk, failures_per_year, repair_hours)?;
            }
            None => {}
        }
        let vertices = self.vertices.into_iter().map(|index| Component::from(VertexId::new(index)));
        let mut members =
            vertices.chain(self.edges.into_iter().map(|index| EdgeId::new(index).into()));
        Ok(members.try_for_each(|member| network.add_to_risk(risk, member))?)
    }
}

impl StoredProbability {
    fn of(chance: Probability) -> Self {
        Self { p: chance.p(), q: chance.q() }
    }

    fn restore(self) -> Result<Probability, Box<dyn Error>> {
        let Self { p, q } = self;
        let (working, failing) = (as_written(p)?, as_written(q)?.complement());
        if !agree(working, failing) {
            return Err(format!("p = {p} and q = {q} do not add up to 1").into());
        }
        Ok(reconcile(working, failing))
    }
}

impl<'a> Attributes<'a> {
    fn new(label: Option<&'a str>, chance: Option<Probability>, life: Option<Lifetime>) -> Self {
        Self {
            label: label.map(Cow::Borrowed),
            probability: chance.map(StoredProbability::of),
            lifetime: life.map(|life| StoredLifetime {
                scale: Some(life.scale()).filter(|scale| scale.is_finite()),
                shape: life.shape(),
            }),
        }
    }

    fn restore(self, network: &mut Network, component: Component) -> Result<(), Box<dyn Error>> {
        if let Some(label) = self.label {
            network.set_label(component, &label)?;
        }
        if let Some(stored) = self.probability {
            network.set_probability(component, stored.restore()?)?;
        }
        if let Some(StoredLifetime { scale, shape }) = self.lifetime {
            let lifetime = Lifetime::weibull(scale.unwrap_or(f64::INFINITY), shape)?;
            network.set_lifetime(component, lifetime)?;
        }
        Ok(())
    }
}

/// The probability that a file would have given, with its complement taken in decimal.
fn as_written(value: f64) -> Result<Probability, NetworkError> {
    format!("{value:?}").parse().or_else(|_| Probability::from_p(value))
}
