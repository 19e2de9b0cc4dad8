//! A [`Network`] in any serde format, through `#[serde(with = "netrel_io::serde")]`.
//!
//! The form begins with its `version`, now 1, and every later release reads every earlier
//! version. What is read is checked as if it had been built by hand.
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

use std::{borrow::Cow, error::Error};

use netrel_graph::{Component, Lifetime, Network, NetworkError, Position, Probability, VertexId};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::values::{agree, reconcile};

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
    Stored { version: VERSION, vertices: vertices.collect(), edges: edges.collect() }
        .serialize(serializer)
}

/// Reads a network.
///
/// # Errors
/// If the deserializer fails, the version is a later one, or the data is not a valid network.
pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Network, D::Error> {
    Stored::deserialize(deserializer)?.restore().map_err(de::Error::custom)
}

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Stored<'a> {
    #[serde(deserialize_with = "known_version")]
    version: u32,
    vertices: Vec<StoredVertex<'a>>,
    edges: Vec<StoredEdge<'a>>,
}

/// Fails before the rest is read, which in a later version may have another shape.
fn known_version<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u32, D::Error> {
    match u32::deserialize(deserializer)? {
        VERSION => Ok(VERSION),
        other => Err(de::Error::custom(format_args!(
            "the network is stored in version {other}, not {VERSION}: update netrel"
        ))),
    }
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
        Ok(network)
    }
}

impl<'a> Attributes<'a> {
    fn new(label: Option<&'a str>, chance: Option<Probability>, life: Option<Lifetime>) -> Self {
        Self {
            label: label.map(Cow::Borrowed),
            probability: chance.map(|chance| StoredProbability { p: chance.p(), q: chance.q() }),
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
        if let Some(StoredProbability { p, q }) = self.probability {
            let (working, failing) = (as_written(p)?, as_written(q)?.complement());
            if !agree(working, failing) {
                return Err(format!("p = {p} and q = {q} do not add up to 1").into());
            }
            network.set_probability(component, reconcile(working, failing))?;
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
