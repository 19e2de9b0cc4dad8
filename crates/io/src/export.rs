//! The attributes that every writer gives to vertices and edges.

use std::{
    collections::HashMap,
    io::{self, Write},
};

use netrel_graph::{Component, Edge, End, Lifetime, Network, Position, Probability, Vertex};

use crate::{asset::Asset, fitting::Fitting, risk_list};

/// An attribute, under a name that the readers know.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Key {
    Directed,
    Id,
    Kind,
    Label,
    P,
    Q,
    Mttf,
    Scale,
    Shape,
    LengthKm,
    FailuresPerYear,
    FailuresPerKmYear,
    RepairHours,
    FromDevice,
    ToDevice,
    /// The time of both ends. Where they differ, each has its own.
    SwitchingHours,
    FromSwitchingHours,
    ToSwitchingHours,
    Demand,
    DemandUnit,
    Customers,
    IsSource,
    Risks,
    X,
    Y,
    Longitude,
    Latitude,
}

impl Key {
    pub(crate) const OF_ASSETS: [Self; 15] = [
        Self::Id,
        Self::Kind,
        Self::LengthKm,
        Self::FailuresPerYear,
        Self::FailuresPerKmYear,
        Self::RepairHours,
        Self::FromDevice,
        Self::ToDevice,
        Self::SwitchingHours,
        Self::FromSwitchingHours,
        Self::ToSwitchingHours,
        Self::Demand,
        Self::DemandUnit,
        Self::Customers,
        Self::IsSource,
    ];
    const OF_PLACES: [Self; 4] = [Self::X, Self::Y, Self::Longitude, Self::Latitude];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Directed => "directed",
            Self::Id => "id",
            Self::Kind => "kind",
            Self::Label => "label",
            Self::P => "p",
            Self::Q => "q",
            Self::Mttf => "mttf",
            Self::Scale => "weibull_scale",
            Self::Shape => "weibull_shape",
            Self::LengthKm => "length_km",
            Self::FailuresPerYear => "failures_per_year",
            Self::FailuresPerKmYear => "failures_per_km_year",
            Self::RepairHours => "repair_hours",
            Self::FromDevice => "from_device",
            Self::ToDevice => "to_device",
            Self::SwitchingHours => "switching_hours",
            Self::FromSwitchingHours => "from_switching_hours",
            Self::ToSwitchingHours => "to_switching_hours",
            Self::Customers => "customers",
            Self::Demand => "demand",
            Self::DemandUnit => "demand_unit",
            Self::IsSource => "is_source",
            Self::Risks => "srlg",
            Self::X => "x",
            Self::Y => "y",
            Self::Longitude => "longitude",
            Self::Latitude => "latitude",
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Value<'a> {
    Text(&'a str),
    /// Written with `{:?}`, the shortest text that reads back to the same bits.
    Number(f64),
    Flag(bool),
}

/// A vertex or an edge, as far as its attributes go.
#[derive(Clone, Copy)]
struct Item<'a> {
    label: Option<&'a str>,
    probability: Option<Probability>,
    lifetime: Option<Lifetime>,
    position: Option<Position>,
    is_geographic: bool,
    directed: Option<bool>,
    asset: Asset<&'a str>,
    fittings: [Fitting; 2],
    customers: Option<f64>,
    risks: Option<&'a str>,
}

impl<'a> From<&'a Vertex> for Item<'a> {
    fn from(vertex: &'a Vertex) -> Self {
        Self {
            label: vertex.label(),
            probability: vertex.probability(),
            lifetime: vertex.lifetime(),
            position: vertex.position(),
            is_geographic: vertex.is_geographic(),
            directed: None,
            asset: vertex.into(),
            fittings: Default::default(),
            customers: vertex.customers(),
            risks: None,
        }
    }
}

impl<'a> From<&'a Edge> for Item<'a> {
    fn from(edge: &'a Edge) -> Self {
        Self {
            label: edge.label(),
            probability: edge.probability(),
            lifetime: edge.lifetime(),
            position: None,
            is_geographic: false,
            directed: Some(edge.is_directed()),
            asset: edge.into(),
            fittings: End::BOTH.map(|end| Fitting::of(edge, end)),
            customers: None,
            risks: None,
        }
    }
}

impl<'a> Item<'a> {
    fn get(&self, key: Key, demand_unit: Option<&'a str>) -> Option<Value<'a>> {
        let place = |geographic| self.position.filter(|_| self.is_geographic == geographic);
        let [from, to] = &self.fittings;
        let number = match key {
            Key::FromDevice => return Some(Value::Text(from.device?.name())),
            Key::ToDevice => return Some(Value::Text(to.device?.name())),
            Key::Directed => return self.directed.map(Value::Flag),
            Key::IsSource => return self.asset.is_source.then_some(Value::Flag(true)),
            Key::Id => return self.asset.name.map(Value::Text),
            Key::Kind => return self.asset.kind.map(Value::Text),
            Key::Label => return self.label.map(Value::Text),
            Key::Risks => return self.risks.map(Value::Text),
            Key::DemandUnit => return self.asset.demand.and(demand_unit).map(Value::Text),
            Key::P => self.probability?.p(),
            Key::Q => self.probability?.q(),
            Key::Mttf | Key::Scale => self.lifetime?.scale(),
            Key::Shape => self.lifetime?.shape(),
            Key::LengthKm => self.asset.length_km?,
            Key::FailuresPerYear => self.asset.failures_per_year?,
            Key::FailuresPerKmYear => self.asset.failures_per_km_year?,
            Key::RepairHours => self.asset.repair_hours?,
            Key::SwitchingHours => from.hours.filter(|_| from.hours == to.hours)?,
            Key::FromSwitchingHours => from.hours.filter(|_| from.hours != to.hours)?,
            Key::ToSwitchingHours => to.hours.filter(|_| from.hours != to.hours)?,
            Key::Customers => self.customers?,
            Key::Demand => self.asset.demand?,
            Key::X => place(false)?.x(),
            Key::Y => place(false)?.y(),
            Key::Longitude => place(true)?.x(),
            Key::Latitude => place(true)?.y(),
        };
        // Products can sink below the smallest normal number, which no reader takes.
        let sunk = matches!(key, Key::P | Key::Q) && number.is_subnormal();
        Some(Value::Number(if sunk { f64::MIN_POSITIVE } else { number }))
    }
}

/// The fewest attributes that say all about some vertices or edges.
pub(crate) struct Schema<'a> {
    pub(crate) keys: Vec<Key>,
    network: &'a Network,
    /// The names of the risks of each component that has any.
    risks: HashMap<Component, String>,
}

impl<'a> Schema<'a> {
    pub(crate) fn of_vertices(network: &'a Network) -> Self {
        Self::new(network, &network.vertices().map(|(id, _)| id.into()))
    }

    /// Leaves out the direction, which most formats state in a way of their own.
    pub(crate) fn of_edges(network: &'a Network) -> Self {
        Self::new(network, &network.edges().map(|(id, _)| id.into()))
    }

    pub(crate) fn new(
        network: &'a Network,
        components: &(impl Iterator<Item = Component> + Clone),
    ) -> Self {
        let mut schema = Self { keys: Vec::new(), network, risks: risk_lists(network) };
        let items = components.clone().map(|component| schema.item(component));
        let probabilities = || items.clone().filter_map(|item| item.probability);
        let shapes = || items.clone().filter_map(|item| Some(item.lifetime?.shape()));
        let mut keys = Vec::new();
        if probabilities().next().is_some() {
            if probabilities().all(follows_from_p) {
                keys.push(Key::P);
            } else if probabilities().map(Probability::complement).all(follows_from_p) {
                keys.push(Key::Q);
            } else {
                keys.extend([Key::P, Key::Q]);
            }
        }
        if shapes().any(|shape| shape != 1.0) {
            keys.extend([Key::Scale, Key::Shape]);
        } else if shapes().next().is_some() {
            keys.push(Key::Mttf);
        }
        let mut unseen = [&[Key::Label, Key::Risks][..], &Key::OF_ASSETS, &Key::OF_PLACES].concat();
        for item in items {
            let seen =
                unseen.extract_if(.., |&mut key| item.get(key, network.demand_unit()).is_some());
            keys.extend(seen);
        }
        keys.sort_unstable();
        schema.keys = keys;
        schema
    }

    fn item(&self, component: Component) -> Item<'_> {
        let item = match component {
            Component::Edge(edge) => Item::from(&self.network[edge]),
            Component::Vertex(vertex) => Item::from(&self.network[vertex]),
        };
        Item { risks: self.risks.get(&component).map(String::as_str), ..item }
    }

    /// Adds each edge's direction, if `needed`.
    pub(crate) fn with_direction(mut self, needed: bool) -> Self {
        if needed {
            self.keys.insert(0, Key::Directed);
        }
        self
    }

    /// The component's value for each key, where it has one.
    pub(crate) fn values(&self, component: Component) -> impl Iterator<Item = Option<Value<'_>>> {
        let item = self.item(component);
        // The unit goes beside every demand, since not all formats have attributes of the whole network.
        self.keys.iter().map(move |&key| item.get(key, self.network.demand_unit()))
    }

    pub(crate) fn attributes(
        &self,
        component: impl Into<Component>,
    ) -> impl Iterator<Item = (Key, Value<'_>)> {
        self.keys
            .iter()
            .zip(self.values(component.into()))
            .filter_map(|(&key, value)| Some((key, value?)))
    }
}

fn risk_lists(network: &Network) -> HashMap<Component, String> {
    let mut names: HashMap<_, Vec<_>> = HashMap::new();
    for (_, risk) in network.risks() {
        risk.members().for_each(|member| names.entry(member).or_default().push(risk.name()));
    }
    names.into_iter().map(|(member, names)| (member, risk_list::write(&names))).collect()
}

fn follows_from_p(probability: Probability) -> bool {
    format!("{:?}", probability.p()).parse() == Ok(probability)
}

/// Whether some edges are directed and others are not.
pub(crate) fn is_mixed(network: &Network) -> bool {
    network.is_directed() && network.edges().any(|(_, edge)| !edge.is_directed())
}

pub(crate) fn end_names<'a>(network: &'a Network, edge: &Edge) -> [&'a str; 2] {
    [edge.source(), edge.target()].map(|end| network[end].name())
}

/// Every name, label, kind and unit.
pub(crate) fn texts(network: &Network) -> impl Iterator<Item = &str> {
    let of_vertices = network.vertices().flat_map(|(_, v)| [Some(v.name()), v.label(), v.kind()]);
    let of_edges = network.edges().flat_map(|(_, edge)| [edge.name(), edge.label(), edge.kind()]);
    let of_risks = network.risks().map(|(_, risk)| risk.name());
    of_vertices.chain(of_edges).chain([network.demand_unit()]).flatten().chain(of_risks)
}

/// Writes them as the further members of an object in JSON, and closes it.
pub(crate) fn write_attributes<'a>(
    attributes: impl Iterator<Item = (Key, Value<'a>)>,
    out: &mut dyn Write,
) -> io::Result<()> {
    for (key, value) in attributes {
        write!(out, ", \"{}\": ", key.name())?;
        match value {
            Value::Text(text) => write!(out, "{}", serde_json::Value::from(text)),
            Value::Flag(flag) => write!(out, "{flag}"),
            Value::Number(f64::INFINITY) => write!(out, "\"inf\""),
            Value::Number(number) => write!(out, "{number:?}"),
        }?;
    }
    write!(out, "}}")
}
