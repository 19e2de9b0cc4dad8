//! The serde forms of a scenario and of a model. Both begin with their version, and read back whole.

use std::{borrow::Cow, collections::HashSet, sync::Arc};

use netrel_bdd::{Budget, Diagram, Limits};
use netrel_graph::{Cause, Component, Probability, VertexId};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

use super::{evaluate::Model, scenario::Scenario};
use crate::engine::{
    by_component::ByComponent,
    compiled::{Compiled, Layered, Program},
    risks::cause_of,
};

/// It is checked as it is read, before any field that a later version may have changed.
#[derive(Serialize, Deserialize)]
#[serde(try_from = "u32")]
struct Version(u32);

const VERSION: Version = Version(1);

impl TryFrom<u32> for Version {
    type Error = String;

    fn try_from(number: u32) -> Result<Self, String> {
        let later = || format!("it was stored in version {number} of its form: update netrel");
        (number == VERSION.0).then_some(VERSION).ok_or_else(later)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Scenario")]
struct StoredScenario<'a> {
    version: Version,
    edges: Cow<'a, [Probability]>,
    vertices: Cow<'a, [Probability]>,
    risks: Cow<'a, [Probability]>,
}

impl Serialize for Scenario {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let [edges, vertices, risks] = [self.edges(), self.vertices(), self.risks()].map(Cow::from);
        StoredScenario { version: VERSION, edges, vertices, risks }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Scenario {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let StoredScenario { edges, vertices, risks, .. } = Deserialize::deserialize(deserializer)?;
        let chances = ByComponent { edges: edges.into(), vertices: [&*vertices, &*risks].concat() };
        Ok(Self { chances, vertex_count: vertices.len() })
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Model")]
struct StoredModel {
    version: Version,
    /// The numbers of vertices, of edges and of risks.
    shape: [u32; 3],
    /// From the sinks up: what is tested, and each node's children if it is down and if it is up.
    /// Nodes count from 2, after failure and success.
    levels: Vec<(Cause, Vec<[u32; 2]>)>,
    /// The value of a diagram that has no node.
    always_works: bool,
}

impl Serialize for Model {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Layered { nodes, levels, root, .. } = &self.program.diagram;
        let levels = levels.iter().map(|level| {
            let children = nodes[level.nodes.clone()].iter().map(|node| node.next);
            (cause_of(self.shape[0], level.component), children.collect())
        });
        let shape = [self.shape[0], self.shape[1], self.risk_count].map(|count| count as u32);
        StoredModel { version: VERSION, shape, levels: levels.collect(), always_works: *root == 1 }
            .serialize(serializer)
    }
}

/// The model that is read has the default limits.
impl<'de> Deserialize<'de> for Model {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let stored = StoredModel::deserialize(deserializer)?;
        let [vertices, edges, risk_count] = stored.shape.map(|count| count as usize);
        let compiled =
            stored.compiled().ok_or_else(|| D::Error::custom("the model's diagram is damaged"))?;
        // It is in memory already, and fitted whatever limit it was built under.
        let budget = Budget::start(&Limits::new().memory(usize::MAX));
        let program = Layered::new(compiled, &budget).and_then(|own| Program::new(own, &budget));
        let program = Arc::new(program.map_err(D::Error::custom)?);
        Ok(Self { program, shape: [vertices, edges], risk_count, limits: Limits::new() })
    }
}

impl StoredModel {
    fn compiled(self) -> Option<Compiled> {
        let [vertices, edges, risks] = self.shape.map(|count| count as usize);
        let (count, mut seen) = (self.levels.len(), HashSet::new());
        let variable = |&(cause, _): &(Cause, _)| match cause {
            _ if !seen.insert(cause) => None,
            Cause::Component(own @ Component::Edge(id)) => (id.index() < edges).then_some(own),
            Cause::Component(own @ Component::Vertex(id)) => (id.index() < vertices).then_some(own),
            Cause::Risk(id) => {
                (id.index() < risks).then(|| VertexId::new(vertices + id.index()).into())
            }
        };
        let variables = self.levels.iter().rev().map(variable).collect::<Option<_>>()?;
        let nodes =
            self.levels.into_iter().zip((0..count).rev()).flat_map(|((_, nodes), variable)| {
                nodes.into_iter().map(move |children| (variable, children.map(|own| own as usize)))
            });
        let diagram = match count {
            0 => Diagram::constant(self.always_works, 0),
            _ => Diagram::from_nodes(count, nodes)?,
        };
        Some(Compiled { diagram, variables })
    }
}
