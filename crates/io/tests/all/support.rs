//! Short ways to read a text and to say what it should hold.

use netrel_graph::{Component, Lifetime, Network, Position, Probability, VertexId};
use netrel_io::{Loaded, ReadError, ReadOptions, read_bytes};
use proptest::{prelude::*, test_runner::RngSeed};

pub(crate) fn named(file: &str) -> ReadOptions {
    ReadOptions::new().file_name(file)
}

#[track_caller]
pub(crate) fn load_with(options: &ReadOptions, text: impl AsRef<[u8]>) -> Loaded {
    let shown = String::from_utf8_lossy(text.as_ref());
    read_bytes(text.as_ref(), options).unwrap_or_else(|error| panic!("{error}\n{shown}"))
}

#[track_caller]
pub(crate) fn load(file: &str, text: impl AsRef<[u8]>) -> Loaded {
    load_with(&named(file), text)
}

#[track_caller]
pub(crate) fn refuse(file: &str, text: impl AsRef<[u8]>) -> ReadError {
    let outcome = read_bytes(text.as_ref(), &named(file));
    outcome.map(|loaded| edges(&loaded)).expect_err(&String::from_utf8_lossy(text.as_ref()))
}

/// The edges as in `a-b 0.9, b>c`.
pub(crate) fn edges(loaded: &Loaded) -> String {
    let network = loaded.network();
    let edges = network.edges().map(|(_, edge)| {
        let (a, b) = (network[edge.source()].name(), network[edge.target()].name());
        let p = edge.probability().map_or(String::new(), |p| format!(" {p}"));
        format!("{a}{}{b}{p}", if edge.is_directed() { '>' } else { '-' })
    });
    edges.collect::<Vec<_>>().join(", ")
}

/// The vertices as in `a "label" @1,2 0.9, b`.
pub(crate) fn vertices(loaded: &Loaded) -> String {
    let vertices = loaded.network().vertices().map(|(_, vertex)| {
        let parts = [
            Some(vertex.name().to_owned()),
            vertex.label().map(|label| format!("{label:?}")),
            vertex.position().map(|at| format!("@{},{}", at.x(), at.y())),
            vertex.probability().map(|p| p.to_string()),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(" ")
    });
    vertices.collect::<Vec<_>>().join(", ")
}

pub(crate) fn notes(loaded: &Loaded) -> String {
    loaded.notes().iter().map(ToString::to_string).collect::<Vec<_>>().join("\n")
}

pub(crate) fn config() -> ProptestConfig {
    ProptestConfig {
        cases: 600,
        rng_seed: RngSeed::Fixed(4),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Texts that mean something to one format or another, between bars.
const PIECES: &str = "a|B|7|-1|0.5|source|target|from|to|p|vertex|graph|node|edge|digraph|=|+|@|#|\
    %|'|\"|\\|\\N|\\n|,|;| |\t|\n|&|&amp;|<|>|(|)|[|]|{|}|--|//|é|東|\u{A0}|NaN|null|[PIPES]|sep=";

fn text() -> impl Strategy<Value = String> {
    let piece = prop::sample::select(PIECES.split('|').collect::<Vec<_>>());
    prop::collection::vec(piece, 0..4).prop_map(|pieces| pieces.concat())
}

fn probability() -> impl Strategy<Value = Probability> {
    let small = prop_oneof![Just(0.0), Just(1e-18), Just(1e-300), Just(0.1), 0.0..1.0];
    (small, any::<bool>(), any::<bool>()).prop_map(|(small, from_text, failing): (f64, _, _)| {
        let chance = if from_text { small.to_string().parse() } else { Probability::from_p(small) };
        let chance = chance.expect("the number is from 0 to 1");
        if failing { chance.complement() } else { chance }
    })
}

type Attributes = (Option<String>, Option<Probability>, Option<(f64, f64)>);

fn attributes() -> impl Strategy<Value = Attributes> {
    let scale = prop_oneof![Just(f64::INFINITY), Just(1.234), Just(1e20), 1e-3..1e6];
    let lifetime = (scale, prop_oneof![3 => Just(1.0), 1 => Just(2.125), 1 => 0.1..5.0]);
    let label = text().prop_filter("an empty label reads as none", |label| !label.is_empty());
    let rarely = 0.2;
    (
        prop::option::weighted(rarely, label),
        prop::option::of(probability()),
        prop::option::weighted(rarely, lifetime),
    )
}

fn assign(network: &mut Network, component: Component, attributes: Attributes) -> Option<()> {
    let (label, probability, lifetime) = attributes;
    label.map_or(Ok(()), |label| network.set_label(component, &label)).ok()?;
    probability.map_or(Ok(()), |p| network.set_probability(component, p)).ok()?;
    lifetime.map_or(Some(()), |(scale, shape)| {
        network.set_lifetime(component, Lifetime::weibull(scale, shape).ok()?).ok()
    })
}

/// Networks with odd names and every attribute. Half have plain vertices, all on edges.
pub(crate) fn network() -> impl Strategy<Value = Network> {
    let position = prop::option::of((-180.0..180.0, -1e-7..1e22));
    let vertices = prop::collection::vec((text(), position, attributes()), 1..5);
    let edges = (0..5_usize, 0..5_usize, prop::bool::weighted(0.2), attributes());
    let parts = (vertices, prop::collection::vec(edges, 0..5), any::<bool>());
    parts.prop_filter_map("a network needs a vertex", |(vertices, edges, plain)| {
        let mut network = Network::new();
        for (name, position, attributes) in vertices.iter().filter(|_| !plain).cloned() {
            let vertex: VertexId = network.ensure_vertex(&name).ok()?;
            assign(&mut network, vertex.into(), attributes)?;
            if let Some((x, y)) = position {
                network.set_position(vertex, Position::new(x, y).ok()?).ok()?;
            }
        }
        for (a, b, directed, attributes) in edges {
            let a = network.ensure_vertex(&vertices[a % vertices.len()].0).ok()?;
            let b = network.ensure_vertex(&vertices[b % vertices.len()].0).ok()?;
            let edge =
                if directed { network.add_directed_edge(a, b) } else { network.add_edge(a, b) };
            assign(&mut network, edge.ok()?.into(), attributes)?;
        }
        (network.vertex_count() > 0).then_some(network)
    })
}
