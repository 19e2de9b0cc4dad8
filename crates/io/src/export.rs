//! The attributes that every writer gives to vertices and edges.

use netrel_graph::{Edge, Lifetime, Network, Position, Probability, Vertex};

/// An attribute, under a name that the readers know.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Key {
    Directed,
    Label,
    P,
    Q,
    Mttf,
    Scale,
    Shape,
    X,
    Y,
}

impl Key {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Directed => "directed",
            Self::Label => "label",
            Self::P => "p",
            Self::Q => "q",
            Self::Mttf => "mttf",
            Self::Scale => "weibull_scale",
            Self::Shape => "weibull_shape",
            Self::X => "x",
            Self::Y => "y",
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
pub(crate) struct Item<'a> {
    label: Option<&'a str>,
    probability: Option<Probability>,
    lifetime: Option<Lifetime>,
    position: Option<Position>,
    directed: Option<bool>,
}

impl<'a> From<&'a Vertex> for Item<'a> {
    fn from(vertex: &'a Vertex) -> Self {
        Self {
            label: vertex.label(),
            probability: vertex.probability(),
            lifetime: vertex.lifetime(),
            position: vertex.position(),
            directed: None,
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
            directed: Some(edge.is_directed()),
        }
    }
}

impl<'a> Item<'a> {
    pub(crate) fn get(&self, key: Key) -> Option<Value<'a>> {
        let number = match key {
            Key::Directed => return self.directed.map(Value::Flag),
            Key::Label => return self.label.map(Value::Text),
            Key::P => self.probability?.p(),
            Key::Q => self.probability?.q(),
            Key::Mttf | Key::Scale => self.lifetime?.scale(),
            Key::Shape => self.lifetime?.shape(),
            Key::X => self.position?.x(),
            Key::Y => self.position?.y(),
        };
        // Products can sink below the smallest normal number, which no reader takes.
        let sunk = matches!(key, Key::P | Key::Q) && number.is_subnormal();
        Some(Value::Number(if sunk { f64::MIN_POSITIVE } else { number }))
    }
}

/// The fewest attributes that say all about some vertices or edges.
pub(crate) struct Schema {
    pub(crate) keys: Vec<Key>,
}

impl Schema {
    pub(crate) fn of_vertices(network: &Network) -> Self {
        Self::new(&network.vertices().map(|(_, vertex)| vertex.into()))
    }

    /// Leaves out the direction, which most formats state in a way of their own.
    pub(crate) fn of_edges(network: &Network) -> Self {
        Self::new(&network.edges().map(|(_, edge)| edge.into()))
    }

    pub(crate) fn new<'a>(items: &(impl Iterator<Item = Item<'a>> + Clone)) -> Self {
        let probabilities = || items.clone().filter_map(|item| item.probability);
        let shapes = || items.clone().filter_map(|item| Some(item.lifetime?.shape()));
        let mut keys = Vec::new();
        if items.clone().any(|item| item.label.is_some()) {
            keys.push(Key::Label);
        }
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
        if items.clone().any(|item| item.position.is_some()) {
            keys.extend([Key::X, Key::Y]);
        }
        Self { keys }
    }

    /// Adds each edge's direction, if `needed`.
    pub(crate) fn with_direction(mut self, needed: bool) -> Self {
        if needed {
            self.keys.insert(0, Key::Directed);
        }
        self
    }

    pub(crate) fn attributes<'a>(
        &self,
        item: impl Into<Item<'a>>,
    ) -> impl Iterator<Item = (Key, Value<'a>)> {
        let item = item.into();
        self.keys.iter().filter_map(move |&key| Some((key, item.get(key)?)))
    }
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

/// Every name and label.
pub(crate) fn texts(network: &Network) -> impl Iterator<Item = &str> {
    let of_vertices = network.vertices().flat_map(|(_, v)| [Some(v.name()), v.label()]);
    of_vertices.chain(network.edges().map(|(_, edge)| edge.label())).flatten()
}
