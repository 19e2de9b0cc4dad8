//! Short ways to read a text and to say what it should hold.

use netrel_graph::{
    Component, Device, Edge, EdgeId, End, Lifetime, Network, Position, Probability, Rates, VertexId,
};
use netrel_io::{Loaded, Note, ReadError, ReadOptions, Topic, read_bytes};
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

/// Holds a text to its edges, and to having no warning.
#[track_caller]
pub(crate) fn assert_clean(file: &str, text: &str, expected: &str) {
    let loaded = load(file, text);
    assert_eq!(edges(&loaded), expected, "{text}");
    assert!(!loaded.notes().iter().any(Note::is_warning), "{text}\n{}", notes(&loaded));
}

/// A table with one edge for each line of `values`.
pub(crate) fn table(columns: &str, values: &str) -> String {
    let rows: Vec<_> = values.lines().map(|row| format!("a,b,{row}")).collect();
    format!("source,target,{columns}\n{}", rows.join("\n"))
}

pub(crate) fn first(loaded: &Loaded) -> &Edge {
    &loaded.network()[EdgeId::new(0)]
}

#[track_caller]
pub(crate) fn assert_close(found: Option<f64>, expected: Option<f64>, case: &str) {
    let close = found.zip(expected).is_some_and(|(a, b)| (a - b).abs() <= 1e-12 * b);
    assert!(close || found == expected, "{case}: {found:?} is not {expected:?}");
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

pub(crate) fn notes_on(loaded: &Loaded, topic: Topic) -> String {
    loaded.notes_on(topic).map(ToString::to_string).collect::<Vec<_>>().join("\n")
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
    %|'|\"|\\|\\N|\\n|,|;| |\t|\n|&|&amp;|<|>|(|)|[|]|{|}|--|//|é|東|\u{A0}|NaN|null|〃|[PIPES]|sep=|directed";

fn text() -> impl Strategy<Value = String> {
    let piece = prop::sample::select(PIECES.split('|').collect::<Vec<_>>());
    prop::collection::vec(piece, 0..4).prop_map(|pieces| pieces.concat())
}

pub(crate) fn probability() -> impl Strategy<Value = Probability> {
    let small = prop_oneof![Just(0.0), Just(1e-18), Just(1e-300), Just(0.1), 0.0..1.0];
    (small, any::<bool>(), any::<bool>()).prop_map(|(small, from_text, failing): (f64, _, _)| {
        let chance = if from_text { small.to_string().parse() } else { Probability::from_p(small) };
        let chance = chance.expect("the number is from 0 to 1");
        if failing { chance.complement() } else { chance }
    })
}

/// A text that is not empty, since an empty one reads as none.
fn word() -> impl Strategy<Value = String> {
    text().prop_filter("it is empty", |text| !text.is_empty())
}

/// A name that others share, an odd one, or one with the bar that separates names.
fn risk_name() -> impl Strategy<Value = String> {
    let barred = (text(), text()).prop_map(|(before, after)| format!("{before}|{after}"));
    prop_oneof![2 => "duct[12]", 2 => text(), 1 => barred]
        .prop_filter("it is blank", |name| !name.trim().is_empty())
}

fn rarely<S: Strategy>(strategy: S) -> impl Strategy<Value = Option<S::Value>> {
    prop::option::weighted(0.2, strategy)
}

#[derive(Clone, Debug)]
struct Attributes {
    /// A label, a kind and an edge's id.
    texts: [Option<String>; 3],
    probability: Option<Probability>,
    lifetime: Option<(f64, f64)>,
    /// A rate, a repair time, an edge's length or a vertex's demand, and a rate per km or
    /// a number of customers.
    amounts: [Option<f64>; 4],
    /// A device and a switching time at each end.
    ends: [(Option<Device>, Option<f64>); 2],
    is_source: bool,
    risks: Vec<String>,
}

fn attributes() -> impl Strategy<Value = Attributes> {
    let scale = prop_oneof![Just(f64::INFINITY), Just(1.234), Just(1e20), 1e-3..1e6];
    let lifetime = (scale, prop_oneof![3 => Just(1.0), 1 => Just(2.125), 1 => 0.1..5.0]);
    let amount = || prop_oneof![Just(0.0), Just(1.234), Just(1e-300), Just(1e20), 0.0..1e4];
    let texts = [(); 3].map(|()| rarely(word()));
    let amounts = [(); 4].map(|()| prop::option::weighted(0.3, amount()));
    let time = || prop::option::weighted(0.4, prop_oneof![Just(0.5), amount()]);
    let ends = [(); 2].map(|()| (rarely(prop::sample::select(Device::ALL)), time()));
    let risks = prop_oneof![3 => Just(Vec::new()), 1 => prop::collection::vec(risk_name(), 1..4)];
    (
        texts,
        prop::option::of(probability()),
        rarely(lifetime),
        amounts,
        ends,
        prop::bool::weighted(0.2),
        risks,
    )
        .prop_map(|(texts, probability, lifetime, amounts, ends, is_source, risks)| {
            Attributes { texts, probability, lifetime, amounts, ends, is_source, risks }
        })
}

fn assign(network: &mut Network, component: Component, attributes: Attributes) -> Option<()> {
    let Attributes {
        texts: [label, kind, id],
        probability,
        lifetime,
        amounts,
        ends,
        is_source,
        risks,
    } = attributes;
    let [rate, hours, size, per_km] = amounts;
    label.map_or(Ok(()), |label| network.set_label(component, &label)).ok()?;
    kind.map_or(Ok(()), |kind| network.set_kind(component, &kind)).ok()?;
    probability.map_or(Ok(()), |p| network.set_probability(component, p)).ok()?;
    rate.map_or(Ok(()), |rate| network.set_failures_per_year(component, rate)).ok()?;
    hours.map_or(Ok(()), |hours| network.set_repair_hours(component, hours)).ok()?;
    for name in risks {
        let risk = network.ensure_risk(&name).ok()?;
        network.add_to_risk(risk, component).ok()?;
    }
    match component {
        Component::Edge(edge) => {
            id.map_or(Ok(()), |id| network.set_edge_name(edge, &id)).ok()?;
            size.map_or(Ok(()), |km| network.set_length_km(edge, km)).ok()?;
            per_km.map_or(Ok(()), |rate| network.set_failures_per_km_year(edge, rate)).ok()?;
            for ((device, hours), end) in ends.into_iter().zip(End::BOTH) {
                device.map_or(Ok(()), |device| network.set_device(edge, end, device)).ok()?;
                hours.map_or(Ok(()), |hours| network.set_switching_hours(edge, end, hours)).ok()?;
            }
        }
        Component::Vertex(vertex) => {
            size.map_or(Ok(()), |demand| network.set_demand(vertex, demand)).ok()?;
            per_km.map_or(Ok(()), |count| network.set_customers(vertex, count)).ok()?;
            network.set_source(vertex, is_source).ok()?;
        }
    }
    // Reading derives what it can, so only a network that has it all comes back the same.
    if network.derive_probability(component, &Rates::new()) == Ok(true) {
        // No file holds a probability this close to 1.
        network.probability(component).filter(|chance| !chance.q().is_subnormal())?;
    }
    lifetime.map_or(Some(()), |(scale, shape)| {
        network.set_lifetime(component, Lifetime::weibull(scale, shape).ok()?).ok()
    })
}

/// Networks with odd names and every attribute. Half have plain vertices, all on edges.
pub(crate) fn network() -> impl Strategy<Value = Network> {
    let position =
        prop::option::of((-180.0..180.0, prop_oneof![-1e-7..1e22, -90.0..90.0], any::<bool>()));
    let vertices = prop::collection::vec((text(), position, attributes()), 1..5);
    let edges = (0..5_usize, 0..5_usize, prop::bool::weighted(0.2), attributes());
    let unit = prop::option::of(word());
    let parts = (vertices, prop::collection::vec(edges, 0..5), unit, any::<bool>());
    parts.prop_filter_map("a network needs a vertex", |(vertices, edges, unit, plain)| {
        let mut network = Network::new();
        for (name, position, mut attributes) in vertices.iter().filter(|_| !plain).cloned() {
            // A file numbers risks as they appear, which a second turn at a vertex would upset.
            if network.vertex_named(&name).is_some() {
                attributes.risks.clear();
            }
            let vertex: VertexId = network.ensure_vertex(&name).ok()?;
            assign(&mut network, vertex.into(), attributes)?;
            if let Some((x, y, in_degrees)) = position {
                let at = Position::new(x, y).ok()?;
                let set = if in_degrees && y <= 90.0 {
                    Network::set_geographic_position
                } else {
                    Network::set_position
                };
                set(&mut network, vertex, at).ok()?;
            }
        }
        for (a, b, directed, attributes) in edges {
            let a = network.ensure_vertex(&vertices[a % vertices.len()].0).ok()?;
            let b = network.ensure_vertex(&vertices[b % vertices.len()].0).ok()?;
            let edge =
                if directed { network.add_directed_edge(a, b) } else { network.add_edge(a, b) };
            assign(&mut network, edge.ok()?.into(), attributes)?;
        }
        let has_demands = network.vertices().any(|(_, vertex)| vertex.demand().is_some());
        if let Some(unit) = unit.filter(|_| has_demands) {
            network.set_demand_unit(&unit);
        }
        (network.vertex_count() > 0).then_some(network)
    })
}
